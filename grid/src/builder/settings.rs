//! What the user asks for, and its checks.

use alloc::collections::BTreeMap;
use alloc::collections::btree_map::Entry;
use alloc::vec::Vec;
use core::ops::ControlFlow::Continue;

use multiexp::internal::pruned::lookup;

use super::batched::BatchedGrid;
use super::cell;
use super::plan::GridPlan;
use crate::atom::{Atom, FARTHEST_ATOM, LARGEST_WEIGHT, WIDEST_IN_CELL};
use crate::atom_grid::Shell;
use crate::error::Error;
use crate::partition::Partition;
use crate::sites::{check_atoms, plant};
use crate::sphere::Sphere;
use crate::threads::filled;

/// The settings of a grid for a molecule or a cell, in bohr.
///
/// ```
/// use multiexp_grid::{Atom, GridBuilder};
///
/// let atoms = [Atom::new(3, [0.0; 3]), Atom::new(1, [0.0, 0.0, 3.0])];
/// let grid = GridBuilder::new(&atoms).level(2).build()?;
/// let mut integral = 0.0;
/// for batch in grid.batches().windows(2) {
///     for k in batch[0]..batch[1] {
///         let [x, y, z] = grid.points()[k];
///         integral += grid.weights()[k] * f64::exp(-(x * x + y * y + z * z));
///     }
/// }
/// assert!((integral / std::f64::consts::PI.powf(1.5) - 1.0).abs() < 1e-3);
/// # Ok::<(), multiexp_grid::Error>(())
/// ```
///
/// Nothing is checked before [`plan`](Self::plan) or [`build`](Self::build), and no input makes
/// anything here panic. With the feature `rayon` the work runs on rayon's current pool, which
/// `ThreadPool::install` chooses. No bit depends on the threads or the processor.
#[derive(Clone, Debug)]
#[must_use]
pub struct GridBuilder<'a> {
    atoms: &'a [Atom],
    level: u32,
    levels: Option<&'a [u32]>,
    ecp: Option<&'a [bool]>,
    /// Some atoms, and the user's shells for them.
    own: Vec<(Vec<usize>, Vec<Shell>)>,
    partition: Option<Partition>,
    lattice: Option<&'a [[f64; 3]]>,
    batch_size: usize,
}

impl<'a> GridBuilder<'a> {
    /// The most points in a batch, unless [`batch_size`](Self::batch_size) says otherwise.
    pub const DEFAULT_BATCH_SIZE: usize = 128;

    /// A molecule with all its electrons, on the pruned grids of level 3.
    pub const fn new(atoms: &'a [Atom]) -> Self {
        Self {
            atoms,
            level: 3,
            levels: None,
            ecp: None,
            own: Vec::new(),
            partition: None,
            lattice: None,
            batch_size: Self::DEFAULT_BATCH_SIZE,
        }
    }

    /// The level of all atoms, from 1 to 5. A higher one has more points.
    pub const fn level(mut self, level: u32) -> Self {
        (self.level, self.levels) = (level, None);
        self
    }

    /// A level for each atom.
    pub const fn levels(mut self, levels: &'a [u32]) -> Self {
        self.levels = Some(levels);
        self
    }

    /// For each atom, whether it is under a core potential.
    pub const fn ecp(mut self, ecp: &'a [bool]) -> Self {
        self.ecp = Some(ecp);
        self
    }

    /// Gives these atoms a grid of your own in place of the pruned one. Each shell is a radius r,
    /// a weight u with ∫₀^∞ r² f(r) dr ≈ Σ u f(r), and the size of a [`Sphere`].
    ///
    /// ```
    /// # use multiexp_grid::{Atom, GridBuilder};
    /// let shells = multiexp::rule(30).shells(2)?.iter().map(|(r, u)| (r, u, 110));
    /// let helium = [Atom::new(2, [0.0; 3])];
    /// assert_eq!(GridBuilder::new(&helium).shells([0], shells).build()?.len(), 3300);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn shells(
        mut self,
        atoms: impl IntoIterator<Item = usize>,
        shells: impl IntoIterator<Item = (f64, f64, usize)>,
    ) -> Self {
        (self.own).push((atoms.into_iter().collect(), shells.into_iter().collect()));
        self
    }

    /// Without this, a molecule has Becke's partition. A cell has LKO, and can have no other.
    pub const fn partition(mut self, partition: Partition) -> Self {
        self.partition = Some(partition);
        self
    }

    /// Repeats the atoms along one, two or three vectors. Σ w f is then the integral of a periodic
    /// f over one cell. The points stay round their atoms, which may lie outside the cell.
    ///
    /// ```
    /// # use multiexp_grid::{Atom, GridBuilder};
    /// let cube = [[5.0, 0.0, 0.0], [0.0, 5.0, 0.0], [0.0, 0.0, 5.0]];
    /// let grid = GridBuilder::new(&[Atom::new(6, [0.0; 3])]).lattice(&cube).build()?;
    /// assert!((grid.weights().iter().sum::<f64>() / 125.0 - 1.0).abs() < 0.01);
    /// # Ok::<(), multiexp_grid::Error>(())
    /// ```
    pub const fn lattice(mut self, vectors: &'a [[f64; 3]]) -> Self {
        self.lattice = Some(vectors);
        self
    }

    /// The most points in a batch. Each has at least half as many, unless it is the only one.
    pub const fn batch_size(mut self, points: usize) -> Self {
        self.batch_size = points;
        self
    }

    /// Computes the whole grid.
    ///
    /// # Errors
    /// As for [`plan`](Self::plan), or there is not enough memory.
    pub fn build(&self) -> Result<BatchedGrid, Error> {
        BatchedGrid::new(self.plan()?, &|_| Continue(()))
    }

    /// Checks the settings, and computes no point yet.
    ///
    /// # Errors
    /// The atoms are as [`Molecule::new`](crate::Molecule::new) refuses them; a setting has not
    /// one value for each atom, or one out of its range; or the lattice is singular, is too small
    /// to be real, puts an atom on the image of another, or comes with another partition than LKO.
    pub fn plan(&self) -> Result<GridPlan, Error> {
        let partition = match (self.partition, self.lattice) {
            (None | Some(Partition::Lko), Some(_)) => Partition::Lko,
            (Some(_), Some(_)) => return Err(Error::PartitionInCell),
            (partition, None) => partition.unwrap_or_default(),
        };
        check_atoms(self.atoms, partition.max_atoms())?;
        if self.batch_size == 0 {
            return Err(Error::BatchSize);
        }
        let lattice = self.lattice.map(|given| cell::lattice(given, self.atoms));
        let lattice = lattice.transpose()?;
        let mut tree = filled([0.0; 5], self.atoms.len())?;
        plant(self.atoms, lattice.as_ref(), &mut tree)?;

        let (shells, kinds) = self.atomic_grids()?;
        let size = |shells: &Vec<Shell>| shells.iter().map(|&(_, _, points)| points as u64).sum();
        let sizes: Vec<u64> = shells.iter().map(size).collect();
        let mut starts = filled(0_usize, kinds.len() + 1)?;
        for (atom, &kind) in kinds.iter().enumerate() {
            let end = usize::try_from(starts[atom] as u64 + sizes[kind]);
            starts[atom + 1] = end.or(Err(Error::OutOfMemory { bytes: usize::MAX }))?;
        }
        Ok(GridPlan {
            atoms: self.atoms.to_vec(),
            partition,
            lattice,
            tree,
            shells,
            kinds,
            starts,
            batch_size: self.batch_size,
        })
    }

    /// The different atomic grids, and which of them each atom has.
    fn atomic_grids(&self) -> Result<(Vec<Vec<Shell>>, Vec<usize>), Error> {
        let atoms = self.atoms.len();
        let lengths = [
            ("levels", self.levels.map(<[_]>::len)),
            ("flags for core potentials", self.ecp.map(<[_]>::len)),
        ];
        for (what, given) in lengths {
            Error::check_length(what, given.unwrap_or(atoms), atoms)?;
        }

        let (mut grids, mut own) = (Vec::new(), filled(None, atoms)?);
        for (chosen, shells) in &self.own {
            for &atom in chosen {
                *own.get_mut(atom).ok_or(Error::NoSuchAtom { atom, atoms })? = Some(grids.len());
            }
            if let Some(&atom) = chosen.first() {
                self.check_shells(atom, shells)?;
                grids.push(shells.clone());
            }
        }
        let (mut known, mut kinds) = (BTreeMap::new(), filled(0, atoms)?);
        for (atom, &Atom { z, .. }) in self.atoms.iter().enumerate() {
            let level = self.levels.map_or(self.level, |levels| levels[atom]);
            let ecp = self.ecp.is_some_and(|ecp| ecp[atom]);
            kinds[atom] = match (own[atom], known.entry((z, level, ecp))) {
                (Some(kind), _) => kind,
                (None, Entry::Occupied(entry)) => *entry.get(),
                (None, Entry::Vacant(entry)) => {
                    let pruned =
                        lookup(z, level, ecp).map_err(|cause| Error::NoGrid { atom, cause })?;
                    grids.push(pruned.iter().collect());
                    *entry.insert(grids.len() - 1)
                }
            };
        }
        Ok((grids, kinds))
    }

    fn check_shells(&self, atom: usize, shells: &[Shell]) -> Result<(), Error> {
        if shells.is_empty() {
            return Err(Error::NoShells { atom });
        }
        let widest = self.lattice.map_or(FARTHEST_ATOM, |_| WIDEST_IN_CELL);
        for (shell, &(r, u, points)) in shells.iter().enumerate() {
            if !((0.0..=widest).contains(&r) && u.abs() <= LARGEST_WEIGHT) {
                return Err(Error::ShellOutOfRange { atom, shell });
            }
            Sphere::new(points)?;
        }
        Ok(())
    }
}
