"""What the pruned fit makes small: a power of the judge's score, on the training sites.

A site's score is that which its molecule would have if all of its atoms had this one's
error. So each row is fitted alone, and is good beside any other.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..cache import Array
from ..densities.cells import DEFAULT, OTHER_PARTITIONS
from ..densities.survey import FITTED, QUANTITIES, RYDBERG, Quantity
from ..grid import Grid
from ..score import floor
from .errors import Errors
from .norms import Norms


class Aim(NamedTuple):
    """Some quantities that have one score."""

    shares: dict[Quantity, float]
    floor: float = 1.0
    """Times the judge's."""


def _moved(order: int) -> dict[Quantity, float]:
    names = {"PBE": 2.0, "r²SCAN": 0.7, "M06-2X": 1.0}
    return {Quantity(name, order): share for name, share in names.items()}


def _in(partition: str) -> dict[Quantity, float]:
    return {q: 1.0 for q in QUANTITIES if q.partition == partition}


# Each of the fitted functionals stands for those of the judge that are like it.
_ENERGIES = dict(
    zip(map(Quantity, FITTED), (1.2, 2.4, 1.3, 1.4, 1.3, 1.2), strict=True)
)
AIMS = {
    DEFAULT: Aim(_ENERGIES),
    **{partition: Aim(_in(partition)) for partition in OTHER_PARTITIONS},
    "Forces": Aim(_moved(1), 2.0),
    "Hessians": Aim(_moved(2), 50.0),
    RYDBERG: Aim({Quantity(RYDBERG): 1.0}, 300.0),
}


@dataclass(frozen=True)
class Weighing:
    worth: tuple[float, ...] = (1.0, *[0.05] * len(OTHER_PARTITIONS), 0.2, 0.1, 0.02)
    """Of each of `AIMS`."""
    power: float = 2.5
    """Of a site's score. The larger it is, the more the worst molecules count."""
    evenness: float = 0.6
    """The power in a mean over quantities. At 0, the judge's, one could be given up."""
    spatial: float = 2.5
    """The weight of an atom in a molecule that is not linear, where the others have 1."""
    crowded: float = 3.0
    """That of an atom in a crowded molecule."""
    largest: float = 100.0
    """No energy's norm is more floors than this, however poor PySCF's grid is."""


class Cost:
    """Of grids on some sites."""

    def __init__(self, weighing: Weighing, norms: Norms) -> None:
        self.errors, self._weighing = Errors(list(norms)), weighing
        self._atoms = np.array([[len(site.molecule.atoms)] for site in norms])
        own, mean = np.array(list(norms.values())).swapaxes(0, 1)
        # Each atom has forces of its own, and a light one is the easiest to move.
        self._moved = np.array([q.derivative > 0 for q in QUANTITIES])
        self._norms = np.where(self._moved, np.sqrt(own * mean), mean)

        aims = AIMS.values()
        shares = np.array([[aim.shares.get(q, 0) for q in QUANTITIES] for aim in aims])
        self._shares = shares / shares.sum(axis=1, keepdims=True)
        self._floors = [aim.floor for aim in aims] @ (shares > 0)
        kinds = [[site.crowded for site in norms], [site.axial for site in norms]]
        masses = np.select(kinds, [weighing.crowded, 1.0], weighing.spatial)
        masses = masses[:, None] * (self.errors.known @ self._shares.T > 0)
        self._masses = masses / masses.sum(axis=0)
        self._weights = self._masses * weighing.worth

    def _parts(self, squares: Array | None, level: int) -> tuple[Array, Array, Array]:
        """By site and quantity: the molecule's error, the floor, and the score's ratio."""
        floors = self._floors * floor(level)
        stock = np.sqrt(self._atoms * self._norms[:, level - 1])
        most = np.where(self._moved, np.inf, self._weighing.largest * floors)
        stock = np.minimum(stock, most)
        errors = stock if squares is None else np.sqrt(self._atoms * squares)
        return errors, floors, (errors + floors) / (stock + floors)

    def scores(self, grid: Grid, level: int) -> Array:
        """By site and by aim, as the judge would give them."""
        ratios = self._parts(self.errors.squares(grid), level)[2]
        return np.asarray(np.exp(np.log(ratios) @ self._shares.T))

    def summary(self, grid: Grid, level: int) -> tuple[Array, float]:
        """The geometric mean of each aim's scores, and the worst score of the first."""
        scores = self.scores(grid, level)
        return np.exp((self._masses * np.log(scores)).sum(axis=0)), scores[:, 0].max()

    def touching(self, grid: Grid | None, level: int) -> tuple[float, Array]:
        """The cost, and its slope by each mean square error. No grid stands for PySCF's."""
        squares = None if grid is None else self.errors.squares(grid)
        errors, floors, ratios = self._parts(squares, level)
        power, evenness = self._weighing.power, self._weighing.evenness
        means = ratios**evenness @ self._shares.T
        terms = self._weights * means ** (power / evenness)
        by_logarithm = (terms / means) @ self._shares * ratios**evenness
        # The slope by a square has no bound where an error vanishes.
        roots = np.maximum(errors, 0.2 * (errors + floors) / ratios)
        slopes = by_logarithm * self._atoms / (2 * roots * (errors + floors))
        return float(terms.sum() / power), slopes
