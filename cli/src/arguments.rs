//! The values of arguments. Each command's own options stand beside its code.

use std::any::TypeId;

use multiexp::internal::LEVEL_RANGE;
use multiexp::internal::pruned::LEVELS;
use multiexp_audit::read::Choice;

#[derive(clap::Args)]
pub struct Columns {
    /// The column of the nodes: its title, or its number from 1; in an npz, the key
    #[arg(long, value_name = "COLUMN")]
    x_column: Option<String>,
    /// The column of the weights, likewise
    #[arg(long, value_name = "COLUMN")]
    w_column: Option<String>,
}

impl Columns {
    pub fn choice(&self) -> Choice {
        Choice::new(self.x_column.as_deref(), self.w_column.as_deref())
    }
}

/// Makes every option of `command` and its subcommands take a choice in any letter case, and a
/// number with a sign or with Fortran's exponent.
pub fn lenient(command: clap::Command) -> clap::Command {
    let relax = |argument: clap::Arg| {
        if argument.get_value_parser().type_id() == TypeId::of::<f64>() {
            // By itself, clap takes -1e-3 for a flag.
            argument.value_parser(real).allow_hyphen_values(true)
        } else if argument.get_action().takes_values() {
            argument.ignore_case(true)
        } else {
            argument
        }
    };
    command
        // So that `rule -1` gets the error about sizes, not one about an unknown flag.
        .allow_negative_numbers(true)
        .mut_args(relax)
        .mut_subcommands(lenient)
}

/// The parser of every `f64` argument; it replaces any other.
fn real(text: &str) -> Result<f64, &'static str> {
    let text = text.trim().replace(['d', 'D'], "e");
    text.parse()
        .map_err(|_| "give a number such as 0.5, 1e-8 or 1d-8")
}

/// The level of a pruned grid.
pub fn level(text: &str) -> Result<u32, &'static str> {
    match text.trim().parse() {
        Ok(level @ 1..=LEVELS) => Ok(level),
        _ => Err(LEVEL_RANGE),
    }
}

/// A number of points that the tables have.
pub fn size(text: &str) -> Result<usize, String> {
    let n = text
        .trim()
        .parse()
        .ok()
        .filter(|n| (1..=multiexp::MAX_N).contains(n));
    n.ok_or(format!(
        "n must be a whole number from 1 to {}",
        multiexp::MAX_N
    ))
}
