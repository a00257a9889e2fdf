//! The one-point rule. Any code may have 0.125 and 2.0, so only their company shows it.

use super::complete::Found;
use super::literals::Literal;
use crate::check::candidate::Column;

/// Under the names of x and w, values so close are meant as the rule.
const NEAR: f64 = 0.02;

/// The rule is looked for just before and after the other tables or their columns, and further
/// from them where its names or its digits show it; before its own r = ln 8, as in our exports;
/// and in a file that has no other real numbers.
pub fn tables(others: &[Found], literals: &[Literal], taken: &mut [bool]) -> Vec<Found> {
    let rule = multiexp::rule(1);
    let (x, w) = (rule.nodes()[0], rule.weights()[0]);
    let value = |position: usize| literals[position].number.value;
    // Zeros may pad the rows of a rectangular array.
    let before = |position: usize| {
        (0..position)
            .rev()
            .take(multiexp::MAX_N)
            .find(|&k| value(k) != 0.0)
    };
    let after = |position: usize| {
        (position + 1..literals.len())
            .take(multiexp::MAX_N)
            .find(|&k| value(k) != 0.0)
    };

    let mut places: Vec<[Option<usize>; 2]> = Vec::new();
    for table in others {
        let ends = |pick: fn(usize, usize) -> usize| {
            table
                .columns
                .each_ref()
                .map(|slots| slots.iter().flatten().copied().reduce(pick))
        };
        let (starts, ends) = (ends(usize::min), ends(usize::max));
        let last = starts.into_iter().flatten().min().and_then(before);
        let next = ends.into_iter().flatten().max().and_then(after);
        places.extend([[last.and_then(before), last], [next, next.and_then(after)]]);
        places.extend([
            starts.map(|start| before(start?)),
            ends.map(|end| after(end?)),
        ]);
    }
    let is_marked = |node: usize, weight: usize| {
        let is = |position: usize, column: Column, truth: f64| {
            let Literal { named, padded, .. } = literals[position];
            let error = (value(position) / truth - 1.0).abs();
            (named == Some(column) && error <= NEAR) || (padded && error == 0.0)
        };
        is(node, Column::Nodes, x) && is(weight, Column::Weights, w)
    };
    if !others.is_empty() {
        let marked = (1..literals.len()).filter(|&k| is_marked(k - 1, k) || is_marked(k, k - 1));
        places.extend(marked.map(|k| [Some(k - 1), Some(k)]));
    }
    // There it must be written as a table is, and not be part of a formula or of another array.
    let is_other = |position: usize| !taken[position] && value(position) != 0.0;
    places.retain(|place| {
        place.iter().flatten().all(|&position| {
            let joins = |other: usize| {
                let link = literals.get(other.max(position));
                link.is_some_and(|link| link.listed)
                    && is_other(other)
                    && !place.contains(&Some(other))
            };
            !literals[position].scalar
                && !joins(position + 1)
                && !position.checked_sub(1).is_some_and(joins)
        })
    });
    let ([radius], _) = rule.radial(1.0).to_arrays();
    let radii = (2..literals.len()).filter(|&position| value(position) == radius);
    places.extend(radii.map(|position| [Some(position - 2), Some(position - 1)]));
    if literals.len() == 2 && value(0).min(value(1)) == x && value(0).max(value(1)) == w {
        places.push([Some(0), Some(1)]);
    }

    let mut found = Vec::new();
    for [a, b] in places {
        let Some((a, b)) = a.zip(b) else { continue };
        let is_rule = |&(node, weight): &(usize, usize)| {
            let (marked, node, weight) = (is_marked(node, weight), value(node), value(weight));
            marked || (node == x && is_slip_for(weight, w)) || (weight == w && is_slip_for(node, x))
        };
        let pair = [(a, b), (b, a)].into_iter().find(is_rule);
        if let Some((node, weight)) = pair.filter(|_| !taken[a] && !taken[b]) {
            (taken[a], taken[b]) = (true, true);
            found.push(Found {
                columns: [vec![Some(node)], vec![Some(weight)]],
                flaws: Vec::new(),
            });
        }
    }
    found
}

/// Whether `given` is `truth`, but for its sign or for one digit.
fn is_slip_for(given: f64, truth: f64) -> bool {
    let [given, truth] = [given.abs(), truth].map(|value| format!("{value:.15}"));
    let differences = given.bytes().zip(truth.bytes()).filter(|(a, b)| a != b);
    given.len() == truth.len() && differences.count() <= 1
}
