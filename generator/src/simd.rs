//! Run-time SIMD dispatch, and the arithmetic that the kernels are written in.
//!
//! Every operation here is correctly rounded lane by lane, and kernels that add across
//! lanes do so in [`STRIDE`] fixed partial sums. So all levels give the same bits.

use std::ops::{Add, Mul, Sub};
use std::sync::LazyLock;

pub(crate) use pulp::{Simd, WithSimd};

use crate::dd::{Dd, sum};
use crate::error::{Error, Result};

/// The lanes of the widest level.
pub(crate) const STRIDE: usize = 8;

/// An instruction set that this processor has.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Level {
    Native(pulp::Arch),
    /// AVX-512's lane count in scalar code, to test that width on any processor.
    #[cfg(test)]
    EightLanes,
}

impl Level {
    /// The level that `MULTIEXP_SIMD` names, or else the best one.
    pub(crate) fn selected() -> Result<Self> {
        static REQUEST: LazyLock<Option<String>> =
            LazyLock::new(|| std::env::var("MULTIEXP_SIMD").ok());
        let Some(request) = REQUEST.as_deref().filter(|name| !name.is_empty()) else {
            return Ok(Self::Native(pulp::Arch::new()));
        };
        let levels = Self::available();
        let found = levels.iter().find(|(name, _)| *name == request);
        found.map(|&(_, level)| level).ok_or_else(|| {
            let names: Vec<_> = levels.iter().map(|(name, _)| *name).collect();
            Error::InvalidArgument(format!(
                "MULTIEXP_SIMD is {request:?}; this processor has {}",
                names.join(", ")
            ))
        })
    }

    pub(crate) fn available() -> Vec<(&'static str, Self)> {
        [
            ("portable", Some(pulp::Arch::Scalar)),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            ("avx2", pulp::x86::V3::try_new().map(pulp::Arch::V3)),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            ("avx512", pulp::x86::V4::try_new().map(pulp::Arch::V4)),
        ]
        .into_iter()
        .filter_map(|(name, arch)| Some((name, Self::Native(arch?))))
        .collect()
    }

    pub(crate) fn run<K: WithSimd>(self, kernel: K) -> K::Output {
        match self {
            Self::Native(arch) => arch.dispatch(kernel),
            #[cfg(test)]
            Self::EightLanes => kernel.with_simd(pulp::Scalar512b),
        }
    }
}

/// One register of `f64`.
#[derive(Clone, Copy)]
pub(crate) struct Lanes<S: Simd>(S, S::f64s);

macro_rules! lane_operator {
    ($trait:ident, $method:ident, $pulp:ident) => {
        impl<S: Simd> $trait for Lanes<S> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(self.0, self.0.$pulp(self.1, other.1))
            }
        }
    };
}
lane_operator!(Add, add, add_f64s);
lane_operator!(Sub, sub, sub_f64s);
lane_operator!(Mul, mul, mul_f64s);

impl<S: Simd> Lanes<S> {
    #[inline(always)]
    pub(crate) fn splat(simd: S, value: f64) -> Self {
        Self(simd, simd.splat_f64s(value))
    }

    #[inline(always)]
    pub(crate) fn load(simd: S, values: &[f64], at: usize) -> Self {
        Self(simd, S::as_simd_f64s(&values[at..at + S::F64_LANES]).0[0])
    }

    #[inline(always)]
    pub(crate) fn store(self, values: &mut [f64], at: usize) {
        S::as_mut_simd_f64s(&mut values[at..at + S::F64_LANES]).0[0] = self.1;
    }

    /// `self + a * b`, rounded once.
    #[inline(always)]
    pub(crate) fn plus_product(self, a: Self, b: Self) -> Self {
        Self(self.0, self.0.mul_add_f64s(a.1, b.1, self.1))
    }

    /// `self - a * b`, rounded once.
    #[inline(always)]
    pub(crate) fn minus_product(self, a: Self, b: Self) -> Self {
        Self(self.0, self.0.negate_mul_add_f64s(a.1, b.1, self.1))
    }

    /// `self + other`, exactly (Knuth).
    #[inline(always)]
    pub(crate) fn exact_sum(self, other: Self) -> Pair<S> {
        let hi = self + other;
        let part = hi - self;
        let lo = (self - (hi - part)) + (other - part);
        Pair { hi, lo }
    }

    /// `self - other`, exactly.
    #[inline(always)]
    pub(crate) fn exact_difference(self, other: Self) -> Pair<S> {
        let hi = self - other;
        let part = hi - self;
        let lo = (self - (hi - part)) - (other + part);
        Pair { hi, lo }
    }

    /// `self * other`, exactly.
    #[inline(always)]
    pub(crate) fn exact_product(self, other: Self) -> Pair<S> {
        let hi = self * other;
        let lo = Self(self.0, self.0.neg_f64s(hi.1)).plus_product(self, other);
        Pair { hi, lo }
    }
}

/// One register of double-doubles. The operators leave `lo` as it falls, so a kernel
/// calls [`Pair::normalised`] before it can grow past a few ulp of `hi`.
#[derive(Clone, Copy)]
pub(crate) struct Pair<S: Simd> {
    pub(crate) hi: Lanes<S>,
    pub(crate) lo: Lanes<S>,
}

impl<S: Simd> Pair<S> {
    #[inline(always)]
    pub(crate) fn splat(simd: S, value: Dd) -> Self {
        let (hi, lo) = (Lanes::splat(simd, value.0), Lanes::splat(simd, value.1));
        Self { hi, lo }
    }

    #[inline(always)]
    pub(crate) fn normalised(self) -> Self {
        let hi = self.hi + self.lo;
        let lo = self.lo - (hi - self.hi);
        Self { hi, lo }
    }
}

impl<S: Simd> Add for Pair<S> {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        let Self { hi, lo } = self.hi.exact_sum(other.hi);
        let lo = lo + (self.lo + other.lo);
        Self { hi, lo }
    }
}

impl<S: Simd> Sub for Pair<S> {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        let Self { hi, lo } = self.hi.exact_difference(other.hi);
        let lo = lo + (self.lo - other.lo);
        Self { hi, lo }
    }
}

impl<S: Simd> Mul for Pair<S> {
    type Output = Self;
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        let Self { hi, lo } = self.hi.exact_product(other.hi);
        let lo = lo.plus_product(self.lo, other.hi);
        let lo = lo.plus_product(self.hi, other.lo);
        Self { hi, lo }
    }
}

/// The total of [`STRIDE`] partial sums, held in the first `STRIDE / lanes` registers.
#[inline(always)]
pub(crate) fn total<S: Simd>(partial: &[Pair<S>; STRIDE]) -> Dd {
    let (mut hi, mut lo) = ([0.0; STRIDE], [0.0; STRIDE]);
    for (j, pair) in partial.iter().take(STRIDE / S::F64_LANES).enumerate() {
        pair.hi.store(&mut hi, j * S::F64_LANES);
        pair.lo.store(&mut lo, j * S::F64_LANES);
    }
    (0..STRIDE).fold(Dd::ZERO, |all, j| all + sum(hi[j], lo[j]))
}
