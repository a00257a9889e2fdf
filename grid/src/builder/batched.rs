//! The finished grid.

use core::ops::ControlFlow::Continue;

use super::batches::{Arrays, arrays};
use super::derivatives::Derivatives;
use super::plan::GridPlan;
use crate::error::Error;
use crate::threads::Progress;

/// The grid of a molecule or a cell, in compact batches: ∫ f(x) d³x ≈ Σ w f(x). No weight is 0.
///
/// [`GridBuilder`](crate::GridBuilder) makes one. Several threads may use it at once.
#[derive(Clone, Debug)]
pub struct BatchedGrid {
    plan: GridPlan,
    arrays: Arrays,
}

impl BatchedGrid {
    /// [`GridBuilder::build`](crate::GridBuilder::build), with `progress` as for
    /// [`GridPlan::fill`]. While the points are sorted, it hears of 0 more.
    ///
    /// # Errors
    /// There is not enough memory, or the work was stopped.
    pub fn new(plan: GridPlan, progress: Progress) -> Result<Self, Error> {
        let arrays = arrays(&plan, progress)?;
        Ok(Self { plan, arrays })
    }

    /// The number of points.
    #[must_use]
    pub fn len(&self) -> usize {
        self.arrays.points.len()
    }

    /// Whether all weights were 0, which takes shells of your own.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// In bohr.
    #[must_use]
    pub fn points(&self) -> &[[f64; 3]] {
        &self.arrays.points
    }

    /// Each point's bare weight, times its atom's share of it.
    #[must_use]
    pub fn weights(&self) -> &[f64] {
        &self.arrays.weights
    }

    /// The weights before the partition.
    #[must_use]
    pub fn bare_weights(&self) -> &[f64] {
        &self.arrays.bare_weights
    }

    /// The atom of each point, counted from 0.
    #[must_use]
    pub fn atoms(&self) -> &[u32] {
        &self.arrays.atoms
    }

    /// Offsets from 0 to [`len`](Self::len): batch k has the points `batches[k]..batches[k + 1]`.
    #[must_use]
    pub fn batches(&self) -> &[usize] {
        &self.arrays.batches
    }

    /// The derivatives of Σ w f through the weights, for `values` f at the points.
    ///
    /// With the energy density as f, that is the weights' part of the forces and of the stress.
    ///
    /// ```
    /// # use multiexp_grid::{Atom, GridBuilder};
    /// let atoms = [Atom::new(1, [0.0; 3]), Atom::new(1, [0.0, 0.0, 1.4])];
    /// let grid = GridBuilder::new(&atoms).build()?;
    /// let density = |[x, y, z]: &[f64; 3]| f64::exp(-(x * x + y * y + z * z));
    /// let values: Vec<f64> = grid.points().iter().map(density).collect();
    /// let gradient = grid.derivatives(&values)?.nuclei;
    /// assert!(gradient[1][2] > 0.0 && gradient[0][2] == -gradient[1][2]);
    /// # Ok::<(), multiexp_grid::Error>(())
    /// ```
    ///
    /// # Errors
    /// There is not one value for each point; a value or a result is not finite; or there is not
    /// enough memory.
    pub fn derivatives(&self, values: &[f64]) -> Result<Derivatives, Error> {
        self.derivatives_with(values, &|_| Continue(()))
    }

    /// [`derivatives`](Self::derivatives), with `progress` as for [`GridPlan::fill`].
    ///
    /// # Errors
    /// As for that, or the work was stopped.
    pub fn derivatives_with(
        &self,
        values: &[f64],
        progress: Progress,
    ) -> Result<Derivatives, Error> {
        let (points, bare_weights) = (self.points(), self.bare_weights());
        (self.plan).derivatives_at(points, self.atoms(), bare_weights, values, progress)
    }

    /// Hands over the arrays without copying them.
    #[must_use]
    pub fn into_arrays(self) -> Arrays {
        self.arrays
    }
}
