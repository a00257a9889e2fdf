//! The Fortran module.

use multiexp::internal::{COUNTS, MAPS, TOLERANCES};

use super::elements::{ROWS_PER_LINE, row_names, rows, scalars};
use super::prefix::Prefix;
use super::text::{each_array, each_size, fill, integers, literals};
use crate::export::contents::{ARRAY_ORDER, Arrays, conventions};

const LINE_BREAK: &str = " &\n    ";
/// So many 32-bit integers, of any size, fit into 132 columns.
const PER_LINE: usize = 9;

pub fn fortran(rules: &[Arrays], prefix: &Prefix) -> String {
    let arrays = each_array(rules, |name, n, values| {
        let values = literals(values, "_dp", " &");
        format!("  real(dp), public, protected :: {prefix}_{name}{n}({n}) = [ &\n{values}]\n")
    });
    let cases = each_size(rules, |n| {
        format!(
            "    case ({n})\n      call copy({prefix}_x{n}, {prefix}_w{n}, &\n        \
             {prefix}_r{n}, {prefix}_u{n})\n"
        )
    });
    let list = |values: &[usize]| integers(values, ROWS_PER_LINE, LINE_BREAK);
    let values = [
        ("conventions", conventions("! ", ARRAY_ORDER)),
        ("prefix", prefix.to_string()),
        ("arrays", arrays),
        ("cases", cases),
        ("rows", list(&rows(false))),
        ("ecp_rows", list(&rows(true))),
        ("tolerances", literals(&TOLERANCES, "_dp", " &")),
        ("maps", data("maps(:, :,", |row| MAPS[row].as_flattened())),
        ("counts", data("counts(:,", |row| &COUNTS[row])),
    ];
    fill(include_str!("module.f90.in"), [&values, &scalars()])
}

/// A statement for each row of the elements' constants; one for all would have more
/// continuation lines than Fortran allows. `section` lacks only the last subscript.
fn data<T: ToString + 'static>(section: &str, values: impl Fn(usize) -> &'static [T]) -> String {
    let statement = |(row, name)| {
        let values = integers(values(row), PER_LINE, LINE_BREAK);
        format!("  data {section} {row}) / & ! {name}\n    {values} /\n")
    };
    row_names().into_iter().enumerate().map(statement).collect()
}
