"""What the classes share: being right wherever PySCF builds, copies or converts one."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pyscf
from pyscf.dft import gen_grid, radi
from pyscf.gto import Mole
from pyscf.scf.hf import SCF

from .._grids import Array
from ._cells import is_periodic, reaches_an_image
from ._hooks import PrunedHooks
from ._partition import LKO, Partition, partitioned
from ._settings import AtomicGrids, Settings, atomic_number, pyscf_version

OLDEST_PYSCF = (2, 1)

_KEYWORDS = (
    "level",
    "atom_grid",
    "prune",
    "radi_method",
    "becke_scheme",
    "radii_adjust",
    "atomic_radii",
    "alignment",
    "cutoff",
    "symmetry",
    "verbose",
    "stdout",
)


@dataclass(frozen=True)
class _ForCopies:
    """`gen_atomic_grids` for a grid of PySCF's class that took over our `__dict__`.

    MC-PDFT makes those, and sets its `grids_level` and `grids_attr` on them. Their `build`
    and their gradients pass all the settings; a call that leaves some out gets the original's.
    """

    make: Callable[..., AtomicGrids]
    original: Settings

    def __call__(self, mol: Mole, *settings: Any, **options: Any) -> AtomicGrids:
        given = dict(zip(vars(self.original), settings, strict=False))
        given |= {
            key: options.pop(key) for key in vars(self.original) if key in options
        }
        return self.make(mol, replace(self.original, **given), **options)


class _MethodBeforeCopies:
    """A method that the instance's `_ForCopies` of the same name does not hide."""

    def __init__(self, method: Callable[..., AtomicGrids]) -> None:
        self._method, self._name = method, method.__name__

    def __get__(self, grids: Any, owner: type | None = None) -> Any:
        assigned = None if grids is None else vars(grids).get(self._name)
        if isinstance(assigned, _ForCopies | None):
            return self._method.__get__(grids, owner)
        return assigned

    def __set__(self, grids: Any, value: Any) -> None:
        vars(grids)[self._name] = value

    def __delete__(self, grids: Any) -> None:
        del vars(grids)[self._name]


def _default_radii() -> Array:
    # PySCF gives a dummy centre a radius of 2 Å, and so a cell too large for hydrogen's shells.
    radii: Array = np.r_[radi.BRAGG_RADII[1], radi.BRAGG_RADII[1:]]
    return radii


def too_coarse_for_a_hessian(name: str) -> str:
    return (
        f"multiexp.pyscf.{name} has too few shells near the nuclei for an analytic Hessian"
        " without grid response, and frequencies may be far off;"
        " use multiexp.pyscf.PrunedGrids"
    )


class BaseGrids(gen_grid.Grids):  # type: ignore[misc]
    atomic_radii = _default_radii()

    # Set once a solvent model has the grid: it takes each atom's points by their places.
    _by_atom = False

    def __init__(self, mol: Mole, **settings: Any) -> None:
        if pyscf_version() < OLDEST_PYSCF:
            oldest = ".".join(map(str, OLDEST_PYSCF))
            raise ImportError(
                f"multiexp's grids need PySCF {oldest} or later, not {pyscf.__version__}"
            )
        if isinstance(mol, SCF):
            raise TypeError(f"{type(self).__name__} takes the molecule, mf.mol, not mf")
        if unknown := [key for key in settings if key not in _KEYWORDS]:
            raise TypeError(
                f"{type(self).__name__} has no setting {unknown[0]!r};"
                f" it takes {', '.join(_KEYWORDS)}"
            )
        super().__init__(mol)
        if self.atomic_radii is BaseGrids.atomic_radii:
            self.atomic_radii = _default_radii()  # Users edit PySCF's table in place.
        self.set(**settings)

    @classmethod
    def _for_pyscf(cls, mol: Mole, settings: Settings, lent: bool = False) -> Settings:
        """The settings with which PySCF's own code makes this class's atomic grids.

        Those that are `lent` to a grid of another class follow that grid's level.
        """
        raise NotImplementedError

    @classmethod
    def _atomic_grids(
        cls, mol: Mole, settings: Settings, **options: Any
    ) -> AtomicGrids:
        theirs = cls._for_pyscf(mol, settings)
        if settings.prune is gen_grid.sg1_prune:
            z = max((atomic_number(mol, a) for a in range(mol.natm)), default=0)
            if z >= len(radi.SG1RADII):
                raise ValueError(
                    f"sg1_prune is defined from H to Ar, not for Z = {z}; use nwchem_prune"
                )
        arguments = theirs.sizes(mol), theirs.radi_method, theirs.level, theirs.prune
        grids: AtomicGrids = gen_grid.gen_atomic_grids(mol, *arguments, **options)
        return grids

    @classmethod
    def _is_coarse_in_the_core(cls, radi_method: Any) -> bool:
        """Whether a Hessian needs more shells than this class has, with that setting."""
        return False

    def _settings(self) -> Settings:
        return Settings(self.atom_grid, self.radi_method, self.level, self.prune)

    @_MethodBeforeCopies
    def gen_atomic_grids(
        self,
        mol: Mole,
        atom_grid: Any = None,
        radi_method: Any = None,
        level: int | None = None,
        prune: Any = None,
        **options: Any,
    ) -> AtomicGrids:
        """As in PySCF, where an argument that is `None` stands for the attribute."""
        arguments = vars(Settings(atom_grid, radi_method, level, prune))
        given = {key: value for key, value in arguments.items() if value is not None}
        return self._atomic_grids(mol, replace(self._settings(), **given), **options)

    def get_partition(
        self,
        mol: Mole,
        atom_grids_tab: AtomicGrids | None = None,
        radii_adjust: Any = None,
        atomic_radii: Any = radi.BRAGG_RADII,
        becke_scheme: Any = gen_grid.original_becke,
        concat: bool = True,
    ) -> Any:
        """As in PySCF: each atom's share of a point is PySCF's to 1e-13."""
        grids = self.gen_atomic_grids(mol) if atom_grids_tab is None else atom_grids_tab
        if isinstance(becke_scheme, str) and mol.natm > 1:  # One atom needs none.
            raise TypeError(
                f"becke_scheme must be a function, not {becke_scheme!r}: original_becke,"
                " stratmann or, from PySCF 2.13, becke_lko in pyscf.dft.gen_grid"
            )
        parts = self._partition(
            mol, grids, Partition(radii_adjust, atomic_radii, becke_scheme)
        )
        return (np.vstack(parts[0]), np.hstack(parts[1])) if concat else parts

    gen_partition = get_partition

    def _partition(self, mol: Mole, grids: AtomicGrids, partition: Partition) -> Any:
        """Each atom's points and weights."""
        if self._has_own_code_for(partition.becke_scheme):
            setting = partition.obstacle(mol)
            if setting is None:
                return partitioned(mol, grids, partition)
            warnings.warn(
                f"{type(self).__name__} has no fast partition for this {setting}, so it uses"
                " PySCF's, which is slow in a large molecule; PySCF's schemes are fast with"
                " Treutler's adjustment for the unedited Bragg radii, or with none",
                stacklevel=2,
            )
        return super().get_partition(mol, grids, *partition, concat=False)

    @staticmethod
    def _has_own_code_for(scheme: Any) -> bool:
        # The other schemes keep the bits that PySCF's code gives them.
        return scheme is LKO

    def build(
        self,
        mol: Mole | None = None,
        with_non0tab: bool = False,
        sort_grids: bool = True,
        **options: Any,
    ) -> Any:
        """As in PySCF. Refuses a periodic cell, unless its images are out of reach."""
        super().build(mol, with_non0tab, sort_grids and not self._by_atom, **options)
        if reaches_an_image(
            self.mol if mol is None else mol, self.coords, self.weights
        ):
            self.reset()
            raise ValueError(
                f"{type(self).__name__} is for molecules; for a periodic cell use"
                " multiexp.pyscf.PeriodicGrids(cell)"
            )
        return self

    def _keep_by_atom(self) -> None:
        """From now on has every point of each atom in turn, as a solvent model needs."""
        if not self._by_atom:
            self._by_atom, self.alignment = True, 0
            self.build(with_non0tab=True)

    def prune_by_density_(self, *arguments: Any, **options: Any) -> Any:
        """As in PySCF, but a solvent model's grid keeps all its points."""
        if self._by_atom:
            return self
        return super().prune_by_density_(*arguments, **options)

    def to_gpu(self, out: Any = None) -> Any:
        """gpu4pyscf's grid, with the `radi_method` and the `prune` that give our points."""
        # What we would refuse to build must not reach a class that does not check.
        self.gen_atomic_grids(self.mol)
        if is_periodic(self.mol):
            self.build()
        theirs = self._for_pyscf(self.mol, self._settings(), lent=True)
        stock = self.view(gen_grid.Grids).set(**vars(theirs)).reset()
        # PySCF would move the radii to the device, and leave our points on the host.
        for key in ["atomic_radii", "gen_atomic_grids"]:
            vars(stock).pop(key, None)
        converted = stock.to_gpu() if out is None else stock.to_gpu(out)
        converted.atomic_radii = self.atomic_radii
        if self._is_coarse_in_the_core(self.radi_method):
            # This is the last that we see of the grid.
            warnings.warn(too_coarse_for_a_hessian(type(self).__name__), stacklevel=2)
        return converted

    def _keep_on_instance(self) -> None:
        """Puts into `__dict__` all that differs from PySCF's class, for its copies."""
        state = self.__dict__
        state.update(atomic_radii=self.atomic_radii, radi_method=self.radi_method)
        if isinstance(state.get("gen_atomic_grids"), _ForCopies | None):
            state["gen_atomic_grids"] = _ForCopies(self._atomic_grids, self._settings())
            if type(self).gen_atomic_grids is not BaseGrids.gen_atomic_grids:
                del state["gen_atomic_grids"]  # It would hide a subclass's own method.
        if getattr(self, "_keys", None):  # PySCF complains of any other attribute.
            state["_keys"] = {*self._keys, "gen_atomic_grids"}

    def __setattr__(self, key: str, value: Any) -> None:
        super().__setattr__(key, value)
        if key in ("mol", *_KEYWORDS) and "atom_grid" in vars(self):
            self._keep_on_instance()

    def __getstate__(self) -> dict[str, Any]:
        # What `_keep_on_instance` makes stays out, so a stored grid names nothing private.
        return {
            key: value
            for key, value in vars(self).items()
            if key != "stdout"
            and not (isinstance(value, _ForCopies) or PrunedHooks.owns(value))
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state, stdout=state["mol"].stdout)
        self._keep_on_instance()


def kind_of(grids: Any) -> type[BaseGrids] | None:
    """Our class that a grid has, or whose `__dict__` it took over."""
    if isinstance(grids, BaseGrids):
        return type(grids)
    method = getattr(grids, "gen_atomic_grids", None)
    if isinstance(method, _ForCopies):
        return getattr(method.make, "__self__", None)
    return None
