"""The arguments that `Grid` and `molecular_grid` share, as the builder takes them."""

import warnings
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, Literal, NamedTuple, SupportsIndex, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._grids import Array, Element

Levels: TypeAlias = SupportsIndex | Iterable[SupportsIndex]
Ecp: TypeAlias = Iterable[Element] | Mapping[Any, object] | Literal[False] | None


class System(NamedTuple):
    """All that the shares depend on, in bohr."""

    z: list[int]
    positions: Array
    partition: str | None
    lattice: Array | None


def planned(
    elements: Iterable[Element],
    coordinates: ArrayLike,
    level: Levels,
    partition: str | None,
    ecp: Ecp,
    unit: str,
    lattice: ArrayLike | None = None,
    batch_size: int | None = None,
) -> tuple[System, _core.Plan]:
    """Checks them all, and warns its caller's caller of a geometry that looks wrong."""
    labels = _listed("elements", elements)
    if isinstance(elements, set | frozenset) and len(labels) > 1:
        raise TypeError("elements must be a list, since a set has no order")
    vectors = None if lattice is None else _rows("lattice vectors", lattice)
    geometry = _core.Geometry(labels, _rows("coordinates", coordinates), vectors, unit)
    z, (positions, vectors) = geometry.z, geometry.in_bohr()
    system = System(z, positions, partition, vectors)
    levels, flags = _levels(level, len(z)), _flags(ecp, labels, z)
    plan = _core.Plan(*system, levels, flags, batch_size)
    for message in geometry.warnings():
        warnings.warn(message, stacklevel=3)
    return system, plan


def reals(name: str, values: ArrayLike) -> Array:
    """As an array that the compiled code can read."""
    if np.ma.is_masked(values):
        raise ValueError(f"some of the {name} are masked")
    array = np.asarray(list(values) if isinstance(values, Iterator) else values)
    if np.iscomplexobj(array):
        raise TypeError(f"the {name} must be real numbers, not complex")
    return np.require(array, np.float64, ["C", "A", "E"])


def _rows(name: str, vectors: ArrayLike) -> Array:
    array = reals(name, vectors)
    if array.shape == (0,):
        array = array.reshape(0, 3)
    if array.ndim != 2 or array.shape[1] != 3:
        raise ValueError(f"the {name} must be N × 3 (got the shape {array.shape})")
    return array


def _listed(name: str, elements: Iterable[Element]) -> list[Element]:
    # "CO" could be one element or two.
    if isinstance(elements, str | bytes) or not isinstance(elements, Iterable):
        raise TypeError(
            f"{name} must be a list of symbols or atomic numbers, such as ['Au', 53], "
            f"not {type(elements).__name__}"
        )
    return list(elements)


def _levels(level: Any, atoms: int) -> list[SupportsIndex]:
    """What is no sequence of levels is left for the compiled code to take or refuse."""
    unordered = isinstance(level, str | bytes | Mapping | set | frozenset)
    if unordered or not isinstance(level, Iterable) or getattr(level, "ndim", 1) == 0:
        return [level] * atoms
    return list(level)


def _flags(ecp: Ecp, labels: list[Element], z: list[int]) -> list[bool]:
    """For each atom, whether it is under a core potential."""
    if ecp is None or ecp is False:
        return [False] * len(z)
    keys = _listed("ecp", ecp)
    if keys and all(isinstance(key, bool | np.bool_) for key in keys):
        return list(map(bool, keys))
    # As in PySCF, a label such as "I1" speaks for its own atoms, and before their element.
    tagged = {text for text in labels if isinstance(text, str) and not _is_bare(text)}
    chosen: dict[object, bool] = {}
    for key in keys:
        on = bool(ecp[key]) if isinstance(ecp, Mapping) else True
        own = isinstance(key, str) and key in tagged
        chosen[key if own else _core.atomic_number(key)] = on
    return [
        chosen[label]
        if isinstance(label, str) and label in chosen
        else chosen.get(n, False)
        for label, n in zip(labels, z, strict=True)
    ]


def _is_bare(label: str) -> bool:
    """Whether it is only letters, or only a number."""
    return label.strip().isalpha() or label.strip().isdigit()
