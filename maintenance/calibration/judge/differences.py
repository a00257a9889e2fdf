"""Errors of energy differences, in which the errors of the cores may cancel."""

import numpy as np

from ..cache import Array, in_parallel
from ..molecules.molecule import Molecule
from ..molecules.pruned_judged import CURVE, REACTIONS
from .pruned import OURS, STOCK, Judged

_TURNS = 3


def _errors(molecule: Molecule) -> Array:
    """For our grid and PySCF's, by orientation and by functional."""
    judged = Judged(molecule)
    found = [judged.errors(judged.grids(name, 3), 3) for name in (OURS, STOCK)]
    return np.array(found)[:, :_TURNS, 0, 1:]


def reactions() -> Array:
    """By reaction, and then as `_errors`."""
    members = list(dict.fromkeys(m for reaction in REACTIONS for m in reaction))
    errors = dict(zip(members, in_parallel("reactions", _errors, members), strict=True))
    return np.array([sum(k * errors[m] for m, k in r.items()) for r in REACTIONS])


def curve() -> Array:
    """The error's standard deviation along the curve, by functional and by grid."""
    spreads = np.var(in_parallel("a weak dimer", _errors, CURVE), axis=0)
    return np.asarray(np.sqrt(spreads.mean(axis=1)).T)
