//! Gaussian quadrature rules for any weight, and the generator of the MultiExp tables.
//!
//! To use MultiExp rules you need only the crate `multiexp-quadrature`. This one computes
//! them, by the recipe of R. M. Parrish, "Simple computation of the MultiExp Gaussian
//! quadrature in double precision", arXiv:2305.01621. It has three parts.
//!
//! **Rules**, in double-double and checked. Data moves one way:
//! [`Weight`] → [`Measure`] → [`Jacobi`] → [`Rule`] → [`rust_table`].
//!
//! ```
//! use multiexp_generator::Weight;
//!
//! // The weight of Planck's law, x³ / (eˣ − 1), has the integral π⁴ / 15.
//! let planck = Weight::new(0.0, f64::INFINITY, |x| x.powi(3) / x.exp_m1())?;
//! let total = planck.rule(12)?.integrate(|_| 1.0);
//! assert!((total * 15.0 / std::f64::consts::PI.powi(4) - 1.0).abs() < 1e-15);
//! # Ok::<(), multiexp_generator::Error>(())
//! ```
//!
//! **The paper's recipe** in plain `f64`, with a module for each of its sections:
//! [`gauss_legendre`], [`boley_golub`] and [`golub_welsch`].
//!
//! ```
//! use multiexp_generator::{boley_golub, gauss_legendre::GaussLegendre, golub_welsch};
//!
//! let measure = GaussLegendre::new(100_000)?.measure(2.0, |x| x.ln().powi(2))?;
//! let t = boley_golub::householder(&measure, 23)?;
//! let rule = golub_welsch::solve(&t, 23, golub_welsch::Solver::Embedded)?;
//! assert!((rule.nodes()[0] - 0.0015058924745840717).abs() < 1e-14);
//! # Ok::<(), multiexp_generator::Error>(())
//! ```
//!
//! **The analysis of radial grids**: their [`filter`] functions, and MultiExp's [`peers`].
//!
//! The work runs on rayon's global pool and on the best SIMD level of the processor. The
//! environment variable `MULTIEXP_SIMD` (`portable`, `avx2`, `avx512` or `neon`) picks another.

// What all parts stand on.
mod arithmetic;
mod error;
mod file;
mod fit_result;
mod parallel;
mod progress;

// The path that makes the rules, and from them the runtime's tables.
mod rules;
mod tables;

// The table of `multiexp-grid`.
mod spheres;

// The other two parts. They use `rules`, and nothing above uses them.
mod analysis;
mod paper;

#[cfg(feature = "plot")]
#[doc(hidden)]
pub use analysis::plot;
pub use analysis::{filter, peers};
pub use error::Error;
pub use file::write_atomically;
#[doc(hidden)]
pub use file::{Sink, abandon_writes, stream_atomically};
pub use paper::{boley_golub, gauss_legendre, golub_welsch};
#[doc(hidden)]
pub use progress::Progress;
#[doc(hidden)]
pub use rules::either::EitherRule;
pub use rules::emit::rust_table;
pub use rules::jacobi::Jacobi;
pub use rules::measure::Measure;
pub use rules::rule::{LogRule, Rule};
pub use rules::weight::Weight;
#[doc(hidden)]
pub use spheres::sphere_table;
#[doc(hidden)]
pub use tables::Tables;
