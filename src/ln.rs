//! The radius of a node. `core` has no logarithm, and that of `std` is not `const`.
//!
//! 1. Write x = 2ᵏ (1 + f), with √½ ≤ 1 + f < √2. This is exact.
//! 2. With s = f / (2 + f), ln(1 + f) = 2 atanh s = f − f²/2 + s (f²/2 + P), where
//!    P = ⅔ s² + ⅖ s⁴ + … The leading f is exact, so rounding touches only small terms.
//!    As s² < 0.03, ten terms of P leave less than 0.01 ulp.
//! 3. Add k ln 2 in two parts, the first short enough for its product to be exact.
//! 4. The true node is x + c x (1 − x) 2⁻⁵⁴, where c is the tabulated residual. That adds
//!    c (1 − x) 2⁻⁵⁴ to the logarithm: near x = 1, tens of thousands of ulp.
//!
//! There are no special cases, since every node is a normal float in (0, 1), and no branch,
//! so loops vectorise. The result is within 1 ulp of the correctly rounded radius at every
//! node, which `cargo xtask verify` checks. Steps 1 to 3 are the method of Sun's fdlibm.

use core::f64::consts::{FRAC_1_SQRT_2, LN_2};

const LN_2_HIGH: f64 = f64::from_bits(LN_2.to_bits() & !0xff);
/// ln 2 − `LN_2_HIGH`; the literal is what `LN_2` itself leaves out.
const LN_2_LOW: f64 = (LN_2 - LN_2_HIGH) + 2.3190468138462996e-17;

/// −ln of the true node that `x` and its `residual` stand for.
#[inline]
pub(crate) const fn minus_ln(x: f64, residual: i32) -> f64 {
    let halvings = (FRAC_1_SQRT_2.to_bits() + ((1 << 52) - 1) - x.to_bits()) >> 52;
    let f = f64::from_bits(x.to_bits() + (halvings << 52)) - 1.0;
    let minus_k = halvings as i32 as f64;

    let s = f / (2.0 + f);
    let z = s * s;
    let (z2, half_square) = (z * z, 0.5 * f * f);
    let odd =
        2.0 / 3.0 + z2 * (2.0 / 7.0 + z2 * (2.0 / 11.0 + z2 * (2.0 / 15.0 + z2 * (2.0 / 19.0))));
    let even =
        2.0 / 5.0 + z2 * (2.0 / 9.0 + z2 * (2.0 / 13.0 + z2 * (2.0 / 17.0 + z2 * (2.0 / 21.0))));
    let p = z * odd + z2 * even;

    let correction = residual as f64 * (1.0 - x) * (f64::EPSILON / 4.0);
    let small = s * (half_square + p) + (correction - minus_k * LN_2_LOW);
    minus_k * LN_2_HIGH + ((half_square - small) - f)
}
