"""What the pruned fit makes small: a power of the judge's score, on the training sites.

A site's score is that which its molecule would have if all atoms of its element had this
one's error, and the others had PySCF's. So each row is fitted alone.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..cache import Array, digest
from ..densities.cells import DEFAULT, OTHER_PARTITIONS
from ..densities.survey import FITTED, QUANTITIES, RYDBERG, Quantity
from ..grid import LEVELS, Grid, stock
from ..score import floor
from .errors import Errors
from .norms import Norms
from .sites import Site


class Aim(NamedTuple):
    """Some quantities that have one score."""

    shares: dict[Quantity, float]
    floor: float = 1.0
    """Times the judge's."""
    evenness: float = 0.5
    """The power in the mean over them. At 0, the judge's, one could be given up."""
    luck: float = 0.5
    """A radial error has one value at all orientations, so a norm's may be small by luck.
    Only this share of its mean square is counted on. At 0 no radial error counts at all."""


def _moved(order: int) -> dict[Quantity, float]:
    return {q: 1.0 for q in QUANTITIES if q.derivative == order}


def _in(partition: str) -> dict[Quantity, float]:
    return {q: 1.0 for q in QUANTITIES if q.partition == partition}


# Each of the fitted functionals stands for those of the judge that are like it.
_ENERGIES = dict(
    zip(map(Quantity, FITTED), (1.2, 2.4, 1.3, 1.4, 1.3, 1.2), strict=True)
)
SPREAD = "Spread"
"""How the energy of an open shell varies with its orientation."""
GAIN = "Gain"
"""This aim's norm is not PySCF's error, but a share of our own at the level below."""
AIMS = {
    DEFAULT: Aim(_ENERGIES),
    **{partition: Aim(_in(partition)) for partition in OTHER_PARTITIONS},
    # A user's forces are those of one functional, so none makes up for another.
    "Forces": Aim(_moved(1), 1.0, 2.0, 0.1),
    "Hessians": Aim(_moved(2), 50.0, 2.0),
    RYDBERG: Aim({Quantity(RYDBERG): 1.0}, 20.0),
    SPREAD: Aim({Quantity("r²SCAN"): 1.0}, 0.3, luck=0.0),
    GAIN: Aim(_ENERGIES, 0.3),
}


@dataclass(frozen=True)
class Weighing:
    worth: tuple[float, ...] = (1.0, *[0.02] * 5, 0.1, 0.03, 0.05, 0.01, 0.2)
    """Of each of `AIMS`."""
    power: float = 4.0
    """Of a site's score. The larger it is, the more the worst molecules count."""
    gain: float = 0.55
    """The share of its error that a site should keep from one level to the next."""
    spatial: float = 3.0
    """The weight of an atom in a molecule that is not linear, where the others have 1."""
    crowded: float = 4.0
    """That of an atom in a crowded molecule."""
    organic: float = 3.0
    """A factor on those, in a molecule of H, C, N and O alone."""
    largest: float = 100.0
    """No energy's norm is more floors than this, however poor PySCF's grid is."""


class Target(NamedTuple):
    """What a grid is held against. The arrays are by site, by aim and by quantity."""

    norms: Array
    rest: Array
    """The mean square error of the molecule's other elements."""
    floors: Array
    weights: Array
    """By site and by aim."""


def _mass(weighing: Weighing, site: Site) -> float:
    mass = weighing.crowded if site.crowded else 1 if site.axial else weighing.spatial
    return mass * (weighing.organic if site.organic else 1)


def _share_of_points(site: Site) -> float:
    """That which its element has in its molecule."""
    points = [_POINTS[z] for z in site.molecule.charges]
    return site.alike * _POINTS[site.z] / sum(points)


_POINTS = {z: sum(stock(z, 3).points) for z in range(1, 104)}
_SHARES = np.array([[a.shares.get(q, 0) for q in QUANTITIES] for a in AIMS.values()])
_SHARES /= _SHARES.sum(axis=1, keepdims=True)
_FLOORS = np.array([[aim.floor] for aim in AIMS.values()])
_EVENNESS = np.array([aim.evenness for aim in AIMS.values()])
_LUCK = np.array([[aim.luck] for aim in AIMS.values()])
_SPREAD = list(AIMS).index(SPREAD)
_MOVED = np.array([q.derivative > 0 for q in QUANTITIES])


def _by_aim(squares: Array, radial_shares: Array) -> Array:
    """From the radial and the angular ones, by site and by quantity."""
    radial, angular = squares[:, :, None]
    return np.asarray(radial_shares * radial + angular)


class Cost:
    """Of grids on some sites."""

    def __init__(self, weighing: Weighing, norms: Norms) -> None:
        self.errors, self._weighing = Errors(list(norms)), weighing
        self.digest = (
            digest(np.array(list(norms.values()))),
            self.errors.digest,
            [*norms],
        )
        """Stands for the data in a key."""
        self._alike = np.array([[[site.alike]] for site in norms])
        # Our own and the rest, by level, radial and angular, by site and by quantity.
        self._norms = np.transpose(list(norms.values()), (1, 2, 3, 0, 4))

        masses = np.array([[_mass(weighing, site)] for site in norms])
        masses = masses * (self.errors.known @ _SHARES.T > 0)
        masses[:, _SPREAD] = [site.open_shell for site in norms]
        self._masses = masses / np.maximum(masses.sum(axis=0), 1)
        # The price is on this row's points, which are only some of a molecule's.
        shares = np.array([[_share_of_points(site)] for site in norms])
        self._weights = self._masses * weighing.worth / shares

    def target(self, level: int, below: Grid | None = None) -> Target:
        """The fit's. `below` is our grid of the level below, if this one is to gain on it."""
        return self._target(level, below, _LUCK)

    def judges_target(self, level: int) -> Target:
        """It counts all of PySCF's error."""
        return self._target(level, None, np.sign(_LUCK))

    def _target(self, level: int, below: Grid | None, luck: Array) -> Target:
        index, weighing = LEVELS.index(level), self._weighing
        floors = _FLOORS * floor(level)
        most = np.where(_MOVED, np.inf, weighing.largest * floors) ** 2
        own, rest = (_by_aim(part[index], luck) for part in self._norms)
        own *= self._alike
        # Each atom has forces of its own, and a light one is the easiest to move.
        rest = np.where(_MOVED, np.minimum(rest, 3 * own), rest)
        rest[:, _SPREAD] = 0
        rest = rest * np.minimum(most / (own + rest + floors**4), 1)
        norms, weights = np.minimum(own + rest, most), self._weights.copy()
        if below is None:
            weights[:, -1] = 0
        else:
            rest[:, -1] *= 0.5
            before = self._alike * _by_aim(self.errors.squares(below), luck)
            norms[:, -1] = rest[:, -1] + weighing.gain**2 * before[:, -1]
        return Target(np.sqrt(norms), rest, floors, weights)

    def _errors(self, grid: Grid, target: Target) -> Array:
        own = self._alike * _by_aim(self.errors.squares(grid), np.sign(_LUCK))
        return np.asarray(np.sqrt(own + target.rest))

    def scores(self, grid: Grid, target: Target) -> Array:
        """By site and by aim."""
        errors = self._errors(grid, target)
        ratios = (errors + target.floors) / (target.norms + target.floors)
        return np.asarray(np.exp((np.log(ratios) * _SHARES).sum(axis=2)))

    def summary(self, grid: Grid, target: Target) -> tuple[Array, float]:
        """The geometric mean of each aim's scores, and the worst score of the first."""
        scores = self.scores(grid, target)
        return np.exp((self._masses * np.log(scores)).sum(axis=0)), scores[:, 0].max()

    def touching(self, grid: Grid | None, target: Target) -> tuple[float, Array]:
        """The cost, and its slope by each of `Errors.squares`. No grid stands for the norms."""
        norms, _, floors, weights = target
        errors = norms if grid is None else self._errors(grid, target)
        parts = _SHARES * ((errors + floors) / (norms + floors)) ** _EVENNESS[:, None]
        means = parts.sum(axis=2)
        terms = weights * means ** (self._weighing.power / _EVENNESS)
        # The slope by a square has no bound where an error vanishes.
        roots = np.maximum(errors, 0.2 * (norms + floors))
        slopes = (terms / means)[..., None] * parts / (2 * roots * (errors + floors))
        cost = float(terms.sum() / self._weighing.power)
        both = np.array([np.sign(_LUCK) * slopes, slopes])
        return cost, (self._alike * both).sum(axis=2)
