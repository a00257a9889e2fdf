"""The molecules and the clocks that the benchmarks of molecular grids share."""

import sys
import time
from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import NDArray
from scipy.spatial.transform import Rotation

import multiexp
from multiexp import _core

Array = NDArray[np.float64]
Molecule = tuple[list[int], Array]

WATER = np.array([[0, 0, 0], [0, 1.43, 1.107], [0, -1.43, 1.107]])


def innermost(sites: Array, count: int) -> Array:
    return sites[np.argsort(np.linalg.norm(sites, axis=1), kind="stable")[:count]]


def lattice() -> Array:
    return np.indices((43, 43, 43), dtype=np.float64).reshape(3, -1).T - 21


def water(atoms: int) -> Molecule:
    """A ball with the density of the liquid."""
    rng = np.random.default_rng(1)
    sites = 5.86 * lattice()
    sites = innermost(sites + rng.uniform(-0.3, 0.3, sites.shape), atoms // 3)
    turns = Rotation.from_quat(rng.normal(size=(len(sites), 4))).as_matrix()
    return [8, 1, 1] * len(sites), (sites[:, None] + WATER @ turns).reshape(-1, 3)


def alkane(atoms: int) -> Molecule:
    """A straight chain of CH₂."""
    group = np.array([[0, 0.8, 0], [0, 2.0, 1.67], [0, 2.0, -1.67]])
    chain = [group * (-1) ** k + [2.4 * k, 0, 0] for k in range(atoms // 3)]
    return [6, 1, 1] * len(chain), np.vstack(chain)


def copper(atoms: int) -> Molecule:
    """A ball of the crystal."""
    sites = lattice()
    return [29] * atoms, innermost(3.415 * sites[sites.sum(axis=1) % 2 == 0], atoms)


def atomic_points(z: int) -> Array:
    return multiexp.molecular_grid([z], [[0, 0, 0]])[0]


def sample(atoms: int, most: int) -> list[int]:
    """Whole groups of three atoms."""
    groups = min(atoms, most) // 3
    chosen = (np.arange(groups) + 0.5) * (atoms // 3) / groups
    return [3 * int(group) + k for group in chosen for k in range(3)]


def seconds(
    work: Callable[[], object],
    runs: int = 3,
    clock: Callable[[], float] = time.process_time,
) -> float:
    """The least of some runs."""
    times = []
    for _ in range(runs):
        start = clock()
        work()
        times.append(clock() - start)
    return min(times)


def sampled(molecule: Molecule, most: int) -> tuple[Array, list[int]]:
    """The points of a sample of the atoms, and how many each atom has."""
    elements, coordinates = molecule
    grids = {z: atomic_points(z) for z in set(elements)}
    chosen = sample(len(elements), most)
    counts = [len(grids[z]) if k in chosen else 0 for k, z in enumerate(elements)]
    return np.vstack([grids[elements[k]] + coordinates[k] for k in chosen]), counts


def shares(
    molecule: Molecule, partition: str, most: int
) -> tuple[Callable[[int], Array], int]:
    """What computes the sample's shares on some threads, and the number of its points."""
    points, counts = sampled(molecule, most)
    return partial(_core.shares, *molecule, partition, points, counts), len(points)


def ours(molecule: Molecule, partition: str, runs: int = 3) -> float:
    work, points = shares(molecule, partition, 30)
    return seconds(partial(work, 1), runs) / points


def row(*cells: object) -> None:
    shown = [f"{1e6 * c:.3g} µs" if isinstance(c, float) else str(c) for c in cells]
    print(f"| {' | '.join(shown)} |", flush=True)


def main(usage: str, *parts: Callable[[], None]) -> None:
    """Runs the parts that the command line names, or all."""
    names = [part.__name__ for part in parts]
    if not set(sys.argv[1:]) <= set(names):
        sys.exit(usage)
    for part in parts:
        if part.__name__ in (sys.argv[1:] or names):
            part()
            print()
