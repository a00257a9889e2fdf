//! The derivatives of the owner's share, by the steps of `partition::gradient`. With the capped
//! distance C, step 2 is dμᵢⱼ = (drᵢ − drⱼ) / Cᵢⱼ + (rᵢ − rⱼ) d(1 / Cᵢⱼ).

use super::cells::{Cells, mu};
use super::nearby::Nearby;
use crate::median::{Entry, Placed};
use crate::partition::lanes::{Group, Kernel, LANES, Lanes, Level};
use crate::partition::step::{Partition, adjusted};
use crate::vector::{Vector, add, scaled, sub};

/// Adds to `sums` the derivatives of each point's share, times its value.
pub(super) struct Gradient<'a, 'b> {
    pub(super) nearby: &'a mut Nearby<'b>,
    pub(super) cells: &'a mut Cells<'b>,
    /// By member: the derivatives with respect to the points' distances to it.
    pub(super) radial: &'a mut [Group],
    /// By rank, with the points held still.
    pub(super) sums: &'a mut [Vector],
    pub(super) points: &'a [Entry],
    pub(super) values: &'a [f64],
}

impl Kernel for Gradient<'_, '_> {
    type Output = ();

    #[cfg_attr(feature = "pulp", inline(always))]
    fn run<L: Level>(mut self, level: L) {
        for points in self.points.chunks(LANES) {
            let mut values = [0.0; LANES];
            for (value, point) in values.iter_mut().zip(points) {
                *value = self.values[point.number() as usize];
            }
            let inverse = level
                .splat(1.0)
                .over(level.load(self.cells.compute(self.nearby, points)));
            let share = level.load(self.cells.values[0]) * inverse;
            self.radial[..self.cells.count].fill([0.0; LANES]);
            for member in 0..self.cells.count {
                if self.cells.has_cell(member) {
                    let part = level.load(self.cells.values[member]) * inverse;
                    let scale = level.load(values) * (f64::from(member == 0) - share) * part;
                    self.add_cell(level, member, scale);
                }
            }
            let [x, y, z, ..] = level.columns(points);
            for member in 1..self.cells.count {
                let rank = self.cells.rank(member);
                let pull = level
                    .load(self.radial[member])
                    .over(level.load(self.cells.r[member]));
                let [x, y, z] = Lanes::from_point([x, y, z], self.nearby.position(rank));
                let force = [(pull * x).sum(), (pull * y).sum(), (pull * z).sum()];
                self.sums[rank] = sub(self.sums[rank], force);
            }
        }
    }
}

impl Gradient<'_, '_> {
    /// Adds `scale` times the derivatives of the logarithm of a cell.
    #[cfg_attr(feature = "pulp", inline(always))]
    fn add_cell<L: Level>(&mut self, level: L, member: usize, scale: Lanes<L>) {
        let (cells, wanted) = (&*self.cells, scale.max(0.0 - scale));
        if wanted.greatest() == 0.0 {
            return;
        }
        let own = cells.rank(member);
        self.nearby.prepare(own, cells.groups);
        let (row, centre) = (self.nearby.row(own), self.nearby.position(own));
        let (mut radial, mut recoil) = (level.splat(0.0), [0.0; 3]);
        for other in cells.others(level, member, wanted) {
            let rank = cells.rank(other);
            let difference = level.load(cells.r[member]) - level.load(cells.r[other]);
            let (inverse, adjustment) = (row.inverses[rank], row.adjustments[rank]);
            let mu = mu(difference, inverse);
            let nu = adjusted(mu, level.splat(adjustment));
            let slope = Partition::Lko.slope(nu).over(Partition::Lko.factor(nu));
            let by_mu = scale * slope * (1.0 - 2.0 * adjustment * mu);
            let pull = by_mu * inverse;
            radial = radial + pull;
            self.radial[other] = (level.load(self.radial[other]) - pull).values;
            if row.stretches[rank] != 0.0 {
                let tension = (by_mu * difference).sum() * row.stretches[rank];
                let force = scaled(sub(self.nearby.position(rank), centre), tension);
                (self.sums[rank], recoil) = (add(self.sums[rank], force), add(recoil, force));
            }
        }
        self.radial[member] = (level.load(self.radial[member]) + radial).values;
        self.sums[own] = sub(self.sums[own], recoil);
    }
}
