//! The `multiexp` command.

mod arguments;
mod commands;
mod element;
mod export;
mod output;
#[cfg(unix)]
mod signals;

use std::process::ExitCode;

use anyhow::Result;
use clap::{CommandFactory, FromArgMatches, Parser};
use multiexp_generator::Error;

use commands::{check, filter, fit, gauss, grids, molecule};

/// Correctly rounded MultiExp radial grids, and Gaussian rules for other weights
#[derive(Parser)]
#[command(
    name = "multiexp",
    version,
    after_help = "\
Examples:
  multiexp pruned --element O
  multiexp grid water.xyz --out water.npz
  multiexp export --format fortran --pruned --out multiexp.f90
  multiexp check old_table.txt

Exit status: 0 done, 1 the answer is no, 2 bad usage or unreadable input."
)]
enum Command {
    /// Print an element's whole DFT grid: its shells, and the size of each one's sphere
    Pruned(grids::PrunedOptions),
    /// Write a molecule's whole DFT grid, from an XYZ file
    Grid(molecule::Options),
    /// Print an element's radial grid of N shells; u holds r², but not 4π
    Shells(grids::ShellsOptions),
    /// Print an element's SG-0 grid, with the angular points of each shell
    Sg0(grids::Sg0Options),
    /// Print the N-point rule (x, w) for the weight ln²x on [0, 1]
    Rule(grids::RuleOptions),
    /// Print the radial grid r = −R ln x, u = R³ w / x; u holds r², but not 4π
    Radial(grids::RadialOptions),
    /// Compute the Gaussian rule of another weight
    Gauss(gauss::Options),
    /// Write rules to a file for Python, C, C++, Fortran or Rust
    Export(export::Options),
    /// Find and audit the MultiExp tables in a source file or a data file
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

fn definition() -> clap::Command {
    arguments::lenient(Command::command())
}

fn main() -> ExitCode {
    let command = Command::from_arg_matches(&definition().get_matches());
    run(command.unwrap_or_else(|error| error.exit())).unwrap_or_else(|error| {
        output::warn(&format!("error: {error:#}"));
        let answer_is_no = matches!(error.downcast_ref(), Some(Error::Unreachable { .. }));
        ExitCode::from(if answer_is_no { 1 } else { 2 })
    })
}

fn run(command: Command) -> Result<ExitCode> {
    match command {
        Command::Pruned(options) => grids::pruned(&options)?,
        Command::Grid(options) => molecule::run(&options)?,
        Command::Shells(options) => grids::shells(&options)?,
        Command::Sg0(options) => grids::sg0(&options)?,
        Command::Rule(options) => grids::rule(&options)?,
        Command::Radial(options) => grids::radial(&options)?,
        Command::Gauss(options) => gauss::run(&options)?,
        Command::Export(options) => export::run(&options)?,
        Command::Check(options) => return check::run(&options),
        Command::Filter(options) => filter::run(&options)?,
        Command::Fit(options) => fit::run(&options)?,
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut definition(), "multiexp", &mut script);
            output::print(&String::from_utf8(script)?)?;
        }
    }
    Ok(ExitCode::SUCCESS)
}
