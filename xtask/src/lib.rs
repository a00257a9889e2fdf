//! The maintainers' commands. Whatever needs the runtime crate runs as a program of
//! `maintenance/`, so that this one builds without the tables.

mod cargo;
mod firmware;
mod regen;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::Parser;

/// The maintainers' commands of multiexp
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Compute all MultiExp rules and write the tables
    Regen(regen::Options),
    /// Check every value by an independent arbitrary-precision method
    Verify,
    /// Rerun the paper's experiments and draw its figures
    Paper(Forwarded),
    /// Build the example firmware, run it under QEMU and compare with the host
    Firmware,
    /// Measure the figures that the docs quote
    Bench(Forwarded),
}

#[derive(clap::Args)]
#[command(disable_help_flag = true)]
struct Forwarded {
    #[arg(allow_hyphen_values = true)]
    arguments: Vec<OsString>,
}

/// Runs the command on the command line.
pub fn main() -> ExitCode {
    let program = |name, features: &[&str], arguments| {
        cargo::run(&format!("multiexp-{name}"), name, features, arguments)
    };
    let outcome = match Task::parse() {
        Task::Regen(options) => regen::run(&options),
        Task::Verify => program("verify", &[], Vec::new()),
        Task::Paper(rest) => program("paper", &cargo::with_lapack(&["figures"]), rest.arguments),
        Task::Firmware => firmware::run(),
        Task::Bench(rest) => program("bench", &cargo::with_lapack(&[]), rest.arguments),
    };
    outcome.unwrap_or_else(|error| {
        eprintln!("error: {error:#}");
        ExitCode::from(2)
    })
}
