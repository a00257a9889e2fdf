//! The user's labels and coordinates, read and checked as the command does.

use multiexp::internal::UNKNOWN_ELEMENT;
use multiexp_geometry::{Cause, DUMMY, Unit};
use pyo3::prelude::*;

use crate::arguments::{Element, Label, value_error};
use crate::arrays::{Rows, Vectors, check_rows, vectors};

#[pyclass(frozen)]
pub struct Geometry {
    labels: Vec<String>,
    positions: Vec<[f64; 3]>,
    lattice: Option<Vec<[f64; 3]>>,
    unit: Unit,
    /// The atomic numbers.
    #[pyo3(get)]
    z: Vec<u32>,
    note: Option<String>,
}

#[pymethods]
impl Geometry {
    #[new]
    fn new(
        py: Python<'_>,
        labels: Vec<Label>,
        coordinates: Rows,
        lattice: Option<Rows>,
        unit: &str,
    ) -> PyResult<Self> {
        let Some(unit) = Unit::parse(unit).filter(|u| matches!(u, Unit::Bohr | Unit::Angstrom))
        else {
            let message = format!("the unit must be \"bohr\" or \"angstrom\" (got {unit:?})");
            return Err(value_error(message));
        };
        let mut geometry = Self {
            labels: labels.into_iter().map(|label| label.text).collect(),
            positions: coordinates.rows()?.to_vec(),
            lattice: lattice
                .map(|rows| rows.rows().map(<[_]>::to_vec))
                .transpose()?,
            unit,
            z: Vec::new(),
            note: None,
        };
        check_rows(geometry.labels.len(), geometry.positions.len())?;
        let found = py.detach(|| geometry.with(|geometry| geometry.elements(&[])));
        let found = found.map_err(|error| value_error(format!("atom {}: {error}", error.atom)))?;
        if let Some(atom) = found.z.iter().position(|&z| z == DUMMY) {
            let label = &geometry.labels[atom];
            let message =
                format!("atom {atom}: '{label}': {UNKNOWN_ELEMENT}; leave a dummy atom out");
            return Err(value_error(message));
        }
        (geometry.z, geometry.note) = (found.z, found.note);
        Ok(geometry)
    }

    /// The positions and the lattice.
    fn in_bohr<'py>(&self, py: Python<'py>) -> PyResult<(Vectors<'py>, Option<Vectors<'py>>)> {
        let in_bohr = |rows: &Vec<[f64; 3]>| {
            let rows = rows.iter().map(|row| row.map(|x| self.unit.to_bohr(x)));
            vectors(py, rows.collect())
        };
        Ok((
            in_bohr(&self.positions)?,
            self.lattice.as_ref().map(in_bohr).transpose()?,
        ))
    }

    fn warnings(&self, py: Python<'_>) -> Vec<String> {
        let clash = py.detach(|| self.with(|geometry| geometry.clash(&self.z)));
        let clash = clash.map(|clash| match clash.cause {
            Cause::Unit(unit @ (Unit::Angstrom | Unit::Bohr)) => {
                format!("{clash}; pass unit=\"{unit}\"")
            }
            _ => clash.to_string(),
        });
        self.note.iter().cloned().chain(clash).collect()
    }
}

impl Geometry {
    fn with<T>(&self, work: impl FnOnce(multiexp_geometry::Geometry) -> T) -> T {
        let labels: Vec<&str> = self.labels.iter().map(String::as_str).collect();
        let lattice = self.lattice.as_deref().filter(|vectors| vectors.len() <= 3);
        work(multiexp_geometry::Geometry {
            labels: &labels,
            positions: &self.positions,
            lattice: lattice.unwrap_or_default(),
            unit: self.unit,
        })
    }
}

#[pyfunction]
pub fn atomic_number(element: Element) -> u32 {
    element.z
}
