//! One NumPy array of floats, in versions 1 to 3 of the format that `numpy.lib.format` describes.

use std::rc::Rc;

use anyhow::{Context, Result, bail, ensure};

use super::choice::{Choice, Column};
use super::number::Number;
use super::table::{Holds, MAX_ROWS, Origin, Place, Row, Table};

pub(super) const MAGIC: &[u8] = b"\x93NUMPY";

/// A table is hardly wider than this, so two longer rows are x and w, and not two points.
const MOST_COLUMNS: usize = 16;

pub struct Array {
    pub(super) shape: Vec<usize>,
    /// Row by row, whatever the order in the file.
    pub values: Vec<f64>,
}

impl Array {
    pub(super) fn new(bytes: &[u8]) -> Result<Self> {
        let (header, data) = split(bytes).context("this is no npy of version 1, 2 or 3")?;
        let header = header.replace('"', "'").replace(' ', "");
        let field = |key: &str, end: char| {
            let (_, after) = header.split_once(key)?;
            after.split(end).next()
        };
        let mut values: Vec<f64> = match field("'descr':'", '\'') {
            Some("<f8") => floats(data, f64::from_le_bytes),
            Some(">f8") => floats(data, f64::from_be_bytes),
            Some("<f4") => floats(data, |bytes| f32::from_le_bytes(bytes).into()),
            Some(">f4") => floats(data, |bytes| f32::from_be_bytes(bytes).into()),
            _ => bail!("it must hold float64 or float32 values"),
        };
        let axes = field("'shape':(", ')')
            .unwrap_or_default()
            .split_terminator(',');
        let shape = axes
            .map(str::parse)
            .collect::<Result<Vec<usize>, _>>()
            .unwrap_or_default();
        let count = shape
            .iter()
            .try_fold(1_usize, |count, &axis| count.checked_mul(axis));
        ensure!(
            (1..=2).contains(&shape.len()) && count == Some(values.len()) && !values.is_empty(),
            "it must have one axis or two, and as many values as its header says; is it cut short?"
        );
        if let (&[rows, columns], true) = (&shape[..], header.contains("'fortran_order':True")) {
            let value = |k: usize| values[k % columns * rows + k / columns];
            values = (0..values.len()).map(value).collect();
        }
        Ok(Self { shape, values })
    }

    /// Two columns, or two rows, or the columns that the user numbers.
    pub(super) fn table(&self, choice: &Choice) -> Result<Table> {
        let (rows, columns) = (self.shape[0], self.shape.get(1).copied().unwrap_or(1));
        let is_past_rows = |column: &Column| matches!(column, Column::Position(2..));
        let names_a_column = choice.x.iter().chain(&choice.w).any(is_past_rows);
        let may_be_columns = choice.is_made() && columns <= MOST_COLUMNS;
        let by_rows = rows == 2 && columns > 2 && !(names_a_column && may_be_columns);
        ensure!(
            !(by_rows && may_be_columns),
            "in an array of shape {:?} it is not clear whether --x-column and --w-column count \
             its rows or its columns; save x and w alone, as two columns",
            self.shape
        );
        let (what, count, length) = match by_rows {
            true => ("row", rows, columns),
            false => ("column", columns, rows),
        };
        let position = |column: &Option<Column>| match column {
            Some(Column::Position(j)) if *j < count => Ok(Some(*j)),
            Some(_) => bail!("an npy has no titles, and its {what}s are numbered 1 to {count}"),
            None => Ok(None),
        };
        let (x, w) = match (position(&choice.x)?, position(&choice.w)?, count) {
            (Some(x), Some(w), _) if x != w => (x, w),
            (Some(x), None, 2) => (x, 1 - x),
            (None, Some(w), 2) => (1 - w, w),
            (None, None, 2) if length != 2 => (0, 1),
            _ => bail!(
                "in an array of shape {:?} it is not clear which values are x and w; number two \
                 columns with --x-column and --w-column",
                self.shape
            ),
        };
        ensure!(
            length <= MAX_ROWS,
            "the table is longer than the limit of {MAX_ROWS} rows"
        );
        let at = |i: usize, j: usize| {
            self.values[if by_rows {
                j * columns + i
            } else {
                i * columns + j
            }]
        };
        Ok(Table {
            rows: self::rows((0..length).map(|i| (at(i, x), at(i, w))))?,
            origin: Rc::new(Origin {
                x: format!("{what} {}", x + 1),
                w: format!("{what} {}", w + 1),
                named: choice.is_made(),
                holds: Holds::Points,
            }),
        })
    }
}

/// The header and the data.
fn split(bytes: &[u8]) -> Option<(&str, &[u8])> {
    let (length, rest) = match bytes.strip_prefix(MAGIC)? {
        [1, _, a, b, rest @ ..] => ([*a, *b, 0, 0], rest),
        [2 | 3, _, a, b, c, d, rest @ ..] => ([*a, *b, *c, *d], rest),
        _ => return None,
    };
    let (header, data) = rest.split_at_checked(u32::from_le_bytes(length) as usize)?;
    Some((str::from_utf8(header).ok()?, data))
}

fn floats<const N: usize>(data: &[u8], convert: impl Fn([u8; N]) -> f64) -> Vec<f64> {
    let (whole, _) = data.as_chunks();
    whole.iter().map(|&bytes| convert(bytes)).collect()
}

pub(super) fn rows(pairs: impl Iterator<Item = (f64, f64)>) -> Result<Vec<Row>> {
    let row = |((x, w), index): ((f64, f64), u32)| {
        ensure!(
            x.is_finite() && w.is_finite(),
            "a value at index {index} is not finite"
        );
        Ok(Row {
            x: Number::binary(x),
            w: Number::binary(w),
            place: Place::Index(index),
        })
    };
    pairs.zip(0..).map(row).collect()
}
