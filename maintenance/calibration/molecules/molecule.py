"""A molecule with its basis set."""

from dataclasses import dataclass
from typing import NamedTuple

from pyscf.data import elements

Atom = tuple[str, tuple[float, float, float]]
Atoms = tuple[Atom, ...]

KRYPTON = 36
RADON = 86
SYMBOLS: list[str] = elements.ELEMENTS
GHOST = "ghost-"
"""Before a symbol, it makes an atom that has only its basis functions and its grid."""


@dataclass(frozen=True)
class Molecule:
    name: str
    atoms: Atoms
    basis: str
    """For H to Kr."""
    heavy_basis: str = ""
    """For the elements beyond."""
    ecp: bool = False
    """Whether those have their basis set's core potential. If not, X2C is used."""
    charge: int = 0

    @property
    def charges(self) -> list[int]:
        return [SYMBOLS.index(s.removeprefix(GHOST)) for s, _ in self.atoms]

    @property
    def formula(self) -> tuple[int, ...]:
        """The same for any geometry, basis set or charge."""
        return tuple(sorted(self.charges))

    @property
    def linear(self) -> bool:
        """Whether all atoms lie on the z axis."""
        return all(x == y == 0 for _, (x, y, _) in self.atoms)

    @property
    def label(self) -> str:
        return f"{self.name}/{self.heavy_basis or self.basis}"


@dataclass(frozen=True)
class Softened(Molecule):
    """A molecule whose light atoms have a core potential too."""

    potential: str = ""
    """PySCF's name for it."""


class Sample(NamedTuple):
    molecule: Molecule
    atoms: tuple[int, ...]
    """The atoms whose profiles are used."""
