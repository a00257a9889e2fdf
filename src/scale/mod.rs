//! The recommended scale for each element and size.

mod fitted;

use crate::{Error, MAX_N};
use fitted::{LIMITS, MIDPOINT};

/// A good scale R, in bohr, for a DFT grid of `n` shells on the element `z`.
///
/// R = (150 R₀ + n R∞) / (150 + n), with two constants for each element, fitted to the
/// error of the PBE exchange-correlation energy of neutral molecules. The fit covers H to Kr
/// and n = 20 to 150. Other sizes are extrapolated, and a heavier element takes the
/// constants of its group's member in the fourth period.
///
/// ```
/// const OXYGEN: multiexp::Radial = match multiexp::recommended_scale(8, 75) {
///     Ok(scale) => multiexp::rule(75).radial(scale),
///     Err(_) => panic!("oxygen is an element"),
/// };
/// assert!(1.0 < OXYGEN.scale() && OXYGEN.scale() < 1.5);
/// ```
///
/// # Errors
/// `z` is not from 1 to 118, or `n` is not from 1 to [`MAX_N`].
pub const fn recommended_scale(z: u32, n: usize) -> Result<f64, Error> {
    if z == 0 || z > 118 {
        return Err(Error::UnknownElement { z });
    }
    if n == 0 || n > MAX_N {
        return Err(Error::SizeOutOfRange { n });
    }
    let (small, large) = LIMITS[stand_in(z) as usize - 1];
    let (n, midpoint) = (n as f64, MIDPOINT as f64);
    Ok((midpoint * small as f64 + n * large as f64) / (100.0 * (midpoint + n)))
}

/// The element up to krypton in the same group. The f block counts as group 3.
const fn stand_in(z: u32) -> u32 {
    match z {
        ..=36 => z,
        37..=54 => z - 18,
        55..=56 => z - 36,
        57..=71 => 21,
        72..=86 => z - 50,
        _ => stand_in(z - 32),
    }
}
