//! What a header says about its columns.

use super::{Number, cells};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Role {
    Node,
    Weight,
    /// These two stand in where there is no x or w.
    Radius,
    RadialWeight,
    /// The size of the rule, unless it turns out to be an index.
    Size,
    Index,
    Other,
}

/// The role of a heading such as `X`, `w_i`, `Nodes` or `weight (a.u.)`.
fn role(heading: &str) -> Role {
    let heading = heading.to_lowercase();
    let roles = heading
        .split(|c: char| !c.is_ascii_alphabetic())
        .map(|word| match word {
            "x" | "xi" | "xk" | "node" | "nodes" | "point" | "points" | "root" | "roots"
            | "abscissa" | "abscissas" | "abscissae" | "position" => Role::Node,
            "w" | "wi" | "wk" | "wt" | "weight" | "weights" | "mass" | "masses" => Role::Weight,
            "r" | "ri" | "radius" | "radii" => Role::Radius,
            "u" | "ui" => Role::RadialWeight,
            "n" | "size" => Role::Size,
            "i" | "j" | "k" | "index" | "idx" | "no" | "id" => Role::Index,
            _ => Role::Other,
        });
    let roles: Vec<Role> = roles.filter(|&role| role != Role::Other).collect();
    // "node weight" is a weight, and "w(x)" is one too.
    match roles.contains(&Role::Weight) {
        true => Role::Weight,
        false => roles.first().copied().unwrap_or(Role::Other),
    }
}

/// Whether a cell could name a column: a few words, and no value among them.
fn is_name(cell: &str) -> bool {
    let before_unit = cell.split(['(', '[']).next().unwrap_or(cell);
    let words: Vec<&str> = before_unit.split_whitespace().collect();
    words.len() <= 3
        && !words
            .iter()
            .any(|word| word.contains('=') || Number::parse(word).is_some())
}

/// Each way to read a line as column names, and whether a delimiter set them apart.
fn readings(line: &str) -> impl Iterator<Item = (Vec<Role>, bool)> {
    let delimited = cells::split_at(line, |c| matches!(c, ',' | ';' | '\t' | '|'));
    let aligned = line
        .split("  ")
        .map(str::trim)
        .filter(|cell| !cell.is_empty())
        .collect();
    let mut words = cells::split_at(line, char::is_whitespace);
    words.retain(|word| !word.starts_with(['(', '[']));
    // Prose, such as "Weights and nodes", has the right number of words by chance.
    if words
        .iter()
        .any(|word| ["and", "of", "for", "the"].contains(&word.to_lowercase().as_str()))
    {
        words.clear();
    }
    let ways = [(delimited, true), (aligned, false), (words, false)].into_iter();
    ways.filter(|(headings, _)| headings.iter().all(|heading| is_name(heading)))
        .map(|(headings, delimited)| (headings.into_iter().map(role).collect(), delimited))
}

/// How many of the two columns that matter have a name.
pub(super) fn named(roles: &[Role]) -> usize {
    let kinds = [
        [Role::Node, Role::Radius],
        [Role::Weight, Role::RadialWeight],
    ];
    kinds
        .iter()
        .filter(|kind| roles.iter().any(|role| kind.contains(role)))
        .count()
}

/// The roles of `width` columns, if the line is a header for them and not a title.
pub(super) fn roles(line: &str, width: usize) -> Option<Vec<Role>> {
    readings(line).find_map(|(mut roles, delimited)| {
        let named = named(&roles);
        // Data frames leave their index without a heading. As a size it must prove to be one.
        if roles.len() + 1 == width && named == 2 {
            let sized = roles.contains(&Role::Size);
            roles.insert(0, if sized { Role::Index } else { Role::Size });
        }
        // A lone name counts only where a delimiter, or an index, shows that this is no title.
        let plain = delimited || roles.contains(&Role::Index);
        (roles.len() == width && (named == 2 || (named == 1 && plain))).then_some(roles)
    })
}

/// The number of columns, if the line can be nothing but a header.
pub(super) fn certain_width(line: &str) -> Option<usize> {
    let certain = |(roles, delimited): &(Vec<Role>, bool)| {
        named(roles) == 2 && (*delimited || !roles.contains(&Role::Other))
    };
    readings(line).find(certain).map(|(roles, _)| roles.len())
}
