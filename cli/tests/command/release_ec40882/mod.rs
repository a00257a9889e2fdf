//! What release ec40882 promised its users, beyond the releases before it. Never edit this folder:
//! a later release gets its own. That release wrote `files/`; the large ones are only packed with
//! xz. `tests/python/release_ec40882/` has the programs in other languages.
//!
//! The pruned grids are held to their integrals, not to their bits or sizes, which a correction
//! may change.

#[rustfmt::skip]
mod commands;
#[rustfmt::skip]
mod program;
