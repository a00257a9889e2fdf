"""Our grids as a `radi_method` and a `prune`, which PySCF calls in turn for each label.

It tells the first of neither the level nor a core potential, the second not which atom it
is, and before version 2.14 neither of a ghost's element. So the two share the molecule and
the settings of their grid.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from pyscf.dft import gen_grid, radi
from pyscf.gto import Mole

from .._grids import Array, pruned, shells
from ._settings import atomic_number, checked_level, given_size, has_ecp


class Atom(NamedTuple):
    z: int
    ecp: bool
    level: int | None  # None where `atom_grid` gives the size


class Hooks(ABC):
    """With a `level` of `None` they are lent to a grid of another class, and follow its level."""

    _level: int | None = None  # For those that release 0.1 pickled with a borrower.

    def __init__(self, mol: Mole, atom_grid: Any, level: int | None) -> None:
        self._mol, self._atom_grid, self._level = mol, atom_grid, level
        self._atom: Atom | None = None

    @classmethod
    def owns(cls, hook: object) -> bool:
        return isinstance(getattr(hook, "__self__", None), cls)

    def radi_method(
        self, n: int, charge: int, index: int, *_: object, **__: object
    ) -> tuple[Array, Array]:
        """MultiExp shells, for this grid's own `prune`"""
        # PySCF writes the line above to its log.
        mol = self._mol
        if index >= mol.natm or charge not in (0, atomic_number(mol, index)):
            raise ValueError(
                "this radi_method is from the grid of another molecule; make a new grid"
            )
        level = None
        if given_size(self._atom_grid, mol.atom_symbol(index)) is None:
            level = _borrowers_level(n, charge) if self._level is None else self._level
        self._atom = Atom(atomic_number(mol, index), has_ecp(mol, index), level)
        return self._shells(self._atom, n)

    def prune(self, charge: int, radii: Array, angular_points: int) -> Any:
        """The size of each shell's sphere, for the atom that `radi_method` saw last."""
        atom = self._atom
        if atom is None:
            raise ValueError("this prune works only with the radi_method of its grid")
        level = atom.level
        if level is not None and angular_points != gen_grid._default_ang(charge, level):
            raise ValueError("set atom_grid before the grid is converted or copied")
        return self._spheres(atom, radii, angular_points)

    @abstractmethod
    def _shells(self, atom: Atom, n: int) -> tuple[Array, Array]: ...

    @abstractmethod
    def _spheres(self, atom: Atom, radii: Array, angular_points: int) -> Any: ...


def _borrowers_level(n: int, charge: int) -> int | None:
    """A grid that borrows the hooks, as gpu4pyscf's does, shows them only its size."""
    levels = range(len(gen_grid.RAD_GRIDS))
    return next((k for k in levels if gen_grid._default_rad(charge, k) == n), None)


class PrunedHooks(Hooks):
    """`multiexp.pruned` at a level, and PySCF's own grid at any other size."""

    @staticmethod
    def checked(level: Any) -> int:
        advice = "; pyscf.dft.Grids has levels from 0 to 9"
        return checked_level(level, range(1, 6), advice)

    def _shells(self, atom: Atom, n: int) -> Any:
        if atom.level is None:
            return gen_grid.Grids.radi_method(n, atom.z)
        return pruned(atom.z, self.checked(atom.level), atom.ecp, plain=True)[:2]

    def _spheres(self, atom: Atom, radii: Array, angular_points: int) -> Any:
        if atom.level is None:
            return _pruned_by(gen_grid.Grids.prune, atom.z, radii, angular_points)
        return pruned(atom.z, atom.level, atom.ecp)[2]


class ShellHooks(Hooks):
    """`multiexp.shells` under a pruning scheme, with a level's `size(z, ecp, level)`."""

    def __init__(
        self,
        mol: Mole,
        atom_grid: Any,
        level: int | None,
        size: Callable[[int, bool, int], tuple[int, int]],
        prune: Any,
    ) -> None:
        super().__init__(mol, atom_grid, level)
        self._size = size
        self._prune = _treutler_by_radius if prune is gen_grid.treutler_prune else prune

    def _shells(self, atom: Atom, n: int) -> tuple[Array, Array]:
        if atom.level is not None:
            n = self._size(atom.z, atom.ecp, atom.level)[0]
        return shells(n, atom.z, atom.ecp, plain=True)

    def _spheres(self, atom: Atom, radii: Array, angular_points: int) -> Any:
        if atom.level is not None:
            angular_points = self._size(atom.z, atom.ecp, atom.level)[1]
        return _pruned_by(self._prune, atom.z, radii, angular_points)


def _pruned_by(prune: Any, z: int, radii: Array, angular_points: int) -> Any:
    if callable(prune):
        return prune(z, radii, angular_points)
    return [angular_points] * len(radii)


def _treutler_by_radius(z: int, radii: Array, angular_points: int) -> Any:
    """`treutler_prune` goes by a shell's index, so give it the radii it was made for."""
    theirs = radi.treutler_ahlrichs(len(radii), z)[0]
    spheres = gen_grid.treutler_prune(z, theirs, angular_points)
    return spheres[np.searchsorted(theirs[:-1], radii)]
