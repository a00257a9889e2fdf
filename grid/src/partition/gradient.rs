//! The derivatives of the owner's share w = P₀ / S with respect to the nuclei.
//!
//! 1. dw = Σᵢ (δᵢ₀ − w) (Pᵢ / S) Σⱼ (s′ / s)(νᵢⱼ) (1 − 2 aᵢⱼ μᵢⱼ) dμᵢⱼ, over the cells that count.
//! 2. dμᵢⱼ = (drᵢ − drⱼ − μᵢⱼ dRᵢⱼ) / Rᵢⱼ.

use super::arena::Arena;
use super::lanes::{Group, Kernel, LANES, Level, dispatch};
use super::lko::Sink;
use super::neighbours::Neighbours;
use super::screened::Cells;
use super::step::adjusted;
use crate::vector::sub;

pub(super) struct Gradient<'a> {
    /// By rank, for one point: the derivative with respect to its distance to the atom.
    radial: &'a mut [Group],
    /// By rank, over all points: those with respect to x, y and z.
    sums: [&'a mut [Group]; 3],
}

impl<'a> Gradient<'a> {
    pub(super) const fn scratch_len(atoms: usize) -> usize {
        4 * atoms.next_multiple_of(LANES)
    }

    pub(super) fn new(atoms: usize, arena: &mut Arena<'a>) -> Self {
        let groups = atoms.div_ceil(LANES);
        Self {
            radial: arena.take(groups),
            sums: [(); 3].map(|()| arena.take(groups)),
        }
    }

    /// Tells `sink` the derivatives of each point's share, times its value.
    pub(super) fn add(
        &mut self,
        neighbours: &mut Neighbours,
        cells: &mut Cells,
        points: &[[f64; 3]],
        values: &[f64],
        sink: Sink,
    ) {
        for sums in &mut self.sums {
            sums.fill([0.0; LANES]);
        }
        for (&point, &value) in points.iter().zip(values) {
            let share = cells.share(neighbours, point);
            if share > 0.0 {
                dispatch(OnePoint {
                    gradient: self,
                    neighbours,
                    cells,
                    share,
                    value,
                });
            }
        }
        for rank in 1..neighbours.atoms.len() {
            let offset = sub(neighbours.position(rank), neighbours.position(0));
            let force = [0, 1, 2].map(|axis| self.sums[axis].as_flattened()[rank]);
            sink(neighbours.index(rank), offset, force);
        }
    }

    /// Adds `scale` times the derivatives of the logarithm of a cell.
    #[cfg_attr(feature = "pulp", inline(always))]
    fn add_cell<L: Level>(
        &mut self,
        level: L,
        neighbours: &mut Neighbours,
        cells: &Cells,
        rank: usize,
        scale: f64,
    ) {
        let (partition, distance) = (neighbours.partition, cells.r.as_flattened()[rank]);
        let horizon = neighbours.horizon(rank, distance, cells.r[0][0]);
        let end = neighbours.end_within(horizon, 0, cells.known);
        neighbours.prepare(level, rank, end);
        let ((inverses, adjustments), centre) = (neighbours.rows(rank), neighbours.position(rank));
        let (mut radial, mut recoil) = (level.splat(0.0), [level.splat(0.0); 3]);
        for group in 0..end {
            let (inverse, adjustment) =
                (level.load(inverses[group]), level.load(adjustments[group]));
            let mu = (distance - level.load(cells.r[group])) * inverse;
            let nu = adjusted(mu, adjustment);
            let slope = partition.slope(nu).over(partition.factor(nu));
            let pull = scale * slope * (1.0 - 2.0 * adjustment * mu) * inverse;
            radial = radial + pull;
            self.radial[group] = (level.load(self.radial[group]) - pull).values;
            let (stretch, offsets) = (
                pull * mu * inverse,
                neighbours.offsets(level, group, centre),
            );
            for axis in 0..3 {
                let (force, sums) = (stretch * offsets[axis], &mut self.sums[axis][group]);
                *sums = (level.load(*sums) - force).values;
                recoil[axis] = recoil[axis] + force;
            }
        }
        self.radial.as_flattened_mut()[rank] += radial.sum();
        for (sums, recoil) in self.sums.iter_mut().zip(recoil) {
            sums.as_flattened_mut()[rank] += recoil.sum();
        }
    }
}

/// Adds the derivatives of the share that `cells` has just given, times `value`.
struct OnePoint<'a, 'b, 'c> {
    gradient: &'a mut Gradient<'b>,
    neighbours: &'a mut Neighbours<'c>,
    cells: &'a Cells<'a>,
    share: f64,
    value: f64,
}

impl Kernel for OnePoint<'_, '_, '_> {
    type Output = ();

    #[cfg_attr(feature = "pulp", inline(always))]
    fn run<L: Level>(self, level: L) {
        let (gradient, cells) = (self.gradient, self.cells);
        gradient.radial[..cells.known].fill([0.0; LANES]);
        for (rank, cell) in cells.found() {
            let scale = self.value * (f64::from(rank == 0) - self.share) * (cell / cells.sum);
            if scale != 0.0 {
                gradient.add_cell(level, self.neighbours, cells, rank, scale);
            }
        }
        for group in 0..cells.known {
            let radial = level.load(gradient.radial[group]);
            let pull = radial.over(level.load(cells.r[group]));
            let offsets = self.neighbours.offsets(level, group, cells.point);
            for (sums, &offset) in gradient.sums.iter_mut().zip(&offsets) {
                sums[group] = (level.load(sums[group]) + pull * offset).values;
            }
        }
    }
}
