//! Tridiagonalisation by the Lanczos recurrence, in `f64` or double-double.
//!
//! The vectors are √ω pₖ(ξ). They are not reorthogonalised, which is sound while the
//! measure has many points between neighbouring nodes; callers compare two runs.

use crate::Measure;
use crate::dd::{Dd, dd};
use crate::simd::{Lanes, Level, Pair, STRIDE, Simd, WithSimd, total};
use crate::tridiagonal::Tridiagonal;

pub(crate) const DOUBLE_DOUBLE: bool = true;
pub(crate) const PLAIN: bool = false;

/// The first `n` rows of T. The vectors have the norm `length`, which changes nothing but
/// the rounding errors.
pub(crate) fn tridiagonalise<const WIDE: bool>(
    level: Level,
    measure: &Measure,
    length: f64,
    n: usize,
) -> Tridiagonal {
    level.run(Lanczos::<WIDE> { measure, length, n })
}

/// High and low words apart, padded with zeros to whole strides. Without `WIDE` the low
/// words are never touched.
struct Vector<const WIDE: bool> {
    hi: Vec<f64>,
    lo: Vec<f64>,
}

impl<const WIDE: bool> Vector<WIDE> {
    fn new(values: &[Dd], len: usize) -> Self {
        let (mut hi, mut lo): (Vec<f64>, Vec<f64>) = values.iter().map(|v| (v.0, v.1)).unzip();
        hi.resize(len, 0.0);
        lo.resize(len, 0.0);
        Self { hi, lo }
    }

    #[inline(always)]
    fn load<S: Simd>(&self, simd: S, at: usize) -> Pair<S> {
        let hi = Lanes::load(simd, &self.hi, at);
        let lo = match WIDE {
            true => Lanes::load(simd, &self.lo, at),
            false => Lanes::splat(simd, 0.0),
        };
        Pair { hi, lo }
    }

    #[inline(always)]
    fn store<S: Simd>(&mut self, value: Pair<S>, at: usize) {
        value.hi.store(&mut self.hi, at);
        if WIDE {
            value.lo.store(&mut self.lo, at);
        }
    }
}

struct Lanczos<'a, const WIDE: bool> {
    measure: &'a Measure,
    length: f64,
    n: usize,
}

impl<const WIDE: bool> Lanczos<'_, WIDE> {
    #[inline(always)]
    fn times<S: Simd>(a: Pair<S>, b: Pair<S>) -> Pair<S> {
        let hi = a.hi * b.hi;
        if WIDE { a * b } else { Pair { hi, ..a } }
    }

    #[inline(always)]
    fn minus<S: Simd>(a: Pair<S>, b: Pair<S>) -> Pair<S> {
        let hi = a.hi - b.hi;
        match WIDE {
            true => (a - b).normalised(),
            false => Pair { hi, ..a },
        }
    }

    /// `sum + a * b`. The sum is compensated in plain `f64` too.
    #[inline(always)]
    fn accumulate<S: Simd>(sum: Pair<S>, a: Pair<S>, b: Pair<S>) -> Pair<S> {
        if WIDE {
            return (sum + a * b).normalised();
        }
        let Pair { hi, lo } = sum.hi.exact_sum(a.hi * b.hi);
        let lo = lo + sum.lo;
        Pair { hi, lo }
    }
}

impl<const WIDE: bool> WithSimd for Lanczos<'_, WIDE> {
    type Output = Tridiagonal;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Tridiagonal {
        let Self { measure, length, n } = self;
        let len = measure.offsets.len().next_multiple_of(STRIDE);
        let narrow = |value: Dd| if WIDE { value } else { dd(value.0) };
        let square = dd(length) * dd(length);
        let zeros = [Pair::splat(simd, Dd::ZERO); STRIDE];

        let largest = measure.border.iter().fold(0.0, |most, b| b.0.max(most));
        let unit = dd(largest).recip();
        let scaled: Vec<Dd> = measure.border.iter().map(|&b| b * unit).collect();
        let norm = pairwise_squares(&scaled).sqrt();

        let x = Vector::<WIDE>::new(&measure.offsets, len);
        let mut residual = Vector::<WIDE>::new(&scaled, len);
        let mut current = Vector::<WIDE>::new(&[], len);
        let mut matrix = Tridiagonal::default();
        matrix.off_diagonal.push(narrow(norm / unit));
        let mut normaliser = dd(length) / norm;
        for k in 0..n {
            let scale = Pair::splat(simd, normaliser);
            let coupling = Pair::splat(simd, matrix.off_diagonal[k]);
            let mut sums = zeros;
            for block in (0..len).step_by(STRIDE) {
                for (j, sum) in sums[..STRIDE / S::F64_LANES].iter_mut().enumerate() {
                    let at = block + j * S::F64_LANES;
                    let v = Self::times(residual.load(simd, at), scale);
                    let behind = Self::times(current.load(simd, at), coupling);
                    let u = Self::minus(Self::times(v, x.load(simd, at)), behind);
                    *sum = Self::accumulate(*sum, u, v);
                    current.store(v, at);
                    residual.store(u, at);
                }
            }
            matrix.diagonal.push(narrow(total(&sums) / square));
            if k + 1 == n {
                break;
            }

            let diagonal = Pair::splat(simd, matrix.diagonal[k]);
            let mut sums = zeros;
            for block in (0..len).step_by(STRIDE) {
                for (j, sum) in sums[..STRIDE / S::F64_LANES].iter_mut().enumerate() {
                    let at = block + j * S::F64_LANES;
                    let along = Self::times(current.load(simd, at), diagonal);
                    let r = Self::minus(residual.load(simd, at), along);
                    *sum = Self::accumulate(*sum, r, r);
                    residual.store(r, at);
                }
            }
            let coupling = (total(&sums) / square).sqrt();
            matrix.off_diagonal.push(narrow(coupling));
            normaliser = coupling.recip();
        }
        matrix
    }
}

fn pairwise_squares(values: &[Dd]) -> Dd {
    match values {
        [] => Dd::ZERO,
        [value] => *value * *value,
        _ => {
            let (left, right) = values.split_at(values.len() / 2);
            pairwise_squares(left) + pairwise_squares(right)
        }
    }
}
