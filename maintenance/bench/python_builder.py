"""The LKO partition and `multiexp.Grid`, beside PySCF and GauXC.

python maintenance/bench/python_builder.py [linear] [lko] [scaling] [stages] [batches]

It needs PySCF. For GauXC it needs a C++ compiler, and the environment variable GAUXC set to
where `micromamba create -p FOLDER -c conda-forge gauxc` put it. Times are the processor's, on
one thread. `linear` takes some minutes and 8 GB.
"""

import os

os.environ["OMP_NUM_THREADS"] = os.environ["RAYON_NUM_THREADS"] = "1"

import resource
import subprocess
import tempfile
import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
from grid_cases import (
    Array,
    Molecule,
    atomic_points,
    copper,
    main,
    row,
    sample,
    sampled,
    seconds,
    shares,
    water,
)
from pyscf import gto
from pyscf.dft import gen_grid, radi

import multiexp

# The atoms whose points are timed.
SAMPLE = 24
# In bohr: about where a valence function falls below 1e-10.
CUTOFF = 12.0


def pyscf(molecule: Molecule) -> float:
    """On the sample's points. The setting up is left out, since a sample would overrate it."""
    elements, coordinates = molecule
    labels = [f"{gto.elements.ELEMENTS[z]}{k}" for k, z in enumerate(elements)]
    mol = gto.M(
        atom=list(zip(labels, coordinates, strict=True)), unit="bohr", verbose=0
    )

    def run(chosen: list[int]) -> float:
        table = dict.fromkeys(labels, (np.empty((0, 3)), 1.0))
        table |= {labels[k]: (atomic_points(elements[k]), 1.0) for k in chosen}
        settings = (
            radi.treutler_atomic_radii_adjust,
            radi.BRAGG_RADII,
            gen_grid.becke_lko,
        )
        return seconds(partial(gen_grid.get_partition, mol, table, *settings), 1)

    return run(sample(len(elements), SAMPLE)) - run([])


def gauxc(molecule: Molecule, folder: Path) -> float:
    """Its LKO weights of the same points. They have no adjustment for the atoms' sizes."""
    elements, coordinates = molecule
    points, counts = sampled(molecule, SAMPLE)
    rows = [*np.column_stack([elements, counts, coordinates]), *points]
    text = "\n".join([str(len(elements)), *(" ".join(map(str, each)) for each in rows)])
    with tempfile.TemporaryDirectory() as scratch:
        program, source = Path(scratch, "gauxc"), Path(__file__).with_name("gauxc.cpp")
        paths = [f"-I{folder}/include", f"-L{folder}/lib", f"-Wl,-rpath,{folder}/lib"]
        compiler = [
            "c++",
            "-std=c++17",
            str(source),
            *paths,
            "-lgauxc",
            "-o",
            str(program),
        ]
        subprocess.run(compiler, check=True)
        return float(subprocess.check_output(program, input=text, text=True))


def lko() -> None:
    molecule = water(192)
    work, points = shares(molecule, "lko", SAMPLE)
    ours = seconds(partial(work, 1), 9)
    others = {"PySCF": pyscf(molecule)}
    if "GAUXC" in os.environ:
        others["GauXC"] = gauxc(molecule, Path(os.environ["GAUXC"]).resolve())
    row("192 atoms", "A point", "Times ours")
    for name, taken in ({"multiexp": ours} | others).items():
        row(name, taken / points, f"{taken / ours:.0f}")


def scaling() -> None:
    row("A point in LKO", "1,000 atoms", "4,000 atoms", "Ratio")
    for build in (water, copper):
        jobs = [shares(build(atoms), "lko", 90) for atoms in (1000, 4000)]
        rounds = [
            [seconds(partial(work, 1), 1) / n for work, n in jobs] for _ in range(5)
        ]
        small, large = np.min(rounds, axis=0)
        row(build.__name__, small, large, f"{large / small:.2f}")


def linear() -> None:
    """Run it first, since it reads the peak of the process."""
    row("Atoms", "Points", "Grid, a point", "Peak memory, a point")
    before = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    for atoms in (1000, 10_000, 100_000):
        molecule, start = water(atoms), time.process_time()
        points = len(multiexp.Grid(*molecule, 1, "lko"))
        taken = time.process_time() - start
        rise = 1024 * (resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before)
        row(atoms, points, taken / points, f"{rise / points:.0f} bytes")


def stages() -> None:
    diamond = 3.37 * (1 - np.eye(3))
    row("LKO, a point that is kept", "Grid", "gradient")
    for name, molecule, lattice in [
        ("192 atoms of water", water(192), None),
        ("Diamond", ([6, 6], np.array([[0.0] * 3, [1.685] * 3])), diamond),
    ]:
        build = partial(multiexp.Grid, *molecule, 3, "lko", lattice=lattice)
        grid = build()
        times = seconds(build), seconds(partial(grid.gradient, grid.w))
        row(name, *(taken / len(grid) for taken in times))


def medians(points: Array, size: int) -> Iterator[Array]:
    if len(points) <= size:
        yield points
        return
    order = np.argsort(points[:, np.ptp(points, axis=0).argmax()], kind="stable")
    for half in np.array_split(order, 2):
        yield from medians(points[half], size)


def screening_cost(parts: Iterator[Array], nuclei: Array) -> int:
    """Each point costs the square of the atoms within `CUTOFF` of its batch's box."""
    cost = 0
    for points in parts:
        gaps = np.clip(nuclei, points.min(axis=0), points.max(axis=0)) - nuclei
        cost += len(points) * int((np.linalg.norm(gaps, axis=1) < CUTOFF).sum()) ** 2
    return cost


def batches() -> None:
    molecule = water(192)
    by_atom = multiexp.molecular_grid(*molecule, 2, "lko")[0]
    row("Screening, over a split at medians", "Grid", "Atom by atom")
    for size in (128, 512):
        grid = multiexp.Grid(*molecule, 2, "lko", batch_size=size)
        splits = [
            medians(grid.xyz, size),
            iter(np.split(grid.xyz, grid.batches[1:-1])),
            iter(np.split(by_atom, range(size, len(by_atom), size))),
        ]
        best, *costs = (screening_cost(parts, molecule[1]) for parts in splits)
        row(f"{size} points", *(f"{cost / best:.2f}" for cost in costs))


if __name__ == "__main__":
    main(__doc__, linear, lko, scaling, stages, batches)
