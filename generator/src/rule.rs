//! The last stage: nodes and weights.

use crate::Measure;
use crate::error::Result;

/// A Gaussian rule: ∫ μ(x) f(x) dx ≈ Σ wᵢ f(xᵢ), exact for polynomials of degree below 2n.
///
/// ```
/// # use multiexp_generator::Weight;
/// let rule = Weight::legendre().rule(3)?;
/// assert!((rule.integrate(|x| x.powi(4)) - 0.4).abs() < 1e-15);
/// assert_eq!(rule.boost(1)?.nodes(), [0.0]);
/// # Ok::<(), multiexp_generator::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Rule {
    pub(crate) nodes: Vec<f64>,
    pub(crate) weights: Vec<f64>,
    pub(crate) error: Option<f64>,
}

impl Rule {
    /// The nodes, ascending.
    pub fn nodes(&self) -> &[f64] {
        &self.nodes
    }

    /// The weights, in the order of the nodes.
    pub fn weights(&self) -> &[f64] {
        &self.weights
    }

    /// The pairs (x, w).
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (f64, f64)> + DoubleEndedIterator + Clone {
        self.nodes.iter().copied().zip(self.weights.iter().copied())
    }

    /// Σ wᵢ f(xᵢ).
    pub fn integrate(&self, mut f: impl FnMut(f64) -> f64) -> f64 {
        self.iter().map(|(x, w)| w * f(x)).sum()
    }

    /// The estimated largest relative error of a weight or a node, rounding to `f64`
    /// included. A node nearer to 0 than to its neighbour is measured against that gap.
    ///
    /// `None` for a rule from the paper's plain `f64` stages, which make no estimate.
    pub fn error(&self) -> Option<f64> {
        self.error
    }

    /// The paper's boosting: the `n`-point rule of the same weight, from this larger rule.
    /// Its [`error`](Rule::error) takes the values of this one as exact.
    ///
    /// # Errors
    /// Those of [`Measure::rule`].
    pub fn boost(&self, n: usize) -> Result<Rule> {
        Measure::new(self.iter())?.rule(n)
    }
}
