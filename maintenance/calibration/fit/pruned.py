"""Fits a row's grids: the map, the number of shells and each shell's sphere.

Each round replaces the cost by the sum of squares that touches it, and moves the grid. All
rows pay one price for a share of PySCF's points, so each takes what it needs, up to a limit.
"""

from dataclasses import dataclass, field, replace

import numpy as np

from ..cache import Array, cached, digest
from ..constants import Constants, released
from ..grid import LEVELS, stock
from ..molecules.molecule import KRYPTON
from ..molecules.rows import Row
from ..write.radial_constants import in_powers
from . import pruned_map, pruned_spheres
from .pruned_cost import Cost, Weighing
from .pruned_search import Fit, Search

_MOST_SHELLS = 160
# The runtime has these rules without its feature `large`, and what worked so must go on.
_SMALL_RULES = 100
_STARTS_FROM = {2: 3, 1: 2, 4: 3, 5: 4}
# The least factor between a level's points and those it starts from, so that any error falls.
_RISE = {1: 1.4, 2: 1.25, 4: 1.35, 5: 1.5}
_MORE_SHELLS = 1.22  # From a level to the next, as a first guess.
# Frequencies are lost in the core, and from a flat start no optimiser finds its way there.
_SOFT_CORE, _CORE, _HEAVY_CORE = (0.2, -0.7), (-1.0, -1.7), (-1.3, -2.0)
_FIRST_SPHERES = ((0.01, 0.2, 0.5, 1, 6, 10, 20), (6, 14, 50, 194, 302, 110, 26))
_ELASTICITY = 3.0  # The price goes as this power of 1 / points, or more steeply.
_STEP = 0.4  # In the logarithms of the slopes.
_SLACK = 0.99  # Spheres are discrete, so this share of the fewest points will do.


@dataclass(frozen=True)
class Model:
    """What the fit weighs, and what it may spend."""

    weighing: Weighing = field(default_factory=Weighing)
    price: float = 10.0
    """The cost of as many points as PySCF's grid has."""
    shares: tuple[tuple[float, float], ...] = ((0.0, 0.66),) * 4 + ((0.0, 0.7),)
    """By level, the least and the largest share of them."""
    bands: tuple[pruned_spheres.Band, ...] = ()
    """They hold from level 3."""
    ridge: float = 0.02
    reach: float = 0.85
    """The last shell is at least this share as far out as PySCF's."""
    settling: int = 3
    """The first rounds, which only climb."""
    rounds: int = 6
    hops: int = 2
    """In each of those later rounds. Level 3 has twice as many."""


def _budget(
    model: Model, row: Row, level: int, near: int
) -> tuple[float, float, float]:
    """The fewest points, the most, and PySCF's. `near` are those of the level before."""
    theirs = min(sum(stock(z, level).points) for z in row.charges)
    fewest, most = (share * theirs for share in model.shares[level - 1])
    # A correction takes no points away.
    fewest = max(fewest, sum(released()[row, level].points))
    if level < 3:
        most = min(most, near / _RISE[level])
    elif level > 3:
        fewest = max(fewest, near * _RISE[level])
        most = max(most, fewest)
    return min(fewest, most), most, theirs


def _fit_level(model: Model, row: Row, cost: Cost, level: int, fit: Fit) -> Fit:
    """`fit` is the start. Except at level 3, it is the next level toward 3."""
    fewest, most, theirs = _budget(model, row, level, sum(fit.points))
    target = cost.target(level, fit.grid if level > 3 else None)
    reach = model.reach * float(np.median([stock(z, level).r[-1] for z in row.charges]))
    hops = model.hops * (2 if level == 3 else 1)
    small = len(released()[row, level].points) <= _SMALL_RULES
    shells = _SMALL_RULES if small else _MOST_SHELLS
    n = round(len(fit.points) * _MORE_SHELLS ** np.sign(level - 3))
    fit = fit.with_shells(min(n, shells), fit.series)

    usual = model.price / theirs
    slopes = cost.touching(None, target)[1]
    bands = model.bands if level >= 3 else ()
    floors = pruned_spheres.raised(pruned_spheres.floors(row, level), bands)
    search = Search(
        cost.errors.pooled(slopes), usual, model.ridge, reach, shells, floors
    )
    random = np.random.default_rng(0)
    candidates: list[tuple[float, Fit]] = []
    for turn in range(model.settling + model.rounds):
        settled = turn >= model.settling
        fit = search.hopped(fit, hops, random) if settled else search.climbed(fit)
        # The points that the usual price would buy, within their limits.
        total = sum(fit.points)
        budget = total * (search.price / usual) ** (1 / _ELASTICITY)
        budget = np.clip(budget, fewest, most)
        price = search.price * np.clip(total / budget, 0.6, 1.6) ** _ELASTICITY
        if settled and not _SLACK * fewest <= total <= most:
            fit = search.within(fit, np.clip(total, fewest, most))
        value, touching = cost.touching(fit.grid, target)
        if settled:
            candidates.append((value + usual * max(sum(fit.points), fewest), fit))
        # Part of the step, since the worst site would otherwise change with each.
        slopes = slopes ** (1 - _STEP) * touching**_STEP
        ridge = model.ridge * price * total
        search = replace(
            search, pooled=cost.errors.pooled(slopes), price=price, ridge=ridge
        )
    return min(candidates, key=lambda pair: pair[0])[1]


def _start(row: Row) -> Fit:
    soft = row.ecp or row.last <= 2
    line = _SOFT_CORE if soft else _CORE if row.last <= KRYPTON else _HEAVY_CORE
    series = np.pad(line, (0, pruned_map.TERMS - len(line)))
    n = round((0.7 if soft else 0.95) * len(stock(row.last, 3).r))
    sizes = np.interp(pruned_map.radii(series, n)[0], *_FIRST_SPHERES)
    return Fit(series, [round(size) for size in sizes])


def _fitted(model: Model, row: Row, cost: Cost, level: int, start: Fit) -> Fit:
    """`_fit_level`, from the cache."""

    def compute() -> Array:
        return np.concatenate(_fit_level(model, row, cost, level, start))

    own = replace(model, shares=model.shares[level - 1 : level])
    begun = digest(start.series), start.points, released()[row, level]
    found = cached((own, row, level, cost.digest, begun), compute)
    series, points = np.split(found, [pruned_map.TERMS])
    return Fit(series, points.astype(int).tolist())


def _constants(fit: Fit) -> Constants:
    terms = in_powers(pruned_map.coefficients(fit.series)[None])
    return Constants(np.ravel(terms).astype(int).tolist(), fit.points)


def fit_row(model: Model, row: Row, cost: Cost) -> list[Constants]:
    """A grid for each level."""
    fits = {3: _fitted(model, row, cost, 3, _start(row))}
    for level, source in _STARTS_FROM.items():
        fits[level] = _fitted(model, row, cost, level, fits[source])
    return [_constants(fits[level]) for level in LEVELS]
