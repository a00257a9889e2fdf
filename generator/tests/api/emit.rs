//! Emitted tables and atomic writes.

use std::fs;
use std::process::Command;

use multiexp_generator::{Weight, rust_table, write_atomically};

#[test]
fn a_table_compiles_without_std_keeps_its_bits_and_its_description_stays_text() {
    let rules = [7, 1, 7].map(|n| Weight::laguerre(0.5).unwrap().rule(n).unwrap());
    let hostile = "/ doc\n! inner\ncompile_error!(\"a\");\rcompile_error!(\"b\"); */ \u{202e}\\";
    let bits = |values: &[f64]| values[6].to_bits();
    let (x, w) = (bits(rules[0].nodes()), bits(rules[0].weights()));
    let source = format!(
        "#![no_std]\nmod table {{ include!(\"table.rs\"); }}\n\
         const _: () = {{ let (x, w) = table::rule(7).unwrap();\n\
         assert!(x[6].to_bits() == {x} && w[6].to_bits() == {w} && table::rule(2).is_none()); }};"
    );
    let folder = tempfile::tempdir().unwrap();
    write_atomically(folder.path().join("table.rs"), rust_table(hostile, &rules)).unwrap();
    fs::write(folder.path().join("lib.rs"), source).unwrap();
    let mut rustc = Command::new("rustc");
    rustc.args(["--edition=2021", "--crate-type=lib", "-Dwarnings", "lib.rs"]);
    let output = rustc.current_dir(folder.path()).output().unwrap();
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
}

#[test]
fn a_folder_or_a_missing_one_is_refused_by_name() {
    let folder = tempfile::tempdir().unwrap();
    let message = |path| write_atomically(path, "").unwrap_err().to_string();
    assert!(message(folder.path().to_owned()).contains("not a regular file"));
    assert!(message(folder.path().join("no/file")).contains("file: its folder does not exist"));
}

#[cfg(unix)]
#[test]
fn a_write_follows_a_link_and_keeps_the_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = tempfile::tempdir().unwrap();
    let (file, link) = (folder.path().join("file"), folder.path().join("link"));
    fs::write(&file, "old").unwrap();
    fs::set_permissions(&file, fs::Permissions::from_mode(0o640)).unwrap();
    symlink(&file, &link).unwrap();
    write_atomically(&link, "new").unwrap();
    assert_eq!(fs::read_to_string(&file).unwrap(), "new");
    assert_eq!(
        fs::metadata(&file).unwrap().permissions().mode() & 0o777,
        0o640
    );
}
