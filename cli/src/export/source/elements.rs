//! The runtime's constants for the grids of the elements, as the templates name them.

use multiexp::internal::{
    LARGEST, MAPS, MIDDLE_SIZE, POWERS, SMALLEST, SYMBOLS, TERMS, TOLERANCES, UNIT, row,
};

/// So many of the [`rows`] fit into Fortran's 132 columns.
pub const ROWS_PER_LINE: usize = 20;

/// For each Z from 1, its row in `MAPS` and `COUNTS`.
pub fn rows(ecp: bool) -> Vec<usize> {
    (1..).map_while(|z| row(z, ecp).ok()).collect()
}

/// Each row's name: the first element that uses it.
pub fn row_names() -> Vec<String> {
    let kinds = [(rows(false), ""), (rows(true), ", core potential")];
    let name = |index| {
        kinds.iter().find_map(|(rows, kind)| {
            let first = rows.iter().position(|&row| row == index)?;
            Some(format!("{}{kind}", SYMBOLS[first]))
        })
    };
    (0..MAPS.len()).filter_map(name).collect()
}

/// The single numbers.
pub fn scalars() -> [(&'static str, String); 10] {
    [
        ("elements", SYMBOLS.len().to_string()),
        ("row_count", MAPS.len().to_string()),
        ("terms", TERMS.to_string()),
        ("powers", POWERS.to_string()),
        ("steps", TOLERANCES.len().to_string()),
        (
            "tightest",
            format!("{:e}", TOLERANCES[TOLERANCES.len() - 1]),
        ),
        ("smallest", SMALLEST.to_string()),
        ("middle", MIDDLE_SIZE.to_string()),
        ("largest", LARGEST.to_string()),
        ("unit", format!("{UNIT:e}")),
    ]
}
