//! The shares in a small molecule: every pair of atoms once, with a point in each lane.

use super::lanes::{Group, Kernel, LANES, Lanes, Level};
use super::neighbours::Neighbours;
use super::step::{NEGLIGIBLE, Partition, adjusted};

/// Up to this many atoms, screening costs more than it saves. No sum of so few cells underflows.
pub(super) const fn most_atoms(partition: Partition) -> usize {
    match partition {
        Partition::Becke | Partition::Lko => 48,
        Partition::Stratmann => 32,
    }
}

/// Multiplies each weight by the owner's share of its point.
pub(super) struct Dense<'a, 'b> {
    pub(super) neighbours: &'a mut Neighbours<'b>,
    /// Two groups for each atom.
    pub(super) room: &'a mut [Group],
    pub(super) points: &'a [[f64; 3]],
    pub(super) weights: &'a mut [f64],
}

impl Kernel for Dense<'_, '_> {
    type Output = ();

    #[cfg_attr(feature = "pulp", inline(always))]
    fn run<L: Level>(self, level: L) {
        for rank in 0..self.neighbours.atoms.len() {
            self.neighbours.prepare(level, rank, self.neighbours.groups);
        }
        let blocks = self.points.chunks(LANES);
        for (points, weights) in blocks.zip(self.weights.chunks_mut(LANES)) {
            let shares = shares(level, self.neighbours, self.room, points);
            for (weight, share) in weights.iter_mut().zip(&shares) {
                *weight *= share;
            }
        }
    }
}

#[cfg_attr(feature = "pulp", inline(always))]
fn shares<L: Level>(
    level: L,
    neighbours: &Neighbours,
    room: &mut [Group],
    points: &[[f64; 3]],
) -> Group {
    let (r, cells) = room.split_at_mut(neighbours.atoms.len());
    let [mut x, mut y, mut z] = [[0.0; LANES]; 3];
    for (lane, point) in points.iter().enumerate() {
        [x[lane], y[lane], z[lane]] = *point;
    }
    for (rank, r) in r.iter_mut().enumerate() {
        let [a, b, c] = neighbours.position(rank);
        *r = Lanes::norm([level.load(x) - a, level.load(y) - b, level.load(z) - c]).values;
    }
    for i in 0..r.len() {
        let (inverses, adjustments) = neighbours.rows(i);
        let (inverses, adjustments) = (inverses.as_flattened(), adjustments.as_flattened());
        let mut cell = level.splat(1.0);
        for j in 0..i {
            let mu = (level.load(r[i]) - level.load(r[j])) * inverses[j];
            let nu = adjusted(mu, level.splat(adjustments[j]));
            let factor = neighbours.partition.factor(nu);
            cell = cell * factor;
            cells[j] = (level.load(cells[j]) * (1.0 - factor)).values;
        }
        cells[i] = cell.values;
    }
    let mut sum = level.splat(0.0);
    for &cell in &*cells {
        sum = sum + level.load(cell);
    }
    // Rounding can take a factor just below 0.
    let shares = (level.load(cells[0]) / sum).clamp(1.0);
    shares.if_above(NEGLIGIBLE, shares, 0.0).values
}
