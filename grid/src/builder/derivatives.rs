//! The derivatives of the weights. The tasks and the order of their sum are fixed, so no bit
//! depends on the threads.

use alloc::vec::Vec;

use super::plan::GridPlan;
use crate::atom::within;
use crate::error::Error;
use crate::threads::{Halt, Progress, filled, parts, report, reserve};
use crate::vector::{Vector, add, scaled, sub};

/// The tasks whose results are held at once.
const WAVE: usize = 512;

/// The derivatives of Σ w f through the weights w alone, with each point moving with its atom.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Derivatives {
    /// Σ f ∂w/∂X for the position X of each atom. In a cell, its images move with it.
    pub nuclei: Vec<[f64; 3]>,
    /// Row a and column b have Σ f ∂w/∂ε, for the strain that adds ε times coordinate b to
    /// coordinate a of each nucleus and lattice vector. The atoms' grids are not strained or
    /// turned, so it is not quite symmetric.
    pub strain: [[f64; 3]; 3],
}

/// Some points of one atom, and what they give.
struct Task<'a> {
    owner: usize,
    indices: &'a [usize],
    forces: Vec<(usize, Vector)>,
    strain: [Vector; 3],
}

impl GridPlan {
    /// The derivatives of Σ `values` × `bare_weights` × the share that each of `points` gives to
    /// its one of `atoms`. It is for the Python package, whose arrays belong to NumPy.
    #[doc(hidden)]
    pub fn derivatives_at(
        &self,
        points: &[[f64; 3]],
        atoms: &[u32],
        bare_weights: &[f64],
        values: &[f64],
        progress: Progress,
    ) -> Result<Derivatives, Error> {
        Error::check_length("values", values.len(), points.len())?;
        Error::check_length("weights", bare_weights.len(), points.len())?;
        if let Some(point) = values.iter().position(|value| !value.is_finite()) {
            return Err(Error::ValueNotFinite { point });
        }
        let (counts, order) = self.by_atom(points, atoms)?;
        let mut rest = order.as_slice();
        let mut tasks = parts(counts.into_iter(), 0..order.len()).map(|(owner, part)| {
            let indices;
            (indices, rest) = rest.split_at(part.len());
            Task {
                owner,
                indices,
                forces: Vec::new(),
                strain: [[0.0; 3]; 3],
            }
        });

        let job = self.job(progress);
        let (mut nuclei, mut strain) = (filled([0.0; 3], self.atoms.len())?, [[0.0; 3]; 3]);
        loop {
            let mut wave: Vec<Task> = tasks.by_ref().take(WAVE).collect();
            if wave.is_empty() {
                break;
            }
            job.run(&mut wave, |workspace, task| {
                for step in job.steps(task.indices.len()) {
                    let indices = task.indices[step].iter();
                    let own: Vec<_> = indices.clone().map(|&k| points[k]).collect();
                    let values: Vec<_> = indices.map(|&k| bare_weights[k] * values[k]).collect();
                    let (owner, mut next) = (task.owner, 0);
                    workspace.differentiate(owner, &own, &values, &mut |atom, offset, force| {
                        task.add(next, atom, offset, force);
                        next += 1;
                    })?;
                    report(progress, own.len())?;
                }
                Ok::<_, Halt>(())
            })?;
            for task in wave {
                for (atom, force) in task.forces.into_iter().filter(|f| f.0 != task.owner) {
                    nuclei[atom] = add(nuclei[atom], force);
                    nuclei[task.owner] = sub(nuclei[task.owner], force);
                }
                strain = [0, 1, 2].map(|row| add(strain[row], task.strain[row]));
            }
        }
        match nuclei
            .iter()
            .chain(&strain)
            .all(|row| within(row, f64::MAX))
        {
            true => Ok(Derivatives { nuclei, strain }),
            false => Err(Error::Overflow),
        }
    }

    /// The number of each atom's points, and the points' indices atom by atom.
    fn by_atom(&self, points: &[Vector], atoms: &[u32]) -> Result<(Vec<usize>, Vec<usize>), Error> {
        Error::check_length("atoms", atoms.len(), points.len())?;
        let mut counts = filled(0, self.atoms.len())?;
        for (point, (&position, &atom)) in points.iter().zip(atoms).enumerate() {
            let (atom, atoms) = (atom as usize, self.atoms.len());
            *counts
                .get_mut(atom)
                .ok_or(Error::NoSuchAtom { atom, atoms })? += 1;
            self.check_point(atom, point, position)?;
        }
        let (mut next, mut order) = (Vec::new(), filled(0, points.len())?);
        reserve(&mut next, counts.len())?;
        counts.iter().fold(0, |start, count| {
            next.push(start);
            start + count
        });
        for (index, &atom) in atoms.iter().enumerate() {
            order[next[atom as usize]] = index;
            next[atom as usize] += 1;
        }
        Ok((counts, order))
    }
}

impl Task<'_> {
    /// Takes the result number `place` of a step. Where a task has several steps, each names the
    /// same atoms in the same order.
    fn add(&mut self, place: usize, atom: usize, offset: Vector, force: Vector) {
        match self.forces.get_mut(place) {
            Some((known, sum)) if *known == atom => *sum = add(*sum, force),
            _ => self.forces.push((atom, force)),
        }
        for (row, part) in self.strain.iter_mut().zip(force) {
            *row = add(*row, scaled(offset, part));
        }
    }
}
