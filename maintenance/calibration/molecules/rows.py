"""The elements that share a pruned grid: neighbours in one period and block."""

from collections.abc import Iterator
from itertools import cycle, pairwise
from typing import NamedTuple

from .molecule import GHOST, KRYPTON, RADON, SYMBOLS, Molecule, Softened


class Row(NamedTuple):
    first: int
    last: int
    ecp: bool

    @property
    def charges(self) -> range:
        return range(self.first, self.last + 1)

    def elements(self) -> Iterator[int]:
        """Its elements over and over, each far from the last."""
        return cycle(sorted(self.charges, key=lambda z: (z - self.first) * 0.618 % 1))

    @property
    def name(self) -> str:
        ends = dict.fromkeys([SYMBOLS[self.first], SYMBOLS[self.last]])
        return " to ".join(ends) + " under a core potential" * self.ecp


def _rows(firsts: str, *, ecp: bool) -> list[Row]:
    starts = [*map(SYMBOLS.index, firsts.split()), RADON + 1]
    return [Row(a, b - 1, ecp) for a, b in pairwise(starts)]


_HEAVY = "Rb Y In Cs La Hf Tl"
ROWS = [
    *_rows(f"H He Li Be B C N O F Ne Na Al P Cl Ar K Sc Fe Ga Br {_HEAVY}", ecp=False),
    *_rows(f"Li B N F Na Al S K Sc Ga {_HEAVY}", ecp=True),
]


def row_of(z: int, ecp: bool) -> Row:
    """H and He have no core, and so one row each. Fr to Og have the rows above them."""
    z -= 32 * (z > RADON)
    return next(r for r in ROWS if z in r.charges and r.ecp == (ecp and z > 2))


def row_at(molecule: Molecule, atom: int) -> Row:
    """A ghost has no core potential."""
    z = molecule.charges[atom]
    ecp = isinstance(molecule, Softened) or (molecule.ecp and z > KRYPTON)
    return row_of(z, ecp and not molecule.atoms[atom][0].startswith(GHOST))
