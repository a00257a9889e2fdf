//! The capped distance between two atoms, as PySCF has it.
//!
//! With x = R / 5 and t = x + x²/2 + … + x¹²/12, it is C = 5 (1 − e⁻ᵗ). Since t is the start of
//! the series of −ln (1 − x), C is just below R for near atoms, and then levels off at 5 bohr.

use crate::partition::lanes::{Lanes, Level};
use crate::sites::MARGIN;

/// In bohr.
pub(super) const CAP: f64 = 5.0;
/// An atom that is this much farther from a point than another has the factor 0 in its own cell,
/// and exactly 1 in the other's.
pub(super) const REACH: f64 = CAP + MARGIN;
/// From this distance on, e⁻ᵗ is below 10⁻¹⁸, and C is `CAP`.
pub(super) const LEVELLED: f64 = 7.5;
const TERMS: u32 = 12;
/// 1 − e⁻ᵗ is summed for a t that is halved so often, and so is below 0.17.
const HALVINGS: u32 = 8;

/// 1 / C, and its derivative with respect to R, divided by R. Both are 0 where R is.
#[cfg_attr(feature = "pulp", inline(always))]
pub(super) fn inverse<L: Level>(level: L, distance: Lanes<L>) -> [Lanes<L>; 2] {
    let x = distance.min(level.splat(LEVELLED)) * (1.0 / CAP);
    let (mut t, mut slope) = (level.splat(0.0), level.splat(0.0));
    for m in (1..=TERMS).rev() {
        (t, slope) = ((t + 1.0 / f64::from(m)) * x, slope * x + 1.0);
    }
    let small = t * (1.0 / f64::from(1 << HALVINGS));
    let mut rise = level.splat(0.0);
    for m in (1..=TERMS).rev() {
        rise = small * (1.0 / f64::from(m)) * (1.0 - rise);
    }
    // 1 − e⁻²ᵗ from 1 − e⁻ᵗ, which does not magnify a relative error.
    for _ in 0..HALVINGS {
        rise = rise * (2.0 - rise);
    }
    let rise = (LEVELLED - distance).if_above(0.0, rise, 1.0);
    let inverse = level.splat(1.0 / CAP).over(rise);
    let stretch = ((rise - 1.0) * slope * inverse * inverse).over(distance);
    [inverse, stretch]
}
