//! The command line. Each command's own options stand beside its code.

use clap::{CommandFactory, FromArgMatches, Parser};

use crate::commands::{check, filter, fit, gauss, grids};
use crate::export;

/// Correctly rounded MultiExp radial grids, and Gaussian rules for other weights
#[derive(Parser)]
#[command(
    name = "multiexp",
    version,
    after_help = "\
Examples:
  multiexp radial 75 --element O
  multiexp export --format fortran --n 23,26,50-60 --out multiexp.f90
  multiexp check old_table.txt

Exit status: 0 done, 1 the answer is no, 2 bad usage or unreadable input."
)]
pub enum Command {
    /// Print the N-point rule (x, w) for the weight ln²x on [0, 1]
    Rule(grids::RuleOptions),
    /// Print the radial grid r = −R ln x, u = R³ w / x; u holds r², but not 4π
    Radial(grids::RadialOptions),
    /// Compute the Gaussian rule of another weight
    Gauss(gauss::Options),
    /// Write rules to a file for Python, C, C++, Fortran or Rust
    Export(export::Options),
    /// Audit a MultiExp table taken from another code
    Check(check::Options),
    /// Print or plot a grid's error for Slater or Gaussian functions, by exponent
    Filter(filter::Options),
    /// Find the smallest N and the best R for a range of exponents
    Fit(fit::Options),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(multiexp completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

pub fn definition() -> clap::Command {
    // So that `--scale -1` gets the error about scales, not one about an unknown flag.
    fn allow_negative(command: clap::Command) -> clap::Command {
        command
            .allow_negative_numbers(true)
            .mut_subcommands(allow_negative)
    }
    allow_negative(Command::command())
}

pub fn parse() -> Command {
    Command::from_arg_matches(&definition().get_matches()).unwrap_or_else(|error| error.exit())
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
