//! The elements of a file's atoms, with errors that name the line and the option.

use std::collections::BTreeSet;

use anyhow::{Result, anyhow, bail, ensure};
use multiexp_audit::read::quoted;

use super::cells::{Row, is_integer};
use super::frame::Frame;
use super::remarks::Remarks;
use crate::geometry::Geometry;
use crate::label::{DUMMY, Label, Meaning};

pub(super) fn elements(
    geometry: &Geometry,
    rows: &[Row],
    meanings: &[Meaning],
    remarks: &mut Remarks,
) -> Result<Vec<u32>> {
    let elements = geometry.elements(meanings).map_err(|error| {
        let label = error.label.escape_debug();
        let options: Vec<String> = match error.readings[..] {
            [one, other] => [one, other]
                .map(|symbol| format!("--label {label}={symbol}"))
                .into(),
            _ => vec![format!("--label {label}=ELEMENT")],
        };
        let (line, options) = (rows[error.atom].line, options.join(" or "));
        anyhow!("line {line}: {error}; say what it is with {options}")
    })?;
    remarks.notes.extend(
        elements
            .note
            .map(|note| format!("{note}; --label overrules that")),
    );
    Ok(elements.z)
}

/// Puts the column of Z in place of the labels, which must not contradict it.
pub(super) fn by_number<'a>(
    labels: &mut [&'a str],
    rows: &[Row<'a>],
    column: usize,
    meanings: &[Meaning],
) -> Result<()> {
    for (text, row) in labels.iter_mut().zip(rows) {
        let (label, given) = (
            Label::new(text),
            row.cells.get(column).copied().unwrap_or_default(),
        );
        let z = row.number(column);
        let readings = [label.symbol, label.initial].map(|z| z.map(f64::from));
        if Meaning::of(meanings, text, label.letters).is_some() {
            continue;
        }
        ensure!(
            z.is_some() && (readings.contains(&z) || label.symbol.is_none()),
            "line {}: the species {} contradicts Z = {}; say which element it is with --label",
            row.line,
            quoted(text),
            quoted(given)
        );
        *text = if z == Some(DUMMY.into()) { "X" } else { given };
    }
    Ok(())
}

/// Numbers for labels may be the atom types of a simulation, and no elements.
pub(super) fn check_types(
    frame: &Frame,
    labels: &[&str],
    are_types: bool,
    meanings: &[Meaning],
    remarks: &mut Remarks,
) -> Result<()> {
    let is_open = |label: &str| is_integer(label) && Meaning::of(meanings, label, "").is_none();
    let Some(first) = labels.iter().position(|label| is_open(label)) else {
        return Ok(());
    };
    let (line, advice) = (
        frame.atoms[first].line,
        "give each its element, as with --label 1=O,2=H",
    );
    let comment = frame.comment.1.trim().to_ascii_lowercase();
    let is_lammps = comment == "atoms"
        || comment.starts_with("atoms.") && comment.contains("time")
        || comment.contains("lammps");
    let numbers: BTreeSet<Option<usize>> = labels.iter().map(|label| label.parse().ok()).collect();
    // No gap, from 1 on.
    let look_like_types = !numbers.contains(&None) && numbers.last() == Some(&Some(numbers.len()));
    if are_types || is_lammps && (look_like_types || !comment.contains("lammps")) {
        bail!(
            "line {line}: {} may be an atomic number, but after the comment on line {} it is an atom \
             type, as LAMMPS writes them; {advice}",
            quoted(labels[first]),
            frame.comment.0
        );
    } else if look_like_types && numbers.len() > 1 && labels.len() > 2 {
        remarks.warn(format!(
            "line {line}: the labels 1 to {} are read as atomic numbers; if they are atom types, {advice}",
            numbers.len()
        ));
    }
    Ok(())
}

/// Refuses a table whose atomic numbers follow an index, which would pass for them.
pub(super) fn check_index(rows: &[Row]) -> Result<()> {
    let start = u32::from(rows[0].cells[0] != "0");
    let is_numbered = |(index, row): (u32, &Row)| {
        row.numbers_from(1) >= 4
            && row.cells[0].parse() == Ok(index)
            && matches!(row.cells[1].parse(), Ok(1..=118_u32))
    };
    let x = if rows[0].cells.get(2).is_some_and(|cell| is_integer(cell)) && rows[0].cells.len() == 6
    {
        4
    } else {
        3
    };
    ensure!(
        !(start..).zip(rows).all(is_numbered),
        "line {}: the first column counts the atoms, but would be read as their elements; say where \
         the element, x, y and z are, with --columns 2,{x},{},{} or --columns 1,2,3,4",
        rows[0].line,
        x + 1,
        x + 2
    );
    Ok(())
}
