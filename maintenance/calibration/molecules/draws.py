"""Compounds drawn at random, with fixed seeds."""

import math
import random
from collections.abc import Iterator
from typing import TypeVar

from .molecule import SYMBOLS, Molecule, Sample
from .shapes import compound, compound_name

T = TypeVar("T")

_LIGANDS = ["H", "H", "O", "O", "F", "Cl", "C", "N", "S"]
NOBLE = ["He", "Ne", "Ar", "Kr"]


class Draws:
    """Random compounds whose formulas are not `taken`."""

    def __init__(self, seed: str, taken: set[tuple[int, ...]]) -> None:
        self._random = random.Random(seed)
        self._taken = taken

    def pick(self, choices: list[T]) -> T:
        # Only `random()` is promised to stay the same in every version of Python.
        return choices[int(self._random.random() * len(choices))]

    def between(self, low: float, high: float) -> float:
        return round(low + (high - low) * self._random.random(), 4)

    def direction(self) -> tuple[float, float, float]:
        z, angle = self.between(-1, 1), self.between(0, 2 * math.pi)
        across = math.sqrt(1 - z * z)
        return across * math.cos(angle), across * math.sin(angle), z

    def sample(
        self,
        z: int,
        counts: list[int],
        basis: str,
        heavy_basis: str = "",
        *,
        ecp: bool = False,
        charge: int = 0,
        ligands: list[str] = _LIGANDS,
        stretch: float = 1.0,
    ) -> Iterator[Sample]:
        """Element z with some ligands, unless all that is tried is taken."""
        for _ in range(20):
            count = min(self.pick(counts), 1 if SYMBOLS[z] in ["H", *NOBLE] else 4)
            ligand = self.pick(ligands)
            if count > 2 and ligand != "H":
                ligand = self.pick(["H", "F"])
            jitter = self.pick([0.95, 0.975, 1.0, 1.025, 1.05, 1.08])
            molecule = Molecule(
                compound_name(SYMBOLS[z], ligand, count) + "-" * -charge,
                compound(SYMBOLS[z], ligand, count, stretch * jitter),
                basis,
                heavy_basis,
                ecp,
                charge,
            )
            if molecule.formula not in self._taken:
                # The ligands recur so often that a few of their profiles are enough.
                with_ligand = count > 0 and self.pick([True] + [False] * 5)
                yield Sample(molecule, (0, 1) if with_ligand else (0,))
                return
