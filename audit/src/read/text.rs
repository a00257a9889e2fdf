//! From lines of text to tables: which lines are rows, and which are titles and headers.

use std::collections::VecDeque;
use std::fmt;

use anyhow::{Error, Result, anyhow, bail, ensure};

use super::block::Block;
use super::cells::{self, quoted};
use super::choice::{ADVICE, Choice};
use super::header::{self, Header, Reading};
use super::marks::{self, DecimalMarks};
use super::number::Number;
use super::table::{MAX_ROWS, Place, Table};
use super::warning::Warnings;

/// Room for hundreds of columns.
const MAX_LINE: usize = 10_000;
/// How far above the first row its header may stand, in lines that are not blank.
const HEADER_REACH: usize = 20;
/// The same where the rows have text, and so only the header shows where they start.
const TEXT_ROW_REACH: usize = 3;

/// An error after which no other way to read the text as a table may be tried: a row is
/// damaged, or the rows do not obey their header.
#[derive(Debug)]
pub struct Faulty {
    message: String,
}

impl fmt::Display for Faulty {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Faulty {}

fn faulty(error: Error) -> Error {
    let message = error.to_string();
    Faulty { message }.into()
}

/// A line that is no row.
struct Line<'a> {
    number: u32,
    /// Its content or, if it has none, its comment.
    text: &'a str,
    is_comment: bool,
    may_name_both: bool,
}

struct Reader<'a> {
    choice: &'a Choice,
    tables: Vec<Table>,
    warnings: Warnings,
    block: Option<Block<'a>>,
    marks: DecimalMarks,
    /// The last lines since the last row.
    above: VecDeque<Line<'a>>,
    /// Why the first of those is no row. Only a new header excuses it, or a footer.
    interruption: Option<Error>,
    /// The first of them, if all are plainly text.
    footer: Option<u32>,
    /// A line of stars above a title, which may come again to close the box.
    banner: Option<&'a str>,
    /// A run of stars or # since the last row, which is damage if the rows go on.
    run: Option<u32>,
    last_row: u32,
}

pub(super) fn tables(text: &str, choice: &Choice) -> Result<(Vec<Table>, Warnings)> {
    ensure!(
        !text.trim_start().starts_with("{\""),
        "this looks like JSON, and not like a table in columns"
    );
    let mut reader = Reader {
        choice,
        tables: Vec::new(),
        warnings: Warnings::default(),
        block: None,
        marks: DecimalMarks::default(),
        above: VecDeque::new(),
        interruption: None,
        footer: None,
        banner: None,
        run: None,
        last_row: 0,
    };
    let mut lines = 0;
    for line in text.lines() {
        lines += 1;
        ensure!(
            lines <= MAX_ROWS,
            "the table is longer than the limit of {MAX_ROWS} lines"
        );
        ensure!(
            line.len() <= MAX_LINE,
            "line {lines} is longer than the limit of {MAX_LINE} bytes"
        );
    }
    let mut records = cells::records(text, MAX_LINE);
    while let Some((number, line)) = records.next() {
        let next = || {
            let mut contents = records
                .clone()
                .map(|(_, line)| cells::split_comment(line).0);
            contents
                .find(|content| !content.is_empty())
                .unwrap_or_default()
        };
        reader
            .line(number, line, next)
            .map_err(|error| reader.blame(error))?;
    }
    reader.finish()
}

impl<'a> Reader<'a> {
    /// `next` looks ahead to the next line with content.
    fn line(&mut self, number: u32, line: &'a str, next: impl Fn() -> &'a str) -> Result<()> {
        let (content, comment) = cells::split_comment(line);
        if content.is_empty() {
            self.remember(number, comment, true);
            return Ok(());
        }
        // Dashes above the rows underline the titles, or say that they have no units.
        let is_dash =
            |c: char| c.is_whitespace() || "-:".contains(c) || cells::DELIMITERS.contains(&c);
        if (self.block.is_none() || self.interruption.is_some()) && content.chars().all(is_dash) {
            return Ok(());
        }
        if cells::is_run(content.trim()) {
            return self.lone_run(number, content.trim());
        }
        if self.heads_frame(content, next) {
            self.remember(number, content, false);
            return Ok(());
        }
        if (self.block.is_none() || !self.above.is_empty()) && self.starts_table(content) {
            self.start(number, content)?;
        }
        let Some(block) = &mut self.block else {
            self.remember(number, content, false);
            return Ok(());
        };
        if self.interruption.is_none() {
            match block.push(number, content, number > self.last_row + 1, &mut self.marks) {
                Ok(()) => {
                    self.last_row = number;
                    self.above.clear();
                    return self.run.map_or(Ok(()), |line| Err(overflow(line)));
                }
                Err(error) if block.is_damaged(content) => return Err(faulty(error)),
                Err(error) => (self.interruption, self.footer) = (Some(error), Some(number)),
            }
        }
        let is_text = block.is_text(content);
        self.footer = self.footer.filter(|_| is_text);
        if (!is_text && may_be_row(content, block.header.titles.len())) || self.last_row == 0 {
            return self.interruption.take().map_or(Ok(()), Err);
        }
        self.remember(number, content, false);
        Ok(())
    }

    fn remember(&mut self, number: u32, text: &'a str, is_comment: bool) {
        if text.trim().is_empty() {
            return;
        }
        if self.above.len() == HEADER_REACH {
            self.above.pop_front();
        }
        if let Some(run) = self.above.back().filter(|line| cells::is_run(line.text)) {
            self.banner = Some(run.text);
        }
        self.above.push_back(Line {
            number,
            text,
            is_comment,
            may_name_both: header::may_name_both(text, self.choice),
        });
    }

    /// Fortran fills adjacent fields that overflow with one run of stars. So stars next to the
    /// rows are a row, unless they close a box. A run of # is one only between rows.
    fn lone_run(&mut self, number: u32, run: &'a str) -> Result<()> {
        let excused = run.starts_with('#') || self.banner == Some(run);
        match self.block {
            Some(_) if !excused && self.interruption.is_none() => return Err(overflow(number)),
            Some(_) => self.run = Some(number),
            None if !excused => self.remember(number, run, false),
            None => {}
        }
        Ok(())
    }

    /// Whether this is the header of a data frame, as `,0,1` is, though it looks like a row.
    fn heads_frame(&self, content: &str, next: impl Fn() -> &'a str) -> bool {
        let repeats = |Block { header, .. }: &Block| {
            header.titles[0].is_empty()
                && !header.titles[1].is_empty()
                && cells::split(content) == header.titles[1..]
        };
        self.block.as_ref().is_none_or(repeats)
            && header::of_frame(content, next(), self.choice).is_some()
    }

    /// Whether this could be a first row: all values, or values where a header or the user says.
    fn starts_table(&self, content: &str) -> bool {
        let cells = cells::split(content);
        if !cells.iter().any(|cell| cells::is_value(cell)) {
            return false;
        }
        let finds_a_value = |line: &Line| match header::read(line.text, content, false, self.choice)
        {
            Reading::Header(header) if header.names_both() => {
                let cells = header.cells(content);
                header
                    .named()
                    .any(|j| cells.get(j).is_some_and(|cell| cells::is_value(cell)))
            }
            _ => false,
        };
        let numbered = || {
            let header = Header::absent(content, self.choice);
            header.finds_values(&header.cells(content))
        };
        let near = self.above.iter().rev().take(TEXT_ROW_REACH);
        let mut near = near.filter(|line| line.may_name_both);
        let nearest = near
            .clone()
            .find(|line| !line.is_comment)
            .or_else(|| near.next());
        (cells.len() > 1 && cells.iter().all(|cell| cells::is_value(cell)))
            || (self.choice.is_made() && numbered())
            || nearest.is_some_and(finds_a_value)
            || (self.above.back())
                .is_some_and(|line| header::of_frame(line.text, content, self.choice).is_some())
    }

    /// Begins a block at this row, if it is the first or has a header of its own.
    fn start(&mut self, number: u32, row: &'a str) -> Result<()> {
        let header = match (self.header(number, row), &self.block) {
            (Ok(Some(header)), _) => header,
            (Ok(None) | Err(_), Some(_)) if self.interruption.is_some() => {
                return self.interruption.take().map_or(Ok(()), Err);
            }
            (Ok(None), Some(_)) => return Ok(()),
            (Ok(None), None) => Header::absent(row, self.choice),
            (Err(error), _) => return Err(error),
        };
        (self.interruption, self.run) = (None, None);
        if !self
            .block
            .as_ref()
            .is_some_and(|block| block.is_continued_by(&header, row))
        {
            self.close()?;
            self.block = Some(Block::new(header, number, row, self.choice)?);
            self.last_row = 0;
        }
        Ok(())
    }

    /// Finds the header, and makes sure that no damaged row passes for a title.
    fn header(&self, first_row: u32, row: &str) -> Result<Option<Header<'a>>> {
        let width = cells::split(row).len();
        let doubt = |line: &Line| {
            anyhow!(
                "line {}: {} may be a title or a damaged row; mend it, or put # before it",
                line.number,
                quoted(line.text)
            )
        };
        let (mut with_number, mut next) = (None, true);
        for line in self.above.iter().rev() {
            if next && cells::is_run(line.text) {
                return Err(overflow(line.number));
            }
            match header::read(line.text, row, next, self.choice) {
                Reading::Header(header) if self.is_remark(line, &header) => {}
                // Below a header there are no titles.
                Reading::Header(header) => match with_number {
                    Some(below) if !line.is_comment => return Err(doubt(below)),
                    _ => return Ok(Some(header)),
                },
                Reading::Doubtful if self.block.is_none() && !self.choice.is_made() => bail!(
                    "line {}: {} may be a title or a header; give the columns the titles x and w, \
                     or {ADVICE}",
                    line.number,
                    quoted(line.text)
                ),
                Reading::Misfit(titles) if !line.is_comment && !self.choice.is_made() => {
                    return Err(faulty(anyhow!(
                        "the header on line {} has {titles} columns, but line {first_row} has \
                         {width} values{}",
                        line.number,
                        marks::hint(row)
                    )));
                }
                _ => {}
            }
            if !line.is_comment {
                if may_be_row(line.text, width) {
                    return Err(doubt(line));
                }
                if cells::split(line.text)
                    .into_iter()
                    .any(|cell| Number::parse(cell).is_some())
                {
                    with_number = Some(line);
                }
            }
            // A line of units may stand between a header and its rows.
            next &= line.text.trim_start().starts_with(['(', '[']);
        }
        Ok(None)
    }

    /// Whether a line that could be a header says too little to count as one. Among rows, only
    /// the same header again or a full one starts another table.
    fn is_remark(&self, line: &Line, header: &Header) -> bool {
        match &self.block {
            Some(block) if block.header.titles == header.titles => false,
            Some(_) => !header.names_both() || self.choice.is_made() && line.is_comment,
            None => false,
        }
    }

    fn close(&mut self) -> Result<()> {
        let Some(block) = self.block.take() else {
            return Ok(());
        };
        let headed = block.header.named().next().is_some();
        let finished = block.finish(&mut self.tables, &mut self.warnings);
        finished.map_err(|error| if headed { faulty(error) } else { error })
    }

    /// Under a header, any error is a fault of the table.
    fn blame(&self, error: Error) -> Error {
        match &self.block {
            Some(block) if block.header.names_both() => faulty(error),
            _ => error,
        }
    }

    fn finish(mut self) -> Result<(Vec<Table>, Warnings)> {
        let footer = match (self.interruption.take(), self.footer) {
            (Some(error), None) => return Err(self.blame(error)),
            (interruption, footer) => interruption.and(footer),
        };
        self.close()?;
        if self.tables.is_empty() {
            return Err(self.why_no_rows());
        }
        self.marks.finish()?;
        if let Some(line) = footer {
            let text = "starts text under the table, which is left out";
            self.warnings.add(Place::Line(line), text);
        }
        Ok((self.tables, self.warnings))
    }

    fn why_no_rows(&self) -> Error {
        let values = |line: &Line| {
            let cells = cells::split(line.text).into_iter();
            cells.filter(|cell| cells::is_value(cell)).count()
        };
        let is_header = |line: &&Line| {
            let is_delimited = !line.is_comment && line.text.contains(cells::DELIMITERS);
            line.may_name_both || is_delimited
        };
        let lines = || self.above.iter().rev();
        let last_with_value = lines().find(|line| !line.is_comment && values(line) > 0);
        let mut after_values = lines().take_while(|line| values(line) == 0);
        let header = after_values
            .find(|line| is_header(line) && (line.may_name_both || last_with_value.is_none()));
        let describe = |line: &Line| format!("line {} is {}", line.number, quoted(line.text));
        match (header, last_with_value) {
            (Some(header), _) => anyhow!("it has a header and no rows; {}", describe(header)),
            (None, Some(last)) if values(last) == 1 => anyhow!(
                "no line holds both a node and a weight, so a column is empty or missing; {}",
                describe(last)
            ),
            (None, Some(last)) => anyhow!(
                "no line holds just a node and a weight; {}. If there are other columns, give x \
                 and w a header, or {ADVICE}",
                describe(last)
            ),
            (None, None) => anyhow!("there is no table in it"),
        }
    }
}

fn overflow(line: u32) -> Error {
    faulty(anyhow!(
        "line {line}: this may be a row that overflowed; mend it or, if it is a ruled line, remove it"
    ))
}

/// Whether a line has two signs of being a row of `width` cells, and not a title.
fn may_be_row(text: &str, width: usize) -> bool {
    let cells = cells::split(text);
    let numbers: Vec<Number> = cells
        .iter()
        .filter_map(|cell| Number::parse(cell))
        .collect();
    let signs = [
        cells.len() == width,
        cells
            .first()
            .is_some_and(|cell| Number::parse(cell).is_some()),
        numbers.iter().any(|number| number.value.fract() != 0.0),
        numbers.len() >= width,
        cells.iter().all(|cell| cells::is_value(cell)) && numbers.len() < cells.len(),
    ];
    let lost = cells
        .iter()
        .any(|cell| cell.starts_with('#') && !cells::is_run(cell));
    lost || signs.into_iter().filter(|&sign| sign).count() >= 2
}
