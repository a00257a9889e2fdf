"""A pruned grid as the runtime holds it, and those of the last release before the fit."""

import ast
import subprocess
from functools import cache
from typing import NamedTuple

import numpy as np

from .cache import ROOT
from .fit.nodes import Nodes
from .grid import LEVELS, Grid
from .molecules.rows import ROWS, Row
from .write.radial_constants import UNIT, basis

SOURCE = "src/pruned/fitted.rs"
RELEASE = "ec40882"
"""A grid of this release stays, unless it is found short."""


class Constants(NamedTuple):
    terms: list[int]
    """Of Q, in multiples of `UNIT`."""
    points: list[int]

    @property
    def grid(self) -> Grid:
        nodes = Nodes([len(self.points)], (1, len(self.terms)))
        [(r, u)] = nodes.grids(basis(len(self.terms)) @ self.terms * UNIT)
        return Grid(r, u, self.points)


Table = dict[tuple[Row, int], Constants]
"""By row and by level."""


def read(source: str) -> Table:
    """From the text of `SOURCE`."""
    lines = [line for line in source.splitlines() if line.startswith("        ([")]
    places = [(row, level) for row in ROWS for level in LEVELS]
    table = {}
    for place, line in zip(places, lines, strict=True):
        [(terms, runs)] = ast.literal_eval(line.strip().replace("&", ""))
        table[place] = Constants(terms, np.repeat(*np.transpose(runs)).tolist())
    return table


@cache
def released() -> Table:
    show = ["git", "-C", str(ROOT), "show", f"{RELEASE}:{SOURCE}"]
    return read(subprocess.check_output(show, encoding="utf-8"))
