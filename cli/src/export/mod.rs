//! `multiexp export`.

mod contents;
mod data;
mod npz;
mod source;

use std::collections::BTreeSet;
use std::path::PathBuf;

use anyhow::{Result, ensure};

use crate::arguments;
use crate::output::{self, with_progress};
use contents::Arrays;

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// NumPy, with the keys of the paper's file (T, x001, w001, …) and r001, u001, …
    Npz,
    /// A row n,i,x,w,r,u for each node, below # comments
    Csv,
    /// An object with the conventions and a list of rules
    Json,
    /// A header for C99 and C++11
    C,
    /// A Fortran 2008 module
    Fortran,
    /// A no_std module
    Rust,
}

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  multiexp export --format npz --out multiexp.npz
  multiexp export --format c --n 23,26,50-60 --out multiexp.h")]
pub struct Options {
    /// What to write
    #[arg(long, value_enum)]
    format: Format,
    /// Sizes and ranges of sizes, such as 23,26,50-60
    #[arg(long, value_name = "SIZES", default_value = "1-1000", value_delimiter = ',', value_parser = sizes)]
    n: Vec<(usize, usize)>,
    /// The file, which is replaced whole or not at all; or - for standard output
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    /// For c and fortran: what the names start with, so that one program can have two exports
    /// [default: multiexp]
    #[arg(long, value_name = "NAME")]
    prefix: Option<source::Prefix>,
}

fn sizes(text: &str) -> Result<(usize, usize), String> {
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    match (arguments::size(first)?, arguments::size(last)?) {
        (first, last) if first > last => Err(format!("a range must ascend, as in {last}-{first}")),
        range => Ok(range),
    }
}

pub fn run(options: &Options) -> Result<()> {
    ensure!(
        options.prefix.is_none() || matches!(options.format, Format::C | Format::Fortran),
        "--prefix is only for the formats c and fortran"
    );
    let prefix = options.prefix.clone().unwrap_or_default();
    let sizes: BTreeSet<usize> = options
        .n
        .iter()
        .flat_map(|&(first, last)| first..=last)
        .collect();
    let bytes = with_progress("exporting", || -> Result<_> {
        let rules: Vec<Arrays> = sizes.into_iter().map(Arrays::new).collect();
        Ok(match options.format {
            Format::Npz => npz::archive(&rules)?,
            Format::Csv => data::csv(&rules).into_bytes(),
            Format::Json => data::json(&rules).into_bytes(),
            Format::C => source::c(&rules, &prefix).into_bytes(),
            Format::Fortran => source::fortran(&rules, &prefix).into_bytes(),
            Format::Rust => source::rust(&rules).into_bytes(),
        })
    })?;
    output::save(&options.out, bytes)
}
