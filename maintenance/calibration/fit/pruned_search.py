"""Looks for the grid with the least sum of squares, plus a price on its points."""

from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import numpy as np

from ..cache import Array
from ..grid import Grid
from . import pruned_map, pruned_spheres
from .errors import Pooled

_FEWEST_SHELLS = 12
_STRIDE = 0.07  # The share by which the number of shells is varied.
_JUMP = 0.4  # The largest scatter of a jump in the first term of the series.
_PROMISING = 1.03  # A jump that ends within this factor of the best cost is polished.


class Fit(NamedTuple):
    series: Array
    points: list[int]

    @property
    def grid(self) -> Grid:
        r, dr = pruned_map.radii(self.series, len(self.points))
        return Grid(r, r * r * dr, self.points)

    def with_shells(self, n: int, series: Array) -> "Fit":
        """On another map, with the spheres at the radii where they are now."""
        r = pruned_map.radii(series, n)[0]
        nearest = abs(np.log(r[:, None] / self.grid.r)).argmin(axis=1)
        return Fit(series, [self.points[k] for k in nearest])


@dataclass(frozen=True)
class Search:
    """For one sum of squares and one price."""

    pooled: Pooled
    price: float
    ridge: float
    reach: float
    shells: int
    """The most that there may be."""
    floors: pruned_spheres.Floors

    def _cost(self, n: int, *terms: pruned_map.Term) -> pruned_map.Cost:
        return pruned_map.Cost(n, [self.pooled.radial, *terms], self.ridge, self.reach)

    def pruned(self, fit: Fit, kicks: int) -> tuple[float, Fit]:
        n = len(fit.points)
        r, dr = pruned_map.radii(fit.series, n)
        smallest = pruned_spheres.least(self.floors, r)
        points, cost = pruned_spheres.choose(
            self.pooled, r, dr, smallest, self.price, fit.points, kicks
        )
        return cost + self._cost(n)(fit.series)[0], Fit(fit.series, points)

    def _resized(self, fit: Fit, n: int, jump: Array | float = 0) -> tuple[float, Fit]:
        expense = pruned_map.expense(fit.grid.r, fit.points, self.price)
        series = self._cost(n, expense).minimum(fit.series + jump, 60)
        return self.pruned(fit.with_shells(n, series), 60)

    def climbed(self, fit: Fit) -> Fit:
        """With more or fewer shells, for as long as that pays."""
        stride = max(1, round(_STRIDE * len(fit.points)))
        best = self._resized(fit, len(fit.points))
        for step in (stride, -stride):
            first = best
            while _FEWEST_SHELLS <= (n := len(best[1].points) + step) <= self.shells:
                trial = self._resized(best[1], n)
                if trial[0] >= best[0]:
                    break
                best = trial
            if best is not first:
                break
        return best[1]

    def polished(self, fit: Fit) -> tuple[float, Fit]:
        """Each shell keeps its sphere while the map moves, and then they are chosen anew."""
        angular = partial(self.pooled.angular, points=fit.points)
        series = self._cost(len(fit.points), angular).minimum(fit.series, 25)
        return self.pruned(Fit(series, fit.points), 60)

    def hopped(self, fit: Fit, hops: int, random: np.random.Generator) -> Fit:
        """The best of the valleys that random jumps of the map and of n lead to."""
        best = self.polished(fit)
        for _ in range(hops):
            series, points = best[1]
            n = round(len(points) * (1 + _STRIDE * random.normal()))
            n = min(max(n, _FEWEST_SHELLS), self.shells)
            jump = _JUMP * random.random() * random.normal(size=len(series))
            jump /= 1 + np.arange(len(series))
            cost, trial = self._resized(best[1], n, jump)
            if cost < _PROMISING * best[0]:
                best = min(best, self.polished(trial), key=lambda pair: pair[0])
        return best[1]

    def within(self, fit: Fit, budget: float) -> Fit:
        """With the spheres of the price that spends most of the budget."""

        def at(logarithm: float) -> Fit:
            search = replace(self, price=self.price * np.exp(logarithm))
            return search.pruned(fit, 150)[1]

        low, high = -1.5, 0.0
        while sum((best := at(high)).points) > budget:
            low, high = high, high + 0.5
        for _ in range(5):
            trial = at(middle := (low + high) / 2)
            if sum(trial.points) > budget:
                low = middle
            else:
                high, best = middle, max(best, trial, key=lambda f: sum(f.points))
        return best
