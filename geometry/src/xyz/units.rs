//! The unit that a file states, and those that it only suggests.

use anyhow::{Context, Result, bail};
use multiexp_audit::read::quoted;

use super::cells::number;
use super::frame::Frame;
use super::pairs::pairs;
use crate::fit::Fit;
use crate::geometry::Geometry;
use crate::unit::Unit;

const GOLD: u32 = 79;

/// The unit after the count, in i-PI's `positions{…}`, or in a pair such as `units=bohr`.
pub(super) fn stated(frame: &Frame) -> Result<Option<Unit>> {
    let (line, comment) = frame.comment;
    let of_comment = in_braces(comment).with_context(|| format!("line {line}"))?;
    let of_comment = of_comment.or_else(|| in_pair(comment));
    let of_head = after_count(frame).with_context(|| format!("line {}", frame.head.line))?;
    match (of_head, of_comment) {
        (Some(one), Some(other)) if one != other => bail!(
            "line {} gives the unit as {one}, but line {line} as {other}; say which with --unit",
            frame.head.line
        ),
        _ => Ok(of_head.or(of_comment)),
    }
}

fn after_count(frame: &Frame) -> Result<Option<Unit>> {
    let words = frame.head.cells[1..].iter();
    let words = words.flat_map(|cell| cell.split(['(', ')', '[', ']', '{', '}', '=', ':']));
    let fillers = ["", "atoms", "atom", "in", "unit", "units"];
    let mut words = words.filter(|word| {
        !fillers
            .iter()
            .any(|filler| word.eq_ignore_ascii_case(filler))
    });
    let (Some(word), None) = (words.next(), words.next()) else {
        return Ok(None);
    };
    let scaled = [
        "reduced",
        "fractional",
        "crystal",
        "direct",
        "scaled",
        "alat",
    ];
    if scaled.iter().any(|name| word.eq_ignore_ascii_case(name)) {
        bail!("the coordinates are {word}, but must be Cartesian; if they are, give their --unit");
    }
    let is_gold = |label: &&str| crate::label::element(label) == Some(GOLD);
    let names_gold = is_gold(&word) && frame.atoms.iter().any(|row| row.cells.iter().any(is_gold));
    Ok(Unit::parse(word).filter(|_| !names_gold && word != "Au"))
}

fn in_braces(comment: &str) -> Result<Option<Unit>> {
    let braced = comment
        .split_whitespace()
        .filter_map(|word| word.strip_suffix('}')?.split_once('{'));
    for (quantity, unit) in braced {
        match quantity.to_ascii_lowercase().as_str() {
            "positions" | "position" | "x_centroid" => {
                let refusal = || format!("the unit {} is not known; give --unit", quoted(unit));
                return Unit::parse(unit).with_context(refusal).map(Some);
            }
            "velocities" | "momenta" | "forces" | "v_centroid" | "p_centroid" | "f_centroid"
                if !comment.contains("positions{") =>
            {
                bail!(
                    "the file has {quantity}, not positions; if that is untrue, give their --unit"
                )
            }
            _ => {}
        }
    }
    Ok(None)
}

fn in_pair(comment: &str) -> Option<Unit> {
    let mut pairs = pairs(comment);
    pairs.find_map(|(key, value)| {
        let key = key.to_ascii_lowercase().replace(['_', '-'], "");
        let (of, unit) = (
            key.trim_end_matches('s').strip_suffix("unit")?,
            Unit::parse(value)?,
        );
        let lengths = [
            "length",
            "pos",
            "position",
            "positions",
            "coord",
            "coordinate",
            "distance",
        ];
        // By itself, `units=a.u.` may be said of an energy.
        let is_length = unit != Unit::Bohr || value.to_ascii_lowercase().starts_with("bohr");
        (lengths.contains(&of) || of.is_empty() && is_length).then_some(unit)
    })
}

/// A warning for a geometry that is read in Å only because no unit is stated.
pub(super) fn doubt(text: &str, frame: &Frame, geometry: &Geometry, z: &[u32]) -> Option<String> {
    let is_sound = |unit| Geometry { unit, ..*geometry }.fit(z) >= Fit::Sound;
    let advice =
        |unit| format!("but the coordinates are read in Å; give --unit {unit} or --unit angstrom");

    let is_atom = |line: &usize| {
        frame
            .atoms
            .binary_search_by_key(line, |row| row.line)
            .is_ok()
    };
    let others = (1..).zip(text.lines()).filter(|(line, _)| !is_atom(line));
    let mut quantities = Vec::new();
    for (line, text) in others {
        for (unit, is_quantity) in mentions(text, z.contains(&GOLD)) {
            // An energy in a.u. or a wavelength in nm says nothing, unless the geometry agrees.
            if is_quantity && quantities.contains(&unit) {
                continue;
            } else if !is_quantity || !is_sound(Unit::Angstrom) && is_sound(unit) {
                return Some(format!("line {line} speaks of {unit}, {}", advice(unit)));
            }
            quantities.push(unit);
        }
    }

    // Bonds of twice their length are usual in a scan of two atoms, of hydrogen or of a metal.
    let is_telling =
        z.len() > 2 && ((6..=8).contains(&z[0]) || z.iter().any(|&other| other != z[0]));
    let units = [Unit::Bohr, Unit::Picometre];
    let units = &units[usize::from(!is_telling)..];
    if geometry.fit(z) != Fit::Odd {
        return None;
    }
    let unit = *units.iter().find(|&&unit| is_sound(unit))?;
    Some(format!(
        "the atoms would have their usual bonds in {unit}, {}",
        advice(unit)
    ))
}

/// Each unit but Å that a line names, and whether it seems to be that of another quantity.
fn mentions(text: &str, has_gold: bool) -> Vec<(Unit, bool)> {
    let words = text.split(|c: char| !c.is_alphanumeric() && c != '.');
    let words: Vec<&str> = words.filter(|word| !word.is_empty()).take(10_000).collect();
    let names_angstrom = words
        .iter()
        .any(|word| Unit::parse(word) == Some(Unit::Angstrom));
    let mention = |at: usize| {
        let word = words[at].trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
        let lower = word.trim_end_matches('.').to_lowercase();
        let next = words.get(at + 1).copied().unwrap_or_default();
        let unit = match lower.as_str() {
            "atomic" if next.to_lowercase().starts_with("unit") => Unit::Bohr,
            "au" if has_gold || word == "Au" => return None,
            // These are far more often a lattice constant and a time of day.
            "atomic" | "a0" | "pm" | "p.m" => return None,
            _ => Unit::parse(word).filter(|&unit| unit != Unit::Angstrom)?,
        };
        let beside = [words[at.saturating_sub(1)], next];
        let is_other = |word: &&str| {
            let starts = ["energ", "force", "grad", "dipole", "time", "wavelength"];
            starts
                .iter()
                .any(|start| word.to_lowercase().starts_with(start))
        };
        let is_quantity = words[at.saturating_sub(2)..at].iter().any(is_other)
            || names_angstrom
            || word != words[at]
            || beside.iter().any(|word| number(word).is_some());
        Some((unit, is_quantity && !lower.starts_with("bohr")))
    };
    (0..words.len()).filter_map(mention).collect()
}
