"""What an error is measured against: that of PySCF's grid on the same molecule."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from ..cache import Array, cached, in_parallel
from ..grid import LEVELS, stock
from ..molecules.molecule import KRYPTON, Molecule
from ..molecules.rows import ROWS, Row
from .errors import Errors
from .sites import Site


class Norm(NamedTuple):
    """Mean square errors: by level, radial and angular, and by quantity."""

    own: Array
    """That of the site itself."""
    rest: Array
    """The sum over its molecule's atoms of other elements."""


Norms = dict[Site, Norm]


def _surveyed(sites: list[Site]) -> list[Site]:
    """Fills the cache, with one SCF for them all. Where that fails, none is left."""
    try:
        for site in sites:
            site.survey()
    except RuntimeError:
        print(f"left out, since its SCF does not converge: {sites[0].molecule.label}")
        return []
    return sites


def _of_stock(sites: list[Site]) -> Array:
    """For sites of one element: by site, and then as in a `Norm`."""
    errors = Errors(sites)

    def compute() -> Array:
        squares = [errors.squares(stock(sites[0].z, level)) for level in LEVELS]
        return np.moveaxis(np.array(squares), 2, 0)

    return cached(("norms", sites, errors.digest), compute)


def norms(molecules: list[list[Site]]) -> dict[Row, Norms]:
    """From each molecule's sites, those that each row learns from.

    Outside its core a heavy atom is the same with all electrons as under a potential, so
    the one row learns from the other's sites too.
    """
    elements: dict[int, list[Site]] = defaultdict(list)
    for sites in in_parallel("densities to fit", _surveyed, molecules):
        for site in sites:
            elements[site.z].append(site)
    found = in_parallel("PySCF's errors", _of_stock, list(elements.values()))
    own: dict[Site, Array] = {}
    alike: dict[tuple[Molecule, int], list[Array]] = defaultdict(list)
    for sites, squares in zip(elements.values(), found, strict=True):
        for site, square in zip(sites, squares, strict=True):
            own[site] = square
            alike[site.molecule, site.z].append(square)

    rows: dict[Row, Norms] = {row: {} for row in ROWS}
    for site, square in own.items():
        # An element that has no site in the molecule counts like this one.
        others = [z for z in site.molecule.charges if z != site.z]
        each = [np.mean(alike.get((site.molecule, z), [square]), 0) for z in others]
        rows[site.row][site] = norm = Norm(square, sum(each, np.zeros_like(square)))
        if site.z > KRYPTON:
            rows[site.row._replace(ecp=False)][site] = norm
    return rows
