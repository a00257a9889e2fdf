//! The outermost nodes of Gauss-Legendre rules that are too large for the recurrence.
//!
//! Near ξ = 0, P_Q(1 − 2ξ) is a short hypergeometric series, whatever Q is (DLMF 18.5.7).

use crate::numbers::{Big, big};

const BITS: usize = 512;
/// For the first 31 nodes, the terms have by then fallen below 1e-200.
const TERMS: usize = 300;
/// Of Newton's method. The weight comes from the slope after two, which leave about 1e-60.
const PASSES: usize = 3;

/// The node ξ in [0, 1] near `start`, and its weight on [−1, 1].
pub fn near_the_end(q: usize, start: f64) -> (Big, Big) {
    let (mut xi, mut slope) = (big(start, BITS), big(0.0, BITS));
    for _ in 0..PASSES {
        let (mut term, mut value) = (big(1.0, BITS), big(1.0, BITS));
        slope = big(0.0, BITS);
        for j in 1..TERMS {
            term = -term * &xi * (q + 1 - j) * (q + j) / (j * j);
            value += &term;
            slope += &term * j / &xi;
        }
        xi -= value / &slope;
    }
    let w = 2u8 / (&xi * (1u8 - &xi) * slope.sqr());
    (xi, w)
}
