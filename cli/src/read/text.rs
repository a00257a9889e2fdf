//! From text to a rectangle of numbers and the header above it.

use anyhow::{Result, anyhow, bail, ensure};

use super::header::{self, Role};
use super::{MAX_ROWS, Number, cells};

const MAX_LINE: usize = 10_000;
/// How far above the first row its header may stand, in lines that are not blank.
const HEADER_REACH: usize = 20;

pub(super) struct Grid {
    /// The line of each row.
    pub(super) lines: Vec<usize>,
    /// Under a full header, only the columns that are used; the others may hold text.
    pub(super) columns: Vec<Vec<Number>>,
    /// What the header calls each column.
    pub(super) roles: Vec<Role>,
}

struct Line<'a> {
    number: usize,
    content: &'a str,
    comment: &'a str,
}

pub(super) fn grid(text: &str) -> Result<Grid> {
    let mut above: Vec<Line> = Vec::new();
    let mut grid: Option<Grid> = None;
    let mut marks = DecimalMarks::default();
    for (number, line) in (1..).zip(text.lines()) {
        ensure!(
            number <= MAX_ROWS,
            "the table is longer than the limit of {MAX_ROWS} lines"
        );
        ensure!(
            line.len() <= MAX_LINE,
            "line {number} is longer than the limit of {MAX_LINE} bytes"
        );
        let (content, comment) = cells::split_comment(line);
        // Empty rows of a spreadsheet, and ruled lines.
        let content = if content.contains(char::is_alphanumeric) {
            content
        } else {
            ""
        };
        let line = Line {
            number,
            content,
            comment,
        };
        let cells = cells::split(content);
        let grid = match &mut grid {
            None if content.is_empty() && comment.is_empty() => continue,
            None if starts_table(&above, &cells) => {
                grid.insert(start(&above, number, cells.len())?)
            }
            None => {
                above.push(line);
                continue;
            }
            Some(_) if content.is_empty() => continue,
            Some(grid) => grid,
        };
        let width = grid.roles.len();
        let numeric = cells.iter().any(|cell| cells::looks_numeric(cell));
        if !numeric && header::roles(content, width).as_ref() == Some(&grid.roles) {
            continue;
        }
        for (j, cell) in cells.iter().enumerate().take(width) {
            if is_used(&grid.roles, j) {
                grid.columns[j].push(parse(number, cell)?);
                marks.note(number, content, cell)?;
            }
        }
        ensure!(
            cells.len() == width,
            "line {number} has {} values, but line {} has {width}",
            cells.len(),
            grid.lines[0]
        );
        grid.lines.push(number);
    }
    marks.finish()?;
    match (grid, above.iter().rfind(|line| !line.content.is_empty())) {
        (Some(grid), _) => Ok(grid),
        (None, Some(last)) => bail!(
            "no line holds just a node and a weight; line {} is {}",
            last.number,
            quoted(last.content)
        ),
        (None, None) => bail!("there is no table in it"),
    }
}

fn is_used(roles: &[Role], column: usize) -> bool {
    !matches!(roles[column], Role::Other | Role::Index) || header::named(roles) < 2
}

/// Whether these cells are the first row: all numbers, or numbers where the header just
/// above says.
fn starts_table(above: &[Line], cells: &[&str]) -> bool {
    let numeric = |j: usize| cells::looks_numeric(cells[j]);
    let fits = |roles: Vec<Role>| (0..cells.len()).all(|j| numeric(j) || !is_used(&roles, j));
    let headed = || {
        above
            .last()
            .and_then(|line| header::roles(line.content, cells.len()))
            .is_some_and(fits)
    };
    cells.len() > 1 && ((0..cells.len()).all(numeric) || headed())
}

/// Finds the header, and makes sure that no damaged row passes for a title.
fn start(above: &[Line], first_row: usize, width: usize) -> Result<Grid> {
    let mut roles = vec![Role::Other; width];
    let mut with_number = None;
    let doubt = |line: &Line| {
        let text = quoted(line.content);
        anyhow!(
            "line {}: {text} may be a title or a damaged row; mend it, or put # before it",
            line.number
        )
    };
    for line in above.iter().rev().take(HEADER_REACH) {
        let text = if line.content.is_empty() {
            line.comment
        } else {
            line.content
        };
        if let Some(found) = header::roles(text, width) {
            roles = found;
            // Below a header there are no titles.
            match with_number {
                Some(below) if !line.content.is_empty() => return Err(doubt(below)),
                _ => break,
            }
        }
        if let Some(named) = header::certain_width(line.content) {
            bail!(
                "the header on line {} has {named} columns, but line {first_row} has {width} values",
                line.number
            );
        }
        let cells = cells::split(line.content);
        let numbers: Vec<Number> = cells
            .iter()
            .filter_map(|cell| Number::parse(cell))
            .collect();
        let starts_as_row = cells
            .first()
            .is_some_and(|cell| Number::parse(cell).is_some());
        let has_fraction = numbers.iter().any(|number| number.value.fract() != 0.0);
        let signs = [
            cells.len() == width,
            starts_as_row,
            has_fraction,
            numbers.len() >= width,
        ];
        if signs.into_iter().filter(|&sign| sign).count() >= 2 {
            return Err(doubt(line));
        }
        if !numbers.is_empty() {
            with_number = Some(line);
        }
    }
    Ok(Grid {
        lines: Vec::new(),
        columns: vec![Vec::new(); width],
        roles,
    })
}

fn parse(line: usize, cell: &str) -> Result<Number> {
    match Number::parse(cell) {
        Some(number) => Ok(number),
        None if cells::looks_numeric(cell) => bail!(
            "line {line}: {} is not a finite number that f64 can hold",
            quoted(cell)
        ),
        None => bail!(
            "line {line}: {} is not a number; put # before a comment",
            quoted(cell)
        ),
    }
}

/// The start of a text, escaped for a terminal.
fn quoted(text: &str) -> String {
    format!("{:?}", text.chars().take(60).collect::<String>())
}

/// The evidence on whether a comma in a number is a decimal mark or groups thousands.
#[derive(Default)]
struct DecimalMarks {
    point: Option<usize>,
    comma: Option<(usize, String)>,
    comma_is_decimal: bool,
}

impl DecimalMarks {
    fn note(&mut self, line: usize, content: &str, cell: &str) -> Result<()> {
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

    fn finish(self) -> Result<()> {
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
