"""The package's own partition, for the settings at which it is also PySCF's."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
from pyscf import lib
from pyscf.data import elements
from pyscf.dft import gen_grid, radi
from pyscf.gto import Mole

from .. import _core
from .._grids import Array
from ._settings import AtomicGrids, pyscf_version


def _lko_for_older_pyscf(_: Any) -> None:
    """Laqua, Kussmann, Ochsenfeld, JCP 149, 204111 (2018); DOI:10.1063/1.5049435"""
    # Like PySCF's `becke_lko`, it only names the scheme, and gives the log the line above.


LKO = getattr(gen_grid, "becke_lko", _lko_for_older_pyscf)
SCHEMES = {
    gen_grid.original_becke: "becke",
    gen_grid.stratmann: "stratmann",
    LKO: "lko",
}

# The package's own radii, in ångström. Row 0 is for a dummy centre.
BRAGG_RADII = np.array([_core.bragg_radius(z or 1) for z in range(119)])

# Each adjustment of the cells is Treutler's, for this power of the radii.
_POWERS = {
    None: 0,
    radi.treutler_atomic_radii_adjust: 1,
    radi.becke_atomic_radii_adjust: 2,
}


class Partition(NamedTuple):
    """The attributes that choose the partition, in `get_partition`'s order."""

    radii_adjust: Any
    atomic_radii: Any
    becke_scheme: Any

    @classmethod
    def of(cls, grids: Any) -> "Partition":
        return cls(*(getattr(grids, name) for name in cls._fields))

    @property
    def adjustment(self) -> Any:
        applies = callable(self.radii_adjust) and self.atomic_radii is not None
        return self.radii_adjust if applies else None

    def unknown(self, schemes: Iterable[Any] = SCHEMES) -> str | None:
        """The name of a setting that is the user's own function, or not among `schemes`."""
        if self.becke_scheme not in list(schemes):
            return "becke_scheme"
        return None if self.adjustment in list(_POWERS) else "radii_adjust"

    def obstacle(self, mol: Mole, schemes: Iterable[Any] = SCHEMES) -> str | None:
        """The name of a setting at which the package does not have this partition."""
        if setting := self.unknown(schemes):
            return setting
        if self.stand_ins(mol) is None:
            return "atomic_radii" if _POWERS[self.adjustment] == 1 else "radii_adjust"
        return None

    def stand_ins(self, mol: Mole) -> list[int] | None:
        """For each atom an element whose radius gives the same cell, if there is one."""
        alike = [1] * mol.natm
        if self.adjustment is None:
            return alike
        rows = rows_of_radii(mol)
        radii = np.take(self.atomic_radii, rows) ** _POWERS[self.adjustment]
        for charges in [[row or 1 for row in rows], alike]:
            scales = radii / BRAGG_RADII[charges]  # Only ratios count, to a few ulp.
            if scales[0] > 0 and np.allclose(scales, scales[0], rtol=1e-15, atol=0):
                return charges
        return None


def partitioned(
    mol: Mole, grids: AtomicGrids, partition: Partition, lattice: Array | None = None
) -> tuple[list[Array], list[Array]]:
    """Each atom's points and their weights, for a partition that has no `obstacle`."""
    charges, name = partition.stand_ins(mol), SCHEMES[partition.becke_scheme]
    assert charges is not None
    nuclei = np.ascontiguousarray(mol.atom_coords(), dtype=np.float64)
    offsets, volumes = zip(
        *(grids[mol.atom_symbol(a)] for a in range(mol.natm)), strict=True
    )
    counts = [len(each) for each in volumes]
    points = np.ascontiguousarray(
        np.vstack(offsets) + np.repeat(nuclei, counts, axis=0)
    )
    threads = lib.num_threads()
    shares = _core.shares(charges, nuclei, name, points, counts, threads, lattice)
    starts = np.cumsum(counts[:-1], dtype=np.intp)
    return np.split(points, starts), np.split(shares * np.hstack(volumes), starts)


def rows_of_radii(mol: Mole) -> list[int]:
    """Where PySCF looks up each atom's radius: 0 for a dummy, and before 2.14 for a ghost."""
    labels = map(mol.atom_symbol, range(mol.natm))
    if pyscf_version() >= (2, 14):
        labels = map(elements._std_symbol_without_ghost, labels)
    return [int(elements.charge(label)) for label in labels]
