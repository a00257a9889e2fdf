//! Where the coordinates are, in a file that does not say.
//!
//! Forces or charges often follow them, but a flag, an index or a charge may also come before x.
//! Each other layout that the rows allow is a `Rival` of the plain one. What its skipped columns
//! look like, and how well each reading fits a molecule, decide between the two.

use std::cell::LazyCell;
use std::collections::HashMap;

use anyhow::{Result, bail};

use super::cells::{Row, is_integer};
use super::columns::Columns;
use super::remarks::Remarks;
use crate::fit::Fit::{self, Exact, Impossible, Odd, Sound};
use crate::label::element;

/// The most columns between the label and x: a flag for each axis.
const MOST_SKIPPED: usize = 3;

/// A sum of partial charges is this close to a whole number,
const CHARGE_ROUNDING: f64 = 0.011;
/// and each is below this.
const LARGEST_CHARGE: f64 = 3.0;

type Positions = Vec<[f64; 3]>;

/// How unlike coordinates a column is.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Sign {
    None,
    /// Coordinates are like that now and then.
    Faint,
    /// Those that are typed by hand may be.
    Weak,
    Strong,
}

struct Rival {
    columns: Columns,
    positions: Positions,
    sign: Sign,
    /// The first column that it skips, and what that looks like.
    skipped: (usize, &'static str),
}

/// From the least to the most decisive.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Outcome {
    Loses,
    Warns,
    Ties,
    Wins,
}

/// The positions, where the labels are in the column `label`.
pub(super) fn positions(
    rows: &[Row],
    label: usize,
    fit: impl Fn(&Positions) -> Fit,
    remarks: &mut Remarks,
) -> Result<Positions> {
    let mut plain = Columns::plain(label);
    let positions = plain.positions(rows)?;
    let shifted = (1..=MOST_SKIPPED)
        .rev()
        .map(|skipped| shifted(rows, label, skipped));
    let rivals = shifted.chain([interleaved(rows, label)]).flatten();
    let plain_fit = LazyCell::new(|| fit(&positions));
    let may_count = |rival: &Rival| {
        rival.positions != positions && (rival.sign > Sign::Faint || *plain_fit < Exact)
    };
    let judge = |rival: Rival| {
        let own = fit(&rival.positions);
        (rival.against(own, *plain_fit), own, rival)
    };
    let mut judged: Vec<_> = rivals.filter(may_count).map(judge).collect();
    judged.sort_by_key(|(outcome, own, rival)| (*outcome, *own, rival.sign));
    let Some((mut outcome, own, rival)) = judged.pop() else {
        return Ok(positions);
    };
    // A flat molecule may fit as well in the next columns.
    if let Some((Outcome::Wins | Outcome::Ties, second, other)) = judged.last()
        && outcome == Outcome::Wins
        && *second >= own
        && other.positions != rival.positions
    {
        (outcome, plain) = (Outcome::Ties, other.columns);
    }

    let (line, other, (column, what)) = (rows[0].line, rival.columns, rival.skipped);
    let doubt = format!(
        "line {line}: column {} may be {what}, and no coordinate",
        column + 1
    );
    let read = |columns| format!("the element, x, y and z are read from columns {columns}");
    match outcome {
        Outcome::Loses => {}
        Outcome::Warns => remarks.warn(format!(
            "{doubt}; {}, or else give --columns {other}",
            read(plain)
        )),
        Outcome::Ties => bail!(
            "{doubt}; say where the element, x, y and z are, with --columns {plain} or --columns {other}"
        ),
        Outcome::Wins => {
            remarks.note(format!(
                "line {line}: column {} is taken for {what}, so {}; --columns overrules that",
                column + 1,
                read(other)
            ));
            return Ok(rival.positions);
        }
    }
    Ok(positions)
}

impl Rival {
    fn against(&self, own: Fit, plain: Fit) -> Outcome {
        let is_the_molecule = own >= Sound && own > plain;
        let is_next = self.columns.xyz[0] == self.columns.label + 2;
        match self.sign {
            Sign::Strong if is_the_molecule && plain <= Odd => Outcome::Wins,
            Sign::Strong if own != Impossible || plain == Impossible => Outcome::Ties,
            Sign::Weak if is_the_molecule && plain == Impossible => Outcome::Wins,
            Sign::Weak if own != Impossible && own >= plain.min(Sound) => Outcome::Ties,
            Sign::Faint if is_the_molecule => Outcome::Ties,
            _ if is_the_molecule && plain == Impossible => Outcome::Ties,
            // Forces can be the size of a molecule by chance, above all in one of two atoms.
            _ if is_the_molecule && is_next && self.positions.len() > 2 => Outcome::Warns,
            _ => Outcome::Loses,
        }
    }
}

/// Columns stand between the label and x. One flag may also stand only on some lines.
fn shifted(rows: &[Row], label: usize, skipped: usize) -> Option<Rival> {
    let (first, columns) = (label + 1, Columns::new(label, label + 1 + skipped, 1));
    let is_long = |row: &Row| row.numbers_from(first) >= skipped + 3;
    let long: Vec<&Row> = rows.iter().filter(|row| is_long(row)).collect();
    let are_flags = || skipped == 1 && long.iter().all(|row| is_integer(row.cells[first]));
    if long.is_empty() || long.len() < rows.len() && !are_flags() {
        return None;
    }
    let position = |row| match is_long(row) {
        true => columns.position(row).ok(),
        false => Columns::plain(label).position(row).ok(),
    };
    let signs: Vec<_> = (first..first + skipped)
        .map(|column| sign(&long, columns, column))
        .collect();
    let (leading, what) = signs[0];
    let least = signs.iter().map(|&(sign, _)| sign).min()?;
    let sign = match least {
        // Few files have a further column on only some lines.
        _ if long.len() < rows.len() => least.max(Sign::Weak),
        // Whatever the other columns are, the first is no x.
        _ if leading == Sign::Strong || leading == Sign::Weak && least > Sign::None => {
            least.max(Sign::Weak)
        }
        // Forces sum to zero, as charges do.
        Sign::Faint if skipped > 1 => Sign::None,
        _ => least,
    };
    Some(Rival {
        columns,
        positions: rows.iter().map(position).collect::<Option<_>>()?,
        sign,
        skipped: (first, what),
    })
}

/// MOPAC's: a flag follows each coordinate.
fn interleaved(rows: &[Row], label: usize) -> Option<Rival> {
    let columns = Columns::new(label, label + 1, 2);
    let flag = |row: &Row, x: usize| {
        row.cells
            .get(x + 1)?
            .parse::<i8>()
            .ok()
            .filter(|flag| (-1..=1).contains(flag))
    };
    let flags = rows
        .iter()
        .flat_map(|row| columns.xyz.map(|x| flag(row, x)));
    let flags: Vec<i8> = flags.collect::<Option<_>>()?;
    let is_styled = rows.iter().all(|row| has_decimals(row, columns));
    Some(Rival {
        columns,
        positions: columns.positions(rows).ok()?,
        sign: if is_styled || !flags.contains(&0) {
            Sign::Strong
        } else {
            Sign::Faint
        },
        skipped: (label + 2, "a flag, as in MOPAC's input"),
    })
}

fn has_decimals(row: &Row, columns: Columns) -> bool {
    columns.xyz.iter().all(|&x| !is_integer(row.cells[x]))
}

/// What speaks against a column being x, in rows that have numbers there and in `columns`.
fn sign(rows: &[&Row], columns: Columns, column: usize) -> (Sign, &'static str) {
    let values: Vec<f64> = rows.iter().filter_map(|row| row.number(column)).collect();
    let varies = values.iter().any(|&value| value != values[0]);
    let strong = if varies { Sign::Strong } else { Sign::Weak };
    // A property of the element is the same for all its atoms.
    let of_element = |fits: fn(f64, f64) -> bool| {
        let mut seen = HashMap::new();
        rows.iter().zip(&values).all(|(row, &value)| {
            let z = element(row.cells[columns.label]);
            z.is_some_and(|z| fits(value, z.into()) && *seen.entry(z).or_insert(value) == value)
        })
    };
    let total: f64 = values.iter().sum();
    if of_element(|value, z| value == z) {
        (strong, "the nuclear charge")
    } else if varies && of_element(|value, z| value.fract() == 0.0 && (1.0..=z).contains(&value)) {
        (strong, "the valence charge")
    } else if of_element(|value, z| {
        (2.0 * z - 1.0..2.7 * z).contains(&value) && value.fract() != 0.0
            || value == 12.0 && z == 6.0
    }) {
        (strong, "the mass")
    } else if rows.iter().all(|row| is_integer(row.cells[column])) {
        (of_integers(&values, rows, columns), "a flag or an index")
    } else if varies
        && (total - total.round()).abs() < CHARGE_ROUNDING
        && values
            .iter()
            .all(|&value| value != 0.0 && value.abs() < LARGEST_CHARGE)
    {
        // If it is x, the molecule is followed by a column that says nothing.
        let last = |row: &&Row| row.number(columns.xyz[2]);
        let is_idle = rows.iter().all(|row| last(row) == last(&rows[0]));
        (if is_idle { Sign::Weak } else { Sign::Faint }, "a charge")
    } else {
        (Sign::None, "a flag, an index or a charge")
    }
}

fn of_integers(values: &[f64], rows: &[&Row], columns: Columns) -> Sign {
    let (many, has_zero) = (values.len() > 2, values.contains(&0.0));
    let counts = values.len() > 1 && values.windows(2).all(|pair| pair[1] == pair[0] + 1.0);
    let are_flags = values.iter().all(|value| value.abs() <= 1.0);
    let is_styled = rows.iter().all(|row| has_decimals(row, columns));
    if values.iter().all(|&value| value == 0.0) {
        // A writer that drops the zeros at the end of a number also writes x = 0 as an integer.
        // The last of the columns may be a charge, in a format of its own.
        let cells = || {
            rows.iter()
                .flat_map(|row| columns.xyz[..2].iter().map(|&x| row.cells[x]))
        };
        let decimals = |cell: &str| cell.rsplit(['.', ',']).next().map(str::len);
        let is_padded = cells().any(|cell| cell.ends_with('0'))
            || columns.xyz[0] == columns.label + 2
                && cells().all(|cell| decimals(cell) == cells().next().and_then(decimals));
        if is_styled && is_padded {
            Sign::Weak
        } else {
            Sign::Faint
        }
    } else if counts && (many || !has_zero) || is_styled && (are_flags || many || !has_zero) {
        Sign::Strong
    } else if values.len() > 1 && (are_flags || many || !has_zero) {
        Sign::Weak
    } else {
        Sign::None
    }
}
