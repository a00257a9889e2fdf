//! Nodes and weights in double-double where the forward recurrence is unstable, as it is
//! at an isolated point of a measure. The eigenvector is built from both ends towards its
//! largest component, so even a tiny weight keeps its relative accuracy.
//!
//! B. N. Parlett and I. S. Dhillon, "Fernando's solution to Wilkinson's problem",
//! Linear Algebra Appl. 267, 247 (1997).

use rayon::prelude::*;

use super::{Root, gap};
use crate::dd::{Dd, dd};
use crate::tridiagonal::Tridiagonal;

const MAX_PASSES: usize = 6;

/// The roots next to the ascending values `start`, by Rayleigh quotient iteration, or
/// `None` unless each of them settles on a root of its own.
pub(crate) fn refine(matrix: &Tridiagonal, start: &[Dd]) -> Option<Vec<Root>> {
    let n = start.len();
    let norm = matrix.norm(n);
    let settle = |i: usize| {
        let room = gap(start, i, norm);
        let mut x = start[i];
        for passes in 1..=MAX_PASSES {
            let (step, w) = pass(matrix, n, x);
            x += step;
            // The weight belongs to the point before the step, so it errs by step / room.
            let enough = if passes < MAX_PASSES { 1e-22 } else { 1e-17 };
            if step.0.abs() <= enough * room {
                let near = (x - start[i]).0.abs() < 0.25 * room;
                return (near && w.0.is_finite()).then_some(Root { x, w });
            }
        }
        None
    };
    (0..n).into_par_iter().map(settle).collect()
}

/// The correction to `x`, and the weight there.
fn pass(matrix: &Tridiagonal, n: usize, x: Dd) -> (Dd, Dd) {
    let b = &matrix.off_diagonal;
    let shifted = |k: usize| matrix.diagonal[k] - x;
    // A pivot of exactly zero is moved by far less than the working precision.
    let ratio = |b: Dd, pivot: Dd| if pivot.0 == 0.0 { dd(1e40) } else { b / pivot };

    // down[k] = −z[k − 1] / z[k] from the top, and up[k] = −z[k + 1] / z[k] from the bottom.
    let (mut down, mut up) = (vec![Dd::ZERO; n], vec![Dd::ZERO; n]);
    let above = |k: usize, down: &[Dd]| b[k] * down[k];
    let below = |k: usize, up: &[Dd]| {
        if k + 1 < n {
            b[k + 1] * up[k]
        } else {
            Dd::ZERO
        }
    };
    for k in 1..n {
        down[k] = ratio(b[k], shifted(k - 1) - above(k - 1, &down));
        let j = n - k;
        up[j - 1] = ratio(b[j], shifted(j) - below(j, &up));
    }
    let residuals = (0..n).map(|k| (k, shifted(k) - above(k, &down) - below(k, &up)));
    let (twist, residual) = residuals
        .min_by(|a, b| a.1.0.abs().total_cmp(&b.1.0.abs()))
        .expect("a rule has at least one node");

    let mut norm = Dd::ONE;
    let mut walk = |ratios: &mut dyn Iterator<Item = &Dd>| {
        ratios.fold(Dd::ONE, |z, &ratio| {
            let z = z * ratio;
            norm += z * z;
            z
        })
    };
    walk(&mut up[twist..n - 1].iter());
    let first = b[0] * walk(&mut down[1..=twist].iter().rev());
    (residual / norm, first * first / norm)
}
