"""The tabulated MultiExp rules, and the radial grids made from them."""

from typing import SupportsIndex

import numpy as np
from numpy.typing import NDArray

from . import _core

Array = NDArray[np.float64]
Element = str | SupportsIndex


def rule(n: SupportsIndex) -> tuple[Array, Array]:
    """The nodes x and weights w for ∫₀¹ ln²x f(x) dx ≈ Σ w f(x), with n from 1 to 1000.

    Every value is the float nearest to the true one, and x ascends. For radii use
    `radial`: near 1, the logarithm of a rounded node has lost up to five digits.

    >>> multiexp.rule(1)
    (array([0.125]), array([2.]))
    """
    return _core.rule(n)


def radial(n: SupportsIndex, scale: float, plain: bool = False) -> tuple[Array, Array]:
    """The radii r = −R ln x and weights u = R³ w / x for ∫₀^∞ r² f(r) dr ≈ Σ u f(r).

    R is `scale`, and r ascends. The weights hold r², but not 4π. With `plain` they are
    u / r², for ∫₀^∞ g(r) dr. For a DFT grid use `pruned`.

    >>> r, u = multiexp.radial(23, 1.0)
    >>> print(f"{u @ np.exp(-2 * r):.14f}")
    0.25000000000000
    """
    return _core.radial(n, scale, plain)


def pruned(
    element: Element,
    level: SupportsIndex = 3,
    ecp: bool | None = False,
    plain: bool = False,
) -> tuple[Array, Array, NDArray[np.int64]]:
    """An element's whole DFT grid: radii r in bohr, weights u, and each shell's points.

    `points` has the size of a Lebedev sphere for each shell. r ascends, and
    ∫₀^∞ r² f(r) dr ≈ Σ u f(r): the weights hold r², but not 4π. With `plain` they are
    u / r², as PySCF and theochem/grid take them.

    `element` is a symbol, a label such as "O1", or Z. `level` is from 1 to 5; a higher one
    has more points. `ecp` chooses the grid for an atom under a core potential. H to Rn are
    fitted, some neighbours as a group; Fr to Og take the grid of the element above them.

    >>> r, u, points = multiexp.pruned("H")
    >>> density = np.exp(-2 * r) / np.pi
    >>> print(f"{4 * np.pi * u @ density:.3f} electrons")
    1.000 electrons
    >>> print(points.sum() < multiexp.pruned("H", level=4)[2].sum())
    True
    """
    return _core.pruned(element, level, ecp, plain)


def shells(
    n: SupportsIndex, element: Element, ecp: bool | None = False, plain: bool = False
) -> tuple[Array, Array]:
    """The radii r, in bohr, and weights u of an element's DFT grid with n shells.

    ∫₀^∞ r² f(r) dr ≈ Σ u f(r), with r ascending. The weights hold r², but not 4π. With
    `plain` they are u / r², as PySCF and theochem/grid take them. `element` is a symbol
    or Z, and `ecp` chooses the grid for an atom under a core potential.

    >>> r, u = multiexp.shells(50, "H")
    >>> density = np.exp(-2 * r) / np.pi
    >>> print(f"{4 * np.pi * u @ density:.7f} electrons")
    1.0000000 electrons
    """
    return _core.shells(n, element, ecp, plain)


def shell_count(element: Element, tolerance: float, ecp: bool | None = False) -> int:
    """The n for `shells` at a radial error of E_xc of `tolerance`, in hartree an atom.

    That is the typical error of a GGA, not a bound; meta-GGAs need more shells. The
    tolerance must be at least 1e-10.

    >>> multiexp.shell_count("H", 1e-7) < multiexp.shell_count("Br", 1e-7)
    True
    """
    return _core.shell_count(element, tolerance, ecp)


def recommended_scale(element: Element, n: SupportsIndex) -> float:
    """The best single scale for `radial` with n shells on an element, in bohr.

    It is for codes that take only a scale: `shells` is far more accurate.

    >>> r, u = multiexp.radial(50, multiexp.recommended_scale("O", 50))
    >>> r.shape
    (50,)
    """
    return _core.recommended_scale(element, n)


def sg0(
    element: Element, plain: bool = False
) -> tuple[Array, Array, NDArray[np.int64]]:
    """The SG-0 grid of H, Li to F, or Na to Cl: r, u, and each shell's angular points.

    r, u and `plain` are as for `shells`. All spheres are Lebedev's but that of 18 points.

    >>> r, u, angular_points = multiexp.sg0("H")
    >>> print(len(r), angular_points.sum())
    23 1406
    """
    return _core.sg0(element, plain)
