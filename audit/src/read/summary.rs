//! Rows that sum up the others: totals, means and the like.
//!
//! There are three signs of one: its values, a word in its label, and a label of another kind than
//! the points have. Only the word depends on the language. A row with two signs is left out, and
//! one with a single sign is kept, but never in silence.

use super::cells;
use super::number::Number;
use super::table::Row;

/// So many rows at the end of a table may be its summary.
const TAIL: usize = 4;
/// The rounding of its digits excuses at most this part of a total.
const MOST_ROUNDING: f64 = 0.02;
/// What adding in `f64` and printing 15 digits may cost.
const BINARY_ROUNDING: f64 = 1e-12;
#[rustfmt::skip]
const WORDS: [&str; 40] = [
    "total", "totals", "subtotal", "sum", "sums", "mean", "means", "average", "avg", "median",
    "std", "stdev", "sd", "variance", "min", "max", "σ", "∑", "summe", "gesamt", "mittelwert",
    "somme", "moyenne", "suma", "soma", "somma", "summa", "totale", "totaal", "media", "média",
    "promedio", "razem", "итого", "всего", "сумма", "среднее", "合計", "合计", "平均",
];

/// Whether a label is one like `Sum:` or `Grand total`.
pub(super) fn is_named(label: &str) -> bool {
    let label = label.to_lowercase();
    let words = || label.split(|c: char| c.is_whitespace() || ":.=()".contains(c));
    words().filter(|word| !word.is_empty()).count() <= 2
        && words().any(|word| WORDS.contains(&word))
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Empty,
    Number,
    Text,
}

/// What a row has beside x and w.
#[derive(Clone, Copy)]
pub(super) struct Label {
    /// Of the first cell, unless that is x or w.
    first: Option<Kind>,
    has_text: bool,
    is_named: bool,
}

impl Label {
    pub(super) fn new(cells: &[&str], x_and_w: [usize; 2]) -> Self {
        let kind = |j: usize| match cells[j] {
            _ if x_and_w.contains(&j) => None,
            "" => Some(Kind::Empty),
            cell if cells::looks_numeric(cell) => Some(Kind::Number),
            _ => Some(Kind::Text),
        };
        let texts = || (0..cells.len()).filter(|&j| kind(j) == Some(Kind::Text));
        Self {
            first: kind(0),
            has_text: texts().next().is_some(),
            is_named: texts().any(|j| is_named(cells[j])),
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Verdict {
    Point,
    Doubtful,
    Summary,
}

/// One for each row.
pub(super) fn verdicts(rows: &[Row], labels: &[Label]) -> Vec<Verdict> {
    let mut verdicts: Vec<Verdict> = Vec::with_capacity(rows.len());
    // Of all points so far, and of those since the last summary.
    let (mut all, mut group) = (Totals::default(), Totals::default());
    let mut usual = labels[0].first;
    for (i, (row, label)) in rows.iter().zip(labels).enumerate() {
        let unlike = usual.is_some() && label.first != usual;
        let uncounted = unlike && usual == Some(Kind::Number);
        let sums = all.explain(row) || group.explain(row);
        let at_end = match &rows[i + 1..] {
            after if unlike || label.has_text => after.len() < TAIL,
            [next] => all.explain(next),
            after => after.is_empty(),
        };
        let labelled = label.is_named || uncounted || (unlike && at_end);
        let follows = at_end && verdicts.last() == Some(&Verdict::Summary);
        let verdict = if (labelled && (sums || follows)) || (label.is_named && uncounted) {
            Verdict::Summary
        } else if labelled || (sums && at_end && i > 1) {
            Verdict::Doubtful
        } else {
            Verdict::Point
        };
        if verdict == Verdict::Summary {
            group = Totals::default();
        } else {
            all.add(row);
            group.add(row);
            usual = usual.filter(|_| !unlike);
        }
        verdicts.push(verdict);
    }
    // The totals may also stand on top.
    let mut below = Totals::default();
    let points = rows.iter().zip(&verdicts).skip(1);
    points
        .filter(|(_, verdict)| **verdict != Verdict::Summary)
        .for_each(|(row, _)| below.add(row));
    if below.count > 1.0 && below.explain(&rows[0]) {
        verdicts[0] = match labels[0].is_named {
            true => Verdict::Summary,
            false => Verdict::Doubtful,
        };
    }
    verdicts
}

#[derive(Default)]
struct Totals {
    count: f64,
    x: Sum,
    w: Sum,
    xw: Sum,
}

impl Totals {
    fn add(&mut self, &Row { x, w, .. }: &Row) {
        self.count += 1.0;
        self.x.add(x.value, rounding(x));
        self.w.add(w.value, rounding(w));
        let of_product = x.value.abs() * rounding(w) + w.value.abs() * rounding(x);
        self.xw.add(x.value * w.value, of_product);
    }

    /// Whether the row has both means, or the sum of w and a sum or a mean of x.
    fn explain(&self, &Row { x, w, .. }: &Row) -> bool {
        let Self { count, .. } = *self;
        let is_mean = self.x.gives(x, count) || self.xw.gives(x, self.w.value);
        let is_sum = self.x.gives(x, 1.0) || self.xw.gives(x, 1.0);
        let sums_w = self.w.gives(w, 1.0);
        count > 0.0 && ((is_mean && self.w.gives(w, count)) || ((is_mean || is_sum) && sums_w))
    }
}

#[derive(Default)]
struct Sum {
    value: f64,
    /// The sums of the terms' sizes and of their rounding.
    size: f64,
    rounding: f64,
}

impl Sum {
    fn add(&mut self, term: f64, rounding: f64) {
        self.value += term;
        self.size += term.abs();
        self.rounding += rounding;
    }

    /// Whether `number` is this sum over `divisor`, as far as the digits tell.
    fn gives(&self, number: Number, divisor: f64) -> bool {
        let digits = self.rounding + rounding(number) * divisor;
        let allowed = digits.min(MOST_ROUNDING * self.value.abs()) + BINARY_ROUNDING * self.size;
        divisor > 0.0
            && allowed.is_finite()
            && (number.value * divisor - self.value).abs() <= allowed
    }
}

fn rounding(number: Number) -> f64 {
    0.5 * 10f64.powi(number.precision().last_place.into())
}
