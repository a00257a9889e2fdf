//! From a weight function to a discrete measure, by the trapezoidal rule in the t of each [`Map`].
//!
//! L. N. Trefethen and J. A. C. Weideman, "The exponentially convergent trapezoidal rule",
//! SIAM Rev. 56, 385 (2014).

use super::cutoff::{Edge, Limit, infinite};
use super::density::{Cutoffs, Density, Invalid, Value};
use super::interval::{Interval, RESOLUTION, Site};
use super::map::Map;
use crate::arithmetic::dd::{Words, dd};
use crate::error::{Error, Result};
use crate::parallel;
use crate::progress::Progress;
use crate::rules::point::Point;

/// The share of a sum below which a point does not count, even in double-double.
const NEGLIGIBLE: f64 = 1e-45;
/// A function may overflow next to a joint where its share is below this.
const FAINT: f64 = 1e-25;
/// Below this share it does not diverge there either. Its formula fails, as x / (eˣ − 1) does.
const WANING: f64 = 1e-6;
/// A value this close above the cut-off, beside a 0, shows that the function underflows.
const NEAR_UNDERFLOW: f64 = 1e25;
/// A function that has died out is not followed beyond this many times its scale.
const REMOTE: f64 = 1e40;
/// Sites that are evaluated together.
const BATCH: usize = 128;

/// The map of a piece, and the step in its t.
#[derive(Clone, Copy)]
pub(super) struct Mesh<'a> {
    pub(super) map: &'a Map,
    pub(super) step: f64,
}

#[derive(Default)]
pub(super) struct Discretisation {
    pub(super) points: Vec<Point>,
    pub(super) edges: Vec<Edge>,
    /// How many sites were tried.
    pub(super) tried: usize,
    pub(super) peak: Option<Peak>,
}

/// Where the mass for each unit of s is greatest.
#[derive(Clone, Copy)]
pub(super) struct Peak {
    /// The logarithm of that mass, and of the weight there.
    pub(super) height: f64,
    pub(super) ln_value: f64,
}

impl Peak {
    fn higher(a: Option<Self>, b: Option<Self>) -> Option<Self> {
        a.into_iter()
            .chain(b)
            .max_by(|a, b| a.height.total_cmp(&b.height))
    }
}

/// What is to be discretised.
#[derive(Clone, Copy)]
pub(super) struct Subject<'a> {
    pub(super) density: &'a Density<'a>,
    pub(super) interval: &'a Interval,
    pub(super) progress: &'a Progress,
}

impl Discretisation {
    pub(super) fn new(subject: Subject, meshes: &[Mesh], cutoffs: &Cutoffs) -> Result<Self> {
        let sides = meshes.iter().flat_map(|&mesh| [(mesh, -1.0), (mesh, 1.0)]);
        let march = |(mesh, direction)| March::new(subject, mesh, cutoffs).run(direction);
        let mut all = Self::default();
        for side in parallel::try_map(sides, march)? {
            all.points.extend(side.points);
            all.edges.extend(side.edges);
            all.tried += side.tried;
            all.peak = Peak::higher(all.peak, side.peak);
        }
        Ok(all)
    }
}

struct Sample {
    site: Site,
    value: Value,
    /// The logarithm of the mass for each unit of s.
    height: f64,
}

/// The way from the middle of a piece to one end.
struct March<'a> {
    subject: Subject<'a>,
    mesh: Mesh<'a>,
    cutoffs: &'a Cutoffs,
    samples: Vec<Sample>,
    found: Discretisation,
}

impl<'a> March<'a> {
    fn new(subject: Subject<'a>, mesh: Mesh<'a>, cutoffs: &'a Cutoffs) -> Self {
        let (samples, found) = Default::default();
        Self {
            subject,
            mesh,
            cutoffs,
            samples,
            found,
        }
    }

    fn run(mut self, direction: f64) -> Result<Discretisation> {
        let (Mesh { map, step }, cutoffs) = (self.mesh, self.cutoffs);
        let Subject {
            density,
            interval,
            progress,
        } = self.subject;
        let within = cutoffs.near * map.scale().max(1.0)..=cutoffs.far;
        let mut sites = map
            .walk(direction * step)
            .take_while(|(site, _)| within.contains(&site.distance.hi()))
            .fuse();
        'march: loop {
            progress.check()?;
            let (batch, slopes): (Vec<Site>, Vec<_>) = sites.by_ref().take(BATCH).unzip();
            if batch.is_empty() {
                break;
            }
            let values = density.at(interval, &batch, cutoffs);
            for ((site, slope), value) in batch.into_iter().zip(slopes).zip(values) {
                if self.is_done(&site) {
                    break 'march;
                }
                let mut height = f64::NEG_INFINITY;
                match value {
                    Err(invalid) => self.tolerate(&site, invalid)?,
                    Ok(value) if value.is_zero() => {}
                    Ok(value) => {
                        let ln_value = value.rough_ln();
                        height = ln_value + site.stretch.hi().ln();
                        let peak = Peak { height, ln_value };
                        self.found.peak = Peak::higher(self.found.peak, Some(peak));
                        let mass = value * site.stretch.into() * (slope * dd(step)).into();
                        self.found.points.push(Point {
                            offset: site.offset(interval.origin()),
                            root_mass: mass.sqrt(),
                        });
                    }
                }
                self.samples.push(Sample {
                    site,
                    value,
                    height,
                });
            }
        }
        self.found.edges = self.edges();
        self.found.tried = self.samples.len();
        Ok(self.found)
    }

    /// Whether the sample is below this share of the peak so far.
    fn is_below(&self, sample: &Sample, share: f64) -> bool {
        self.found
            .peak
            .is_some_and(|peak| sample.height < peak.height + share.ln())
    }

    /// The same for the latest sample.
    fn ends_below(&self, share: f64) -> bool {
        self.samples
            .last()
            .is_some_and(|latest| self.is_below(latest, share))
    }

    fn is_done(&self, next: &Site) -> bool {
        let (distance, map) = (next.distance.hi(), self.mesh.map);
        let has_died = || {
            self.samples
                .last()
                .is_some_and(|latest| latest.height.is_infinite())
        };
        (distance < NEGLIGIBLE * map.finest_scale() && self.ends_below(NEGLIGIBLE))
            || (distance > REMOTE * map.scale().max(1.0) && has_died())
    }

    /// Far out, a sound formula such as x²⁰ exp(−x) turns into ∞ × 0. That counts as 0.
    fn tolerate(&self, site: &Site, Invalid { x, value }: Invalid) -> Result<()> {
        let at_joint = site.distance.hi() < RESOLUTION * self.mesh.map.scale();
        let overflows_at_joint = at_joint && value == f64::INFINITY;
        let share = if overflows_at_joint {
            FAINT
        } else {
            NEGLIGIBLE
        };
        match (value, self.subject.density) {
            (..0.0, _) => Err(Error::InvalidWeight { x, value }),
            _ if self.ends_below(share) => Ok(()),
            _ if overflows_at_joint && !self.ends_below(WANING) => Err(Error::Divergent {
                near: site.joint.x.hi(),
            }),
            (f64::INFINITY, _) if at_joint => Err(Error::InvalidWeight { x, value }),
            (f64::INFINITY, _) if self.is_infinite_for_good(site) => Err(Error::Divergent {
                near: site.direction * f64::INFINITY,
            }),
            (f64::INFINITY, Density::User(function)) => Err(infinite(function, x)),
            _ => Err(Error::InvalidWeight { x, value }),
        }
    }

    fn is_infinite_for_good(&self, site: &Site) -> bool {
        let Subject {
            density, interval, ..
        } = self.subject;
        let remote = Site {
            distance: site.distance * dd(REMOTE),
            ..*site
        };
        !self.mesh.map.piece.is_finite()
            && matches!(
                density.at(interval, &[remote], self.cutoffs)[..],
                [Err(Invalid {
                    value: f64::INFINITY,
                    ..
                })]
            )
    }

    /// The points beside which something was cut off.
    fn edges(&self) -> Vec<Edge> {
        let (
            Subject {
                density, interval, ..
            },
            map,
        ) = (self.subject, self.mesh.map);
        let is_extrapolated =
            |sample: &&Sample| density.is_extrapolated(interval, &sample.site, self.cutoffs);
        let edge = |sample: &Sample, limit| {
            // At a strong singularity, the first hump is itself among the extrapolated sites.
            let may_be_in_tail = !map.piece.is_finite() && !is_extrapolated(&sample);
            Edge {
                site: sample.site,
                offset: sample.site.offset(interval.origin()).hi(),
                height: sample.height,
                is_in_tail: may_be_in_tail && sample.site.distance.hi() > map.scale(),
                is_far_out: may_be_in_tail && sample.site.distance.hi() > map.light_tail_end(),
                limit,
            }
        };
        let mut edges = Vec::new();
        for pair in self.samples.windows(2) {
            for (inside, outside) in [(&pair[0], &pair[1]), (&pair[1], &pair[0])] {
                if inside.height.is_finite() && !outside.height.is_finite() {
                    match outside.value {
                        Err(invalid) if invalid.value.is_nan() => {
                            edges.push(edge(inside, Limit::Invalid(invalid)));
                        }
                        Err(_) => edges.push(edge(inside, Limit::Reach)),
                        Ok(_) if self.underflows(inside) => {
                            edges.push(edge(inside, Limit::Underflow))
                        }
                        // The weight itself jumps to 0.
                        Ok(_) => {}
                    }
                }
            }
        }
        edges.extend(self.samples.iter().find(is_extrapolated).map(|sample| {
            match sample.site.joint.is_breakpoint {
                true => edge(sample, Limit::Continued),
                false => edge(sample, Limit::Reach),
            }
        }));
        edges.extend(self.samples.last().map(|sample| edge(sample, Limit::Reach)));
        edges
    }

    /// Whether a 0 next to this sample is an underflow, of the function or of a factor in it.
    fn underflows(&self, sample: &Sample) -> bool {
        let least = NEAR_UNDERFLOW * self.cutoffs.value;
        self.is_below(sample, NEGLIGIBLE) || sample.value.is_ok_and(|value| value.to_f64() < least)
    }
}
