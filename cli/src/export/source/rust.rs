//! The `no_std` Rust module.

use super::text::{each_array, each_size, literals};
use crate::export::contents::{ARRAY_ORDER, Arrays, conventions};

pub fn rust(rules: &[Arrays]) -> String {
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
