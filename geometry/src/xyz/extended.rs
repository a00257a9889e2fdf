//! What extended XYZ says of the columns and the lattice.

use anyhow::{Context, Result, bail, ensure};
use multiexp_audit::read::quoted;

use super::cells::number;
use super::columns::Columns;
use super::pairs::{entries, pairs};

/// The value of a key, in any letter case.
fn value<'a>(comment: &'a str, key: &str) -> Result<Option<&'a str>> {
    let mut values = pairs(comment).filter(|(name, _)| name.eq_ignore_ascii_case(key));
    let first = values.next().map(|(_, value)| value);
    ensure!(
        values.all(|(_, value)| Some(value) == first),
        "{key} is given twice, with different values"
    );
    Ok(first)
}

/// As in `Properties=species:S:1:pos:R:3`.
pub(super) struct Properties {
    pub columns: Columns,
    /// The column of the atomic numbers.
    pub z: Option<usize>,
    /// Whether the labels are numbers for kinds of atom.
    pub types: bool,
    /// How many columns there are.
    pub width: usize,
}

impl Properties {
    pub fn of(comment: &str) -> Result<Option<Self>> {
        // A plain comment may speak of properties too.
        let Some(list) = value(comment, "Properties")?.filter(|list| list.contains(':')) else {
            return Ok(None);
        };
        let mut fields = list.trim().trim_end_matches(':').split(':').map(str::trim);
        let (mut pos, mut species, mut z, mut types, mut width) = (None, None, None, None, 0);
        while let Some(name) = fields.next() {
            let (kind, size) = (fields.next().unwrap_or(""), fields.next().unwrap_or(""));
            let entry = || quoted(&format!("{name}:{kind}:{size}"));
            let size = usize::from(
                size.parse::<u16>()
                    .ok()
                    .filter(|&size| size > 0)
                    .with_context(|| {
                        format!(
                            "Properties must have entries such as pos:R:3, not {}",
                            entry()
                        )
                    })?,
            );
            let kind = kind.to_ascii_uppercase();
            let known = match name.to_ascii_lowercase().as_str() {
                "pos" | "positions" => {
                    Some((&mut pos, size == 3 && kind != "S" && kind != "L", "pos:R:3"))
                }
                "species" | "symbols" | "element" => Some((&mut species, size == 1, "species:S:1")),
                "z" | "numbers" => Some((&mut z, size == 1, "Z:I:1")),
                "type" => Some((&mut types, true, "type:I:1")),
                _ => None,
            };
            if let Some((place, is_valid, form)) = known {
                ensure!(is_valid, "Properties must have {form}, not {}", entry());
                place.get_or_insert(width);
            }
            width += size;
        }
        let (Some(x), Some(label)) = (pos, species.or(z).or(types)) else {
            bail!("Properties must name pos, and species or Z");
        };
        Ok(Some(Self {
            columns: Columns::new(label, x, 1),
            z,
            types: species.or(z).is_none(),
            width,
        }))
    }
}

/// The vectors along which the atoms repeat, or `None` if there is no `Lattice`.
pub(super) fn lattice(comment: &str) -> Result<Option<Vec<[f64; 3]>>> {
    let Some(text) = value(comment, "Lattice")? else {
        return Ok(None);
    };
    let periodic = pbc(comment)?;
    if periodic == [false; 3] {
        return Ok(Some(Vec::new()));
    }
    let numbers: Option<Vec<f64>> = entries(text).take(10).map(number).collect();
    let vectors = match numbers.unwrap_or_default()[..] {
        [a, b, c] => [[a, 0.0, 0.0], [0.0, b, 0.0], [0.0, 0.0, c]],
        [a, b, c, d, e, f, g, h, i] => [[a, b, c], [d, e, f], [g, h, i]],
        _ => bail!(
            "Lattice must have three vectors of three numbers, not {}",
            quoted(text)
        ),
    };
    let vectors = vectors.into_iter().zip(periodic);
    Ok(Some(
        vectors
            .filter_map(|(vector, repeats)| repeats.then_some(vector))
            .collect(),
    ))
}

fn pbc(comment: &str) -> Result<[bool; 3]> {
    let text = value(comment, "pbc")?.unwrap_or("T");
    let flag = |entry: &str| match entry.to_ascii_lowercase().trim_matches('.') {
        "t" | "true" | "1" => Some(true),
        "f" | "false" | "0" => Some(false),
        _ => None,
    };
    let flags: Option<Vec<bool>> = entries(text).take(4).map(flag).collect();
    match flags.unwrap_or_default()[..] {
        [all] => Ok([all; 3]),
        [a, b, c] => Ok([a, b, c]),
        _ => bail!("pbc must be like \"T T F\", not {}", quoted(text)),
    }
}
