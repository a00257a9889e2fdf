//! A `no_std` library with a table of its own. The generator is only a build dependency.

#![no_std]

mod planck {
    include!(concat!(env!("OUT_DIR"), "/planck.rs"));
}

/// The mean of `f(hν / kT)` over the energy of black-body radiation.
///
/// ```
/// // The mean of x² is 40π² / 21.
/// let exact = 40.0 * std::f64::consts::PI.powi(2) / 21.0;
/// assert!((own_table::planck_mean(|x| x * x) / exact - 1.0).abs() < 1e-14);
/// ```
pub fn planck_mean(f: impl Fn(f64) -> f64) -> f64 {
    let (nodes, weights) = const { planck::rule(8).unwrap() };
    let sum: f64 = nodes.iter().zip(weights).map(|(&x, w)| w * f(x)).sum();
    sum / weights.iter().sum::<f64>()
}
