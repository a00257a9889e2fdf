//! The third stage: the Jacobi matrix, and the checked rules that follow from it.

use crate::Rule;
use crate::dd::{Dd, dd, distance, worst};
use crate::error::{Error, Result, check_range};
use crate::golub_welsch::newton::Recurrence;
use crate::golub_welsch::{Root, Solver, gap, starting_values, twisted};
use crate::simd::Level;
use crate::tridiagonal::Tridiagonal;

/// A rule whose estimated error is above this is refused.
const MAX_ERROR: f64 = 1e-10;
const MIN_WEIGHT: f64 = 1e-300;
const ROUNDING: f64 = f64::EPSILON / 2.0;

/// The leading rows of the paper's tridiagonal matrix T. They fix every rule with up to
/// that many points.
///
/// ```
/// # use multiexp_generator::Weight;
/// let t = Weight::laguerre(0.0)?.jacobi(3)?;
/// assert_eq!(t.diagonal(), [1.0, 3.0, 5.0]);
/// assert_eq!(t.off_diagonal(), [1.0, 1.0, 2.0]);
/// assert_eq!(t.rule(1)?.nodes(), [1.0]);
/// # Ok::<(), multiexp_generator::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Jacobi {
    /// To be added to the diagonal, and so to every node.
    pub(crate) origin: f64,
    pub(crate) matrix: Tridiagonal,
    /// The same matrix by another computation. The difference is the error estimate.
    pub(crate) rival: Option<Tridiagonal>,
    /// The measure is a weight function, so the fast forward recurrence is worth a try.
    pub(crate) continuous: bool,
}

impl Jacobi {
    /// The diagonal d₀, d₁, …
    pub fn diagonal(&self) -> Vec<f64> {
        let matrix = &self.matrix;
        let coupling = |k: usize| matrix.off_diagonal.get(k.max(1)).map_or(0.0, |b| b.0);
        let entries = matrix.diagonal.iter().enumerate();
        entries.map(|(k, &d)| self.place(d, coupling(k))).collect()
    }

    /// √b₀, √b₁, …, as in the paper's tables: b₀ is the integral of the weight, and √bₖ
    /// couples the rows k − 1 and k.
    pub fn off_diagonal(&self) -> Vec<f64> {
        self.matrix.off_diagonal.iter().map(|b| b.0).collect()
    }

    /// The estimated error of the entries, relative to their row. `None` for a matrix from
    /// [`boley_golub`](crate::boley_golub), whose stages make no estimate.
    pub fn error(&self) -> Option<f64> {
        let rival = self.rival.as_ref()?;
        Some(self.matrix.disagreement(rival) + ROUNDING)
    }

    /// The `n`-point rule, in O(n²) time and O(n) memory.
    ///
    /// # Errors
    /// `n` is 0 or more than the matrix has rows; a weight is below 1e-300; or the
    /// estimated error is above 1e-10.
    pub fn rule(&self, n: usize) -> Result<Rule> {
        check_range("n", n, 1, self.matrix.len())?;
        let start = starting_values(&self.matrix, n, Solver::Embedded)?;
        if self.continuous {
            let level = Level::selected()?;
            let forward = |matrix: &Tridiagonal, start: &[Dd]| {
                Recurrence::new(matrix, n).refine(level, n, start)
            };
            // An error far above the matrix's own shows that the recurrence is unstable.
            let own = self.rival.as_ref().map(|t| self.matrix.disagreement(t));
            let expected = own.map(|own| (1e3 * n as f64 * own).max(1e-19) + ROUNDING);
            match self.solve(&start, forward) {
                Ok(rule) if rule.error <= expected => return Ok(rule),
                _ => {}
            }
        }
        self.solve(&start, twisted::refine)
    }

    fn solve(
        &self,
        start: &[Dd],
        refine: impl Fn(&Tridiagonal, &[Dd]) -> Option<Vec<Root>>,
    ) -> Result<Rule> {
        let n = start.len();
        let unresolved = || {
            Error::NoConvergence(format!(
                "the {n}-point rule cannot be computed to a relative error of {MAX_ERROR:e}, \
                 as happens when points nearly coincide; ask for fewer points"
            ))
        };
        let roots = refine(&self.matrix, start).ok_or_else(unresolved)?;
        if roots.iter().any(|root| root.w.0 < MIN_WEIGHT) {
            return Err(Error::Underflow);
        }
        let offsets: Vec<Dd> = roots.iter().map(|root| root.x).collect();
        let norm = self.matrix.norm(n);
        let gap = |i| gap(&offsets, i, norm);
        let nodes: Vec<f64> = (0..n).map(|i| self.place(offsets[i], gap(i))).collect();

        let error = match &self.rival {
            None => None,
            Some(rival) => {
                let others = refine(rival, &offsets).ok_or_else(unresolved)?;
                let error = worst((0..n).flat_map(|i| {
                    let (root, other) = (roots[i], others[i]);
                    let x = distance(root.x, other.x) / nodes[i].abs().max(gap(i));
                    [x, distance(root.w, other.w) / root.w.0]
                }));
                Some(error + ROUNDING)
            }
        };
        let accurate = error.is_none_or(|error| error <= MAX_ERROR);
        if !(accurate && nodes.is_sorted_by(|a, b| a < b)) {
            return Err(unresolved());
        }
        Ok(Rule {
            nodes,
            weights: roots.iter().map(|root| root.w.0).collect(),
            error,
        })
    }

    /// `origin + offset`, rounded. What is only double-double noise around 0, such as the
    /// middle node of a symmetric rule, is 0.
    fn place(&self, offset: Dd, neighbourhood: f64) -> f64 {
        let value = (dd(self.origin) + offset).0;
        let noise = 1e-24 * neighbourhood + 1e-29 * self.origin.abs();
        if value.abs() <= noise { 0.0 } else { value }
    }
}
