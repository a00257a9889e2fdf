//! Chooses the tables: the committed ones, or with the feature `generate` fresh ones.

use std::env;

const VARIABLE: &str = "MULTIEXP_MAX_N";

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rerun-if-env-changed={VARIABLE}");
    if let Err(message) = choose() {
        println!("cargo::error={message}");
    }
}

#[cfg(not(feature = "generate"))]
fn choose() -> Result<(), String> {
    println!("cargo::rerun-if-changed=src/tables.rs");
    if env::var_os(VARIABLE).is_some() {
        println!("cargo::warning={VARIABLE} has no effect without the feature `generate`");
    }
    if std::path::Path::new("src/tables.rs").exists() {
        return Ok(());
    }
    Err("src/tables.rs is missing: run `cargo xtask regen`".to_owned())
}

#[cfg(feature = "generate")]
fn choose() -> Result<(), String> {
    /// As in the committed tables, and as far as the generator can decide every rounding.
    const DEFAULT_MAX_N: usize = 1000;
    const LIMIT: usize = 2000;
    let max_n = match env::var_os(VARIABLE) {
        None => DEFAULT_MAX_N,
        Some(text) => text
            .to_str()
            .and_then(|text| text.parse().ok())
            .filter(|n| (1..=LIMIT).contains(n))
            .ok_or(format!(
                "{VARIABLE} must be a whole number from 1 to {LIMIT}, not {text:?}"
            ))?,
    };
    let folder = env::var_os("OUT_DIR").ok_or("Cargo did not set OUT_DIR")?;
    multiexp_generator::Tables::compute(max_n)
        .and_then(|tables| tables.write(folder.as_ref()))
        .map(drop)
        .map_err(|error| format!("cannot generate the MultiExp tables: {error}"))
}
