//! Whether to read a file by its columns, or to search it for the true values.
//!
//! A header is obeyed and a damaged row is an error, so the search never overrules those. A row
//! that the reader doubts is left out where the others then make a rule.

use std::cell::LazyCell;
use std::collections::BTreeSet;
use std::fmt;

use anyhow::{Result, anyhow, ensure};

use super::audit::Audit;
use super::candidate::Candidate;
use super::search::{self, Skip, Syntax};
use crate::read::{Choice, Faulty, Input, Place, Row, Table, Warnings, cells};

/// The search replaces the columns only with this many times fewer faults, since where both
/// readings are bad the columns give the better hints.
const FAR_FEWER: usize = 2;

/// The error for a file in which there is nothing to judge.
#[derive(Debug)]
pub struct NoTable {
    is_empty: bool,
}

impl fmt::Display for NoTable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self.is_empty {
            true => "it is empty, so there is no table in it",
            false => "there is no MultiExp table in it",
        })
    }
}

impl std::error::Error for NoTable {}

pub fn audit(
    input: &Input,
    syntax: Syntax,
    choice: &Choice,
    tolerance: Option<f64>,
) -> Result<Audit> {
    let search = |skip: Skip| match input {
        Input::Text(text) => search::text(text, syntax, skip),
        Input::Npy(array) => search::array(&array.values),
        Input::Npz(_) => Ok(Vec::new()),
    };
    let audit_of = |found: &[Candidate]| Audit::of(found, tolerance);
    let (is_text, bare_rows) = match input {
        Input::Text(text) => (true, bare_rows(text)),
        _ => (false, None),
    };

    let is_empty = matches!(input, Input::Text(text) if text.trim().is_empty());

    let read = input.tables(choice).and_then(|(tables, warnings)| {
        Ok((by_columns(&tables, &warnings, tolerance)?, tables, warnings))
    });
    let (mut audit, mut tables, mut warnings) = match (read, input) {
        (Ok(read), _) => read,
        (Err(error), Input::Npz(_)) => return Err(error),
        (Err(error), _) if choice.is_made() => return Err(error),
        (Err(error), _) if bare_rows.is_some() && error.is::<Faulty>() => return Err(error),
        (Err(error), _) => {
            let found =
                search(&|_, _| false).map_err(|limit| anyhow!("{limit}; as a table, {error:#}"))?;
            return match bare_rows {
                None | Some(0) if found.is_empty() => Err(NoTable { is_empty }.into()),
                Some(count) if found.is_empty() || is_damaged_table(&found, count) => Err(error),
                _ => Ok(audit_of(&found)),
            };
        }
    };

    let found = LazyCell::new(|| search(&|_, _| false));
    // Rows in source code are literals, which have a precision, and the code below is no footer.
    if is_text && !choice.is_made() && (bare_rows.is_none() || syntax.is_fortran()) {
        let found = found.as_ref().map_err(|limit| anyhow!("{limit}"))?;
        let is_single = found
            .iter()
            .flat_map(Candidate::entries)
            .any(|entry| entry.single);
        if is_single || (bare_rows.is_none() && !warnings.is_empty()) {
            ensure!(!found.is_empty(), NoTable { is_empty });
            return Ok(audit_of(found));
        }
    }
    // Here the true values tell whether a doubtful row is a point.
    if !audit.passed() && !warnings.doubtful.is_empty() {
        let doubtful: BTreeSet<Place> = warnings.doubtful.iter().copied().collect();
        let certain = |table: &Table| {
            let mut table = table.clone();
            table.rows.retain(|row| !doubtful.contains(&row.place));
            (!table.rows.is_empty()).then_some(table)
        };
        let fewer: Vec<Table> = tables.iter().filter_map(certain).collect();
        let settled = warnings.settled("is left out, as no point of the rule");
        let without = by_columns(&fewer, &settled, tolerance)?;
        if !fewer.is_empty() && FAR_FEWER * without.faults < audit.faults {
            (audit, tables, warnings) = (without, fewer, settled);
        }
    }
    // A header may be repeated on each page of one table.
    if !audit.passed() && tables.len() > 1 && rows(&tables).count() <= multiexp::MAX_N {
        let (rows, origin) = (rows(&tables).collect(), tables[0].origin.clone());
        let joined = by_columns(&[Table { rows, origin }], &warnings, tolerance)?;
        if joined.faults < audit.faults {
            audit = joined;
        }
    }
    // Without a header, two numbers on a line need not be a node and its weight.
    if !audit.passed() && tables.iter().all(|table| !table.origin.named) {
        let found = found.as_deref().unwrap_or_else(|limit| {
            audit.note(format!(
                "it is judged by its columns alone, and not searched, as {limit}"
            ));
            &[]
        });
        let entries = found.iter().flat_map(Candidate::entries).count();
        let nodes_and_weights = 2 * rows(&tables).count();
        if entries >= nodes_and_weights {
            let searched = audit_of(found);
            if FAR_FEWER * searched.faults < audit.faults {
                return Ok(searched);
            }
        }
    }
    drop(found);
    // What passed for titles may hold more tables.
    if is_text && !choice.is_made() {
        let places: Vec<Place> = rows(&tables).map(|row| row.place).collect();
        let others = search(&|place, line| {
            let (content, _) = cells::split_comment(line);
            places.binary_search(&place).is_ok() || content.is_empty()
        })?;
        others.iter().for_each(|candidate| audit.add(candidate));
    }
    Ok(audit)
}

fn rows(tables: &[Table]) -> impl Iterator<Item = Row> {
    tables.iter().flat_map(|table| table.rows.iter().copied())
}

fn by_columns(tables: &[Table], warnings: &Warnings, tolerance: Option<f64>) -> Result<Audit> {
    let mut audit = Audit::new(tolerance);
    warnings.lines().for_each(|line| audit.note(line));
    for alike in tables.chunk_by(|a, b| a.origin == b.origin) {
        let count = rows(alike).count();
        audit.note(format!("read {count} points: {}", alike[0].origin));
        for table in alike {
            audit.add(&Candidate::from_rows(
                table.rows.clone(),
                table.origin.named,
            )?);
        }
    }
    Ok(audit)
}

/// How many lines hold only numbers, if the text is a plain table: it has rows, and no line from
/// the first of them on is code.
fn bare_rows(text: &str) -> Option<usize> {
    let (mut count, mut started) = (0, false);
    for line in text.lines() {
        let (content, _) = cells::split_comment(line);
        let pieces = content.split(|c: char| c.is_whitespace() || ",;|\"".contains(c));
        let pieces = pieces.filter(|piece| !piece.is_empty());
        let numbers = pieces
            .clone()
            .filter(|piece| cells::looks_numeric(piece))
            .count();
        started |= numbers > 1;
        if started && is_code(line) {
            return None;
        }
        // A whole number by itself heads a table.
        let is_row = numbers > 1 || (numbers == 1 && content.contains('.'));
        count += usize::from(started && is_row && pieces.clone().all(cells::is_value));
    }
    started.then_some(count)
}

fn is_code(line: &str) -> bool {
    let line = line
        .split(['#', '!', '%'])
        .next()
        .unwrap_or_default()
        .trim_end();
    let assigns = line.contains('=') && line.contains(char::is_alphabetic);
    assigns
        || line.contains(['{', '}', '[', ']', '\\'])
        || line.ends_with('/')
        || line.contains('(') != line.contains(')')
}

/// Whether the search found a point on each line, as in a table of columns, but a cell is missing
/// or a row is left over.
fn is_damaged_table(found: &[Candidate], bare_rows: usize) -> bool {
    let mut points = found.iter().flat_map(Candidate::points);
    let in_rows = points.all(|(x, w)| x.zip(w).is_none_or(|(x, w)| x.place == w.place));
    let entries = found.iter().flat_map(Candidate::entries);
    let lines: BTreeSet<Place> = entries.map(|entry| entry.place).collect();
    let incomplete = |table: &Candidate| table.columns.iter().flatten().any(Option::is_none);
    in_rows && (bare_rows > lines.len() || matches!(found, [only] if incomplete(only)))
}
