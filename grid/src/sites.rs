//! Checked atoms, and the search for those near one of them, images included.

use crate::atom::{Atom, CLOSEST, FARTHEST_ATOM, within};
use crate::error::Error;
use crate::lattice::Lattice;
use crate::median::{Entry, Placed, split};
use crate::vector::{add, dot, sub};

/// A part of the tree with no more atoms is not split.
const LEAF: usize = 8;
/// In bohr. It covers the rounding of any distance.
pub(crate) const MARGIN: f64 = 1e-6;

/// Atoms in a k-d tree. The middle entry of each part splits it, and its last value is the axis.
#[derive(Clone, Copy)]
pub(crate) struct Sites<'a> {
    pub(crate) atoms: &'a [Atom],
    pub(crate) lattice: Option<&'a Lattice>,
    /// As [`plant`] left it. Only the LKO partition needs one.
    pub(crate) tree: &'a [Entry],
}

/// Checks each atom by itself.
pub(crate) fn check_atoms(atoms: &[Atom], most: usize) -> Result<(), Error> {
    if !(1..=most).contains(&atoms.len()) {
        return Err(Error::AtomCount { atoms: atoms.len() });
    }
    for (atom, &Atom { z, ref position }) in atoms.iter().enumerate() {
        if !(1..=118).contains(&z) {
            return Err(Error::UnknownElement { atom, z });
        }
        if !within(position, FARTHEST_ATOM) {
            return Err(Error::AtomOutOfRange { atom });
        }
    }
    Ok(())
}

/// Fills `tree`, which has an entry for each atom, and checks that no two atoms coincide.
pub(crate) fn plant<'a>(
    atoms: &'a [Atom],
    lattice: Option<&'a Lattice>,
    tree: &'a mut [Entry],
) -> Result<Sites<'a>, Error> {
    for (index, (entry, atom)) in (0..).zip(tree.iter_mut().zip(atoms)) {
        let [x, y, z] = wrapped(atom, lattice);
        *entry = [x, y, z, f64::from_bits(index), 0.0];
    }
    branch(tree);
    let sites = Sites {
        atoms,
        lattice,
        tree,
    };
    for (second, atom) in atoms.iter().enumerate() {
        let mut first = second;
        sites.near(second, CLOSEST, &mut |other, offset| {
            if dot(offset, offset) < CLOSEST * CLOSEST {
                first = first.min(other);
            }
        });
        if first < second {
            return Err(
                match atom.squared_distance(&atoms[first]) < 4.0 * CLOSEST * CLOSEST {
                    true => Error::CoincidentAtoms { first, second },
                    false => Error::AtomOnImage { first, second },
                },
            );
        }
    }
    Ok(sites)
}

fn wrapped(atom: &Atom, lattice: Option<&Lattice>) -> [f64; 3] {
    lattice.map_or(atom.position, |lattice| lattice.wrap(atom.position))
}

fn branch(part: &mut [Entry]) {
    if part.len() > LEAF {
        let middle = part.len() / 2;
        part[middle][4] = split(part, middle) as f64;
        branch(&mut part[..middle]);
        branch(&mut part[middle + 1..]);
    }
}

impl Sites<'_> {
    /// Tells `found` of each atom or image within `radius` of `owner`, and of the vector to it.
    /// It may hear of some that are up to `MARGIN` farther.
    pub(crate) fn near(&self, owner: usize, radius: f64, found: &mut dyn FnMut(usize, [f64; 3])) {
        let (centre, radius) = (wrapped(&self.atoms[owner], self.lattice), radius + MARGIN);
        let mut search = |shift: [f64; 3]| {
            visit(self.tree, sub(centre, shift), radius, &mut |entry| {
                let offset = add(sub(*entry.position(), centre), shift);
                found(entry.number() as usize, offset);
            });
        };
        match self.lattice {
            Some(lattice) => lattice.translations(centre, radius, &mut search),
            None => search([0.0; 3]),
        }
    }
}

fn visit(part: &[Entry], centre: [f64; 3], radius: f64, found: &mut dyn FnMut(&Entry)) {
    let mut here = part;
    if part.len() > LEAF {
        let middle = part.len() / 2;
        let axis = part[middle][4] as usize;
        let beyond = centre[axis] - part[middle][axis];
        if beyond <= radius {
            visit(&part[..middle], centre, radius, found);
        }
        if beyond >= -radius {
            visit(&part[middle + 1..], centre, radius, found);
        }
        here = &part[middle..=middle];
    }
    for entry in here {
        let offset = sub(*entry.position(), centre);
        if dot(offset, offset) <= radius * radius {
            found(entry);
        }
    }
}
