//! Property tests that draw the same cases in every run.

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::{Config, RngSeed, TestRunner};

/// The output of a failed test ends with its case. Shrinking that would take minutes.
pub fn check<S: Strategy>(cases: usize, seed: u64, strategy: S, test: impl Fn(S::Value)) {
    let config = Config {
        rng_seed: RngSeed::Fixed(seed),
        ..Config::default()
    };
    let mut runner = TestRunner::new(config);
    for _ in 0..cases {
        let case = strategy.new_tree(&mut runner).unwrap().current();
        println!("{case:?}");
        test(case);
    }
}

/// Two tests for each function of a size: one with the small size, and an ignored one with the large.
macro_rules! quick_and_thorough {
    ($($property:ident($small:literal, $large:literal)),*) => {
        mod quick {
            $(#[test]
            fn $property() {
                super::$property($small);
            })*
        }
        mod thorough {
            $(#[test]
            #[ignore = "slow; .ci/run runs it"]
            fn $property() {
                super::$property($large);
            })*
        }
    };
}
pub(crate) use quick_and_thorough;
