"""What a molecule and the attributes of a grid say about each atom."""

import re
from dataclasses import dataclass
from numbers import Integral
from typing import Any

import pyscf
from pyscf.data import elements
from pyscf.gto import CHARGE_OF, Mole

from .._grids import Array

# For each atom label, the points about the nucleus and their volumes.
AtomicGrids = dict[str, tuple[Array, Array]]


@dataclass(frozen=True)
class Settings:
    """The attributes that choose the atomic grids, in `gen_atomic_grids`'s order."""

    atom_grid: Any
    radi_method: Any
    level: Any
    prune: Any

    def sizes(self, mol: Mole) -> dict[str, Any]:
        """`atom_grid` by label alone, which every version of PySCF reads alike."""
        labels = map(mol.atom_symbol, range(mol.natm))
        sizes = {label: given_size(self.atom_grid, label) for label in labels}
        return {label: size for label, size in sizes.items() if size is not None}

    def covers_all(self, mol: Mole) -> bool:
        """Whether `atom_grid` leaves no atom to the level."""
        sizes = self.sizes(mol)
        return all(mol.atom_symbol(atom) in sizes for atom in range(mol.natm))


def given_size(atom_grid: Any, label: str) -> Any:
    """The shells and angular points that `atom_grid` gives a label, or `None`."""
    if atom_grid is None or isinstance(atom_grid, list | tuple):
        return atom_grid
    return atom_grid.get(label, atom_grid.get("default"))


def checked_level(level: Any, levels: range, advice: str = "") -> int:
    if (
        isinstance(level, bool)
        or not isinstance(level, Integral)
        or level not in levels
    ):
        span = f"from {levels[0]} to {levels[-1]}"
        raise ValueError(f"the level must be {span}, not {level!r}{advice}")
    return int(level)


def pyscf_version() -> tuple[int, ...]:
    return tuple(map(int, re.findall(r"\d+", pyscf.__version__)[:2]))


def atomic_number(mol: Mole, atom: int) -> int:
    """The full Z, also of a ghost or under a core potential. A dummy centre has 1."""
    symbol = elements._std_symbol_without_ghost(mol.atom_symbol(atom))
    return int(elements.charge(symbol)) or 1


def has_ecp(mol: Mole, atom: int) -> bool:
    """Whether a potential stands for core electrons. A lowered charge alone does not."""
    label = mol.atom_symbol(atom)
    potentials = {*mol._ecp, *getattr(mol, "_pseudo", ())}
    if potentials.isdisjoint([label, mol.atom_pure_symbol(atom)]):
        return False
    # A fractional charge is stored elsewhere.
    return bool(mol._atm[atom, CHARGE_OF] < elements.charge(label))
