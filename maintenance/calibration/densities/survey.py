"""All that the pruned fit knows of one atom in a molecule.

That is a radial profile of each quantity, and its C_l(r, r′): see `spheres`. In a linear
molecule C_l is a product c_l(r) c_l(r′), and half a plane gives it to a far higher degree.
"""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre
from numpy.typing import NDArray
from pyscf import dft
from scipy.interpolate import make_interp_spline

from ..cache import Array, cached, stored
from . import spheres
from .axial import Axial, half_circles
from .cells import DEFAULT, OTHER_PARTITIONS, in_cell
from .determinant import ELECTRONS, Determinant, evaluated
from .profile import TRAINING_POINTS, mesh

Single = NDArray[np.float32]


class Quantity(NamedTuple):
    integrand: str
    derivative: int = 0
    """Along z. The first and second stand for forces and Hessians without grid response."""
    partition: str = DEFAULT


FITTED = [ELECTRONS, "PBE", "r²SCAN", "M06-2X", "M06-L", "ωB97"]
RYDBERG = "Rydberg"
"""The exchange potential on one electron in a wide shell round the whole molecule."""
_IN_ALL_PARTITIONS = [ELECTRONS, "PBE", "M06-2X"]
_MOVED = ["PBE", "r²SCAN", "M06-2X"]
QUANTITIES = [
    *(Quantity(name) for name in [*FITTED, RYDBERG]),
    *(Quantity(name, 0, p) for p in OTHER_PARTITIONS for name in _IN_ALL_PARTITIONS),
    *(Quantity(name, order) for order in (1, 2) for name in _MOVED),
]
"""A survey that is not `moved` ends before the derivatives."""

_STEP = 1e-3  # Of the differences: in bohr, or near the nucleus as a share of r.
_RYDBERG_RADIUS = 6.0  # bohr, where that electron's density is largest
_FAINT = 1e-11  # Below this density the potential fades, well before Libxc cuts it off.
_TINY = 1e-30  # Less than this would slow single precision down.


def _in_bands(ends: tuple[float, ...], counts: tuple[int, ...]) -> Array:
    bands = zip(ends, ends[1:], counts, strict=False)
    return np.concatenate([np.geomspace(a, b, n + 1)[1:] for a, b, n in bands])


RADII = _in_bands((0.005, 0.1, 0.35, 0.8, 14.0, 25.0), (9, 9, 10, 80, 5))
"""Those of c_l(r)."""
_RECORD = np.dtype(
    [
        ("terms", np.float64, TRAINING_POINTS),
        ("harmonics", np.float32, (len(spheres.DEGREES), len(RADII))),
    ]
)

# Bands of radii: where each ends, how many radii it has, and the sphere that resolves it.
_ENDS = (0.005, 0.1, 0.35, 0.8, 1.3, 5.5, 10.0, 25.0)
_COUNTS = (9, 9, 9, 7, 26, 9, 5)
_SPHERES = (194, 434, 770, 1454, 2354, 1454, 590)
_BOND = 2.6  # Beside a longer bond than this, in bohr, the outer spheres move outward.
FEWER_RADII = _in_bands(_ENDS, _COUNTS)
"""Those of C_l(r, r′)."""
PAIRS = np.triu_indices(len(FEWER_RADII))

# The radii at which the profiles' samples change, and their number between those.
_PROFILE_SPHERES = (0.02, 0.2), (26, 50, 146)
_PROFILE_ANGLES = (0.02, 0.15, 0.6, 16.0), (4, 10, 26, 80, 32)


def _rydberg(offsets: Array, rho: Array) -> Array:
    """At these offsets from the molecule's centre, from the rows ρ and ∇ρ.

    Becke's exchange does not vanish with the density. So it is rough wherever the tail of a
    diffuse basis set has a node, and a Rydberg state feels that.
    """
    squares = (offsets**2).sum(axis=1) / _RYDBERG_RADIUS**2
    gaussian = np.exp(-squares) / (1.5 * np.pi**1.5 * _RYDBERG_RADIUS**3)
    slopes = 2 * offsets.T * (1 - squares) / _RYDBERG_RADIUS**2
    potential = dft.numint.NumInt().eval_xc_eff("b88,", rho, xctype="GGA")[1]
    change = (potential * np.vstack([squares, slopes])).sum(axis=0) * gaussian
    return np.asarray(change * rho[0] / (rho[0] + _FAINT))


def _sampled(density: Determinant, atom: int, offsets: Array, moved: bool) -> Array:
    """The atom's share of each quantity at these offsets from it."""
    mol, ones = density.mol, np.ones(len(offsets))
    points, share = in_cell(mol, atom, offsets, ones)
    rho = density.spins(points)
    values = dict(zip(FITTED, evaluated(rho, FITTED), strict=True))
    centre = mol.atom_coords().mean(axis=0)
    rydberg = _rydberg(points - centre, rho[:, :4].sum(axis=0))
    rows = [np.array([*values.values(), rydberg]) * share]
    again = np.array([values[name] for name in _IN_ALL_PARTITIONS])
    rows += [again * in_cell(mol, atom, offsets, ones, p)[1] for p in OTHER_PARTITIONS]
    if moved:
        step = _STEP * np.minimum(np.linalg.norm(offsets, axis=1), 1)
        shift = np.outer(step, [0, 0, 1])
        below, above = (density.integrands(points + s, _MOVED) for s in (-shift, shift))
        here = np.array([values[name] for name in _MOVED])
        rows += [
            (above - below) / (2 * step) * share,
            (above - 2 * here + below) / step**2 * share,
        ]
    return np.vstack(rows)


def _by_radius(bands: tuple[tuple[float, ...], tuple[int, ...]], r: Array) -> list[int]:
    return [bands[1][band] for band in np.searchsorted(bands[0], r)]


def _profiles(density: Determinant, atom: int, moved: bool) -> Array:
    r, u = mesh(TRAINING_POINTS)
    sizes = _by_radius(_PROFILE_SPHERES, r)
    offsets, areas = spheres.shells(r, sizes)
    terms = _sampled(density, atom, offsets, moved) * areas
    return u * np.add.reduceat(terms, np.cumsum([0, *sizes[:-1]]), axis=1)


def _resolving(density: Determinant, atom: int) -> list[int]:
    """A sphere for each of `FEWER_RADII`."""
    places = density.mol.atom_coords()
    distances = np.delete(np.linalg.norm(places - places[atom], axis=1), atom)
    ends = np.array(_ENDS[1:]) * (1 + 1e-9)
    if len(distances):
        ends[2:] *= np.clip(distances.min() / _BOND, 1, 1.8)
    return [_SPHERES[band] for band in np.searchsorted(ends, FEWER_RADII)]


def _single(values: Array, least: float) -> Single:
    return np.where(abs(values) > least, values, 0).astype(np.float32)


def _covariances(density: Determinant, atom: int, moved: bool) -> Single:
    sizes = _resolving(density, atom)
    values = _sampled(density, atom, spheres.shells(FEWER_RADII, sizes)[0], moved)
    values *= np.repeat(FEWER_RADII**3, sizes)
    by_degree = [
        np.zeros((len(values), len(FEWER_RADII), 2 * n + 1)) for n in spheres.RESOLVED
    ]
    for size in set(sizes):
        band = values[:, np.repeat(sizes, sizes) == size].reshape(-1, size)
        for coefficients, matrix in zip(
            by_degree, spheres.projectors(size), strict=False
        ):
            block = (band @ matrix).reshape(len(values), -1, matrix.shape[1])
            coefficients[:, np.equal(sizes, size)] = block
    return _single(np.stack([(c @ c.mT)[:, *PAIRS] for c in by_degree], axis=1), _TINY)


@cache
def _half_circle(angles: int) -> tuple[Array, Array]:
    """Cosines, and the matrix from values there to their integral and to each c_l."""
    cosines, weights = legendre.leggauss(angles)
    degrees = np.array([0, *spheres.DEGREES])
    norms = np.sqrt(np.pi * (2 * degrees + 1)) * (degrees <= angles)
    norms[0] = 2 * np.pi
    terms = legendre.legvander(cosines, degrees[-1])[:, degrees]
    return cosines, terms * weights[:, None] * norms


def _in_half_a_plane(density: Axial, atom: int, moved: bool) -> NDArray[np.void]:
    """For each quantity, a record of its profile and its c_l(r)."""
    r, u = mesh(TRAINING_POINTS)
    counts = _by_radius(_PROFILE_ANGLES, r)
    cosines, matrices = zip(*map(_half_circle, counts), strict=True)
    values = _sampled(density, atom, half_circles(r, list(cosines)), moved)
    circles = np.split(values, np.cumsum(counts[:-1]), axis=1)
    series = np.stack([c @ m for c, m in zip(circles, matrices, strict=True)], axis=2)
    between = make_interp_spline(np.log(r), series[:, 1:] * r**3, axis=2)
    records = np.empty(len(values), _RECORD)
    records["terms"] = series[:, 0] * u
    records["harmonics"] = _single(between(np.log(RADII)), _TINY**0.5)
    return records


class Survey(NamedTuple):
    terms: Array
    """By quantity, the terms of its integral on the profiles' mesh."""
    harmonics: Single
    """Of r³ times each quantity. For an `Axial` density they are c_l, by quantity, by
    `DEGREES` and by `RADII`; otherwise C_l, by quantity, by `RESOLVED` and by `PAIRS`."""

    @staticmethod
    def of(density: Determinant, atom: int, moved: bool) -> "Survey":
        key = density.key, atom, moved
        if isinstance(density, Axial):
            records = stored(key, lambda: _in_half_a_plane(density, atom, moved))
            return Survey(records["terms"], records["harmonics"])
        return Survey(
            cached((key, "profiles"), lambda: _profiles(density, atom, moved)),
            stored((key, "C_l"), lambda: _covariances(density, atom, moved)),
        )
