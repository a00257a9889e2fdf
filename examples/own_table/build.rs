//! Tabulates rules for the weight of Planck's law, x³ / (eˣ − 1) on [0, ∞).

use std::error::Error;
use std::path::Path;

use multiexp_generator::{Weight, rust_table, write_atomically};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=build.rs");
    let jacobi = Weight::new(0.0, f64::INFINITY, |x| x.powi(3) / x.exp_m1())?.jacobi(16)?;
    let rules = [jacobi.rule(4)?, jacobi.rule(8)?, jacobi.rule(16)?];
    let path = Path::new(&std::env::var("OUT_DIR")?).join("planck.rs");
    Ok(write_atomically(
        path,
        rust_table("x^3 / (e^x - 1) on [0, inf)", &rules),
    )?)
}
