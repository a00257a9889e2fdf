//! |Δ| as a function of s = ln(exponent), known between its samples too.
//!
//! In s, Δ + 1 is a sum of shifted copies of one bump, whose Fourier transform falls like
//! exp(−π ω / 2) and is below 1e-16 past ω = 30. So no lobe that matters is narrower than
//! 0.1. Samples four times as close see each one, and each is then climbed to its top.

use std::ops::Range;

use super::function::{Filter, MAX_ARGUMENT};
use crate::error::{Error, Result};
use crate::parallel;

/// Between the samples, in s.
const STEP: f64 = 0.025;
/// What rounding may add to |Δ| at an exponent that was not tried.
const NOISE: f64 = 1e-15;
/// Lower lobes are that noise.
const LEAST_LOBE: f64 = 3.0 * NOISE;
/// A function whose own length is the last radius divided by this is missed altogether.
const TOO_DIFFUSE: f64 = 0.02;
/// Golden sections that place a lobe to 5e-7, and what its height may then still gain.
const CLIMB_STEPS: usize = 24;
const CLIMB_MARGIN: f64 = 1e-9;
/// The best window is sought near this many of the lowest samples, to the last bit of s.
const DIPS: usize = 8;
const DESCENT_STEPS: usize = 66;
/// Halvings of [`STEP`] that place the end of a range to 1e-13.
const EDGE_STEPS: i32 = 40;
/// |Δ| is 1 where the grid misses the function, so a tolerance must stay well below that.
const MAX_TOLERANCE: f64 = 0.5;

impl Filter {
    /// The least and greatest exponent of the widest range, by ratio, over all of which
    /// |Δ| ≤ `tolerance`. `None` if there is none, slivers around a zero of Δ aside.
    ///
    /// # Errors
    /// `tolerance` is not above 0 and at most 0.5.
    pub fn widest_range(&self, tolerance: f64) -> Result<Option<(f64, f64)>> {
        check_tolerance(tolerance)?;
        let range = Curve::new(self).widest(tolerance);
        Ok(range.map(|range| (range.start.exp(), range.end.exp())))
    }
}

pub(super) fn check_tolerance(tolerance: f64) -> Result<()> {
    if tolerance > 0.0 && tolerance <= MAX_TOLERANCE {
        return Ok(());
    }
    Err(Error::InvalidArgument(format!(
        "the tolerance must be above 0 and at most {MAX_TOLERANCE}, not {tolerance:?}"
    )))
}

#[derive(Clone, Copy)]
pub(super) struct Knot {
    pub(super) s: f64,
    pub(super) height: f64,
}

pub(super) struct Curve<'a> {
    filter: &'a Filter,
    /// The samples and the top of each lobe, by ascending s.
    knots: Vec<Knot>,
}

impl<'a> Curve<'a> {
    pub(super) fn new(filter: &'a Filter) -> Self {
        let mut curve = Self {
            filter,
            knots: Vec::new(),
        };
        // Outside these limits the grid misses the function altogether, and |Δ| is 1.
        let (power, shells) = (filter.kind.power(), &filter.shells);
        let first = power * (TOO_DIFFUSE / shells[shells.len() - 1].r).ln();
        let last = MAX_ARGUMENT.ln() - power * shells[0].r.ln();
        let sample = |k: usize| curve.at(first + STEP * k as f64);
        let count = ((last - first) / STEP) as usize + 2;
        let samples: Vec<Knot> = parallel::map(0..count, sample);
        let is_peak = |w: &&[Knot]| {
            w[1].height > LEAST_LOBE && w[1].height > w[0].height && w[1].height >= w[2].height
        };
        let climb = |w: &[Knot]| {
            let Knot { s, height } = minimise(|s| -curve.at(s).height, w[0].s..w[2].s, CLIMB_STEPS);
            let height = -height * (1.0 + CLIMB_MARGIN);
            Knot { s, height }
        };
        let peaks: Vec<Knot> = parallel::map(samples.windows(3).filter(is_peak), climb);
        curve.knots = [samples, peaks].concat();
        curve.knots.sort_by(|a, b| a.s.total_cmp(&b.s));
        curve
    }

    fn at(&self, s: f64) -> Knot {
        let height = self.filter.error(s.exp()).abs() + NOISE;
        Knot { s, height }
    }

    /// The greatest height over `width` from `start` on.
    fn worst(&self, start: Knot, width: f64) -> f64 {
        let index = |s: f64| self.knots.partition_point(|knot| knot.s < s);
        let inside = self.knots[index(start.s)..index(start.s + width)].iter();
        let at_ends = start.height.max(self.at(start.s + width).height);
        inside.fold(at_ends, |worst, knot| worst.max(knot.height))
    }

    /// Where a window of this width should start, and the greatest height in it there.
    pub(super) fn best_window(&self, width: f64) -> Knot {
        let coarse: Vec<f64> = parallel::map(&self.knots, |&knot| self.worst(knot, width));
        let last = coarse.len() - 1;
        let (before, after) = (|k: usize| k.saturating_sub(1), |k: usize| last.min(k + 1));
        let mut dips: Vec<usize> = (0..=last)
            .filter(|&k| coarse[k] <= coarse[before(k)].min(coarse[after(k)]))
            .collect();
        dips.sort_by(|&a, &b| coarse[a].total_cmp(&coarse[b]));
        dips.truncate(DIPS);
        let refine = |k: usize| {
            let around = self.knots[before(k)].s..self.knots[after(k)].s;
            let found = minimise(|s| self.worst(self.at(s), width), around, DESCENT_STEPS);
            let sampled = Knot {
                s: self.knots[k].s,
                height: coarse[k],
            };
            if found.height < sampled.height {
                found
            } else {
                sampled
            }
        };
        parallel::map(dips, refine)
            .into_iter()
            .min_by(|a, b| a.height.total_cmp(&b.height))
            .expect("a lowest sample exists")
    }

    /// The widest range of s that stays within the tolerance.
    pub(super) fn widest(&self, tolerance: f64) -> Option<Range<f64>> {
        let within = |knot: &Knot| knot.height <= tolerance;
        let edge = |inside: f64, direction: f64| {
            let halve = |s: f64, k: i32| {
                let next = s + direction * STEP * 0.5_f64.powi(k);
                let start = Knot {
                    s: s.min(next),
                    height: 0.0,
                };
                let holds =
                    within(&self.at(next)) && self.worst(start, (next - s).abs()) <= tolerance;
                if holds { next } else { s }
            };
            (1..EDGE_STEPS).fold(inside, halve)
        };
        let runs = self.knots.chunk_by(|a, b| within(a) == within(b));
        runs.filter(|run| run.len() > 1 && within(&run[0]))
            .map(|run| edge(run[0].s, -1.0)..edge(run[run.len() - 1].s, 1.0))
            .max_by(|a, b| (a.end - a.start).total_cmp(&(b.end - b.start)))
    }
}

/// A local minimum of `f`, by golden section (J. Kiefer, Proc. Amer. Math. Soc. 4, 502 (1953)).
fn minimise(f: impl Fn(f64) -> f64, range: Range<f64>, steps: usize) -> Knot {
    /// (3 − √5) / 2.
    const CUT: f64 = 0.381_966_011_250_105_1;
    let Range {
        start: mut left,
        end: mut right,
    } = range;
    let at = |s: f64| Knot { s, height: f(s) };
    let mut best = at(left + CUT * (right - left));
    for _ in 0..steps {
        let far = if best.s - left > right - best.s {
            left
        } else {
            right
        };
        let mut loser = at(best.s + CUT * (far - best.s));
        if loser.height < best.height {
            std::mem::swap(&mut best, &mut loser);
        }
        match loser.s < best.s {
            true => left = loser.s,
            false => right = loser.s,
        }
    }
    best
}
