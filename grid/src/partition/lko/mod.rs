//! The partition of H. Laqua, J. Kussmann and C. Ochsenfeld, J. Chem. Phys. 149, 204111 (2018).
//!
//! It is Becke's, with μᵢⱼ = (rᵢ − rⱼ) / Cᵢⱼ held within ±1, where C is the distance R with a
//! smooth cap at 5 bohr; see `cap`. So only atoms near a point matter, and those of `nearby` may
//! be images. `sift` puts the points in groups, for which `cells` gives the shares.

mod cap;
mod cells;
mod gradient;
mod nearby;
mod sift;

use super::arena::Arena;
use super::lanes::{Group, LANES, dispatch};
use crate::median::{Entry, Placed};
use crate::sites::Sites;
use crate::vector::Vector;
use cells::Cells;
use gradient::Gradient;
use nearby::Nearby;
use sift::Sift;

pub(crate) use nearby::Full;

/// The most points that are grouped at once. Fewer lie farther apart, and make wider groups.
pub(crate) const CHUNK: usize = 2048;

/// It hears of an atom, the vector from the owner to it or its image, and a derivative with
/// respect to that vector.
pub(crate) type Sink<'a> = &'a mut dyn FnMut(usize, Vector, Vector);

pub(super) struct Lko<'a> {
    nearby: Nearby<'a>,
    cells: Cells<'a>,
    /// For `gradient`, as are the next.
    radial: &'a mut [Group],
    sums: &'a mut [Vector],
    /// For the points of a chunk. It is empty if the scratch space is short.
    entries: &'a mut [Entry],
}

impl<'a> Lko<'a> {
    /// The least that serves points which need up to `capacity` atoms.
    const fn least_scratch(capacity: usize) -> usize {
        Nearby::scratch_len(capacity, 1) + Cells::scratch_len(capacity) + (LANES + 3) * capacity
    }

    /// As much as makes it quicker.
    #[cfg(feature = "alloc")]
    pub(super) fn ample_scratch(capacity: usize) -> usize {
        // Up to 96 rows of pairs, in up to 24 MB.
        let rows = ((1 << 20) / capacity).min(96);
        Self::least_scratch(capacity) + Nearby::scratch_len(capacity, rows) + 10 * CHUNK
    }

    pub(super) fn new(sites: Sites<'a>, capacity: usize, mut arena: Arena<'a>) -> Self {
        let spare = arena.len() - Self::least_scratch(capacity);
        let chunk = CHUNK.min(spare / 10 / LANES * LANES);
        let mut odd = arena.split_off(5 * (capacity + chunk));
        Self {
            cells: Cells::new(capacity, &mut arena, &mut odd),
            radial: arena.take(capacity),
            sums: odd.take(capacity),
            entries: odd.take(chunk),
            nearby: Nearby::new(sites, capacity, &mut arena),
        }
    }

    /// Multiplies each weight by `owner`'s share of its point.
    pub(super) fn apply(
        &mut self,
        owner: usize,
        points: &[Vector],
        weights: &mut [f64],
    ) -> Result<(), Full> {
        let mut few = [[0.0; 5]; LANES];
        let entries = longer(self.entries, &mut few);
        let chunk = entries.len();
        for (points, weights) in points.chunks(chunk).zip(weights.chunks_mut(chunk)) {
            let points = grouped(&mut self.nearby, owner, points, entries)?;
            for points in points.chunks_mut(LANES) {
                let sums = self.cells.compute(&mut self.nearby, points);
                // In place of its distance, each point gets its weight.
                for ((point, own), sum) in points.iter_mut().zip(self.cells.values[0]).zip(sums) {
                    let share = if sum > 0.0 { own / sum } else { 0.0 };
                    point[4] = weights[point.number() as usize] * share;
                }
            }
            weights.iter_mut().for_each(|weight| *weight *= 0.0);
            for point in points {
                weights[point.number() as usize] = point[4];
            }
        }
        Ok(())
    }

    /// Tells `sink` the derivatives of `owner`'s share of each point, times its value.
    pub(super) fn differentiate(
        &mut self,
        owner: usize,
        points: &[Vector],
        values: &[f64],
        sink: Sink,
    ) -> Result<(), Full> {
        let (mut few, mut len) = ([[0.0; 5]; LANES], 0);
        let entries = longer(self.entries, &mut few);
        let chunk = entries.len();
        for (points, values) in points.chunks(chunk).zip(values.chunks(chunk)) {
            let points = grouped(&mut self.nearby, owner, points, entries)?;
            // The order within a group rounds the sums, and is not to depend on the library's sort.
            (points.chunks_mut(LANES)).for_each(|group| group.sort_unstable_by_key(Placed::number));
            self.sums[len..self.nearby.len].fill([0.0; 3]);
            len = self.nearby.len;
            dispatch(Gradient {
                nearby: &mut self.nearby,
                cells: &mut self.cells,
                radial: self.radial,
                sums: self.sums,
                points,
                values,
            });
        }
        for rank in (1..len).filter(|&rank| self.sums[rank] != [0.0; 3]) {
            sink(
                self.nearby.index(rank),
                self.nearby.position(rank),
                self.sums[rank],
            );
        }
        Ok(())
    }
}

fn longer<'a>(first: &'a mut [Entry], second: &'a mut [Entry]) -> &'a mut [Entry] {
    if first.len() > second.len() {
        first
    } else {
        second
    }
}

/// The points of which `owner` may have a share, in groups.
fn grouped<'a>(
    nearby: &mut Nearby,
    owner: usize,
    points: &[Vector],
    entries: &'a mut [Entry],
) -> Result<&'a mut [Entry], Full> {
    let count = dispatch(Sift {
        origin: nearby.centre_on(owner)?,
        nearby,
        points,
        kept: entries,
    })?;
    if !nearby.is_small() {
        sift::group(&mut entries[..count]);
    }
    Ok(&mut entries[..count])
}
