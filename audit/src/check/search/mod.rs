//! Finds MultiExp tables among other numbers by their values, whatever the language.
//!
//! `literals` lists the numbers of a file, and `storage` knows which are in single precision.
//! `chains`, with `walk`, finds runs of them that follow the nodes or the weights of some rule,
//! `pairs` puts nodes and weights together, and `complete` decides what stands in each gap. Among
//! the rest, `resemble` and `one_point` look for the tables that have no chain.
//!
//! The search only says which number stands for which value: it takes wrong ones as gladly as right
//! ones, and leaves the verdict to the audit.

mod chains;
mod complete;
mod literals;
mod one_point;
mod pairs;
mod resemble;
mod storage;
mod syntax;
mod token;
mod walk;

use anyhow::{Result, ensure};

use super::candidate::Candidate;
use literals::Literal;
pub use literals::Skip;
pub use syntax::Syntax;

/// A hundred copies of every rule.
const MAX_TABLES: usize = 100_000;

/// The tables in a text, but for the lines to `skip`, in the order of the file.
pub fn text(text: &str, syntax: Syntax, skip: Skip) -> Result<Vec<Candidate>> {
    tables(&literals::of_text(text, syntax, skip)?)
}

/// The same in an array, read row by row.
pub fn array(values: &[f64]) -> Result<Vec<Candidate>> {
    tables(&literals::of_array(values)?)
}

fn check_count(tables: usize) -> Result<()> {
    ensure!(
        tables <= MAX_TABLES,
        "it has more than the limit of {MAX_TABLES} tables"
    );
    Ok(())
}

fn tables(literals: &[Literal]) -> Result<Vec<Candidate>> {
    let chains = chains::find(literals);
    check_count(
        chains
            .iter()
            .filter(|chain| chain.is_most())
            .count()
            .div_ceil(2),
    )?;
    let pairs = pairs::pair(chains, literals);
    let mut taken = vec![false; literals.len()];
    let mut tables = complete::tables(&pairs, literals, &mut taken);
    let wrong = resemble::pairs(literals, &taken);
    tables.extend(complete::tables(&wrong, literals, &mut taken));
    tables.extend(one_point::tables(&tables, literals, &mut taken));
    check_count(tables.len())?;
    let mut found: Vec<Candidate> = tables
        .iter()
        .map(|table| table.candidate(literals))
        .collect();
    found.sort_by_cached_key(|table| table.entries().map(|entry| entry.place).min());
    Ok(found)
}
