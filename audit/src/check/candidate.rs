//! A table that is taken to be a MultiExp rule, with each value matched to the true one.

use anyhow::{Context, Result};
use multiexp::Rule;

use super::convention;
use crate::read::{Number, Place, Row};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Column {
    Nodes,
    Weights,
}

impl Column {
    pub const BOTH: [Self; 2] = [Self::Nodes, Self::Weights];

    pub fn name(self) -> &'static str {
        match self {
            Self::Nodes => "nodes",
            Self::Weights => "weights",
        }
    }

    pub fn of(self, rule: Rule) -> &'static [f64] {
        match self {
            Self::Nodes => rule.nodes(),
            Self::Weights => rule.weights(),
        }
    }
}

#[derive(Clone, Copy)]
pub struct Entry {
    pub number: Number,
    pub place: Place,
    /// A compiler rounds it to single precision.
    pub single: bool,
}

impl Entry {
    /// As a program gets it.
    pub fn value(self) -> f64 {
        match self.single {
            true => f64::from(self.number.value as f32),
            false => self.number.value,
        }
    }
}

pub struct Candidate {
    pub rule: Rule,
    /// By `Column`, in the order of the true values. `None` is missing from the file.
    pub columns: [Vec<Option<Entry>>; 2],
    /// What the reader should know, though the table may pass.
    pub remarks: Vec<String>,
    /// What fails the table, though each value may be right.
    pub flaws: Vec<String>,
}

impl Candidate {
    /// The rule of as many points as there are rows. Unless the columns are `named`, the weights
    /// may come first.
    pub fn from_rows(mut rows: Vec<Row>, named: bool) -> Result<Self> {
        let n = rows.len();
        let rule = multiexp::try_rule(n).with_context(|| format!("the table has {n} rows"))?;
        let mut remarks = Vec::new();
        if !named && convention::columns_swapped(&rows) {
            for row in &mut rows {
                std::mem::swap(&mut row.x, &mut row.w);
            }
            remarks.push("the weights come before the nodes".to_owned());
        }
        ascending(&mut rows, rule.nodes());
        let column = |number: fn(&Row) -> Number| {
            let entry = |row: &Row| {
                Some(Entry {
                    number: number(row),
                    place: row.place,
                    single: false,
                })
            };
            rows.iter().map(entry).collect()
        };
        Ok(Self {
            rule,
            columns: [column(|row| row.x), column(|row| row.w)],
            remarks,
            flaws: Vec::new(),
        })
    }

    /// The node and the weight of each point.
    pub fn points(&self) -> impl Iterator<Item = (Option<Entry>, Option<Entry>)> {
        let [nodes, weights] = &self.columns;
        nodes.iter().copied().zip(weights.iter().copied())
    }

    pub fn entries(&self) -> impl Iterator<Item = Entry> {
        self.columns.iter().flatten().flatten().copied()
    }

    /// What the table looks like instead, if it fails.
    pub fn hint(&self) -> Option<String> {
        if self.points().any(|point| matches!(point, (None, None))) {
            return Some("a node and its weight are both absent; is a row missing?".to_owned());
        }
        let row = |(x, w): (Option<Entry>, Option<Entry>)| {
            Some(Row {
                x: x?.number,
                w: w?.number,
                place: x?.place,
            })
        };
        let rows: Vec<Row> = self.points().map(row).collect::<Option<_>>()?;
        convention::hint(&rows, self.rule)
    }
}

/// Puts the rows in the order of the true nodes. Where the file has them in that order or
/// its reverse, one mistyped node must not be sorted away from its place.
fn ascending(rows: &mut [Row], nodes: &[f64]) {
    let misses = |rows: &[Row]| {
        let misplaced = |(row, x): &(&Row, &f64)| !convention::near(row.x.value, **x);
        rows.iter().zip(nodes).filter(misplaced).count()
    };
    if rows
        .windows(2)
        .filter(|pair| pair[0].x.value > pair[1].x.value)
        .count()
        * 2
        >= rows.len()
    {
        rows.reverse();
    }
    let mut sorted = rows.to_vec();
    sorted.sort_by(|a, b| a.x.value.total_cmp(&b.x.value));
    if misses(&sorted) <= misses(rows) {
        rows.copy_from_slice(&sorted);
    }
}
