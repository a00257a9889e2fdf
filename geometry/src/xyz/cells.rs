//! From one line to its cells.

use multiexp_audit::read::Number;

/// No more of a line's cells are kept.
const MOST_CELLS: usize = 1000;

/// A line that is not empty.
pub(super) struct Row<'a> {
    /// From 1.
    pub line: usize,
    pub text: &'a str,
    /// Without a comment behind `#` or `!`. There is at least one.
    pub cells: Vec<&'a str>,
    /// Whether commas or semicolons leave one of the first four empty.
    pub has_gap: bool,
}

impl<'a> Row<'a> {
    pub fn new((line, text): (usize, &'a str)) -> Option<Self> {
        // Commas separate the cells if one ends the first, or stands beside a decimal point.
        // Otherwise they are decimal commas.
        let separates = |c: char| c.is_whitespace() || c == ';' || c == '|';
        let mut words = text.split(separates).filter(|word| !word.is_empty());
        let commas = words.next()?.contains(',')
            || words
                .next()
                .is_some_and(|word| word.contains(',') && word.contains('.'));
        let cells: Vec<&str> = (text.split(|c| separates(c) || commas && c == ','))
            .map(|cell| cell.trim_matches(['"', ',']))
            .filter(|cell| !cell.is_empty())
            .take_while(|cell| !cell.starts_with(['#', '!']))
            .take(MOST_CELLS)
            .collect();
        let fields = text.split(|c| c == ';' || commas && c == ',');
        let has_gap = (fields.take(4)).any(|field| field.trim().is_empty())
            && !text.trim().contains(char::is_whitespace);
        (!cells.is_empty()).then_some(Self {
            line,
            text,
            cells,
            has_gap,
        })
    }

    pub fn number(&self, column: usize) -> Option<f64> {
        number(self.cells.get(column)?)
    }

    /// How many numbers stand in a row, from a column on.
    pub fn numbers_from(&self, column: usize) -> usize {
        (column..).map_while(|column| self.number(column)).count()
    }

    /// Whether it is a whole number, perhaps with words behind it.
    pub fn starts_frame(&self) -> bool {
        self.cells[0].bytes().all(|byte| byte.is_ascii_digit())
            && self.cells[1..].iter().all(|cell| number(cell).is_none())
    }
}

pub(super) fn number(cell: &str) -> Option<f64> {
    Number::parse(cell).map(|number| number.value)
}

/// Whether a cell is a number that is written with neither a point nor an exponent.
pub(super) fn is_integer(cell: &str) -> bool {
    cell.replace('\u{2212}', "-").parse::<i64>().is_ok()
}
