"""Scores a model of the pruned fit on training molecules that it is fitted without."""

import numpy as np

from ..cache import Array, in_parallel
from ..fit.norms import Norms
from ..fit.pruned import fit_row
from ..fit.pruned_cost import AIMS, Cost
from ..fit.pruned_models import model_of
from ..grid import LEVELS, stock
from ..molecules.rows import Row

_EVERY = 4  # One molecule in so many is held out.


def _scores(job: tuple[Row, Norms]) -> Array:
    """By level: the share of PySCF's points, the worst site's score, and each aim's."""
    (row, norms), model = job, model_of(job[0])
    held = list(dict.fromkeys(site.molecule for site in norms))[1::_EVERY]
    seen = {site: norm for site, norm in norms.items() if site.molecule not in held}
    unseen = Cost(model.weighing, {s: n for s, n in norms.items() if s not in seen})
    fits = fit_row(model, row, Cost(model.weighing, seen))
    table = []
    for level, fit in zip(LEVELS, fits, strict=True):
        share = sum(fit.points) / sum(stock(row.first, level).points)
        means, worst = unseen.summary(fit.grid, unseen.judges_target(level))
        table.append([share, worst, *means])
    return np.array(table)


def validate(norms: dict[Row, Norms]) -> None:
    scores = np.array(in_parallel("rows, held out", _scores, list(norms.items())))
    print("Points", "Worst", *AIMS, sep="; ")
    for row, by_level in zip(norms, scores, strict=True):
        print(f"{row.name:32}", *(f"{value:.2f}" for value in by_level[2]))
    for level, means in zip(LEVELS, np.exp(np.log(scores).mean(axis=0)), strict=True):
        print(f"{f'All at level {level}':32}", *(f"{value:.2f}" for value in means))
