//! The recurrence coefficients of ln²x on [0, 1], from which every MultiExp rule follows.
//!
//! R. M. Parrish, arXiv:2305.01621, here in double-double and with a far smaller Q.

use super::coefficients::Coefficients;
use super::diagonalise::eigensolver::{Solver, starting_values};
use super::diagonalise::newton::Recurrence;
use super::diagonalise::root::Root;
use super::legendre;
use super::point::Point;
use super::tridiagonalise::lanczos::{DOUBLE_DOUBLE, tridiagonalise};
use crate::arithmetic::dd::{Dd, dd, distance, minus_ln, worst};
use crate::arithmetic::simd::Level;
use crate::error::{Error, Result};
use crate::parallel;
use crate::progress::Progress;

/// x = ξ⁶ flattens the singularity of ln²x enough for Q = 4N to reach 1e-30.
const GAMMA: usize = 6;
/// N is a multiple of this. So the coefficients are the same for every `max_n` up to 1000, and
/// again up to 2000, and so is every rounding decision.
const SIZE_STEP: usize = 1000;
/// Q for each step of N: for T, and for the coarser repeat that shows its error.
const POINTS_PER_STEP: [usize; 2] = [4000, 3800];
/// What double-double arithmetic loses in the recurrence, as a change in T.
const ARITHMETIC: f64 = 1e-30;
/// The error is about 2e-30. Far above that, something is broken.
const MAX_ERROR: f64 = 1e-27;

pub(crate) struct MultiExp {
    /// With b₀ in plain units.
    pub(crate) coefficients: Coefficients,
    /// Their absolute error: the largest difference between two discretisations.
    pub(crate) error: f64,
    /// The same coefficients, laid out for Newton's method.
    pub(crate) recurrence: Recurrence,
}

impl MultiExp {
    pub(crate) fn new(level: Level, max_n: usize) -> Result<Self> {
        let (n, progress) = (max_n.next_multiple_of(SIZE_STEP), Progress::current());
        let solve = |q: usize| -> Result<Coefficients> {
            let points = log_squared(level, q)?;
            let mut t = tridiagonalise::<DOUBLE_DOUBLE>(level, &progress, &points, n)?;
            (t.off_diagonal[0], t.exponent) = (t.root_mass().in_units(0), 0);
            Ok(t)
        };
        let [t, repeat] = parallel::both(POINTS_PER_STEP.map(|q| q * n / SIZE_STEP), solve)?;
        let entries = t.diagonal.iter().chain(&t.off_diagonal);
        let others = repeat.diagonal.iter().chain(&repeat.off_diagonal);
        let error = worst(entries.zip(others).map(|(&a, &b)| distance(a, b))) + ARITHMETIC;
        if error.is_nan() || error > MAX_ERROR {
            return Err(Error::NoConvergence(format!(
                "two discretisations of ln²x give matrices that differ by {error:e}"
            )));
        }
        Ok(Self {
            recurrence: Recurrence::new(&t, n),
            coefficients: t,
            error,
        })
    }

    /// The `n`-point rule, started from the solver's eigenvalues.
    pub(crate) fn rule(&self, level: Level, n: usize, solver: Solver) -> Result<Vec<Root>> {
        let start = starting_values(&self.coefficients, n, solver)?;
        self.recurrence.refine(level, n, &start).ok_or_else(|| {
            Error::NoConvergence(format!("Newton's method did not settle for n = {n}"))
        })
    }
}

/// The paper's discrete measure for ln²x on `q` points.
fn log_squared(level: Level, q: usize) -> Result<Vec<Point>> {
    let gamma = dd(GAMMA as f64);
    let remap = |Root { x: xi, w }: Root| {
        let slope = (1..GAMMA).fold(Dd::ONE, |power, _| power * xi);
        let minus_ln_x = gamma * minus_ln(xi, Dd::ONE - xi);
        Point {
            offset: slope * xi,
            root_mass: ((gamma * slope * w).sqrt() * minus_ln_x).into(),
        }
    };
    Ok(parallel::map(legendre::precise(level, q)?, remap))
}
