//! Rules as C, Fortran and Rust source. Each has the arrays of every size, and a lookup.

use super::{ARRAY_ORDER, Arrays, conventions};

/// Four to a line: that keeps Fortran within its 132 columns and, at n = 1000, within its
/// 255 continuation lines.
fn literals(values: &[f64], suffix: &str, line_end: &str) -> String {
    let mut buffer = zmij::Buffer::new();
    let mut text = String::new();
    for (i, &value) in values.iter().enumerate() {
        match (i, i % 4) {
            (0, _) => text += "    ",
            (_, 0) => text.extend([",", line_end, "\n    "]),
            _ => text += ", ",
        }
        text.extend([buffer.format(value), suffix]);
    }
    text
}

fn each_array(rules: &[Arrays], write: impl Fn(&str, usize, &[f64]) -> String) -> String {
    let arrays = rules.iter().flat_map(|rule| {
        rule.named
            .iter()
            .map(|(name, values)| write(name, rule.n, values))
    });
    arrays.collect()
}

fn each_size(rules: &[Arrays], write: impl Fn(usize) -> String) -> String {
    rules.iter().map(|rule| write(rule.n)).collect()
}

pub(super) fn c(rules: &[Arrays]) -> String {
    let conventions = conventions(" * ", ARRAY_ORDER);
    let arrays = each_array(rules, |name, n, values| {
        format!(
            "static const double multiexp_{name}{n}[{n}] = {{\n{}\n}};\n",
            literals(values, "", "")
        )
    });
    let cases = each_size(rules, |n| {
        format!(
            "    case {n}: {{\n        multiexp_rule_t rule = \
             {{{n}, multiexp_x{n}, multiexp_w{n}, multiexp_r{n}, multiexp_u{n}}};\n        \
             return rule;\n    }}\n"
        )
    });
    format!(
        "/*\n{conventions} */
#ifndef MULTIEXP_TABLES_H
#define MULTIEXP_TABLES_H

#include <stddef.h>

{arrays}
typedef struct {{
    int n;
    const double *x, *w, *r, *u;
}} multiexp_rule_t;

/* The n-point rule. If this header lacks it, n is 0 and the pointers are NULL. */
static inline multiexp_rule_t multiexp_rule(int n)
{{
    multiexp_rule_t none = {{0, NULL, NULL, NULL, NULL}};
    switch (n) {{
{cases}    default:
        return none;
    }}
}}

#endif
"
    )
}

pub(super) fn fortran(rules: &[Arrays]) -> String {
    let conventions = conventions("! ", ARRAY_ORDER);
    let arrays = each_array(rules, |name, n, values| {
        let values = literals(values, "_dp", " &");
        format!("  real(dp), public, protected :: multiexp_{name}{n}({n}) = [ &\n{values}]\n")
    });
    let cases = each_size(rules, |n| {
        format!(
            "    case ({n})\n      call copy(multiexp_x{n}, multiexp_w{n}, multiexp_r{n}, multiexp_u{n})\n"
        )
    });
    format!(
        "{conventions}module multiexp_tables
  use, intrinsic :: iso_fortran_env, only: dp => real64
  implicit none
  private
  public :: multiexp_rule

{arrays}
contains

  ! The n-point rule. If this module lacks it, found is false; without found, the program stops.
  subroutine multiexp_rule(n, x, w, r, u, found)
    integer, intent(in) :: n
    real(dp), intent(out), optional :: x(n), w(n), r(n), u(n)
    logical, intent(out), optional :: found

    if (present(found)) found = .true.
    select case (n)
{cases}    case default
      if (.not. present(found)) error stop 'multiexp_rule: this n was not exported'
      found = .false.
    end select

  contains

    subroutine copy(xs, ws, rs, us)
      real(dp), intent(in) :: xs(n), ws(n), rs(n), us(n)
      if (present(x)) x = xs
      if (present(w)) w = ws
      if (present(r)) r = rs
      if (present(u)) u = us
    end subroutine copy

  end subroutine multiexp_rule

end module multiexp_tables
"
    )
}

pub(super) fn rust(rules: &[Arrays]) -> String {
    const ALLOW: &str = "#[allow(dead_code, clippy::approx_constant, clippy::excessive_precision)]";
    let conventions = conventions("// ", ARRAY_ORDER);
    let arrays = each_array(rules, |name, n, values| {
        let (upper, values) = (name.to_uppercase(), literals(values, "", ""));
        format!(
            "/// {name} for n = {n}.\n{ALLOW}\npub static {upper}{n}: [f64; {n}] = [\n{values},\n];\n"
        )
    });
    let arms = each_size(rules, |n| {
        format!("        {n} => Some([&X{n}, &W{n}, &R{n}, &U{n}]),\n")
    });
    format!(
        "// @generated\n{conventions}
{arrays}
/// `[x, w, r, u]` of the `n`-point rule, if this module has it.
{ALLOW}
pub fn rule(n: usize) -> Option<[&'static [f64]; 4]> {{
    match n {{
{arms}        _ => None,
    }}
}}
"
    )
}
