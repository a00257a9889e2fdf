//! Property tests that draw the same cases in every run.

use std::fmt::Debug;

use rand::prelude::*;

/// The output of a failed test ends with its case.
pub fn check<Case: Debug>(
    count: usize,
    seed: u64,
    draw: impl Fn(&mut SmallRng) -> Case,
    test: impl Fn(Case),
) {
    let mut rng = SmallRng::seed_from_u64(seed);
    for _ in 0..count {
        let case = draw(&mut rng);
        println!("{case:?}");
        test(case);
    }
}

/// 10 to a power from `low` to `high`.
pub fn decades(rng: &mut SmallRng, low: f64, high: f64) -> f64 {
    10f64.powf(rng.random_range(low..high))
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
