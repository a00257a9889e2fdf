//! `multiexp._core`: the Rust crates, as the Python package calls them.
//!
//! The documentation and the defaults are in `python/multiexp`, and the types of these
//! functions in `_core.pyi` there.

mod arguments;
mod arrays;
mod function;
mod gauss;
mod geometry;
mod grids;
mod molecular;
mod work;

use pyo3::prelude::*;

#[pymodule]
mod _core {
    #[pymodule_export]
    use crate::gauss::{discrete, family, fit, gauss};
    #[pymodule_export]
    use crate::geometry::{Geometry, atomic_number};
    #[pymodule_export]
    use crate::grids::{pruned, radial, recommended_scale, rule, sg0, shell_count, shells};
    #[pymodule_export]
    use crate::molecular::{Plan, bragg_radius, shares, sphere};

    #[pymodule_export]
    const MAX_N: usize = multiexp::MAX_N;
    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
