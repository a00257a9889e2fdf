//! The arithmetic that the kernels are written in, and the choice of the SIMD level.
//!
//! Every operation is correctly rounded lane by lane and none is fused, and lanes are combined in
//! a fixed order. So all levels give the same bits.

use core::ops::{Add, Div, Mul, Sub};

use crate::vector::sqrt;

/// Four registers of AVX2, which hide each other's latency.
pub(super) const LANES: usize = 16;

/// [`Lanes`], as they lie in the scratch space.
pub(super) type Group = [f64; LANES];

/// An instruction set.
pub(super) trait Level: Copy {
    fn add(self, operands: [Group; 2]) -> Group;
    fn sub(self, operands: [Group; 2]) -> Group;
    fn mul(self, operands: [Group; 2]) -> Group;
    fn div(self, operands: [Group; 2]) -> Group;
    fn min(self, operands: [Group; 2]) -> Group;
    fn max(self, operands: [Group; 2]) -> Group;
    fn sqrt(self, operand: [Group; 1]) -> Group;
    /// The third where the first is above the second, and otherwise the fourth.
    fn select(self, operands: [Group; 4]) -> Group;

    #[inline(always)]
    fn load(self, values: Group) -> Lanes<Self> {
        let level = self;
        Lanes { level, values }
    }

    #[inline(always)]
    fn splat(self, value: f64) -> Lanes<Self> {
        self.load([value; LANES])
    }

    /// A row in each lane. The first row fills the lanes that are left.
    #[cfg_attr(feature = "pulp", inline(always))]
    fn columns<const N: usize>(self, rows: &[[f64; N]]) -> [Lanes<Self>; N] {
        let mut columns = [self.splat(0.0); N];
        for lane in 0..LANES {
            let row = rows.get(lane).unwrap_or(&rows[0]);
            for (column, &value) in columns.iter_mut().zip(row) {
                column.values[lane] = value;
            }
        }
        columns
    }
}

/// Work that is written for any level.
///
/// pulp's levels reach only what is inlined into `run`. Without pulp, forcing that would only
/// swell the code on a microcontroller.
pub(super) trait Kernel {
    type Output;
    fn run<L: Level>(self, level: L) -> Self::Output;
}

/// Runs `kernel` at the best level.
pub(super) fn dispatch<K: Kernel>(kernel: K) -> K::Output {
    #[cfg(feature = "pulp")]
    return pulp::Arch::new().dispatch(registers::Adapter(kernel));
    #[cfg(not(feature = "pulp"))]
    kernel.run(Portable)
}

/// Plain loops, for the compiler to make the best of.
#[derive(Clone, Copy)]
pub(super) struct Portable;

macro_rules! portable {
    ($name:ident, $count:literal, |$first:ident $(, $rest:ident)*| $value:expr) => {
        #[inline]
        fn $name(self, [mut result $(, $rest)*]: [Group; $count]) -> Group {
            for lane in 0..LANES {
                let $first = result[lane];
                $(let $rest = $rest[lane];)*
                result[lane] = $value;
            }
            result
        }
    };
}

impl Level for Portable {
    portable!(add, 2, |a, b| a + b);
    portable!(sub, 2, |a, b| a - b);
    portable!(mul, 2, |a, b| a * b);
    portable!(div, 2, |a, b| a / b);
    portable!(min, 2, |a, b| lesser(a, b));
    portable!(max, 2, |a, b| greater(a, b));
    portable!(sqrt, 1, |a| sqrt(a));
    portable!(select, 4, |a, b, yes, no| if a > b { yes } else { no });
}

/// Unlike `f64::min`, it spends nothing on NaN.
#[inline(always)]
fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

#[inline(always)]
fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

#[cfg(feature = "pulp")]
mod registers {
    use pulp::{Simd, WithSimd};

    use super::{Group, Kernel, LANES, Level};

    pub(super) struct Adapter<K>(pub(super) K);

    impl<K: Kernel> WithSimd for Adapter<K> {
        type Output = K::Output;

        #[inline(always)]
        fn with_simd<S: Simd>(self, simd: S) -> K::Output {
            self.0.run(Registers(simd))
        }
    }

    #[derive(Clone, Copy)]
    struct Registers<S>(S);

    macro_rules! registers {
        ($name:ident, $count:literal, |$simd:ident $(, $operand:ident)*| $value:expr) => {
            #[inline(always)]
            fn $name(self, [$($operand),*]: [Group; $count]) -> Group {
                let ($simd, mut result, mut register) = (self.0, [0.0; LANES], 0);
                while register < LANES / S::F64_LANES {
                    $(let $operand = S::as_simd_f64s(&$operand).0[register];)*
                    S::as_mut_simd_f64s(&mut result).0[register] = $value;
                    register += 1;
                }
                result
            }
        };
    }

    impl<S: Simd> Level for Registers<S> {
        registers!(add, 2, |simd, a, b| simd.add_f64s(a, b));
        registers!(sub, 2, |simd, a, b| simd.sub_f64s(a, b));
        registers!(mul, 2, |simd, a, b| simd.mul_f64s(a, b));
        registers!(div, 2, |simd, a, b| simd.div_f64s(a, b));
        registers!(min, 2, |simd, a, b| simd.min_f64s(a, b));
        registers!(max, 2, |simd, a, b| simd.max_f64s(a, b));
        registers!(sqrt, 1, |simd, a| simd.sqrt_f64s(a));
        registers!(select, 4, |simd, a, b, yes, no| {
            simd.select_f64s(simd.greater_than_f64s(a, b), yes, no)
        });
    }
}

#[derive(Clone, Copy)]
pub(super) struct Lanes<L> {
    level: L,
    pub(super) values: Group,
}

macro_rules! operator {
    ($trait:ident, $method:ident) => {
        impl<L: Level> $trait for Lanes<L> {
            type Output = Self;
            #[cfg_attr(feature = "pulp", inline(always))]
            fn $method(self, other: Self) -> Self {
                (self.level).load(self.level.$method([self.values, other.values]))
            }
        }
        impl<L: Level> $trait<f64> for Lanes<L> {
            type Output = Self;
            #[cfg_attr(feature = "pulp", inline(always))]
            fn $method(self, other: f64) -> Self {
                self.$method(self.level.splat(other))
            }
        }
        impl<L: Level> $trait<Lanes<L>> for f64 {
            type Output = Lanes<L>;
            #[cfg_attr(feature = "pulp", inline(always))]
            fn $method(self, other: Lanes<L>) -> Lanes<L> {
                other.level.splat(self).$method(other)
            }
        }
    };
}
operator!(Add, add);
operator!(Sub, sub);
operator!(Mul, mul);
operator!(Div, div);

macro_rules! reduction {
    ($name:ident, $scalar:path) => {
        #[cfg_attr(feature = "pulp", inline(always))]
        pub(super) fn $name(self) -> f64 {
            let (v, mut quarter) = (self.values, [0.0; 4]);
            for k in 0..4 {
                quarter[k] = $scalar($scalar(v[k], v[k + 8]), $scalar(v[k + 4], v[k + 12]));
            }
            let [a, b, c, d] = quarter;
            $scalar($scalar(a, c), $scalar(b, d))
        }
    };
}

impl<L: Level> Lanes<L> {
    reduction!(sum, f64::add);
    reduction!(product, f64::mul);
    reduction!(least, lesser);
    reduction!(greatest, greater);

    /// Halfway between the least and the greatest.
    #[cfg_attr(feature = "pulp", inline(always))]
    pub(super) fn middle(self) -> f64 {
        0.5 * (self.least() + self.greatest())
    }

    #[cfg_attr(feature = "pulp", inline(always))]
    pub(super) fn min(self, other: Self) -> Self {
        self.level.load(self.level.min([self.values, other.values]))
    }

    #[cfg_attr(feature = "pulp", inline(always))]
    pub(super) fn max(self, other: Self) -> Self {
        self.level.load(self.level.max([self.values, other.values]))
    }

    /// At most `limit` in size.
    #[cfg_attr(feature = "pulp", inline(always))]
    pub(super) fn clamp(self, limit: f64) -> Self {
        let above = self.level.max([self.values, [-limit; LANES]]);
        self.level.load(above).min(self.level.splat(limit))
    }

    #[cfg_attr(feature = "pulp", inline(always))]
    pub(super) fn sqrt(self) -> Self {
        self.level.load(self.level.sqrt([self.values]))
    }

    #[cfg_attr(feature = "pulp", inline(always))]
    pub(super) fn square([x, y, z]: [Self; 3]) -> Self {
        x * x + y * y + z * z
    }

    #[cfg_attr(feature = "pulp", inline(always))]
    pub(super) fn norm(vectors: [Self; 3]) -> Self {
        Self::square(vectors).sqrt()
    }

    /// The vectors from a point to these.
    #[cfg_attr(feature = "pulp", inline(always))]
    pub(super) fn from_point([x, y, z]: [Self; 3], [a, b, c]: [f64; 3]) -> [Self; 3] {
        [x - a, y - b, z - c]
    }

    /// `yes` where this is above `limit`, and otherwise `no`.
    #[cfg_attr(feature = "pulp", inline(always))]
    pub(super) fn if_above(self, limit: f64, yes: Self, no: f64) -> Self {
        let operands = [self.values, [limit; LANES], yes.values, [no; LANES]];
        self.level.load(self.level.select(operands))
    }

    /// The quotient, or 0 where the divisor is not positive.
    #[cfg_attr(feature = "pulp", inline(always))]
    pub(super) fn over(self, divisor: Self) -> Self {
        divisor.if_above(0.0, self / divisor, 0.0)
    }
}

/// A bit for each lane that passes the test.
#[cfg_attr(feature = "pulp", inline(always))]
pub(super) fn mask(group: &Group, test: impl Fn(f64) -> bool) -> u32 {
    let (mut mask, mut lane) = (0, 0);
    while lane < LANES {
        mask |= u32::from(test(group[lane])) << lane;
        lane += 1;
    }
    mask
}
