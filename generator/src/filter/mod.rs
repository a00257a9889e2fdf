//! The paper's integration filter functions, and the choice of n and R from them.
//!
//! The filter function of a radial grid is its error Δ = Σ u N f(r) − 1 for a normalised
//! Slater or Gaussian function f, as a function of the exponent.
//!
//! ```
//! use multiexp_generator::filter::{Filter, Kind};
//!
//! // The one-point MultiExp grid is exact for the exponents 1 and 2, and no others.
//! let filter = Filter::new(Kind::Slater, [(8f64.ln(), 16.0)])?;
//! assert!(filter.error(2.0).abs() < 1e-15);
//! assert!(filter.error(1.5) > 0.19);
//! # Ok::<(), multiexp_generator::Error>(())
//! ```

mod curve;
mod fit;

use std::f64::consts::FRAC_2_SQRT_PI;

use crate::dd::sum;
use crate::error::{Error, Result, check_range};
use curve::Curve;
pub use fit::{Fit, fit};

/// The shape of the integrand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// exp(−α r).
    Slater,
    /// exp(−β r²).
    Gaussian,
}

impl Kind {
    /// The power of r in the exponent.
    fn power(self) -> f64 {
        match self {
            Self::Slater => 1.0,
            Self::Gaussian => 2.0,
        }
    }
}

/// Beyond this argument of the exponential, a term is below 1e-18.
const FADED: f64 = 55.0;

/// The filter function of one radial grid.
#[derive(Clone, Debug)]
pub struct Filter {
    kind: Kind,
    /// r, ascending, and u / r³.
    shells: Vec<(f64, f64)>,
}

impl Filter {
    /// For the grid with the pairs (r, u), where u holds r² but not 4π.
    ///
    /// # Errors
    /// The grid is empty, or an r is not from 1e-120 to 1e120, or a u is not finite.
    pub fn new(kind: Kind, grid: impl IntoIterator<Item = (f64, f64)>) -> Result<Self> {
        let shell = |(r, u): (f64, f64)| {
            check_range("a radius", r, 1e-120, 1e120)?;
            check_range("a radial weight", u, f64::MIN, f64::MAX)?;
            Ok((r, u / r / r / r))
        };
        let mut shells: Vec<_> = grid.into_iter().map(shell).collect::<Result<_>>()?;
        if shells.is_empty() {
            return Err(Error::InvalidArgument(
                "a grid needs at least one point".into(),
            ));
        }
        shells.sort_by(|a, b| a.0.total_cmp(&b.0));
        Ok(Self { kind, shells })
    }

    /// Δ at one exponent, with its sign, to about 1e-15. It is NaN unless the exponent is
    /// positive.
    pub fn error(&self, exponent: f64) -> f64 {
        if exponent.is_nan() || exponent <= 0.0 {
            return f64::NAN;
        }
        // In y = r / (the function's own length) neither the norm nor a term can overflow.
        let (per_length, norm) = match self.kind {
            Kind::Slater => (exponent, 0.5),
            Kind::Gaussian => (exponent.sqrt(), 2.0 * FRAC_2_SQRT_PI),
        };
        let (mut total, mut lost) = (-1.0, 0.0);
        for &(r, share) in &self.shells {
            let y = per_length * r;
            let argument = if self.kind == Kind::Slater { y } else { y * y };
            if argument > FADED {
                break;
            }
            let next = sum(total, norm * share * (y * y * y) * (-argument).exp());
            (total, lost) = (next.0, lost + next.1);
        }
        total + lost
    }

    /// The least and greatest exponent of the widest range, by ratio, over all of which
    /// |Δ| ≤ `tolerance`. `None` if there is none, slivers around a zero of Δ aside.
    ///
    /// # Errors
    /// `tolerance` is not above 0 and at most 0.5.
    pub fn widest_range(&self, tolerance: f64) -> Result<Option<(f64, f64)>> {
        check_tolerance(tolerance)?;
        let range = Curve::new(self).widest(tolerance);
        Ok(range.map(|(low, high)| (low.exp(), high.exp())))
    }
}

fn check_tolerance(tolerance: f64) -> Result<()> {
    if tolerance > 0.0 && tolerance <= 0.5 {
        return Ok(());
    }
    Err(Error::InvalidArgument(format!(
        "the tolerance must be above 0 and at most 0.5, not {tolerance:?}"
    )))
}
