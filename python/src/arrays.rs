//! Rust's results as NumPy's arrays.

use numpy::{IntoPyArray, PyArray1};
use pyo3::prelude::*;

pub type Array<'py> = Bound<'py, PyArray1<f64>>;
/// Points and their weights.
pub type Arrays<'py> = (Array<'py>, Array<'py>);

pub fn arrays(py: Python<'_>, pairs: impl IntoIterator<Item = (f64, f64)>) -> Arrays<'_> {
    let (points, weights): (Vec<f64>, Vec<f64>) = pairs.into_iter().unzip();
    (points.into_pyarray(py), weights.into_pyarray(py))
}
