//! Spheres, partitions and the grids of molecules and cells.

use std::ops::ControlFlow;

use multiexp_grid::{Atom, BatchedGrid, Error, GridBuilder, GridPlan, Partition, Sphere};
use numpy::{IntoPyArray, PyArray1, PyArrayMethods, PyReadonlyArray1};
use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;

use crate::arguments::{Element, Level, Size, value_error};
use crate::arrays::{Array, Rows, Vectors, check_rows, vectors};
use crate::work;

type Progress<'a> = &'a (dyn Fn(usize) -> ControlFlow<()> + Sync);
/// The points, their weights, their bare weights, their atoms, and the offsets of the batches.
type Batched<'py> = (
    Vectors<'py>,
    Array<'py>,
    Array<'py>,
    Bound<'py, PyArray1<u32>>,
    Bound<'py, PyArray1<usize>>,
);

fn partition(name: &str) -> PyResult<Partition> {
    match name.to_ascii_lowercase().as_str() {
        "becke" => Ok(Partition::Becke),
        "stratmann" => Ok(Partition::Stratmann),
        "lko" => Ok(Partition::Lko),
        _ => Err(value_error(format!(
            "the partition must be \"lko\", \"becke\" or \"stratmann\" (got {name:?})"
        ))),
    }
}

fn raised(error: Error) -> PyErr {
    match error {
        Error::OutOfMemory { .. } => PyMemoryError::new_err(error.to_string()),
        _ => value_error(error),
    }
}

/// Does `job` until it ends or Python raises an exception. With `threads` = 0, all cores work.
fn run<T: Send>(
    py: Python<'_>,
    threads: usize,
    job: impl FnOnce(Progress) -> Result<T, Error> + Send,
) -> PyResult<T> {
    let result = work::run_on(py, threads, |caller| {
        job(&|_| match caller.has_left() {
            true => ControlFlow::Break(()),
            false => ControlFlow::Continue(()),
        })
    });
    result?.map_err(raised)
}

#[pyfunction]
pub fn sphere(py: Python<'_>, points: Size) -> PyResult<(Vectors<'_>, Array<'_>)> {
    let sphere = Sphere::new(points.value).map_err(|error| points.error(error))?;
    let (directions, weights): (_, Vec<f64>) = sphere.iter().unzip();
    Ok((vectors(py, directions)?, weights.into_pyarray(py)))
}

/// A checked grid, in bohr.
#[pyclass(frozen)]
pub struct Plan {
    plan: GridPlan,
    atoms: usize,
}

#[pymethods]
impl Plan {
    /// `levels` and `ecp` have a value for each atom.
    #[new]
    #[pyo3(signature = (elements, coordinates, partition, lattice, levels=None, ecp=None, batch_size=None))]
    #[allow(clippy::too_many_arguments, reason = "they are the builder's settings")]
    fn new(
        py: Python<'_>,
        elements: Vec<Element>,
        coordinates: Rows,
        partition: Option<&str>,
        lattice: Option<Rows>,
        levels: Option<Vec<Level>>,
        ecp: Option<Vec<bool>>,
        batch_size: Option<usize>,
    ) -> PyResult<Self> {
        let positions = coordinates.rows()?;
        check_rows(elements.len(), positions.len())?;
        let atom = |(element, &position): (&Element, _)| Atom::new(element.z, position);
        let atoms: Vec<Atom> = elements.iter().zip(positions).map(atom).collect();
        let levels = levels.map(|levels| Vec::from_iter(levels.iter().map(|level| level.value)));

        let batch_size = batch_size.unwrap_or(GridBuilder::DEFAULT_BATCH_SIZE);
        let mut builder = GridBuilder::new(&atoms).batch_size(batch_size);
        if let Some(name) = partition {
            builder = builder.partition(self::partition(name)?);
        }
        if let Some(lattice) = &lattice {
            builder = builder.lattice(lattice.rows()?);
        }
        if let Some(levels) = &levels {
            builder = builder.levels(levels);
        }
        if let Some(ecp) = &ecp {
            builder = builder.ecp(ecp);
        }
        let plan = py.detach(|| builder.plan()).map_err(raised)?;
        let atoms = atoms.len();
        Ok(Self { plan, atoms })
    }

    /// The points atom by atom, their weights, and how many of them each atom has.
    fn by_atom<'py>(&self, py: Python<'py>) -> PyResult<(Vectors<'py>, Array<'py>, Vec<usize>)> {
        // NumPy allocates these, so that too large a grid is a `MemoryError`.
        let zeros = py.import("numpy")?.getattr("zeros")?;
        let points: Vectors = zeros.call1(((self.plan.len(), 3),))?.cast_into()?;
        let weights: Array = zeros.call1((self.plan.len(),))?.cast_into()?;
        let (mut xyz, mut w) = (points.readwrite(), weights.readwrite());
        let (xyz, w) = (xyz.as_slice_mut()?.as_chunks_mut().0, w.as_slice_mut()?);
        run(py, 0, |progress| self.plan.fill(0, xyz, w, progress))?;
        let counts = (0..self.atoms).map(|atom| self.plan.range(atom).len());
        Ok((points, weights, counts.collect()))
    }

    fn batched<'py>(&self, py: Python<'py>) -> PyResult<Batched<'py>> {
        let grid = run(py, 0, |progress| {
            BatchedGrid::new(self.plan.clone(), progress)
        })?;
        let arrays = grid.into_arrays();
        Ok((
            vectors(py, arrays.points)?,
            arrays.weights.into_pyarray(py),
            arrays.bare_weights.into_pyarray(py),
            arrays.atoms.into_pyarray(py),
            arrays.batches.into_pyarray(py),
        ))
    }

    /// Those of Σ `values` × `bare_weights` × the shares, by the nuclei and by a strain.
    fn derivatives<'py>(
        &self,
        py: Python<'py>,
        points: Rows,
        atoms: PyReadonlyArray1<u32>,
        bare_weights: PyReadonlyArray1<f64>,
        values: PyReadonlyArray1<f64>,
    ) -> PyResult<(Vectors<'py>, Vectors<'py>)> {
        let (points, atoms) = (points.rows()?, atoms.as_slice()?);
        let (bare_weights, values) = (bare_weights.as_slice()?, values.as_slice()?);
        let found = run(py, 0, |progress| {
            (self.plan).derivatives_at(points, atoms, bare_weights, values, progress)
        })?;
        Ok((
            vectors(py, found.nuclei)?,
            vectors(py, found.strain.into())?,
        ))
    }
}

/// The share of each point that its atom has. The points run atom by atom, and `counts` says how
/// many each has. With `threads` = 0, all cores work. For the PySCF grids.
#[pyfunction]
#[pyo3(signature = (elements, coordinates, partition, points, counts, threads, lattice=None))]
#[allow(clippy::too_many_arguments, reason = "one is the interpreter")]
pub fn shares<'py>(
    py: Python<'py>,
    elements: Vec<Element>,
    coordinates: Rows,
    partition: &str,
    points: Rows,
    counts: Vec<usize>,
    threads: usize,
    lattice: Option<Rows>,
) -> PyResult<Array<'py>> {
    let Plan { plan, .. } = Plan::new(
        py,
        elements,
        coordinates,
        Some(partition),
        lattice,
        None,
        None,
        None,
    )?;
    let points = points.rows()?;
    let mut shares = vec![0.0; points.len()];
    run(py, threads, |progress| {
        plan.shares_at(&counts, points, &mut shares, progress)
    })?;
    Ok(shares.into_pyarray(py))
}

/// The radius in Å by which the partitions adjust for an element's size. For the PySCF grids.
#[pyfunction]
pub fn bragg_radius(element: Element) -> Option<f64> {
    multiexp_grid::bragg_radius(element.z)
}
