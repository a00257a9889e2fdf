"""The uses of a grid that the grid cannot see, and that PySCF would get wrong in silence.

A Hessian or a solvent model only reads a grid's arrays, and `density_fit` just replaces it.
So `install` wraps those functions of PySCF. Each wrapper passes any grid but ours straight
on, and nothing else in the package changes PySCF.
"""

import functools
import warnings
from collections.abc import Callable, Iterator
from importlib import import_module
from importlib.util import find_spec
from typing import Any

import numpy as np
from pyscf.dft import gen_grid, rks
from pyscf.grad import rks as gradient
from pyscf.hessian import rks as rks_hessian
from pyscf.hessian import uks as uks_hessian
from pyscf.pbc.dft.gen_grid import BeckeGrids
from pyscf.pbc.dft.krks import KRKS
from pyscf.pbc.dft.rks import KohnShamDFT
from pyscf.pbc.scf.hf import SCF
from pyscf.solvent import ddcosmo
from scipy.spatial import KDTree

from ._base import BaseGrids, kind_of, too_coarse_for_a_hessian
from ._cells import is_periodic
from ._hooks import ShellHooks
from ._partition import SCHEMES, Partition, rows_of_radii
from ._settings import pyscf_version

Function = Callable[..., Any]

# From a wrapper: past `_wrap`'s own frame, to whoever called PySCF's function.
_CALLER = 3
_OFF_CENTRE = 0.01  # bohr; the steps of finite differences on a fixed grid are smaller.


def install() -> None:
    _wrap(rks.KohnShamDFT, "dump_flags", _start_of_an_scf)
    _wrap(ddcosmo, "cache_fake_multipoles", _solvent_model)
    for name in ["grids_response_cc", "grids_noresponse_cc"]:
        _wrap(gradient, name, _grid_response)
    for hessian in [rks_hessian, uks_hessian]:
        _wrap(hessian.Hessian, "hess_elec", _hessian)
    for spin in ["rks", "uks"]:
        _wrap(import_module(f"pyscf.pbc.grad.k{spin}").Gradients, "get_veff", _forces)
        for module in (f"pyscf.pbc.grad.{k}{spin}_stress" for k in ["", "k"]):
            if find_spec(module):
                _wrap(import_module(module), "kernel", _stress)
    for method in set(_family(KohnShamDFT)):
        for name in ["density_fit", "rs_density_fit", "mix_density_fit"]:
            if name in vars(method):
                _wrap(method, name, _density_fit)
    if KRKS.reset is SCF.reset:
        _wrap(SCF, "reset", _reset)


def _wrap(owner: Any, name: str, wrapper: Function) -> None:
    """Has `owner.name(…)` call `wrapper(theirs, …)`, if this PySCF has such a function."""
    if theirs := getattr(owner, name, None):

        @functools.wraps(theirs)
        def wrapped(*arguments: Any, **options: Any) -> Any:
            return wrapper(theirs, *arguments, **options)

        setattr(owner, name, wrapped)


def _family(cls: Any) -> Iterator[Any]:
    yield cls
    for child in cls.__subclasses__():
        yield from _family(child)


def _grids_of(derivative: Any) -> Any:
    """The grid on which a gradient or a Hessian is integrated."""
    own = getattr(derivative, "grids", None)
    return getattr(derivative.base, "grids", None) if own is None else own


def _is_for_cells(grids: Any) -> bool:
    return isinstance(grids, BaseGrids) and isinstance(grids, BeckeGrids)


def _start_of_an_scf(theirs: Function, self: Any, *rest: Any, **options: Any) -> Any:
    """Our grids are given their molecule by hand, so a scan may keep an old one."""
    is_nonlocal = self.do_nlc() if hasattr(self, "do_nlc") else self.nlc
    for name in ["grids", "nlcgrids"] if is_nonlocal else ["grids"]:
        grids: Any = getattr(self, name, None)
        if isinstance(grids, type) and issubclass(grids, BaseGrids):
            raise TypeError(f"mf.{name} is a class; assign {grids.__name__}(mol)")
        if not kind_of(grids) or grids.mol is self.mol or is_periodic(self.mol):
            continue
        # A dimer's grid also suits each of its parts.
        gaps = KDTree(grids.mol.atom_coords()).query(self.mol.atom_coords())[0]
        if gaps.max(initial=0) > _OFF_CENTRE:
            warnings.warn(
                f"mf.{name} was made for another geometry: atom {gaps.argmax()} is"
                f" {gaps.max():.2f} bohr from its nearest centre, so the energy may be far"
                f" off; call mf.{name}.reset(mf.mol)",
                # Past the class's `dump_flags`, `scf` and `kernel` too.
                stacklevel=_CALLER + 3,
            )
    return theirs(self, *rest, **options)


def _solvent_model(theirs: Function, grids: Any, *rest: Any, **options: Any) -> Any:
    """ddCOSMO and ddPCM take each atom's points by their places in the grid."""
    if isinstance(grids, BaseGrids):
        grids._keep_by_atom()
    return theirs(grids, *rest, **options)


def _grid_response(theirs: Function, grids: Any) -> Any:
    """PySCF partitions the points anew for this, not always as it did for the energy."""
    if kind_of(grids) is None:
        return theirs(grids)
    if _is_for_cells(grids):
        raise NotImplementedError(_NO_RESPONSE_IN_A_CELL)
    schemes = SCHEMES if pyscf_version() >= (2, 13) else [gen_grid.original_becke]
    _require_partition(grids, schemes, "grid response", "grids")

    # Before 2.15 it looks the radii up by charge, which a core potential lowers.
    mol, rows = grids.mol.view(type(grids.mol)), np.array(rows_of_radii(grids.mol))
    vars(mol)["atom_charges"] = lambda: rows
    stand_in = grids.view(type(grids))
    vars(stand_in)["mol"] = mol
    vars(stand_in)["radii_adjust"] = Partition.of(grids).adjustment
    return theirs(stand_in)


def _require_partition(grids: Any, schemes: Any, use: str, name: str) -> None:
    if grids.mol.natm > 1 and (setting := Partition.of(grids).unknown(schemes)):
        raise NotImplementedError(
            f"this version of PySCF has no {use} for this {setting};"
            f" set {name}.{setting} = pyscf.dft.Grids.{setting}, and run the SCF again"
        )


def _hessian(theirs: Function, self: Any, *rest: Any, **options: Any) -> Any:
    """It has grid response only for a nonlocal functional, and that only in Becke's cells."""
    mf, grids = self.base, _grids_of(self)
    if hasattr(rks_hessian, "get_dweight_dA") and mf.do_nlc() and kind_of(mf.nlcgrids):
        use = "Hessian of a nonlocal functional"
        _require_partition(mf.nlcgrids, [gen_grid.original_becke], use, "mf.nlcgrids")
    kind, hook = kind_of(grids), getattr(grids, "radi_method", None)
    if kind._is_coarse_in_the_core(hook) if kind else ShellHooks.owns(hook):
        message = too_coarse_for_a_hessian(kind.__name__ if kind else "Grids")
        warnings.warn(message, stacklevel=_CALLER + 1)  # Past `kernel` too.
    return theirs(self, *rest, **options)


_NO_RESPONSE_IN_A_CELL = (
    "PySCF has no grid response for the partition of PeriodicGrids;"
    " set grid_response = False, and raise the level if the forces need it"
)


def _forces(theirs: Function, self: Any, *rest: Any, **options: Any) -> Any:
    if self.grid_response and _is_for_cells(_grids_of(self)):
        raise NotImplementedError(_NO_RESPONSE_IN_A_CELL)
    return theirs(self, *rest, **options)


def _stress(theirs: Function, mf_grad: Any, *rest: Any, **options: Any) -> Any:
    if _is_for_cells(_grids_of(mf_grad)):
        raise NotImplementedError(
            "PySCF has no stress on PeriodicGrids; use pyscf.pbc.dft.UniformGrids,"
            " or take differences of the energies of strained cells"
        )
    return theirs(mf_grad, *rest, **options)


def _reset(theirs: Function, self: Any, cell: Any = None) -> Any:
    """With k-points, the oldest versions keep the last cell's grid in a scan."""
    if _is_for_cells(getattr(self, "grids", None)):
        self.grids.reset(cell)
    return theirs(self, cell)


def _density_fit(theirs: Function, self: Any, *rest: Any, **options: Any) -> Any:
    """For a cell, PySCF puts its own `BeckeGrids` in the place of any grid."""
    before = {name: getattr(self, name, None) for name in ["grids", "nlcgrids"]}
    fitted = theirs(self, *rest, **options)
    for name, grids in before.items():
        shells = getattr(grids, "radi_method", None)
        if _is_for_cells(grids):
            setattr(fitted, name, grids)
        elif kind_of(grids) or getattr(shells, "__module__", None) == __package__:
            warnings.warn(
                f"density fitting has replaced mf.{name} by PySCF's own BeckeGrids;"
                " use multiexp.pyscf.PeriodicGrids, which stays",
                stacklevel=_CALLER,
            )
    return fitted
