//! The lines of a file: the count, the comment, the atoms, and what follows them.

use anyhow::{Context, Result, bail, ensure};
use multiexp_audit::read::quoted;

use super::cells::{Row, is_integer};
use crate::label::Label;

pub(super) struct Frame<'a> {
    /// The number of atoms, perhaps with words behind it.
    pub head: Row<'a>,
    /// Its line, and its text.
    pub comment: (usize, &'a str),
    /// There is at least one.
    pub atoms: Vec<Row<'a>>,
    /// The rows `VEC1` to `VEC3`, or `Tv`, which have a lattice.
    pub vectors: Vec<Row<'a>>,
    /// The first line after the atoms that looks like a misspelt one.
    pub stray: Option<usize>,
}

impl<'a> Frame<'a> {
    pub fn new(text: &'a str, most_atoms: usize) -> Result<Self> {
        let mut lines = (1..).zip(text.lines());
        let head = (lines.find_map(Row::new))
            .context("the file is empty; an XYZ file starts with the number of atoms")?;
        let count = count(&head, most_atoms).with_context(|| format!("line {}", head.line))?;
        let comment = lines.next().unwrap_or((head.line + 1, ""));
        let mut rows = lines.filter_map(Row::new);

        let promise = format!("line {} gives the number of atoms as {count}", head.line);
        let (mut atoms, mut vectors) = (Vec::new(), Vec::new());
        let mut last = comment.0;
        for row in rows.by_ref() {
            last = row.line;
            if is_vector(&row) {
                add_vector(&mut vectors, row)?;
                continue;
            }
            ensure!(
                !row.starts_frame(),
                "{promise}, but line {last} starts another frame after {}",
                atoms.len()
            );
            atoms.push(row);
            if atoms.len() == count {
                break;
            }
        }
        // Some programs count the vectors too.
        let found = atoms.len();
        if found == 0 || found < count && found + vectors.len() != count {
            let (line, comment) = (comment.0, Row::new(comment).filter(|_| found + 1 == count));
            match comment {
                Some(row) if is_numbered_atom(&row) => bail!(
                    "line {line} has a numbered atom in place of a comment, as in Tinker's format, \
                     which is not read; convert it, as with `obabel -itxyz FILE -oxyz`"
                ),
                Some(row) if is_atom(&row) => {
                    bail!(
                        "{promise}, but line {line} must be a comment; put an empty line before it"
                    )
                }
                _ => bail!("{promise}, but they end at line {last}, after {found}"),
            }
        }

        let by_number = atoms[0].number(0).is_some();
        let mut stray = None;
        for row in rows {
            let line = row.line;
            if is_vector(&row) {
                add_vector(&mut vectors, row)?;
            } else if row.starts_frame() {
                bail!(
                    "line {line} starts a second frame; give a file with only one, such as its \
                     first {last} lines"
                );
            } else if row.number(0).is_some() && !by_number && !is_integer(row.cells[0]) {
                // A list of numbers, such as frequencies, even if the first is 87.0.
            } else if is_atom(&row) || is_numbered_atom(&row) || is_like(&row, &atoms[0]) {
                bail!("{promise}, but line {line} has another");
            } else if row.numbers_from(1) >= 3 {
                stray.get_or_insert(line);
            }
        }
        Ok(Self {
            head,
            comment,
            atoms,
            vectors,
            stray,
        })
    }
}

fn count(head: &Row, most: usize) -> Result<usize> {
    ensure!(
        head.starts_frame(),
        "an XYZ file starts with the number of atoms and a line of comment, not with {}",
        quoted(head.text)
    );
    let count = head.cells[0].parse().ok();
    count
        .filter(|count| (1..=most).contains(count))
        .with_context(|| {
            let given = quoted(head.cells[0]);
            format!("a molecule must have from 1 to {most} atoms (got {given})")
        })
}

fn is_vector(row: &Row) -> bool {
    let names = ["VEC1", "VEC2", "VEC3", "Tv"];
    names
        .iter()
        .any(|name| row.cells[0].eq_ignore_ascii_case(name))
}

fn add_vector<'a>(vectors: &mut Vec<Row<'a>>, row: Row<'a>) -> Result<()> {
    ensure!(
        vectors.len() < 3 && row.numbers_from(1) >= 3,
        "line {}: a lattice has at most three vectors, each of three numbers",
        row.line
    );
    vectors.push(row);
    Ok(())
}

fn is_label(cell: &str) -> bool {
    let label = Label::new(cell);
    label.symbol.or(label.initial).is_some()
}

/// Also one that is cut short, if its label is sure.
fn is_atom(row: &Row) -> bool {
    let is_symbol = || row.number(0).is_none() && Label::new(row.cells[0]).symbol.is_some();
    match row.numbers_from(1) {
        0 => false,
        1 | 2 => is_symbol(),
        _ => is_label(row.cells[0]),
    }
}

/// An index, a label and coordinates.
pub(super) fn is_numbered_atom(row: &Row) -> bool {
    is_integer(row.cells[0]) && row.number(1).is_none() && row.numbers_from(2) >= 3
}

/// Whether it has numbers in just the columns of a long row of atoms, whatever these mean.
fn is_like(row: &Row, atom: &Row) -> bool {
    let same = |column| row.number(column).is_some() == atom.number(column).is_some();
    let is_plain = atom.number(0).is_none() && atom.numbers_from(1) >= 3;
    !is_plain && row.cells.len() == atom.cells.len() && (0..row.cells.len()).all(same)
}
