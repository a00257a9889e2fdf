//! Rust's results as NumPy's arrays, and their rows as Rust's.

use numpy::{
    IntoPyArray, PyArray1, PyArray2, PyArrayMethods, PyReadonlyArray2, PyUntypedArrayMethods,
};
use pyo3::prelude::*;

use crate::arguments::value_error;

pub type Array<'py> = Bound<'py, PyArray1<f64>>;
/// Points and their weights.
pub type Arrays<'py> = (Array<'py>, Array<'py>);
/// A row for each point or atom, with x, y and z.
pub type Vectors<'py> = Bound<'py, PyArray2<f64>>;

/// The same, as an argument.
#[derive(FromPyObject)]
pub struct Rows<'py>(PyReadonlyArray2<'py, f64>);

impl Rows<'_> {
    pub fn rows(&self) -> PyResult<&[[f64; 3]]> {
        if self.0.shape()[1] != 3 || !self.0.is_c_contiguous() {
            return Err(value_error("an array of vectors must be N × 3, in C order"));
        }
        Ok(self.0.as_slice()?.as_chunks().0)
    }
}

pub fn check_rows(elements: usize, rows: usize) -> PyResult<()> {
    let message = || format!("there are {elements} elements, but {rows} rows of coordinates");
    (elements == rows)
        .then_some(())
        .ok_or_else(|| value_error(message()))
}

pub fn vectors(py: Python<'_>, rows: Vec<[f64; 3]>) -> PyResult<Vectors<'_>> {
    let shape = [rows.len(), 3];
    rows.into_flattened().into_pyarray(py).reshape(shape)
}

pub fn arrays(py: Python<'_>, pairs: impl IntoIterator<Item = (f64, f64)>) -> Arrays<'_> {
    let (points, weights): (Vec<f64>, Vec<f64>) = pairs.into_iter().unzip();
    (points.into_pyarray(py), weights.into_pyarray(py))
}
