//! How much a geometry looks like matter, to choose between readings of the same input.

use crate::elements::{IMPOSSIBLE, TIGHT, single_bond, tightest_bond};
use crate::geometry::Geometry;
use crate::label::DUMMY;

/// A bond is at most this multiple of a single bond. That in sodium metal has 1.18.
const BONDED: f64 = 1.25;
/// One atom in so many may be without a bond, as an ion in water is.
const LONERS: usize = 10;
const NOBLE_GASES: [u32; 7] = [2, 10, 18, 36, 54, 86, 118];

/// From worst to best.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) enum Fit {
    /// Nuclei clash.
    Impossible,
    /// Bonds are squeezed or missing, as in a scan of one.
    Odd,
    /// Nearly all atoms have a bond of a usual length.
    Sound,
}

impl Geometry<'_> {
    pub(crate) fn fit(&self, z: &[u32]) -> Fit {
        let real = || z.iter().filter(|&&z| z != DUMMY);
        let widest = real().map(|&z| single_bond(z, z)).fold(1.0, f64::max);
        let needs_none = |z: &u32| *z == DUMMY || NOBLE_GASES.contains(z);
        let mut content: Vec<bool> = z.iter().map(needs_none).collect();
        let mut least = f64::INFINITY;
        let visit = |a: usize, b: usize, distance: f64| {
            least = least.min(distance / tightest_bond(z[a], z[b]));
            content[a] |= distance <= BONDED * single_bond(z[a], z[b]);
        };
        self.neighbours(BONDED * widest, |atom| z[atom] != DUMMY, visit);
        let loners = content.iter().filter(|&&content| !content).count();
        if least < IMPOSSIBLE {
            Fit::Impossible
        } else if least < TIGHT || loners * LONERS > real().count() && real().count() > 1 {
            Fit::Odd
        } else {
            Fit::Sound
        }
    }
}
