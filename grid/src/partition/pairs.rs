//! The partitions in which any pair of atoms may count, Becke's and Stratmann's.

use super::arena::Arena;
use super::dense::{Dense, most_atoms};
use super::gradient::Gradient;
use super::lanes::{Group, LANES, dispatch};
use super::lko::Sink;
use super::neighbours::{Neighbours, at_most};
use super::screened::Cells;
use super::step::Partition;
use crate::atom::Atom;

pub(super) struct Pairs<'a> {
    /// For `dense`; empty in a larger molecule.
    room: &'a mut [Group],
    cells: Cells<'a>,
    gradient: Gradient<'a>,
    neighbours: Neighbours<'a>,
}

impl<'a> Pairs<'a> {
    /// It never falls as `atoms` rises.
    pub(super) const fn scratch_len(atoms: usize) -> usize {
        let dense = at_most(atoms, most_atoms(Partition::Becke));
        let screened = Cells::scratch_len(atoms) + Gradient::scratch_len(atoms);
        2 * dense * LANES + screened + Neighbours::scratch_len(atoms)
    }

    pub(super) fn new(atoms: &'a [Atom], partition: Partition, mut arena: Arena<'a>) -> Self {
        let (n, arena) = (atoms.len(), &mut arena);
        Self {
            room: arena.take(if n <= most_atoms(partition) { 2 * n } else { 0 }),
            cells: Cells::new(n, arena),
            gradient: Gradient::new(n, arena),
            neighbours: Neighbours::new(atoms, partition, arena),
        }
    }

    pub(super) fn apply(&mut self, owner: usize, points: &[[f64; 3]], weights: &mut [f64]) {
        self.neighbours.centre_on(owner);
        if self.room.is_empty() {
            for (&point, weight) in points.iter().zip(weights) {
                *weight *= self.cells.share(&mut self.neighbours, point);
            }
        } else {
            dispatch(Dense {
                neighbours: &mut self.neighbours,
                room: self.room,
                points,
                weights,
            });
        }
    }

    pub(super) fn differentiate(
        &mut self,
        owner: usize,
        points: &[[f64; 3]],
        values: &[f64],
        sink: Sink,
    ) {
        let (neighbours, cells) = (&mut self.neighbours, &mut self.cells);
        neighbours.centre_on(owner);
        (self.gradient).add(neighbours, cells, points, values, sink);
    }
}
