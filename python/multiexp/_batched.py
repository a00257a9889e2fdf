"""The grid of a molecule or a cell, as a DFT code wants it."""

import operator
import sys
from collections.abc import Iterable
from typing import Any, SupportsIndex

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._grids import Array, Element
from ._inputs import Ecp, Levels, planned, reals


class Grid:
    """The points and weights of a molecule or a periodic cell, in compact batches.

    Σ w f(xyz) is the integral of f over all space, or of a periodic f over one cell. No
    weight is 0. The arrays are read-only, since the derivatives are computed from them.

    `elements` has a symbol, a label such as "O1", or Z for each atom. `coordinates` is
    N × 3, in the `unit` "bohr" or "angstrom". Nuclei that are impossibly close get a
    warning. `level` is from 1 to 5, for all atoms or one for each.

    `partition` is "becke", "stratmann" or "lko". A molecule has Becke's by default. LKO is
    the quickest in a large one, and takes 100,000 atoms where the others take 10,000.

    `ecp` lists the elements that are under a core potential. It may also be a dict, in
    which a false value means none, or have a bool for each atom.

    `lattice` has one, two or three vectors as rows, in the same unit. A cell has the LKO
    partition. Its points stay round their atoms, and are not wrapped into the cell.

    A batch has at most `batch_size` points, by default 128. The work runs on all cores, or
    on `RAYON_NUM_THREADS`; no result depends on that.

    >>> grid = multiexp.Grid(["H", "H"], [[0, 0, 0], [0, 0, 0.74]], unit="angstrom")
    >>> f = np.exp(-(grid.xyz**2).sum(axis=1))
    >>> print(f"{grid.w @ f / np.pi**1.5:.3f}", grid.gradient(f).shape)
    1.000 (2, 3)
    """

    __module__ = "multiexp"  # Pickles name the class by this.

    def __init__(
        self,
        elements: Iterable[Element],
        coordinates: ArrayLike,
        level: Levels = 3,
        partition: str | None = None,
        *,
        ecp: Ecp = (),
        unit: str = "bohr",
        lattice: ArrayLike | None = None,
        batch_size: SupportsIndex | None = None,
    ) -> None:
        size = None if batch_size is None else _checked_size(batch_size)
        system, plan = planned(
            elements, coordinates, level, partition, ecp, unit, lattice, size
        )
        self._z, self._positions, self._partition, self._lattice = system
        self._xyz, self._w, self._bare_w, atom, batches = plan.batched()
        self._atom, self._batches = atom.astype(np.int64), batches.astype(np.int64)
        self._protect()

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state)
        self._protect()

    def __len__(self) -> int:
        return len(self._w)

    def __repr__(self) -> str:
        sizes = f"{len(self)} points in {len(self._batches) - 1} batches"
        return f"<multiexp.Grid of {len(self._z)} atoms: {sizes}>"

    @property
    def xyz(self) -> Array:
        """The points in bohr, one a row."""
        return self._xyz

    @property
    def w(self) -> Array:
        """Each point's bare weight, times its atom's share of it."""
        return self._w

    @property
    def bare_w(self) -> Array:
        """The weights before the partition."""
        return self._bare_w

    @property
    def atom(self) -> NDArray[np.int64]:
        """The atom of each point, from 0."""
        return self._atom

    @property
    def batches(self) -> NDArray[np.int64]:
        """Offsets from 0 to `len(w)`: batch k is `[batches[k]:batches[k + 1]]`."""
        return self._batches

    def gradient(self, f: ArrayLike) -> Array:
        """Σ f ∂w/∂X for the position X of each atom: N × 3, for a step of one bohr.

        `f` has a value for each point, and each point moves with its atom. With the energy
        density as f, this is the weights' part of the nuclear gradient.
        """
        return self._derivatives(f)[0]

    def strain_derivative(self, f: ArrayLike) -> Array:
        """Σ f ∂w/∂ε, 3 × 3, for the strain X → X + ε X of the nuclei and the lattice.

        The atoms' grids move with their nuclei, and are not strained or turned. So the
        result is not quite symmetric. It is not divided by the volume.
        """
        return self._derivatives(f)[1]

    def _derivatives(self, f: ArrayLike) -> tuple[Array, Array]:
        values = reals("values", f)
        if values.shape != self._w.shape:
            raise ValueError(
                f"f must have one value for each of the {len(self)} points "
                f"(got the shape {values.shape})"
            )
        plan = _core.Plan(self._z, self._positions, self._partition, self._lattice)
        atom = self._atom.astype(np.uint32)
        return plan.derivatives(self._xyz, atom, self._bare_w, values)

    def _protect(self) -> None:
        for array in (self._xyz, self._w, self._bare_w, self._atom, self._batches):
            array.flags.writeable = False


def _checked_size(batch_size: SupportsIndex) -> int:
    if isinstance(batch_size, bool) or not isinstance(batch_size, SupportsIndex):
        kind = type(batch_size).__name__
        raise TypeError(f"the batch size must be an integer, not {kind}")
    if (size := operator.index(batch_size)) < 1:
        raise ValueError(f"the batch size must be at least 1 (got {size})")
    return min(size, sys.maxsize)
