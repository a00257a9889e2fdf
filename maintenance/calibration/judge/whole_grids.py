"""The converged grids and other people's, each as a PySCF `Grids` for any molecule."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from pyscf import dft
from pyscf.dft import radi

import multiexp.pyscf

from ..cache import Array
from ..densities.profile import mesh
from ..grid import Grid
from . import peers

Maker = Callable[[Any], Any]
"""From PySCF's molecule to its grids."""

# For H, C, N and O, as NVIDIA's cuEST samples list them: the size of the spheres, times
# the number of shells that have it. SG-1 is from P. M. W. Gill, B. G. Johnson and
# J. A. Pople, Chem. Phys. Lett. 209, 506 (1993); `peers` cites SG-2 and SG-3.
_ELEMENTS = (1, 6, 7, 8)
_RUNS = {
    "SG-1": ["6x16 38x5 86x4 194x9 86x16", *["6x14 38x7 86x3 194x9 86x17"] * 3],
    "SG-2": [
        "6x35 110x12 302x16 86x7 26x5",
        "6x35 110x12 302x17 146x7 26x4",
        "6x35 110x12 302x17 86x7 26x4",
        "6x30 110x14 302x18 146x8 50x5",
    ],
    "SG-3": [
        "6x45 110x16 590x21 194x10 50x7",
        "6x46 146x16 590x22 302x1 194x2 146x6 86x6",
        "6x40 110x18 590x24 146x11 50x6",
        "6x40 110x14 194x2 302x2 590x24 302x1 194x1 146x8 50x7",
    ],
    "Treutler-Ahlrichs 3": ["14x10 50x5 194x15", *["14x11 50x6 302x18"] * 3],
    "Treutler-Ahlrichs 4": ["14x11 50x6 302x18", *["14x13 50x7 434x20"] * 3],
}
_SG3_ALPHA = {1: 2.7, 6: 2.4, 7: 2.4, 8: 2.6}

# The radii at which a converged grid's spheres change, in bohr.
_BANDS = (0.03, 0.15, 0.6, 9.0)
_REFERENCES = {
    "SCF": (200, [26, 86, 302, 974, 302]),
    "crowded": (220, [26, 110, 434, 1730, 434]),
    "fine": (300, [26, 110, 434, 2030, 590]),
}


def _published(name: str, z: int) -> Grid:
    runs = [run.split("x") for run in _RUNS[name][_ELEMENTS.index(z)].split()]
    points = [int(size) for size, shells in runs for _ in range(int(shells))]
    n = len(points)
    if name == "SG-1":
        return Grid(*peers.murray_handy_laming(n, radi.SG1RADII[z]), points)
    if name == "SG-2":
        return Grid(*peers.double_exponential(n, z), points)
    if name == "SG-3":
        return Grid(*peers.double_exponential(n, z, _SG3_ALPHA[z]), points)
    return Grid(*peers.treutler_ahlrichs(n, z), points)


def _of_elements(grid: Callable[[int], Grid], mol: Any) -> Any:
    def radii(_: int, z: int, *others: object, **named: object) -> tuple[Array, Array]:
        r, u, _points = grid(z)
        return r, u / r**2

    return dft.Grids(mol).set(radi_method=radii, prune=lambda z, *_: grid(z).points)


def reference(kind: str) -> Grid:
    """A converged grid, which has nothing of MultiExp."""
    n, sizes = _REFERENCES[kind]
    r, u = mesh(n)
    return Grid(r, u, [sizes[band] for band in np.searchsorted(_BANDS, r)])


def converged(mol: Any) -> Any:
    """The reference for an SCF, its forces and its Hessian."""
    return _of_elements(lambda _: reference("SCF"), mol)


OTHERS: dict[str, Maker] = {
    "SG-0": multiexp.pyscf.SG0Grids,
    **{name: partial(_of_elements, partial(_published, name)) for name in _RUNS},
    "Grids": multiexp.pyscf.Grids,
}
