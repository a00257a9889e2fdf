//! The maintainers' commands. Whatever needs the runtime crate runs as a program of
//! `lab/`, so that this one builds without the tables.

mod cargo;
mod regen;

use std::process::ExitCode;

use clap::Parser;

#[derive(Parser)]
#[command(
    bin_name = "cargo xtask",
    about = "The maintainers' commands of multiexp"
)]
enum Task {
    /// Compute all MultiExp rules and write the tables
    Regen(regen::Options),
}

fn main() -> ExitCode {
    let outcome = match Task::parse() {
        Task::Regen(options) => regen::run(&options),
    };
    outcome.unwrap_or_else(|error| {
        eprintln!("error: {error:#}");
        ExitCode::from(2)
    })
}
