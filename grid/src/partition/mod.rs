//! Each atom's share of a point.
//!
//! 1. With r the point's distances to the atoms, and R theirs to each other,
//!    μᵢⱼ = (rᵢ − rⱼ) / Rᵢⱼ.
//! 2. νᵢⱼ = μᵢⱼ + aᵢⱼ (1 − μᵢⱼ²) adjusts that for the atoms' sizes; see `radii`.
//! 3. The factor s(ν) falls from 1 to 0; see `step`. Atom i's cell is Pᵢ = Πⱼ s(νᵢⱼ).
//! 4. Its share is Pᵢ / Σₖ Pₖ.
//!
//! `dense` takes all pairs, and `screened` only the cells that count. Both work on `neighbours`,
//! and `pairs` chooses between them. `lko` caps R, and has kernels of its own.

mod arena;
mod dense;
mod gradient;
mod lanes;
mod lko;
mod neighbours;
mod pairs;
mod radii;
mod screened;
mod step;
mod workspace;

#[cfg(feature = "alloc")]
pub(crate) use lko::CHUNK;
pub(crate) use lko::Full;
pub use radii::bragg_radius;
pub use step::Partition;
pub(crate) use workspace::Workspace;
