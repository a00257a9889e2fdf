//! The factor s(ν) of each partition.

use super::lanes::{Lanes, Level};
use crate::atom::{MAX_ATOMS, MAX_LKO_ATOMS};
use crate::vector::sqrt;

/// The ε by which a share may be changed in leaving cells out. A smaller share is 0.
pub(super) const NEGLIGIBLE: f64 = f64::EPSILON;
/// Stratmann's factor is 1 or 0 where |ν| is larger.
const EDGE: f64 = 0.64;

/// How space is shared among the atoms.
///
/// All adjust for the atoms' sizes as O. Treutler and R. Ahlrichs do, J. Chem. Phys. 102, 346
/// (1995), with PySCF's radii.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Partition {
    /// A. D. Becke, J. Chem. Phys. 88, 2547 (1988). It is PySCF's default.
    #[default]
    Becke,
    /// R. E. Stratmann, G. E. Scuseria and M. J. Frisch, Chem. Phys. Lett. 257, 213 (1996).
    /// Far atoms drop out of it, so it is much quicker in a large molecule.
    Stratmann,
    /// H. Laqua, J. Kussmann and C. Ochsenfeld, J. Chem. Phys. 149, 204111 (2018), as PySCF's
    /// `becke_lko`. An atom has no share of a point that is 5 bohr nearer to another. So the cost
    /// of a point does not grow with the molecule, and it serves for cells too.
    Lko,
}

/// ν, from μ and the size adjustment.
#[cfg_attr(feature = "pulp", inline(always))]
pub(super) fn adjusted<L: Level>(mu: Lanes<L>, adjustment: Lanes<L>) -> Lanes<L> {
    mu + adjustment * (1.0 - mu * mu)
}

/// Becke's p → p (3 − p²) / 2, thrice. Left without the halving, they are 2, 16 and 8192 times p.
#[cfg_attr(feature = "pulp", inline(always))]
fn iterates<L: Level>(nu: Lanes<L>) -> [Lanes<L>; 3] {
    let first = nu * (3.0 - nu * nu);
    let second = first * (12.0 - first * first);
    [first, second, second * (768.0 - second * second)]
}

impl Partition {
    /// The most atoms that it takes.
    ///
    /// ```
    /// use multiexp_grid::{MAX_ATOMS, Partition};
    /// assert_eq!(Partition::Becke.max_atoms(), MAX_ATOMS);
    /// assert_eq!(Partition::Lko.max_atoms(), 100_000);
    /// ```
    #[must_use]
    pub const fn max_atoms(self) -> usize {
        match self {
            Self::Becke | Self::Stratmann => MAX_ATOMS,
            Self::Lko => MAX_LKO_ATOMS,
        }
    }

    /// s(ν).
    #[cfg_attr(feature = "pulp", inline(always))]
    pub(super) fn factor<L: Level>(self, nu: Lanes<L>) -> Lanes<L> {
        match self {
            Self::Becke | Self::Lko => 0.5 - iterates(nu)[2] * (1.0 / 16384.0),
            Self::Stratmann => {
                let z = (nu * (1.0 / EDGE)).clamp(1.0);
                let square = z * z;
                let inner = 21.0 / 32.0 - 5.0 / 32.0 * square;
                0.5 - z * (35.0 / 32.0 + square * (square * inner - 35.0 / 32.0))
            }
        }
    }

    /// ds / dν.
    #[cfg_attr(feature = "pulp", inline(always))]
    pub(super) fn slope<L: Level>(self, nu: Lanes<L>) -> Lanes<L> {
        match self {
            Self::Becke | Self::Lko => {
                let [first, second, _] = iterates(nu);
                let chain = (1.0 - nu * nu) * (4.0 - first * first) * (256.0 - second * second);
                chain * (-27.0 / 16384.0)
            }
            Self::Stratmann => {
                let z = (nu * (1.0 / EDGE)).clamp(1.0);
                let rest = 1.0 - z * z;
                rest * rest * rest * (-35.0 / 32.0 / EDGE)
            }
        }
    }

    /// A κ such that s(νᵢⱼ) is 1 wherever rⱼ ≥ κ rᵢ and aᵢⱼ ≤ `adjustment`, if there is one.
    ///
    /// Let ν be −`EDGE` at μ = −m. Since Rᵢⱼ ≤ rᵢ + rⱼ, κ = (1 + m) / (1 − m) gives μ ≤ −m.
    pub(super) fn reach(self, adjustment: f64) -> Option<f64> {
        let shifted = adjustment + EDGE;
        let m = 2.0 * shifted / (1.0 + sqrt(1.0 + 4.0 * adjustment * shifted));
        (self == Self::Stratmann).then_some((1.0 + m) / (1.0 - m))
    }
}
