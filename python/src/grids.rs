//! The runtime's rules and grids. Each takes microseconds, so it keeps the GIL.

use multiexp::internal::{self, SG0_ELEMENTS};
use multiexp::{Radial, Rule};
use numpy::{IntoPyArray, PyArray1};
use pyo3::prelude::*;

use crate::arguments::{Element, Level, Real, Size, value_error};
use crate::arrays::{Array, Arrays, arrays};

fn lookup(n: &Size) -> PyResult<Rule> {
    multiexp::try_rule(n.value).map_err(|error| n.error(error))
}

#[pyfunction]
pub fn rule(py: Python<'_>, n: Size) -> PyResult<Arrays<'_>> {
    Ok(arrays(py, lookup(&n)?.iter()))
}

#[pyfunction]
pub fn radial(py: Python<'_>, n: Size, scale: Real, plain: bool) -> PyResult<Arrays<'_>> {
    let grid = lookup(&n)?.try_radial(scale.value).map_err(value_error)?;
    Ok(radial_arrays(py, &grid, plain))
}

fn radial_arrays<'py>(py: Python<'py>, grid: &Radial, plain: bool) -> Arrays<'py> {
    match plain {
        true => arrays(py, grid.iter_plain()),
        false => arrays(py, grid.iter()),
    }
}

#[pyfunction]
pub fn shells(
    py: Python<'_>,
    n: Size,
    element: Element,
    ecp: Option<bool>,
    plain: bool,
) -> PyResult<Arrays<'_>> {
    let grid = internal::shells(lookup(&n)?, element.z, ecp == Some(true)).map_err(value_error)?;
    Ok(match plain {
        true => arrays(py, grid.iter_plain()),
        false => arrays(py, grid.iter()),
    })
}

#[pyfunction]
pub fn shell_count(element: Element, tolerance: Real, ecp: Option<bool>) -> PyResult<usize> {
    internal::count(element.z, tolerance.value, ecp == Some(true)).map_err(value_error)
}

#[pyfunction]
pub fn recommended_scale(element: Element, n: Size) -> PyResult<f64> {
    multiexp::recommended_scale(element.z, n.value).map_err(|error| n.error(error))
}

/// Radii, their weights, and the points of each shell's sphere.
type Spheres<'py> = (Array<'py>, Array<'py>, Bound<'py, PyArray1<i64>>);

fn with_spheres<'py>(shells: Arrays<'py>, points: impl Iterator<Item = usize>) -> Spheres<'py> {
    let (radii, weights) = shells;
    let points: Vec<i64> = points.map(|n| n as i64).collect();
    let points = points.into_pyarray(radii.py());
    (radii, weights, points)
}

#[pyfunction]
pub fn pruned(
    py: Python<'_>,
    element: Element,
    level: Level,
    ecp: Option<bool>,
    plain: bool,
) -> PyResult<Spheres<'_>> {
    let grid =
        internal::pruned::lookup(element.z, level.value, ecp == Some(true)).map_err(value_error)?;
    let radial = |(radius, weight, _)| (radius, weight);
    let shells = match plain {
        true => arrays(py, grid.iter_plain().map(radial)),
        false => arrays(py, grid.iter().map(radial)),
    };
    Ok(with_spheres(shells, grid.angular_points()))
}

#[pyfunction]
pub fn sg0(py: Python<'_>, element: Element, plain: bool) -> PyResult<Spheres<'_>> {
    let Some(grid) = multiexp::sg0(element.z) else {
        return Err(value_error(format!(
            "{SG0_ELEMENTS}, but not Z = {}; use multiexp.pruned",
            element.z
        )));
    };
    let shells = radial_arrays(py, &grid.radial(), plain);
    Ok(with_spheres(shells, grid.angular_points().iter().copied()))
}
