//! The sizes of the atoms.
//!
//! The radii are J. C. Slater's, J. Chem. Phys. 41, 3199 (1964), as PySCF has them: with Becke's
//! 0.35 Å for hydrogen, and with its own values where Slater has none.

use super::lanes::{Lanes, Level};
use crate::atom::Atom;

/// That of element Z stands at Z − 1, in units of 0.05 Å. Only their ratios count.
#[rustfmt::skip]
const RADII: [u8; 118] = [
    7, 28,
    29, 21, 17, 14, 13, 12, 10, 30,
    36, 30, 25, 22, 20, 20, 20, 36,
    44, 36, 32, 28, 27, 28, 28, 28, 27, 27, 27, 27, 26, 25, 23, 23, 23, 38,
    47, 40, 36, 31, 29, 29, 27, 26, 27, 28, 32, 31, 31, 29, 29, 28, 28, 42,
    52, 43, 39, 37, 37, 37, 37, 37, 37, 36, 35, 35, 35, 35, 35, 35, 35,
    31, 29, 27, 27, 26, 27, 27, 27, 30, 38, 36, 32, 38, 29, 42,
    36, 43, 39, 36, 36, 35, 35, 35, 35, 35, 35, 35, 35, 35, 35, 35, 35,
    35, 35, 35, 35, 35, 35, 35, 35, 35, 35, 35, 35, 35, 35, 35,
];

pub(super) fn radius(atom: &Atom) -> u8 {
    RADII[atom.z as usize - 1]
}

/// The radius of the element `z` in Å, for the PySCF classes to compare with PySCF's table.
#[doc(hidden)]
#[must_use]
pub fn bragg_radius(z: u32) -> Option<f64> {
    let radius = RADII.get((z as usize).checked_sub(1)?)?;
    Some(f64::from(*radius) / 20.0)
}

/// A set of radii. An atom's kind is the place of its radius in the set.
#[derive(Clone, Copy)]
pub(super) struct Kinds(u64);

impl Kinds {
    /// As many as a molecule can have.
    pub(super) const MOST: usize = {
        let (mut set, mut index) = (0_u64, 0);
        while index < RADII.len() {
            set |= 1 << RADII[index];
            index += 1;
        }
        set.count_ones() as usize
    };

    pub(super) fn new(radii: impl Iterator<Item = u8>) -> Self {
        Self(radii.fold(0, |set, radius| set | 1 << radius))
    }

    pub(super) fn kind(self, radius: u8) -> usize {
        (self.0 & ((1 << radius) - 1)).count_ones() as usize
    }

    /// The radius of each kind, ascending.
    pub(super) fn radii(self) -> impl Iterator<Item = f64> {
        let present = move |radius: &u8| self.0 >> radius & 1 == 1;
        (0..64).filter(present).map(f64::from)
    }
}

/// aᵢⱼ = (χ⁻¹ − χ) / 4, at most ½ in size, where χ² is the radius of i over that of j.
#[cfg_attr(feature = "pulp", inline(always))]
pub(super) fn adjustment<L: Level>(radius: f64, others: Lanes<L>) -> Lanes<L> {
    ((others - radius) / (others * radius).sqrt() * 0.25).clamp(0.5)
}
