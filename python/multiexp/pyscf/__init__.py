"""MultiExp grids in PySCF, which must be installed to import this module.

>>> from pyscf import dft, gto
>>> mol = gto.M(atom="O 0 0 0; H 0 0.757 0.587; H 0 -0.757 0.587", verbose=0)
>>> mf = dft.RKS(mol, xc="pbe")
>>> mf.grids = multiexp.pyscf.PrunedGrids(mol)
>>> print(f"{mf.kernel():.3f}")
-75.226
"""

from dataclasses import replace
from typing import Any, NoReturn

import numpy as np
from pyscf.data import nist
from pyscf.dft import gen_grid, radi
from pyscf.gto import Mole
from pyscf.lib import logger
from pyscf.pbc.dft.gen_grid import BeckeGrids

from .._grids import Array, shell_count, shells
from . import _wrappers
from ._base import BaseGrids
from ._cells import by_box, lattice_of, loses_orbitals, wrapped
from ._hooks import PrunedHooks, ShellHooks
from ._partition import BRAGG_RADII, LKO, Partition, partitioned
from ._settings import AtomicGrids, Settings, atomic_number, checked_level, has_ecp
from ._sg0 import sg0_atom

__all__ = [
    "Grids",
    "PeriodicGrids",
    "PrunedGrids",
    "SG0Grids",
    "atom_grid",
    "radi_method",
]

# For each of PySCF's levels, the tolerance of `shell_count`, in hartree an atom. From level 1
# on they take at most 0.65 of the stock grid's points. Hydrogen's is tighter: on few shells,
# the steps of the pruning cost it far more than the radial rule does.
_TOLERANCE = (1e-3, 1e-4, 1e-5, 2e-6, 5e-7, 1e-7, 5e-8, 1e-8, 5e-9, 1e-10)
_HYDROGEN_TOLERANCE = (1e-3, 2e-6, 2e-7, 5e-8, 1e-8, 5e-9, 1e-9, 5e-10, 1e-10, 1e-10)

# A cell's grid drops a point if its atom has no more of it than this.
_LEAST_SHARE = 1e-12

# Stands in the class for the hooks that each instance makes for its molecule.
_FITTED = object()


class PrunedGrids(BaseGrids):
    """The grids of `multiexp.pruned`: `mf.grids = multiexp.pyscf.PrunedGrids(mol)`.

    `level` is from 1 to 5, and other keywords set the attributes of those names. The
    partition is PySCF's, and far quicker in a large molecule. An atom with a core potential
    gets the grid made for that, a ghost atom that of its element, and a dummy centre
    hydrogen's.

    An atom that `atom_grid` covers gets PySCF's own grid of that size. The shells and their
    spheres are fitted together, so another `prune` or `radi_method` raises `ValueError`,
    unless `atom_grid` covers every atom.

    >>> from pyscf import gto
    >>> mol = gto.M(atom="H 0 0 0; H 0 0 0.74")
    >>> points, volumes = multiexp.pyscf.PrunedGrids(mol, level=2).gen_atomic_grids(mol)["H"]
    >>> print(len(points) == multiexp.pruned("H", level=2)[2].sum())
    True
    """

    radi_method = prune = _FITTED

    def __init__(self, mol: Mole, level: int = 3, **settings: Any) -> None:
        super().__init__(mol, level=PrunedHooks.checked(level), **settings)

    @staticmethod
    def _has_own_code_for(scheme: Any) -> bool:
        return True

    def _keep_on_instance(self) -> None:
        hooks = PrunedHooks(self.mol, self.atom_grid, None)
        for name in ["radi_method", "prune"]:
            hook = getattr(self, name)
            if hook is _FITTED or PrunedHooks.owns(hook):
                self.__dict__[name] = getattr(hooks, name)
        super()._keep_on_instance()

    @classmethod
    def _for_pyscf(cls, mol: Mole, settings: Settings, lent: bool = False) -> Settings:
        own = PrunedHooks.owns(settings.radi_method), PrunedHooks.owns(settings.prune)
        if settings.covers_all(mol):
            stock = gen_grid.Grids
            return replace(
                settings,
                radi_method=stock.radi_method if own[0] else settings.radi_method,
                prune=stock.prune if own[1] else settings.prune,
            )
        if not all(own):
            raise ValueError(
                "PrunedGrids fits its shells and their spheres together, so it takes another"
                f" {'prune' if own[0] else 'radi_method'} only if atom_grid covers every"
                " atom; or use pyscf.dft.Grids"
            )
        level = PrunedHooks.checked(settings.level)
        hooks = PrunedHooks(mol, settings.atom_grid, None if lent else level)
        return replace(settings, radi_method=hooks.radi_method, prune=hooks.prune)


class PeriodicGrids(PrunedGrids, BeckeGrids):  # type: ignore[misc]
    """`PrunedGrids` for a cell: `mf.grids = multiexp.pyscf.PeriodicGrids(cell)`.

    It serves where PySCF's `BeckeGrids` does, and stays in place through `density_fit`. The
    partition is LKO, over all images of the atoms. PySCF has no grid response and no stress
    on it, so those raise `NotImplementedError`.

    >>> from pyscf.pbc import gto
    >>> cell = gto.M(atom="He 0 0 0", a=2 * np.eye(3), basis="6-31g")
    >>> grids = multiexp.pyscf.PeriodicGrids(cell, level=4).build()
    >>> print(f"{grids.weights.sum() / cell.vol:.2f}")
    1.00
    """

    becke_scheme = staticmethod(LKO)
    atomic_radii = BRAGG_RADII / nist.BOHR
    alignment = 0  # As in `BeckeGrids`, there is no padding.

    def __init__(self, cell: Mole, level: int = 3, **settings: Any) -> None:
        super().__init__(cell, level, **settings)

    def __setattr__(self, key: str, value: Any) -> None:
        # PySCF reads either name, and its `reset` sets only one.
        if key in ("cell", "mol"):
            if not hasattr(type(value), "lattice_vectors"):
                raise TypeError(
                    f"PeriodicGrids takes a pyscf.pbc.gto.Cell, not {type(value).__name__};"
                    " for a molecule use multiexp.pyscf.PrunedGrids"
                )
            self.reset()
            key, self.__dict__["cell"] = "mol", value
        super().__setattr__(key, value)

    def get_partition(
        self,
        mol: Mole,
        atom_grids_tab: AtomicGrids | None = None,
        radii_adjust: Any = None,
        atomic_radii: Any = radi.BRAGG_RADII,
        becke_scheme: Any = LKO,
        concat: bool = True,
    ) -> Any:
        """As in PySCF, with the points moved into the cell."""
        settings = radii_adjust, atomic_radii, becke_scheme
        return super().get_partition(mol, atom_grids_tab, *settings, concat)

    gen_partition = get_partition

    def _partition(self, mol: Mole, grids: AtomicGrids, partition: Partition) -> Any:
        if setting := partition.obstacle(mol, [LKO]):
            raise ValueError(
                f"PeriodicGrids cannot sum this {setting} over a lattice;"
                f" leave {setting} at its default"
            )
        points, weights = partitioned(mol, grids, partition, lattice_of(mol))
        return [wrapped(mol, each) for each in points], weights

    def build(  # type: ignore[override]
        self,
        cell: Mole | None = None,
        with_non0tab: bool = False,
        sort_grids: bool = True,
        **options: Any,
    ) -> Any:
        """As in PySCF. Points that have next to no share are left out."""
        cell = self.cell if cell is None else cell
        atoms = self.gen_atomic_grids(cell, *vars(self._settings()).values(), **options)
        points, weights = self.get_partition(cell, atoms, *Partition.of(self))
        if loses_orbitals(cell, points):
            raise ValueError(
                "some atoms lie so far outside the cell that PySCF misses their orbitals"
                " inside it; move each into the cell by whole lattice vectors"
            )
        each = [atoms[cell.atom_symbol(atom)][1] for atom in range(cell.natm)]
        owners = np.repeat(np.arange(cell.natm, dtype=np.int32), [*map(len, each)])
        volumes = np.hstack(each)

        kept = np.flatnonzero(abs(weights) > _LEAST_SHARE * abs(volumes))
        if sort_grids:
            kept = kept[by_box(points[kept])]
        self.coords, self.weights = points[kept], weights[kept]
        self.atm_idx, self.quadrature_weights = owners[kept], volumes[kept]
        self.non0tab = self.make_mask(cell, self.coords) if with_non0tab else None
        logger.info(self, "tot grids = %d", self.size)
        return self

    def to_gpu(self, out: Any = None) -> NoReturn:
        """Refuses: gpu4pyscf would build the grid anew, in its own partition."""
        raise NotImplementedError(
            "gpu4pyscf lacks the partition of PeriodicGrids; use pyscf.pbc.dft.BeckeGrids"
        )


def radi_method(
    n: int, charge: int, *_: object, ecp: bool = False, **__: object
) -> tuple[Array, Array]:
    """MultiExp shells (multiexp.shells), as the pair (r, u / r^2)"""
    # PySCF writes the line above to its log. A dummy centre has the charge 0.
    return shells(n, charge or 1, ecp=ecp, plain=True)


def atom_grid(mol: Mole, level: int = 3) -> dict[str, tuple[int, int]]:
    """For each atom label, the shells and the angular points that `Grids` has at `level`.

    >>> from pyscf import gto
    >>> sizes = multiexp.pyscf.atom_grid(gto.M(atom="F 0 0 0; H 0 0 0.92"), level=3)
    >>> sizes["F"] == (multiexp.shell_count("F", 2e-6), 302)
    True
    """
    checked_level(level, range(len(_TOLERANCE)))
    return {
        mol.atom_symbol(a): _size(atomic_number(mol, a), has_ecp(mol, a), level)
        for a in range(mol.natm)
    }


def _size(z: int, ecp: bool, level: int) -> tuple[int, int]:
    tolerance = (_HYDROGEN_TOLERANCE if z == 1 else _TOLERANCE)[level]
    return shell_count(z, tolerance, ecp), int(gen_grid._default_ang(z, level))


class Grids(BaseGrids):
    """PySCF's spheres, pruning and partition on MultiExp shells. Prefer `PrunedGrids`.

    `level` chooses each element's number of shells through `shell_count`, unless
    `atom_grid` gives it. Keywords set the attributes of those names. An atom with a core
    potential gets the shells made for that, a ghost atom those of its element, and a dummy
    centre hydrogen's.

    Another `radi_method` brings back PySCF's numbers of shells. `treutler_prune` goes by a
    shell's index, so it is applied at the radii that it has on PySCF's shells.

    The shells near a nucleus are too few for PySCF's analytic Hessian, which has no grid
    response, so that warns. A Hessian with `grids` of its own does not; its response
    equations still use the SCF's grid, or `second_grids`.
    """

    radi_method = staticmethod(radi_method)

    @classmethod
    def _for_pyscf(cls, mol: Mole, settings: Settings, lent: bool = False) -> Settings:
        if settings.radi_method is not Grids.radi_method:
            return settings
        if not settings.covers_all(mol):
            checked_level(settings.level, range(len(_TOLERANCE)))
        level = None if lent else settings.level
        hooks = ShellHooks(mol, settings.atom_grid, level, _size, settings.prune)
        return replace(settings, radi_method=hooks.radi_method, prune=hooks.prune)

    @classmethod
    def _is_coarse_in_the_core(cls, radi_method: Any) -> bool:
        return radi_method is Grids.radi_method


class SG0Grids(Grids):
    """SG-0: S.-H. Chien and P. M. W. Gill, J. Comput. Chem. 27, 730 (2006).

    SG-0 fixes the shells and the spheres of H, Li to F and Na to Cl. Other elements, and
    atoms that `atom_grid` covers, are as in `Grids`. The partition is PySCF's.

    >>> from pyscf import gto
    >>> mol = gto.M(atom="H 0 0 0; H 0 0 0.74")
    >>> points, volumes = multiexp.pyscf.SG0Grids(mol).gen_atomic_grids(mol)["H"]
    >>> points.shape
    (1406, 3)
    """

    @classmethod
    def _atomic_grids(
        cls, mol: Mole, settings: Settings, **options: Any
    ) -> AtomicGrids:
        grids = super()._atomic_grids(mol, settings, **options)
        given = settings.sizes(mol)
        for label, atom in {mol.atom_symbol(a): a for a in range(mol.natm)}.items():
            if label not in given:
                grids[label] = sg0_atom(atomic_number(mol, atom)) or grids[label]
        return grids

    @classmethod
    def _is_coarse_in_the_core(cls, radi_method: Any) -> bool:
        return True

    def to_gpu(self, out: Any = None) -> NoReturn:
        """Refuses: gpu4pyscf has only Lebedev's spheres."""
        raise NotImplementedError(
            "gpu4pyscf lacks SG-0's sphere of 18 points; use multiexp.pyscf.PrunedGrids"
        )


_wrappers.install()
