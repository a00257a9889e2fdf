//! The NumPy archive, with the keys of Parrish's data file.

use std::io::Cursor;

use anyhow::Result;
use multiexp::jacobi::{DIAGONAL, OFF_DIAGONAL};
use npyz::WriterBuilder;
use zip::write::SimpleFileOptions;

use super::{ARRAY_ORDER, Arrays, conventions};

pub(super) fn archive(rules: &[Arrays]) -> Result<Vec<u8>> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    zip.set_comment(conventions("", ARRAY_ORDER))?;
    let mut add = |key: &str, shape: &[u64], values: &[f64]| -> Result<()> {
        let mut bytes = Vec::new();
        let array = npyz::WriteOptions::new().default_dtype().shape(shape);
        let mut array = array.writer(&mut bytes).begin_nd()?;
        array.extend(values.iter().copied())?;
        array.finish()?;
        zip.start_file(format!("{key}.npy"), SimpleFileOptions::default())?;
        Ok(std::io::Write::write_all(&mut zip, &bytes)?)
    };

    let size = rules.last().map_or(0, |rule| rule.n) + 1;
    add("T", &[size as u64; 2], &bordered(size))?;
    for Arrays { n, named } in rules {
        for (name, values) in named {
            add(&format!("{name}{n:03}"), &[*n as u64], values)?;
        }
    }
    Ok(zip.finish()?.into_inner())
}

/// The paper's dense T, whose corner is 1.
fn bordered(size: usize) -> Vec<f64> {
    let mut t = vec![0.0; size * size];
    t[0] = 1.0;
    for k in 1..size {
        t[k * size + k] = DIAGONAL[k - 1];
        t[k * size + k - 1] = OFF_DIAGONAL[k - 1];
        t[(k - 1) * size + k] = OFF_DIAGONAL[k - 1];
    }
    t
}
