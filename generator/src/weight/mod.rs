//! The first stage: a weight function, and the search for a discretisation that resolves it.

mod discretise;
mod families;

use std::fmt;

use crate::boley_golub::recurrence::{DOUBLE_DOUBLE, tridiagonalise};
use crate::dd::Dd;
use crate::error::{Error, Result, check_range};
use crate::measure::MAX_MASS;
use crate::simd::Level;
use crate::tridiagonal::Tridiagonal;
use crate::{Jacobi, Rule};
use discretise::Discretisation;

/// A weight function μ(x) ≥ 0 on a finite interval [a, b], or on [a, ∞).
///
/// It must be smooth inside the interval. At the ends it may have algebraic and
/// logarithmic singularities; it is never evaluated at an end itself.
///
/// ```
/// # use multiexp_generator::Weight;
/// // ∫₀¹ −ln(x) x^(−1/2) x² dx = 4/25
/// let rule = Weight::new(0.0, 1.0, |x| -x.ln() / x.sqrt())?.rule(10)?;
/// assert!((rule.integrate(|x| x * x) - 0.16).abs() < 1e-15);
/// assert!(rule.error().unwrap() < 1e-14);
/// # Ok::<(), multiexp_generator::Error>(())
/// ```
pub struct Weight<'a> {
    start: f64,
    end: f64,
    density: Density<'a>,
}

enum Density<'a> {
    /// A user's function of x.
    Plain(Box<dyn Fn(f64) -> f64 + Send + Sync + 'a>),
    /// A user's function of x, x − a and b − x.
    WithDistances(Box<dyn Fn(f64, f64, f64) -> f64 + Send + Sync + 'a>),
    /// ln μ in double-double, from x − a and b − x.
    Logarithm(Box<dyn Fn(Dd, Dd) -> Dd + Send + Sync>),
}

impl fmt::Debug for Weight<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Weight on [{:?}, {:?}]", self.start, self.end)
    }
}

impl<'a> Weight<'a> {
    /// The weight `density(x)` on [`start`, `end`], where `end` may be infinite.
    ///
    /// An `f64` cannot come closer than 1e-16 to 1, so an algebraic singularity at an end
    /// other than 0 needs [`Weight::with_distances`].
    ///
    /// # Errors
    /// `start` is not within ±1e60, or `end` is neither infinite nor 1e-60 to 1e60 above it.
    pub fn new(
        start: f64,
        end: f64,
        density: impl Fn(f64) -> f64 + Send + Sync + 'a,
    ) -> Result<Self> {
        Self::on(start, end, Density::Plain(Box::new(density)))
    }

    /// The weight `density(x, x − start, end − x)`. Both distances have full relative
    /// accuracy, however small they are.
    ///
    /// ```
    /// # use multiexp_generator::Weight;
    /// let chebyshev = Weight::with_distances(-1.0, 1.0, |_, left, right| (left * right).powf(-0.5))?;
    /// let w = chebyshev.rule(4)?.weights()[0];
    /// assert!((w - std::f64::consts::FRAC_PI_4).abs() < 1e-15);
    /// # Ok::<(), multiexp_generator::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`Weight::new`].
    pub fn with_distances(
        start: f64,
        end: f64,
        density: impl Fn(f64, f64, f64) -> f64 + Send + Sync + 'a,
    ) -> Result<Self> {
        Self::on(start, end, Density::WithDistances(Box::new(density)))
    }

    fn on(start: f64, end: f64, density: Density<'a>) -> Result<Self> {
        check_range("the start of the interval", start, -1e60, 1e60)?;
        if end != f64::INFINITY {
            let shortest = (1e-12 * start.abs()).max(1e-60);
            check_range(
                "the length of a finite interval",
                end - start,
                shortest,
                1e60,
            )?;
        }
        Ok(Self {
            start,
            end,
            density,
        })
    }

    /// The `n`-point Gaussian rule.
    ///
    /// # Errors
    /// Those of [`Weight::jacobi`] and [`Jacobi::rule`].
    pub fn rule(&self, n: usize) -> Result<Rule> {
        self.jacobi(n)?.rule(n)
    }

    /// The first `n` rows of the Jacobi matrix. The discretisation is refined until two in
    /// a row agree, and their difference is the estimated error.
    ///
    /// # Errors
    /// `n` is not from 1 to 10,000 (500 on a half-line); the weight is negative or NaN
    /// somewhere; a moment diverges; the weight underflows where the rule needs it; or the
    /// discretisations do not come to agree.
    pub fn jacobi(&self, n: usize) -> Result<Jacobi> {
        match self.end.is_finite() {
            true => check_range("n", n, 1, 10_000)?,
            false => check_range("n on a half-line", n, 1, 500)?,
        }
        // Stop at `goal`, or below `enough` once refining no longer helps.
        let (goal, enough) = match self.density {
            Density::Logarithm(_) => (1e-25, 1e-18),
            _ => (1e-15, 1e-12),
        };
        let level = Level::selected()?;
        let scale = discretise::scale(self);
        let first_step = 1.8 / (n as f64 + 150.0);
        let attempt = |index: i32| -> Result<(Discretisation, Option<Tridiagonal>)> {
            let step = first_step / 1.5_f64.powi(index);
            let grid = Discretisation::new(self, scale, step, index % 2 == 0)?;
            let matrix = (grid.measure.offsets.len() > n)
                .then(|| tridiagonalise::<DOUBLE_DOUBLE>(level, &grid.measure, 1.0, n));
            Ok((grid, matrix))
        };

        let (first, second) = rayon::join(|| attempt(0), || attempt(1));
        let (mut coarse, mut fine) = (first?, second?);
        let mut last_difference = f64::INFINITY;
        for index in 2.. {
            if let (Some(rival), Some(matrix)) = (&coarse.1, &fine.1) {
                let difference = matrix.disagreement(rival);
                if difference <= goal
                    || (difference <= enough && 10.0 * difference > last_difference)
                {
                    if matrix.mass().0 > MAX_MASS || !matrix.mass().0.is_finite() {
                        return Err(Error::Overflow);
                    }
                    return Ok(Jacobi {
                        origin: self.start,
                        matrix: matrix.clone(),
                        rival: coarse.1,
                        continuous: true,
                    });
                }
                last_difference = difference;
            }
            // About 120,000 points, or two more tries for a large n.
            if index >= 4 && first_step / 1.5_f64.powi(index) < 1e-4 {
                break;
            }
            coarse = std::mem::replace(&mut fine, attempt(index)?);
        }

        // One of the last two has the tighter cut-offs, so both are asked.
        let cause =
            |(grid, matrix): &(Discretisation, Option<Tridiagonal>)| grid.cause(matrix.as_ref());
        let points = fine.0.measure.offsets.len();
        Err(cause(&fine).or_else(|| cause(&coarse)).unwrap_or_else(|| {
            Error::NoConvergence(match fine.1 {
                None => format!("the weight is positive at only {points} of the points tried"),
                Some(_) => format!(
                    "with {points} points the Jacobi matrix still changes by {last_difference:.1e}; \
                     the weight must be smooth inside the interval, without jumps, kinks or noise"
                ),
            })
        }))
    }
}
