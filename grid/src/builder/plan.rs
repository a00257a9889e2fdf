//! A grid that is checked, and whose points are computed on demand.

use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use crate::atom::{Atom, FARTHEST_POINT, WIDEST_IN_CELL, within};
use crate::atom_grid::{Shell, fill_shells, shift};
use crate::error::Error;
use crate::lattice::Lattice;
use crate::median::Entry;
use crate::partition::Partition;
use crate::sites::{MARGIN, Sites};
use crate::threads::{Job, Progress, parts};
use crate::vector::{Vector, length, sub};

/// A checked grid that holds no points, from [`GridBuilder::plan`](crate::GridBuilder::plan).
///
/// It gives its points in blocks, so that memory need not grow with the grid. They run atom by
/// atom, from the nucleus outward. Those of weight 0 stay, so a point keeps its index as the
/// atoms move.
///
/// ```
/// # use multiexp_grid::{Atom, GridBuilder};
/// use std::ops::ControlFlow::Continue;
/// let atoms = [Atom::new(1, [0.0; 3]), Atom::new(1, [0.0, 0.0, 1.4])];
/// let plan = GridBuilder::new(&atoms).plan()?;
/// let second = plan.range(1);
/// let (mut points, mut weights) = (vec![[0.0; 3]; second.len()], vec![0.0; second.len()]);
/// plan.fill(second.start, &mut points, &mut weights, &|_| Continue(()))?;
/// assert!((points[0][2] - 1.4).abs() < 0.1 && weights[0] > 0.0);
/// # Ok::<(), multiexp_grid::Error>(())
/// ```
#[derive(Clone)]
pub struct GridPlan {
    pub(super) atoms: Vec<Atom>,
    pub(super) partition: Partition,
    pub(super) lattice: Option<Lattice>,
    pub(super) tree: Vec<Entry>,
    /// The different atomic grids.
    pub(super) shells: Vec<Vec<Shell>>,
    /// Which of them each atom has.
    pub(super) kinds: Vec<usize>,
    /// The index of each atom's first point, and then the number of points.
    pub(super) starts: Vec<usize>,
    pub(super) batch_size: usize,
}

impl fmt::Debug for GridPlan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("GridPlan")
            .field("atoms", &self.atoms)
            .field("partition", &self.partition)
            .field("len", &self.len())
            .finish_non_exhaustive()
    }
}

impl GridPlan {
    /// The number of points, with those of weight 0.
    #[must_use]
    #[allow(clippy::len_without_is_empty, reason = "a plan is never empty")]
    pub fn len(&self) -> usize {
        self.starts[self.atoms.len()]
    }

    /// The indices of an atom's points. There are none if there is no such atom.
    #[must_use]
    pub fn range(&self, atom: usize) -> Range<usize> {
        match self.starts.get(atom..) {
            Some(&[start, end, ..]) => start..end,
            _ => self.len()..self.len(),
        }
    }

    /// Writes as many points and weights as the slices hold, from the point `start` on.
    ///
    /// `progress` hears, from any thread, how many more points are done. It stops the work by
    /// saying `Break`.
    ///
    /// # Errors
    /// The slices differ in length, or reach past the last point; there is not enough memory; or
    /// the work was stopped.
    pub fn fill(
        &self,
        start: usize,
        points: &mut [[f64; 3]],
        weights: &mut [f64],
        progress: Progress,
    ) -> Result<(), Error> {
        self.check_block(start, points.len(), weights.len())?;
        let place = |atom, first, points: &mut _, weights: &mut _| {
            self.place(atom, first, points, weights);
        };
        (self.job(progress)).fill(self.counts(), start, (points, weights), place)
    }

    /// Like [`fill`](Self::fill), with the weights before the partition. It is far quicker.
    ///
    /// # Errors
    /// The slices differ in length, or reach past the last point.
    pub fn fill_bare(
        &self,
        start: usize,
        points: &mut [[f64; 3]],
        weights: &mut [f64],
    ) -> Result<(), Error> {
        self.check_block(start, points.len(), weights.len())?;
        let mut done = 0;
        for (atom, part) in parts(self.counts(), start..start + points.len()) {
            let block = done..done + part.len();
            done = block.end;
            self.place(
                atom,
                part.start,
                &mut points[block.clone()],
                &mut weights[block],
            );
        }
        Ok(())
    }

    /// `Molecule::par_shares`, in a cell too. It is for the Python package.
    #[doc(hidden)]
    pub fn shares_at(
        &self,
        counts: &[usize],
        points: &[[f64; 3]],
        shares: &mut [f64],
        progress: Progress,
    ) -> Result<(), Error> {
        let total = counts.iter().copied().fold(0, usize::saturating_add);
        Error::check_length("counts", counts.len(), self.atoms.len())?;
        Error::check_length("points", points.len(), total)?;
        Error::check_length("shares", shares.len(), total)?;
        let owners = counts.iter().enumerate();
        let owners = owners.flat_map(|(atom, &count)| core::iter::repeat_n(atom, count));
        for (point, (atom, &position)) in owners.zip(points).enumerate() {
            self.check_point(atom, point, position)?;
        }
        self.job(progress).shares(counts, points, shares)
    }

    pub(super) fn check_point(
        &self,
        atom: usize,
        point: usize,
        position: Vector,
    ) -> Result<(), Error> {
        if !within(&position, FARTHEST_POINT) {
            return Err(Error::PointOutOfRange { point });
        }
        let near = || length(sub(position, self.atoms[atom].position)) <= WIDEST_IN_CELL + MARGIN;
        match self.lattice.is_none() || near() {
            true => Ok(()),
            false => Err(Error::PointTooFar { point }),
        }
    }

    pub(super) fn counts(&self) -> impl Iterator<Item = usize> {
        self.starts.windows(2).map(|pair| pair[1] - pair[0])
    }

    pub(super) fn job<'a>(&'a self, progress: Progress<'a>) -> Job<'a> {
        let sites = Sites {
            atoms: &self.atoms,
            lattice: self.lattice.as_ref(),
            tree: &self.tree,
        };
        Job {
            sites,
            partition: self.partition,
            progress,
        }
    }

    /// Writes an atom's points from its `first` on, and their bare weights.
    pub(super) fn place(
        &self,
        atom: usize,
        first: usize,
        points: &mut [[f64; 3]],
        weights: &mut [f64],
    ) {
        let shells = self.shells[self.kinds[atom]].iter().copied();
        fill_shells(shells, first, points, weights);
        shift(points, self.atoms[atom].position);
    }

    fn check_block(&self, start: usize, points: usize, weights: usize) -> Result<(), Error> {
        Error::check_length("weights", weights, points)?;
        let (end, len) = (start.saturating_add(points), self.len());
        (end <= len)
            .then_some(())
            .ok_or(Error::PastTheEnd { end, len })
    }
}
