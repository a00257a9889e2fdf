//! Runs of literals that follow the nodes, or the weights, of some rule.
//!
//! The method is seed and extend, as in BLAST (Altschul et al., J. Mol. Biol. 215, 403 (1990)).
//! A few values of each true column are anchors. A literal that is close to one is a seed, and
//! from there the column is followed both ways through the file.

use super::literals::Literal;
use super::walk::{Anchor, Match, SEED_DIGITS, follow, stride};
use crate::check::candidate::Column;

/// Enough that every quarter of a column has two.
const ANCHORS_PER_COLUMN: usize = 8;
/// A seed is right to its digits, or to this relative error.
const SEED_ERROR: f64 = 1e-4;
/// With less evidence, or under one in so many values, a chain is not kept even as a partner.
const LEAST_EVIDENCE: f32 = 2.0;
const LEAST_SHARE: usize = 4;
/// More evidence than a search costs, so that one match is not just reached more cheaply.
const FAR_BETTER: f32 = 3.5;
/// The evidence that a table needs: so much, and more for each tenfold of literals in the file.
/// One digit for each would just offset the seeds; the rest offsets the ways to combine them.
const BEYOND_CHANCE: f32 = 6.5;
const PER_TENFOLD: f32 = 1.5;
/// The mean evidence of a match that other Gaussian rules do not reach over half of a column,
/// and the one that they do not reach anywhere.
const MEAN_OF_MOST: f32 = 2.0;
const MEAN_OF_FRAGMENT: f32 = 6.0;

pub struct Chain {
    pub n: usize,
    pub column: Column,
    /// By ascending index.
    pub matches: Vec<Match>,
}

impl Chain {
    pub fn evidence(&self) -> f32 {
        self.matches.iter().map(|found| found.evidence).sum()
    }

    pub fn is_most(&self) -> bool {
        2 * self.matches.len() > self.n
    }

    /// Whether it is a MultiExp column by itself, in a file of so many literals.
    pub fn is_certain(&self, literals: usize) -> bool {
        let mean = if self.is_most() {
            MEAN_OF_MOST
        } else {
            MEAN_OF_FRAGMENT
        };
        let needed = enough_evidence(literals).max(mean * self.matches.len() as f32);
        self.matches.len() > 1 && self.evidence() >= needed
    }

    fn is_worth_keeping(&self) -> bool {
        LEAST_SHARE * self.matches.len() >= self.n && self.evidence() >= LEAST_EVIDENCE
    }

    pub fn positions(&self) -> impl Iterator<Item = usize> {
        self.matches.iter().map(|found| found.position)
    }

    /// The usual step among the literals from one value to the next; negative if they descend.
    pub fn stride(&self) -> Option<isize> {
        let mut strides: Vec<isize> = self
            .matches
            .windows(2)
            .filter_map(|pair| stride(pair[0], pair[1]))
            .collect();
        strides.sort_by_key(|stride| stride.abs());
        strides.get(strides.len().saturating_sub(1) / 2).copied()
    }
}

pub fn enough_evidence(literals: usize) -> f32 {
    BEYOND_CHANCE + PER_TENFOLD * (literals as f32).log10()
}

/// The chains among the literals. No two share a literal.
pub fn find(literals: &[Literal]) -> Vec<Chain> {
    let anchors = anchors(LEAST_SHARE * literals.len());
    let mut settled = vec![false; literals.len()];
    let mut chains = Vec::new();
    for (position, literal) in literals.iter().enumerate() {
        if settled[position] || literal.number.precision().significant < SEED_DIGITS {
            continue;
        }
        let value = literal.number.value.abs();
        let margin = SEED_ERROR * value + f64::from(literal.unit);
        let first = anchors.partition_point(|anchor| anchor.value < value - margin);
        let close = anchors[first..]
            .iter()
            .take_while(|anchor| anchor.value <= value + margin);
        let grown =
            close.flat_map(|anchor| [1, -1].map(|order| grow(literals, anchor, position, order)));
        let best = grown
            .flatten()
            .max_by(|a, b| a.evidence().total_cmp(&b.evidence()));
        if let Some(mut chain) = best {
            chain.matches.shrink_to_fit();
            if chain.matches.len() == chain.n {
                chain
                    .positions()
                    .for_each(|position| settled[position] = true);
            }
            chains.push(chain);
        }
    }

    compete(chains, literals.len())
}

/// A literal goes to a chain that it matches far better than the others do, or else to the one
/// with the most evidence. A chain that loses half of its literals is dropped.
fn compete(mut chains: Vec<Chain>, literals: usize) -> Vec<Chain> {
    let mut best = vec![f32::MIN; literals];
    for found in chains
        .iter()
        .filter(|chain| chain.is_most())
        .flat_map(|chain| &chain.matches)
    {
        best[found.position] = found.evidence.max(best[found.position]);
    }
    chains.sort_by_cached_key(|chain| std::cmp::Reverse(chain.evidence().to_bits()));
    let mut taken = vec![false; literals];
    chains.retain_mut(|chain| {
        let before = chain.matches.len();
        chain.matches.retain(|found| {
            !taken[found.position] && found.evidence + FAR_BETTER > best[found.position]
        });
        let kept = 2 * chain.matches.len() >= before && chain.is_worth_keeping();
        chain
            .positions()
            .for_each(|position| taken[position] = kept);
        kept
    });
    chains
}

/// Those of the rules with 2 to `largest` points, by ascending value.
fn anchors(largest: usize) -> Vec<Anchor> {
    // The start moves about with n, or the anchors of neighbouring rules would crowd together.
    let golden = (5f64.sqrt() - 1.0) / 2.0;
    let mut anchors = Vec::new();
    for n in 2..=largest.min(multiexp::MAX_N) {
        let step = (n / ANCHORS_PER_COLUMN).max(1);
        let start = ((n as f64 * golden).fract() * step as f64) as usize;
        for column in Column::BOTH {
            let truth = column.of(multiexp::rule(n));
            let anchor = |index: usize| Anchor {
                value: truth[index],
                truth,
                column,
                index,
            };
            anchors.extend((start..n).step_by(step).map(anchor));
        }
    }
    anchors.sort_unstable_by(|a, b| a.value.total_cmp(&b.value));
    anchors
}

fn grow(literals: &[Literal], anchor: &Anchor, position: usize, order: isize) -> Option<Chain> {
    let chain = Chain {
        n: anchor.truth.len(),
        column: anchor.column,
        matches: follow(literals, anchor, position, order)?,
    };
    chain.is_worth_keeping().then_some(chain)
}
