//! Atoms as a user gave them.

use crate::unit::Unit;

/// Atoms as a user gave them. Nothing need be valid: a coordinate or a lattice that can have no
/// grid is passed over here, and left for the grid's builder to refuse.
#[derive(Clone, Copy)]
pub struct Geometry<'a> {
    /// One for each atom. An atomic number is given as text.
    pub labels: &'a [&'a str],
    /// In `unit`.
    pub positions: &'a [[f64; 3]],
    /// Up to three vectors in `unit`, along which the atoms repeat; none for a molecule.
    pub lattice: &'a [[f64; 3]],
    /// That of the positions and the lattice.
    pub unit: Unit,
}
