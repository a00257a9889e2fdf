//! Which columns have the label and the coordinates.

use std::fmt;
use std::str::FromStr;

use anyhow::{Context, Result, bail, ensure};
use multiexp_audit::read::quoted;

use super::cells::Row;

/// The columns of the label, x, y and z. As text they count from 1, as in `1,3,4,5`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Columns {
    pub(super) label: usize,
    pub(super) xyz: [usize; 3],
}

impl Columns {
    pub(super) fn new(label: usize, x: usize, step: usize) -> Self {
        let xyz = [x, x + step, x + 2 * step];
        Self { label, xyz }
    }

    /// The coordinates follow the label.
    pub(super) fn plain(label: usize) -> Self {
        Self::new(label, label + 1, 1)
    }

    pub(super) fn position(self, row: &Row) -> Result<[f64; 3]> {
        let line = row.line;
        ensure!(
            (self.xyz.iter().chain([&self.label])).all(|&column| column < row.cells.len()),
            "line {line}: an atom needs an element and three coordinates, in columns {self}, not {}",
            quoted(row.text)
        );
        let mut position = [0.0; 3];
        for (coordinate, column) in position.iter_mut().zip(self.xyz) {
            *coordinate = row.number(column).with_context(|| {
                format!(
                    "line {line}: a coordinate must be a finite number, not {} in column {}; if the \
                     element, x, y and z are not in columns {self}, give --columns",
                    quoted(row.cells[column]),
                    column + 1
                )
            })?;
        }
        Ok(position)
    }

    pub(super) fn positions(self, rows: &[Row]) -> Result<Vec<[f64; 3]>> {
        if let Some(row) = rows.iter().find(|row| row.has_gap != rows[0].has_gap) {
            let line = if row.has_gap { row.line } else { rows[0].line };
            bail!(
                "line {line}: a cell is empty, but an atom needs an element and three coordinates"
            );
        }
        rows.iter().map(|row| self.position(row)).collect()
    }
}

impl FromStr for Columns {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let column = |text: &str| usize::from(text.trim().parse::<u16>().ok()?).checked_sub(1);
        let columns: Option<Vec<usize>> = text.split(',').map(column).collect();
        match columns.unwrap_or_default()[..] {
            [label, x, y, z] if ![x, y, z].contains(&label) && x != y && y != z && z != x => {
                let xyz = [x, y, z];
                Ok(Self { label, xyz })
            }
            _ => Err("give four different columns, counted from 1, such as 1,3,4,5"),
        }
    }
}

impl fmt::Display for Columns {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [x, y, z] = self.xyz.map(|column| column + 1);
        write!(f, "{},{x},{y},{z}", self.label + 1)
    }
}
