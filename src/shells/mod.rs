//! The grids of the elements: a scale that varies with the node, and how many shells to take.
//!
//! 1. Clamp n to the fitted sizes, and let ν = (n − `MIDDLE_SIZE`) / (n + `MIDDLE_SIZE`).
//! 2. Each coefficient of Q is a polynomial in ν, which `MAPS` holds in multiples of `UNIT`.
//! 3. The module `grid` evaluates Q at each node, and maps it with R(x) = Q(x)².
//!
//! `docs/maintainers/calibration.md` says how the constants are fitted.

pub(crate) mod fitted;

use crate::grid::{Grid, grid_methods};
use crate::{Error, MAX_N, Rule};
use fitted::{COUNTS, LARGEST, MAPS, MIDDLE_SIZE, SCALES, SMALLEST, TERMS, TOLERANCES, UNIT};

const KRYPTON: u32 = 36;
const RADON: u32 = 86;
const OGANESSON: u32 = 118;

/// The radial DFT grid of one element, in bohr: ∫₀^∞ r² f(r) dr ≈ Σ u f(r). **The weights u
/// hold r², but not 4π.**
///
/// It is r = −R(x) ln x on the nodes of a [`Rule`], with a polynomial R that is fitted to
/// molecular densities. So it is dense near the nucleus and still reaches the tail, which no
/// single scale does. H to Rn are fitted; Fr to Og take the grid of the element above them.
///
/// The shells run from the nucleus outward. They are computed on demand, with the same bits
/// in a `const` and at run time. Later releases change them only to correct a fault.
///
/// The `plain` methods give the weights u / r² for ∫₀^∞ g(r) dr, which PySCF and
/// IntegratorXX expect.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Shells {
    grid: Grid<TERMS>,
}

impl Shells {
    grid_methods!("multiexp::rule(50).shells(8).unwrap()");
}

impl Rule {
    /// The DFT grid of the element `z`, with all its electrons.
    ///
    /// In a `const` it links this rule alone, and no other element's constants:
    ///
    /// ```
    /// const OXYGEN: ([f64; 50], [f64; 50]) = match multiexp::rule(50).shells(8) {
    ///     Ok(grid) => grid.to_arrays(),
    ///     Err(_) => panic!("oxygen is an element"),
    /// };
    /// let (r, _) = OXYGEN;
    /// assert!(r[0] < 0.01 && r[49] > 10.0);
    /// ```
    ///
    /// # Errors
    /// `z` is not from 1 to 118.
    #[inline]
    pub const fn shells(&self, z: u32) -> Result<Shells, Error> {
        shells(*self, z, false)
    }

    /// The DFT grid of the element `z` under an effective core potential. Up to krypton it is
    /// the same as [`shells`](Self::shells).
    ///
    /// ```
    /// let rule = multiexp::rule(50);
    /// let innermost = |grid: multiexp::Shells| grid.iter().map(|(r, _)| r).next();
    /// assert!(innermost(rule.ecp_shells(79)?) > innermost(rule.shells(79)?));
    /// # Ok::<(), multiexp::Error>(())
    /// ```
    ///
    /// # Errors
    /// `z` is not from 1 to 118.
    #[inline]
    pub const fn ecp_shells(&self, z: u32) -> Result<Shells, Error> {
        shells(*self, z, true)
    }
}

/// [`Rule::shells`] or, with `ecp`, [`Rule::ecp_shells`].
///
/// # Errors
/// As for those.
pub const fn shells(rule: Rule, z: u32, ecp: bool) -> Result<Shells, Error> {
    let map = match row(z, ecp) {
        Ok(row) => &MAPS[row],
        Err(error) => return Err(error),
    };
    let (mut scale, mut k) = ([0.0; TERMS], 0);
    while k < TERMS {
        scale[k] = at_size(&map[k], rule.len());
        k += 1;
    }
    Ok(Shells {
        grid: Grid { rule, scale },
    })
}

/// The number of [`Rule::shells`] that the element `z` needs for a radial error of the
/// exchange-correlation energy within `tolerance`, in hartree an atom.
///
/// That is the typical error of a GGA, not a bound; meta-GGAs need more shells. The tolerance
/// is rounded down to 1, 2 or 5 times a power of ten, and to 1e-3 if it is above that.
///
/// ```
/// use multiexp::shell_count;
/// assert!(shell_count(1, 1e-7)? < shell_count(35, 1e-7)?);
/// assert!(shell_count(1, 0.0).is_err());
/// # Ok::<(), multiexp::Error>(())
/// ```
///
/// # Errors
/// `z` is not from 1 to 118; `tolerance` is NaN, infinite or below 1e-10; or the count is
/// above [`MAX_N`], which takes a build without the feature `large`.
pub const fn shell_count(z: u32, tolerance: f64) -> Result<usize, Error> {
    count(z, tolerance, false)
}

/// Like [`shell_count`], for [`Rule::ecp_shells`].
///
/// ```
/// assert!(multiexp::ecp_shell_count(79, 1e-5)? < multiexp::shell_count(79, 1e-5)?);
/// # Ok::<(), multiexp::Error>(())
/// ```
///
/// # Errors
/// As for [`shell_count`].
pub const fn ecp_shell_count(z: u32, tolerance: f64) -> Result<usize, Error> {
    count(z, tolerance, true)
}

/// [`shell_count`] or, with `ecp`, [`ecp_shell_count`].
///
/// # Errors
/// As for those.
pub const fn count(z: u32, tolerance: f64, ecp: bool) -> Result<usize, Error> {
    let counts = match row(z, ecp) {
        Ok(row) => &COUNTS[row],
        Err(error) => return Err(error),
    };
    if !(tolerance.is_finite() && tolerance >= TOLERANCES[TOLERANCES.len() - 1]) {
        return Err(Error::ToleranceOutOfRange { tolerance });
    }
    let mut step = 0;
    while TOLERANCES[step] > tolerance {
        step += 1;
    }
    match counts[step] as usize {
        n if n <= MAX_N => Ok(n),
        n => Err(Error::SizeOutOfRange { n }),
    }
}

/// The best single scale R, in bohr, for a DFT grid of `n` shells on the element `z`.
///
/// It is for codes that take only a scale: [`Rule::shells`] is far more accurate. It is fitted
/// in the same way, and beyond krypton serves with or without a core potential.
///
/// ```
/// const OXYGEN: multiexp::Radial = match multiexp::recommended_scale(8, 75) {
///     Ok(scale) => multiexp::rule(75).radial(scale),
///     Err(_) => panic!("oxygen is an element"),
/// };
/// assert!(1.0 < OXYGEN.scale() && OXYGEN.scale() < 2.0);
/// ```
///
/// # Errors
/// `z` is not from 1 to 118, or `n` is not from 1 to [`MAX_N`].
pub const fn recommended_scale(z: u32, n: usize) -> Result<f64, Error> {
    let root = match row(z, false) {
        Ok(row) => at_size(&SCALES[row], n),
        Err(error) => return Err(error),
    };
    if n == 0 || n > MAX_N {
        return Err(Error::SizeOutOfRange { n });
    }
    Ok(root * root)
}

/// Whether the element borrows its constants, having none of its own.
#[must_use]
pub const fn is_extrapolated(z: u32) -> bool {
    z > RADON
}

/// Where an element's constants stand: H to Rn, and then Rb to Rn under core potentials.
///
/// # Errors
/// `z` is not from 1 to 118.
pub const fn row(z: u32, ecp: bool) -> Result<usize, Error> {
    if z == 0 || z > OGANESSON {
        return Err(Error::UnknownElement { z });
    }
    let z = if is_extrapolated(z) {
        z - (OGANESSON - RADON)
    } else {
        z
    };
    let offset = if ecp && z > KRYPTON {
        RADON - KRYPTON
    } else {
        0
    };
    Ok((z - 1 + offset) as usize)
}

/// One coefficient of Q, from its own in powers of ν.
const fn at_size(powers: &[i32], n: usize) -> f64 {
    let n = match n {
        ..SMALLEST => SMALLEST,
        SMALLEST..=LARGEST => n,
        _ => LARGEST,
    } as f64;
    let nu = (n - MIDDLE_SIZE as f64) / (n + MIDDLE_SIZE as f64);
    let (mut sum, mut k) = (0.0, powers.len());
    while k > 0 {
        k -= 1;
        sum = sum * nu + powers[k] as f64;
    }
    sum * UNIT
}
