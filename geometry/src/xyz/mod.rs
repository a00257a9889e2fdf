//! A molecule in an XYZ file: the number of atoms, a comment, and a line for each atom.
//!
//! `frame` finds those lines, and `cells` splits them. `pairs` parses the comment, for `extended`
//! and `units`. Where it does not name the `columns`, `layout` chooses them. What the geometry
//! settles gets a note, and what it does not is refused with the option that would.

mod cells;
mod columns;
mod extended;
mod frame;
mod labels;
mod layout;
mod pairs;
mod remarks;
mod units;

use anyhow::{Context, Result, bail, ensure};

pub use columns::Columns;
use extended::Properties;
use frame::Frame;
pub use remarks::Remarks;

use crate::clash::Cause;
use crate::fit::Fit;
use crate::geometry::Geometry;
use crate::label::{DUMMY, Meaning};
use crate::unit::Unit;

/// What the user says of a file, with the command's options.
#[derive(Clone, Copy)]
pub struct Settings<'a> {
    /// `--unit`, which overrules the file's.
    pub unit: Option<Unit>,
    /// `--label`.
    pub meanings: &'a [Meaning],
    /// `--columns`, which overrules the file's.
    pub columns: Option<Columns>,
    /// `--periodic`: the file must have a lattice, and that is taken.
    pub periodic: bool,
    /// A larger count is refused at once.
    pub most_atoms: usize,
}

/// The atoms of a file, but its dummy atoms.
#[derive(Debug)]
pub struct Xyz {
    /// Their atomic numbers. There is at least one.
    pub z: Vec<u32>,
    /// In bohr.
    pub positions: Vec<[f64; 3]>,
    /// The line of each, from 1.
    pub lines: Vec<usize>,
    /// In bohr; empty unless it is periodic.
    pub lattice: Vec<[f64; 3]>,
    /// What to tell the user.
    pub remarks: Remarks,
}

impl Xyz {
    /// # Errors
    /// The text is no XYZ file of one frame, or can be read in two ways. The error names the line.
    pub fn parse(text: &str, settings: Settings) -> Result<Self> {
        let frame = Frame::new(text, settings.most_atoms)?;
        let mut remarks = Remarks::default();
        remarks.notes.extend(
            frame
                .stray
                .map(|line| format!("line {line} follows the last atom, and is passed over")),
        );
        let stated = match settings.unit {
            None => units::stated(&frame)?,
            given => given,
        };
        let unit = stated.unwrap_or(Unit::Angstrom);
        let lattice = lattice(&frame, settings.periodic, &mut remarks)?;
        let empty = Geometry {
            labels: &[],
            positions: &[],
            lattice: &lattice,
            unit,
        };
        let (mut labels, mut positions) = atoms(&frame, settings, empty, &mut remarks)?;
        let geometry = Geometry {
            labels: &labels,
            positions: &positions,
            ..empty
        };
        let mut z = labels::elements(&geometry, &frame.atoms, settings.meanings, &mut remarks)?;
        if stated.is_none() {
            remarks
                .warnings
                .extend(units::doubt(text, &frame, &geometry, &z));
        }

        let mut lines: Vec<usize> = frame.atoms.iter().map(|row| row.line).collect();
        if let Some(first) = z.iter().position(|&z| z == DUMMY) {
            let (line, all) = (lines[first], z.clone());
            without_dummies(&mut labels, &all);
            without_dummies(&mut positions, &all);
            without_dummies(&mut lines, &all);
            without_dummies(&mut z, &all);
            ensure!(
                !z.is_empty(),
                "line {line}: all atoms are dummy atoms, which have no grid"
            );
            remarks.note(match all.len() - z.len() {
                1 => format!("line {line}: a dummy atom is left out, and is not counted"),
                count => format!(
                    "{count} dummy atoms from line {line} on are left out, and are not counted"
                ),
            });
        }
        let geometry = Geometry {
            labels: &labels,
            positions: &positions,
            ..empty
        };
        if let Some(clash) = geometry.clash(&z) {
            let [first, second] = clash.atoms.map(|atom| lines[atom]);
            let advice = match clash.cause {
                Cause::Unit(unit) => format!("--unit {unit}"),
                Cause::Label { .. } => "--label".to_owned(),
                Cause::Unknown => "--label, --unit or --columns".to_owned(),
            };
            remarks.warn(format!(
                "lines {first} and {second}: {clash}; if so, give {advice}"
            ));
        }
        let in_bohr =
            |vectors: &[[f64; 3]]| vectors.iter().map(|v| v.map(|x| unit.to_bohr(x))).collect();
        Ok(Self {
            z,
            positions: in_bohr(&positions),
            lines,
            lattice: in_bohr(&lattice),
            remarks,
        })
    }
}

fn without_dummies<T>(values: &mut Vec<T>, z: &[u32]) {
    let mut z = z.iter();
    values.retain(|_| z.next() != Some(&DUMMY));
}

/// The labels and the positions. `empty` has the unit and the lattice.
fn atoms<'a>(
    frame: &Frame<'a>,
    settings: Settings,
    empty: Geometry,
    remarks: &mut Remarks,
) -> Result<(Vec<&'a str>, Vec<[f64; 3]>)> {
    let (rows, (line, comment), meanings) = (&frame.atoms[..], frame.comment, settings.meanings);
    let properties = match settings.columns {
        None => Properties::of(comment).with_context(|| format!("line {line}"))?,
        Some(_) => None,
    };
    let mut stated = settings.columns.or(properties.as_ref().map(|p| p.columns));
    if let Some(Properties { columns, width, .. }) = properties
        && let Some(row) = rows.iter().find(|row| row.cells.len() != width)
    {
        // Programs that add a column do not all add it to the comment.
        if columns == Columns::plain(0) {
            stated = None;
        } else {
            remarks.warn(format!(
                "line {} has {} columns, but Properties has {width}; if the element, x, y and z are \
                 not in columns {columns}, give --columns",
                row.line,
                row.cells.len()
            ));
        }
    }
    let numbered = rows.iter().all(frame::is_numbered_atom);
    let columns = stated.unwrap_or(Columns::plain(usize::from(numbered)));
    let mut positions = columns.positions(rows)?;
    let mut labels: Vec<&str> = rows.iter().map(|row| row.cells[columns.label]).collect();
    if let Some(column) = properties.as_ref().and_then(|p| p.z) {
        labels::by_number(&mut labels, rows, column, meanings)?;
    } else {
        let are_types = properties.is_some_and(|p| p.types);
        if stated.is_none() {
            labels::check_index(rows)?;
        }
        labels::check_types(frame, &labels, are_types, meanings, remarks)?;
    }
    if stated.is_none() {
        let fit = |positions: &Vec<[f64; 3]>| {
            let labels = &labels;
            let geometry = Geometry {
                labels,
                positions,
                ..empty
            };
            geometry
                .elements(meanings)
                .map_or(Fit::Odd, |elements| geometry.fit(&elements.z))
        };
        positions = layout::positions(rows, columns.label, fit, remarks)?;
    }
    Ok((labels, positions))
}

/// That of the grid, in the file's unit.
fn lattice(frame: &Frame, periodic: bool, remarks: &mut Remarks) -> Result<Vec<[f64; 3]>> {
    let (line, found) = match &frame.vectors[..] {
        [] => (frame.comment.0, extended::lattice(frame.comment.1)),
        rows => (rows[0].line, Columns::plain(0).positions(rows).map(Some)),
    };
    if periodic {
        return match found.with_context(|| format!("line {line}"))? {
            None => {
                bail!("line {line} has no Lattice=\"…\" of extended XYZ, which --periodic needs")
            }
            Some(vectors) if vectors.is_empty() => {
                bail!(
                    "line {line}: pbc is false in all directions, so this is a molecule; leave out --periodic"
                )
            }
            Some(vectors) => Ok(vectors),
        };
    }
    let alone = "but the grid is that of these atoms alone, not periodic";
    let start = frame
        .comment
        .1
        .trim_start_matches(['#', ' ', '\t'])
        .to_ascii_lowercase();
    match found {
        Ok(Some(vectors)) if vectors.is_empty() => {}
        Ok(Some(_)) => remarks.warn(format!(
            "line {line} has a lattice, {alone}; for a cell give --periodic"
        )),
        Err(error) => remarks.warn(format!(
            "line {line} may have a lattice, {alone}; for --periodic, {error}"
        )),
        // As i-PI and BigDFT write it.
        Ok(None)
            if ["cell(", "cell{", "periodic ", "surface "]
                .iter()
                .any(|word| start.starts_with(word))
                && pairs::entries(&start).filter_map(cells::number).count() >= 3 =>
        {
            remarks.warn(format!(
                "line {line} has a cell, {alone}; --periodic needs it as Lattice=\"…\""
            ));
        }
        Ok(None) => {}
    }
    Ok(Vec::new())
}
