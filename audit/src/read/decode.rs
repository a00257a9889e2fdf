//! From bytes to text whose lines end in `\n`.

use anyhow::{Result, ensure};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// How much of a file shows whether it is UTF-16.
const SAMPLE_BYTES: usize = 4096;
/// In UTF-16 about half of the bytes are zeros. One in this many is taken to show it.
const ZEROS: usize = 4;

pub(super) fn text(bytes: Vec<u8>) -> Result<String> {
    // `decode` lets a byte-order mark overrule the guess.
    let (text, encoding, damaged) = guess(&bytes).decode(&bytes);
    ensure!(
        !damaged || encoding == UTF_8,
        "the text is not valid {}; is the file cut short?",
        encoding.name()
    );
    ensure!(
        !text.contains('\0'),
        "this is neither a text table, in UTF-8 or UTF-16, nor an npy or npz"
    );
    let mut text = text.into_owned();
    drop(bytes);
    // Joined files have a mark in the middle, and DOS ends a file with Ctrl-Z.
    for (old, new) in [
        ("\r\n", "\n"),
        ("\r", "\n"),
        ("\u{feff}", ""),
        ("\u{1a}", ""),
    ] {
        if text.contains(old) {
            text = text.replace(old, new);
        }
    }
    Ok(text)
}

/// Digits are ASCII, so in UTF-16 every other byte is 0. A wrong guess between the others
/// can only garble a title.
fn guess(bytes: &[u8]) -> &'static Encoding {
    let start = &bytes[..bytes.len().min(SAMPLE_BYTES)];
    let zeros = |first: usize| {
        start
            .iter()
            .skip(first)
            .step_by(2)
            .filter(|&&byte| byte == 0)
            .count()
    };
    if ZEROS * zeros(1) > start.len() {
        UTF_16LE
    } else if ZEROS * zeros(0) > start.len() {
        UTF_16BE
    } else if std::str::from_utf8(bytes).is_ok() {
        UTF_8
    } else {
        WINDOWS_1252
    }
}
