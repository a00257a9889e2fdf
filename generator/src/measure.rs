//! The second stage: a discrete measure.

use crate::boley_golub;
use crate::dd::{Dd, dd, sum};
use crate::error::{Error, Result, check_range};
use crate::{Jacobi, Rule};

/// Points ξ with masses ω: the diagonal and the border of the paper's matrix W.
///
/// ```
/// # use multiexp_generator::Measure;
/// // A fair die has the mean 3.5.
/// let die = Measure::new((1..=6).map(|face| (f64::from(face), 1.0 / 6.0)))?;
/// assert_eq!(die.rule(1)?.nodes(), [3.5]);
/// # Ok::<(), multiexp_generator::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Measure {
    /// Positions count from here, which keeps a narrow, distant support accurate.
    pub(crate) origin: f64,
    /// ξ − origin.
    pub(crate) offsets: Vec<Dd>,
    /// √ω.
    pub(crate) border: Vec<Dd>,
}

impl Measure {
    /// The measure of the given (point, mass) pairs, in any order. Equal points are
    /// merged, and those without mass are dropped.
    ///
    /// # Errors
    /// A mass is negative or not finite, or the masses sum to more than 1e280; a point is
    /// not within ±1e100; or the points all lie within 1e-100 of each other.
    pub fn new(pairs: impl IntoIterator<Item = (f64, f64)>) -> Result<Self> {
        let mut kept = Vec::new();
        for (x, value) in pairs {
            check_range("a point", x, -1e100, 1e100)?;
            if !(value >= 0.0 && value.is_finite()) {
                return Err(Error::InvalidWeight { x, value });
            }
            if value > 0.0 {
                kept.push((x, value));
            }
        }
        if kept.iter().map(|pair| pair.1).sum::<f64>() > MAX_MASS {
            return Err(Error::Overflow);
        }
        kept.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));

        let lowest = kept.first().map_or(0.0, |pair| pair.0);
        let spread = kept.last().map_or(0.0, |pair| pair.0 - lowest);
        if spread > 0.0 {
            check_range("the spread of the points", spread, 1e-100, 2e100)?;
        }
        // Counting from 0 is exact in f64 too, so it stays where it costs no accuracy.
        let origin = if lowest.abs() > spread { lowest } else { 0.0 };
        let merge = |equal: &[(f64, f64)]| {
            let mass = equal.iter().fold(Dd::ZERO, |all, pair| all + dd(pair.1));
            (sum(equal[0].0, -origin), mass.sqrt())
        };
        let (offsets, border) = kept.chunk_by(|a, b| a.0 == b.0).map(merge).unzip();
        Ok(Self {
            origin,
            offsets,
            border,
        })
    }

    /// The first `n` rows of the Jacobi matrix, computed in double-double.
    ///
    /// # Errors
    /// `n` is not from 1 to 1000, or the measure has fewer points, or `n` times its number
    /// of points is above 2·10⁸.
    pub fn jacobi(&self, n: usize) -> Result<Jacobi> {
        check_range("n for a discrete measure", n, 1, 1000)?;
        self.require(n)?;
        let work = n.saturating_mul(self.offsets.len());
        check_range("n times the number of points", work, 1, 200_000_000)?;
        boley_golub::stable(self, n)
    }

    /// The `n`-point Gaussian rule of the measure.
    ///
    /// # Errors
    /// Those of [`Measure::jacobi`] and [`Jacobi::rule`].
    pub fn rule(&self, n: usize) -> Result<Rule> {
        self.jacobi(n)?.rule(n)
    }

    /// Refuses an `n` that the measure has too few points for.
    pub(crate) fn require(&self, n: usize) -> Result<()> {
        match self.offsets.len() {
            distinct if distinct < n => Err(Error::TooFewPoints { distinct, n }),
            _ => Ok(()),
        }
    }
}

/// Above this total, the low word of 1 / mass is lost to underflow.
pub(crate) const MAX_MASS: f64 = 1e280;
