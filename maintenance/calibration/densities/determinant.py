"""A molecule's density with whole electrons and their spins, and its integrands."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from pyscf import dft, lib

from ..cache import Array
from .density import FUNCTIONALS, Density

ELECTRONS = "Electrons"
CODES = {**FUNCTIONALS, "M06-L": "m06-l", "ωB97": "wb97", "MN15": "mn15"}

_NEARLY = 0.1  # An orbital this near to 0 or 2 electrons is empty or full.
_POINTS_AT_ONCE = 1120  # Their orbitals fit the processor's cache.


def evaluated(rho: Array, names: Sequence[str]) -> Array:
    """A row for each name, from `spins`. Of a hybrid, only the part that needs a grid."""
    total = rho[:, 0].sum(axis=0)

    def row(name: str) -> Array:
        if name == ELECTRONS:
            return np.asarray(total)
        rows = rho if dft.libxc.is_meta_gga(CODES[name]) else rho[:, :4]
        energy = dft.libxc.eval_xc(CODES[name], rows, spin=len(rho) - 1, deriv=0)[0]
        return np.asarray(energy * total)

    return np.array([row(name) for name in names])


class Determinant(Density):
    """The smeared orbitals, with those that are partly filled taken by Hund's rule."""

    def _majority(self, occupations: Array) -> int:
        """The electrons of the one spin."""
        electrons: int = self.mol.nelectron
        full, used = (int((occupations > n).sum()) for n in (2 - _NEARLY, _NEARLY))
        return max(min(used, electrons - full), (electrons + 1) // 2)

    @cached_property
    def occupied(self) -> tuple[Array, int]:
        """The orbitals of the one spin, and how many of them the other has too."""
        return self._filled()

    def _filled(self) -> tuple[Array, int]:
        rows = self.orbitals
        occupations = ((rows @ self.mol.intor("int1e_ovlp")) * rows).sum(axis=1)
        up = self._majority(occupations)
        return rows[:up] / np.sqrt(occupations[:up, None]), self.mol.nelectron - up

    def integrands(self, points: Array, names: Sequence[str]) -> Array:
        """A row for each name."""
        return evaluated(self.spins(points), names)

    def spins(self, points: Array) -> Array:
        """The rows ρ, ∇ρ and τ of each spin, or of both together if they are alike."""
        blocks = lib.prange(0, len(points), _POINTS_AT_ONCE)
        return np.concatenate([self._spins(points[a:b]) for a, b in blocks], axis=2)

    def _spins(self, points: Array) -> Array:
        orbitals, paired = self.occupied
        psi = orbitals @ dft.numint.eval_ao(self.mol, points, deriv=1).transpose(
            0, 2, 1
        )

        def rows(psi: Array) -> Array:
            rho = np.einsum("ip,dip->dp", psi[0], psi)
            tau = 0.5 * np.einsum("dip,dip->p", psi[1:], psi[1:])
            return np.vstack([rho[0], 2 * rho[1:], tau])

        down = rows(psi[:, :paired])
        if paired == len(orbitals):
            return 2 * down[None]
        return np.array([down + rows(psi[:, paired:]), down])
