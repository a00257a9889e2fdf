//! Prints each peer's n-point grid at R = 1 as JSON, for the Python tools.

use anyhow::{Context, Result};
use multiexp_generator::peers::Peer;

fn main() -> Result<()> {
    let n = std::env::args().nth(1).context("usage: peers N")?.parse()?;
    let entry = |peer: &Peer| {
        let (r, u): (Vec<f64>, Vec<f64>) = peer.grid(n, 1.0)?.into_iter().unzip();
        Ok(format!("\"{peer}\": [{r:?}, {u:?}]"))
    };
    let entries: Vec<String> = Peer::ALL.iter().map(entry).collect::<Result<_>>()?;
    println!("{{{}}}", entries.join(",\n"));
    Ok(())
}
