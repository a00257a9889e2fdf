//! Rounding that is decided, not hoped for.

use super::compute::{Estimate, Matrix};
use crate::error::{Error, Result};
use crate::golub_welsch::Root;

/// One rule as the runtime stores it.
#[derive(Default)]
pub(super) struct Rounded {
    pub(super) nodes: Vec<f64>,
    pub(super) weights: Vec<f64>,
    /// What rounding took from each node, in units of x (1 − x) 2⁻⁵⁴.
    pub(super) residuals: Vec<i32>,
}

pub(super) fn rule(matrix: &Matrix, roots: &[Root]) -> Result<Rounded> {
    let mut rounded = Rounded::default();
    for (i, (x, w)) in matrix.estimates(roots).enumerate() {
        let undecided = |what| Error::TooCloseToCall(format!("{what} {i} of n = {}", roots.len()));
        rounded
            .nodes
            .push(nearest(x).ok_or_else(|| undecided("node"))?);
        rounded
            .weights
            .push(nearest(w).ok_or_else(|| undecided("weight"))?);
        rounded
            .residuals
            .push(residual(x).ok_or_else(|| undecided("residual"))?);
    }
    Ok(rounded)
}

/// The first `n` entries of the diagonal and the off-diagonal.
pub(super) fn matrix(matrix: &Matrix, n: usize) -> Result<[Vec<f64>; 2]> {
    let column = |name: &str, values: &[crate::dd::Dd]| -> Result<Vec<f64>> {
        let error = matrix.error;
        let round = |(k, &value)| {
            nearest(Estimate { value, error })
                .ok_or_else(|| Error::TooCloseToCall(format!("{name} entry {k} of T")))
        };
        values[..n].iter().enumerate().map(round).collect()
    };
    Ok([
        column("diagonal", &matrix.t.diagonal)?,
        column("off-diagonal", &matrix.t.off_diagonal)?,
    ])
}

/// The float that the whole error interval rounds to, if there is one.
fn nearest(Estimate { value, error }: Estimate) -> Option<f64> {
    let (low, high) = (value.0 + (value.1 - error), value.0 + (value.1 + error));
    (low == high).then_some(low)
}

/// The integer that the whole error interval of the residual rounds to, if there is one.
fn residual(Estimate { value, error }: Estimate) -> Option<i32> {
    let unit = value.0 * (1.0 - value.0) * (f64::EPSILON / 4.0);
    let round = |rest: f64| (rest / unit + 0.5_f64.copysign(rest)) as i32;
    let (low, high) = (round(value.1 - error), round(value.1 + error));
    (low == high).then_some(low)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::dd::Dd;

    fn estimate(hi: f64, lo: f64, error: f64) -> Estimate {
        let value = Dd(hi, lo);
        Estimate { value, error }
    }

    #[test]
    fn a_value_nearer_to_a_midpoint_than_its_error_is_refused() {
        let almost_half = f64::EPSILON / 2.0 - 1e-28;
        for lo in [almost_half, -almost_half] {
            assert_eq!(nearest(estimate(1.5, lo, 1e-29)), Some(1.5));
            assert_eq!(nearest(estimate(1.5, lo, 1e-27)), None);
        }
        // Floats are twice as dense below a power of two.
        assert_eq!(
            nearest(estimate(1.0, -f64::EPSILON / 4.0 + 1e-28, 1e-27)),
            None
        );
        assert_eq!(nearest(estimate(1.5, 0.0, f64::NAN)), None);
    }

    #[test]
    fn a_residual_nearer_to_a_half_than_its_error_is_refused() {
        let unit = f64::EPSILON / 16.0;
        assert_eq!(residual(estimate(0.5, -1.49 * unit, 1e-30)), Some(-1));
        assert_eq!(residual(estimate(0.5, 1.51 * unit, 1e-30)), Some(2));
        assert_eq!(residual(estimate(0.5, 1.49 * unit, 0.02 * unit)), None);
    }
}
