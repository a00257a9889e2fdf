//! The truth that the tests and `cargo xtask verify` compare with.
//!
//! It shares no numerics with the generator: no discretisation, no eigensolver and no
//! double-double. The recurrence comes from exact moments by Chebyshev's algorithm, with
//! enough bits to absorb its ill-conditioning, and each weight from the Christoffel-Darboux
//! formula.

pub mod moments;
mod multiexp;
mod recurrence;

pub use multiexp::{Claim, MultiExp, Report};
pub use recurrence::Recurrence;

/// A binary float of any precision.
pub type Big = dashu_float::FBig<dashu_float::round::mode::HalfEven>;

/// `value`, exactly, in a number that computes with `bits` bits.
pub fn big(value: f64, bits: usize) -> Big {
    let exact = Big::try_from(value).expect("a finite value");
    exact.with_precision(bits).value()
}

/// The nearest `f64`.
pub fn nearest(value: &Big) -> f64 {
    value.to_f64().value()
}

/// The logarithm, with the bits that judging an `f64` takes.
pub fn ln(value: &Big) -> Big {
    const BITS: usize = 128;
    value.clone().with_precision(BITS).value().ln()
}

/// How many floats lie between two values, counting one end.
pub fn ulps(a: f64, b: f64) -> u64 {
    let rank = |x: f64| x.abs().to_bits() as i64 * if x < 0.0 { -1 } else { 1 };
    match a.is_nan() || b.is_nan() {
        true => u64::MAX,
        false => rank(a).abs_diff(rank(b)),
    }
}
