//! Our Gauss-Legendre rule against the crate that is also its baseline for speed.

use multiexp_generator::gauss_legendre::GaussLegendre;
use multiexp_oracle::{Recurrence, nearest, ulps};

/// Its nodes are cosines of rounded angles, good to a few ulp of 1 and not of themselves.
/// So where the two differ most, the oracle says who is right.
#[test]
fn gauss_legendre_agrees_with_the_gauss_quad_crate() {
    for q in [1, 2, 7, 100, 129, 1000, 100_001] {
        let ours = GaussLegendre::new(q).unwrap();
        let mut theirs =
            gauss_quad::GaussLegendre::new(q.try_into().unwrap()).into_node_weight_pairs();
        theirs.sort_by(|(a, _), (b, _)| a.total_cmp(b));
        let difference = |k: usize| {
            let (node, (x, w)) = (ours.node(k), theirs[k]);
            (node.x - x).abs().max((node.w / w - 1.0).abs() / 2.0)
        };
        let k = (0..q)
            .max_by(|&a, &b| difference(a).total_cmp(&difference(b)))
            .unwrap();
        assert!(difference(k) <= 4.0 * f64::EPSILON, "node {k} of {q}");
        let (x, w) = Recurrence::legendre(q).root(q, ours.node(k).x);
        assert!(ulps(ours.node(k).x, nearest(&x)) <= 2 && ulps(ours.node(k).w, nearest(&w)) <= 3);
    }
}
