//! Nuclei that are impossibly close, and why they may be.

use std::fmt;

use crate::elements::{IMPOSSIBLE, named, symbol, tightest_bond};
use crate::geometry::Geometry;
use crate::label::{DUMMY, Label};
use crate::unit::Unit;

/// Beyond this multiple of their tightest bond, the closest pair of a geometry is hardly bonded.
const LOOSE: f64 = 1.7;

/// The pair of nuclei that is closest for its elements. Its `Display` names the pair and the cause.
#[derive(Clone, Debug)]
pub struct Clash {
    /// Counted from 0, the earlier one first. They are the same for an atom and its own image.
    pub atoms: [usize; 2],
    /// What is likely to be wrong.
    pub cause: Cause,
    labels: [String; 2],
    z: [u32; 2],
    /// In Å.
    distance: f64,
    unit: Unit,
}

/// The likely cause of a [`Clash`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cause {
    /// The coordinates are in this unit.
    Unit(Unit),
    /// A label is the name of an atom of another element.
    Label {
        /// 0 or 1, within the pair.
        which: usize,
        /// That element.
        z: u32,
    },
    /// Neither explains it.
    Unknown,
}

impl Geometry<'_> {
    /// The worst pair of nuclei that are impossibly close, if the atoms have the elements `z`.
    /// Dummy atoms do not count, and the images in a lattice do.
    ///
    /// # Panics
    /// Unless each atom has a label and an element, from [`DUMMY`] to 118.
    #[must_use]
    pub fn clash(&self, z: &[u32]) -> Option<Clash> {
        let real = || z.iter().filter(|&&z| z != DUMMY);
        let widest = real().map(|&z| tightest_bond(z, z)).reduce(f64::max)?;
        let (mut clashes, mut worst) = (vec![false; z.len()], None);
        let visit = |a: usize, b: usize, distance: f64| {
            let ratio = distance / tightest_bond(z[a], z[b]);
            if ratio < IMPOSSIBLE {
                clashes[a] = true;
                if worst.is_none_or(|(least, _, _)| ratio < least) {
                    worst = Some((ratio, [a.min(b), a.max(b)], distance));
                }
            }
        };
        self.neighbours(IMPOSSIBLE * widest, |atom| z[atom] != DUMMY, visit);
        let (ratio, atoms, distance) = worst?;

        let pair = atoms.map(|atom| z[atom]);
        let possible = |ratio: f64| (IMPOSSIBLE..LOOSE).contains(&ratio);
        let label = (0..2).find_map(|which| {
            let z = Label::new(self.labels[atoms[which]]).initial?;
            let fits = possible(distance / tightest_bond(z, pair[1 - which]));
            (fits && z != pair[which]).then_some(Cause::Label { which, z })
        });
        let fits = |unit: &Unit| possible(ratio * unit.size() / self.unit.size());
        let unit = Unit::ALL.into_iter().find(fits).map(Cause::Unit);
        // A wrong unit spares few atoms, and a wrong label most.
        let (clashing, all) = (clashes.iter().filter(|&&is| is).count(), real().count());
        let cause = match unit {
            Some(unit) if clashing == all || label.is_none() && 4 * clashing >= all => unit,
            _ => label.unwrap_or(Cause::Unknown),
        };
        Some(Clash {
            atoms,
            cause,
            labels: atoms.map(|atom| self.labels[atom].to_owned()),
            z: pair,
            distance,
            unit: self.unit,
        })
    }
}

impl fmt::Display for Clash {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ([first, second], [a, b]) = (self.atoms, self.z.map(symbol));
        match first == second {
            true => write!(f, "atom {first} ({a}) and its image")?,
            false => write!(f, "atoms {first} ({a}) and {second} ({b})")?,
        }
        write!(
            f,
            " are {:.3} Å apart, which is impossibly close for these elements; the likely cause is ",
            self.distance
        )?;
        match self.cause {
            Cause::Unit(unit) => write!(
                f,
                "the unit: the coordinates are read in {}, but look like {unit}",
                self.unit
            ),
            Cause::Label { which, z } => write!(
                f,
                "the label {:?}, which is read as {}, but may be {}",
                self.labels[which],
                named(self.z[which]),
                named(z)
            ),
            Cause::Unknown => write!(
                f,
                "a wrong label or unit, or an atom that is given twice (the labels are {:?} and \
                 {:?}, and the unit is {})",
                self.labels[0], self.labels[1], self.unit
            ),
        }
    }
}
