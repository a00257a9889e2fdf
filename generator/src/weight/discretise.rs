//! From a weight function to a discrete measure, by the trapezoidal rule after a double
//! exponential change of variable.
//!
//! H. Takahasi and M. Mori, "Double exponential formulas for numerical integration",
//! Publ. RIMS 9, 721 (1974). Unlike the paper's x = ξ^γ, it needs no parameter tuned to the
//! singularity, serves both ends and a half-line, and costs O(1) for each point.
//!
//! `f64` forces cut-offs: near an end, far out, and where the weight underflows. Successive
//! discretisations alternate between two sets of them, so that whatever is cut off shows
//! up as a disagreement and cannot pass for convergence.

use super::{Density, Weight};
use crate::Measure;
use crate::dd::{Dd, dd, sum};
use crate::error::{Error, Result};
use crate::tridiagonal::Tridiagonal;

struct Cutoffs {
    /// The least distance from an end.
    near: f64,
    /// The greatest distance on a half-line, in units of its scale.
    far: f64,
    /// The least value of a user's function, and of ln μ for a named weight.
    value: f64,
    ln_value: f64,
    /// How many floats an x keeps away from an end.
    floats: usize,
}

const WIDE: Cutoffs = Cutoffs {
    near: 1e-300,
    far: 1e40,
    value: 1e-305,
    ln_value: -1300.0,
    floats: 1,
};
const TIGHT: Cutoffs = Cutoffs {
    near: 1e-280,
    far: 1e36,
    value: 1e-290,
    ln_value: -1240.0,
    floats: 4,
};

/// The share of a sum below which a point does not count, even in double-double.
const NEGLIGIBLE: f64 = 1e-45;

/// The unit of length: that of the interval, or on a half-line the distance at which most
/// of the mass lies.
pub(super) fn scale(weight: &Weight) -> Dd {
    if weight.end.is_finite() {
        return sum(weight.end, -weight.start);
    }
    let mut best = (0.0, 1.0);
    for power in -200..=200 {
        let distance = 2.0_f64.powi(power);
        let site = Site {
            from_start: dd(distance),
            to_end: Dd::INFINITY,
            width: dd(distance),
        };
        if let Ok(border) = site.border(weight, &WIDE)
            && border.0 > best.0
        {
            best = (border.0, distance);
        }
    }
    dd(best.1)
}

#[derive(Clone, Copy)]
struct Site {
    from_start: Dd,
    to_end: Dd,
    /// dx, the length that the point stands for.
    width: Dd,
}

impl Site {
    /// On a finite interval x = tanh(π/2 sinh t), and on a half-line
    /// x = exp(t − e⁻ᵗ + 10⁻⁴ eᵗ), whose last term hurries through a heavy tail.
    /// `None` past the cut-offs.
    fn at(t: Dd, step: f64, finite: bool, scale: Dd, cutoffs: &Cutoffs) -> Option<Self> {
        let (falling, half) = ((-t).exp(), dd(0.5));
        let (from_start, to_end, slope) = if finite {
            let rising = falling.recip();
            let decay = (-Dd::PI * half * (rising - falling).abs()).exp();
            let far = (Dd::ONE + decay).recip();
            let near = decay * far;
            let slope = Dd::PI * half * (rising + falling) * near * far;
            match t.0 < 0.0 {
                true => (near, far, slope),
                false => (far, near, slope),
            }
        } else {
            let rising = dd(1e-4) / falling;
            let x = (t - falling + rising).exp();
            (x, Dd::ONE, x * (Dd::ONE + falling + rising))
        };
        let nearest = from_start.0.min(to_end.0);
        (nearest * scale.0.min(1.0) >= cutoffs.near && from_start.0 <= cutoffs.far).then(|| Self {
            from_start: from_start * scale,
            to_end: if finite { to_end * scale } else { Dd::INFINITY },
            width: slope * dd(step) * scale,
        })
    }

    fn x(&self, weight: &Weight) -> Dd {
        match self.from_start.0 <= self.to_end.0 {
            true => dd(weight.start) + self.from_start,
            false => dd(weight.end) - self.to_end,
        }
    }

    /// √(μ dx), or 0 where μ is below the cut-off.
    fn border(&self, weight: &Weight, cutoffs: &Cutoffs) -> Result<Dd> {
        let (low, high) = interior(weight, cutoffs);
        let Dd(rounded, rest) = self.x(weight);
        let x = rounded.clamp(low, high);
        let checked = |x: f64, value: f64| match value {
            f64::INFINITY => Err(Error::Divergent {
                near: self.nearest_limit(weight, x),
            }),
            0.0.. => Ok(value),
            _ => Err(Error::InvalidWeight { x, value }),
        };
        let value = match &weight.density {
            // Between the two floats around the site. Next to an end, or on a steep slope,
            // the nearer one alone would be off by far more than the function's rounding.
            Density::Plain(f) if low < x && x < high && rest != 0.0 => {
                let other = if rest > 0.0 {
                    x.next_up()
                } else {
                    x.next_down()
                };
                let (here, there) = (checked(x, f(x))?, checked(other, f(other))?);
                sum(here, (there - here) * (rest / (other - x)))
            }
            Density::Plain(f) => dd(checked(x, f(x))?),
            Density::WithDistances(f) => dd(checked(x, f(x, self.from_start.0, self.to_end.0))?),
            Density::Logarithm(f) => {
                let ln_value = f(self.from_start, self.to_end);
                return Ok(match ln_value.0 < cutoffs.ln_value {
                    true => Dd::ZERO,
                    false => (dd(0.5) * ln_value).exp() * self.width.sqrt(),
                });
            }
        };
        Ok(match value.0 < cutoffs.value {
            true => Dd::ZERO,
            false => value.sqrt() * self.width.sqrt(),
        })
    }

    /// The end of the interval that `x` is all but at, or else `x`.
    fn nearest_limit(&self, weight: &Weight, x: f64) -> f64 {
        match self.from_start.0 / self.to_end.0.min(1.0) {
            ..1e-12 => weight.start,
            1e12.. => weight.end,
            _ => x,
        }
    }
}

/// The least and greatest x that a user's function is given.
fn interior(weight: &Weight, cutoffs: &Cutoffs) -> (f64, f64) {
    let inward = |(low, high): (f64, f64), _| (low.next_up(), high.next_down());
    (0..cutoffs.floats).fold((weight.start, weight.end), inward)
}

/// The last point before a cut-off, and the error to report if the rule depends on it.
struct Edge {
    offset: f64,
    border: f64,
    limit: Limit,
}

#[derive(Clone, Copy)]
enum Limit {
    End(f64),
    Underflow,
    Invalid { x: f64, value: f64 },
}

pub(super) struct Discretisation {
    pub(super) measure: Measure,
    edges: Vec<Edge>,
}

impl Discretisation {
    pub(super) fn new(weight: &Weight, scale: Dd, step: f64, wide: bool) -> Result<Self> {
        let cutoffs = if wide { &WIDE } else { &TIGHT };
        let side = |step: f64| {
            let measure = Measure {
                origin: weight.start,
                offsets: Vec::new(),
                border: Vec::new(),
            };
            let mut side = Self {
                measure,
                edges: Vec::new(),
            };
            side.march(weight, scale, step, cutoffs).map(|()| side)
        };
        let (lower, upper) = rayon::join(|| side(-step), || side(step));
        let (mut both, upper) = (lower?, upper?);
        both.measure.offsets.extend(upper.measure.offsets);
        both.measure.border.extend(upper.measure.border);
        both.edges.extend(upper.edges);
        Ok(both)
    }

    /// Adds the points from the middle to one end.
    fn march(&mut self, weight: &Weight, scale: Dd, step: f64, cutoffs: &Cutoffs) -> Result<()> {
        let finite = weight.end.is_finite();
        let end = if step < 0.0 { weight.start } else { weight.end };
        let (low, high) = interior(weight, cutoffs);
        let mut blind_to_end = matches!(weight.density, Density::Plain(_));
        // The largest √ω on this side, and the latest point with its √ω.
        let mut peak = 0.0_f64;
        let mut latest: Option<(Site, f64)> = None;
        let mut limit = Limit::End(end);
        let mut k = 0.5;
        while let Some(site) = Site::at(dd(k) * dd(step), step.abs(), finite, scale, cutoffs) {
            k += 1.0;
            let faded = latest.is_some_and(|(_, border)| (border / peak).powi(2) < NEGLIGIBLE);
            if faded && site.from_start.0.min(site.to_end.0) < NEGLIGIBLE * scale.0 {
                return Ok(());
            }
            let border = match site.border(weight, cutoffs) {
                Ok(border) => border,
                // Far out, a sound formula such as x²⁰ exp(−x) turns into ∞ × 0.
                Err(Error::InvalidWeight { x, value }) if faded && value.is_nan() => {
                    limit = Limit::Invalid { x, value };
                    break;
                }
                Err(Error::Divergent { .. }) if faded => break,
                Err(error) => return Err(error),
            };
            peak = peak.max(border.0);
            if border.0 > 0.0 {
                self.measure.offsets.push(site.from_start);
                self.measure.border.push(border);
            }
            match latest.replace((site, border.0)) {
                Some((_, 0.0)) if border.0 > 0.0 => self.note_underflow(site, border.0, scale),
                Some((site, last)) if border.0 == 0.0 && last > 0.0 => {
                    self.note_underflow(site, last, scale)
                }
                _ => {}
            }
            if blind_to_end && !(low..=high).contains(&site.x(weight).0) {
                blind_to_end = false;
                self.push_edge(site, border.0, Limit::End(end));
            }
        }
        if let Some((site, border)) = latest {
            self.push_edge(site, border, limit);
        }
        Ok(())
    }

    /// Notes a point next to one without weight, unless the weight jumps to 0 there.
    fn note_underflow(&mut self, site: Site, border: f64, scale: Dd) {
        if border / site.width.0.sqrt() < 1e-140 {
            // Only a heavy tail gets this far before it underflows.
            let heavy = site.from_start.0 > 1e4 * scale.0;
            let limit = if heavy {
                Limit::End(f64::INFINITY)
            } else {
                Limit::Underflow
            };
            self.push_edge(site, border, limit);
        }
    }

    fn push_edge(&mut self, site: Site, border: f64, limit: Limit) {
        let offset = site.from_start.0;
        self.edges.push(Edge {
            offset,
            border,
            limit,
        });
    }

    /// The cut-off that matters most to `matrix`, as an error, if any matters.
    pub(super) fn cause(&self, matrix: Option<&Tridiagonal>) -> Option<Error> {
        let matrix = matrix?;
        let shares = self
            .edges
            .iter()
            .map(|edge| (edge.share(matrix), edge.limit));
        let (share, limit) = shares.max_by(|a, b| a.0.total_cmp(&b.0))?;
        (share > 1e-16).then_some(match limit {
            Limit::End(near) => Error::Divergent { near },
            Limit::Underflow => Error::Underflow,
            Limit::Invalid { x, value } => Error::InvalidWeight { x, value },
        })
    }
}

impl Edge {
    /// The point's largest share in the integrals of pₖ² and x pₖ², which make up T.
    fn share(&self, matrix: &Tridiagonal) -> f64 {
        let (mut previous, mut unscaled, mut largest) = (0.0, self.border, 0.0_f64);
        for (d, b) in matrix.diagonal.iter().zip(&matrix.off_diagonal) {
            let p = unscaled / b.0;
            largest = largest.max(p * p * (self.offset / d.0).max(1.0));
            (previous, unscaled) = (p, (self.offset - d.0) * p - b.0 * previous);
        }
        largest
    }
}
