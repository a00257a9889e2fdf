"""The time for each point of a molecular grid, beside PySCF's and numgrid's.

python maintenance/bench/python_grid.py [peers] [shapes] [peak] [threads] [memory]

It needs PySCF, numgrid and a C compiler. Times are the processor's, on one thread. In a
large molecule they are those of a sample: evenly spaced atoms, from the centre outward.
"""

import os

os.environ["OMP_NUM_THREADS"] = os.environ["RAYON_NUM_THREADS"] = "1"

import resource
import subprocess
import tempfile
import time
from functools import partial
from pathlib import Path

import numgrid
import numpy as np
from grid_cases import (
    Molecule,
    alkane,
    atomic_points,
    copper,
    main,
    ours,
    row,
    sample,
    seconds,
    shares,
    water,
)
from pyscf import gto
from pyscf.dft import gen_grid, radi

import multiexp
from multiexp import _core

# Twelve independent chains of AVX2 operations, none of them fused: half multiply, half add.
PEAK = """
#include <stdio.h>
#include <time.h>
typedef double four __attribute__((vector_size(32)));
volatile four one = {1, 1, 1, 1};
int main(void) {
    four k = one, x[12];
    for (int j = 0; j < 12; j++) x[j] = one;
    clock_t start = clock();
    for (long i = 0; i < 10000000; i++)
        for (int j = 0; j < 6; j++) x[j] *= k, x[j + 6] += k;
    for (int j = 0; j < 12; j++) one = x[j];
    printf("%g", 48 * 1e7 * CLOCKS_PER_SEC / (clock() - start));
}
"""
# The additions and multiplications for one of Becke's factors, and its product.
OPERATIONS = 18
PARTITIONS = ("becke", "stratmann", "lko")


def pyscf(molecule: Molecule, every: int) -> float:
    """Its cost does not depend on the point, so a part of each atom's grid is enough."""
    atom = [(z, tuple(position)) for z, position in zip(*molecule, strict=True)]
    mol = gto.M(atom=atom, unit="bohr", verbose=0)
    points = {"H": atomic_points(1)[::every], "O": atomic_points(8)[::every]}

    def run(count: int | None) -> tuple[float, int]:
        table = {s: (p[:count], np.ones(len(p[:count]))) for s, p in points.items()}
        adjust = radi.treutler_atomic_radii_adjust
        work = partial(gen_grid.get_partition, mol, table, adjust, radi.BRAGG_RADII)
        size = sum(len(table[symbol][1]) for symbol in mol.elements)
        return seconds(work, 3 if every == 1 else 1), size

    # Without the setting up, which such a part would overrate.
    (whole, size), (setting_up, _) = run(None), run(0)
    return (whole - setting_up) / size


def numgrid_time(molecule: Molecule) -> float:
    """On its own points."""
    elements, coordinates = molecule
    centres, start, points = list(map(tuple, coordinates)), time.process_time(), 0
    for atom in sample(len(elements), 3):
        grid = numgrid.atom_grid(
            {0: 0.3}, 5000.0, 1e-6, 50, 110, elements, atom, centres, hardness=3
        )
        points += len(grid[1])
    return (time.process_time() - start) / points


def peers() -> None:
    row("Atoms", "Becke", "Stratmann", "LKO", "PySCF", "numgrid", "PySCF / Becke")
    times = {}
    for atoms in (21, 210, 2100):
        molecule = water(atoms)
        times[atoms] = np.array([ours(molecule, p) for p in PARTITIONS])
        if atoms < 1000:
            stock = pyscf(molecule, 1 if atoms < 100 else 24)
            ratio = f"{stock / times[atoms][0]:.0f}"
            row(atoms, *times[atoms], stock, numgrid_time(molecule), ratio)
        else:
            row(atoms, *times[atoms], "", "", "")
    row(
        "2100 / 210",
        *(f"{ratio:.1f}" for ratio in times[2100] / times[210]),
        "",
        "",
        "",
    )


def shapes() -> None:
    row("2,100 atoms", "Becke", "Stratmann", "LKO")
    for build in (alkane, copper):
        row(build.__name__, *(ours(build(2100), p, 1) for p in PARTITIONS))


def peak() -> None:
    """At the centre of a hollow ball every cell counts, so the work is known."""
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder, "peak")
        compiler = ["cc", "-O3", "-mavx2", "-xc", "-", "-o", str(program)]
        subprocess.run(compiler, input=PEAK, text=True, check=True)
        best = max(float(subprocess.check_output(program)) for _ in range(30))
    atoms, points = 192, np.zeros((1000, 3))
    ball = 20 * multiexp.sphere(194)[0][:atoms]
    counts = [len(points)] + [0] * (atoms - 1)
    work = partial(_core.shares, [6] * atoms, ball, "becke", points, counts, 1)
    rate = OPERATIONS * atoms**2 * len(points) / seconds(work, 30)
    print(f"Becke's cells: {rate / 1e9:.1f} of AVX2's {best / 1e9:.1f} Gflop/s")


def threads() -> None:
    work, _ = shares(water(210), "becke", 30)
    cores = os.cpu_count() or 1
    for name, clock in [("clock", time.perf_counter), ("processor", time.process_time)]:
        one, many = (seconds(partial(work, n), 7, clock) for n in (1, cores))
        print(f"{cores} threads take {many / one:.2f} of one's time, by the {name}")


def memory() -> None:
    """Run it first, since it reads the peak of the process."""
    molecule = water(2100)
    before = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    start = time.process_time()
    result = sum(a.nbytes for a in multiexp.molecular_grid(*molecule, 1, "stratmann"))
    rise = 1024 * (resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before)
    print(
        f"2,100 atoms, level 1, Stratmann: {time.process_time() - start:.0f} s, "
        f"{result / 1e6:.0f} MB of result, {(rise - result) / 1e6:.0f} MB beyond it"
    )


if __name__ == "__main__":
    main(__doc__, memory, peers, shapes, peak, threads)
