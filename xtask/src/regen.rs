//! `cargo xtask regen`.

use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Instant;

use anyhow::Result;
use multiexp_generator::Tables;
use multiexp_generator::golub_welsch::Solver;

use crate::cargo;

/// More would not fit into the 10 MiB of a published crate.
const MAX_N: usize = 1000;

#[derive(clap::Args)]
pub struct Options {
    /// Write nothing; name each stale file, and exit 1 if there is one
    #[arg(long)]
    check: bool,
    /// Start every rule from the eigenvalues of LAPACK's DSYEV (needs OpenBLAS)
    #[arg(long)]
    lapack: bool,
    /// The folder of tables.rs, for tests
    #[arg(long, hide = true)]
    folder: Option<PathBuf>,
}

pub fn run(options: &Options) -> Result<ExitCode> {
    if options.lapack && !cfg!(feature = "lapack") {
        cargo::require_openblas()?;
        return cargo::run(
            "xtask",
            "xtask-lapack",
            &["lapack"],
            std::env::args_os().skip(1),
        );
    }

    let start = Instant::now();
    let tables = match options.lapack {
        true => Tables::compute_with(MAX_N, Solver::Dsyev)?,
        false => Tables::compute(MAX_N)?,
    };
    let folder = options
        .folder
        .clone()
        .unwrap_or_else(|| cargo::root().join("src"));
    let (stale, verb) = match options.check {
        true => (tables.stale(&folder)?, "stale"),
        false => (tables.write(&folder)?, "updated"),
    };
    for path in &stale {
        println!(
            "{verb}: {}",
            path.strip_prefix(cargo::root()).unwrap_or(path).display()
        );
    }
    let seconds = start.elapsed().as_secs_f64();
    println!(
        "{MAX_N} rules computed in {seconds:.2} s; files {verb}: {}",
        stale.len()
    );
    if options.check && !stale.is_empty() {
        eprintln!("the tables are out of date: run `cargo xtask regen`");
        return Ok(ExitCode::FAILURE);
    }
    Ok(ExitCode::SUCCESS)
}
