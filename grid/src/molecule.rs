//! Atoms that are checked, with a partition.

use core::fmt;

use crate::atom::{Atom, CLOSEST, FARTHEST_POINT, within};
use crate::error::Error;
use crate::partition::{Full, Partition, Workspace};
use crate::sites::{Sites, check_atoms, plant};
use crate::vector::{add, sub};

/// Atoms, and how they share space. The atoms' shares of any point sum to 1.
///
/// A share's absolute error is some 10⁻¹⁵, and one below 2.2·10⁻¹⁶ is given as 0. Ask for one
/// atom after another: a change of atom sorts its neighbours anew.
pub struct Molecule<'a> {
    pub(crate) sites: Sites<'a>,
    pub(crate) partition: Partition,
    workspace: Workspace<'a>,
}

impl fmt::Debug for Molecule<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Molecule")
            .field("atoms", &self.sites.atoms)
            .field("partition", &self.partition)
            .finish_non_exhaustive()
    }
}

impl<'a> Molecule<'a> {
    /// The scratch space that serves up to this many atoms. It is at most 2.4 kB an atom.
    ///
    /// ```
    /// let for_water = [0.0_f64; multiexp_grid::Molecule::scratch_len(3)];
    /// assert!(size_of_val(&for_water) < 4096);
    /// ```
    #[must_use]
    pub const fn scratch_len(atoms: usize) -> usize {
        Workspace::scratch_len(atoms)
    }

    /// Checks the atoms. What `scratch` holds does not matter.
    ///
    /// ```
    /// use multiexp_grid::{Atom, Error, Molecule, Partition};
    /// let mut scratch = vec![0.0; Molecule::scratch_len(2)];
    /// let twice = [Atom::new(1, [0.0; 3]); 2];
    /// let refusal = Molecule::new(&twice, Partition::Becke, &mut scratch).unwrap_err();
    /// assert_eq!(refusal, Error::CoincidentAtoms { first: 0, second: 1 });
    /// ```
    ///
    /// # Errors
    /// There are no atoms, or more than [`Partition::max_atoms`]; an element is unknown; a
    /// coordinate is not finite, or is beyond 10⁶ bohr; two atoms are closer than 10⁻⁵ bohr; or
    /// `scratch` is shorter than [`scratch_len`](Self::scratch_len).
    // So that a constant `partition` leaves the code of LKO out.
    #[inline(always)]
    pub fn new(
        atoms: &'a [Atom],
        partition: Partition,
        scratch: &'a mut [f64],
    ) -> Result<Self, Error> {
        check_atoms(atoms, partition.max_atoms())?;
        if partition != Partition::Lko {
            check_pairs(atoms)?;
        }
        let (given, needed) = (scratch.len(), Self::scratch_len(atoms.len()));
        if given < needed {
            return Err(Error::ScratchTooShort { given, needed });
        }
        let (sites, scratch) = if partition == Partition::Lko {
            let (tree, rest) = scratch.split_at_mut(5 * atoms.len());
            (plant(atoms, None, tree.as_chunks_mut().0)?, rest)
        } else {
            let (lattice, tree) = (None, &[]);
            (
                Sites {
                    atoms,
                    lattice,
                    tree,
                },
                scratch,
            )
        };
        Ok(Self {
            sites,
            partition,
            workspace: Workspace::new(sites, partition, atoms.len(), scratch),
        })
    }

    /// Writes the share that `atom` has of each point.
    ///
    /// ```
    /// # use multiexp_grid::{Atom, Molecule, Partition};
    /// let atoms = [Atom::new(1, [0.0, 0.0, -0.7]), Atom::new(1, [0.0, 0.0, 0.7])];
    /// let mut scratch = [0.0; Molecule::scratch_len(2)];
    /// let mut molecule = Molecule::new(&atoms, Partition::Stratmann, &mut scratch)?;
    /// let mut shares = [0.0; 2];
    /// molecule.shares(1, &[[0.0; 3], [0.0, 0.0, 0.6]], &mut shares)?;
    /// assert_eq!(shares, [0.5, 1.0]);
    /// # Ok::<(), multiexp_grid::Error>(())
    /// ```
    ///
    /// # Errors
    /// A coordinate is not finite, or is beyond 2·10⁶ bohr.
    ///
    /// # Panics
    /// There is no such atom, or the slices differ in length.
    #[track_caller]
    pub fn shares(
        &mut self,
        atom: usize,
        points: &[[f64; 3]],
        shares: &mut [f64],
    ) -> Result<(), Error> {
        self.check_points(atom, points, shares.len())?;
        shares.fill(1.0);
        self.apply(atom, points, shares);
        Ok(())
    }

    /// Adds Σₖ `values[k]` ∂sₖ/∂Xᵢ to `gradient[i]`, where sₖ is the share that `atom` has of
    /// `points[k]`, and Xᵢ is the position of atom i. **The points move with `atom`.**
    ///
    /// One point with the value 1 gives the derivatives of its share.
    ///
    /// ```
    /// # use multiexp_grid::{Atom, Molecule, Partition};
    /// let atoms = [Atom::new(1, [0.0, 0.0, -0.7]), Atom::new(1, [0.0, 0.0, 0.7])];
    /// let mut scratch = [0.0; Molecule::scratch_len(2)];
    /// let mut molecule = Molecule::new(&atoms, Partition::Becke, &mut scratch)?;
    /// let mut gradient = [[0.0; 3]; 2];
    /// molecule.add_gradient(0, &[[0.0; 3]], &[1.0], &mut gradient)?;
    /// assert!(gradient[1][2] > 0.0); // as the other atom leaves, the share grows
    /// # Ok::<(), multiexp_grid::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`shares`](Self::shares).
    ///
    /// # Panics
    /// As for that, and unless `gradient` has a row for each atom.
    #[track_caller]
    pub fn add_gradient(
        &mut self,
        atom: usize,
        points: &[[f64; 3]],
        values: &[f64],
        gradient: &mut [[f64; 3]],
    ) -> Result<(), Error> {
        self.check_rows(gradient.len());
        self.check_points(atom, points, values.len())?;
        self.add_derivatives(atom, points, values, gradient);
        Ok(())
    }

    /// Multiplies each weight by `owner`'s share of its point.
    pub(crate) fn apply(&mut self, owner: usize, points: &[[f64; 3]], weights: &mut [f64]) {
        never_full(self.workspace.apply(owner, points, weights));
    }

    /// `add_gradient` without its checks.
    pub(crate) fn add_derivatives(
        &mut self,
        owner: usize,
        points: &[[f64; 3]],
        values: &[f64],
        gradient: &mut [[f64; 3]],
    ) {
        let mut sink = |atom: usize, _, force| {
            gradient[atom] = add(gradient[atom], force);
            gradient[owner] = sub(gradient[owner], force);
        };
        never_full((self.workspace).differentiate(owner, points, values, &mut sink));
    }

    #[track_caller]
    pub(crate) fn check_rows(&self, rows: usize) {
        let atoms = self.sites.atoms.len();
        assert!(
            rows == atoms,
            "the gradient has {rows} rows, but the molecule has {atoms} atoms"
        );
    }

    #[track_caller]
    pub(crate) fn check_points(
        &self,
        atom: usize,
        points: &[[f64; 3]],
        values: usize,
    ) -> Result<(), Error> {
        let (atoms, count) = (self.sites.atoms.len(), points.len());
        assert!(atom < atoms, "there is no atom {atom} among {atoms}");
        assert!(
            count == values,
            "the slices have {count} points, but {values} values"
        );
        match points.iter().position(|p| !within(p, FARTHEST_POINT)) {
            Some(point) => Err(Error::PointOutOfRange { point }),
            None => Ok(()),
        }
    }
}

fn never_full(result: Result<(), Full>) {
    assert!(result.is_ok(), "the workspace has room for all atoms");
}

/// The check for coincident atoms that needs no scratch space, and little code.
fn check_pairs(atoms: &[Atom]) -> Result<(), Error> {
    for (second, atom) in atoms.iter().enumerate() {
        let close = |other: &Atom| atom.squared_distance(other) < CLOSEST * CLOSEST;
        if let Some(first) = atoms[..second].iter().position(close) {
            return Err(Error::CoincidentAtoms { first, second });
        }
    }
    Ok(())
}
