"""Lebedev's spheres, and the grid of a whole molecule."""

from collections.abc import Iterable
from typing import SupportsIndex

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._grids import Array, Element
from ._inputs import Ecp, Levels, planned


def sphere(points: SupportsIndex) -> tuple[Array, Array]:
    """The sphere of this many points: unit vectors, one a row, and weights that sum to 1.

    There is one for every size that `pruned` and `sg0` give, and every Lebedev sphere with
    positive weights up to 1,454 points. Each value is the float nearest to the true one.

    >>> xyz, w = multiexp.sphere(14)
    >>> print(xyz.shape, f"{w @ xyz[:, 0] ** 4:.14f}")
    (14, 3) 0.20000000000000
    """
    return _core.sphere(points)


def molecular_grid(
    elements: Iterable[Element],
    coordinates: ArrayLike,
    level: Levels = 3,
    partition: str | None = "becke",
    *,
    ecp: Ecp = (),
    unit: str = "bohr",
) -> tuple[Array, Array, NDArray[np.int64]]:
    """A molecule's points xyz in bohr, their weights w, and each one's atom, from 0.

    Σ w f(xyz) is the integral of f over all space. The points run atom by atom, on the
    grids of `pruned` at this `level`. Those of weight 0 stay.

    The arguments are those of `Grid`, which also has batches, derivatives and cells.

    >>> xyz, w, atom = multiexp.molecular_grid(["H", "H"], [[0, 0, 0], [0, 0, 1.4]])
    >>> print(f"{w @ np.exp(-(xyz**2).sum(axis=1)) / np.pi**1.5:.3f}")
    1.000
    """
    _, plan = planned(elements, coordinates, level, partition, ecp, unit)
    xyz, w, counts = plan.by_atom()
    return xyz, w, np.repeat(np.arange(len(counts), dtype=np.int64), counts)
