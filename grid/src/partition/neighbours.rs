//! The atoms by their distance from one of them, the owner of the points. It has the rank 0.
//!
//! The last group is filled with an atom so far off that its factor in each cell is exactly 1.
//! An atom's factor with itself is ½, in every cell, and so cancels from the shares.

use super::arena::{Arena, FAR_OFF};
use super::lanes::{Group, LANES, Lanes, Level, Portable};
use super::radii::{Kinds, adjustment, radius};
use super::step::Partition;
use crate::atom::Atom;
use crate::vector::sqrt;

/// The rows of 1 / R that are kept. Few points need the cells of more atoms.
const ROWS: usize = 256;

/// The scratch space has only `f64`, which holds the indices too.
pub(super) struct Neighbours<'a> {
    pub(super) atoms: &'a [Atom],
    pub(super) partition: Partition,
    pub(super) groups: usize,
    owner: Option<usize>,
    kinds: Kinds,
    /// By rank: the distance from the owner, the index in `atoms`, and the kind.
    order: &'a mut [[f64; 3]],
    /// By rank: x, y and z.
    axes: [&'a mut [Group]; 3],
    /// For each kind, its size adjustments by rank.
    adjustments: &'a mut [Group],
    /// For each kind, the κ of [`Partition::reach`].
    reaches: &'a mut [[f64; 1]],
    /// Rows of 1 / R by rank. That of the rank i has the slot i mod `ROWS`.
    inverses: &'a mut [Group],
    /// For each slot, its rank and how many of its groups are computed.
    slots: &'a mut [[f64; 2]],
}

pub(super) const fn at_most(count: usize, limit: usize) -> usize {
    if count < limit { count } else { limit }
}

impl<'a> Neighbours<'a> {
    pub(super) const fn scratch_len(atoms: usize) -> usize {
        let (kinds, rows) = (at_most(atoms, Kinds::MOST), at_most(atoms, ROWS));
        (3 + kinds + rows) * atoms.next_multiple_of(LANES) + 3 * atoms + kinds + 2 * rows
    }

    pub(super) fn new(atoms: &'a [Atom], partition: Partition, arena: &mut Arena<'a>) -> Self {
        let (n, groups) = (atoms.len(), atoms.len().div_ceil(LANES));
        let kinds = Kinds::new(atoms.iter().map(radius));
        let (count, rows) = (kinds.radii().count(), n.min(ROWS));
        let neighbours = Self {
            atoms,
            partition,
            groups,
            owner: None,
            kinds,
            axes: [(); 3].map(|()| arena.take(groups)),
            adjustments: arena.take(count * groups),
            inverses: arena.take(rows * groups),
            order: arena.take(n),
            reaches: arena.take(count),
            slots: arena.take(rows),
        };
        let largest = Portable.splat(kinds.radii().fold(0.0, f64::max));
        for (reach, radius) in neighbours.reaches.iter_mut().zip(kinds.radii()) {
            let finite = partition.reach(adjustment(radius, largest).values[0]);
            *reach = [finite.unwrap_or(f64::INFINITY)];
        }
        neighbours
    }

    /// Makes `atoms[owner]` the owner.
    pub(super) fn centre_on(&mut self, owner: usize) {
        if self.owner.replace(owner) == Some(owner) {
            return;
        }
        for (index, (entry, atom)) in self.order.iter_mut().zip(self.atoms).enumerate() {
            let distance = sqrt(atom.squared_distance(&self.atoms[owner]));
            *entry = [distance, index as f64, self.kinds.kind(radius(atom)) as f64];
        }
        // Floats that are not negative have the order of their bits.
        let key = |&[distance, index, _]: &[f64; 3]| (distance.to_bits(), index.to_bits());
        self.order.sort_unstable_by_key(key);
        for group in 0..self.groups {
            let mut radii = Portable.splat(1.0);
            for lane in 0..LANES {
                let mut position = [FAR_OFF, 0.0, 0.0];
                if let Some(&[_, index, _]) = self.order.get(group * LANES + lane) {
                    let atom = &self.atoms[index as usize];
                    (position, radii.values[lane]) = (atom.position, radius(atom).into());
                }
                for (axis, coordinate) in self.axes.iter_mut().zip(position) {
                    axis[group][lane] = coordinate;
                }
            }
            for (kind, radius) in self.kinds.radii().enumerate() {
                self.adjustments[kind * self.groups + group] = adjustment(radius, radii).values;
            }
        }
        self.slots.fill([0.0; 2]);
    }

    /// Where the atom of this rank stands in `atoms`.
    #[cfg_attr(feature = "pulp", inline(always))]
    pub(super) fn index(&self, rank: usize) -> usize {
        whole(self.order[rank][1])
    }

    #[cfg_attr(feature = "pulp", inline(always))]
    pub(super) fn position(&self, rank: usize) -> [f64; 3] {
        self.atoms[self.index(rank)].position
    }

    /// The vectors from `origin` to a group's atoms.
    #[cfg_attr(feature = "pulp", inline(always))]
    pub(super) fn offsets<L: Level>(
        &self,
        level: L,
        group: usize,
        origin: [f64; 3],
    ) -> [Lanes<L>; 3] {
        let ([x, y, z], [a, b, c]) = (&self.axes, origin);
        let [x, y, z] = [x[group], y[group], z[group]];
        [level.load(x) - a, level.load(y) - b, level.load(z) - c]
    }

    /// The groups, from `first` up to `most`, end at the result, beyond which no atom is within
    /// `distance` of the owner.
    #[cfg_attr(feature = "pulp", inline(always))]
    pub(super) fn end_within(&self, distance: f64, first: usize, most: usize) -> usize {
        let (mut end, most) = (first, most.min(self.groups));
        while end < most && self.order[end * LANES][0] <= distance {
            end += 1;
        }
        end
    }

    /// How far from the owner an atom can change the cell of `rank`, at a point that is `r` from
    /// that atom and `r_owner` from the owner.
    #[cfg_attr(feature = "pulp", inline(always))]
    pub(super) fn horizon(&self, rank: usize, r: f64, r_owner: f64) -> f64 {
        /// Covers the rounding, and keeps ∞ · 0 away.
        const MARGIN: f64 = 1e-6;
        r_owner + self.reaches[whole(self.order[rank][2])][0] * (r + MARGIN)
    }

    /// Computes the first `end` groups of a rank's row of 1 / R, unless they are there.
    #[cfg_attr(feature = "pulp", inline(always))]
    pub(super) fn prepare<L: Level>(&mut self, level: L, rank: usize, end: usize) {
        let slot = rank % ROWS;
        let [holder, known] = self.slots[slot];
        let known = if whole(holder) == rank {
            whole(known)
        } else {
            0
        };
        if known < end {
            for group in known..end {
                let distances = Lanes::norm(self.offsets(level, group, self.position(rank)));
                self.inverses[slot * self.groups + group] = level.splat(1.0).over(distances).values;
            }
            self.slots[slot] = [rank as f64, end as f64];
        }
    }

    /// A rank's 1 / R, as far as it is prepared, and its size adjustments.
    #[cfg_attr(feature = "pulp", inline(always))]
    pub(super) fn rows(&self, rank: usize) -> (&[Group], &[Group]) {
        let (slot, kind) = (rank % ROWS, whole(self.order[rank][2]));
        (
            &self.inverses[slot * self.groups..][..self.groups],
            &self.adjustments[kind * self.groups..][..self.groups],
        )
    }
}

/// An index from the scratch space. Processors convert to `u32` more quickly than to `usize`.
#[cfg_attr(feature = "pulp", inline(always))]
pub(super) fn whole(index: f64) -> usize {
    index as u32 as usize
}
