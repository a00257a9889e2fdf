//! |Δ| as a function of s = ln(exponent), known between its samples too.
//!
//! In s, Δ + 1 is a sum of shifted copies of one bump, whose Fourier transform falls like
//! exp(−π ω / 2) and is below 1e-16 past ω = 30. So no lobe that matters is narrower than
//! 0.1. Samples four times as close see each one, and each is then climbed to its top.

use rayon::prelude::*;

use super::{FADED, Filter};

const STEP: f64 = 0.025;
/// What rounding may add to |Δ| at an exponent that was not tried.
const NOISE: f64 = 1e-15;

pub(super) struct Curve<'a> {
    filter: &'a Filter,
    /// (s, height) at the samples and at the top of each lobe, by ascending s.
    knots: Vec<(f64, f64)>,
}

impl<'a> Curve<'a> {
    pub(super) fn new(filter: &'a Filter) -> Self {
        let mut curve = Self {
            filter,
            knots: Vec::new(),
        };
        // Outside these limits the grid misses the function altogether, and |Δ| is 1.
        let (power, shells) = (filter.kind.power(), &filter.shells);
        let first = power * (0.02 / shells[shells.len() - 1].0).ln();
        let last = FADED.ln() - power * shells[0].0.ln();
        let sample = |k: usize| {
            let s = first + STEP * k as f64;
            (s, curve.height(s))
        };
        let count = ((last - first) / STEP) as usize + 2;
        let samples: Vec<(f64, f64)> = (0..count).into_par_iter().map(sample).collect();
        let is_peak =
            |w: &&[(f64, f64)]| w[1].1 > 3.0 * NOISE && w[1].1 > w[0].1 && w[1].1 >= w[2].1;
        let climb = |w: &[(f64, f64)]| {
            let (s, depth) = minimise(|s| -curve.height(s), w[0].0, w[2].0, 24);
            (s, -depth * (1.0 + 1e-9))
        };
        let peaks: Vec<(f64, f64)> = samples.par_windows(3).filter(is_peak).map(climb).collect();
        curve.knots = [samples, peaks].concat();
        curve.knots.sort_by(|a, b| a.0.total_cmp(&b.0));
        curve
    }

    fn height(&self, s: f64) -> f64 {
        self.filter.error(s.exp()).abs() + NOISE
    }

    /// The greatest height from `start` to `start + width`, given that at `start`.
    fn worst(&self, (start, height): (f64, f64), width: f64) -> f64 {
        let index = |s: f64| self.knots.partition_point(|knot| knot.0 < s);
        let inside = self.knots[index(start)..index(start + width)].iter();
        inside.fold(height.max(self.height(start + width)), |worst, knot| {
            worst.max(knot.1)
        })
    }

    /// Where a window of this width should start, and the greatest height in it there.
    pub(super) fn best_window(&self, width: f64) -> (f64, f64) {
        let coarse: Vec<f64> = self
            .knots
            .par_iter()
            .map(|&knot| self.worst(knot, width))
            .collect();
        let last = coarse.len() - 1;
        let around = |k: usize| (k.saturating_sub(1), last.min(k + 1));
        let mut dips: Vec<usize> = (0..=last)
            .filter(|&k| coarse[k] <= coarse[around(k).0].min(coarse[around(k).1]))
            .collect();
        dips.sort_by(|&a, &b| coarse[a].total_cmp(&coarse[b]));
        dips.truncate(8);
        let refine = |k: usize| {
            let (left, right) = (self.knots[around(k).0].0, self.knots[around(k).1].0);
            let (s, worst) = minimise(|s| self.worst((s, self.height(s)), width), left, right, 66);
            if worst < coarse[k] {
                (s, worst)
            } else {
                (self.knots[k].0, coarse[k])
            }
        };
        let windows = dips.into_par_iter().map(refine);
        windows
            .min_by(|a, b| a.1.total_cmp(&b.1))
            .expect("a lowest sample exists")
    }

    /// The widest range of s that stays within the tolerance.
    pub(super) fn widest(&self, tolerance: f64) -> Option<(f64, f64)> {
        let within = |knot: &(f64, f64)| knot.1 <= tolerance;
        let edge = |inside: f64, direction: f64| {
            let halve = |s: f64, k: i32| {
                let next = s + direction * STEP * 0.5_f64.powi(k);
                if self.height(next) <= tolerance
                    && self.worst((s.min(next), 0.0), (next - s).abs()) <= tolerance
                {
                    next
                } else {
                    s
                }
            };
            (1..40).fold(inside, halve)
        };
        let runs = self.knots.chunk_by(|a, b| within(a) == within(b));
        runs.filter(|run| run.len() > 1 && within(&run[0]))
            .map(|run| (edge(run[0].0, -1.0), edge(run[run.len() - 1].0, 1.0)))
            .max_by(|a, b| (a.1 - a.0).total_cmp(&(b.1 - b.0)))
    }
}

/// A local minimum of `f` from `left` to `right`, and its value, by golden section.
fn minimise(f: impl Fn(f64) -> f64, mut left: f64, mut right: f64, steps: usize) -> (f64, f64) {
    const CUT: f64 = 0.381_966_011_250_105_1;
    let start = left + CUT * (right - left);
    let mut best = (start, f(start));
    for _ in 0..steps {
        let far = if best.0 - left > right - best.0 {
            left
        } else {
            right
        };
        let s = best.0 + CUT * (far - best.0);
        let trial = (s, f(s));
        let loser = if trial.1 < best.1 {
            std::mem::replace(&mut best, trial).0
        } else {
            s
        };
        *(if loser < best.0 {
            &mut left
        } else {
            &mut right
        }) = loser;
    }
    best
}
