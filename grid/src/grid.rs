//! The atoms' grids, each moved to its nucleus and weighted by its share.

use core::iter;
use core::ops::Range;

use crate::atom_grid::{AtomGrid, check_block, shift};
use crate::error::Error;
use crate::molecule::Molecule;

/// The points that `iter` and `add_gradient` keep on the stack.
const BLOCK: usize = 64;

/// A point of a [`Grid`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Point {
    /// In bohr.
    pub position: [f64; 3],
    /// Its weight in its atom's grid, times that atom's share of it.
    pub weight: f64,
    /// That atom, counted from 0.
    pub atom: usize,
}

/// The grid of a molecule: ∫ f(x) d³x ≈ Σ w f(x). The [crate's first page](crate) builds one.
///
/// The points are computed on demand. They run atom by atom, each as in its [`AtomGrid`].
/// Those of weight 0 stay, so a point keeps its index as the atoms move.
#[derive(Debug)]
pub struct Grid<'a> {
    pub(crate) molecule: Molecule<'a>,
    pub(crate) grids: &'a [AtomGrid],
    len: usize,
    /// The atom that was last asked for, and the index of its first point.
    cursor: (usize, usize),
}

impl<'a> Grid<'a> {
    /// `grids` has one for each atom.
    ///
    /// # Errors
    /// It has more or fewer.
    pub fn new(molecule: Molecule<'a>, grids: &'a [AtomGrid]) -> Result<Self, Error> {
        let atoms = molecule.sites.atoms.len();
        if grids.len() != atoms {
            let grids = grids.len();
            return Err(Error::GridCount { grids, atoms });
        }
        Ok(Self {
            molecule,
            grids,
            len: grids.iter().map(AtomGrid::len).sum(),
            cursor: (0, 0),
        })
    }

    /// The number of points.
    #[must_use]
    #[allow(clippy::len_without_is_empty, reason = "a grid is never empty")]
    pub const fn len(&self) -> usize {
        self.len
    }

    /// Each point. [`fill`](Self::fill) is quicker in a small molecule, and in the LKO partition.
    pub fn iter(&mut self) -> impl Iterator<Item = Point> {
        let (mut points, mut weights) = ([[0.0; 3]; BLOCK], [0.0; BLOCK]);
        let mut indices = 0..self.len;
        iter::from_fn(move || {
            let index = indices.next()?;
            let (atom, _) = self.locate(index);
            let slot = index % BLOCK;
            if slot == 0 {
                let count = BLOCK.min(self.len - index);
                self.fill(index, &mut points[..count], &mut weights[..count]);
            }
            Some(Point {
                position: points[slot],
                weight: weights[slot],
                atom,
            })
        })
    }

    /// Writes as many points and weights as the slices hold, from the point `start` on.
    ///
    /// ```
    /// # use multiexp_grid::{Atom, AtomGrid, Grid, Molecule, Partition};
    /// # let atoms = [Atom::new(1, [0.0; 3]), Atom::new(1, [0.0, 0.0, 1.4])];
    /// # let grids = [AtomGrid::pruned(multiexp::pruned(1, 3)?); 2];
    /// # let mut scratch = [0.0; Molecule::scratch_len(2)];
    /// # let mut grid = Grid::new(Molecule::new(&atoms, Partition::Becke, &mut scratch)?, &grids)?;
    /// let (mut points, mut weights) = ([[0.0; 3]; 512], [0.0; 512]);
    /// for start in (0..grid.len()).step_by(512) {
    ///     let count = (grid.len() - start).min(512);
    ///     grid.fill(start, &mut points[..count], &mut weights[..count]);
    ///     assert!(weights.iter().all(|&w| w >= 0.0));
    /// }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Panics
    /// The slices differ in length, or reach past the last point.
    #[track_caller]
    pub fn fill(&mut self, start: usize, points: &mut [[f64; 3]], weights: &mut [f64]) {
        check_block(start, points.len(), weights.len(), self.len);
        let mut done = 0;
        while done < points.len() {
            let (atom, count) = self.place(start + done, &mut points[done..], &mut weights[done..]);
            let part = done..done + count;
            (self.molecule).apply(atom, &points[part.clone()], &mut weights[part]);
            done += count;
        }
    }

    /// Adds Σₖ `values[k]` ∂wₖ/∂Xᵢ to `gradient[i]`, where wₖ is the weight of the point
    /// `start + k`, and Xᵢ is the position of atom i. Each point moves with its atom.
    ///
    /// With the energy density as the values, that is the weights' part of an analytic gradient.
    /// The blocks in which the values come change only its rounding.
    ///
    /// ```
    /// # use multiexp_grid::{Atom, AtomGrid, Grid, Molecule, Partition};
    /// # let atoms = [Atom::new(1, [0.0; 3]), Atom::new(1, [0.0, 0.0, 1.4])];
    /// # let grids = [AtomGrid::pruned(multiexp::pruned(1, 3)?); 2];
    /// # let mut scratch = [0.0; Molecule::scratch_len(2)];
    /// # let mut grid = Grid::new(Molecule::new(&atoms, Partition::Becke, &mut scratch)?, &grids)?;
    /// let density = |[x, y, z]: [f64; 3]| f64::exp(-(x * x + y * y + z * z));
    /// let values: Vec<f64> = grid.iter().map(|point| density(point.position)).collect();
    /// let mut gradient = [[0.0; 3]; 2];
    /// grid.add_gradient(0, &values, &mut gradient);
    /// assert!(gradient[1][2] > 0.0 && gradient[0][2] == -gradient[1][2]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Panics
    /// The values reach past the last point, or `gradient` has not a row for each atom.
    #[track_caller]
    pub fn add_gradient(&mut self, start: usize, values: &[f64], gradient: &mut [[f64; 3]]) {
        check_block(start, values.len(), values.len(), self.len);
        self.molecule.check_rows(gradient.len());
        let (mut points, mut weights) = ([[0.0; 3]; BLOCK], [0.0; BLOCK]);
        let mut done = 0;
        while done < values.len() {
            let most = BLOCK.min(values.len() - done);
            let (atom, count) = self.place(start + done, &mut points[..most], &mut weights);
            let (points, weights) = (&points[..count], &mut weights[..count]);
            (weights.iter_mut().zip(&values[done..])).for_each(|(weight, value)| *weight *= value);
            self.molecule
                .add_derivatives(atom, points, weights, gradient);
            done += count;
        }
    }

    /// The atom of a point, and the indices of that atom's points.
    fn locate(&mut self, index: usize) -> (usize, Range<usize>) {
        let (atom, first) = &mut self.cursor;
        while index < *first {
            *atom -= 1;
            *first -= self.grids[*atom].len();
        }
        while index >= *first + self.grids[*atom].len() {
            *first += self.grids[*atom].len();
            *atom += 1;
        }
        (*atom, *first..*first + self.grids[*atom].len())
    }

    /// Writes points and their atomic weights, from `start` until the points or the atom's grid
    /// end. Gives that atom, and the count.
    fn place(
        &mut self,
        start: usize,
        points: &mut [[f64; 3]],
        weights: &mut [f64],
    ) -> (usize, usize) {
        let (atom, range) = self.locate(start);
        let count = points.len().min(range.end - start);
        let points = &mut points[..count];
        self.grids[atom].fill(start - range.start, points, &mut weights[..count]);
        shift(points, self.molecule.sites.atoms[atom].position);
        (atom, count)
    }
}
