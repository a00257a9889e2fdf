//! The measure that `multiexp gauss discrete` reads.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use multiexp_audit::read::{Holds, Input};
use multiexp_generator::Measure;
use serde_json::Value;

use crate::arguments::Columns;

#[derive(clap::Args)]
pub struct Points {
    /// A table of points and weights, or - for standard input; at most 128 MiB
    #[arg(long, value_name = "FILE")]
    points: PathBuf,
    #[command(flatten)]
    columns: Columns,
}

/// A measure, and how many points it was read from and from which columns.
pub struct Read {
    pub measure: Measure,
    /// For the title of a report.
    pub name: String,
    /// For its fields.
    pub fields: Vec<(&'static str, Value)>,
    /// For standard error, once the spinner is gone.
    pub warnings: Vec<String>,
}

impl Points {
    pub fn read(&self) -> Result<Read> {
        self.table()
            .with_context(|| self.points.display().to_string())
    }

    fn table(&self) -> Result<Read> {
        let (tables, mut warnings) = Input::open(&self.points)?.tables(&self.columns.choice())?;
        let origin = &tables[0].origin;
        if let Some(second) = tables.get(1) {
            let (count, place) = (tables.len(), second.rows[0].place);
            ensure!(
                origin.holds != Holds::Rules
                    && tables
                        .iter()
                        .all(|table| table.origin.holds == origin.holds),
                "it holds {count} rules or tables, and a measure is one; the second starts at \
                 {place}. Keep only the rows to use"
            );
            let text =
                format!("starts the second of {count} tables, which are taken as one measure");
            warnings.add(place, text);
        }
        let rows = || tables.iter().flat_map(|table| &table.rows);
        for row in rows() {
            let weight = row.w.value;
            ensure!(
                weight >= 0.0,
                "{}: the weight {weight:?} is negative",
                row.place
            );
        }
        Ok(Read {
            measure: Measure::new(rows().map(|row| (row.x.value, row.w.value)))?,
            name: format!("a discrete measure of {} points ({origin})", rows().count()),
            fields: vec![
                ("points", rows().count().into()),
                ("x_from", origin.x.as_str().into()),
                ("w_from", origin.w.as_str().into()),
            ],
            warnings: warnings
                .lines()
                .map(|line| format!("warning: {}: {line}", self.points.display()))
                .collect(),
        })
    }
}
