//! The other radial rules that the paper names, to compare MultiExp with.
//!
//! ```
//! use multiexp_generator::peers::Peer;
//!
//! let grid = Peer::MuraKnowles.grid(50, 1.0)?;
//! let integral: f64 = grid.iter().map(|(r, u)| u * (-2.0 * r).exp()).sum();
//! assert!((integral - 0.25).abs() < 1e-10);
//! # Ok::<(), multiexp_generator::Error>(())
//! ```

use std::f64::consts::{LN_2, PI};
use std::fmt;

use crate::error::{Result, check_range};
use crate::rules::weight::Weight;

/// As far as the tables go, to compare with,
const MAX_N: usize = 1000;
/// and as far as the weights of the two Gaussian rules stay clear of underflow.
const MAX_N_LAGUERRE: usize = 175;
const MAX_N_MAXWELL: usize = 250;
/// Between these, no weight overflows or vanishes.
const MIN_SCALE: f64 = 1e-30;
const MAX_SCALE: f64 = 1e30;
/// Treutler and Ahlrichs' exponent α.
const M4_ALPHA: f64 = 0.6;
/// PySCF's factor in Mura and Knowles' map, for all but the alkali and alkaline earth metals.
const MURA_KNOWLES_FACTOR: f64 = 5.2;
/// Three times that, rounded once.
const MURA_KNOWLES_SLOPE: f64 = 15.6;
/// SG-2's parameters for hydrogen.
const DE2_ALPHA: f64 = 2.6;
const DE2_INNERMOST: f64 = 1e-7;
const DE2_OUTERMOST: f64 = 15.0;
/// From 0, either end takes about half of these.
const DE2_NEWTON_STEPS: usize = 20;

/// A radial rule, with its map for the scale R.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Peer {
    /// r = R x on the Gaussian rule for x² exp(−x).
    GaussLaguerre,
    /// r = R (1 + x) / (1 − x) on Chebyshev nodes of the second kind.
    /// A. D. Becke, J. Chem. Phys. 88, 2547 (1988).
    Becke,
    /// r = R x² / (1 − x)² at x = i / (n + 1).
    /// C. W. Murray, N. C. Handy and G. J. Laming, Mol. Phys. 78, 997 (1993).
    MurrayHandyLaming,
    /// The map M4, r = R (1 + x)^0.6 log₂(2 / (1 − x)), on Chebyshev nodes of the second kind.
    /// O. Treutler and R. Ahlrichs, J. Chem. Phys. 102, 346 (1995).
    TreutlerAhlrichs,
    /// r = −5.2 R ln(1 − x³) at x = (i − ½) / n, with PySCF's factor and nodes.
    /// M. E. Mura and P. J. Knowles, J. Chem. Phys. 104, 9848 (1996).
    MuraKnowles,
    /// The map DE2, r = R exp(2.6 x − exp(−x)), in n equal steps from 10⁻⁷ R to 15 R, as
    /// SG-2 has it for hydrogen. M. Mitani, Theor. Chem. Acc. 130, 645 (2011).
    DoubleExponential,
    /// r = R x on the Gaussian rule for x² exp(−x²), as Shizgal and co-workers use it.
    GaussMaxwell,
}

impl Peer {
    /// Every peer.
    pub const ALL: &[Self] = &[
        Self::GaussLaguerre,
        Self::Becke,
        Self::MurrayHandyLaming,
        Self::TreutlerAhlrichs,
        Self::MuraKnowles,
        Self::DoubleExponential,
        Self::GaussMaxwell,
    ];

    /// The pairs (r, u), with r ascending and u holding r² but not 4π.
    ///
    /// # Errors
    /// `scale` is not from 1e-30 to 1e30, or `n` is not from 1 to 1000. The two Gaussian
    /// rules end where their weights underflow: Laguerre at 175 points, Maxwell at 250.
    pub fn grid(self, n: usize, scale: f64) -> Result<Vec<(f64, f64)>> {
        let max_n = match self {
            Self::GaussLaguerre => MAX_N_LAGUERRE,
            Self::GaussMaxwell => MAX_N_MAXWELL,
            _ => MAX_N,
        };
        check_range(&format!("n for {self}"), n, 1, max_n)?;
        check_range("the scale", scale, MIN_SCALE, MAX_SCALE)?;
        let size = n as f64;
        // A map gives (r, dr) for i = 1 … n.
        let mapped = |map: &dyn Fn(f64) -> (f64, f64)| {
            (1..=n)
                .map(|i| map(i as f64))
                .map(|(r, dr)| (r, r * r * dr))
                .collect()
        };
        // With x = −cos θ: (1 + x) / 2, (1 − x) / 2 and dx, free of cancellation.
        let chebyshev = |i: f64| {
            let half_sine = |i: f64| (0.5 * PI * i / (size + 1.0)).sin();
            let (sin, cos) = (half_sine(i), half_sine(size + 1.0 - i));
            (sin * sin, cos * cos, 2.0 * PI * sin * cos / (size + 1.0))
        };
        let unit: Vec<(f64, f64)> = match self {
            Self::GaussLaguerre => {
                let rule = Weight::laguerre(2.0)?.rule(n)?;
                rule.iter().map(|(x, w)| (x, w * x.exp())).collect()
            }
            Self::GaussMaxwell => {
                let rule = Weight::maxwell(2.0)?.rule(n)?;
                rule.iter().map(|(x, w)| (x, w * (x * x).exp())).collect()
            }
            Self::Becke => mapped(&|i| {
                let (above, below, dx) = chebyshev(i);
                (above / below, dx / (2.0 * below * below))
            }),
            Self::TreutlerAhlrichs => mapped(&|i| {
                let (above, below, dx) = chebyshev(i);
                let (power, log) = ((2.0 * above).powf(M4_ALPHA) / LN_2, (above / below).ln_1p());
                (
                    power * log,
                    dx * power * (0.5 * M4_ALPHA * log / above + 0.5 / below),
                )
            }),
            Self::MurrayHandyLaming => mapped(&|i| {
                let rest = size + 1.0 - i;
                ((i / rest).powi(2), 2.0 * i * (size + 1.0) / rest.powi(3))
            }),
            Self::MuraKnowles => mapped(&|i| {
                let x = (i - 0.5) / size;
                let cube = x * x * x;
                (
                    -MURA_KNOWLES_FACTOR * (-cube).ln_1p(),
                    MURA_KNOWLES_SLOPE * x * x / ((1.0 - cube) * size),
                )
            }),
            Self::DoubleExponential => double_exponential(n, DE2_ALPHA, DE2_OUTERMOST),
        };
        Ok(unit
            .into_iter()
            .map(|(r, u)| (scale * r, scale.powi(3) * u))
            .collect())
    }
}

/// The pairs (r, u) of the map DE2 with this α and outermost radius.
fn double_exponential(n: usize, alpha: f64, outermost: f64) -> Vec<(f64, f64)> {
    let inverse = |r: f64| {
        let newton = |x: f64, _| x - (alpha * x - (-x).exp() - r.ln()) / (alpha + (-x).exp());
        (0..DE2_NEWTON_STEPS).fold(0.0, newton)
    };
    let (first, last, size) = (inverse(DE2_INNERMOST), inverse(outermost), n as f64);
    let step = (last - first) / (size - 1.0).max(1.0);
    let shell = |i: usize| {
        let x = 0.5 * (first + last) + (i as f64 - 0.5 * (size + 1.0)) * step;
        let r = (alpha * x - (-x).exp()).exp();
        (r, r * r * (step * r * (alpha + (-x).exp())))
    };
    (1..=n).map(shell).collect()
}

impl fmt::Display for Peer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::GaussLaguerre => "Gauss-Laguerre",
            Self::Becke => "Becke",
            Self::MurrayHandyLaming => "Murray-Handy-Laming",
            Self::TreutlerAhlrichs => "Treutler-Ahlrichs",
            Self::MuraKnowles => "Mura-Knowles",
            Self::DoubleExponential => "Double exponential",
            Self::GaussMaxwell => "Gauss-Maxwell",
        })
    }
}
