//! `multiexp check`.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Result, ensure};
use multiexp_audit::check::{self, Audit, Finding, NoTable, Syntax};
use multiexp_audit::read::{Input, Place};
use serde_json::Value;

use crate::arguments::Columns;
use crate::output::{Report, Style, warn, with_progress};

#[derive(clap::Args)]
#[command(after_help = "\
A file is source code in any language, JSON, LaTeX, a text table, CSV, an npy or an npz. In
source code the tables are found by their values, among whatever else is there.

Examples:
  multiexp check grid.f90
  multiexp check src/*.c
  multiexp check rules.npz --tolerance 1e-15
  multiexp check sheet.csv --x-column abscissa --w-column 4

Exits 0 if every table passes, 1 if one does not, and 2 if there is none or a file is refused.")]
pub struct Options {
    /// The files, or - for standard input; at most 128 MiB each
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The absolute error allowed [default: 1e-14 for nodes and 1e-13 for weights, or the
    /// rounding of the digits given where that is coarser]
    #[arg(long, value_name = "T")]
    tolerance: Option<f64>,
    #[command(flatten)]
    columns: Columns,
    #[command(flatten)]
    style: Style,
}

/// The first is only for several files.
const COLUMNS: [&str; 9] = [
    "file",
    "n",
    "of",
    "absolute",
    "absolute_at",
    "relative",
    "relative_at",
    "allowed",
    "verdict",
];

pub fn run(options: &Options) -> Result<ExitCode> {
    if let Some(tolerance) = options.tolerance {
        let valid = tolerance >= 0.0 && tolerance.is_finite();
        ensure!(
            valid,
            "the tolerance must be finite and not negative, not {tolerance:?}"
        );
    }
    let several = options.files.len() > 1;
    let (mut audits, mut notes, mut refused) = (Vec::new(), Vec::new(), false);
    for file in &options.files {
        let name = file.display().to_string();
        match audit(file, options) {
            Ok(audit) => {
                let prefix = if several {
                    format!("{name}: ")
                } else {
                    String::new()
                };
                notes.extend(audit.notes().iter().map(|note| format!("{prefix}{note}")));
                audits.push((name, audit));
            }
            Err(error) if !several => return Err(error.context(name)),
            Err(error) if error.is::<NoTable>() => notes.push(format!("{name}: {error}")),
            Err(error) => {
                warn(&format!("error: {name}: {error:#}"));
                refused = true;
            }
        }
    }
    ensure!(
        !audits.is_empty(),
        "none of the files has a MultiExp table that can be read"
    );
    let failed = audits.iter().filter(|(_, audit)| !audit.passed()).count();
    if several {
        notes.push(match (failed, refused) {
            (0, false) => format!("passed: all {} files with tables", audits.len()),
            (0, true) => "INCOMPLETE: not every file could be read".to_owned(),
            _ => format!("FAILED: {failed} of {} files with tables", audits.len()),
        });
    }
    let columns = &COLUMNS[usize::from(!several)..];
    let report = Report {
        title: "The worst absolute and relative errors against the true MultiExp rule".to_owned(),
        columns: columns.to_vec(),
        notes,
        fields: vec![("passed", (failed == 0 && !refused).into())],
        ..Report::default()
    };
    let rows: Vec<(&String, &Finding)> = (audits.iter())
        .flat_map(|(name, audit)| audit.findings.iter().map(move |finding| (name, finding)))
        .collect();
    report.print_cells(&options.style, rows.len(), |i, j| {
        match (rows[i], columns[j]) {
            ((name, _), "file") => name.as_str().into(),
            ((_, finding), column) => cell(finding, column),
        }
    })?;
    Ok(ExitCode::from(if failed > 0 {
        1
    } else {
        2 * u8::from(refused)
    }))
}

fn audit(file: &Path, options: &Options) -> Result<Audit> {
    let (input, syntax) = (Input::open(file)?, Syntax::of(file));
    with_progress("checking", || {
        check::audit(&input, syntax, &options.columns.choice(), options.tolerance)
    })
}

fn cell(finding: &Finding, column: &str) -> Value {
    let three_digits = |value: f64| format!("{value:.2e}").parse().unwrap_or(value).into();
    let place = |place: Place| place.to_string().into();
    match (column, &finding.worst) {
        ("n", _) => finding.n.into(),
        ("of", _) => finding.column.name().into(),
        ("verdict", _) => if finding.passed { "ok" } else { "FAIL" }.into(),
        (_, None) => Value::Null,
        ("absolute", Some(worst)) => three_digits(worst.absolute),
        ("absolute_at", Some(worst)) => place(worst.absolute_at),
        ("relative", Some(worst)) => three_digits(worst.relative),
        ("relative_at", Some(worst)) => place(worst.relative_at),
        (_, Some(worst)) => three_digits(worst.allowed),
    }
}
