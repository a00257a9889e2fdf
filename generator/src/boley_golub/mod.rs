//! The Boley-Golub algorithm: from a discrete measure to the tridiagonal matrix T.
//!
//! The public functions are the paper's stage in plain `f64`. Their results do not depend
//! on the number of threads or on the SIMD level. [`Measure::jacobi`] does the same job in
//! double-double, with an error estimate.
//!
//! D. Boley and G. H. Golub, "A survey of matrix inverse eigenvalue problems",
//! Inverse Problems 3, 595 (1987).

mod givens;
mod householder;
pub(crate) mod recurrence;

use rayon::prelude::*;

use crate::error::{Error, Result, check_range};
use crate::golub_welsch::{self, Solver};
use crate::simd::Level;
use crate::tridiagonal::Tridiagonal;
use crate::{Jacobi, Measure};
use recurrence::{DOUBLE_DOUBLE, PLAIN, tridiagonalise};

/// The most memory, in bytes, that [`householder`] will allocate.
pub const MEMORY_LIMIT: usize = 2_000_000_000;

const MAX_N: usize = 10_000;

/// The first `n` rows of T by Householder reflections, with Kahan-Babuška-Klein sums.
///
/// For Q points it takes O(n²Q) time and about 8nQ bytes. It is stable for every `n` ≤ Q.
///
/// # Errors
/// `n` is not from 1 to 10,000, or the measure has fewer points, or the work would need
/// more than [`MEMORY_LIMIT`].
pub fn householder(measure: &Measure, n: usize) -> Result<Jacobi> {
    check_range("n", n, 1, MAX_N)?;
    measure.require(n)?;
    let q = measure.offsets.len();
    let bytes = householder::bytes(q, n);
    if bytes > MEMORY_LIMIT as f64 {
        return Err(Error::InvalidArgument(format!(
            "Householder reflections for n = {n} on {q} points need {:.2} GB of memory, and \
             the limit is {} GB; boley_golub::lanczos needs little",
            bytes / 1e9,
            MEMORY_LIMIT / 1_000_000_000
        )));
    }
    let matrix = householder::tridiagonalise(Level::selected()?, measure, n);
    unestimated(measure, matrix)
}

/// The first `n` rows of T by the Lanczos recurrence, in O(nQ) time and O(Q) memory.
///
/// # Errors
/// `n` is not from 1 to 10,000, or the measure has fewer points, or the recurrence is
/// unstable, as it is once a node settles on a point of the measure. A second run with
/// other rounding errors detects that.
pub fn lanczos(measure: &Measure, n: usize) -> Result<Jacobi> {
    check_range("n", n, 1, MAX_N)?;
    measure.require(n)?;
    let (matrix, rival) = twice::<PLAIN>(measure, n)?;
    if matrix.disagreement(&rival) <= 1e-12 {
        return unestimated(measure, matrix);
    }
    Err(Error::NoConvergence(format!(
        "the Lanczos recurrence is unstable for n = {n} on this measure; \
         use boley_golub::householder or Measure::jacobi"
    )))
}

/// Like [`lanczos`], for a measure too large to hold: `pair(k)` is the k-th (point, mass).
///
/// Each run of 65,536 points is replaced by its own `n`-point Gaussian rule, which has the
/// same first 2n moments. Give the points in order, so that each run is narrow.
///
/// # Errors
/// `n` is not from 1 to 1000, `count` is above 10⁹, and those of [`Measure::new`] and
/// [`lanczos`].
pub fn streamed(
    count: usize,
    pair: impl Fn(usize) -> (f64, f64) + Sync,
    n: usize,
) -> Result<Jacobi> {
    const RUN: usize = 1 << 16;
    check_range("n", n, 1, 1000)?;
    check_range("the number of points", count, 1, 1_000_000_000)?;
    let level = Level::selected()?;
    let compress = |run: usize| -> Result<Vec<(f64, f64)>> {
        let range = run * RUN..count.min((run + 1) * RUN);
        let pairs: Vec<_> = range.map(&pair).collect();
        let part = Measure::new(pairs.iter().copied())?;
        if part.offsets.len() <= 16 * n {
            return Ok(pairs);
        }
        let jacobi = unestimated(&part, tridiagonalise::<PLAIN>(level, &part, 1.0, n))?;
        let rule = golub_welsch::solve(&jacobi, n, Solver::Embedded)?;
        Ok(rule.iter().collect())
    };
    let runs = (0..count.div_ceil(RUN)).into_par_iter().map(compress);
    let runs: Vec<_> = runs.collect::<Result<_>>()?;
    lanczos(&Measure::new(runs.into_iter().flatten())?, n)
}

/// T in double-double for any measure: Lanczos where that is stable, else rotations.
pub(crate) fn stable(measure: &Measure, n: usize) -> Result<Jacobi> {
    let (mut matrix, mut rival) = twice::<DOUBLE_DOUBLE>(measure, n)?;
    let settled = matrix.disagreement(&rival) <= 1e-27;
    if !settled {
        let pairs = || measure.offsets.iter().zip(&measure.border);
        (matrix, rival) = rayon::join(
            || givens::tridiagonalise(pairs(), n),
            || givens::tridiagonalise(pairs().rev(), n),
        );
    }
    Ok(Jacobi {
        rival: Some(rival),
        ..unestimated(measure, matrix)?
    })
}

/// Two Lanczos runs whose rounding errors differ.
fn twice<const WIDE: bool>(measure: &Measure, n: usize) -> Result<(Tridiagonal, Tridiagonal)> {
    let level = Level::selected()?;
    Ok(rayon::join(
        || tridiagonalise::<WIDE>(level, measure, 1.0, n),
        || tridiagonalise::<WIDE>(level, measure, 0.7, n),
    ))
}

fn unestimated(measure: &Measure, matrix: Tridiagonal) -> Result<Jacobi> {
    let finite = matrix.diagonal.iter().all(|d| d.0.is_finite());
    if !(finite && matrix.off_diagonal.iter().all(|b| b.0 > 0.0)) {
        return Err(Error::Underflow);
    }
    Ok(Jacobi {
        origin: measure.origin,
        matrix,
        rival: None,
        continuous: false,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::gauss_legendre::GaussLegendre;

    #[test]
    fn plain_stages_give_the_same_bits_on_any_level_and_thread_count() {
        let measure = GaussLegendre::new(9001)
            .unwrap()
            .measure(2.0, |x| x.ln().powi(2))
            .unwrap();
        let run = |level: Level, threads: usize| {
            let pool = rayon::ThreadPoolBuilder::new()
                .num_threads(threads)
                .build()
                .unwrap();
            let reflected = pool.install(|| householder::tridiagonalise(level, &measure, 70));
            (reflected, tridiagonalise::<PLAIN>(level, &measure, 1.0, 70))
        };
        let expected = run(Level::EightLanes, 1);
        for (name, level) in Level::available() {
            for threads in [1, 2, 5] {
                assert!(
                    run(level, threads) == expected,
                    "{name} on {threads} threads"
                );
            }
        }
    }
}
