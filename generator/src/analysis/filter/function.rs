//! The filter function of one grid: R. M. Parrish, arXiv:2305.01621.

use std::f64::consts::FRAC_2_SQRT_PI;

use crate::arithmetic::dd::{Words, sum};
use crate::error::{Error, Result, check_range};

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
    pub(super) fn power(self) -> f64 {
        match self {
            Self::Slater => 1.0,
            Self::Gaussian => 2.0,
        }
    }
}

/// Beyond this argument of the exponential, a term is below 1e-18.
pub(super) const MAX_ARGUMENT: f64 = 55.0;
/// Radii between these leave exponents of up to 1e60 a finite argument.
const MIN_RADIUS: f64 = 1e-120;
const MAX_RADIUS: f64 = 1e120;

/// The filter function of one radial grid.
#[derive(Clone, Debug)]
pub struct Filter {
    pub(super) kind: Kind,
    /// By ascending radius.
    pub(super) shells: Vec<Shell>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Shell {
    pub(super) r: f64,
    /// u / r³.
    share: f64,
}

impl Filter {
    /// For the grid with the pairs (r, u), where u holds r² but not 4π.
    ///
    /// # Errors
    /// The grid is empty, or an r is not from 1e-120 to 1e120, or a u is not finite.
    pub fn new(kind: Kind, grid: impl IntoIterator<Item = (f64, f64)>) -> Result<Self> {
        let shell = |(r, u): (f64, f64)| {
            check_range("a radius", r, MIN_RADIUS, MAX_RADIUS)?;
            check_range("a radial weight", u, f64::MIN, f64::MAX)?;
            let share = u / r / r / r;
            Ok(Shell { r, share })
        };
        let mut shells: Vec<_> = grid.into_iter().map(shell).collect::<Result<_>>()?;
        if shells.is_empty() {
            return Err(Error::InvalidArgument(
                "a grid needs at least one point".into(),
            ));
        }
        shells.sort_by(|a, b| a.r.total_cmp(&b.r));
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
        for &Shell { r, share } in &self.shells {
            let y = per_length * r;
            let argument = if self.kind == Kind::Slater { y } else { y * y };
            if argument > MAX_ARGUMENT {
                break;
            }
            let next = sum(total, norm * share * (y * y * y) * (-argument).exp());
            (total, lost) = (next.hi(), lost + next.lo());
        }
        total + lost
    }
}
