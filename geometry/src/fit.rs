//! How much a geometry looks like matter, to choose between readings of the same input.

use std::ops::RangeInclusive;

use crate::elements::{IMPOSSIBLE, TIGHT, single_bond, tightest_bond};
use crate::geometry::Geometry;
use crate::label::DUMMY;

/// A bond is at most this multiple of a single bond. That in sodium metal has 1.18.
const BONDED: f64 = 1.25;
/// One atom in so many may be without a bond, as an ion in water is.
const LONERS: usize = 10;
/// In an exact fit, the range of hydrogen's bonds over a single bond,
const HYDROGEN: RangeInclusive<f64> = 0.94..=1.1;
/// and the least of any bond over the tightest.
const UNSQUEEZED: f64 = 0.98;
const NOBLE_GASES: [u32; 7] = [2, 10, 18, 36, 54, 86, 118];

/// From worst to best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Fit {
    /// Nuclei clash.
    Impossible,
    /// Bonds are squeezed or missing, as in a scan of one.
    Odd,
    /// Nearly all atoms have a bond of a usual length.
    Sound,
    /// The bonds of hydrogen have just their usual lengths too, and none is squeezed.
    Exact,
}

impl Geometry<'_> {
    pub(crate) fn fit(&self, z: &[u32]) -> Fit {
        let real = || z.iter().filter(|&&z| z != DUMMY);
        let widest = real().map(|&z| single_bond(z, z)).fold(1.0, f64::max);
        // Each atom's shortest distance over a single bond, and the least over a tightest bond.
        let (mut nearest, mut least) = (vec![f64::INFINITY; z.len()], f64::INFINITY);
        let visit = |a: usize, b: usize, distance: f64| {
            nearest[a] = nearest[a].min(distance / single_bond(z[a], z[b]));
            least = least.min(distance / tightest_bond(z[a], z[b]));
        };
        self.neighbours(BONDED * widest, |atom| z[atom] != DUMMY, visit);
        let atoms = || z.iter().zip(&nearest);
        let needs_bond = |z: &u32| *z != DUMMY && !NOBLE_GASES.contains(z);
        let loners = atoms().filter(|&(z, &bond)| needs_bond(z) && bond > BONDED);
        let count = real().count();
        if least < IMPOSSIBLE {
            Fit::Impossible
        } else if least < TIGHT || count > 1 && loners.count() * LONERS > count {
            Fit::Odd
        } else if least < UNSQUEEZED || atoms().any(|(&z, bond)| z == 1 && !HYDROGEN.contains(bond))
        {
            Fit::Sound
        } else {
            Fit::Exact
        }
    }
}
