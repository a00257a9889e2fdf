"""The density of a linear molecule, which half a plane describes whole."""

from functools import cached_property
from typing import Any

import numpy as np

from ..cache import Array
from .density import build
from .determinant import Determinant

_EMPTY = 1e-13  # Of the largest eigenvalue of a density matrix.


class Axial(Determinant):
    """The determinant of least spin, along z, averaged over all turns about that axis."""

    @cached_property
    def mol(self) -> Any:
        places = np.array([place for _, place in self.molecule.atoms])
        return build(self.molecule).set_geom_(places, symmetry=False)

    def _majority(self, occupations: Array) -> int:
        return int(self.mol.nelectron + 1) // 2

    def _filled(self) -> tuple[Array, int]:
        rows, paired = super()._filled()
        both, single = (self._averaged(part) for part in np.split(rows, [paired]))
        return np.vstack([both, single]), len(both)

    def _averaged(self, rows: Array) -> Array:
        """Rows that give the mean of the density matrix of `rows`."""
        mol = self.mol
        orders = np.concatenate(
            [
                np.tile([1, -1, 0] if n == 1 else range(-n, n + 1), mol.bas_nctr(shell))
                for shell, n in enumerate(map(mol.bas_angular, range(mol.nbas)))
            ]
        )
        averaged = []
        for m in set(orders):
            parts = np.vstack([rows[:, orders == m], rows[:, orders == -m]])
            values, vectors = np.linalg.eigh(parts.T @ parts / 2)
            kept = values > _EMPTY * max(values[-1], 1)
            block = np.zeros((kept.sum(), len(orders)))
            block[:, orders == m] = (vectors[:, kept] * np.sqrt(values[kept])).T
            averaged.append(block)
        return np.vstack(averaged)


def half_circles(radii: Array, cosines: list[Array]) -> Array:
    """The points at each radius and each of its cosines with z, end to end."""
    z = np.concatenate(cosines)
    directions = np.column_stack([np.sqrt(1 - z * z), np.zeros_like(z), z])
    lengths = np.repeat(radii, [len(c) for c in cosines])
    return np.asarray(directions * lengths[:, None])
