//! The cells at a compact group of points, with a point in each lane.
//!
//! 1. With d a point's distance to its nearest atom, only atoms within d + 5 have a cell, and
//!    only those within d + 10 change one. These *members* are listed by rank.
//! 2. Compute the owner's cell P₀. Each cell that is computed tightens the bounds on the others
//!    by their factors with its atom. Take the nearest atom that is left next.
//! 3. With M the largest cell, one below ε M² / P₀ changes the share by less than ε, and does not
//!    count. Stop when all bounds are below that.
//!
//! No share depends on the other points of its group: products and sums run by rank, a factor
//! that is left out is exactly 1, and step 3 is applied once more with the final M.

use super::cap::REACH;
use super::nearby::Nearby;
use crate::median::Entry;
use crate::partition::arena::{Arena, stored, unstored};
use crate::partition::lanes::{Group, Kernel, LANES, Lanes, Level, Portable, dispatch, mask};
use crate::partition::step::{NEGLIGIBLE, Partition, adjusted};

/// 2⁻⁴⁰⁰. Where hundreds of atoms are equally far, even the largest cell can be smaller.
const TINY: f64 = f64::from_bits((1023 - 400) << 52);

pub(super) struct Cells<'a> {
    /// The number of members. The owner is the first.
    pub(super) count: usize,
    /// They lie in so many groups of ranks.
    pub(super) groups: usize,
    /// By member, as are the next three.
    ranks: &'a mut [f64],
    /// The distances to the points.
    pub(super) r: &'a mut [Group],
    /// The least r − d over the points.
    gaps: &'a mut [Group],
    /// The cell, or twice a bound on it while it is pending. The factor 2 covers the rounding.
    pub(super) values: &'a mut [Group],
    /// The members whose cells may count, and are not yet computed.
    pending: &'a mut [f64],
    /// The points' d.
    nearest: Group,
}

/// The members with a gap below a limit.
pub(super) struct Within<'a> {
    gaps: &'a [Group],
    limit: f64,
    next: usize,
    first: usize,
    bits: u64,
}

impl Iterator for Within<'_> {
    type Item = usize;

    #[cfg_attr(feature = "pulp", inline(always))]
    fn next(&mut self) -> Option<usize> {
        while self.bits == 0 {
            let rest = self.gaps.get(self.next..).filter(|rest| !rest.is_empty())?;
            for (k, gaps) in rest.iter().take(64 / LANES).enumerate() {
                self.bits |= u64::from(mask(gaps, |gap| gap < self.limit)) << (k * LANES);
            }
            (self.first, self.next) = (self.next * LANES, self.next + 64 / LANES);
        }
        let member = self.first + self.bits.trailing_zeros() as usize;
        self.bits &= self.bits - 1;
        Some(member)
    }
}

/// μ, from the difference of a point's distances to two atoms.
#[cfg_attr(feature = "pulp", inline(always))]
pub(super) fn mu<L: Level>(difference: Lanes<L>, inverse: f64) -> Lanes<L> {
    (difference * inverse).clamp(1.0)
}

#[cfg_attr(feature = "pulp", inline(always))]
fn factor<L: Level>(level: L, difference: Lanes<L>, inverse: f64, adjustment: f64) -> Lanes<L> {
    Partition::Lko.factor(adjusted(mu(difference, inverse), level.splat(adjustment)))
}

impl<'a> Cells<'a> {
    pub(super) const fn scratch_len(capacity: usize) -> usize {
        (2 * LANES + 2) * capacity + capacity.next_multiple_of(LANES)
    }

    /// `ranks` and `pending` come from `odd`, so that the groups stay on cache lines.
    pub(super) fn new(capacity: usize, arena: &mut Arena<'a>, odd: &mut Arena<'a>) -> Self {
        Self {
            count: 0,
            groups: 0,
            r: arena.take(capacity),
            values: arena.take(capacity),
            gaps: arena.take(capacity.div_ceil(LANES)),
            ranks: odd.take::<1>(capacity).as_flattened_mut(),
            pending: odd.take::<1>(capacity).as_flattened_mut(),
            nearest: [0.0; LANES],
        }
    }

    #[cfg_attr(feature = "pulp", inline(always))]
    pub(super) fn rank(&self, member: usize) -> usize {
        unstored(self.ranks[member])
    }

    #[cfg_attr(feature = "pulp", inline(always))]
    fn within(&self, limit: f64) -> Within<'_> {
        Within {
            gaps: &self.gaps[..self.count.div_ceil(LANES)],
            limit,
            next: 0,
            first: 0,
            bits: 0,
        }
    }

    /// Whether a member may have a cell at any of the points.
    #[cfg_attr(feature = "pulp", inline(always))]
    pub(super) fn has_cell(&self, member: usize) -> bool {
        self.gaps.as_flattened()[member] < REACH
    }

    /// The members that change the cell of `member`, in the lanes where `wanted` is positive.
    #[cfg_attr(feature = "pulp", inline(always))]
    pub(super) fn others<L: Level>(&self, level: L, member: usize, wanted: Lanes<L>) -> Within<'_> {
        let gaps = level.load(self.r[member]) - level.load(self.nearest);
        self.within(wanted.if_above(0.0, gaps, 0.0).greatest() + REACH)
    }

    /// Leaves in `values` each cell that counts, and 0 for the others. Gives their sum, which is
    /// 0 where the owner's share is negligible.
    pub(super) fn compute(&mut self, nearby: &mut Nearby, points: &[Entry]) -> Group {
        dispatch((self, nearby, points))
    }

    #[cfg_attr(feature = "pulp", inline(always))]
    fn search<L: Level>(&mut self, level: L, nearby: &mut Nearby, points: &[Entry]) -> Lanes<L> {
        let mut left = self.gather(level, nearby, points);
        let (mut next, mut wanted) = (Some(0), level.splat(1.0));
        let mut largest = level.splat(0.0);
        while let Some(member) = next {
            nearby.prepare(self.rank(member), self.groups);
            let cell = wanted.if_above(0.0, self.product(level, nearby, member, wanted), 0.0);
            self.values[member] = cell.values;
            largest = largest.max(cell);
            let scale = scale(level.load(self.values[0]), largest);
            next = self.tighten(level, nearby, member, scale, &mut left);
            wanted = level.load(self.values[next.unwrap_or(0)]) * scale - 1.0;
        }
        if largest.least() < TINY {
            largest = level.load(self.lift(nearby, largest.values));
        }

        let own = level.load(self.values[0]);
        let scale = scale(own, largest);
        let mut sum = scale.if_above(0.0, own, 0.0);
        self.values[0] = sum.values;
        for member in 1..self.count {
            if self.has_cell(member) {
                let cell = level.load(self.values[member]);
                let cell = (cell * scale).if_above(1.0, cell, 0.0);
                (self.values[member], sum) = (cell.values, sum + cell);
            }
        }
        sum
    }

    /// Lists the members, and starts their bounds. Gives the number that are pending.
    #[cfg_attr(feature = "pulp", inline(always))]
    fn gather<L: Level>(&mut self, level: L, nearby: &Nearby, points: &[Entry]) -> usize {
        let [x, y, z, _, nearest] = level.columns(points);
        let points = [x, y, z];
        let centre = [x.middle(), y.middle(), z.middle()];
        let radius = (Lanes::norm(Lanes::from_point(points, centre)) + nearest).greatest();
        let horizon = (Lanes::norm(points) + nearest).greatest() + 2.0 * REACH;
        let square = (radius + 2.0 * REACH) * (radius + 2.0 * REACH);
        (self.nearest, self.groups) = (nearest.values, nearby.groups_within(horizon));

        let mut count = 0;
        for group in 0..self.groups {
            let mut near = mask(&nearby.squares(level, group, centre).values, |s| s < square);
            while near != 0 {
                self.ranks[count] = stored(group * LANES + near.trailing_zeros() as usize);
                (count, near) = (count + 1, near & (near - 1));
            }
        }
        self.count = count;
        self.gaps[(count - 1) / LANES] = [f64::INFINITY; LANES];
        let mut left = 0;
        for member in 0..count {
            let r = Lanes::norm(Lanes::from_point(
                points,
                nearby.position(self.rank(member)),
            ));
            self.r[member] = r.values;
            self.gaps.as_flattened_mut()[member] = (r - nearest).least();
        }
        for member in 1..count {
            self.pending[left] = stored(member);
            left += usize::from(self.has_cell(member));
        }
        for &member in &self.pending[..left] {
            let slack = REACH - (level.load(self.r[unstored(member)]) - nearest);
            self.values[unstored(member)] = slack.if_above(0.0, level.splat(1.0), 0.0).values;
        }
        left
    }

    /// A member's cell, in the lanes where `wanted` is positive. Its factor with itself is ½.
    #[cfg_attr(feature = "pulp", inline(always))]
    fn product<L: Level>(
        &self,
        level: L,
        nearby: &Nearby,
        member: usize,
        wanted: Lanes<L>,
    ) -> Lanes<L> {
        let (row, own) = (nearby.row(self.rank(member)), level.load(self.r[member]));
        // Each ν is computed a turn before its factor, which hides some of their latency.
        let (mut product, mut nu) = (level.splat(1.0), level.splat(-1.0));
        for other in self.others(level, member, wanted) {
            let (rank, difference) = (self.rank(other), own - level.load(self.r[other]));
            let next = adjusted(
                mu(difference, row.inverses[rank]),
                level.splat(row.adjustments[rank]),
            );
            (product, nu) = (product * Partition::Lko.factor(nu), next);
        }
        product * Partition::Lko.factor(nu)
    }

    /// Multiplies the bounds of the `left` pending cells by their factors with `member`, and
    /// drops those that cannot count. Takes out the nearest.
    #[cfg_attr(feature = "pulp", inline(always))]
    fn tighten<L: Level>(
        &mut self,
        level: L,
        nearby: &Nearby,
        member: usize,
        scale: Lanes<L>,
        left: &mut usize,
    ) -> Option<usize> {
        let (row, own) = (nearby.row(self.rank(member)), level.load(self.r[member]));
        let mut kept = 0;
        for k in 0..*left {
            let other = unstored(self.pending[k]);
            let (rank, difference) = (self.rank(other), level.load(self.r[other]) - own);
            let factor = factor(
                level,
                difference,
                row.inverses[rank],
                -row.adjustments[rank],
            );
            // Rounding can take a factor just below 0.
            let bound = level.load(self.values[other]) * factor.max(0.0 - factor);
            self.values[other] = bound.values;
            self.pending[kept] = stored(other);
            kept += usize::from(mask(&(bound * scale).values, |bound| bound > 1.0) != 0);
        }
        *left = kept.checked_sub(1)?;
        let distance = |k: &usize| {
            let [first, .., last] = self.r[unstored(self.pending[*k])];
            (first + last).to_bits()
        };
        let best = (0..kept).min_by_key(distance)?;
        self.pending.swap(best, *left);
        Some(unstored(self.pending[*left]))
    }

    /// Computes the cells again in the lanes where even the `largest` is below `TINY`, each
    /// divided by the same power of that. Gives the new largest.
    #[cold]
    fn lift(&mut self, nearby: &mut Nearby, largest: Group) -> Group {
        let faint = TINY - Portable.load(largest);
        let (mut fewest, mut largest) = ([u32::MAX; LANES], largest);
        // The first pass finds the power.
        for pass in 0..2 {
            for member in 0..self.count {
                if !self.has_cell(member) {
                    continue;
                }
                nearby.prepare(self.rank(member), self.groups);
                let (cell, lifts) = self.lifted_product(nearby, member, faint);
                for lane in (0..LANES).filter(|&lane| faint.values[lane] > 0.0) {
                    if cell[lane] > 0.0 {
                        fewest[lane] = fewest[lane].min(lifts[lane]);
                    }
                    if pass == 1 {
                        let power =
                            [1.0, TINY].get(lifts[lane].wrapping_sub(fewest[lane]) as usize);
                        self.values[member][lane] = cell[lane] * power.unwrap_or(&0.0);
                        largest[lane] = largest[lane].max(self.values[member][lane]);
                    }
                }
            }
        }
        largest
    }

    /// Like `product`, with how often each lane is divided by `TINY`.
    fn lifted_product(
        &self,
        nearby: &Nearby,
        member: usize,
        wanted: Lanes<Portable>,
    ) -> (Group, [u32; LANES]) {
        let (row, own) = (nearby.row(self.rank(member)), Portable.load(self.r[member]));
        let (mut cell, mut lifts) = ([1.0; LANES], [0; LANES]);
        for other in self.others(Portable, member, wanted) {
            let (rank, difference) = (self.rank(other), own - Portable.load(self.r[other]));
            let factors = factor(
                Portable,
                difference,
                row.inverses[rank],
                row.adjustments[rank],
            );
            for (lane, factor) in factors.values.into_iter().enumerate() {
                cell[lane] *= factor.max(0.0);
                if cell[lane] < TINY {
                    (cell[lane], lifts[lane]) = (cell[lane] / TINY, lifts[lane] + 1);
                }
            }
        }
        (cell, lifts)
    }
}

impl Kernel for (&mut Cells<'_>, &mut Nearby<'_>, &[Entry]) {
    type Output = Group;

    #[cfg_attr(feature = "pulp", inline(always))]
    fn run<L: Level>(self, level: L) -> Group {
        self.0.search(level, self.1, self.2).values
    }
}

/// A cell counts if it is above 1 when multiplied by this. That is 0 where the share is negligible.
#[cfg_attr(feature = "pulp", inline(always))]
fn scale<L: Level>(own: Lanes<L>, largest: Lanes<L>) -> Lanes<L> {
    let least = NEGLIGIBLE * largest;
    let scale = (own - least).if_above(0.0, own / (least * largest), 0.0);
    largest.if_above(TINY.next_down(), scale, 1.0 / TINY / TINY)
}
