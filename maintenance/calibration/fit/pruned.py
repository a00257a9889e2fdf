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
from .norms import Norms
from .pruned_cost import Cost, Weighing
from .pruned_search import Fit, Search

_MOST_SHELLS = 160
# The runtime has these rules without its feature `large`, and what worked so must go on.
_SMALL_RULES = 100
_STARTS_FROM = {2: 3, 1: 2, 4: 3, 5: 4}
_MORE_SHELLS = 1.22  # From a level to the next, as a first guess.
# Frequencies are lost in the core, and from a flat start no optimiser finds its way there.
_SOFT_CORE, _CORE, _HEAVY_CORE = (0.2, -0.7), (-1.0, -1.7), (-1.3, -2.0)
_FIRST_SPHERES = ((0.01, 0.2, 0.5, 1, 6, 10, 20), (6, 14, 50, 194, 302, 110, 26))
_ELASTICITY = 2.2  # The price goes as this power of 1 / points, or more steeply.


@dataclass(frozen=True)
class Model:
    """What the fit weighs, and what it may spend."""

    weighing: Weighing = field(default_factory=Weighing)
    price: float = 3.5
    """The cost of as many points as PySCF's grid has."""
    most: float = 0.59
    """No grid has more than this share of them."""
    shares: dict[int, float] = field(default_factory=dict)
    """By level, those that are fixed instead."""
    rise: float = 1.35
    """From a level to the next the points rise by this factor, so that any error falls."""
    ridge: float = 0.04
    reach: float = 0.85
    """The last shell is at least this share as far out as PySCF's."""
    rounds: int = 3
    hops: int = 2
    """In each round. Level 3 has twice as many."""


def _budget(
    model: Model, row: Row, level: int, near: int
) -> tuple[float, float, float]:
    """The fewest points, the most, and PySCF's. `near` are those of the level before."""
    theirs = min(sum(stock(z, level).points) for z in row.charges)
    if level in model.shares:
        return (model.shares[level] * theirs,) * 2 + (theirs,)
    # A correction takes no points away.
    fewest: float = sum(released()[row, level].points)
    most = model.most * theirs
    if level < 3:
        most = min(most, near / model.rise)
    elif level > 3:
        fewest = max(fewest, near * model.rise)
        most = max(most, fewest)
    return min(fewest, most), most, theirs


def _fit_level(model: Model, row: Row, cost: Cost, level: int, fit: Fit) -> Fit:
    """`fit` is the start. Except at level 3, it is the next level toward 3."""
    fewest, most, theirs = _budget(model, row, level, sum(fit.points))
    reach = model.reach * float(np.median([stock(z, level).r[-1] for z in row.charges]))
    hops = model.hops * (2 if level == 3 else 1)
    small = len(released()[row, level].points) <= _SMALL_RULES
    shells = _SMALL_RULES if small else _MOST_SHELLS
    n = round(len(fit.points) * _MORE_SHELLS ** np.sign(level - 3))
    fit = fit.with_shells(min(n, shells), fit.series)

    usual = model.price / theirs
    slopes = cost.touching(None, level)[1]
    floors = pruned_spheres.floors(row, level)
    search = Search(
        cost.errors.pooled(slopes), usual, model.ridge, reach, shells, floors
    )
    random = np.random.default_rng(0)
    for turn in range(2 * model.rounds):
        settling = turn < model.rounds
        fit = search.climbed(fit) if settling else search.hopped(fit, hops, random)
        # The points that the usual price would buy, within their limits.
        total = sum(fit.points)
        budget = total * (search.price / usual) ** (1 / _ELASTICITY)
        budget = np.clip(budget, fewest, most)
        price = search.price * np.clip(total / budget, 0.6, 1.6) ** _ELASTICITY
        # Half of the step, since the worst site would otherwise change with each.
        slopes = (slopes + cost.touching(fit.grid, level)[1]) / 2
        ridge = model.ridge * price * total
        search = replace(
            search, pooled=cost.errors.pooled(slopes), price=price, ridge=ridge
        )
    return search.within(search.polished(search.within(fit, budget))[1], budget)


def _start(row: Row) -> Fit:
    soft = row.ecp or row.last <= 2
    line = _SOFT_CORE if soft else _CORE if row.last <= KRYPTON else _HEAVY_CORE
    series = np.pad(line, (0, pruned_map.TERMS - len(line)))
    n = round((0.7 if soft else 0.95) * len(stock(row.last, 3).r))
    sizes = np.interp(pruned_map.radii(series, n)[0], *_FIRST_SPHERES)
    return Fit(series, [round(size) for size in sizes])


def _fit_levels(model: Model, row: Row, cost: Cost) -> Array:
    """For each level, the runtime's terms and then the spheres, filled up with zeros."""
    fits = {3: _fit_level(model, row, cost, 3, _start(row))}
    for level, source in _STARTS_FROM.items():
        fits[level] = _fit_level(model, row, cost, level, fits[source])
    table = np.zeros((len(LEVELS), pruned_map.TERMS + _MOST_SHELLS))
    for values, (series, points) in zip(
        table, map(fits.__getitem__, LEVELS), strict=True
    ):
        terms = in_powers(pruned_map.coefficients(series)[None])
        values[: len(terms) + len(points)] = [*np.ravel(terms), *points]
    return table


def fit_row(model: Model, row: Row, norms: Norms, cost: Cost) -> list[Constants]:
    """A grid for each level. `cost` is that of these `norms`."""
    data = list(norms), cost.errors.digest, digest(np.array(list(norms.values())))
    before = [released()[row, level] for level in LEVELS]
    table = cached((model, row, data, before), lambda: _fit_levels(model, row, cost))
    terms, spheres = np.hsplit(table.astype(int), [pruned_map.TERMS])
    return [
        Constants(first.tolist(), sizes[sizes > 0].tolist())
        for first, sizes in zip(terms, spheres, strict=True)
    ]
