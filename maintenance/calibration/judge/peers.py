"""Other people's radial grids, as shipped: (r, u), with u holding r²."""

import math
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
from pyscf.dft import radi
from scipy.optimize import brentq

from ..cache import Array

Grid = tuple[Array, Array]


def _from_pyscf(method: Callable[[int, int], Grid]) -> Callable[[int, int], Grid]:
    @cache
    def grid(n: int, z: int) -> Grid:
        r, dr = method(n, z)
        return r, r**2 * dr

    return grid


mura_knowles = _from_pyscf(radi.mura_knowles)
treutler_ahlrichs = _from_pyscf(radi.treutler_ahlrichs)
delley = _from_pyscf(radi.delley)
krack_koester = _from_pyscf(radi.gauss_chebyshev)

# By atomic number: α, from S. Dasgupta and J. M. Herbert, J. Comput. Chem. 38, 869 (2017), and
# the outermost radius. Both end points are OpenQP's, which credits them to NVIDIA's cuEST.
SG2 = {
    1: (2.6, 15.0), 3: (3.2, 38.7), 4: (2.4, 26.5), 5: (2.4, 22.0), 6: (2.2, 17.1),
    7: (2.2, 14.1), 8: (2.2, 12.3), 9: (2.2, 10.8), 11: (3.2, 42.1), 12: (2.4, 32.5),
    13: (2.5, 34.3), 14: (2.3, 27.5), 15: (2.5, 23.2), 16: (2.5, 20.6), 17: (2.5, 18.4),
}  # fmt: skip
_INNERMOST = 1e-7  # bohr
_LINDH_BRACKET = (-80, 0)  # Of the logarithm of the precision, for every n tried.


def murray_handy_laming(n: int, scale: float) -> Grid:
    """The Euler-Maclaurin rule of SG-1."""
    i = np.arange(1.0, n + 1)
    r = scale * (i / (n + 1 - i)) ** 2
    return r, r**2 * scale * 2 * i * (n + 1) / (n + 1 - i) ** 3


@cache
def double_exponential(n: int, z: int, alpha: float | None = None) -> Grid:
    """Mitani's r = exp(α x − exp(−x)), for the elements that SG-2 defines, and with its α
    unless another is given."""
    slope = alpha or SG2[z][0]

    def excess(x: float, r: float) -> float:
        return slope * x - math.exp(-x) - math.log(r)

    first, last = (brentq(excess, -10, 10, r, 1e-15) for r in (_INNERMOST, SG2[z][1]))
    x, step = np.linspace(first, last, n, retstep=True)
    r = np.exp(slope * x - np.exp(-x))
    return r, r**3 * step * (slope + np.exp(-x))


def lindh_steps(
    precision: float, tightest: float, widest: dict[int, float]
) -> tuple[float, float, float]:
    """c, h and the number of points of r = c (exp(i h) − 1), from the basis exponents.

    R. Lindh, P.-Å. Malmqvist and L. Gagliardi, Theor. Chem. Acc. 106, 178 (2001),
    equations 17 to 19 and 25, as the library numgrid applies them.
    """
    inner = math.sqrt(math.exp(2 / 3 * (1.9 + math.log(precision))) / (2 * tightest))
    outer, h = 0.0, math.inf
    for momentum, exponent in widest.items():
        gamma = math.gamma(momentum + 1.5)
        y = v = 50.0  # the exponent times r², and π / h
        for _ in range(60):
            y = max(1.0, math.log(gamma * y ** (momentum + 0.5) / precision))
            factor = math.sqrt(32) * math.gamma(1.5) / gamma * v ** (momentum + 1)
            v = max(1.0, 2 / math.pi * math.log(factor / precision))
        outer, h = max(outer, math.sqrt(y / exponent)), min(h, math.pi / v)
    c = inner / math.expm1(h)
    return c, h, math.log1p(outer / c) / h


def lindh(n: int, mol: Any, atom: int) -> Grid:
    """That rule at the precision where it has n points."""
    widest: dict[int, float] = {}
    for shell in mol.atom_shell_ids(atom):
        momentum, least = mol.bas_angular(shell), mol.bas_exp(shell).min()
        widest[momentum] = min(least, widest.get(momentum, least))
    tightest = max(mol.bas_exp(shell).max() for shell in mol.atom_shell_ids(atom))

    def excess(ln_precision: float) -> float:
        return lindh_steps(math.exp(ln_precision), tightest, widest)[2] - (n + 0.5)

    # A basis may be too wide for so few points even at the loosest precision.
    ln_precision = brentq(excess, *_LINDH_BRACKET) if excess(0) < 0 else 0
    c, h, _ = lindh_steps(math.exp(ln_precision), tightest, widest)
    r = c * np.expm1(h * np.arange(1, n + 1))
    return r, r**2 * (r + c) * h
