//! Tables that are wrong throughout, so that no value of theirs is a seed.
//!
//! They are known by their shape. Nodes run one way, so each such run among the literals that are
//! left gives a size, and is held against the rule of that size. Other Gaussian rules have similar
//! nodes, and it is the weights that tell them apart.

use super::chains::{Chain, enough_evidence};
use super::literals::Literal;
use super::pairs::Pair;
use super::walk::{FAR, Match};
use crate::check::candidate::Column;

/// The most numbers in a row of a table.
const MAX_STRIDE: usize = 6;
/// So many neighbours at either end may continue a run by chance.
const MAX_OVERRUN: usize = 2;
/// A value resembles the true one within this relative error. One in so many need not.
const SIMILAR: f64 = 0.05;
const OUTLIERS: usize = 4;
/// So does a column that is the true one times a factor up to this, as closely as `ALIKE`.
const MAX_FACTOR: f64 = 1.3;
const ALIKE: f64 = 1e-3;
/// Nodes are a table without their weights if every one is this close.
const CLOSE: f64 = 5e-3;
/// No value earns more evidence than one with this error, which a seed would have.
const LEAST_ERROR: f64 = 1e-4;

/// Among the literals of the code that are not `taken`.
pub fn pairs(literals: &[Literal], taken: &[bool]) -> Vec<Pair> {
    let is_free = |&position: &usize| !taken[position] && !literals[position].in_comment;
    let free: Vec<usize> = (0..literals.len()).filter(is_free).collect();
    let mut file = File {
        literals,
        used: vec![false; free.len()],
        free,
    };
    let mut pairs = Vec::new();
    for step in (1..=MAX_STRIDE as isize).flat_map(|stride| [stride, -stride]) {
        for run in file.runs(step) {
            pairs.extend(file.table(run));
        }
    }
    pairs
}

/// `n` of the free literals, evenly spaced.
#[derive(Clone, Copy)]
struct Run {
    first: isize,
    step: isize,
    n: usize,
}

impl Run {
    fn at(self, i: usize) -> usize {
        (self.first + self.step * i as isize) as usize
    }
}

/// How a run compares with a true column.
struct Likeness {
    run: Run,
    column: Column,
    /// In digits, as for a chain.
    evidence: f32,
    worst: f64,
}

struct File<'a> {
    literals: &'a [Literal],
    free: Vec<usize>,
    used: Vec<bool>,
}

impl File<'_> {
    fn get(&self, k: usize) -> Option<&Literal> {
        let position = self.free.get(k).filter(|_| !self.used[k])?;
        Some(&self.literals[*position])
    }

    /// The longest runs that ascend, but for what errors may do to the last, crowded nodes.
    fn runs(&self, step: isize) -> Vec<Run> {
        let value = |k: isize| {
            self.get(k as usize)
                .map_or(0.0, |literal| literal.number.value)
        };
        let rises = |k: isize| value(k) > 0.0 && value(k + step) > (1.0 - SIMILAR) * value(k);
        let starts = (0..self.free.len() as isize).filter(|&k| rises(k) && !rises(k - step));
        let run = |first: isize| Run {
            first,
            step,
            n: 1 + (0..).take_while(|i| rises(first + i * step)).count(),
        };
        let is_near_zero = |run: &Run| value(run.first) < MAX_FACTOR * multiexp::rule(2).nodes()[0];
        starts.map(run).filter(is_near_zero).collect()
    }

    fn table(&mut self, run: Run) -> Option<Pair> {
        let trims = (0..=MAX_OVERRUN).flat_map(|a| (0..=MAX_OVERRUN).map(move |b| (a, b)));
        let trimmed = trims.filter_map(|(before, after)| {
            let (first, n) = (run.at(before) as isize, run.n.checked_sub(before + after)?);
            self.likeness(Run { first, n, ..run }, Column::Nodes)
        });
        let evidence =
            |table: &Vec<Likeness>| table.iter().map(|column| column.evidence).sum::<f32>();
        let with_weights = |nodes: Likeness| match self.weights(nodes.run) {
            Some(weights) => Some(vec![nodes, weights]),
            None => (nodes.worst <= CLOSE).then(|| vec![nodes]),
        };
        let best = (trimmed.filter_map(with_weights))
            .max_by(|a, b| evidence(a).total_cmp(&evidence(b)))
            .filter(|best| evidence(best) >= enough_evidence(self.literals.len()))?;
        Some(best.iter().map(|column| self.take(column)).collect())
    }

    /// The best run that is laid out like the nodes, and near them.
    fn weights(&self, nodes: Run) -> Option<Likeness> {
        let (stride, n) = (nodes.step.abs(), nodes.n as isize);
        let gaps = 0..if stride == 1 {
            FAR.literals as isize
        } else {
            stride - 1
        };
        let beside = |(gap, side): (isize, isize)| {
            let first = nodes.first + side * (gap + if stride == 1 { n } else { 1 });
            let mut found = self.likeness(Run { first, ..nodes }, Column::Weights)?;
            found.evidence -= (1.0 + gap as f32).log10();
            Some(found)
        };
        let found = gaps
            .flat_map(|gap| [(gap, 1), (gap, -1)])
            .filter_map(beside);
        found.max_by(|a, b| a.evidence.total_cmp(&b.evidence))
    }

    /// `None` unless the run resembles that column of the rule of its size.
    fn likeness(&self, run: Run, column: Column) -> Option<Likeness> {
        let truth = column.of(multiexp::try_rule(run.n).ok().filter(|_| run.n > 1)?);
        let ratio = |i: usize| Some(self.get(run.at(i))?.number.value / truth[i]);
        let factor =
            ratio(run.n / 2).filter(|factor| (1.0 / MAX_FACTOR..MAX_FACTOR).contains(factor))?;
        let (mut evidence, mut worst, mut outliers, mut before) = (0.0, 0.0_f64, 0, 1.0_f64);
        for (i, value) in truth.iter().enumerate() {
            let (ratio, unit) = (ratio(i)?, f64::from(self.get(run.at(i))?.unit));
            let error = (ratio - 1.0).abs();
            if error <= SIMILAR || (ratio - factor).abs() <= ALIKE {
                let doubt = error.min((ratio - before).abs()).max(0.5 * unit / value);
                evidence -= (2.0 * doubt.max(LEAST_ERROR)).log10().min(0.0) as f32;
            } else {
                outliers += 1;
            }
            if OUTLIERS * outliers > run.n {
                return None;
            }
            (worst, before) = (worst.max(error), ratio);
        }
        Some(Likeness {
            run,
            column,
            evidence,
            worst,
        })
    }

    fn take(&mut self, &Likeness { run, column, .. }: &Likeness) -> Chain {
        let take = |index: usize| {
            self.used[run.at(index)] = true;
            Match {
                index,
                position: self.free[run.at(index)],
                evidence: 0.0,
            }
        };
        Chain {
            n: run.n,
            column,
            matches: (0..run.n).map(take).collect(),
        }
    }
}
