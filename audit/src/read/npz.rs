//! Rules from a NumPy archive with the keys `x001`, `w001`, …, or `x` and `w`.

use std::collections::BTreeSet;
use std::io::{Cursor, Read};
use std::rc::Rc;

use anyhow::{Context, Result, bail, ensure};
use zip::ZipArchive;

use super::choice::{Choice, Column};
use super::npy::{self, Array};
use super::table::{Holds, MAX_ROWS, Origin, Table, check_size};

type Archive<'a> = ZipArchive<Cursor<&'a [u8]>>;

pub(super) fn tables(bytes: &[u8], choice: &Choice) -> Result<Vec<Table>> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).context("this is a damaged npz")?;
    let mut unpacked: u64 = 0;
    let mut suffixes = BTreeSet::new();
    for index in 0..archive.len() {
        let entry = archive.by_index_raw(index)?;
        unpacked = unpacked.saturating_add(entry.size());
        let name = String::from_utf8_lossy(entry.name_raw());
        let suffix = name
            .strip_suffix(".npy")
            .and_then(|key| key.strip_prefix(['x', 'w']));
        if let Some(suffix) =
            suffix.filter(|suffix| suffix.bytes().all(|byte| byte.is_ascii_digit()))
        {
            suffixes.insert((suffix.len(), suffix.to_owned()));
        }
    }
    check_size("unpacked, the archive is", unpacked)?;
    let origin = |x: &str, w: &str| {
        let (x, w) = (format!("the array {x}"), format!("the array {w}"));
        Rc::new(Origin {
            x,
            w,
            named: true,
            holds: Holds::Rules,
        })
    };
    if choice.is_made() {
        let (x, w) = (
            key(&archive, &choice.x, "x")?,
            key(&archive, &choice.w, "w")?,
        );
        ensure!(x != w, "--x-column and --w-column must name two arrays");
        return Ok(vec![table(&mut archive, [&x, &w], None, origin(&x, &w))?]);
    }
    ensure!(
        !suffixes.is_empty(),
        "this archive has no arrays x001, w001, … or x, w; name other keys with --x-column and \
         --w-column, or save a spreadsheet as CSV"
    );
    let pattern = if suffixes.iter().any(|(length, _)| *length > 0) {
        "<n>"
    } else {
        ""
    };
    let origin = origin(&format!("x{pattern}"), &format!("w{pattern}"));
    let rule = |(_, suffix): &(usize, String)| {
        let (x, w) = (format!("x{suffix}"), format!("w{suffix}"));
        table(&mut archive, [&x, &w], suffix.parse().ok(), origin.clone())
    };
    suffixes.iter().map(rule).collect()
}

/// The key that the user chose, as the archive spells it.
fn key(archive: &Archive, column: &Option<Column>, usual: &str) -> Result<String> {
    let Some(column) = column else {
        return Ok(usual.to_owned());
    };
    for (position, name) in archive.file_names().enumerate() {
        let key = name.trim_end_matches(".npy");
        if column.is(position, key) {
            return Ok(key.to_owned());
        }
    }
    bail!("the archive has no array that --{usual}-column names")
}

fn table(
    archive: &mut Archive,
    [x_key, w_key]: [&str; 2],
    size: Option<usize>,
    origin: Rc<Origin>,
) -> Result<Table> {
    let mut load = |key| array(archive, key).with_context(|| format!("the array {key}"));
    let (x, w) = (load(x_key)?, load(w_key)?);
    let n = size.unwrap_or(x.len());
    ensure!(
        x.len() == n && w.len() == n,
        "{x_key} and {w_key} have {} and {} values, not {n} each",
        x.len(),
        w.len()
    );
    let rows = npy::rows(x.into_iter().zip(w))?;
    Ok(Table { rows, origin })
}

fn array(archive: &mut Archive, key: &str) -> Result<Vec<f64>> {
    let entry = archive.by_name(&format!("{key}.npy"))?;
    // The declared sizes have been checked, so no entry may exceed its own.
    let (declared, mut bytes) = (entry.size(), Vec::new());
    entry.take(declared + 1).read_to_end(&mut bytes)?;
    ensure!(
        bytes.len() as u64 == declared,
        "it does not have the size that the archive declares"
    );
    let Array { shape, values } = Array::new(&bytes)?;
    ensure!(
        matches!(shape[..], [1..=MAX_ROWS]),
        "it must have one axis of 1 to {MAX_ROWS} values"
    );
    let bad = values.iter().position(|value| !value.is_finite());
    ensure!(
        bad.is_none(),
        "the value at index {} is not finite",
        bad.unwrap_or(0)
    );
    Ok(values)
}
