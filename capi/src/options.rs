//! The options as C lays them out.
//!
//! A new field goes at the end, must leave no padding there, and needs a default that changes
//! nothing. The Fortran module repeats the layout.

use std::ffi::{c_char, c_int};
use std::mem::offset_of;
use std::ptr::null;

use multiexp_grid::GridBuilder;

use crate::status::Failure;

/// Call `multiexp_grid_options_init` first, and then change the fields that you want. Later
/// versions may add fields. The library keeps none of the pointers.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct Options {
    /// Set by `multiexp_grid_options_init`.
    pub size: usize,
    /// A level for each atom, in place of `level`. Default: null.
    pub levels: *const c_int,
    /// For each atom, whether it is under a core potential (not 0). Default: null, for none.
    pub ecp: *const c_int,
    /// "becke", "stratmann" or "lko". Default: null, which is Becke's for a molecule and LKO for a
    /// cell. LKO takes 100,000 atoms, and the others 10,000.
    pub partition: *const c_char,
    /// "bohr" or "angstrom", for the positions and the lattice. All results are in bohr.
    /// Default: null, for bohr.
    pub unit: *const c_char,
    /// x, y and z of each vector along which the atoms repeat. The points stay round their atoms,
    /// and the sum of w f is the integral of a periodic f over one cell. Default: null.
    pub lattice: *const f64,
    /// The number of those vectors: 1, 2 or 3. Default: 0, for a molecule.
    pub lattice_vectors: usize,
    /// From 1 to 5; a higher level has more points. Default: 3.
    pub level: c_int,
    /// The most points in a batch. Default: 128.
    pub batch_size: c_int,
    /// The threads that work in each call, up to 1024. The caller's is one of them, so 1 starts
    /// none. No result depends on it. Default: 0, which takes RAYON_NUM_THREADS if that is set, and
    /// otherwise each core that the process may use.
    pub threads: c_int,
    /// The number that messages give to the first atom, point or vector: 0 or 1. Default: 0.
    pub messages_from: c_int,
}

impl Options {
    pub(crate) const DEFAULT: Self = Self {
        size: size_of::<Self>(),
        levels: null(),
        ecp: null(),
        partition: null(),
        unit: null(),
        lattice: null(),
        lattice_vectors: 0,
        level: 3,
        batch_size: GridBuilder::DEFAULT_BATCH_SIZE as c_int,
        threads: 0,
        messages_from: 0,
    };

    /// Whether the header of this version, or of an earlier one, gives the options this size.
    pub(crate) fn check_size(size: usize) -> Result<(), Failure> {
        let first = offset_of!(Self, messages_from) + size_of::<c_int>();
        let sizes = [first, size_of::<Self>()];
        sizes.contains(&size).then_some(()).ok_or_else(|| {
            Failure::input(format!(
                "the options' size must be {} (got {size}): call \
                 multiexp_grid_options_init(&options, sizeof options) first, and use no header \
                 that is newer than the library",
                size_of::<Self>()
            ))
        })
    }
}
