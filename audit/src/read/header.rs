//! What a header says about its columns.

use super::cells::{self, quoted};
use super::choice::Choice;
use super::number::Number;
use super::role::Role;

/// A title has at most so many words before its unit, unless delimiters show where it ends.
const TITLE_WORDS: usize = 3;
/// With one of these, a line is prose that has the right number of words by chance.
const PROSE: [&str; 17] = [
    "multiexp",
    "gauss",
    "gaussian",
    "and",
    "of",
    "for",
    "the",
    "are",
    "is",
    "in",
    "to",
    "with",
    "table",
    "rule",
    "list",
    "file",
    "quadrature",
];

#[derive(Clone, PartialEq)]
pub(super) struct Header<'a> {
    /// Empty where a column has none.
    pub(super) titles: Vec<&'a str>,
    pub(super) roles: Vec<Role>,
    /// What keeps the cells of a row in their columns, empty ones too.
    pub(super) delimiter: Option<char>,
}

/// What a line above the rows turns out to be.
pub(super) enum Reading<'a> {
    Header(Header<'a>),
    /// It may be a title, but as a header it would change how the rows are read.
    Doubtful,
    /// It can be nothing but a header, of so many columns, and the rows do not fit it.
    Misfit(usize),
    Title,
}

impl<'a> Header<'a> {
    fn new(titles: Vec<&'a str>, delimiter: Option<char>, choice: &Choice) -> Self {
        let role = |(j, title): (usize, &&str)| match (&choice.x, &choice.w, Role::of(title)) {
            (Some(x), _, _) if x.is(j, title) => Role::Node,
            (_, Some(w), _) if w.is(j, title) => Role::Weight,
            (Some(_), _, role) if role.is_x() => Role::Other,
            (_, Some(_), role) if role.is_w() => Role::Other,
            (Some(_), Some(_), _) => Role::Other,
            _ if has_value(title) => Role::Other,
            (_, _, role) => role,
        };
        let roles = titles.iter().enumerate().map(role).collect();
        Self {
            titles,
            roles,
            delimiter,
        }
    }

    /// For rows with nothing above them. Where the user numbers the columns, empty ones count.
    pub(super) fn absent(row: &str, choice: &Choice) -> Self {
        let loose = cells::split(row);
        let delimits = |&d: &char| {
            cells::fields(row, d).len() > 1 && loose.iter().all(|cell| !cell.contains(d))
        };
        let delimiter = cells::DELIMITERS.into_iter().find(delimits);
        let delimiter = delimiter.filter(|_| choice.is_made());
        let width = delimiter.map_or(loose.len(), |d| cells::fields(row, d).len());
        Self::new(vec![""; width], delimiter, choice)
    }

    pub(super) fn cells<'b>(&self, row: &'b str) -> Vec<&'b str> {
        match self.delimiter.map(|d| (d, cells::fields(row, d))) {
            // Several tabs may also just align a column.
            Some(('\t', cells)) if cells.len() > self.titles.len() => {
                cells::split_at(row, |c| c == '\t')
            }
            Some((_, cells)) if cells.len() > 1 => cells,
            _ => cells::split(row),
        }
    }

    /// Such as `column 2 ("energy")`.
    pub(super) fn describe(&self, j: usize) -> String {
        match self.titles[j] {
            "" => format!("column {}", j + 1),
            title => format!("column {} ({})", j + 1, quoted(title)),
        }
    }

    /// These letters are also the usual names of a whole-numbered variable.
    pub(super) fn may_be_variable(&self, j: usize) -> bool {
        ["n", "j", "k"].contains(&self.titles[j].to_lowercase().as_str())
    }

    /// If so, the first column may hold any labels.
    pub(super) fn starts_with_index(&self) -> bool {
        self.roles[0] == Role::Index && !self.may_be_variable(0)
    }

    /// The columns that are named as x or as w.
    pub(super) fn named(&self) -> impl Iterator<Item = usize> {
        (0..self.roles.len()).filter(|&j| self.roles[j].is_x() || self.roles[j].is_w())
    }

    pub(super) fn names_both(&self) -> bool {
        self.roles.iter().any(|role| role.is_x()) && self.roles.iter().any(|role| role.is_w())
    }

    /// Whether x and w are both named, and this row has a value for each.
    pub(super) fn finds_values(&self, cells: &[&str]) -> bool {
        let has = |is: fn(Role) -> bool| {
            let mut columns = self.roles.iter().zip(cells);
            columns.any(|(&role, cell)| is(role) && cells::is_value(cell))
        };
        has(Role::is_x) && has(Role::is_w)
    }

    /// Whether this row leaves a column empty that must be x or w.
    fn misses_value(&self, cells: &[&str]) -> bool {
        let is_empty = |j: usize| cells.get(j).is_none_or(|cell| cell.is_empty());
        let after_index = self.titles.len() == 3 && self.starts_with_index();
        self.named().any(is_empty) || (after_index && (1..3).any(is_empty))
    }

    /// Whether the cells beyond the last title are more words of a text in that column.
    pub(super) fn ends_in_text(&self, cells: &[&str]) -> bool {
        let last = self.titles.len() - 1;
        self.named().all(|j| j < last) && cells.get(last).is_some_and(|cell| !cells::is_value(cell))
    }

    /// One title too few may be that of an index. As a size it must prove to be one.
    fn with_untitled_index(mut self) -> Self {
        let sized = self.roles.contains(&Role::Size);
        self.titles.insert(0, "");
        self.roles
            .insert(0, if sized { Role::Index } else { Role::Size });
        self
    }

    /// Whether the titles could be those of columns, and are the ones that the user asks for.
    fn is_plausible(&self, choice: &Choice, delimited: bool) -> bool {
        let has = |title: &str| self.titles.iter().any(|own| own.to_lowercase() == title);
        let brief = |title: &&str| delimited || words(title).count() <= TITLE_WORDS;
        let all_names = self
            .titles
            .iter()
            .all(|title| !has_value(title) && brief(title));
        let named = |j: usize| !self.titles[j].is_empty() && !has_value(self.titles[j]);
        match choice.titles().next() {
            Some(_) => choice.titles().all(has),
            None => all_names || (delimited && self.names_both() && self.named().all(named)),
        }
    }
}

/// The words of a title, before its unit.
fn words(title: &str) -> impl Iterator<Item = &str> {
    title
        .split(['(', '['])
        .next()
        .unwrap_or(title)
        .split_whitespace()
}

fn has_value(title: &str) -> bool {
    let mut pieces = words(title).flat_map(|word| word.split(cells::DELIMITERS));
    pieces.any(|piece| piece.contains('=') || Number::parse(piece).is_some())
}

fn is_plural(title: &str) -> bool {
    let title = title.to_lowercase();
    title.ends_with('s') && !title.ends_with("ss") && !title.ends_with("us")
}

/// A quick test that a line must pass to name both x and w.
pub(super) fn may_name_both(line: &str, choice: &Choice) -> bool {
    let line = line.to_lowercase();
    let roles = || line.split(|c: char| !c.is_alphabetic()).map(Role::of_word);
    let has = |is: fn(Role) -> bool, chosen: bool| chosen || roles().any(is);
    choice.titles().all(|title| line.contains(title))
        && has(Role::is_x, choice.x.is_some())
        && has(Role::is_w, choice.w.is_some())
}

/// The numbers of a line such as `0,1`, if they could be the titles that pandas gives to unnamed
/// columns: they are whole, and ascend.
pub(super) fn numbering(cells: &[&str]) -> Option<Vec<u32>> {
    let numbers: Vec<u32> = cells
        .iter()
        .map(|cell| cell.parse().ok())
        .collect::<Option<_>>()?;
    (numbers.len() > 1 && numbers.is_sorted_by(|a, b| a < b)).then_some(numbers)
}

fn shared_delimiter(line: &str, row: &str) -> Option<char> {
    let mut delimiters = cells::DELIMITERS.into_iter();
    delimiters.find(|&d| line.contains(d) && row.contains(d))
}

/// Reads `line` as the header of a data frame, which plainly leaves the index of `row` without a
/// title: by an empty cell, by blanks above it, or as R does, by quoting it like the titles.
pub(super) fn of_frame<'a>(line: &'a str, row: &str, choice: &Choice) -> Option<Header<'a>> {
    let shared = shared_delimiter(line, row);
    let (mut titles, cells) = match shared {
        Some(delimiter) => (
            cells::fields(line, delimiter),
            cells::fields(row, delimiter),
        ),
        None => (
            cells::split_at(line, char::is_whitespace),
            cells::split_at(row, char::is_whitespace),
        ),
    };
    let index = *cells.first().filter(|index| !index.is_empty())?;
    let has_cell = titles.first()?.is_empty();
    if !has_cell {
        titles.insert(0, "");
    }
    let mut header = Header::new(titles, shared, choice);
    if header.roles[0] == Role::Other {
        header.roles[0] = Role::Index;
    }
    let (titles, width) = (&header.titles[1..], header.titles.len());
    let numbered = numbering(titles).is_some_and(|numbers| numbers[0] == 0 || index == "0");
    let is_quoted = line.starts_with('"') && row.starts_with('"');
    // The title of a table may be indented too.
    let is_number = |cell: &&str| Number::parse(cell).is_some();
    let is_indented = line.starts_with(' ')
        && row.starts_with(index)
        && (numbered
            || header.names_both()
            || (!is_number(&index) && cells[1..].iter().all(is_number)));
    let fits = cells.len() <= width && cells::count(row, shared).max(cells.len()) >= width;
    // Beside a single column, the index may be x.
    let has_both = width > 2 || header.roles.last().is_some_and(|role| role.is_x());
    let is_label = Number::parse(index).is_none_or(|number| number.value.fract() == 0.0);
    let titled = numbered || (!titles.contains(&"") && header.is_plausible(choice, has_cell));
    ((has_cell || is_quoted || is_indented) && fits && has_both && is_label && titled)
        .then_some(header)
}

/// Reads `line` as the header of `row`. Only a line that is `next` to the rows can be a header
/// without naming both x and w.
pub(super) fn read<'a>(line: &'a str, row: &str, next: bool, choice: &Choice) -> Reading<'a> {
    let shared = shared_delimiter(line, row);
    if let Some(delimiter) = shared {
        let mut header = Header::new(cells::fields(line, delimiter), shared, choice);
        let (cells, count) = (cells::fields(row, delimiter), cells::count(row, shared));
        // The last columns may have no titles.
        if cells::count(line, shared) == count && header.finds_values(&cells) {
            header.titles.resize(count.max(header.titles.len()), "");
            header.roles.resize(header.titles.len(), Role::Other);
        }
        let width = header.titles.len();
        let fits = cells.len() == width || (cells.len() < width && header.finds_values(&cells));
        let has_gap = (next || header.names_both())
            && width > 1
            && count == width
            && header.misses_value(&cells);
        if ((fits && header.names_both()) || has_gap) && header.is_plausible(choice, true) {
            return Reading::Header(header);
        }
    }
    if let Some(header) = of_frame(line, row, choice).filter(|header| next || header.names_both()) {
        return Reading::Header(header);
    }

    let delimited = cells::split_at(line, |c| cells::DELIMITERS.contains(&c));
    let aligned = line
        .split("  ")
        .map(str::trim)
        .filter(|title| !title.is_empty());
    let mut spaced = cells::split_at(line, char::is_whitespace);
    spaced.retain(|word| !word.starts_with(['(', '[']));
    let mut reading = Reading::Title;
    let is_prose = |word: &&str| PROSE.contains(&word.to_lowercase().as_str());
    if let Some(prose) = spaced.iter().position(is_prose) {
        // As in "weight energy in eV".
        if next && prose > 1 && Role::of(spaced[0]).is_w() && !is_plural(spaced[0]) {
            reading = Reading::Doubtful;
        }
        spaced.clear();
    }
    let cells = cells::split(row);
    for (titles, is_delimited) in [
        (delimited, true),
        (aligned.collect(), false),
        (spaced, false),
    ] {
        let header = Header::new(titles, None, choice);
        let width = header.titles.len();
        if width < 2 || !header.is_plausible(choice, is_delimited && shared.is_some()) {
            continue;
        }
        if !header.names_both() {
            match partly_named(header, cells.len(), is_delimited, next) {
                Reading::Title => {}
                found @ Reading::Header(_) => return found,
                other => reading = other,
            }
            continue;
        }
        let indexed = header.clone().with_untitled_index();
        let has_text = header.ends_in_text(&cells) || (width > cells.len() && shared.is_none());
        if width == cells.len() {
            return Reading::Header(header);
        } else if width + 1 == cells.len() && !choice.is_made() && indexed.finds_values(&cells) {
            return Reading::Header(indexed);
        } else if has_text && header.finds_values(&cells) {
            let delimiter = shared.filter(|_| is_delimited);
            return Reading::Header(Header {
                delimiter,
                ..header
            });
        } else if is_delimited || !header.roles.contains(&Role::Other) {
            reading = Reading::Misfit(width);
        }
    }
    reading
}

/// Words that name at most one of x and w may as well be the title of the table.
fn partly_named(header: Header, width: usize, delimited: bool, next: bool) -> Reading {
    let (titles, roles) = (&header.titles, &header.roles);
    let name = header.named().next();
    if titles.len() != width {
        // As in "weight total energy".
        let weight_first = roles[0].is_w() && titles.len() > width;
        return if next && weight_first {
            Reading::Doubtful
        } else {
            Reading::Title
        };
    }
    let usual = |j: usize| j + if roles[j].is_x() { 2 } else { 1 } == width;
    let labels = roles.contains(&Role::Index) || roles.contains(&Role::Derived);
    match name {
        Some(_) if delimited || labels => Reading::Header(header),
        // "Sample points" is a title, and "count point" is not.
        Some(j) if !usual(j) && (!next || is_plural(titles[j])) => Reading::Doubtful,
        Some(_) if next => Reading::Header(header),
        None if next && (delimited || labels || !titles.concat().contains(char::is_uppercase)) => {
            Reading::Header(header)
        }
        _ => Reading::Title,
    }
}
