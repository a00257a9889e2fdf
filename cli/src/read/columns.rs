//! Which columns are the nodes and the weights, and where one rule ends.

use std::ops::Range;

use anyhow::{Result, bail, ensure};

use super::header::Role;
use super::text::Grid;
use super::{Number, Place, Row, Table};

pub(super) fn tables(grid: Grid) -> Result<Vec<Table>> {
    let Grid {
        lines,
        columns,
        roles,
    } = &grid;
    let find = |role: Role| -> Result<Option<usize>> {
        let mut found = (0..roles.len()).filter(|&j| roles[j] == role);
        let first = found.next();
        ensure!(
            found.next().is_none(),
            "the header above line {} has two columns for the {role:?}",
            lines[0]
        );
        Ok(first)
    };
    let x = find(Role::Node)?.or(find(Role::Radius)?);
    let w = find(Role::Weight)?.or(find(Role::RadialWeight)?);

    let (x, w, rules) = if let (Some(x), Some(w)) = (x, w) {
        let sizes = find(Role::Size)?.map(|j| &columns[j]);
        let sizes = sizes.filter(|column| first_break(column).is_some());
        (x, w, sizes.map(|column| rules(column, lines)).transpose()?)
    } else {
        let last = columns.len() - 1;
        ensure!(
            !roles[last - 1..].contains(&Role::Index),
            "the header above line {} names an index, and not both x and w",
            lines[0]
        );
        let swapped = x == Some(last) || w == Some(last - 1);
        let (x, w) = if swapped {
            (last, last - 1)
        } else {
            (last - 1, last)
        };
        (x, w, leading_columns(&grid)?)
    };
    let row = |i: usize| Row {
        x: columns[x][i],
        w: columns[w][i],
        place: Place::Line(lines[i]),
    };
    let named = roles[x] != Role::Other || roles[w] != Role::Other;
    let table = |rows: Range<usize>| Table {
        rows: rows.map(row).collect(),
        named,
    };
    Ok(match rules {
        Some(rules) => rules.into_iter().map(table).collect(),
        None => vec![table(0..lines.len())],
    })
}

/// Without a full header, all before the last two columns must be a size, an index or both.
fn leading_columns(Grid { lines, columns, .. }: &Grid) -> Result<Option<Vec<Range<usize>>>> {
    let unclear = |row: usize| {
        format!(
            "line {}: of {} columns it is not clear which are x and w, since the first is no \
             index that counts in steps of 1; add a header such as \"i x w\", and with decimal \
             commas separate by semicolons",
            lines[row],
            columns.len()
        )
    };
    match &columns[..] {
        [_, _] => Ok(None),
        [first, _, _] => match first_break(first) {
            None => Ok(None),
            Some(row) => rules(first, lines)
                .map(Some)
                .or_else(|_| bail!(unclear(row))),
        },
        [sizes, index, _, _] => {
            let counts = |rules: &Vec<Range<usize>>| {
                rules
                    .iter()
                    .all(|rows| first_break(&index[rows.clone()]).is_none())
            };
            match rules(sizes, lines).ok().filter(counts) {
                Some(rules) => Ok(Some(rules)),
                None => bail!(unclear(0)),
            }
        }
        _ => bail!(unclear(0)),
    }
}

/// The first row at which a column fails to count up from 0 or 1, or down to it.
fn first_break(column: &[Number]) -> Option<usize> {
    let (first, rows) = (column[0].value, column.len() as f64);
    let step = match column.get(1) {
        Some(second) if second.value < first => -1.0,
        _ => 1.0,
    };
    let lowest = if step > 0.0 {
        first
    } else {
        first + 1.0 - rows
    };
    let broken = (0..column.len()).find(|&i| column[i].value != first + step * i as f64);
    broken.or((lowest != 0.0 && lowest != 1.0).then_some(0))
}

/// The rows of each rule, where a column gives its size on every row.
fn rules(sizes: &[Number], lines: &[usize]) -> Result<Vec<Range<usize>>> {
    let mut start = 0;
    let rule = |run: &[Number]| {
        let (n, rows) = (run[0].value, start..start + run.len());
        start = rows.end;
        let line = lines[rows.start];
        ensure!(
            n == rows.len() as f64,
            "line {line}: n is {n}, but that rule has {} rows; is a row or a heading missing?",
            rows.len()
        );
        Ok(rows)
    };
    sizes
        .chunk_by(|a, b| a.value == b.value)
        .map(rule)
        .collect()
}
