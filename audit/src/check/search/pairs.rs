//! Which chain of nodes goes with which chain of weights, and which chains are chance.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use super::chains::{Chain, enough_evidence};
use super::literals::Literal;
use super::walk::FAR;

/// The chains of one table: two, or a certain one without a partner.
pub type Pair = Vec<Chain>;

pub fn pair(chains: Vec<Chain>, literals: &[Literal]) -> Vec<Pair> {
    let in_comment = |chain: &Chain| literals[chain.matches[0].position].in_comment;
    let certain = |chain: &Chain| chain.is_certain(literals.len());
    let mut by_size: BTreeMap<usize, Vec<Chain>> = BTreeMap::new();
    for chain in chains {
        by_size.entry(chain.n).or_default().push(chain);
    }

    let mut pairs = Vec::new();
    for mut chains in by_size.into_values() {
        chains.sort_by_cached_key(start);
        let (comments, code): (Vec<Chain>, Vec<Chain>) = chains.into_iter().partition(in_comment);
        let mut single = Vec::new();
        for chains in [code, comments] {
            let (sure, unsure): (Vec<Chain>, _) = chains.into_iter().partition(certain);
            let mut rest = in_turn(sure, &mut pairs);
            rest.extend(unsure);
            rest.sort_by_cached_key(start);
            single.extend(
                neighbours(rest, &mut pairs, literals.len())
                    .into_iter()
                    .filter(certain),
            );
        }
        // A code may use the nodes and keep the weights in a comment.
        let single = in_turn(single, &mut pairs);
        pairs.extend(single.into_iter().map(|chain| vec![chain]));
    }

    // A comment counts only with a whole table that the code does not have.
    let is_remark = |pair: &Pair| pair.iter().all(in_comment);
    let in_code = pairs.iter().filter(|pair| !is_remark(pair));
    let in_code: BTreeSet<usize> = in_code.map(|pair| pair[0].n).collect();
    pairs.retain(|pair| {
        let whole = pair.len() == 2 && pair.iter().any(Chain::is_most);
        !is_remark(pair) || (whole && !in_code.contains(&pair[0].n))
    });
    pairs
}

fn start(chain: &Chain) -> usize {
    chain.positions().min().unwrap_or(0)
}

/// Pairs the first nodes with the first weights, and so on. Gives back those left over.
fn in_turn(chains: Vec<Chain>, pairs: &mut Vec<Pair>) -> Vec<Chain> {
    let mut waiting: VecDeque<Chain> = VecDeque::new();
    for chain in chains {
        if waiting
            .front()
            .is_some_and(|first| first.column != chain.column)
        {
            pairs.push(waiting.pop_front().into_iter().chain([chain]).collect());
        } else {
            waiting.push_back(chain);
        }
    }
    waiting.into()
}

/// Pairs chains that stand close together and are beyond chance between them, as those of a
/// small table with few digits are. Gives back those left over.
fn neighbours(chains: Vec<Chain>, pairs: &mut Vec<Pair>, literals: usize) -> Vec<Chain> {
    let belong = |first: &Chain, second: &Chain| {
        let end = first.positions().max().unwrap_or(0);
        let cost = (start(second).saturating_sub(end).max(1) as f32).log10();
        // A test may well quote one node and its weight.
        let several = first.matches.len() + second.matches.len() > 2 || first.n == 2;
        let evident =
            several && first.evidence() + second.evidence() - cost >= enough_evidence(literals);
        first.column != second.column
            && start(second) <= end + FAR.literals
            && (evident || first.is_certain(literals) || second.is_certain(literals))
    };
    let mut left: Vec<Chain> = Vec::new();
    for chain in chains {
        match left.pop_if(|last| belong(last, &chain)) {
            Some(last) => pairs.push(vec![last, chain]),
            None => left.push(chain),
        }
    }
    left
}
