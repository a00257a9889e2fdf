//! The points whose weights are not 0, in compact batches.
//!
//! The points are halved at the median of their longest side, again and again, until each part
//! is small enough. Within a batch they keep the plan's order.

use alloc::vec::Vec;
use core::cmp::Reverse;

use super::plan::GridPlan;
use crate::error::Error;
use crate::median::{Placed, split};
use crate::threads::{Halt, Progress, filled, parts, report, reserve};

/// The points that are computed, or moved to the arrays, at once.
const BLOCK: usize = 1 << 20;
/// A smaller part is sorted on one thread, without asking whether to stop.
const SMALL: usize = 1 << 13;

/// What a [`BatchedGrid`](crate::BatchedGrid) holds, under the names of its methods.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub struct Arrays {
    pub points: Vec<[f64; 3]>,
    pub weights: Vec<f64>,
    pub bare_weights: Vec<f64>,
    pub atoms: Vec<u32>,
    pub batches: Vec<usize>,
}

#[derive(Clone, Copy)]
struct Point {
    position: [f64; 3],
    weight: f64,
    bare_weight: f64,
    /// Its atom, times 2⁴⁰, and its index in that atom's grid.
    number: u64,
}

const ATOM_SHIFT: u32 = 40;

impl Placed for Point {
    fn position(&self) -> &[f64; 3] {
        &self.position
    }

    fn number(&self) -> u64 {
        self.number
    }
}

pub(super) fn arrays(plan: &GridPlan, progress: Progress) -> Result<Arrays, Error> {
    let mut points = weighted(plan, progress)?;
    sort(&mut points, plan.batch_size, progress)?;

    let (mut arrays, len) = (Arrays::default(), points.len());
    reserve(&mut arrays.batches, 2 * (len / plan.batch_size) + 2)?;
    arrays.batches.push(0);
    if len > 0 {
        push_ends(&mut arrays.batches, 0, len, plan.batch_size);
    }
    reserve(&mut arrays.points, len)?;
    reserve(&mut arrays.weights, len)?;
    reserve(&mut arrays.bare_weights, len)?;
    reserve(&mut arrays.atoms, len)?;
    // From the end, so that the points' memory is given back as the arrays fill.
    while !points.is_empty() {
        for point in points.drain(points.len().saturating_sub(BLOCK)..).rev() {
            arrays.points.push(point.position);
            arrays.weights.push(point.weight);
            arrays.bare_weights.push(point.bare_weight);
            arrays.atoms.push((point.number >> ATOM_SHIFT) as u32);
        }
        points.shrink_to_fit();
        report(progress, 0)?;
    }
    Ok(arrays)
}

/// The points whose weights are not 0.
fn weighted(plan: &GridPlan, progress: Progress) -> Result<Vec<Point>, Error> {
    // First, so that too large a grid is refused at once.
    let (mut kept, job) = (Vec::new(), plan.job(progress));
    reserve(&mut kept, plan.len())?;
    for start in (0..plan.len()).step_by(BLOCK) {
        let block = start..plan.len().min(start.saturating_add(BLOCK));
        let task = |(atom, part)| (atom, part, Vec::new());
        let mut tasks: Vec<_> = parts(plan.counts(), block).map(task).collect();
        job.run(&mut tasks, |workspace, (atom, part, found)| {
            let mut points = filled([0.0; 3], part.len())?;
            let (mut bare, mut weights) = (filled(0.0, part.len())?, filled(0.0, part.len())?);
            plan.place(*atom, part.start, &mut points, &mut bare);
            weights.copy_from_slice(&bare);
            job.apply(workspace, *atom, &points, &mut weights)?;
            reserve(found, part.len())?;
            let point = |k: usize| Point {
                position: points[k],
                weight: weights[k],
                bare_weight: bare[k],
                number: (*atom as u64) << ATOM_SHIFT | (part.start + k) as u64,
            };
            found.extend((0..part.len()).filter(|&k| weights[k] != 0.0).map(point));
            Ok::<_, Halt>(())
        })?;
        tasks.into_iter().for_each(|(.., found)| kept.extend(found));
    }
    Ok(kept)
}

/// Puts the points in the reverse of their final order.
fn sort(points: &mut [Point], batch_size: usize, progress: Progress) -> Result<(), Error> {
    let len = points.len();
    if len <= batch_size {
        points.sort_unstable_by_key(|point| Reverse(point.number));
        return Ok(());
    }
    split(points, len / 2);
    let (low, high) = points.split_at_mut(len / 2);
    if len > SMALL {
        report(progress, 0)?;
        #[cfg(feature = "rayon")]
        {
            let sort = |part| sort(part, batch_size, progress);
            let (low, high) = rayon::join(|| sort(low), || sort(high));
            return low.and(high);
        }
    }
    sort(low, batch_size, progress)?;
    sort(high, batch_size, progress)
}

/// The ends of the batches that `sort` makes of `len` points, which finally begin at `start`.
fn push_ends(ends: &mut Vec<usize>, start: usize, len: usize, batch_size: usize) {
    if len <= batch_size {
        return ends.push(start + len);
    }
    push_ends(ends, start, len.div_ceil(2), batch_size);
    push_ends(ends, start + len.div_ceil(2), len / 2, batch_size);
}
