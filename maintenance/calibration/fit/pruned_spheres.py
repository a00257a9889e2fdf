"""Chooses each shell's sphere: the angular error, plus a price on the points."""

import numpy as np
from numpy.typing import NDArray

from ..cache import Array
from ..densities.spheres import SIZES, aliasing
from ..molecules.rows import Row
from .errors import HEDGE, Pooled

CHOICES = np.array([size for size in SIZES if size not in (74, 230, 266)])
"""The others have negative weights."""

Floors = list[tuple[float, int]]
"""Beyond each radius, a sphere has at least that size. The last that applies counts."""
Band = tuple[float, float, int]
"""Between two radii, a sphere has at least that size."""

_LONGEST_KICK = 8  # shells
# Far out, a large molecule has more than any in the training set.
_FAR: Floors = [(12.0, 26), (20.0, 14)]
# By level, the factor on the radii from which the inner spheres have their degree.
_LENIENCE = {1: 1.8, 2: 1.4, 3: 1.0, 4: 0.85, 5: 0.7}


def floors(row: Row, level: int) -> Floors:
    """The spheres that excitations need, which no energy sees.

    The kernel between orbitals with the angular momenta l and l′ has the degree 2 (l + l′).
    So 14 points serve p to p, 26 serve p to d, 38 serve p to f and d to d, 50 serve d to f,
    and 86 serve f to f. Each is needed from where such a product begins to count, which
    for an inner shell goes as 1 / Z.
    """
    z, p, d, f = row.last, row.last > 2, row.last > 20, row.last > 56
    if row.ecp:
        inner = [(0.06, 14), (0.15, 26), (0.3, 38), (0.5, 50)]
        if d:
            inner = [(0.03, 14), (0.08, 26), (0.14, 38), (0.22, 50)]
        inner += [(0.3, 86)] * (row.first == 57)
    elif p:
        inner = [(0.4 / z, 14), (1.1 / z, 26), (3.5 / z, 38), ((7 if d else 9) / z, 50)]
        inner += [(16 / z, 86)] * f
    else:
        inner = [(0.15, 14), (0.4, 26)]
    return [(radius * _LENIENCE[level], size) for radius, size in inner] + _FAR


def least(limits: Floors, r: Array) -> NDArray[np.intp]:
    """The smallest size at each radius."""
    beyond, sizes = zip(*limits, strict=True)
    return np.array([CHOICES[0], *sizes])[np.searchsorted(beyond, r)]


def raised(limits: Floors, bands: tuple[Band, ...]) -> Floors:
    """The floors that also keep to the bands."""
    edges = sorted({r for r, _ in limits} | {r for band in bands for r in band[:2]})
    sizes = least(limits, np.nextafter(edges, np.inf)).tolist()
    return [
        (edge, max([size, *(n for low, high, n in bands if low <= edge < high)]))
        for edge, size in zip(edges, sizes, strict=True)
    ]


def choose(
    pooled: Pooled,
    r: Array,
    dr: Array,
    smallest: NDArray[np.intp],
    price: float,
    start: list[int],
    kicks: int,
) -> tuple[list[int], float]:
    """The sizes and their cost, by steepest descent from `start` and from random kicks."""
    index = np.searchsorted(SIZES, CHOICES)
    table = aliasing()[:, index[:, None], index].transpose(1, 0, 2).copy()
    pairs, shells = pooled.pairs(r, dr), np.arange(len(r))
    own = pairs[shells, shells] @ np.einsum("ala->la", table) + price * CHOICES
    own[smallest[:, None] > CHOICES] = np.inf
    pairs[shells, shells] = 0
    pairs *= 2 * (1 - HEDGE)

    # `field` is what each sphere would cost on each shell, given all the other shells.
    def move(choice: NDArray[np.intp], field: Array, shell: int, new: int) -> None:
        field += pairs[shell] @ (table[new] - table[choice[shell]])
        choice[shell] = new

    def descend(choice: NDArray[np.intp], field: Array) -> float:
        while True:
            gains = field[shells, choice][:, None] - field
            shell, new = divmod(int(gains.argmax()), len(CHOICES))
            if gains[shell, new] < price / 2:
                return float((field[shells, choice] + own[shells, choice]).sum() / 2)
            move(choice, field, shell, new)

    lowest = np.searchsorted(CHOICES, smallest)
    choice = np.clip(np.searchsorted(CHOICES, start), lowest, len(CHOICES) - 1)
    field = own + np.einsum("jil,jlb->ib", pairs, table[choice], optimize=True)
    best = descend(choice, field), choice, field
    random = np.random.default_rng(0)
    for _ in range(kicks):
        choice, field = best[1].copy(), best[2].copy()
        # Kicks go where the points are.
        totals = np.cumsum(np.sqrt(CHOICES[choice]))
        middle = int(np.searchsorted(totals, random.random() * totals[-1]))
        first = max(0, middle - int(random.integers(_LONGEST_KICK // 2)))
        new = min(choice[middle] + int(random.integers(-2, 3)), len(CHOICES) - 1)
        for shell in shells[first : first + int(random.integers(2, _LONGEST_KICK + 1))]:
            move(choice, field, shell, max(new, lowest[shell]))
        best = min(best, (descend(choice, field), choice, field), key=lambda b: b[0])
    return CHOICES[best[1]].tolist(), best[0]
