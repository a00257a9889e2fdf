"""The atoms that the pruned fit learns from, each in its molecule."""

import zlib
from functools import lru_cache
from typing import NamedTuple

from ..densities.axial import Axial
from ..densities.determinant import Determinant
from ..densities.survey import Survey
from ..molecules.molecule import Molecule
from ..molecules.pruned_pairs import LINEAR
from ..molecules.pruned_training import CROWD, SPATIAL
from ..molecules.rows import Row, row_at

_MOST_MOVED = 7  # A larger molecule's derivatives would take too long.


@lru_cache(maxsize=1)
def _density(molecule: Molecule, axial: bool) -> Determinant:
    return (Axial if axial else Determinant)(molecule)


class Site(NamedTuple):
    molecule: Molecule
    atom: int
    axial: bool

    @property
    def z(self) -> int:
        return self.molecule.charges[self.atom]

    @property
    def row(self) -> Row:
        return row_at(self.molecule, self.atom)

    @property
    def crowded(self) -> bool:
        return len(self.molecule.atoms) >= CROWD

    @property
    def organic(self) -> bool:
        return set(self.molecule.charges) <= {1, 6, 7, 8}

    @property
    def open_shell(self) -> bool:
        """Whether it is a free atom, or in a linear molecule whose density is not axial."""
        return not self.axial and len(self.molecule.atoms) <= 2

    @property
    def alike(self) -> int:
        """The atoms of its element in its molecule."""
        return self.molecule.charges.count(self.z)

    @property
    def moved(self) -> bool:
        """Whether it has the derivatives, as half of the linear molecules do."""
        if self.axial:
            return zlib.crc32(repr(self.molecule).encode()) % 2 == 0
        return len(self.molecule.atoms) <= _MOST_MOVED

    def survey(self) -> Survey:
        return Survey.of(_density(self.molecule, self.axial), self.atom, self.moved)


TRAINING = [
    [Site(molecule, atom, samples is LINEAR) for atom in atoms]
    for samples in (SPATIAL, LINEAR)
    for molecule, atoms in samples
]
"""By molecule."""
