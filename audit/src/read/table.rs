//! What every reader gives, and how much it takes.

use std::fmt;
use std::rc::Rc;

use anyhow::{Result, ensure};

use super::number::Number;

/// The most bytes in a file, and in what an archive unpacks to. All 1000 rules as CSV take
/// about a third of this.
pub(super) const MAX_BYTES: u64 = 128 << 20;
/// Four times the rows of all 1000 rules.
pub(super) const MAX_ROWS: usize = 2_000_000;

pub(super) fn check_size(subject: &str, bytes: u64) -> Result<()> {
    ensure!(
        bytes <= MAX_BYTES,
        "{subject} larger than the limit of {} MiB",
        MAX_BYTES >> 20
    );
    Ok(())
}

/// One rule or measure, in the order of the file. It is not empty.
#[derive(Clone, Debug)]
pub struct Table {
    pub rows: Vec<Row>,
    pub origin: Rc<Origin>,
}

/// Which columns were read.
#[derive(Debug, PartialEq)]
pub struct Origin {
    /// Such as `column 2 ("energy")`.
    pub x: String,
    pub w: String,
    /// The file or the user says which is which; otherwise x is taken to come first.
    pub named: bool,
    pub holds: Holds,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Holds {
    Points,
    /// r and u.
    Shells,
    /// Each has its size, in a column or in its key.
    Rules,
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "x from {}, w from {}", self.x, self.w)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Row {
    pub x: Number,
    pub w: Number,
    pub place: Place,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Place {
    /// Counted from 1.
    Line(u32),
    /// In an array, counted from 0.
    Index(u32),
}

impl Place {
    /// From here to `last`, in words.
    pub fn through(self, last: Self) -> String {
        match (self, last) {
            (Self::Line(first), Self::Line(last)) if first < last => {
                format!("lines {first}-{last}")
            }
            (Self::Index(first), Self::Index(last)) if first < last => {
                format!("indices {first}-{last}")
            }
            _ => self.to_string(),
        }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Line(line) => write!(f, "line {line}"),
            Self::Index(index) => write!(f, "index {index}"),
        }
    }
}
