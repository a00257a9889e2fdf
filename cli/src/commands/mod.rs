//! The commands that print a rule, a grid or its error. `check` and `export` stand apart.

pub mod check;
pub mod filter;
pub mod fit;
pub mod gauss;
pub mod grids;
pub mod molecule;
