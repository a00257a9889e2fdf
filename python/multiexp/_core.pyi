from collections.abc import Callable, Iterable, Sequence
from typing import Any, SupportsIndex, TypeAlias, final

import numpy as np
from numpy.typing import NDArray

__all__ = [
    "MAX_N",
    "VERSION",
    "Geometry",
    "Plan",
    "atomic_number",
    "bragg_radius",
    "discrete",
    "family",
    "fit",
    "gauss",
    "pruned",
    "radial",
    "recommended_scale",
    "rule",
    "sg0",
    "shares",
    "shell_count",
    "shells",
    "sphere",
]

_Array: TypeAlias = NDArray[np.float64]
_Rule: TypeAlias = tuple[tuple[_Array, _Array], float]

MAX_N: int
VERSION: str

@final
class Geometry:
    def __new__(
        cls,
        labels: Sequence[str | SupportsIndex],
        coordinates: _Array,
        lattice: _Array | None,
        unit: str,
    ) -> Geometry: ...
    @property
    def z(self) -> list[int]: ...
    def in_bohr(self) -> tuple[_Array, _Array | None]: ...
    def warnings(self) -> list[str]: ...

@final
class Plan:
    def __new__(
        cls,
        elements: Sequence[str | SupportsIndex],
        coordinates: _Array,
        partition: str | None,
        lattice: _Array | None,
        levels: Sequence[SupportsIndex] | None = None,
        ecp: Sequence[bool] | None = None,
        batch_size: int | None = None,
    ) -> Plan: ...
    def by_atom(self) -> tuple[_Array, _Array, list[int]]: ...
    def batched(
        self,
    ) -> tuple[_Array, _Array, _Array, NDArray[np.uint32], NDArray[np.uintp]]: ...
    def derivatives(
        self,
        points: _Array,
        atoms: NDArray[np.uint32],
        bare_weights: _Array,
        values: _Array,
    ) -> tuple[_Array, _Array]: ...

def rule(n: SupportsIndex) -> tuple[_Array, _Array]: ...
def radial(n: SupportsIndex, scale: float, plain: bool) -> tuple[_Array, _Array]: ...
def shells(
    n: SupportsIndex, element: str | SupportsIndex, ecp: bool | None, plain: bool
) -> tuple[_Array, _Array]: ...
def shell_count(
    element: str | SupportsIndex, tolerance: float, ecp: bool | None
) -> int: ...
def recommended_scale(element: str | SupportsIndex, n: SupportsIndex) -> float: ...
def pruned(
    element: str | SupportsIndex, level: SupportsIndex, ecp: bool | None, plain: bool
) -> tuple[_Array, _Array, NDArray[np.int64]]: ...
def sg0(
    element: str | SupportsIndex, plain: bool
) -> tuple[_Array, _Array, NDArray[np.int64]]: ...
def sphere(points: SupportsIndex) -> tuple[_Array, _Array]: ...
def atomic_number(element: str | SupportsIndex) -> int: ...
def bragg_radius(element: str | SupportsIndex) -> float: ...
def shares(
    elements: Sequence[str | SupportsIndex],
    coordinates: _Array,
    partition: str,
    points: _Array,
    counts: Sequence[int],
    threads: int,
    lattice: _Array | None = None,
) -> _Array: ...
def gauss(
    f: Callable[[Any], Any],
    n: SupportsIndex,
    a: float,
    b: float,
    breakpoints: Iterable[float],
    log: bool,
    vectorized: bool,
    log_weights: bool,
) -> _Rule: ...
def family(
    name: str, parameters: Sequence[float], n: SupportsIndex, log_weights: bool
) -> _Rule: ...
def discrete(
    n: SupportsIndex,
    points: Iterable[float],
    masses: Iterable[float],
    log_weights: bool,
) -> _Rule: ...
def fit(
    kind: str, least: float, greatest: float, tolerance: float
) -> tuple[int, float, float]: ...
