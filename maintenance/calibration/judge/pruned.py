"""The errors of whole grids on a fixed density, at random orientations."""

import zlib
from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.spatial.transform import Rotation

import multiexp

from ..cache import Array
from ..constants import released
from ..densities import spheres
from ..densities.axial import Axial
from ..densities.cells import DEFAULT, PARTITIONS
from ..densities.density import orientation
from ..densities.determinant import Determinant
from ..densities.profile import mesh
from ..grid import LEVELS, Grid, stock
from ..molecules.molecule import Molecule
from ..molecules.pruned_judged import CROWDED, JUDGED, SMALL, axial
from ..molecules.rows import row_at
from .integrals import AXIAL_TURNS, about_an_axis, on_points
from .whole_grids import OTHERS, reference

OURS, STOCK, RELEASED = "Pruned", "PySCF", "Released"

_REFERENCE_TURN = 99  # An orientation that no judged grid has.
_AXIAL_SHELLS = 640  # Of a linear molecule's reference.
_LOST = 3e-6  # The most electrons that a reference may miss.


class Case(NamedTuple):
    grid: str
    level: int = 3
    partition: str = DEFAULT


class Result(NamedTuple):
    points: int
    errors: Array
    """Root mean squares over the orientations, by integrand."""


Results = dict[Case, Result]
"""Those of one molecule."""


def _ours(molecule: Molecule, atom: int, level: int) -> Grid:
    z, ecp = molecule.charges[atom], row_at(molecule, atom).ecp
    r, u, points = multiexp.pruned(z, level, ecp=ecp)
    return Grid(r, u, points.tolist())


_GRIDS: dict[str, Callable[[Molecule, int, int], Grid]] = {
    OURS: _ours,
    STOCK: lambda molecule, atom, level: stock(molecule.charges[atom], level),
    RELEASED: lambda molecule, atom, level: (
        released()[row_at(molecule, atom), level].grid
    ),
}


def _rotation(molecule: Molecule, turn: int) -> Array:
    seed = [zlib.crc32(molecule.name.encode()), turn]
    random = Rotation.from_quat(np.random.default_rng(seed).normal(size=4))
    return np.asarray((orientation(molecule) * random).as_matrix())


def turns(molecule: Molecule) -> Array:
    """The orientations of its grids, as matrices. All levels share them, or else an
    unlucky one would pass for a level's fault."""
    if axial(molecule):
        return AXIAL_TURNS
    count = 3 + (len(molecule.atoms) <= 6)
    return np.array([_rotation(molecule, turn) for turn in range(count)])


def _spread(grid: Grid) -> tuple[Array, Array]:
    offsets, areas = spheres.shells(grid.r, grid.points)
    return offsets, areas * np.repeat(grid.u, grid.points)


class Judged:
    def __init__(self, molecule: Molecule) -> None:
        self.density = (Axial if axial(molecule) else Determinant)(molecule)
        self._molecule = molecule
        self._atoms = range(len(molecule.atoms))

    def _integrals(self, grids: list[Grid], at: Array, partitions: list[str]) -> Array:
        """From a grid for each atom: by orientation, by partition and by integrand."""
        density = self.density
        parts = [
            about_an_axis(density, atom, grid, partitions)
            if isinstance(density, Axial)
            else on_points(density, atom, _spread(grid), at, partitions)
            for atom, grid in enumerate(grids)
        ]
        return np.asarray(np.sum(parts, axis=0))

    @cached_property
    def exact(self) -> Array:
        molecule, electrons = self._molecule, self.density.mol.nelectron
        if axial(molecule):
            grid = Grid(*mesh(_AXIAL_SHELLS), [0] * _AXIAL_SHELLS)
        else:
            grid = reference("crowded" if molecule in JUDGED[CROWDED] else "fine")
        at = _rotation(molecule, _REFERENCE_TURN)[None]
        [[exact]] = self._integrals([grid for _ in self._atoms], at, [DEFAULT])
        if abs(exact[0] - electrons) > _LOST:
            raise RuntimeError(f"the reference of {molecule.label} has {exact[0]}")
        return np.array([electrons, *exact[1:]])

    def errors(self, grids: list[Grid], level: int) -> Array:
        """By orientation, by partition and by integrand. Level 3 has all partitions."""
        partitions = list(PARTITIONS) if level == 3 else [DEFAULT]
        at = turns(self._molecule)
        return self._integrals(grids, at, partitions) - self.exact

    def grids(self, name: str, level: int) -> list[Grid]:
        return [_GRIDS[name](self._molecule, atom, level) for atom in self._atoms]

    def results(self, name: str, level: int) -> Results:
        grids = self.grids(name, level)
        points = sum(sum(grid.points) for grid in grids)
        errors = np.sqrt((self.errors(grids, level) ** 2).mean(axis=0))
        return {
            Case(name, level, partition): Result(points, row)
            for partition, row in zip(PARTITIONS, errors, strict=False)
        }

    def other(self, name: str) -> Result:
        """Of a grid that has no levels."""
        mol, at = self.density.mol, turns(self._molecule)[:2]
        table = OTHERS[name](mol).gen_atomic_grids(mol)
        grids = [table[mol.atom_symbol(atom)] for atom in self._atoms]
        parts = [on_points(self.density, *g, at, [DEFAULT]) for g in enumerate(grids)]
        errors = np.sum(parts, axis=0)[:, 0] - self.exact
        return Result(sum(len(w) for _, w in grids), np.sqrt((errors**2).mean(axis=0)))


def as_recorded(result: Result) -> Result:
    """To three digits, so that every table follows from the record alone."""
    return result._replace(errors=np.array([float(f"{e:.2e}") for e in result.errors]))


def results_of(molecule: Molecule) -> Results:
    """The released grids are judged at level 3 alone."""
    judged, results = Judged(molecule), Results()
    for level in LEVELS:
        for name in [OURS, STOCK, RELEASED][: 2 + (level == 3)]:
            results |= judged.results(name, level)
    if molecule in JUDGED[SMALL]:
        results |= {Case(name): judged.other(name) for name in OTHERS}
    return {case: as_recorded(result) for case, result in results.items()}
