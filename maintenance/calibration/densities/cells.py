"""An atom's cell in the partition of a molecule, by PySCF's code."""

from typing import Any

from pyscf.dft import gen_grid, radi

from ..cache import Array

_TREUTLER = radi.treutler_atomic_radii_adjust
PARTITIONS = {
    "Becke": (gen_grid.original_becke, _TREUTLER),
    "Becke, no radii": (gen_grid.original_becke, None),
    "Stratmann": (gen_grid.stratmann, _TREUTLER),
    "Stratmann, no radii": (gen_grid.stratmann, None),
    "LKO": (gen_grid.becke_lko, _TREUTLER),
    "LKO, no radii": (gen_grid.becke_lko, None),
}
"""The cells' steps, and their adjustment for the atoms' sizes."""
DEFAULT, *OTHER_PARTITIONS = PARTITIONS


def in_cell(
    mol: Any, atom: int, offsets: Array, volumes: Array, partition: str = DEFAULT
) -> tuple[Array, Array]:
    """The points at `offsets` from an atom, and its share of their `volumes`."""
    labels = [mol.atom_symbol(k) for k in range(mol.natm)]
    table = {label: (offsets[:1], volumes[:1]) for label in labels}
    table[labels[atom]] = (offsets, volumes)
    steps, adjustment = PARTITIONS[partition]
    points, weights = gen_grid.get_partition(
        mol, table, adjustment, becke_scheme=steps, concat=False
    )
    return points[atom], weights[atom]
