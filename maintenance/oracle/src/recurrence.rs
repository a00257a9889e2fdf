//! The true recurrence coefficients, and the rules that follow from them.

use dashu_float::{Context, Repr};
use dashu_int::IBig;
use dashu_int::ops::BitTest;
use rayon::prelude::*;

use crate::numbers::{BITS, Big, big, nearest};

/// The coefficients of the monic orthogonal polynomials, pₖ₊₁ = (x − dₖ) pₖ − bₖ pₖ₋₁.
pub struct Recurrence {
    /// d₀, d₁, …
    pub d: Vec<Big>,
    /// b₀, b₁, …, where b₀ is the total mass.
    pub b: Vec<Big>,
}

/// The relative step that ends Newton's method: 1e-8 of what double-double resolves.
const SETTLED: f64 = 1e-40;
/// From a rounded node it takes three, and at an isolated point a few more.
const MAX_PASSES: usize = 30;

/// Fewer entries of a row take less time than waking a thread.
const WORTH_A_THREAD: usize = 128;

/// The exact sum of the products, cut to [`BITS`]. Rounding each operation is far slower.
fn dot<const N: usize>(pairs: [(&Big, &Big); N]) -> Big {
    let terms = pairs.map(|(a, b)| {
        let (a, b) = (a.repr(), b.repr());
        (
            a.significand() * b.significand(),
            a.exponent() + b.exponent(),
        )
    });
    let unit = terms
        .iter()
        .map(|&(_, exponent)| exponent)
        .min()
        .unwrap_or(0);
    let in_units = |(product, exponent): (IBig, isize)| product << (exponent - unit) as usize;
    let sum: IBig = terms.into_iter().map(in_units).sum();
    let excess = sum.bit_len().saturating_sub(BITS);
    Big::from_repr(
        Repr::new(sum >> excess, unit + excess as isize),
        Context::new(BITS),
    )
}

impl Recurrence {
    /// n rows from 2n moments, by Chebyshev's algorithm (W. Gautschi, "Orthogonal
    /// Polynomials: Computation and Approximation", 2004).
    pub fn new(moments: Vec<Big>) -> Self {
        Self::chebyshev(moments, None)
    }

    /// The same from the integrals of the polynomials of a `basis` with 2n rows, in place of the
    /// powers. That loses next to no digits if the basis is orthogonal on the same interval. It is
    /// Gautschi's modified Chebyshev algorithm.
    pub(crate) fn from_modified(moments: Vec<Big>, basis: &Self) -> Self {
        Self::chebyshev(moments, Some(basis))
    }

    fn chebyshev(moments: Vec<Big>, basis: Option<&Self>) -> Self {
        let zero = big(0.0, moments[0].precision());
        // Rows k − 1 and k of the mixed moments ∫ pₖ xˡ dμ, each from l = k on.
        let (mut previous, mut current) = (vec![zero.clone(); moments.len() + 2], moments);
        let (mut d, mut b) = (Vec::new(), Vec::new());
        let (mut last_ratio, mut last_norm) = (zero, Big::ONE);
        while current.len() >= 2 {
            let (k, ratio) = (d.len(), &current[1] / &current[0]);
            let shift = basis.map_or(Big::ZERO, |basis| basis.d[k].clone());
            let (dk, bk) = (&ratio - last_ratio + shift, &current[0] / last_norm);
            let entry = |l: usize| {
                let rest = &current[l + 2] - &bk * &previous[l + 2];
                let Some(Self { d, b }) = basis else {
                    return rest - &dk * &current[l + 1];
                };
                rest - (&dk - &d[k + l + 1]) * &current[l + 1] + &b[k + l + 1] * &current[l]
            };
            let entries = (0..current.len() - 2).into_par_iter();
            let next = entries.with_min_len(WORTH_A_THREAD).map(entry).collect();
            (last_ratio, last_norm) = (ratio, current[0].clone());
            previous = std::mem::replace(&mut current, next);
            d.push(dk.with_precision(BITS).value());
            b.push(bk.with_precision(BITS).value());
        }
        Self { d, b }
    }

    /// Legendre's recurrence in closed form, for sizes that moments cannot reach.
    pub fn legendre(n: usize) -> Self {
        let b = |k: usize| match k as f64 {
            0.0 => big(2.0, BITS),
            k => big(k * k, BITS) / big(4.0 * k * k - 1.0, BITS),
        };
        Self {
            d: vec![big(0.0, BITS); n],
            b: (0..n).map(b).collect(),
        }
    }

    /// The node of the `n`-point rule that Newton's method finds from `start`, and its weight.
    pub fn root(&self, n: usize, start: f64) -> (Big, Big) {
        let mut x = big(start, BITS);
        let minus_b: Vec<Big> = self.b[..n].iter().map(|b| -b).collect();
        for _ in 0..MAX_PASSES {
            let (mut p, mut previous) = (big(1.0, BITS), big(0.0, BITS));
            let (mut slope, mut previous_slope) = (previous.clone(), previous.clone());
            for (d, minus_b) in self.d.iter().zip(&minus_b) {
                let shifted = &x - d;
                let next_slope = dot([
                    (&shifted, &slope),
                    (minus_b, &previous_slope),
                    (&Big::ONE, &p),
                ]);
                previous_slope = std::mem::replace(&mut slope, next_slope);
                let next = dot([(&shifted, &p), (minus_b, &previous)]);
                previous = std::mem::replace(&mut p, next);
            }
            let step = p / &slope;
            x -= &step;
            // The weight hangs on pₙ₋₁, which at an isolated point changes very fast.
            let drift = nearest(&(&step * previous_slope / &previous)).abs();
            if drift < SETTLED && nearest(&step).abs() <= SETTLED * nearest(&x).abs() {
                let norm = self.b[..n].iter().fold(Big::ONE, |norm, b| norm * b);
                return (x, norm / (previous * slope));
            }
        }
        panic!("Newton's method does not converge from {start} for n = {n}")
    }

    /// The true nodes and weights, found from approximate `nodes`.
    ///
    /// # Panics
    /// Unless they lead to as many different roots.
    pub fn roots(&self, nodes: &[f64]) -> Vec<(Big, Big)> {
        let roots = nodes.par_iter().map(|&start| self.root(nodes.len(), start));
        let roots: Vec<(Big, Big)> = roots.collect();
        let ascend = roots.is_sorted_by(|(a, _), (b, _)| nearest(a) < nearest(b));
        assert!(ascend, "two nodes lead to one root");
        roots
    }

    /// The same, correctly rounded.
    pub fn rule(&self, nodes: &[f64]) -> (Vec<f64>, Vec<f64>) {
        self.roots(nodes)
            .iter()
            .map(|(x, w)| (nearest(x), nearest(w)))
            .unzip()
    }
}
