//! What the programs of this package share. Its doctests run the Rust examples of the docs.

use std::path::Path;

/// The root of the workspace.
pub fn root() -> &'static Path {
    let lab = Path::new(env!("CARGO_MANIFEST_DIR"));
    lab.parent().expect("lab lies in the workspace")
}

#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
#[doc = include_str!("../../generator/README.md")]
#[doc = include_str!("../../docs/any-weight.md")]
#[doc = include_str!("../../docs/bare-metal.md")]
#[doc = include_str!("../../docs/rust.md")]
struct Docs;
