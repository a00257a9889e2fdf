//! The public API, in one program, since each optimised test program takes long to build.

mod any_weight;
mod discrete;
mod emit;
mod families;
mod filter;
mod paper_recipe;

use proptest::test_runner::{Config, RngSeed};

fn seeded(cases: u32, seed: u64) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(seed),
        failure_persistence: None,
        ..Config::default()
    }
}
