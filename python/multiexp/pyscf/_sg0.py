"""SG-0's points, put together here since PySCF lacks one of its spheres."""

import numpy as np

from .._grids import Array, sg0
from .._molecular import sphere

# The order in which Lebedev and Laikov, and so PySCF, list the points of an orbit. A digit is
# the rank of |x|, |y| or |z| among the three, and 0 is zero.
_ORDER = "100 010 001 011 101 110 111 112 121 211 221 212 122 120 210 102 201 012 021"
_ORDER_OF_48 = {146: "123 132 213 231 312 321", 170: "213 231 123 132 321 312"}


def sg0_atom(z: int) -> tuple[Array, Array] | None:
    """The points about the nucleus and their volumes, if SG-0 has the element."""
    try:
        radii, weights, counts = sg0(z)
    except ValueError:
        return None
    spheres = {count: _in_order(count) for count in set(counts)}
    points = [r * spheres[n][0] for r, n in zip(radii, counts, strict=True)]
    volumes = [u * spheres[n][1] for u, n in zip(weights, counts, strict=True)]
    return np.vstack(points), 4 * np.pi * np.hstack(volumes)


def _in_order(count: int) -> tuple[Array, Array]:
    """A sphere in the order that an unsorted `SG0Grids` promises to keep."""
    directions, weights = sphere(count)
    if count == 18:
        order = np.lexsort(np.sign(directions).T[::-1])
    else:
        places = f"{_ORDER} {_ORDER_OF_48.get(count, '')}".split()
        orbits = np.cumsum(np.diff(weights, prepend=0) != 0)
        arrangements = [places.index(_ranks(each)) for each in directions]
        order = np.lexsort(np.vstack([directions.T < 0, arrangements, orbits]))
    return directions[order], weights[order]


def _ranks(direction: Array) -> str:
    sizes = sorted({0, *abs(direction)})
    return "".join(str(sizes.index(size)) for size in abs(direction))
