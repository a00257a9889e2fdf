//! The `multiexp` command.

mod arguments;
mod commands;
mod element;
mod export;
mod output;

use std::process::ExitCode;

use anyhow::Result;
use multiexp_generator::Error;

use arguments::Command;

fn main() -> ExitCode {
    run(arguments::parse()).unwrap_or_else(|error| {
        output::warn(&format!("error: {error:#}"));
        let answer_is_no = matches!(error.downcast_ref(), Some(Error::Unreachable { .. }));
        ExitCode::from(if answer_is_no { 1 } else { 2 })
    })
}

fn run(command: Command) -> Result<ExitCode> {
    match command {
        Command::Rule(options) => commands::grids::rule(&options)?,
        Command::Radial(options) => commands::grids::radial(&options)?,
        Command::Gauss(options) => commands::gauss::run(&options)?,
        Command::Export(options) => export::run(&options)?,
        Command::Check(options) => return commands::check::run(&options),
        Command::Filter(options) => commands::filter::run(&options)?,
        Command::Fit(options) => commands::fit::run(&options)?,
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut arguments::definition(), "multiexp", &mut script);
            output::print(&String::from_utf8(script)?)?;
        }
    }
    Ok(ExitCode::SUCCESS)
}
