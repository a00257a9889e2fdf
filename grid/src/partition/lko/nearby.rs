//! The atoms and images near the owner of the points, by their distance from it.
//!
//! The list grows as far as the points need, and what it has keeps its rank. The owner has the
//! rank 0, and is the origin of all positions here.

use core::ops::Range;

use super::cap::{self, CAP, LEVELLED};
use crate::partition::arena::{Arena, FAR_OFF, stored, unstored};
use crate::partition::lanes::{Group, Kernel, LANES, Lanes, Level, dispatch};
use crate::partition::radii::{adjustment, radius};
use crate::sites::Sites;
use crate::vector::{Vector, length};

/// In bohr: how far the list reaches at first, which serves the points near the nucleus.
const FIRST_RADIUS: f64 = 14.0;
/// It grows by this factor at least.
const GROWTH: f64 = 1.25;

/// The list has no room for all the atoms that some points need.
#[derive(Debug)]
pub(crate) struct Full;

pub(super) struct Nearby<'a> {
    sites: Sites<'a>,
    owner: Option<usize>,
    /// The list has all atoms up to this distance.
    covered: f64,
    pub(super) len: usize,
    /// By rank: the distance, the index in `atoms`, and the position.
    order: &'a mut [[f64; 5]],
    /// By group of ranks: x, y, z and the atom's radius.
    columns: &'a mut [[Group; 4]],
    /// Each [`Row`] is as wide as the list. That of the rank i has the slot i mod `slots`.
    rows: &'a mut [Group],
    slots: usize,
    /// For each slot, its rank and how many of its groups are computed.
    holders: &'a mut [[f64; 2]],
}

/// What one atom has with each of the others, by rank.
pub(super) struct Row<'a> {
    pub(super) inverses: &'a [f64],
    pub(super) adjustments: &'a [f64],
    /// As [`cap::inverse`] gives them.
    pub(super) stretches: &'a [f64],
}

impl<'a> Nearby<'a> {
    pub(super) const fn scratch_len(capacity: usize, rows: usize) -> usize {
        (4 + 3 * rows) * capacity.next_multiple_of(LANES) + 7 * capacity
    }

    /// The rows take all that is left of the arena.
    pub(super) fn new(sites: Sites<'a>, capacity: usize, arena: &mut Arena<'a>) -> Self {
        let columns = arena.take(4 * capacity.div_ceil(LANES)).as_chunks_mut().0;
        Self {
            sites,
            owner: None,
            covered: 0.0,
            len: 0,
            columns,
            rows: arena.take((arena.len() - 7 * capacity) / LANES),
            slots: 0,
            order: arena.take(capacity),
            holders: arena.take(capacity),
        }
    }

    /// Makes `atoms[owner]` the owner, and gives its position.
    pub(super) fn centre_on(&mut self, owner: usize) -> Result<Vector, Full> {
        if self.owner.replace(owner) != Some(owner) {
            (self.covered, self.len) = (-1.0, 0);
        }
        self.cover(FIRST_RADIUS)?;
        Ok(self.sites.atoms[owner].position)
    }

    /// Whether there are so few atoms that compact groups of points would save nothing.
    pub(super) fn is_small(&self) -> bool {
        self.sites.lattice.is_none() && self.sites.atoms.len() <= LANES
    }

    /// Whether the list has all atoms up to `distance`.
    #[cfg_attr(feature = "pulp", inline(always))]
    pub(super) fn covers(&self, distance: f64) -> bool {
        distance <= self.covered
    }

    /// Extends the list by one step.
    pub(super) fn grow(&mut self) -> Result<(), Full> {
        self.cover(self.covered * GROWTH)
    }

    /// Extends the list to `distance` at least.
    pub(super) fn cover(&mut self, distance: f64) -> Result<(), Full> {
        let Some(owner) = self.owner.filter(|_| !self.covers(distance)) else {
            return Ok(());
        };
        let (inner, outer) = (self.covered, distance.max(self.covered * GROWTH));
        let mut len = self.len;
        self.sites.near(owner, outer, &mut |atom, [x, y, z]| {
            let distance = length([x, y, z]);
            if inner < distance && distance <= outer {
                if let Some(entry) = self.order.get_mut(len) {
                    *entry = [distance, stored(atom), x, y, z];
                }
                len += 1;
            }
        });
        let added = self.order.get_mut(self.len..len).ok_or(Full)?;
        // Floats that are not negative have the order of their bits.
        added.sort_unstable_by(|a, b| a.map(f64::to_bits).cmp(&b.map(f64::to_bits)));
        let groups = len.div_ceil(LANES);
        for rank in self.len..groups * LANES {
            let values = match self.order[..len].get(rank) {
                Some(&[_, atom, x, y, z]) => {
                    [x, y, z, radius(&self.sites.atoms[unstored(atom)]).into()]
                }
                None => [FAR_OFF, 0.0, 0.0, 1.0],
            };
            for (column, value) in self.columns[rank / LANES].iter_mut().zip(values) {
                column[rank % LANES] = value;
            }
        }
        if len > self.len {
            self.slots = len.min(self.rows.len() / (3 * groups));
            self.holders[..self.slots].fill([0.0; 2]);
        }
        let whole = self.sites.lattice.is_none() && len == self.sites.atoms.len();
        (self.len, self.covered) = (len, if whole { f64::INFINITY } else { outer });
        Ok(())
    }

    /// From the owner.
    #[cfg_attr(feature = "pulp", inline(always))]
    pub(super) fn distance(&self, rank: usize) -> f64 {
        self.order[rank][0]
    }

    /// Where the atom stands in `atoms`.
    pub(super) fn index(&self, rank: usize) -> usize {
        unstored(self.order[rank][1])
    }

    #[cfg_attr(feature = "pulp", inline(always))]
    pub(super) fn position(&self, rank: usize) -> Vector {
        let [_, _, position @ ..] = self.order[rank];
        position
    }

    /// The number of groups that have an atom within `distance` of the owner.
    pub(super) fn groups_within(&self, distance: f64) -> usize {
        let ranks = self.order[..self.len].partition_point(|entry| entry[0] <= distance);
        ranks.div_ceil(LANES)
    }

    /// The squares of the distances from `origin` to a group's atoms.
    #[cfg_attr(feature = "pulp", inline(always))]
    pub(super) fn squares<L: Level>(&self, level: L, group: usize, origin: Vector) -> Lanes<L> {
        let [x, y, z, _] = &self.columns[group];
        let atoms = [level.load(*x), level.load(*y), level.load(*z)];
        Lanes::square(Lanes::from_point(atoms, origin))
    }

    /// Computes the first `end` groups of a rank's row, unless they are there.
    pub(super) fn prepare(&mut self, rank: usize, end: usize) {
        let slot = rank % self.slots;
        let [holder, known] = self.holders[slot].map(unstored);
        let known = if holder == rank { known } else { 0 };
        if known < end {
            dispatch((&mut *self, rank, known..end));
            self.holders[slot] = [rank, end].map(stored);
        }
    }

    #[cfg_attr(feature = "pulp", inline(always))]
    fn extend_row<L: Level>(&mut self, level: L, rank: usize, groups: Range<usize>) {
        let (slot, width) = (rank % self.slots, self.len.div_ceil(LANES));
        let radius = self.columns[rank / LANES][3][rank % LANES];
        for group in groups {
            let squares = self.squares(level, group, self.position(rank));
            let [inverses, stretches] = match squares.least() < LEVELLED * LEVELLED {
                true => cap::inverse(level, squares.sqrt()),
                false => [level.splat(1.0 / CAP), level.splat(0.0)],
            };
            let row = &mut self.rows[3 * width * slot + group..];
            row[0] = inverses.values;
            row[width] = adjustment(radius, level.load(self.columns[group][3])).values;
            row[2 * width] = stretches.values;
        }
    }

    /// A rank's row, as far as it is prepared.
    #[cfg_attr(feature = "pulp", inline(always))]
    pub(super) fn row(&self, rank: usize) -> Row<'_> {
        let (slot, width) = (rank % self.slots, self.len.div_ceil(LANES));
        let part = |k: usize| self.rows[(3 * slot + k) * width..][..width].as_flattened();
        Row {
            inverses: part(0),
            adjustments: part(1),
            stretches: part(2),
        }
    }
}

impl Kernel for (&mut Nearby<'_>, usize, Range<usize>) {
    type Output = ();

    #[cfg_attr(feature = "pulp", inline(always))]
    fn run<L: Level>(self, level: L) {
        self.0.extend_row(level, self.1, self.2);
    }
}
