//! The share of one point, from the few cells that count, with an atom in each lane.
//!
//! 1. Compute the owner's cell P₀. Its factor s with atom i leaves that atom the factor 1 − s,
//!    which bounds Pᵢ from above.
//! 2. Compute the cells of the atoms nearest to the point. Each tightens all bounds likewise.
//! 3. With S the sum so far, a cell below ε S² / P₀ changes the share by less than ε. Compute
//!    the cells whose bounds are above that, and give each up once its product is below.
//!
//! A product runs over the atoms by their distance from the owner, so small factors come early.
//! In Stratmann's partition it ends where all further factors are 1.

use super::arena::Arena;
use super::lanes::{Group, Kernel, LANES, Lanes, Level, dispatch, mask};
use super::neighbours::{Neighbours, whole};
use super::step::{NEGLIGIBLE, adjusted};

/// The most cells in step 2.
const LEADS: usize = 6;
/// The groups between two looks at a product. The nearest atom's factors are above 0.003, so
/// that many cannot take its product from `TINY` to underflow.
const STRIDE: usize = 4;
/// Another atom's cell that passes the first look mostly counts. Should it underflow and matter,
/// the sum is below `TINY`.
const LONG_STRIDE: usize = 16;
/// 2⁻⁴⁸⁰. Far outside thousands of crowded atoms, even the sum of the cells can be smaller.
/// They are then computed again, each divided by this once more.
const TINY: f64 = f64::from_bits((1023 - 480) << 52);

/// The cells at one point.
pub(super) struct Cells<'a> {
    pub(super) point: [f64; 3],
    /// The point's distances to the atoms, by rank, in the first `known` groups.
    pub(super) r: &'a mut [Group],
    pub(super) known: usize,
    /// Those of the cells that are still to be computed, by rank.
    bounds: &'a mut [Group],
    /// The rank and the value of the first `count` cells that were computed.
    found: &'a mut [[f64; 2]],
    count: usize,
    /// Their sum.
    pub(super) sum: f64,
    /// How often each is divided by `TINY`.
    lifts: u32,
}

/// What a cell's factors do to the bounds.
#[derive(Clone, Copy, PartialEq)]
enum Bounds {
    Start,
    Tighten,
    Keep,
}

impl<'a> Cells<'a> {
    pub(super) const fn scratch_len(atoms: usize) -> usize {
        4 * atoms.next_multiple_of(LANES)
    }

    pub(super) fn new(atoms: usize, arena: &mut Arena<'a>) -> Self {
        let groups = atoms.div_ceil(LANES);
        Self {
            point: [0.0; 3],
            r: arena.take(groups),
            known: 0,
            bounds: arena.take(groups),
            found: arena.take(groups * LANES),
            count: 0,
            sum: 0.0,
            lifts: 0,
        }
    }

    /// The rank and the value of each cell that counts. The owner's is the first.
    #[cfg_attr(feature = "pulp", inline(always))]
    pub(super) fn found(&self) -> impl Iterator<Item = (usize, f64)> {
        let found = self.found[..self.count].iter();
        found.map(|&[rank, cell]| (whole(rank), cell))
    }

    /// The owner's share of `point`.
    pub(super) fn share(&mut self, neighbours: &mut Neighbours, point: [f64; 3]) -> f64 {
        (self.point, self.known, self.lifts) = (point, 0, 0);
        dispatch((self, neighbours))
    }

    /// Finds the cells that count, unless the share turns out to be negligible.
    #[cfg_attr(feature = "pulp", inline(always))]
    fn gather<L: Level>(&mut self, level: L, neighbours: &mut Neighbours) -> Option<()> {
        (self.count, self.sum) = (0, 0.0);
        self.measure(level, neighbours, 1);
        let (own, span) = self.cell(level, neighbours, 0, Bounds::Start, 0.0)?;
        let mut floor = self.add(0, own)?;

        // The nearest atom is no farther from the point than the owner is.
        let near = neighbours.end_within(2.0 * self.r[0][0], span.min(2), span);
        for _ in 0..LEADS {
            let Some(rank) = self.nearest(level, near, floor) else {
                break;
            };
            let cell = self.cell(level, neighbours, rank, Bounds::Tighten, 0.0);
            floor = self.add(rank, cell.map_or(0.0, |(cell, _)| cell))?;
        }

        for group in 0..span {
            let mut left = mask(&self.bounds[group], |bound| bound > floor);
            while left != 0 {
                let rank = group * LANES + left.trailing_zeros() as usize;
                left &= left - 1;
                if let Some((cell, _)) = self.cell(level, neighbours, rank, Bounds::Keep, floor) {
                    floor = self.add(rank, cell)?;
                }
            }
        }
        Some(())
    }

    /// Counts a cell, and gives the size below which others do not count, unless the share is
    /// now negligible. Lifted cells are not screened.
    #[cfg_attr(feature = "pulp", inline(always))]
    fn add(&mut self, rank: usize, cell: f64) -> Option<f64> {
        self.bounds.as_flattened_mut()[rank] = 0.0;
        self.found[self.count] = [f64::from(rank as u32), cell];
        self.count += 1;
        self.sum += cell;
        let (own, sum) = (self.found[0][1], self.sum);
        if sum < TINY {
            return Some(0.0);
        }
        let least = NEGLIGIBLE * sum;
        (own > least).then_some(if self.lifts == 0 {
            least * (sum / own)
        } else {
            0.0
        })
    }

    /// Of the atoms in the first `groups` whose bounds are above `floor`, the nearest.
    #[cfg_attr(feature = "pulp", inline(always))]
    fn nearest<L: Level>(&self, level: L, groups: usize, floor: f64) -> Option<usize> {
        let (mut least, mut place) = (f64::MAX, None);
        for group in 0..groups {
            let bounds = level.load(self.bounds[group]);
            let r = bounds.if_above(floor, level.load(self.r[group]), f64::MAX);
            let here = r.least();
            if here < least {
                let lane = mask(&r.values, |r| r == here).trailing_zeros() as usize;
                (least, place) = (here, Some(group * LANES + lane));
            }
        }
        place
    }

    /// Extends `r` to `end` groups.
    #[cfg_attr(feature = "pulp", inline(always))]
    fn measure<L: Level>(&mut self, level: L, neighbours: &Neighbours, end: usize) {
        while self.known < end {
            self.r[self.known] =
                Lanes::norm(neighbours.offsets(level, self.known, self.point)).values;
            self.known += 1;
        }
    }

    /// The cell of `rank` and the groups that it took, unless it is 0 or below `floor`.
    #[cfg_attr(feature = "pulp", inline(always))]
    fn cell<L: Level>(
        &mut self,
        level: L,
        neighbours: &mut Neighbours,
        rank: usize,
        action: Bounds,
        floor: f64,
    ) -> Option<(f64, usize)> {
        let (partition, distance) = (neighbours.partition, self.r.as_flattened()[rank]);
        let horizon = neighbours.horizon(rank, distance, self.r[0][0]);
        let (mut product, mut lifts, mut start) = (1.0, self.lifts, 0);
        loop {
            let hurry = start > 0 && rank > 0 && self.lifts == 0;
            let stride = if hurry { LONG_STRIDE } else { STRIDE };
            let end = neighbours.end_within(horizon, start, start + stride);
            if end == start {
                (0..lifts).for_each(|_| product /= TINY);
                return Some((product, end));
            }
            self.measure(level, neighbours, end);
            neighbours.prepare(level, rank, end);
            let (inverses, adjustments) = neighbours.rows(rank);
            let pairs = inverses[start..end].iter().zip(&adjustments[start..end]);
            let atoms = self.r[start..end].iter().zip(&mut self.bounds[start..end]);
            let mut factors = level.splat(1.0);
            for ((&inverse, &adjustment), (&r, bounds)) in pairs.zip(atoms) {
                let mu = (distance - level.load(r)) * level.load(inverse);
                let factor = partition.factor(adjusted(mu, level.load(adjustment)));
                factors = factors * factor;
                match action {
                    Bounds::Start => *bounds = (1.0 - factor).values,
                    Bounds::Tighten => *bounds = (level.load(*bounds) * (1.0 - factor)).values,
                    Bounds::Keep => {}
                }
            }
            let part = factors.product();
            product *= part;
            if part <= 0.0 || product < floor {
                return None;
            }
            while lifts > 0 && product < TINY {
                (product, lifts) = (product / TINY, lifts - 1);
            }
            start = end;
        }
    }
}

impl Kernel for (&mut Cells<'_>, &mut Neighbours<'_>) {
    /// The owner's share.
    type Output = f64;

    #[cfg_attr(feature = "pulp", inline(always))]
    fn run<L: Level>(self, level: L) -> f64 {
        let (cells, neighbours) = self;
        while cells.gather(level, neighbours).is_some() {
            if cells.sum >= TINY {
                return (cells.found[0][1] / cells.sum).min(1.0);
            }
            cells.lifts += 1;
        }
        0.0
    }
}
