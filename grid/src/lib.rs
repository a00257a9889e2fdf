//! Molecular grids for DFT: points and weights with ∫ f(x) d³x ≈ Σ w f(x), in bohr.
//!
//! ```
//! use multiexp_grid::{Atom, AtomGrid, Grid, Molecule, Partition};
//!
//! let atoms = [Atom::new(1, [0.0; 3]), Atom::new(1, [0.0, 0.0, 1.4])];
//! let grids = [AtomGrid::pruned(multiexp::pruned(1, 3)?); 2];
//! let mut scratch = [0.0; Molecule::scratch_len(2)];
//! let molecule = Molecule::new(&atoms, Partition::Becke, &mut scratch)?;
//!
//! let mut integral = 0.0;
//! for point in Grid::new(molecule, &grids)?.iter() {
//!     let [x, y, z] = point.position;
//!     integral += point.weight * f64::exp(-(x * x + y * y + z * z));
//! }
//! assert!((integral / std::f64::consts::PI.powf(1.5) - 1.0).abs() < 1e-4);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! With an allocator, take `GridBuilder`: it has cells too, and sorts the points into batches.
//! Without one, take a [`Grid`], as above. Its parts serve alone too:
//!
//! - [`Sphere`], Lebedev's rules, correctly rounded.
//! - [`AtomGrid`], the shells of `multiexp-quadrature` with a sphere on each.
//! - [`Molecule`], each atom's share of any point, and its derivatives.
//!
//! The crate is `no_std`, and these never allocate: the caller lends the scratch space. No point
//! or weight depends on the features, the processor, the threads, or the blocks that are asked for.
//!
//! # Features
//!
//! - `alloc`: `GridBuilder`, and the types that it makes. It turns on the runtime's `large`.
//! - `std`: the processor's square root, in SIMD.
//! - `pulp`: the best SIMD level of the processor, chosen at run time. It implies `std`.
//! - `rayon`: threads for the builder, and the methods whose names start with `par_`. It implies
//!   `std` and `alloc`.

#![no_std]
#![forbid(unsafe_code)]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod atom;
mod atom_grid;
#[cfg(feature = "alloc")]
mod builder;
mod error;
mod grid;
mod lattice;
mod median;
mod molecule;
#[cfg(feature = "rayon")]
mod parallel;
mod partition;
mod sites;
mod sphere;
#[cfg(feature = "alloc")]
mod threads;
mod vector;

pub use atom::{Atom, MAX_ATOMS};
pub use atom_grid::AtomGrid;
#[cfg(feature = "alloc")]
pub use builder::{Arrays, BatchedGrid, Derivatives, GridBuilder, GridPlan};
pub use error::Error;
pub use grid::{Grid, Point};
pub use molecule::Molecule;
pub use partition::Partition;
#[doc(hidden)]
pub use partition::bragg_radius;
pub use sphere::Sphere;
