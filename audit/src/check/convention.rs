//! Signs that a table follows another convention, rather than being faulty.

use multiexp::Rule;

use crate::read::Row;

/// Loose enough for a table of four digits, and far tighter than any two conventions differ.
const NEAR: f64 = 1e-3;
/// The integrals of ln²x and of x ln²x over [0, 1].
const MASS: f64 = 2.0;
const FIRST_MOMENT: f64 = 0.25;

pub fn near(a: f64, b: f64) -> bool {
    (a / b - 1.0).abs() < NEAR
}

/// Whether the first column, and not the second, has the sum and the mean of MultiExp weights.
pub fn columns_swapped(rows: &[Row]) -> bool {
    let sum = |term: fn(&Row) -> f64| rows.iter().map(term).sum::<f64>();
    let (first, second) = (sum(|row| row.x.value), sum(|row| row.w.value));
    (first - MASS).abs() < (second - MASS).abs()
        && near(first, MASS)
        && near(sum(|row| row.x.value * row.w.value), FIRST_MOMENT)
}

/// What the rows look like instead, if anything. They are in ascending order.
pub fn hint(rows: &[Row], truth: Rule) -> Option<String> {
    let n = rows.len();
    // Most of them, since a table with few decimals has lost its smallest values.
    let mostly = |matches: usize| 2 * matches > n;
    let nodes_are = |expected: &dyn Fn(usize) -> f64| {
        mostly(
            (0..n)
                .filter(|&i| near(rows[i].x.value, expected(i)))
                .count(),
        )
    };
    let (x, w) = (truth.nodes(), truth.weights());
    let total: f64 = rows.iter().map(|row| row.w.value).sum();

    if nodes_are(&|i| x[i]) {
        let over_x = mostly(
            (0..n)
                .filter(|&i| near(rows[i].w.value, w[i] / x[i]))
                .count(),
        );
        if over_x && !near(total, MASS) {
            return Some("the weights look like radial ones, w / x; check expects w".to_owned());
        }
    } else {
        let radii: Vec<f64> = truth.radial(1.0).iter().map(|(r, _)| r).collect();
        let scale = rows[n - 1].x.value / radii[n - 1];
        if nodes_are(&|i| scale * radii[i]) && scale > 0.0 && !near(total, MASS) {
            return Some(format!(
                "these look like radial values r = -R ln x with R = {scale:.6}; check expects \
                 x and w on [0, 1], and `multiexp radial {n} --scale {scale:.6}` prints the grid"
            ));
        }
        if nodes_are(&|i| 2.0 * x[i] - 1.0) {
            return Some(
                "the nodes look mapped to [-1, 1]; check expects them on [0, 1]".to_owned(),
            );
        }
        if nodes_are(&|i| 1.0 - x[n - 1 - i]) {
            return Some(
                "the nodes look mirrored, 1 - x; check expects the weight ln(x)^2".to_owned(),
            );
        }
        if rows[n - 1].x.value > 1.0 && !near(total, MASS) {
            return Some(
                "values above 1 cannot be nodes x; they may be radial values or an index"
                    .to_owned(),
            );
        }
    }
    if near(total, 1.0) {
        return Some(
            "the weights sum to 1, and MultiExp weights sum to 2; they look normalised".to_owned(),
        );
    }
    (!near(total, MASS))
        .then(|| format!("the weights sum to {total:.6}, not 2; is a row missing, or mistyped?"))
}
