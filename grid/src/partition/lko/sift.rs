//! The points of which the owner may have a share, in compact groups.

use super::cap::REACH;
use super::nearby::{Full, Nearby};
use crate::median::{Entry, split};
use crate::partition::arena::stored;
use crate::partition::lanes::{Kernel, LANES, Lanes, Level};
use crate::vector::Vector;

/// The atoms between two looks at whether a nearer one may still come.
const STRIDE: usize = 8;

/// Keeps the points that no atom is `REACH` nearer to than the owner, and extends the list to
/// all atoms that matter at them.
pub(super) struct Sift<'a, 'b> {
    pub(super) nearby: &'a mut Nearby<'b>,
    /// The owner's position.
    pub(super) origin: Vector,
    pub(super) points: &'a [Vector],
    /// For each point that is kept: the vector from the owner, its index in `points`, and its
    /// distance to the nearest atom.
    pub(super) kept: &'a mut [Entry],
}

impl Kernel for Sift<'_, '_> {
    /// How many are kept.
    type Output = Result<usize, Full>;

    #[cfg_attr(feature = "pulp", inline(always))]
    fn run<L: Level>(self, level: L) -> Self::Output {
        let (nearby, mut count, mut farthest) = (self.nearby, 0, 0.0_f64);
        for (group, points) in self.points.chunks(LANES).enumerate() {
            let offsets = Lanes::from_point(level.columns(points), self.origin);
            let mut least = Lanes::square(offsets);
            let (own, mut rank) = (least.sqrt(), 1);
            let (nearest, slack) = loop {
                let nearest = least.sqrt();
                let slack = nearest + REACH - own;
                let horizon = slack.if_above(0.0, own + nearest, 0.0).greatest();
                if rank == nearby.len && !nearby.covers(horizon) {
                    nearby.grow()?;
                } else if rank == nearby.len || nearby.distance(rank) > horizon {
                    farthest = farthest.max(horizon);
                    break (nearest.values, slack.values);
                }
                let end = nearby.len.min(rank + STRIDE);
                while rank < end {
                    let from_atom = Lanes::from_point(offsets, nearby.position(rank));
                    least = least.min(Lanes::square(from_atom));
                    rank += 1;
                }
            };
            let [x, y, z] = [offsets[0].values, offsets[1].values, offsets[2].values];
            for lane in 0..points.len() {
                let index = stored(group * LANES + lane);
                self.kept[count] = [x[lane], y[lane], z[lane], index, nearest[lane]];
                count += usize::from(slack[lane] > 0.0);
            }
        }
        nearby.cover(farthest + 2.0 * REACH)?;
        Ok(count)
    }
}

/// Orders the points so that each run of `LANES` is compact.
pub(super) fn group(points: &mut [Entry]) {
    if points.len() <= LANES {
        return;
    }
    let middle = (points.len() / 2).next_multiple_of(LANES);
    split(points, middle);
    group(&mut points[..middle]);
    group(&mut points[middle..]);
}
