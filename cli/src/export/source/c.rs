//! The C header.

use multiexp::internal::{COUNTS, MAPS, TOLERANCES};

use super::elements::{ROWS_PER_LINE, row_names, rows, scalars};
use super::prefix::Prefix;
use super::text::{each_array, each_size, fill, integers, literals};
use crate::export::contents::{ARRAY_ORDER, Arrays, conventions};

pub fn c(rules: &[Arrays], prefix: &Prefix) -> String {
    let arrays = each_array(rules, |name, n, values| {
        let values = literals(values, "", "");
        format!("static const double {prefix}_{name}{n}[{n}] = {{\n{values}\n}};\n")
    });
    let cases = each_size(rules, |n| {
        format!(
            "    case {n}: {{\n        {prefix}_rule_t rule = \
             {{{n}, {prefix}_x{n}, {prefix}_w{n}, {prefix}_r{n}, {prefix}_u{n}}};\n        \
             return rule;\n    }}\n"
        )
    });
    // C tells letter cases apart, so the guard keeps that of the prefix.
    let guard = match *prefix == Prefix::default() {
        true => "MULTIEXP_TABLES_H".to_owned(),
        false => format!("MULTIEXP_TABLES_H_{prefix}"),
    };
    let list = |values: &[usize]| integers(values, ROWS_PER_LINE, "\n         ");
    let values = [
        ("conventions", conventions(" * ", ARRAY_ORDER)),
        ("prefix", prefix.to_string()),
        ("guard", guard),
        ("fingerprint", fingerprint(rules).to_string()),
        ("arrays", arrays),
        ("cases", cases),
        ("rows", list(&rows(false))),
        ("ecp_rows", list(&rows(true))),
        ("tolerances", literals(&TOLERANCES, "", "")),
        ("maps", table(|row| MAPS[row].as_flattened())),
        ("counts", table(|row| &COUNTS[row])),
    ];
    fill(include_str!("header.h.in"), [&values, &scalars()])
}

/// A line for each row of the elements' constants.
fn table<T: ToString + 'static>(values: impl Fn(usize) -> &'static [T]) -> String {
    let line = |(row, name)| format!("    /* {name} */ {{{}}},\n", integers(values(row), 1, " "));
    row_names().into_iter().enumerate().map(line).collect()
}

/// Tells one choice of sizes from another, in a number that fits any preprocessor.
fn fingerprint(rules: &[Arrays]) -> u64 {
    const PRIME: u64 = (1 << 31) - 1;
    let base = multiexp::MAX_N as u64 + 1;
    rules
        .iter()
        .fold(0, |hash, rule| (hash * base + rule.n as u64) % PRIME)
}
