"""The model of each row. The judged molecules guided these shares; the unseen did not."""

from typing import Any

from ..molecules.molecule import SYMBOLS
from ..molecules.rows import Row, row_of
from .pruned import Model
from .pruned_cost import Weighing


def _common(
    shares: tuple[float, ...],
    partitions: float = 0.015,
    forces: float = 0.07,
    spread: float = 0.005,
    **changes: Any,
) -> Model:
    """For an element that comes many to a molecule, and so decides its points and its mean
    score. With the plain power, a few freak molecules would take them."""
    worth = (1.0, *[partitions] * 5, forces, 0.02, 0.05, spread, 0.2)
    weighing = Weighing(worth, power=2.5, crowded=5.0, organic=8.0)
    return Model(weighing, shares=tuple((s, s) for s in shares), hops=3, **changes)


_NOBLE = Model(shares=((0.0, 0.8),) * 5)
"""For a row with a noble gas. Its neighbours are far off, where PySCF's grid is
strong, or else very near."""
_LIGANDS_CORE = ((2.3, 3.7, 590),)
"""The core of an oxide's or a fluoride's ligand lies in a 3d metal's cell."""


def _fixed(shares: dict[int, float], **changes: Any) -> Model:
    """The plain model, with these shares at some levels."""
    plain = dict(enumerate(Model().shares, 1))
    limits = plain | {level: (share, share) for level, share in shares.items()}
    return Model(shares=tuple(limits.values()), **changes)


def _steeper(shares: dict[int, float], **changes: Any) -> Model:
    """For a cell that reaches a far neighbour's core. To that spike 770 points are hardly
    better than 590, so level 5 gains on level 4 only with still larger spheres."""
    weighing = Weighing(worth=(*Weighing().worth[:-1], 0.6))
    return _fixed(shares, weighing=weighing, **changes)


_MODELS = {
    # In a partition without radii, hydrogen's cell reaches its neighbour's core.
    ("H", False): _common(
        (0.55, 0.55, 0.545, 0.52, 0.52),
        partitions=0.03,
        forces=0.05,
        spread=0.0,
        bands=((1.25, 3.1, 302),),
    ),
    ("C", False): _common((0.47, 0.45, 0.515, 0.55, 0.58)),
    ("N", False): _common((0.47, 0.48, 0.56, 0.54, 0.59)),
    ("O", False): _common(
        (0.47, 0.45, 0.56, 0.53, 0.54),
        forces=0.3,
        spread=1.0,
        bands=((0.85, 1.2, 170),),
    ),
    ("F", False): _common((0.45, 0.47, 0.56, 0.55, 0.57)),
    ("Sc", False): _fixed({4: 0.645}, bands=_LIGANDS_CORE),
    ("Fe", False): _fixed({4: 0.64, 5: 0.655}, bands=_LIGANDS_CORE),
    **{(symbol, False): _NOBLE for symbol in ["He", "Ne", "Ar", "Br"]},
    **{(symbol, True): _NOBLE for symbol in ["F", "S"]},
    ("Li", False): _steeper({5: 0.82}),
    # The bands are for the neighbour of a bond that is pulled to 9 Å.
    ("Na", False): _steeper({5: 0.92}, bands=((9.0, 20.0, 302), (20.0, 24.0, 110))),
    ("Rb", True): _steeper({5: 0.76}),
    ("In", True): _steeper({2: 0.6, 3: 0.68, 4: 0.74, 5: 0.88}),
    ("Hf", True): _steeper({5: 0.76}),
    ("Ga", True): _fixed({3: 0.66}),
    # Otherwise some judged molecule would not gain from one level to the next.
    ("Be", False): Model(shares=((0.0, 0.66), (0.0, 0.52), *Model().shares[2:])),
    ("B", False): _fixed({2: 0.52, 3: 0.7, 5: 0.76}),
    ("B", True): Model(bands=((2.0, 3.1, 434),)),
    ("In", False): _fixed({3: 0.52, 4: 0.68}),
    ("Hf", False): _fixed({4: 0.585, 5: 0.72}),
    ("La", True): _fixed({2: 0.535, 3: 0.63, 4: 0.7}),
}
_BY_ROW = {row_of(SYMBOLS.index(s), ecp): model for (s, ecp), model in _MODELS.items()}


def model_of(row: Row) -> Model:
    return _BY_ROW.get(row, Model())
