//! Follows one true column through the literals, both ways from a seed.
//!
//! Evidence is counted in decimal digits: a match earns those in which it agrees beyond what any
//! smooth sequence would, and pays for the places that were tried.

use super::literals::Literal;
use crate::check::candidate::Column;
use crate::read::Precision;

/// A seed has at least so many digits. With no more, it needs this evidence by itself.
pub const SEED_DIGITS: i16 = 3;
const SHORT_SEED_EVIDENCE: f32 = 1.0;
/// A literal matches within its last digit, or within this part of the `resolution`.
const CLOSE: f64 = 0.1;
/// Where the next value is looked for: past the other columns of a row, and two wrong entries.
const NEAR: Reach = Reach {
    literals: 16,
    entries: 3,
};
/// And once a chain is `ESTABLISHED`: past a caption, another array or a lost line.
pub const FAR: Reach = Reach {
    literals: 128,
    entries: 17,
};
/// Two matches may be chance, and a third in step with them hardly is.
const ESTABLISHED: usize = 3;
/// A good match has at least this part of the evidence of the one before.
const GOOD_SHARE: f32 = 0.5;
/// What a far match must earn, after paying for the search.
const FAR_EVIDENCE: f32 = 1.0;
/// A chain whose evidence falls so low is following noise.
const GIVE_UP: f32 = -2.0;

#[derive(Clone, Copy)]
pub struct Reach {
    pub literals: usize,
    entries: usize,
}

#[derive(Clone, Copy)]
pub struct Match {
    /// In the true column, and among the literals.
    pub index: usize,
    pub position: usize,
    pub evidence: f32,
}

/// The step among the literals for each step along the column, if it is a whole number.
pub fn stride(a: Match, b: Match) -> Option<isize> {
    let (positions, indices) = (
        b.position as isize - a.position as isize,
        b.index as isize - a.index as isize,
    );
    (positions % indices == 0).then_some(positions / indices)
}

/// A true value from which a walk may start.
pub struct Anchor {
    pub value: f64,
    pub truth: &'static [f64],
    pub column: Column,
    pub index: usize,
}

/// The matches through a seed, if the file has the column ascending (`order` 1) or descending (−1).
pub fn follow(
    literals: &[Literal],
    anchor: &Anchor,
    position: usize,
    order: isize,
) -> Option<Vec<Match>> {
    let seed = literals[position];
    let walk = Walk {
        literals,
        anchor,
        order,
        precision: seed.number.precision(),
        in_comment: seed.in_comment,
    };
    let seed = walk
        .target(anchor.index, 0)?
        .matched_by(position as isize)?;
    // The fewest digits match a great many anchors, so they must tell more.
    let fewest = walk.precision.significant == SEED_DIGITS;
    if seed.evidence <= if fewest { SHORT_SEED_EVIDENCE } else { 0.0 } {
        return None;
    }
    let mut matches = vec![seed];
    for side in [-1, 1] {
        matches.reverse();
        walk.extend(&mut matches, side);
    }
    if order < 0 {
        matches.reverse();
    }
    Some(matches)
}

struct Walk<'a> {
    literals: &'a [Literal],
    anchor: &'a Anchor,
    order: isize,
    /// The seed's digits. A literal with fewer, such as `0.5`, is not close to everything.
    precision: Precision,
    in_comment: bool,
}

/// A true value that is looked for.
struct Target<'a> {
    walk: &'a Walk<'a>,
    index: usize,
    value: f64,
    /// About how far the value moves from one rule to the next, or along its column.
    resolution: f64,
}

impl Target<'_> {
    fn matched_by(&self, position: isize) -> Option<Match> {
        let literal = self.walk.literals.get(position as usize)?;
        let (error, close) = (
            (literal.number.value.abs() - self.value).abs(),
            CLOSE * self.resolution,
        );
        if (error > close && error > literal.unit as f64)
            || literal.in_comment != self.walk.in_comment
        {
            return None;
        }
        let unit = literal
            .number
            .precision()
            .finer(self.walk.precision)
            .unit(self.value);
        let doubt = error.max(0.5 * unit).max(f64::EPSILON * self.value);
        (error <= close.max(unit)).then(|| Match {
            index: self.index,
            position: position as usize,
            evidence: (self.resolution / doubt).log10().max(0.0) as f32,
        })
    }

    /// The matches among `positions`, each of which costs more than the one before.
    fn among(
        &self,
        positions: impl Iterator<Item = isize>,
        tries: usize,
    ) -> impl Iterator<Item = Match> {
        positions
            .zip(1..)
            .filter_map(move |(position, k): (isize, usize)| {
                let mut found = self.matched_by(position)?;
                found.evidence -= ((k * tries) as f32).log10();
                Some(found)
            })
    }
}

impl Walk<'_> {
    fn target(&self, index: usize, offset: isize) -> Option<Target<'_>> {
        let index = index.checked_add_signed(offset)?;
        let value = *self.anchor.truth.get(index)?;
        let size = match self.anchor.column {
            Column::Nodes => value.min(1.0 - value),
            Column::Weights => value,
        };
        Some(Target {
            walk: self,
            index,
            value,
            resolution: size / self.anchor.truth.len() as f64,
        })
    }

    /// Adds matches after the last one, towards the start (`side` −1) or the end (1) of the file.
    fn extend(&self, matches: &mut Vec<Match>, side: isize) {
        let mut evidence: f32 = matches.iter().map(|found| found.evidence).sum();
        while let Some(next) = self.next(matches, side).filter(|_| evidence > GIVE_UP) {
            evidence += next.evidence;
            matches.push(next);
        }
    }

    fn next(&self, matches: &[Match], side: isize) -> Option<Match> {
        let last = matches[matches.len() - 1];
        let step = match matches {
            [.., before, _] => stride(*before, last).map(isize::abs),
            _ => None,
        };
        // The true value `k` on from a match, and its match if that is as many steps on.
        let target =
            |from: Match, k: usize| self.target(from.index, side * self.order * k as isize);
        let in_step = |from: Match, k: usize| {
            target(from, k)?.matched_by(from.position as isize + side * step? * k as isize)
        };
        let after = |start: usize, reach: Reach| {
            (1..=reach.literals as isize).map(move |k| start as isize + side * k)
        };
        // A poor match may be chance, so it is taken only if there is no good one.
        let good = GOOD_SHARE * last.evidence;

        let near = |k: usize| {
            let target = target(last, k).filter(|_| k <= NEAR.entries)?;
            let found = target
                .among(after(last.position, NEAR), k)
                .chain(in_step(last, k));
            found.max_by(|a, b| a.evidence.total_cmp(&b.evidence))
        };
        let established = matches.len() >= ESTABLISHED;
        let far = |k: usize| {
            // A printed table may go on in another column, beside its own first row.
            let row = step.filter(|&step| side > 0 && k <= NEAR.entries && step > 1);
            let top = row.map(|row| matches[0].position.saturating_sub(row as usize));
            let beside = top.into_iter().flat_map(|top| after(top, NEAR));
            let onward = after(last.position, FAR).take_while(|_| established);
            // What follows a jump helps to pay for it.
            let support = |found: Match| {
                let following = (1..=FAR.entries).map_while(|k| in_step(found, k));
                following.fold(found.evidence, |sum, next| sum + next.evidence)
            };
            let target = target(last, k)?;
            let found = target
                .among(beside.chain(onward), k)
                .max_by(|a, b| support(*a).total_cmp(&support(*b)))?;
            let is_new = || matches.iter().all(|other| other.position != found.position);
            (support(found) >= FAR_EVIDENCE.max(good) && is_new()).then_some(found)
        };
        let is_good = |found: &Match| found.evidence >= good;
        let reach = if established { FAR } else { NEAR };
        (1..=NEAR.entries)
            .find_map(|k| in_step(last, k).filter(is_good))
            .or_else(|| {
                (1..=reach.entries).find_map(|k| near(k).filter(is_good).or_else(|| far(k)))
            })
            .or_else(|| (1..=NEAR.entries).find_map(near))
    }
}
