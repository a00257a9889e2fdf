//! The audit behind `multiexp check`.
//!
//! `reading` gets the tables of a file, from its columns or through `search`. Each is a
//! `candidate`, and `audit` holds it against the true rule.

mod audit;
mod candidate;
mod convention;
mod reading;
mod search;
#[cfg(test)]
mod tests;

pub use audit::{Audit, Finding};
pub use reading::{NoTable, audit};
pub use search::Syntax;
