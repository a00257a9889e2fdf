//! Rules from a NumPy archive with the keys `x001`, `w001`, …, or `x` and `w`.

use std::collections::BTreeSet;
use std::io::{Cursor, Read};

use anyhow::{Context, Result, ensure};
use zip::ZipArchive;

use super::{MAX_ROWS, Number, Place, Row, Table, check_size};

type Archive<'a> = ZipArchive<Cursor<&'a [u8]>>;

pub(super) fn tables(bytes: &[u8]) -> Result<Vec<Table>> {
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
    ensure!(
        !suffixes.is_empty(),
        "this archive has no arrays x001, w001, … or x, w; save a spreadsheet as CSV"
    );
    suffixes
        .iter()
        .map(|(_, suffix)| table(&mut archive, suffix))
        .collect()
}

fn table(archive: &mut Archive, suffix: &str) -> Result<Table> {
    let mut load = |name: char| {
        let key = format!("{name}{suffix}");
        array(archive, &key).with_context(|| format!("the array {key}"))
    };
    let (x, w) = (load('x')?, load('w')?);
    let n = suffix.parse().unwrap_or(x.len());
    ensure!(
        x.len() == n && w.len() == n,
        "x{suffix} and w{suffix} have {} and {} values, not {n} each",
        x.len(),
        w.len()
    );
    let row = |i: usize| Row {
        x: Number::binary(x[i]),
        w: Number::binary(w[i]),
        place: Place::Index(i),
    };
    Ok(Table {
        rows: (0..n).map(row).collect(),
        named: true,
    })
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
    let in_range = axis(&bytes).is_some_and(|length| (1..=MAX_ROWS).contains(&length));
    ensure!(
        in_range,
        "it must be a plain npy array with one axis of 1 to {MAX_ROWS} values"
    );
    let file = npyz::NpyFile::new(&bytes[..])?;
    let values: Vec<f64> = file.into_vec().context("it must hold float64 values")?;
    let bad = values.iter().position(|value| !value.is_finite());
    ensure!(
        bad.is_none(),
        "the value at index {} is not finite",
        bad.unwrap_or(0)
    );
    Ok(values)
}

/// The length of a flat array. `npyz` trusts a header: it recurses into its brackets and
/// multiplies its shape unchecked, so only this simplest kind is let through.
fn axis(npy: &[u8]) -> Option<usize> {
    let &[1, 0, low, high] = npy.get(6..10)? else {
        return None;
    };
    let header = str::from_utf8(npy[10..].get(..u16::from_le_bytes([low, high]).into())?).ok()?;
    let shape = header
        .split_once('(')?
        .1
        .split_once(')')?
        .0
        .trim_end_matches([',', ' ']);
    shape
        .parse()
        .ok()
        .filter(|_| header.matches(['{', '[', '(']).count() == 2)
}
