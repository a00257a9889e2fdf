//! From chains to tables: what stands in the gaps, and what is wrong with the arrangement.
//!
//! That is a missing or an extra entry, entries out of step with their partners, subscripts that do
//! not count evenly, or nodes and weights that run in opposite directions.

use super::chains::Chain;
use super::literals::Literal;
use super::pairs::Pair;
use super::walk::FAR;
use crate::check::candidate::{Candidate, Column, Entry};
use crate::read::Place;

/// Numbers are written alike if their digits differ by no more than trailing zeros tend to.
const ALIKE_DIGITS: u16 = 2;

/// For each true value, the position of the literal that stands for it.
pub type Slots = Vec<Option<usize>>;

pub struct Found {
    /// By `Column`.
    pub columns: [Slots; 2],
    pub flaws: Vec<String>,
}

/// Marks the literals of the tables as `taken`.
pub fn tables(pairs: &[Pair], literals: &[Literal], taken: &mut [bool]) -> Vec<Found> {
    for position in pairs.iter().flatten().flat_map(Chain::positions) {
        taken[position] = true;
    }
    let mut file = File { literals, taken };
    let mut tables: Vec<Found> = pairs.iter().map(|pair| file.table(pair)).collect();
    for table in &mut tables {
        let stray = table.columns.iter().find_map(|slots| file.stray(slots));
        table.flaws.extend(stray.map(|literal| {
            format!(
                "{} has {:?} among the entries, where none belongs",
                literal.place, literal.number.value
            )
        }));
        table.flaws.extend(misordered(&table.columns, literals));
        table.flaws.extend(
            table
                .columns
                .iter()
                .find_map(|slots| misnumbered(slots, literals)),
        );
    }
    tables
}

struct File<'a> {
    literals: &'a [Literal],
    taken: &'a mut [bool],
}

impl File<'_> {
    fn table(&mut self, pair: &Pair) -> Found {
        let mut columns = [(); 2].map(|()| vec![None; pair[0].n]);
        let usual = pair.iter().find_map(Chain::stride).unwrap_or(1);
        for chain in pair {
            columns[chain.column as usize] = self.slots(chain, chain.stride().unwrap_or(usual));
        }
        if let [single] = &pair[..] {
            let own = single.column as usize;
            if let Some(partner) = self.beside(&columns[own], usual) {
                columns[1 - own] = partner;
            }
        }
        Found {
            columns,
            flaws: Vec::new(),
        }
    }

    fn is_in_list(&self, position: usize) -> bool {
        self.literals[position..]
            .iter()
            .take(2)
            .any(|literal| literal.listed)
    }

    /// Whether a literal is free, and could be an entry of the same array as `entry`.
    fn could_join(&self, position: usize, entry: usize) -> bool {
        let (Some(literal), other) = (self.literals.get(position), self.literals[entry]) else {
            return false;
        };
        let (own, others) = (literal.number.precision(), other.number.precision());
        let alike = own.last_place == others.last_place
            || own.significant.abs_diff(others.significant) <= ALIKE_DIGITS;
        let linked = self.literals[if position < entry {
            position + 1
        } else {
            position
        }]
        .listed;
        !self.taken[position] && literal.in_comment == other.in_comment && (linked || alike)
    }

    /// The matches of a chain, and in each gap the literal that is in step with them.
    fn slots(&mut self, chain: &Chain, stride: isize) -> Slots {
        let mut slots = vec![None; chain.n];
        let in_lists = chain
            .positions()
            .filter(|&position| self.is_in_list(position))
            .count();
        let in_step = |a: usize, b: usize| a.abs_diff(b) == stride.unsigned_abs();
        for (k, found) in chain.matches.iter().enumerate() {
            // A true value elsewhere in the code, say in a test, does not mend an array.
            let mut around = chain.matches[k.saturating_sub(1)..].iter().take(3);
            let apart = !self.is_in_list(found.position)
                && !around.any(|other| in_step(other.position, found.position));
            if !apart || 2 * in_lists <= chain.matches.len() {
                slots[found.index] = Some(found.position);
            }
        }
        let forward = (1..chain.n).map(|i| (i, i - 1, stride));
        let backward = (1..chain.n).rev().map(|i| (i - 1, i, -stride));
        for (gap, neighbour, step) in forward.chain(backward) {
            if let (None, Some(entry)) = (slots[gap], slots[neighbour]) {
                let position = entry.checked_add_signed(step);
                slots[gap] = position.filter(|&position| self.could_join(position, entry));
                slots[gap].inspect(|&position| self.taken[position] = true);
            }
        }
        slots
    }

    /// The literals that stand where the other column would: in the next array, or one after
    /// each entry. They may be zeros, or follow another convention.
    fn beside(&mut self, slots: &Slots, stride: isize) -> Option<Slots> {
        let offset = if stride.abs() == 1 {
            slots.len() as isize
        } else {
            1
        };
        let shifted = |offset: isize| {
            let shift = |slot: &Option<usize>| {
                let position = (*slot)?.checked_add_signed(offset)?;
                let free = self.taken.get(position) == Some(&false);
                (self.could_join(position, (*slot)?) || (free && self.is_in_list(position)))
                    .then_some(Some(position))
            };
            slots.iter().map(shift).collect::<Option<Slots>>()
        };
        let partner = shifted(offset).or_else(|| shifted(-offset))?;
        partner
            .iter()
            .flatten()
            .for_each(|&position| self.taken[position] = true);
        Some(partner)
    }

    /// An entry too many, which in an array moves all that follow.
    fn stray(&self, slots: &Slots) -> Option<Literal> {
        let others = |pair: &[Option<usize>]| {
            let (a, b) = (pair[0]?, pair[1]?);
            let between = (a.min(b) + 1..a.max(b)).take(FAR.literals);
            Some(between.filter(move |&position| self.could_join(position, a.min(b))))
        };
        let steps = || slots.windows(2).filter_map(others);
        let mut counts: Vec<usize> = steps().map(Iterator::count).collect();
        counts.sort_unstable();
        // Each row may have other columns. Only a step that is unlike most others is suspect.
        let usual = *counts.get(counts.len().checked_sub(1)? / 2)?;
        let ascends = slots.iter().flatten().next() < slots.iter().flatten().nth(1);
        let onward = |pair: &&[Option<usize>]| (pair[0] < pair[1]) == ascends;
        let mut steps = slots.windows(2).filter(onward).filter_map(others);
        steps
            .find_map(|mut step| step.nth(usual))
            .map(|position| self.literals[position])
    }
}

/// Values that may each be right, but would be paired wrongly.
fn misordered([nodes, weights]: &[Slots; 2], literals: &[Literal]) -> Option<String> {
    let points: Vec<(usize, usize)> = nodes
        .iter()
        .zip(weights)
        .filter_map(|(x, w)| x.zip(*w))
        .collect();
    let steps = || points.windows(2).map(|step| (step[0], step[1]));
    let opposed = |&((x, w), (next_x, next_w)): &_| (x < next_x) != (w < next_w);
    if points.len() > 1 && steps().all(|step| opposed(&step)) {
        return Some("the nodes and the weights run in opposite directions".to_owned());
    }
    let value = |position: usize| literals[position].number.value;
    let exchanged = |&((x, w), (next_x, next_w)): &_| {
        (x < w) != (next_x < next_w) && value(x) != value(w) && value(next_x) != value(next_w)
    };
    let ((x, _), (next_x, _)) = steps().find(|step| opposed(step) || exchanged(step))?;
    let (first, second) = (literals[x].place, literals[next_x].place);
    Some(format!(
        "the entries near {} are out of order",
        first.min(second).through(first.max(second))
    ))
}

/// Where each value is assigned to an element, one that goes to the wrong element.
fn misnumbered(slots: &Slots, literals: &[Literal]) -> Option<String> {
    let assigned =
        |slot: &Option<usize>| Some((literals[(*slot)?].subscript?, literals[(*slot)?].place));
    let elements: Vec<(i32, Place)> = slots.iter().map(assigned).collect::<Option<_>>()?;
    let mut steps = elements
        .iter()
        .zip(&elements[1..])
        .map(|((a, _), (b, place))| (b.wrapping_sub(*a), place));
    let (first, _) = steps.next()?;
    let (_, place) = steps.find(|&(step, _)| step != first)?;
    Some(format!("the subscripts do not count evenly up to {place}"))
}

impl Found {
    pub fn candidate(&self, literals: &[Literal]) -> Candidate {
        let given = |column: Column| {
            self.columns[column as usize]
                .iter()
                .flatten()
                .map(|&position| literals[position])
        };
        let whereabouts = |column: Column| {
            let places = || given(column).map(|literal| literal.place);
            let comment = if given(column).all(|literal| literal.in_comment) {
                " in a comment"
            } else {
                ""
            };
            let (count, span) = (places().count(), places().min()?.through(places().max()?));
            Some(format!("{count} {}{comment} on {span}", column.name()))
        };
        let found: Vec<String> = Column::BOTH.into_iter().filter_map(whereabouts).collect();
        let remarks = vec![format!("found {}", found.join(", and "))];
        let entry = |slot: &Option<usize>| {
            slot.map(|position| {
                let Literal {
                    number,
                    place,
                    single,
                    ..
                } = literals[position];
                Entry {
                    number,
                    place,
                    single,
                }
            })
        };
        Candidate {
            rule: multiexp::rule(self.columns[0].len()),
            columns: self
                .columns
                .each_ref()
                .map(|slots| slots.iter().map(entry).collect()),
            remarks,
            flaws: self.flaws.clone(),
        }
    }
}
