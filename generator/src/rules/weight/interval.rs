//! The interval of a weight, the pieces that breakpoints cut it into, and places in them.

use crate::arithmetic::dd::{Dd, Words, dd, exp};
use crate::error::{Error, Result, check_range};

/// Lengths between these leave room for 200 decades on either side in `f64`.
const MIN_LENGTH: f64 = 1e-60;
const MAX_LENGTH: f64 = 1e60;
/// The shortest piece relative to its distance from 0. It holds some thousand floats.
pub(super) const RESOLUTION: f64 = 1e-12;
/// Each costs some thousand points in every discretisation.
const MAX_BREAKPOINTS: usize = 1000;

#[derive(Clone)]
pub(crate) struct Interval {
    pub(super) start: Dd,
    pub(super) end: Dd,
    /// Ascending. They may include an end.
    breakpoints: Vec<f64>,
}

/// An end of a piece.
#[derive(Clone, Copy)]
pub(super) struct Joint {
    pub(super) x: Dd,
    /// If so, a singularity is taken to lie exactly here.
    pub(super) is_breakpoint: bool,
}

/// A stretch on which the weight is smooth. At most one end is infinite.
///
/// Its coordinate s runs over all reals: it is ln((x − a) / (b − x)), or the logarithm of the
/// distance from the one finite end.
#[derive(Clone, Copy)]
pub(crate) struct Piece {
    pub(super) start: Joint,
    pub(super) end: Joint,
}

/// A place in a piece, counted from the nearer finite end so that it can come arbitrarily close.
#[derive(Clone, Copy)]
pub(super) struct Site {
    pub(super) joint: Joint,
    /// 1 above the joint, −1 below it.
    pub(super) direction: f64,
    pub(super) distance: Dd,
    /// |dx / ds|.
    pub(super) stretch: Dd,
}

impl Interval {
    pub(super) fn new(start: f64, end: f64) -> Result<Self> {
        if start != f64::NEG_INFINITY {
            check_range(
                "a finite start of the interval",
                start,
                -MAX_LENGTH,
                MAX_LENGTH,
            )?;
        }
        match (start.is_finite(), end == f64::INFINITY) {
            (_, true) => {}
            (false, _) => {
                check_range("a finite end of the interval", end, -MAX_LENGTH, MAX_LENGTH)?
            }
            (true, _) => {
                let name = "the length of a finite interval";
                check_range(name, end - start, shortest(start), MAX_LENGTH)?;
            }
        }
        Ok(Self::exact(dd(start), dd(end)))
    }

    pub(super) fn exact(start: Dd, end: Dd) -> Self {
        let breakpoints = Vec::new();
        Self {
            start,
            end,
            breakpoints,
        }
    }

    pub(super) fn add_breakpoints(&mut self, places: &mut dyn Iterator<Item = f64>) -> Result<()> {
        let (start, end) = (self.start.hi(), self.end.hi());
        let (least, most) = match self.is_finite() {
            true => (start, end),
            false => (start.max(-MAX_LENGTH), end.min(MAX_LENGTH)),
        };
        for x in places {
            check_range("a breakpoint", x, least, most)?;
            self.cut(x);
            check_range(
                "the number of breakpoints",
                self.breakpoints.len(),
                0,
                MAX_BREAKPOINTS,
            )?;
        }
        for piece in self.pieces() {
            let [a, b] = piece.ends();
            if piece.is_finite() && b - a < shortest(a) {
                return Err(Error::InvalidArgument(format!(
                    "the breakpoints leave a piece from {a:?} to {b:?}, which must be at least \
                     {:.1e} long; give that place once",
                    shortest(a)
                )));
            }
        }
        Ok(())
    }

    /// Adds a breakpoint unchecked.
    pub(super) fn cut(&mut self, x: f64) {
        let index = self.breakpoints.partition_point(|&other| other < x);
        if self.breakpoints.get(index) != Some(&x) {
            self.breakpoints.insert(index, x);
        }
    }

    pub(super) fn is_finite(&self) -> bool {
        self.start.is_finite() && self.end.is_finite()
    }

    pub(super) fn surrounds(&self, x: f64) -> bool {
        self.start.hi() < x && x < self.end.hi()
    }

    pub(super) fn is_whole_line(&self) -> bool {
        !self.start.is_finite() && !self.end.is_finite()
    }

    /// The point nearest to 0. Counted from there, no place is less accurate than its x.
    pub(super) fn origin(&self) -> Dd {
        match self.surrounds(0.0) {
            true => Dd::ZERO,
            false if self.start.hi() >= 0.0 => self.start,
            false => self.end,
        }
    }

    /// Ascending. The whole line is cut at 0.
    pub(super) fn pieces(&self) -> Vec<Piece> {
        let mut inner = self.clone();
        if self.is_whole_line() {
            inner.cut(0.0);
        }
        let joint = |x: Dd| Joint {
            x,
            is_breakpoint: inner.breakpoints.contains(&x.hi()),
        };
        let cuts = inner.breakpoints.iter().filter(|&&x| self.surrounds(x));
        let mut joints = vec![joint(self.start)];
        joints.extend(cuts.map(|&x| joint(dd(x))));
        joints.push(joint(self.end));
        let piece = |ends: &[Joint]| Piece {
            start: ends[0],
            end: ends[1],
        };
        joints.windows(2).map(piece).collect()
    }
}

fn shortest(start: f64) -> f64 {
    (RESOLUTION * start.abs()).max(MIN_LENGTH)
}

impl Piece {
    pub(super) fn ends(&self) -> [f64; 2] {
        [self.start.x.hi(), self.end.x.hi()]
    }

    pub(super) fn is_finite(&self) -> bool {
        self.start.x.is_finite() && self.end.x.is_finite()
    }

    pub(super) fn surrounds(&self, x: f64) -> bool {
        self.start.x.hi() < x && x < self.end.x.hi()
    }

    /// Infinite for a half-line.
    pub(super) fn length(&self) -> f64 {
        self.end.x.hi() - self.start.x.hi()
    }

    pub(super) fn site(&self, s: Dd) -> Site {
        let (from_start, distance, stretch) = if self.is_finite() {
            let decay = exp(-s.abs());
            let larger_share = (Dd::ONE + decay).recip();
            let distance = (self.end.x - self.start.x) * decay * larger_share;
            (s.hi() < 0.0, distance, distance * larger_share)
        } else {
            let distance = exp(s);
            (self.start.x.is_finite(), distance, distance)
        };
        let (joint, direction) = if from_start {
            (self.start, 1.0)
        } else {
            (self.end, -1.0)
        };
        Site {
            joint,
            direction,
            distance,
            stretch,
        }
    }

    /// s and |dx / ds| at `x`.
    pub(super) fn coordinate(&self, x: f64) -> (f64, f64) {
        let (below, above) = (x - self.start.x.hi(), self.end.x.hi() - x);
        match self.is_finite() {
            true => ((below / above).ln(), below * (above / self.length())),
            false => (below.min(above).ln(), below.min(above)),
        }
    }
}

impl Site {
    /// x − `reference`, with full relative accuracy if that is the site's joint.
    pub(super) fn offset(&self, reference: Dd) -> Dd {
        match reference.is_finite() {
            true => (self.joint.x - reference) + dd(self.direction) * self.distance,
            false => -reference,
        }
    }

    pub(super) fn x(&self) -> Dd {
        self.offset(Dd::ZERO)
    }

    /// The float that is `distance` from the joint, on this side.
    pub(super) fn at_distance(&self, distance: f64) -> f64 {
        self.joint.x.hi() + self.direction * distance
    }
}
