//! What the `multiexp` command and the Python package know of a user's molecule. It is no public
//! API, and may change in any release.
//!
//! A [`Geometry`] has the atoms as the user gave them. [`Geometry::elements`] says which elements
//! their labels stand for, and [`Geometry::clash`] finds nuclei that are impossibly close. Both
//! take time in proportion to the atoms.

mod clash;
mod elements;
mod fit;
mod geometry;
mod identify;
mod label;
mod neighbours;
mod unit;
#[cfg(feature = "xyz")]
pub mod xyz;

pub use clash::{Cause, Clash};
pub use geometry::Geometry;
pub use identify::{Elements, LabelError};
pub use label::{DUMMY, Meaning, element};
pub use unit::Unit;
