"""Which released grids fall short. Only those are replaced, so that other energies stay.

A few judged molecules could pass a grid by luck. So the judge's score and its limits are
applied to all of a row's sites, of which the released fit saw only some usual ones.
"""

import numpy as np

from ..constants import Constants, released
from ..densities.cells import OTHER_PARTITIONS
from ..grid import LEVELS
from ..molecules.rows import Row
from ..score import WORST
from .pruned_cost import AIMS, Cost
from .pruned_spheres import floors, least

_MEAN, _MEAN_AT_LEVEL_3, _IN_OTHER_PARTITIONS = 1.2, 1.0, 1.5
_CORE = 1.0  # bohr
_RISE = 1.25  # The least factor between the points of two levels that tells them apart.


def faults(row: Row, cost: Cost, level: int, others: list[Constants]) -> list[str]:
    """Those of the released grid. `others` would be the row's grids, by level."""
    grid = released()[row, level].grid
    means, worst = cost.summary(grid, cost.judges_target(level))
    partitions = means[np.isin(list(AIMS), OTHER_PARTITIONS)]
    coarse = np.less(grid.points, least(floors(row, level), grid.r))[grid.r < _CORE]
    below = sum(others[level - 2].points) if level > 1 else 0
    found = {
        "worst molecule": worst > WORST,
        "mean": means[0] > (_MEAN_AT_LEVEL_3 if level == 3 else _MEAN),
        "partitions": level == 3 and partitions.max() > _IN_OTHER_PARTITIONS,
        "excitations": level >= 3 and row.first > 10 and not row.ecp and coarse.any(),
        "no finer than the level below": sum(grid.points) < _RISE * below,
    }
    return [name for name, short in found.items() if short]


def corrected(row: Row, cost: Cost, fits: list[Constants]) -> list[Constants]:
    """By level, the fit where the released grid has a fault, and otherwise that grid."""
    grids = list(fits)
    for level in LEVELS:
        if not (found := faults(row, cost, level, grids)):
            grids[level - 1] = released()[row, level]
        print(f"{row.name}, level {level}:", ", ".join(found) or "kept", flush=True)
    return grids
