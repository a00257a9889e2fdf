//! Seeded weights of every awkward kind. The true error never exceeds the estimate.

use multiexp_generator::Weight;
use multiexp_oracle::moments::{self, mixed, moved};
use rand::prelude::*;

use crate::seeded::{check, decades, quick_and_thorough};
use crate::truth::{assert_log_moments, assert_moments};

const INFINITY: f64 = f64::INFINITY;

/// Small sizes, whose errors have the fewest values to show in, come up most.
fn size(rng: &mut SmallRng, most: usize) -> usize {
    let sizes = [1..=1, 2..=3, 4..=most].choose(rng).cloned();
    rng.random_range(sizes.unwrap())
}

/// From 1e-30 to 1e30, and often just those.
fn scale(rng: &mut SmallRng) -> f64 {
    decades(rng, -40.0, 40.0).clamp(1e-30, 1e30)
}

const SEED: u64 = 1982;

fn many_decades(cases: usize) {
    let draw = |rng: &mut SmallRng| (size(rng, 12), rng.random_range(0.05..2.0_f64), scale(rng));
    check(cases, SEED, draw, |(n, sigma, s)| {
        let ln_density = |x: f64| -0.5 * ((x / s).ln() / sigma).powi(2) - (x / s).ln();
        let truth = moved(&moments::log_normal(n, sigma), 0.0, s);
        // Past this, the function itself underflows where the rule needs it.
        if sigma * (2 * n) as f64 <= 24.0 {
            assert_moments(
                Weight::new(0.0, INFINITY, |x| ln_density(x).exp()),
                truth,
                1e-12,
            );
        } else {
            assert_log_moments(Weight::from_log(0.0, INFINITY, ln_density), truth, 1e-11);
        }
    });
}

fn heavy_tails(cases: usize) {
    let draw = |rng: &mut SmallRng| {
        let (a, spare): (f64, f64) = (rng.random_range(-0.8..3.0), rng.random_range(1.5..4.0));
        (size(rng, 6), a, spare, scale(rng))
    };
    check(cases, SEED, draw, |(n, a, spare, s)| {
        let c = (2 * n) as f64 + a + spare;
        let weight = Weight::new(0.0, INFINITY, |x| (x / s).powf(a) * (1.0 + x / s).powf(-c));
        assert_moments(weight, moved(&moments::beta_prime(n, a, c), 0.0, s), 1e-13);
    });
}

fn symmetric_weights(cases: usize) {
    let draw = |rng: &mut SmallRng| {
        let (power, kind): (f64, u8) = (rng.random_range(1.0..9.0), rng.random_range(0..3));
        (size(rng, 7), power, scale(rng), kind)
    };
    check(cases, SEED, draw, |(n, power, s, kind)| {
        let c = n as f64 + power;
        let (weight, truth) = match kind {
            0 => (
                Weight::new(-INFINITY, INFINITY, move |x| {
                    (1.0 + (x / s).powi(2)).powf(-c)
                }),
                moments::student(n, c),
            ),
            1 => (
                Weight::from_log(-INFINITY, INFINITY, move |x| -(x / s).powi(2)),
                moments::hermite(n),
            ),
            _ => (
                Weight::new(-s, s, move |x| ((s - x) / s * ((s + x) / s)).powf(power)),
                moments::jacobi(n, power, power),
            ),
        };
        let rule = assert_moments(weight, moved(&truth, 0.0, s), 1e-13);
        assert!(n % 2 == 0 || rule.nodes()[n / 2] == 0.0);
    });
}

/// The weight keeps to one end of an interval that is up to 1e30 times as long.
fn small_scales_on_a_finite_interval(cases: usize) {
    let draw = |rng: &mut SmallRng| {
        let (a, upper): (f64, bool) = (rng.random_range(-0.8..3.0), rng.random());
        (size(rng, 30), a, decades(rng, -30.0, -3.0), upper)
    };
    check(cases, SEED, draw, |(n, a, length, upper)| {
        let s = if upper { -length } else { length };
        let start = if upper { -1.0 } else { 0.0 };
        let weight = Weight::new(start, start + 1.0, |x| (x / s).powf(a) * (-x / s).exp());
        assert_moments(weight, moved(&moments::laguerre(n, a), 0.0, s), 1e-13);
    });
}

/// A Gaussian whose full width at half height is 1e-4 to 1e-2, with as little as 1e-12 of the mass.
fn narrow_peaks(cases: usize) {
    let draw = |rng: &mut SmallRng| {
        let (place, kind): (f64, usize) = (rng.random_range(0.1..0.9), rng.random_range(0..3));
        // Half of the widths and of the masses are at the limit.
        let width = 0.6 * decades(rng, -6.0, -2.0).max(1e-4);
        let mass = decades(rng, -12.0, 12.0).min(1.0);
        (size(rng, 10), place, width, mass, scale(rng), kind)
    };
    check(cases, SEED, draw, |(n, place, width, mass, s, kind)| {
        let (start, end, centre, background): (_, _, _, fn(f64) -> f64) = match kind {
            0 => (0.0, s, place * s, |_| 1.0),
            1 => (0.0, INFINITY, 1e10_f64.powf(place - 0.6) * s, |x| {
                (-x).exp()
            }),
            _ => (-INFINITY, INFINITY, -1e3_f64.powf(place - 0.5) * s, |x| {
                (-x * x).exp()
            }),
        };
        // A lone node near 0 is judged by the mean of |x|, which no moment gives.
        let n = if kind == 2 { n.max(2) } else { n };
        let below = [
            moments::power(n, 0.0),
            moments::laguerre(n, 0.0),
            moments::hermite(n),
        ];
        let width = width * if kind == 0 { s } else { centre.abs() };
        let height = mass * s / width;
        let density = |x: f64| background(x / s) + height * (-((x - centre) / width).powi(2)).exp();
        let truth = mixed(&[
            (1.0, moved(&below[kind], 0.0, s)),
            (height, moved(&moments::hermite(n), centre, width)),
        ]);
        assert_moments(Weight::new(start, end, density), truth, 1e-11);
    });
}

fn singular_breakpoints(cases: usize) {
    let draw = |rng: &mut SmallRng| {
        let [a, b]: [f64; 2] = [(); 2].map(|()| rng.random_range(-0.85..2.0));
        (size(rng, 20), a, b, rng.random_range(-500..500))
    };
    check(cases, SEED, draw, |(n, a, b, c)| {
        let c = f64::from(c) / 64.0;
        let density = |x: f64| {
            if x < c {
                (c - x).powf(a)
            } else {
                3.0 * (x - c).powf(b)
            }
        };
        let sides = [
            (1.0, moved(&moments::power(n, a), c, -1.0)),
            (3.0, moved(&moments::power(n, b), c, 1.0)),
        ];
        let weight = Weight::new(c - 1.0, c + 1.0, density)
            .unwrap()
            .breakpoints([c]);
        assert_moments(weight, mixed(&sides), 1e-13);
    });
}

quick_and_thorough!(
    many_decades(2, 30),
    heavy_tails(2, 30),
    symmetric_weights(2, 30),
    small_scales_on_a_finite_interval(2, 30),
    narrow_peaks(2, 30),
    singular_breakpoints(2, 30)
);
