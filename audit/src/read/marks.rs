//! Decimal points, decimal commas and thousands separators.

use anyhow::{Result, bail};

use super::cells::quoted;
use super::number::Number;

/// The spaces that only ever stand within a number.
const FIXED_SPACES: [char; 3] = ['\u{a0}', '\u{2009}', '\u{202f}'];

/// The start of `text`, if it is a number like `1,234.5` whose digits one of the `marks` groups.
fn grouped(text: &str, marks: impl Fn(char) -> bool) -> Option<&str> {
    fn digits(text: &str) -> usize {
        text.bytes().take_while(u8::is_ascii_digit).count()
    }
    let unsigned = text.trim_start_matches(['+', '-']);
    let (first, rest) = unsigned.split_at(digits(unsigned));
    let rest = rest.strip_prefix(marks)?;
    let decimals = rest
        .get(3..)?
        .strip_prefix('.')
        .map_or(0, |after| 1 + digits(after));
    let is_grouped = (1..=3).contains(&first.len()) && !first.starts_with('0') && digits(rest) == 3;
    is_grouped.then(|| &text[..text.len() - rest.len() + 3 + decimals])
}

/// Whether a cell would be a number without its thousands separators.
pub(super) fn has_separator(cell: &str) -> bool {
    let is_mark = |c: char| c.is_whitespace() || ",.'\u{2019}_".contains(c);
    grouped(cell, is_mark).is_some() && Number::parse(&cell.replace(is_mark, "")).is_some()
}

/// The first number of a row that its thousands separator may have cut into two cells.
pub(super) fn cut_number(row: &str) -> Option<&str> {
    let cuts = |c: char| match c {
        ',' => !row.contains([';', '\t']),
        ' ' => row.contains('\t'),
        _ => FIXED_SPACES.contains(&c),
    };
    let starts = row.match_indices([',', ' ', '\t']).map(|(at, _)| at + 1);
    let mut starts = std::iter::once(0).chain(starts);
    starts.find_map(|at| grouped(&row[at..], cuts))
}

/// The end of a message about a row with too many cells.
pub(super) fn hint(row: &str) -> String {
    cut_number(row).map_or_else(String::new, |number| {
        format!(
            "; if {} is one number, remove its thousands separator",
            quoted(number)
        )
    })
}

/// The evidence on whether a comma in a number is a decimal mark or groups thousands.
#[derive(Default)]
pub(super) struct DecimalMarks {
    point: Option<u32>,
    comma: Option<(u32, String)>,
    comma_is_decimal: bool,
}

impl DecimalMarks {
    pub(super) fn note(&mut self, line: u32, content: &str, cell: &str) -> Result<()> {
        if cell.contains('.') {
            self.point.get_or_insert(line);
        }
        if let Some((before, after)) = cell.split_once(',') {
            self.comma.get_or_insert_with(|| (line, quoted(cell)));
            let before = before.trim_start_matches(['+', '-']);
            let grouped =
                after.len() == 3 && (1..=3).contains(&before.len()) && !before.starts_with('0');
            self.comma_is_decimal |= !grouped || content.contains(';');
        }
        if let (Some(point), Some((comma, cell))) = (self.point, &self.comma) {
            bail!(
                "line {comma} has a comma in {cell}, but line {point} has a decimal point; use one decimal mark, and no thousands separator"
            );
        }
        Ok(())
    }

    pub(super) fn finish(self) -> Result<()> {
        match self.comma {
            Some((line, cell)) if !self.comma_is_decimal => {
                bail!(
                    "line {line}: the comma in {cell} may be a decimal mark or group thousands; use a decimal point"
                )
            }
            _ => Ok(()),
        }
    }
}
