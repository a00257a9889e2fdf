"""The model of each row. Most have the plain one."""

from dataclasses import replace

from ..molecules.molecule import SYMBOLS
from ..molecules.rows import Row, row_of
from .pruned import Model
from .pruned_cost import Weighing

_LIGHT = Weighing(worth=(1.0, 0.15, 0.05, 0.1, 0.03, 0.03, 0.15, 0.05, 0.008))
"""For the elements that come many to a molecule. In a partition without radii, hydrogen's
cell reaches its neighbour's core, and that takes spheres of 302 points."""
_STEEPER = 3.2
_WIDER = Model(Weighing(power=_STEEPER), most=0.68)
"""For the rows whose worst molecules would otherwise be over the limit."""

_MODELS = {
    ("H", False): Model(_LIGHT, shares={3: 0.51}, hops=4),
    ("C", False): Model(_LIGHT, shares={3: 0.52}, hops=4),
    ("N", False): Model(replace(_LIGHT, power=_STEEPER), shares={3: 0.52}),
    ("O", False): Model(replace(_LIGHT, power=_STEEPER), shares={3: 0.49}),
    # Their neighbours are all far off, where PySCF's grid is strong.
    ("He", False): Model(most=0.74),
    ("Ne", False): Model(most=0.66),
    **{(symbol, False): _WIDER for symbol in ["In", "La", "Hf", "Tl"]},
    **{(symbol, True): _WIDER for symbol in ["Li", "F", "S", "In", "La"]},
}
_BY_ROW = {row_of(SYMBOLS.index(s), ecp): model for (s, ecp), model in _MODELS.items()}


def model_of(row: Row) -> Model:
    return _BY_ROW.get(row, Model())
