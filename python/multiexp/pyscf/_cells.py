"""Where PySCF has the images of a periodic cell, and where it wants the points."""

from typing import Any

import numpy as np
from pyscf.dft import gen_grid
from pyscf.gto import PTR_COORD, Mole

from .._grids import Array

# The most that the images of a basis function may add to its norm on the grid.
_NEGLIGIBLE = 1e-8
_BLOCK = 4096
# The points at which to look for orbitals that PySCF has lost.
_SAMPLE = 200


def is_periodic(mol: Mole) -> bool:
    # Asking a `Mole` for an attribute that it lacks imports most of PySCF.
    return hasattr(type(mol), "lattice_vectors") and mol.dimension > 0


def reaches_an_image(mol: Mole, points: Array, weights: Array) -> bool:
    """Whether the grid would also count the electrons of neighbouring cells.

    It does not for a molecule, for a cell of dimension 0, or in a wide enough box.
    """
    if not is_periodic(mol):
        return False
    isolated, norms = mol.to_mol(), np.zeros(mol.nao)
    for start in range(0, len(points), _BLOCK):
        block = slice(start, start + _BLOCK)
        periodic = mol.pbc_eval_gto("GTOval", points[block])
        images = periodic - isolated.eval_gto("GTOval", points[block])
        norms += np.abs(weights[block]) @ np.abs(images) ** 2
        if norms.max() > _NEGLIGIBLE:
            return True
    return False


def lattice_of(cell: Mole) -> Array | None:
    """The vectors along which PySCF repeats the orbitals, as rows, if there are any.

    It repeats those of a sheet across the vacuum too, unless that is infinite.
    """
    across = cell.dimension == 2 and cell.low_dim_ft_type != "inf_vacuum"
    count = 3 if across else cell.dimension
    return np.array(cell.lattice_vectors()[:count], order="C") if count else None


def by_box(points: Array) -> Any:
    """An order that keeps near points together, for PySCF's screening of orbitals.

    `arg_group_grids` does the same, but takes longer than the partition of a small cell.
    """
    return np.lexsort(np.floor(points / gen_grid.GROUP_BOX_SIZE).T)


def wrapped(cell: Mole, points: Array) -> Array:
    """Each point's image in a cell round the atoms.

    PySCF sums an orbital's images only for fractional coordinates from −1/2 to 1.
    """
    lattice = lattice_of(cell)
    if lattice is None:
        return points
    inverse = np.linalg.inv(cell.lattice_vectors())[:, : len(lattice)]
    nuclei = cell.atom_coords() @ inverse
    centre = np.clip((nuclei.min(axis=0) + nuclei.max(axis=0)) / 2, 0, 0.5)
    images: Array = points - np.rint(points @ inverse - centre) @ lattice
    return images


def loses_orbitals(cell: Mole, points: Array) -> bool:
    """Whether atoms lie so far outside the cell that PySCF misses their images at the points."""
    nuclei = wrapped(cell, cell.atom_coords())
    if np.array_equal(nuclei, cell.atom_coords()):
        return False
    gathered = cell.view(type(cell))
    gathered._env = cell._env.copy()
    gathered._env[cell._atm[:, PTR_COORD, None] + np.arange(3)] = nuclei
    sample = points[:: len(points) // _SAMPLE + 1]
    found, right = (each.pbc_eval_gto("GTOval", sample) for each in [cell, gathered])
    return bool(np.abs(found - right).max() > max(1e-6, 100 * cell.precision))
