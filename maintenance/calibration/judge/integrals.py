"""One atom's share of the judged integrals, on its own grid at some orientations.

The results are by orientation, by partition and by integrand. They share nothing with the
fit's model of an error but the density.
"""

from functools import cache

import numpy as np
from numpy.polynomial import chebyshev
from scipy.spatial.transform import Rotation

from ..cache import Array, cached, digest
from ..densities.axial import Axial, half_circles
from ..densities.cells import in_cell
from ..densities.determinant import ELECTRONS, Determinant
from ..densities.spheres import sphere
from ..grid import Grid

UNSEEN = ["B3LYP", "TPSS", "ωB97X", "MN15"]
INTEGRANDS = [ELECTRONS, "PBE", "r²SCAN", "M06-2X", "M06-L", *UNSEEN]

AXIAL_TURNS: Array = Rotation.random(16, rng=0).as_matrix()
"""The orientations of a linear molecule's grid."""
# The radii at which the samples on a half circle change, and their number between those.
_BANDS, _ANGLES = (0.02, 0.15, 0.5), (8, 16, 48, 128)


def fingerprint(*arrays: Array) -> str:
    """For the cache's keys. A grid's last bits do not change its error."""
    return digest(*(array.astype(np.float32) for array in arrays))


def _sampled(
    density: Determinant, atom: int, offsets: Array, partitions: list[str]
) -> tuple[Array, Array]:
    """The atom's share of each point by partition, and the integrands there."""
    ones = np.ones(len(offsets))
    points, shares = zip(
        *(in_cell(density.mol, atom, offsets, ones, p) for p in partitions), strict=True
    )
    return np.array(shares), density.integrands(points[0], INTEGRANDS)


def on_points(
    density: Determinant,
    atom: int,
    grid: tuple[Array, Array],
    turns: Array,
    partitions: list[str],
) -> Array:
    """`grid` has the points' offsets from the atom, and their volumes."""
    offsets, volumes = grid

    def compute() -> Array:
        turned = np.vstack([offsets @ turn.T for turn in turns])
        shares, values = (
            part.reshape(len(part), len(turns), -1)
            for part in _sampled(density, atom, turned, partitions)
        )
        return np.asarray(np.einsum("ptk,itk->tpi", shares * volumes, values))

    key = density.key, atom, fingerprint(offsets, volumes, turns), partitions
    return cached(key, compute)


@cache
def _sums(angles: int, size: int) -> Array:
    """By orientation, what a sphere takes of each sample on a half circle, through the
    polynomial that interpolates them. The size 0 stands for the exact integral."""
    if size:
        directions, weights = sphere(size)
        moments = weights @ chebyshev.chebvander(
            AXIAL_TURNS[:, 2] @ directions.T, angles - 1
        )
    else:
        moments = np.zeros((1, angles))
        moments[0, ::2] = 4 * np.pi / (1 - np.arange(0, angles, 2) ** 2)
    samples = chebyshev.chebvander(chebyshev.chebpts1(angles), angles - 1)
    return np.asarray(np.linalg.solve(samples.T, moments.T))


def about_an_axis(
    density: Axial, atom: int, grid: Grid, partitions: list[str]
) -> Array:
    """At all of `AXIAL_TURNS`, for the cost of one."""

    def compute() -> Array:
        counts = [_ANGLES[band] for band in np.searchsorted(_BANDS, grid.r)]
        offsets = half_circles(grid.r, [chebyshev.chebpts1(n) for n in counts])
        shares, values = _sampled(density, atom, offsets, partitions)
        shells = zip(grid.u, counts, grid.points, strict=True)
        sums = np.vstack([u * _sums(n, size) for u, n, size in shells])
        return np.asarray(np.moveaxis((shares[:, None] * values) @ sums, 2, 0))

    key = density.key, atom, fingerprint(grid.r, grid.u), grid.points, partitions
    return cached(key, compute)
