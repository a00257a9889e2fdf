//! The same results on rayon's current pool.

use core::ops::ControlFlow;

use crate::atom_grid::{AtomGrid, check_block, shift};
use crate::error::Error;
use crate::grid::Grid;
use crate::molecule::Molecule;
use crate::threads::{Job, Progress};

impl Molecule<'_> {
    /// [`shares`](Self::shares) for all atoms, on all threads. The points run atom by atom, and
    /// `counts` says how many each atom has.
    ///
    /// `progress` and the result are as for [`Grid::par_fill`].
    ///
    /// ```
    /// # use multiexp_grid::{Atom, Molecule, Partition};
    /// use std::ops::ControlFlow::Continue;
    /// let atoms = [Atom::new(1, [0.0, 0.0, -0.7]), Atom::new(1, [0.0, 0.0, 0.7])];
    /// let mut scratch = [0.0; Molecule::scratch_len(2)];
    /// let molecule = Molecule::new(&atoms, Partition::Stratmann, &mut scratch)?;
    /// let (points, mut shares) = ([[0.0, 0.0, 0.6]; 3], [0.0; 3]);
    /// let _ = molecule.par_shares(&[2, 1], &points, &mut shares, &|_| Continue(()))?;
    /// assert_eq!(shares, [0.0, 0.0, 1.0]);
    /// # Ok::<(), multiexp_grid::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for `shares`, or there is not enough memory.
    ///
    /// # Panics
    /// Unless each atom has a count, and these sum to the length of each of the other slices.
    #[track_caller]
    pub fn par_shares(
        &self,
        counts: &[usize],
        points: &[[f64; 3]],
        shares: &mut [f64],
        progress: Progress,
    ) -> Result<ControlFlow<()>, Error> {
        assert!(
            counts.len() == self.sites.atoms.len() && counts.iter().sum::<usize>() == points.len(),
            "each atom needs a count, and these must sum to the number of points"
        );
        self.check_points(0, points, shares.len())?;
        flow(self.job(progress).shares(counts, points, shares))
    }

    fn job<'a>(&'a self, progress: Progress<'a>) -> Job<'a> {
        Job {
            sites: self.sites,
            partition: self.partition,
            progress,
        }
    }
}

fn flow(result: Result<(), Error>) -> Result<ControlFlow<()>, Error> {
    match result {
        Err(Error::Stopped) => Ok(ControlFlow::Break(())),
        result => result.map(ControlFlow::Continue),
    }
}

impl Grid<'_> {
    /// [`fill`](Self::fill) on all threads.
    ///
    /// `progress` hears, from any thread, how many more points are done. Once it says `Break`,
    /// the rest is given up, and the result is `Break`.
    ///
    /// ```
    /// # use multiexp_grid::{Atom, AtomGrid, Grid, Molecule, Partition};
    /// # let atoms = [Atom::new(1, [0.0; 3]), Atom::new(1, [0.0, 0.0, 1.4])];
    /// # let grids = [AtomGrid::pruned(multiexp::pruned(1, 3)?); 2];
    /// # let mut scratch = [0.0; Molecule::scratch_len(2)];
    /// # let mut grid = Grid::new(Molecule::new(&atoms, Partition::Becke, &mut scratch)?, &grids)?;
    /// use std::ops::ControlFlow::Continue;
    /// let (mut points, mut weights) = (vec![[0.0; 3]; grid.len()], vec![0.0; grid.len()]);
    /// let _ = grid.par_fill(0, &mut points, &mut weights, &|_| Continue(()));
    /// assert!(grid.iter().map(|point| point.weight).eq(weights));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Panics
    /// As for `fill`, or there is not enough memory.
    #[track_caller]
    pub fn par_fill(
        &self,
        start: usize,
        points: &mut [[f64; 3]],
        weights: &mut [f64],
        progress: Progress,
    ) -> ControlFlow<()> {
        check_block(start, points.len(), weights.len(), self.len());
        let (job, counts) = (
            self.molecule.job(progress),
            self.grids.iter().map(AtomGrid::len),
        );
        let result = job.fill(
            counts,
            start,
            (points, weights),
            |atom, first, points, weights| {
                self.grids[atom].fill(first, points, weights);
                shift(points, job.sites.atoms[atom].position);
            },
        );
        flow(result).unwrap_or_else(|error| panic!("{error}"))
    }
}
