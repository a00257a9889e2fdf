"""The shapes to build a molecule from.

Lengths are in ångström and rough. A quadrature test needs a realistic density,
not an equilibrium structure.
"""

import math
from pathlib import Path

import numpy as np
from pyscf import gto
from pyscf.data import nist, radii
from scipy.spatial import distance_matrix
from scipy.spatial.transform import Rotation

from ..cache import Array
from .molecule import GHOST, SYMBOLS, Atoms

Vector = tuple[float, float, float]


def chain(*parts: str | float) -> Atoms:
    """Atoms along z, given as symbol, bond length, symbol, ..."""
    z = 0.0
    atoms = []
    for part in parts:
        if isinstance(part, str):
            atoms.append((part, (0.0, 0.0, z)))
        else:
            z += part
    return tuple(atoms)


def ring(symbol: str, count: int, bond: float, polar: float, z: float = 0.0) -> Atoms:
    """`count` ligands around (0, 0, z), `polar` degrees from the z axis."""
    rho = bond * math.sin(math.radians(polar))
    height = z + bond * math.cos(math.radians(polar))
    angles = (2 * math.pi * k / count for k in range(count))
    # Rounded, so that a molecule's place in the cache does not hang on a last bit.
    places = ((rho * math.cos(a), rho * math.sin(a), height) for a in angles)
    return tuple(
        (symbol, (round(x, 4), round(y, 4), round(h, 4))) for x, y, h in places
    )


def cone(centre: str, ligand: str, count: int, bond: float, polar: float) -> Atoms:
    return chain(centre) + ring(ligand, count, bond, polar)


def tetrahedron(centre: str, ligand: str, bond: float) -> Atoms:
    return chain(centre, bond, ligand) + ring(ligand, 3, bond, 109.47)


def octahedron(centre: str, ligand: str, bond: float) -> Atoms:
    return cone(centre, ligand, 3, bond, 54.74) + ring(ligand, 3, -bond, 54.74)


def organic(name: str) -> Atoms:
    """From organic.xyz, whose structures are RDKit's minima of the MMFF94 force field."""
    lines = Path(__file__).with_name("organic.xyz").read_text("ascii").splitlines()
    title = next(k for k, line in enumerate(lines) if line.startswith(f"{name} "))
    rows = (line.split() for line in lines[title + 1 :][: int(lines[title - 1])])
    return tuple((symbol, (float(x), float(y), float(z))) for symbol, x, y, z in rows)


METHYL = "H 1 1.09 2 110 3 180; H 1 1.09 2 110 3 60; H 1 1.09 2 110 3 300"
"""Rows of a Z-matrix: three hydrogens on its first atom."""


def z_matrix(text: str) -> Atoms:
    """From the rows of a Z-matrix, with semicolons between them."""
    return tuple(
        (symbol, (round(float(x), 4), round(float(y), 4), round(float(z), 4)))
        for symbol, (x, y, z) in gto.from_zmatrix(text)
    )


def _places(atoms: Atoms) -> Array:
    return np.array([place for _, place in atoms])


def _moved(atoms: Atoms, places: Array) -> Atoms:
    rounded = (places.round(4) + 0.0).tolist()
    return tuple((s, tuple(p)) for (s, _), p in zip(atoms, rounded, strict=True))


def pulled(atoms: Atoms, anchor: int, group: list[int], length: float) -> Atoms:
    """With `group` moved along the bond from `anchor` to its first atom, to that length."""
    places = _places(atoms)
    bond = places[group[0]] - places[anchor]
    places[group] += bond * (length / np.linalg.norm(bond) - 1)
    return _moved(atoms, places)


def beside(
    first: Atoms, second: Atoms, gap: float, way: Vector, turn: Vector = (0, 0, 0)
) -> Atoms:
    """The second molecule, turned by that rotation vector, comes along the unit vector
    `way` until its nearest atom is `gap` from one of the first."""
    fixed, places = _places(first), Rotation.from_rotvec(turn).apply(_places(second))
    places += fixed.mean(axis=0) - places.mean(axis=0) + np.multiply(way, gap + 10)
    while (room := distance_matrix(fixed, places).min() - gap) > 1e-6:
        places -= np.multiply(way, room)
    return first + _moved(second, places)


def ghosts(atoms: Atoms) -> Atoms:
    return tuple((GHOST + symbol, place) for symbol, place in atoms)


_VAN_DER_WAALS = {"He": 1.4, "Ne": 1.5, "Ar": 1.8}
_MULTIPLE_BONDS = {"C": 0.9, "N": 0.86, "O": 0.86, "F": 0.9, "S": 0.9, "Cl": 0.93}


def bond_length(centre: str, ligand: str) -> float:
    """From covalent radii, which overstate polar and multiple bonds."""

    def radius(symbol: str) -> float:
        covalent = float(radii.COVALENT[SYMBOLS.index(symbol)] * nist.BOHR)
        return _VAN_DER_WAALS.get(symbol, covalent)

    length = _MULTIPLE_BONDS.get(ligand, 1.0) * (radius(centre) + radius(ligand))
    return max(0.74, length)


def compound(centre: str, ligand: str, count: int, stretch: float = 1.0) -> Atoms:
    """An atom with 0 to 4, or 6, equal ligands."""
    if count == 0:
        return chain(centre)
    crowding = 1.0 if count == 1 or ligand == "H" else 1.04
    bond = round(stretch * crowding * bond_length(centre, ligand), 3)
    if count == 6:
        return octahedron(centre, ligand, bond)
    if count == 4:
        return tetrahedron(centre, ligand, bond)
    return cone(centre, ligand, count, bond, {1: 0, 2: 62, 3: 105}[count])


def compound_name(centre: str, ligand: str, count: int) -> str:
    return centre + ligand * min(count, 1) + (str(count) if count > 1 else "")
