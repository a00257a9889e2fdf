"""Lebedev's spheres, and what they make of spherical harmonics.

A function on a sphere is a sum of harmonics. Over all orientations, the mean product of
the errors of two spheres on two functions is Σ C_l A_l. There C_l is the product of the
functions' coefficients of degree l, summed over m, and A_l = 4π Σ w w′ P_l(cos γ) over
the pairs of the spheres' points. Odd degrees cancel between opposite points.
"""

from functools import cache

import numpy as np
from numpy.polynomial import legendre
from pyscf.dft import LebedevGrid, gen_grid
from scipy.special import sph_legendre_p_all

from ..cache import Array, cached

SIZES = [int(size) for size in gen_grid.LEBEDEV_NGRID if 6 <= size <= 1202]
DEGREES = range(4, 82, 2)
"""Every sphere is exact below them. The last stands for all higher ones too."""
RESOLVED = DEGREES[:20]
"""Those that are measured in a molecule that is not linear."""

_EXACT_TO = {size: degree for degree, size in LebedevGrid.LEBEDEV_ORDER.items()}
_LAST_DEGREE = 120
_DECAY = 8  # Beyond `DEGREES`, C_l is taken to fall as this power of l.


@cache
def sphere(size: int) -> tuple[Array, Array]:
    """Unit vectors, and weights that sum to 4π."""
    table = gen_grid.MakeAngularGrid(size)
    return table[:, :3], 4 * np.pi * table[:, 3]


def shells(radii: Array, sizes: list[int]) -> tuple[Array, Array]:
    """The points of a sphere at each radius, and their weights on those spheres."""
    return (
        np.vstack([r * sphere(size)[0] for r, size in zip(radii, sizes, strict=True)]),
        np.concatenate([sphere(size)[1] for size in sizes]),
    )


@cache
def projectors(size: int) -> list[Array]:
    """For each degree that a sphere resolves, the matrix from values to coefficients."""
    directions, weights = sphere(size)
    last = min(RESOLVED[-1], _EXACT_TO[size] // 2 + 2)
    polar = sph_legendre_p_all(last, last, np.arccos(directions[:, 2]))[0] * weights
    angles = np.outer(np.arange(1, last + 1), np.arctan2(*directions.T[1::-1]))
    waves = np.sqrt(2) * np.array([np.cos(angles), np.sin(angles)])
    return [
        np.vstack([polar[n, :1], *(polar[n, 1 : n + 1] * waves[:, :n])]).T.copy()
        for n in RESOLVED
        if n <= last
    ]


def _aliasing() -> Array:
    table = np.zeros((_LAST_DEGREE + 1, len(SIZES), len(SIZES)))
    for a, (first, weights) in enumerate(map(sphere, SIZES)):
        # The points of one orbit of the octahedral group see the other sphere alike.
        _, chosen, orbit = np.unique(
            np.sort(abs(first)).round(9), axis=0, return_index=True, return_inverse=True
        )
        for b, (second, others) in enumerate(map(sphere, SIZES)):
            terms = legendre.legvander(first[chosen] @ second.T, _LAST_DEGREE)
            sums = np.bincount(orbit, weights) @ (others @ terms) / (4 * np.pi)
            exact = max(_EXACT_TO[SIZES[a]], _EXACT_TO[SIZES[b]])
            table[exact + 1 :, a, b] = sums[exact + 1 :]
    return table


@cache
def aliasing() -> Array:
    """A_l, by `DEGREES` and by two of `SIZES`."""
    table = cached("aliasing", _aliasing)
    beyond = np.arange(DEGREES[-1], _LAST_DEGREE + 1, 2)
    last = np.tensordot((DEGREES[-1] / beyond) ** _DECAY, table[beyond], 1)
    return np.concatenate([table[DEGREES[:-1]], [last]])
