"""Grids for DFT on Gill and Chien's MultiExp rule, and Gaussian rules for any weight.

>>> import numpy as np
>>> import multiexp
>>> r, u, points = multiexp.pruned("O")  # shells, and the size of each one's sphere
>>> print(f"{u @ np.exp(-2 * r):.3f}")  # u holds r², but not 4π
0.250

`Grid` is the whole grid of a molecule or a crystal, and `multiexp.pyscf` has the grids for
PySCF. Functions return new NumPy arrays, which the caller may change. Bad input raises
`ValueError` or `TypeError`.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from ._batched import Grid
from ._core import MAX_N
from ._core import VERSION as __version__
from ._gauss import (
    Fit,
    GaussRule,
    discrete,
    fit,
    gauss,
    hermite,
    jacobi,
    laguerre,
    legendre,
    log_power,
    maxwell,
    rys,
)
from ._grids import pruned, radial, recommended_scale, rule, sg0, shell_count, shells
from ._molecular import molecular_grid, sphere

__all__ = [
    "MAX_N",
    "Fit",
    "GaussRule",
    "Grid",
    "__version__",
    "discrete",
    "fit",
    "gauss",
    "hermite",
    "jacobi",
    "laguerre",
    "legendre",
    "log_power",
    "maxwell",
    "molecular_grid",
    "pruned",
    "radial",
    "recommended_scale",
    "rule",
    "rys",
    "sg0",
    "shell_count",
    "shells",
    "sphere",
]

if TYPE_CHECKING:
    from . import pyscf as pyscf
else:

    def __getattr__(name: str) -> object:
        """Imports `multiexp.pyscf`, and PySCF with it, only when it is used."""
        if name == "pyscf":
            try:
                return import_module(".pyscf", __name__)
            except ImportError as error:  # `hasattr` passes on any other exception.
                raise AttributeError(f"multiexp.pyscf needs PySCF: {error}") from error
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
