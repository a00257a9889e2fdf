//! What to say when a rule depends on something that `f64` cuts off.

use super::density::{Function, Invalid, MAX_LOG, STEADY_EXPONENT};
use super::interval::{Interval, Site};
use crate::arithmetic::dd::Words;
use crate::error::Error;

/// Exponents are taken between distances in this ratio.
const RATIO: f64 = 4.0;
/// A tail that falls faster than a divergent one by less than this converges too slowly.
const SLOW: f64 = 0.5;
/// An exponent tends to a limit if each change is at most this share of the one before.
const SETTLING: f64 = 0.5;

/// The last point before a cut-off.
pub(super) struct Edge {
    pub(super) site: Site,
    pub(super) offset: f64,
    /// The logarithm of the mass for each unit of s.
    pub(super) height: f64,
    /// It lies on a half-line, beyond the first hump,
    pub(super) is_in_tail: bool,
    /// and even where only a heavy tail has any weight.
    pub(super) is_far_out: bool,
    pub(super) limit: Limit,
}

#[derive(Clone, Copy)]
pub(super) enum Limit {
    /// The sites come no nearer to a joint, or to infinity.
    Reach,
    /// The floats come no nearer to a breakpoint, and the function is continued as a power.
    Continued,
    Underflow,
    Invalid(Invalid),
}

impl Edge {
    /// Why there is no `n`-point rule, given that it depends on this edge.
    pub(super) fn error(&self, function: &Function, interval: &Interval, n: usize) -> Error {
        let x = self.site.x().hi();
        if self.is_in_tail && self.diverges(function, interval, n) {
            let near = self.site.direction * f64::INFINITY;
            return Error::Divergent { near };
        }
        Error::NoConvergence(match self.limit {
            Limit::Invalid(Invalid { x, value }) => return Error::InvalidWeight { x, value },
            Limit::Continued => format!(
                "the singularity at x = {:?} is no plain power of the distance, and the floats \
                 there are too far apart to resolve it; move that place to 0",
                self.site.joint.x.hi()
            ),
            Limit::Reach if !self.is_in_tail && self.is_bounded(function, interval) => format!(
                "the floats near x = {:?} are too far apart for this weight; move the interval \
                 nearer to 0, or use Weight::with_distances",
                self.site.joint.x.hi()
            ),
            Limit::Reach if !self.is_in_tail => {
                let near = self.site.joint.x.hi();
                return Error::Divergent { near };
            }
            Limit::Reach => format!(
                "the {n}-point rule depends on the tail beyond x = {x:.1e}, which is out of reach; \
                 ask for fewer points"
            ),
            Limit::Underflow if function.logarithm => format!(
                "the logarithm underflows to -inf or below -{MAX_LOG:e} near x = {x:.3e}, where the \
                 {n}-point rule still depends on it; form it without exp, and add a constant that \
                 brings its peak near 0"
            ),
            Limit::Underflow if self.is_far_out => format!(
                "the function underflows f64 beyond x = {x:.3e}, where the {n}-point rule still \
                 depends on it; give its logarithm to Weight::from_log, or ask for fewer points"
            ),
            Limit::Underflow => return Error::Underflow,
        })
    }

    /// Whether the function stops growing towards the joint.
    fn is_bounded(&self, function: &Function, interval: &Interval) -> bool {
        let float = f64::EPSILON * self.site.joint.x.hi().abs();
        let near = RATIO * self.site.distance.hi().max(float);
        function.exponent(interval, &self.site, near, RATIO * near) >= -STEADY_EXPONENT
    }

    /// Whether the tail tends to a power of x for which the moment 2n − 1 diverges.
    fn diverges(&self, function: &Function, interval: &Interval, n: usize) -> bool {
        let [outer, middle, inner] = [0, 1, 2].map(|k| {
            let far = self.site.distance.hi() / RATIO.powi(k);
            function.exponent(interval, &self.site, far / RATIO, far)
        });
        let settles =
            (outer - middle).abs() <= STEADY_EXPONENT.max(SETTLING * (middle - inner).abs());
        settles && outer + (outer - middle) >= -2.0 * n as f64 - SLOW
    }
}

/// The function is infinite at `x`, inside a piece.
pub(super) fn infinite(function: &Function, x: f64) -> Error {
    let cause = match function.logarithm {
        true => format!("the logarithm is above {MAX_LOG:e} at x = {x:?}; shift it"),
        false => format!(
            "the function overflows at x = {x:?}; give its logarithm to Weight::from_log, shifted"
        ),
    };
    Error::NoConvergence(format!(
        "{cause} so that its peak is near 0, or name a singularity there in Weight::breakpoints"
    ))
}

/// The function is positive at too few points, and no narrow peak was found.
pub(super) fn vanishes(function: &Function, positive: usize, tried: usize) -> Error {
    let cause = match function.logarithm {
        true => format!("If its logarithm is below -{MAX_LOG:e}, shift it"),
        false => {
            "If the function underflows f64, give its logarithm to Weight::from_log, shifted".into()
        }
    };
    Error::NoConvergence(format!(
        "the weight is positive at only {positive} of the {tried} points tried. {cause} so that \
         its peak is near 0; if that peak is very narrow, name its place in Weight::breakpoints"
    ))
}
