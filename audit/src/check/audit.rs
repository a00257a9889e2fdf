//! How far each value is from the truth, how far it may be, and what to say about it.

use super::candidate::{Candidate, Column, Entry};
use crate::read::{Place, Precision};

/// The bounds on the absolute error that R. M. Parrish gives for his tables, arXiv:2305.01621.
const NODE_BOUND: f64 = 1e-14;
const WEIGHT_BOUND: f64 = 1e-13;
/// The last weights of a large rule are below the bound, which would let them be anything. So it
/// counts for at most this part of a value; an eigenvector in `f64` is a thousand times better.
const BOUND_SHARE: f64 = 1e-3;
/// A column whose largest value has fewer digits is allowed the rounding of this many.
const FEWEST_DIGITS: i16 = 4;
/// So many digits print any `f32`. A column with more claims what single precision does not keep.
const SINGLE_DIGITS: i16 = 9;
/// Digits that were printed from an `f64`, and read into one, carry its rounding too.
const BINARY_ROUNDING: f64 = 2.0 * f64::EPSILON;
/// In units of the last digit. A little over a half comes of rounding what was nearly right.
const NOTICEABLE: f64 = 0.6;
/// A factor below this is printed with a decimal, so that it shows two digits.
const TWO_DIGITS: f64 = 10.0;
/// Tables beyond so many get their rows in the report, but no notes.
const MAX_NOTED_TABLES: usize = 10_000;

/// One row of the report.
pub struct Finding {
    pub n: usize,
    pub column: Column,
    /// `None` if the file has no such column.
    pub worst: Option<Worst>,
    pub passed: bool,
}

pub struct Worst {
    pub absolute: f64,
    pub absolute_at: Place,
    pub relative: f64,
    pub relative_at: Place,
    /// At the place of the worst absolute error.
    pub allowed: f64,
}

#[derive(Default)]
pub struct Audit {
    tolerance: Option<f64>,
    pub findings: Vec<Finding>,
    notes: Vec<String>,
    /// The values that are wrong or missing, and the flaws, in all tables.
    pub faults: usize,
}

impl Audit {
    pub fn new(tolerance: Option<f64>) -> Self {
        Self {
            tolerance,
            ..Self::default()
        }
    }

    pub fn passed(&self) -> bool {
        self.faults == 0
    }

    fn tables(&self) -> &[[Finding; 2]] {
        let (tables, _) = self.findings.as_chunks();
        tables
    }

    pub fn note(&mut self, note: String) {
        if self.tables().len() < MAX_NOTED_TABLES {
            self.notes.push(note);
        }
    }

    pub fn of(found: &[Candidate], tolerance: Option<f64>) -> Self {
        let mut audit = Self::new(tolerance);
        found.iter().for_each(|candidate| audit.add(candidate));
        audit
    }

    pub fn add(&mut self, candidate: &Candidate) {
        let n = candidate.rule.nodes().len();
        let columns = Column::BOTH.map(|column| Judged::new(candidate, column, self.tolerance));
        let faults = candidate.flaws.len() + columns.iter().map(Judged::faults).sum::<usize>();
        if self.tables().len() < MAX_NOTED_TABLES {
            let mut notes = [&candidate.remarks[..], &candidate.flaws].concat();
            notes.extend(single_precision(candidate));
            notes.extend(columns.iter().flat_map(Judged::notes).flatten());
            notes.extend((faults > 0).then(|| candidate.hint()).flatten());
            self.notes
                .extend(notes.iter().map(|note| format!("n = {n}: {note}")));
        }
        self.faults += faults;
        self.findings.extend(columns.map(|judged| Finding {
            n,
            column: judged.column,
            worst: judged.worst(),
            passed: judged.faults() == 0 && candidate.flaws.is_empty(),
        }));
    }

    /// The last is the verdict on the whole file.
    pub fn notes(&self) -> Vec<String> {
        let (mut notes, count) = (self.notes.clone(), self.tables().len());
        if count > MAX_NOTED_TABLES {
            notes.push(format!(
                "only the first {MAX_NOTED_TABLES} tables have notes"
            ));
        }
        let failed = self
            .tables()
            .iter()
            .filter(|[x, w]| !(x.passed && w.passed));
        let failed: Vec<String> = failed.map(|[x, _]| x.n.to_string()).collect();
        notes.push(match failed.len() {
            0 => format!("passed: {count} of {count}"),
            some => format!("FAILED: n = {} ({some} of {count})", failed.join(", ")),
        });
        notes
    }
}

fn single_precision(candidate: &Candidate) -> Option<String> {
    let rounded = || {
        candidate
            .entries()
            .filter(|entry| entry.value() != entry.number.value)
    };
    let first = rounded().map(|entry| entry.place).min()?;
    Some(format!(
        "{} of the values are single-precision literals or are stored so, as on {first}; they \
         are judged as the compiler rounds them, to about 7 digits",
        rounded().count()
    ))
}

/// The step from one `f32` to the next.
fn single_unit(size: f64) -> f64 {
    f64::from((size as f32).next_up() - size as f32)
}

/// One value of the file, beside the true one.
struct Value {
    given: f64,
    truth: f64,
    place: Place,
    /// Of the last digit that its column has, plus that of single precision; 0 for an `f64`.
    unit: f64,
    allowed: f64,
    passed: bool,
}

impl Value {
    fn error(&self) -> f64 {
        (self.given - self.truth).abs()
    }

    fn is_within(&self, units: f64) -> bool {
        self.error() <= units * self.unit + BINARY_ROUNDING * self.truth
    }

    fn in_words(&self) -> String {
        format!("{} has {:?} for {:?}", self.place, self.given, self.truth)
    }
}

/// One column of a table.
struct Judged<'a> {
    column: Column,
    entries: &'a [Option<Entry>],
    truth: &'static [f64],
    values: Vec<Value>,
    /// Its digits are too few to earn their rounding.
    capped: bool,
}

impl<'a> Judged<'a> {
    fn new(candidate: &'a Candidate, column: Column, tolerance: Option<f64>) -> Self {
        let (entries, truth) = (
            &candidate.columns[column as usize],
            column.of(candidate.rule),
        );
        let bound = match column {
            Column::Nodes => NODE_BOUND,
            Column::Weights => WEIGHT_BOUND,
        };
        let numbers = entries.iter().flatten().map(|entry| entry.number);
        let precision = Precision::of(numbers.filter(|number| number.is_decimal()));
        let unit = |size: f64| precision.map_or(0.0, |precision| precision.unit(size));
        let largest = truth.iter().copied().fold(0.0, f64::max);
        let fewest = Precision::significant(FEWEST_DIGITS);
        let cap = fewest.unit(largest);
        let capped = unit(largest) > cap;
        let fits_single = precision.is_none_or(|digits| digits.significant <= SINGLE_DIGITS);

        let value = |(entry, &truth): (&Option<Entry>, &f64)| {
            let entry = (*entry)?;
            let (given, place, unit) = (entry.value(), entry.place, unit(truth));
            let single = if entry.single {
                single_unit(truth)
            } else {
                0.0
            };
            let rounding = 0.5 * (unit.min(cap) + if fits_single { single } else { 0.0 });
            let bound = bound.min(BOUND_SHARE * truth);
            // What was rounded may itself be off by the bound.
            let usual = if rounding > bound {
                rounding + bound
            } else {
                bound
            };
            let allowed = tolerance.unwrap_or(usual);
            let possible = given > 0.0 || (given == 0.0 && truth <= usual && !capped);
            let passed = possible && (given - truth).abs() <= allowed;
            Some(Value {
                given,
                truth,
                place,
                unit: unit + single,
                allowed,
                passed,
            })
        };
        Self {
            column,
            entries,
            truth,
            values: entries.iter().zip(truth).filter_map(value).collect(),
            capped: capped && tolerance.is_none(),
        }
    }

    fn faults(&self) -> usize {
        self.truth.len() - self.values.iter().filter(|value| value.passed).count()
    }

    /// How many values are `such`, and the first of them for which `measure` is greatest.
    fn worst_of(
        &self,
        such: impl Fn(&Value) -> bool,
        measure: impl Fn(&Value) -> f64,
    ) -> Option<(usize, &Value)> {
        let values = || self.values.iter().filter(|value| such(value));
        let worst = values()
            .rev()
            .max_by(|a, b| measure(a).total_cmp(&measure(b)))?;
        Some((values().count(), worst))
    }

    fn worst(&self) -> Option<Worst> {
        let (_, absolute) = self.worst_of(|_| true, Value::error)?;
        let (_, relative) = self.worst_of(|_| true, |value| value.error() / value.truth)?;
        Some(Worst {
            absolute: absolute.error(),
            absolute_at: absolute.place,
            relative: relative.error() / relative.truth,
            relative_at: relative.place,
            allowed: absolute.allowed,
        })
    }

    fn notes(&self) -> [Option<String>; 5] {
        let name = self.column.name();
        let off = self.worst_of(|value| !value.passed, |value| value.error() - value.allowed);
        let negative = self.worst_of(|value| value.given < 0.0, |value| -value.given);
        let zero = self.worst_of(|value| value.given == 0.0, |value| value.truth);
        [
            self.missing(),
            off.map(|(count, worst)| {
                format!("{count} of the {name} are off; {}", worst.in_words())
            }),
            negative.map(|(count, worst)| {
                format!(
                    "{count} of the {name} are negative, as on {}; none may be",
                    worst.place
                )
            }),
            zero.map(|(count, worst)| {
                let explained = if worst.passed {
                    "explain"
                } else {
                    "do not explain"
                };
                let example = worst.in_words();
                format!("{count} of the {name} are zero, which the decimals {explained}; {example}")
            }),
            self.digits(),
        ]
    }

    fn missing(&self) -> Option<String> {
        let (name, i) = (
            self.column.name(),
            self.entries.iter().position(Option::is_none)?,
        );
        let (before, after) = self.entries.split_at(i);
        let Some(neighbour) = before.iter().rev().chain(after).flatten().next() else {
            return Some(format!(
                "the {name} are missing, or too far off to be found"
            ));
        };
        Some(format!(
            "{} of the {name} are missing; {:?} belongs near {}",
            self.truth.len() - self.values.len(),
            self.truth[i],
            neighbour.place
        ))
    }

    /// What the digits say about the errors.
    fn digits(&self) -> Option<String> {
        let name = self.column.name();
        let rounded = |value: &Value| value.unit == 0.0 || value.is_within(0.5);
        if self.values.iter().all(rounded) {
            let failed = self
                .values
                .iter()
                .any(|value| !value.passed && value.given > 0.0);
            return (self.capped && failed).then(|| {
                format!("the {name} have too few digits; the largest needs {FEWEST_DIGITS}")
            });
        }
        let cut = |value: &Value| {
            (value.given <= value.truth || value.is_within(0.0)) && value.is_within(1.0)
        };
        if self.values.iter().all(cut) {
            return Some(format!(
                "the digits of the {name} were cut rather than rounded"
            ));
        }
        let excess = |value: &Value| {
            value.error() / (0.5 * value.unit).max(0.5 * f64::EPSILON * value.truth)
        };
        let (count, worst) = self.worst_of(
            |value| value.passed && value.unit > 0.0 && !value.is_within(NOTICEABLE),
            excess,
        )?;
        Some(format!(
            "{count} of the {name} pass, but are further off than their digits explain; {}, \
             which is {:.*} times as far",
            worst.in_words(),
            usize::from(excess(worst) < TWO_DIGITS),
            excess(worst)
        ))
    }
}
