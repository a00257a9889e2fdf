//! The paper's matrix T, in double-double.

use crate::dd::{Dd, distance, worst};

/// T without its corner, in the two columns of the paper's tables.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Tridiagonal {
    /// d₀, d₁, …
    pub(crate) diagonal: Vec<Dd>,
    /// √b₀, √b₁, …, where b₀ is the total mass and √bₖ couples the rows k − 1 and k.
    pub(crate) off_diagonal: Vec<Dd>,
}

impl Tridiagonal {
    pub(crate) fn len(&self) -> usize {
        self.diagonal.len()
    }

    pub(crate) fn mass(&self) -> Dd {
        self.off_diagonal[0] * self.off_diagonal[0]
    }

    /// An upper bound on the size of any eigenvalue of the first `n` rows (Gershgorin).
    pub(crate) fn norm(&self, n: usize) -> f64 {
        let largest = |values: &[Dd]| worst(values.iter().map(|value| value.0.abs()));
        largest(&self.diagonal[..n]) + 2.0 * largest(&self.off_diagonal[1..n])
    }

    /// The largest difference between corresponding entries, relative to their row.
    pub(crate) fn disagreement(&self, other: &Self) -> f64 {
        worst((0..self.len()).flat_map(|k| {
            let (d, b) = (self.diagonal[k], self.off_diagonal[k]);
            let coupling = self.off_diagonal.get(k.max(1)).map_or(0.0, |b| b.0);
            let row = (d.0.abs() + coupling).max(f64::MIN_POSITIVE);
            [
                distance(d, other.diagonal[k]) / row,
                distance(b, other.off_diagonal[k]) / b.0,
            ]
        }))
    }
}
