//! The rows under one header, and the tables that they make.
//!
//! A new table starts where a column `n` changes, where an index starts again, and where x goes
//! back after a blank line or a comment.

use std::rc::Rc;

use anyhow::{Error, Result, anyhow, bail, ensure};

use super::cells::{self, quoted};
use super::choice::{ADVICE, Choice};
use super::columns::Columns;
use super::header::{self, Header};
use super::marks::{self, DecimalMarks};
use super::number::Number;
use super::summary::{self, Label, Verdict};
use super::table::{Origin, Place, Row, Table};
use super::warning::Warnings;

pub(super) struct Block<'a> {
    pub(super) header: Header<'a>,
    columns: Columns,
    /// The text of the first row.
    first: &'a str,
    rows: Vec<Row>,
    labels: Vec<Label>,
    /// The columns n and i, where there are such. An index that is no number is NaN.
    sizes: Vec<f64>,
    indices: Vec<f64>,
    /// Whether a blank line, a ruled line or a comment comes before each row.
    gaps: Vec<bool>,
    /// The row with the fewest cells, and the one whose numbers reach furthest.
    shortest: Extent,
    furthest: Extent,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Extent {
    cells: usize,
    line: u32,
}

impl<'a> Block<'a> {
    pub(super) fn new(
        header: Header<'a>,
        line: u32,
        first: &'a str,
        choice: &Choice,
    ) -> Result<Self> {
        Ok(Self {
            columns: Columns::new(&header, line, choice).map_err(|error| hinted(error, first))?,
            header,
            first,
            rows: Vec::new(),
            labels: Vec::new(),
            sizes: Vec::new(),
            indices: Vec::new(),
            gaps: Vec::new(),
            shortest: Extent {
                cells: usize::MAX,
                line,
            },
            furthest: Extent { cells: 0, line },
        })
    }

    /// Whether one of the cells for x and w shows that a number was lost.
    pub(super) fn is_damaged(&self, content: &str) -> bool {
        let cells = self.header.cells(content);
        let lost = |j: usize| {
            cells
                .get(j)
                .is_some_and(|cell| cells::stands_for_number(cell))
        };
        lost(self.columns.x) || lost(self.columns.w)
    }

    /// Whether a line that is no row is plainly text, and no damaged row either.
    pub(super) fn is_text(&self, content: &str) -> bool {
        /// A cell with so many words was never a number.
        const PROSE: usize = 3;
        let (cells, words) = (self.header.cells(content), cells::split(content));
        let start = cells.first().copied().unwrap_or_default();
        let has = |j: usize| cells.get(j).is_some_and(|cell| cells::is_value(cell));
        let (x, w) = (self.columns.x, self.columns.w);
        let values = words.iter().filter(|word| cells::is_value(word)).count();
        let is_caption = words.first().is_some_and(|word| word.ends_with(':'));
        let is_prose = x.min(w) == 0 && start.split_whitespace().count() >= PROSE;
        let has_cell = cells.len() <= self.header.titles.len() && (has(x) || has(w)) && !is_prose;
        let is_row = Number::parse(start).is_some() || 2 * values >= words.len() || has_cell;
        summary::is_named(start) || (!(has(x) && has(w)) && (is_caption || !is_row))
    }

    /// Adds a row, or else changes nothing.
    pub(super) fn push(
        &mut self,
        line: u32,
        content: &str,
        gap: bool,
        marks: &mut DecimalMarks,
    ) -> Result<()> {
        let Columns {
            x,
            w,
            size,
            index,
            assumed,
        } = self.columns;
        let (cells, width) = (self.header.cells(content), self.header.titles.len());
        let wrong_width = || match self.rows.first() {
            Some(first) => anyhow!(
                "line {line} has {} values, but {} has {width}",
                cells.len(),
                first.place
            ),
            None => anyhow!("line {line} has {} values for {width} columns", cells.len()),
        };
        let given = cells
            .len()
            .max(cells::count(content, self.header.delimiter));
        let number = |j: usize| match cells.get(j).copied().unwrap_or_default() {
            _ if j >= given => Err(wrong_width()),
            "" => bail!(
                "line {line}: a cell that needs a number is empty, in {}",
                self.header.describe(j)
            ),
            cell => parse(line, cell),
        };
        let (left, right) = (number(x.min(w))?, number(x.max(w))?);
        let size = size.map(number).transpose()?;
        let fits = cells.len() <= width || self.header.ends_in_text(&cells);
        ensure!(fits, hinted(wrong_width(), content));

        // Text may be left out at the end of a row, but a short row must not hide a lost number.
        let shortest = self.shortest.min(Extent { cells: given, line });
        let needed = x.max(w) + 1;
        let after = cells.iter().take(width).skip(needed);
        let reach = needed + after.take_while(|cell| cells::is_value(cell)).count();
        let furthest = self.furthest.max(Extent { cells: reach, line });
        ensure!(
            shortest.cells >= furthest.cells,
            "line {} has {} values, but line {} has {}",
            shortest.line,
            shortest.cells,
            furthest.line,
            furthest.cells
        );
        for j in [x, w] {
            marks.note(line, content, cells[j])?;
        }

        (self.shortest, self.furthest) = (shortest, furthest);
        self.labels.push(Label::new(&cells, [x, w]));
        let (x, w) = if x < w { (left, right) } else { (right, left) };
        let place = Place::Line(line);
        self.rows.push(Row { x, w, place });
        self.gaps.push(gap);
        self.sizes.extend(size.map(|size| size.value));
        if let Some(j) = index.filter(|_| assumed || size.is_none()) {
            let index = cells.get(j).and_then(|cell| Number::parse(cell));
            self.indices
                .push(index.map_or(f64::NAN, |index| index.value));
        }
        Ok(())
    }

    /// Whether `next` repeats this header, as on a new page, and its index counts on.
    pub(super) fn is_continued_by(&self, next: &Header, row: &str) -> bool {
        let (column, counted) = match self.indices.is_empty() {
            true => (self.columns.size, &self.sizes),
            false => (self.columns.index, &self.indices),
        };
        let cell = column.and_then(|j| Number::parse(next.cells(row).get(j)?));
        let counts_on = cell.is_some_and(|cell| Some(&(cell.value - 1.0)) == counted.last());
        // A column of sizes sets the rules apart by itself.
        let sized = !self.sizes.is_empty() && first_break(&self.sizes).is_some();
        self.header.titles == next.titles && (counts_on || sized)
    }

    pub(super) fn finish(mut self, tables: &mut Vec<Table>, warnings: &mut Warnings) -> Result<()> {
        self.doubt_first_row(warnings);
        self.leave_out_summaries(warnings);
        let origin = self.columns.origin(&self.header);
        let shared = tables.last().filter(|last| *last.origin == origin);
        let origin: Rc<Origin> = shared.map_or_else(|| origin.into(), |last| last.origin.clone());
        let starts = self.starts().map_err(|error| hinted(error, self.first))?;
        let ends = starts.iter().skip(1).copied().chain([self.rows.len()]);
        tables.extend(starts.iter().zip(ends).map(|(&start, end)| Table {
            rows: self.rows[start..end].to_vec(),
            origin: origin.clone(),
        }));
        Ok(())
    }

    /// Where titles are missing, it may be a header of numbers, or its index a group of digits.
    fn doubt_first_row(&self, warnings: &mut Warnings) {
        let (titles, place) = (&self.header.titles, self.rows[0].place);
        let cells = cells::split(self.first);
        let after_label = usize::from(cells.first().is_some_and(|cell| !cells::is_value(cell)));
        let is_whole = |number: Number| number.precision().last_place == 0;
        let stands_out = self.rows.len() > 1
            && !self.rows[1..]
                .iter()
                .any(|row| is_whole(row.x) || is_whole(row.w));
        let counts = |numbers: Vec<u32>| (0..).zip(numbers).all(|(j, number)| j == number);
        let numbers = header::numbering(&cells[after_label..]);
        if titles.concat().is_empty() && numbers.is_some_and(|n| stands_out || counts(n)) {
            warnings.doubt(place, "a header of numbers");
        }
        let cut = marks::cut_number(self.first);
        if self.columns.size == Some(0)
            && titles[0].is_empty()
            && cut.is_some_and(|number| self.first.trim_start().starts_with(number))
        {
            let hint = marks::hint(self.first);
            warnings.add(place, format_args!("is taken to start with an index{hint}"));
        }
    }

    fn leave_out_summaries(&mut self, warnings: &mut Warnings) {
        fn retain<T>(column: &mut Vec<T>, verdicts: &[Verdict]) {
            let mut verdicts = verdicts.iter();
            column.retain(|_| verdicts.next() != Some(&Verdict::Summary));
        }
        const WHAT: &str = "a row of totals or means";
        let verdicts = summary::verdicts(&self.rows, &self.labels);
        for (row, verdict) in self.rows.iter().zip(&verdicts) {
            match verdict {
                Verdict::Point => {}
                Verdict::Doubtful => warnings.doubt(row.place, WHAT),
                Verdict::Summary => warnings.add(row.place, format_args!("is left out, as {WHAT}")),
            }
        }
        retain(&mut self.rows, &verdicts);
        retain(&mut self.sizes, &verdicts);
        retain(&mut self.indices, &verdicts);
        retain(&mut self.gaps, &verdicts);
    }

    /// The first row of each table.
    fn starts(&self) -> Result<Vec<usize>> {
        if self.columns.size.is_none() {
            return Ok(restarts(&self.indices).unwrap_or_else(|| self.starts_at_gaps()));
        }
        let unclear = |row: usize| {
            anyhow!(
                "{}: of {} columns it is not clear which are x and w, since the first is no index \
                 that counts in steps of 1; add a header such as \"i x w\", or {ADVICE}; with \
                 decimal commas separate by semicolons",
                self.rows[row].place,
                self.header.titles.len()
            )
        };
        if self.columns.assumed && self.columns.index.is_some() {
            let starts = self.starts_by_size().map_err(|_| unclear(0))?;
            let counts = |&start: &usize| {
                first_break(&self.indices[start..][..self.sizes[start] as usize]).is_none()
            };
            ensure!(starts.iter().all(counts), unclear(0));
            return Ok(starts);
        }
        let Some(broken) = first_break(&self.sizes) else {
            return Ok(vec![0]);
        };
        match (self.starts_by_size(), self.columns.assumed) {
            (Ok(starts), _) => Ok(starts),
            (Err(error), assumed) => {
                restarts(&self.sizes).ok_or_else(|| if assumed { unclear(broken) } else { error })
            }
        }
    }

    /// Where a column gives the size of its rule on every row.
    fn starts_by_size(&self) -> Result<Vec<usize>> {
        let mut end = 0;
        let start = |run: &[f64]| {
            let (n, start) = (run[0], end);
            end += run.len();
            ensure!(
                n == run.len() as f64,
                "{}: n is {n}, but that rule has {} rows; is a row or a heading missing?",
                self.rows[start].place,
                run.len()
            );
            Ok(start)
        };
        self.sizes.chunk_by(|a, b| a == b).map(start).collect()
    }

    /// Where x runs one way within each paragraph, a paragraph that goes back is a new table.
    fn starts_at_gaps(&self) -> Vec<usize> {
        let step = |i: usize| self.rows[i].x.value.total_cmp(&self.rows[i - 1].x.value);
        let mut within = (1..self.rows.len()).filter(|&i| !self.gaps[i]).map(step);
        let direction = within
            .next()
            .filter(|&first| within.all(|step| step == first));
        let goes_back = |&i: &usize| i == 0 || direction.is_some_and(|usual| step(i) != usual);
        (0..self.rows.len()).filter(goes_back).collect()
    }
}

/// The first row at which a column fails to count up from 0 or 1, or down to it.
fn first_break(column: &[f64]) -> Option<usize> {
    let first = column[0];
    let down = column.get(1).is_some_and(|&second| second < first);
    let (step, lowest) = match down {
        true => (-1.0, first + 1.0 - column.len() as f64),
        false => (1.0, first),
    };
    let broken = (0..column.len()).find(|&i| column[i] != first + step * i as f64);
    broken.or((lowest != 0.0 && lowest != 1.0).then_some(0))
}

/// The rows at which an index starts, if it counts up from the same 0 or 1 each time.
fn restarts(column: &[f64]) -> Option<Vec<usize>> {
    let first = *column
        .first()
        .filter(|&&first| first == 0.0 || first == 1.0)?;
    let counts = |pair: &[f64]| pair[1] == first || pair[1] == pair[0] + 1.0;
    let is_index = column.windows(2).all(counts) && column.iter().any(|&i| i != first);
    is_index.then(|| (0..column.len()).filter(|&i| column[i] == first).collect())
}

/// For an error that too many cells in `row` would cause.
fn hinted(error: Error, row: &str) -> Error {
    anyhow!("{error}{}", marks::hint(row))
}

fn parse(line: u32, cell: &str) -> Result<Number> {
    let Some(number) = Number::parse(cell) else {
        let fault = match cell {
            _ if marks::has_separator(cell) => "has a thousands separator; save it without",
            _ if cells::stands_for_number(cell) => "is not a finite number; the row is damaged",
            _ if cells::looks_numeric(cell) => "is not a finite number that f64 can hold",
            _ => "is not a number; put # before a comment",
        };
        bail!("line {line}: {} {fault}", quoted(cell))
    };
    Ok(number)
}
