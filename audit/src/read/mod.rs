//! Tables of nodes and weights, as people really save them.
//!
//! Bytes become text in `decode`, and lines become cells in `cells`. `text` walks the lines:
//! `header` reads the titles and their `role`, `columns` picks the nodes and the weights, and
//! `block` gathers the rows and sets tables apart, without those that `summary` finds to be totals.
//! What is ambiguous is an error or a `warning` that names the line, never a silent guess.

mod block;
pub(crate) mod cells;
mod choice;
mod columns;
mod decode;
mod header;
mod marks;
mod npy;
mod npz;
mod number;
mod role;
mod summary;
mod table;
#[cfg(test)]
mod tests;
mod text;
mod warning;

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use anyhow::Result;

pub use cells::quoted;
pub use choice::Choice;
pub use number::{Number, Precision};
pub use role::Role;
pub use table::{Holds, Place, Row, Table};
use table::{MAX_BYTES, check_size};
pub use text::Faulty;
pub use warning::Warnings;

/// The contents of a file.
pub enum Input {
    Text(String),
    Npy(npy::Array),
    Npz(Vec<u8>),
}

impl Input {
    /// Reads a file, or standard input for `-`.
    pub fn open(path: &Path) -> Result<Self> {
        let source: Box<dyn Read> = if path == Path::new("-") {
            Box::new(io::stdin())
        } else {
            let file = File::open(path)?;
            check_size("the file is", file.metadata()?.len())?;
            Box::new(file)
        };
        let mut bytes = Vec::new();
        source.take(MAX_BYTES + 1).read_to_end(&mut bytes)?;
        check_size("the input is", bytes.len() as u64)?;
        Self::new(bytes)
    }

    pub fn new(bytes: Vec<u8>) -> Result<Self> {
        Ok(if bytes.starts_with(b"PK\x03\x04") {
            Self::Npz(bytes)
        } else if bytes.starts_with(npy::MAGIC) {
            Self::Npy(npy::Array::new(&bytes)?)
        } else {
            Self::Text(decode::text(bytes)?)
        })
    }

    /// There is at least one.
    pub fn tables(&self, choice: &Choice) -> Result<(Vec<Table>, Warnings)> {
        let tables = match self {
            Self::Text(text) => return text::tables(text, choice),
            Self::Npy(array) => vec![array.table(choice)?],
            Self::Npz(bytes) => npz::tables(bytes, choice)?,
        };
        Ok((tables, Warnings::default()))
    }
}
