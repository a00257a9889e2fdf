//! `multiexp fit`.

use anyhow::Result;
use multiexp_generator::filter::{Kind, fit};

use crate::output::{Report, Style, with_progress};

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("range").required(true), after_help = "\
A density's exponents are twice those of the basis set: for primitives from 0.1 to 15000,
  multiexp fit --gaussian 0.2 30000 --tolerance 1e-8

Exits 1, and says what can be reached, when no n up to 1000 will do.")]
pub struct Options {
    /// The least and greatest β of exp(−β r²)
    #[arg(long, num_args = 2, value_names = ["MIN", "MAX"], group = "range", action = clap::ArgAction::Set)]
    gaussian: Option<Vec<f64>>,
    /// The least and greatest α of exp(−α r)
    #[arg(long, num_args = 2, value_names = ["MIN", "MAX"], group = "range", action = clap::ArgAction::Set)]
    slater: Option<Vec<f64>>,
    /// The greatest relative error allowed, above 0 and at most 0.5
    #[arg(long, value_name = "T")]
    tolerance: f64,
    #[command(flatten)]
    style: Style,
}

pub fn run(options: &Options) -> Result<()> {
    let (kind, min, max) = match (options.gaussian.as_deref(), options.slater.as_deref()) {
        (Some(&[min, max]), None) => (Kind::Gaussian, min, max),
        (None, Some(&[min, max])) => (Kind::Slater, min, max),
        _ => unreachable!("clap requires one range of two values"),
    };
    let found = with_progress("searching", || fit(kind, min, max, options.tolerance))?;
    let fields = vec![
        ("n", found.n.into()),
        ("scale", found.scale.into()),
        ("error", found.error.into()),
    ];
    let (columns, row) = fields.iter().cloned().unzip();
    Report {
        title: format!("The smallest MultiExp grid for {kind:?} exponents from {min:?} to {max:?}"),
        columns,
        rows: vec![row],
        fields,
        ..Report::default()
    }
    .print(&options.style)
}
