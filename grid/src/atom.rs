//! Atoms, and the limits on them.

/// The most atoms in Becke's or Stratmann's partition; see
/// [`Partition::max_atoms`](crate::Partition::max_atoms).
pub const MAX_ATOMS: usize = 10_000;
pub(crate) const MAX_LKO_ATOMS: usize = 100_000;
/// The largest coordinate of an atom, in bohr. A point there is rounded by 6e-11 bohr.
pub(crate) const FARTHEST_ATOM: f64 = 1e6;
/// The same for a point, so that every atom's grid fits.
pub(crate) const FARTHEST_POINT: f64 = 2e6;
/// Atoms that are closer than this, in bohr, count as coincident.
pub(crate) const CLOSEST: f64 = 1e-5;
/// The least distance from an atom to its own image, in bohr. The bond of H₂ has 1.4.
pub(crate) const SHORTEST_TRANSLATION: f64 = 1.0;
/// The least volume for each atom of a cell, in bohr³. Diamond has 38.
pub(crate) const LEAST_VOLUME: f64 = 2.0;
/// The largest radius of a user's shell in a cell, in bohr. The images that a point above a
/// sheet needs grow with its square.
pub(crate) const WIDEST_IN_CELL: f64 = 200.0;
/// The largest weight of a user's shell, so that no point's weight overflows.
pub(crate) const LARGEST_WEIGHT: f64 = 1e100;

/// Whether no coordinate is NaN or larger in size than `limit`.
pub(crate) fn within(position: &[f64; 3], limit: f64) -> bool {
    position.iter().all(|x| x.abs() <= limit)
}

/// A centre of the grid.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Atom {
    /// The atomic number, from 1 to 118. A core potential or a ghost does not lower it.
    pub z: u32,
    /// In bohr.
    pub position: [f64; 3],
}

impl Atom {
    /// The element `z` at `position`. [`Molecule::new`](crate::Molecule::new) checks both.
    ///
    /// ```
    /// const OXYGEN: multiexp_grid::Atom = multiexp_grid::Atom::new(8, [0.0, 0.0, 0.2]);
    /// assert_eq!(OXYGEN.z, 8);
    /// ```
    #[must_use]
    pub const fn new(z: u32, position: [f64; 3]) -> Self {
        Self { z, position }
    }

    pub(crate) fn squared_distance(&self, other: &Self) -> f64 {
        let ([x, y, z], [a, b, c]) = (self.position, other.position);
        (x - a) * (x - a) + (y - b) * (y - b) + (z - c) * (z - c)
    }
}
