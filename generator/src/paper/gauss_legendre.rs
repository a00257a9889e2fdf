//! High-order Gauss-Legendre rules, and the paper's remapping x = ξ^γ.
//!
//! R. M. Parrish, arXiv:2305.01621, after I. Bogaert, SIAM J. Sci. Comput. 36, A1008 (2014).

use crate::arithmetic::dd::{Dd, Words, dd};
use crate::arithmetic::simd::Level;
use crate::error::{Result, check_range};
use crate::rules::diagonalise::root::Root;
pub use crate::rules::legendre::bogaert::Node;
use crate::rules::legendre::{SMALL, bogaert, precise};
use crate::rules::measure::Measure;

/// The most points: the indices of the expansion are exact in `f64` far beyond this.
const MAX_Q: usize = 1_000_000_000;
/// A measure of this many points takes about 0.5 GB.
const MAX_HELD: usize = 10_000_000;
/// The first node of the largest rule, 1e-18, does not underflow at this power.
const MAX_GAMMA: f64 = 16.0;

/// The Q-point Gauss-Legendre rule. Any node costs O(1), and none is stored.
///
/// ```
/// # use multiexp_generator::gauss_legendre::GaussLegendre;
/// let first = GaussLegendre::new(200_000_000)?.node(0);
/// assert!((first.xi / 3.6144912e-17 - 1.0).abs() < 1e-7);
/// # Ok::<(), multiexp_generator::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct GaussLegendre {
    q: usize,
    small: Vec<Node>,
}

impl Node {
    /// The node ξ^γ and its weight γ ξ^(γ−1) w / 2 on [0, 1].
    ///
    /// # Panics
    /// If `gamma` is not from 1 to 16.
    pub fn remap(&self, gamma: f64) -> (f64, f64) {
        check_gamma(gamma).unwrap_or_else(|error| panic!("{error}"));
        let slope = self.xi.powf(gamma - 1.0);
        (slope * self.xi, 0.5 * gamma * slope * self.w)
    }
}

fn check_gamma(gamma: f64) -> Result<()> {
    check_range("gamma", gamma, 1.0, MAX_GAMMA)
}

impl GaussLegendre {
    /// The rule with `q` points.
    ///
    /// # Errors
    /// `q` is not from 1 to 10⁹.
    pub fn new(q: usize) -> Result<Self> {
        check_range("Q", q, 1, MAX_Q)?;
        let rounded = |root: Root| Node {
            x: (dd(2.0) * root.x - Dd::ONE).hi(),
            w: 2.0 * root.w.hi(),
            xi: root.x.hi(),
        };
        let small = match q {
            ..=SMALL => precise(Level::selected()?, q)?
                .into_iter()
                .map(rounded)
                .collect(),
            _ => Vec::new(),
        };
        Ok(Self { q, small })
    }

    /// Node `k`, counted from 0 in ascending order.
    ///
    /// # Panics
    /// If `k` is not below Q.
    pub fn node(&self, k: usize) -> Node {
        let q = self.q;
        assert!(k < q, "node {k} of a {q}-point rule: k must be below {q}");
        if let Some(&node) = self.small.get(k) {
            node
        } else if 2 * k < q {
            bogaert::node(q, k + 1)
        } else {
            let Node { x, w, xi } = bogaert::node(q, q - k);
            let (x, xi) = (-x, 1.0 - xi);
            Node { x, w, xi }
        }
    }

    /// The paper's discrete measure for `weight` on [0, 1], on the nodes ξ^γ. For more
    /// points than this holds, see [`streamed`](crate::boley_golub::streamed).
    ///
    /// # Errors
    /// `gamma` is not from 1 to 16, Q is above 10⁷, and those of [`Measure::new`].
    pub fn measure(&self, gamma: f64, mut weight: impl FnMut(f64) -> f64) -> Result<Measure> {
        check_gamma(gamma)?;
        check_range("Q for a measure held in memory", self.q, 1, MAX_HELD)?;
        let pairs = (0..self.q).map(|k| self.node(k).remap(gamma));
        Measure::new(pairs.map(|(x, q)| (x, q * weight(x))))
    }
}

#[cfg(test)]
mod tests {
    use multiexp_oracle::legendre::near_the_end;
    use multiexp_oracle::{Recurrence, affine, joined, miss, nearest, relative_miss, ulps};

    use super::*;

    fn errors(node: Node, x: f64, w: f64, xi: f64) -> [u64; 3] {
        [ulps(node.x, x), ulps(node.w, w), ulps(node.xi, xi)]
    }

    #[test]
    fn every_node_is_within_a_few_ulp_of_the_double_double_rule() {
        let mut worst = [0; 3];
        for q in (1..=300).chain([1000, 4001, 20_000]) {
            let rule = GaussLegendre::new(q).unwrap();
            for (k, root) in precise(Level::selected().unwrap(), q)
                .unwrap()
                .iter()
                .enumerate()
            {
                let x = (root.x + root.x - Dd::ONE).hi();
                let errors = errors(rule.node(k), x, 2.0 * root.w.hi(), root.x.hi());
                worst = std::array::from_fn(|j| errors[j].max(worst[j]));
            }
        }
        println!("ulp in x, w, xi: {worst:?}");
        assert!(worst.iter().all(|&ulps| ulps <= 4));
    }

    #[test]
    fn the_double_double_rule_is_true() {
        let q = 4000;
        let (truth, roots) = (
            Recurrence::legendre(q),
            precise(Level::selected().unwrap(), q).unwrap(),
        );
        for k in [0, 1, 1000, 1999, 3999] {
            let (x, w) = truth.root(q, 2.0 * roots[k].x.hi() - 1.0);
            let [xi, half_w] = [roots[k].x, roots[k].w].map(|dd| joined([dd.hi(), dd.lo()]));
            assert!(miss(&affine(&xi, 2.0, -1.0), &x) < 1e-30);
            assert!(relative_miss(&affine(&half_w, 2.0, 0.0), &w) < 1e-24);
        }
    }

    #[test]
    fn the_first_nodes_of_huge_rules_keep_their_relative_accuracy() {
        for q in [100_000, 200_000_000, 1_000_000_000] {
            for k in [0, 1, 19, 20, 30] {
                let node = GaussLegendre::new(q).unwrap().node(k);
                let (xi, w) = near_the_end(q, node.xi);
                let errors = errors(
                    node,
                    nearest(&affine(&xi, 2.0, -1.0)),
                    nearest(&w),
                    nearest(&xi),
                );
                assert!(
                    errors.iter().all(|&ulps| ulps <= 5),
                    "{k} of {q}: {errors:?}"
                );
                let (square, _) = node.remap(2.0);
                assert!(ulps(square, nearest(&multiexp_oracle::square(&xi))) <= 10);
            }
        }
    }
}
