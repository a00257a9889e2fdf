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
    """Mean square errors, by level and by quantity."""

    own: Array
    """That of the site itself."""
    mean: Array
    """For each atom of its molecule."""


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
    """For sites of one element: by site, by level and by quantity."""
    errors = Errors(sites)

    def compute() -> Array:
        return np.stack([errors.squares(stock(sites[0].z, k)) for k in LEVELS], axis=1)

    return cached(("stock errors", sites, errors.digest), compute)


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
        atoms = (alike.get((site.molecule, z)) for z in site.molecule.charges)
        mean = np.mean(
            [np.mean(squares, axis=0) for squares in atoms if squares], axis=0
        )
        rows[site.row][site] = Norm(square, mean)
        if site.z > KRYPTON:
            rows[site.row._replace(ecp=False)][site] = Norm(square, mean)
    return rows
