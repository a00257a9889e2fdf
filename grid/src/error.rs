use core::fmt;

use crate::atom::{
    CLOSEST, FARTHEST_ATOM, FARTHEST_POINT, LARGEST_WEIGHT, LEAST_VOLUME, MAX_ATOMS, MAX_LKO_ATOMS,
    SHORTEST_TRANSLATION, WIDEST_IN_CELL,
};

/// Why there is no grid. Its `Display` names the cause and the allowed range.
///
/// Atoms and points count from 0.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Error {
    /// No sphere has this size.
    UnknownSphere {
        /// The size asked for.
        points: usize,
    },
    /// There are no atoms, or more than [`Partition::max_atoms`](crate::Partition::max_atoms).
    AtomCount {
        /// The number given.
        atoms: usize,
    },
    /// An atomic number is 0 or above 118.
    UnknownElement {
        /// The atom.
        atom: usize,
        /// Its atomic number.
        z: u32,
    },
    /// A coordinate of an atom is not finite, or is beyond 10⁶ bohr.
    AtomOutOfRange {
        /// The atom.
        atom: usize,
    },
    /// A coordinate of a point is not finite, or is beyond 2·10⁶ bohr.
    PointOutOfRange {
        /// The point.
        point: usize,
    },
    /// Two atoms are closer than 10⁻⁵ bohr.
    CoincidentAtoms {
        /// The earlier one.
        first: usize,
        /// The later one.
        second: usize,
    },
    /// The scratch space is shorter than [`Molecule::scratch_len`](crate::Molecule::scratch_len).
    ScratchTooShort {
        /// Its length.
        given: usize,
        /// The length that the molecule needs.
        needed: usize,
    },
    /// The atomic grids are not as many as the atoms.
    GridCount {
        /// The number of grids.
        grids: usize,
        /// The number of atoms.
        atoms: usize,
    },
    /// A slice has not one element for each atom, or for each point.
    Length {
        /// What it holds.
        what: &'static str,
        /// Its length.
        given: usize,
        /// The length that it should have.
        needed: usize,
    },
    /// An atom has no pruned grid at its level.
    NoGrid {
        /// The atom.
        atom: usize,
        /// Why.
        cause: multiexp::Error,
    },
    /// An index is past the last atom.
    NoSuchAtom {
        /// The index.
        atom: usize,
        /// The number of atoms.
        atoms: usize,
    },
    /// The user's grid for an atom is empty.
    NoShells {
        /// The atom.
        atom: usize,
    },
    /// A radius is not from 0 to 10⁶ bohr, or 200 in a cell; or a weight is not within ±10¹⁰⁰.
    ShellOutOfRange {
        /// The atom.
        atom: usize,
        /// The shell.
        shell: usize,
    },
    /// The size of a batch is 0.
    BatchSize,
    /// A cell was to have another partition than LKO.
    PartitionInCell,
    /// A lattice has no vectors, or more than three.
    LatticeCount {
        /// The number given.
        vectors: usize,
    },
    /// A coordinate of a lattice vector is not finite, or is beyond 10⁶ bohr.
    LatticeOutOfRange {
        /// The vector.
        vector: usize,
    },
    /// The lattice vectors are linearly dependent.
    SingularLattice,
    /// The lattice puts an atom within 1 bohr of its own image.
    CellTooSmall {
        /// That distance.
        shortest: f64,
    },
    /// A cell has less than 2 bohr³ for each atom. A sheet or a chain counts as 2 bohr thicker
    /// than the box of its nuclei.
    CrowdedCell {
        /// The volume for each atom.
        volume: f64,
    },
    /// An atom is closer than 10⁻⁵ bohr to an image of another.
    AtomOnImage {
        /// The earlier one.
        first: usize,
        /// The later one.
        second: usize,
    },
    /// A point in a cell is more than 200 bohr from its atom.
    PointTooFar {
        /// The point.
        point: usize,
    },
    /// A block of points reaches past the last one.
    PastTheEnd {
        /// Where the block ends.
        end: usize,
        /// The number of points.
        len: usize,
    },
    /// The value at a point is infinite or NaN.
    ValueNotFinite {
        /// The point.
        point: usize,
    },
    /// The values are so large that a derivative is not finite.
    Overflow,
    /// An allocation failed.
    OutOfMemory {
        /// Its size.
        bytes: usize,
    },
    /// The caller's `progress` said `Break`.
    Stopped,
}

#[cfg(feature = "alloc")]
impl Error {
    pub(crate) fn check_length(
        what: &'static str,
        given: usize,
        needed: usize,
    ) -> Result<(), Self> {
        let error = Self::Length {
            what,
            given,
            needed,
        };
        (given == needed).then_some(()).ok_or(error)
    }
}

/// The sizes in `sphere/table.rs`; a test compares them.
const SPHERES: &str =
    "6, 14, 18, 26, 38, 50, 74, 86, 110, 146, 170, 194, 302, 350, 434, 590, 770, 974, 1202, 1454";

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::UnknownSphere { points } => {
                write!(f, "no sphere has {points} points; the sizes are {SPHERES}")
            }
            Self::AtomCount { atoms } => write!(
                f,
                "a molecule must have from 1 to {MAX_ATOMS} atoms (got {atoms}), \
                 or up to {MAX_LKO_ATOMS} in the LKO partition"
            ),
            Self::UnknownElement { atom, z } => write!(
                f,
                "atom {atom}: the atomic number Z must be from 1 to 118 (got Z = {z})"
            ),
            Self::AtomOutOfRange { atom } => write!(
                f,
                "atom {atom}: a coordinate must be finite, and within ±{FARTHEST_ATOM:e} bohr"
            ),
            Self::PointOutOfRange { point } => write!(
                f,
                "point {point}: a coordinate must be finite, and within ±{FARTHEST_POINT:e} bohr"
            ),
            Self::CoincidentAtoms { first, second } => write!(
                f,
                "atoms {first} and {second} are coincident; \
                 they must be at least {CLOSEST:e} bohr apart"
            ),
            Self::ScratchTooShort { given, needed } => write!(
                f,
                "the scratch space has {given} elements, but this molecule needs {needed}"
            ),
            Self::GridCount { grids, atoms } => write!(
                f,
                "each atom needs one atomic grid (got {grids} for {atoms} atoms)"
            ),
            Self::Length {
                what,
                given,
                needed,
            } => write!(f, "the number of {what} must be {needed} (got {given})"),
            Self::NoGrid { atom, cause } => write!(f, "atom {atom}: {cause}"),
            Self::NoSuchAtom { atom, atoms } => write!(
                f,
                "there is no atom {atom} among {atoms}, which count from 0"
            ),
            Self::NoShells { atom } => write!(f, "atom {atom}: a grid needs at least one shell"),
            Self::ShellOutOfRange { atom, shell } => write!(
                f,
                "atom {atom}, shell {shell}: the radius must be from 0 to {FARTHEST_ATOM:e} bohr, \
                 or {WIDEST_IN_CELL} in a cell, and the weight within ±{LARGEST_WEIGHT:e}"
            ),
            Self::BatchSize => f.write_str("the batch size must be at least 1 (got 0)"),
            Self::PartitionInCell => f.write_str(
                "a periodic cell needs the partition \"lko\"; \
                 in Becke's and Stratmann's, images at any distance can count",
            ),
            Self::LatticeCount { vectors } => write!(
                f,
                "a lattice must have one, two or three vectors (got {vectors})"
            ),
            Self::LatticeOutOfRange { vector } => write!(
                f,
                "lattice vector {vector}: a coordinate must be finite, \
                 and within ±{FARTHEST_ATOM:e} bohr"
            ),
            Self::SingularLattice => f.write_str(
                "the lattice is singular: its vectors are linearly dependent, or one is 0; \
                 give only those of the periodic directions",
            ),
            Self::CellTooSmall { shortest } => write!(
                f,
                "the cell is too small, or its lattice nearly singular: an atom is {shortest:.2e} \
                 bohr from its own image, and must be at least {SHORTEST_TRANSLATION}; \
                 check the unit"
            ),
            Self::CrowdedCell { volume } => write!(
                f,
                "the cell is too small: its lattice leaves {volume:.2e} bohr³ for each atom, \
                 which needs at least {LEAST_VOLUME}; check the unit"
            ),
            Self::AtomOnImage { first, second } => write!(
                f,
                "atom {second} is coincident with a periodic image of atom {first}; \
                 they must be at least {CLOSEST:e} bohr apart, so list each atom of the cell once"
            ),
            Self::PointTooFar { point } => write!(
                f,
                "point {point}: in a cell it must be within {WIDEST_IN_CELL} bohr of its atom"
            ),
            Self::PastTheEnd { end, len } => {
                write!(f, "the points up to {end} reach past the grid's {len}")
            }
            Self::ValueNotFinite { point } => write!(f, "point {point}: the value must be finite"),
            Self::Overflow => f.write_str("the values are so large that a derivative overflows"),
            Self::OutOfMemory { bytes } => write!(
                f,
                "there is not enough memory for the grid: {bytes} bytes were refused"
            ),
            Self::Stopped => f.write_str("the work was stopped"),
        }
    }
}

impl core::error::Error for Error {}
