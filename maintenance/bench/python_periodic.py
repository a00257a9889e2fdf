"""`PeriodicGrids` beside PySCF's `BeckeGrids`: points, time to build, and errors.

python maintenance/bench/python_periodic.py [LEVEL]...

The errors are those of the number of electrons and of PBE's exchange-correlation energy, at
PySCF's initial density. Each is the root mean square over the crystal as it is usually set
and in random orientations, since any one may be lucky. The true number of electrons is
analytic. The true energy is from PySCF's shells and spheres at a very large size; the last
column shows how well that grid counts the electrons. Times are the processor's.

What does not depend on our atomic grids is kept in target/, so only the first run is slow.
The exit status is 1 if a crystal misses a goal: no larger error in the energy, at most 2/3 of
the points, and a build that is 10 times as fast.
"""

import hashlib
import json
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pyscf
from pyscf.pbc import dft, gto
from scipy.spatial.transform import Rotation

from multiexp.pyscf import PeriodicGrids

KEPT = Path(__file__).resolve().parents[2] / "target/bench-periodic"
FCC = (1 - np.eye(3)) / 2
HONEYCOMB = np.array([[1, 0, 0], [-0.5, 0.75**0.5, 0], [0, 0, 8]])
# The lattice in ångström, the atoms in its fractions, and the dimension.
CRYSTALS: dict[str, tuple[Any, list[Any], int]] = {
    "Diamond": (3.567 * FCC, [("C", [0, 0, 0]), ("C", [1 / 4] * 3)], 3),
    "Rock salt": (5.64 * FCC, [("Na", [0, 0, 0]), ("Cl", [1 / 2] * 3)], 3),
    "Aluminium": (4.05 * FCC, [("Al", [0, 0, 0])], 3),
    "Graphene": (2.46 * HONEYCOMB, [("C", [0, 0, 0]), ("C", [1 / 3, 2 / 3, 0])], 2),
}
CORES = {
    "all electrons": {"basis": "sto-3g"},
    "GTH": {"basis": "gth-szv", "pseudo": "gth-pbe"},
}
TURNS = [
    np.eye(3),
    *Rotation.from_quat(np.random.default_rng(1).normal(size=(3, 4))).as_matrix(),
]
FINEST = (120, 2030)


class Crystal:
    def __init__(self, name: str, core: str) -> None:
        self._recipe = CRYSTALS[name], CORES[core]
        self._cell = self.turned(np.eye(3))
        self._density = dft.rks.RKS(self._cell).get_init_guess()
        self.electrons = np.vdot(self._density, self._cell.pbc_intor("int1e_ovlp"))

    def turned(self, turn: Any) -> Any:
        (lattice, atoms, dimension), core = self._recipe
        lattice = lattice @ turn
        atoms = [(symbol, place @ lattice) for symbol, place in atoms]
        # PySCF wants the vacuum of a sheet along z, but its grids treat it as a third period.
        dimension = dimension if turn[2, 2] == 1 else 3
        return gto.M(
            a=lattice, atom=atoms, dimension=dimension, spin=None, verbose=0, **core
        )

    def measure(self, kind: Any, turns: Any, **settings: Any) -> list[list[float]]:
        """For each orientation of the crystal: the points, the electrons and the energy."""
        rows = []
        for turn in turns:
            grids = kind(self.turned(turn)).set(**settings).build()
            grids.coords = grids.coords @ turn.T
            grids.non0tab = grids.make_mask(self._cell, grids.coords)
            integrals = dft.numint.NumInt().nr_rks(
                self._cell, grids, "pbe", self._density
            )
            rows.append([grids.size, *map(float, integrals[:2])])
        return rows

    def kept(self, kind: Any, turns: Any, **settings: Any) -> Any:
        """`measure`, from an earlier run if there was one."""
        key = repr([pyscf.__version__, self._recipe, kind, turns, settings])
        file = KEPT / f"{hashlib.sha256(key.encode()).hexdigest()[:16]}.json"
        if not file.exists():
            KEPT.mkdir(parents=True, exist_ok=True)
            file.write_text(json.dumps(self.measure(kind, turns, **settings)))
        return json.loads(file.read_text())


def seconds(job: Callable[[], object]) -> float:
    start = time.process_time()
    job()
    return time.process_time() - start


def compare(name: str, core: str, level: int) -> bool:
    """Prints a row, and tells whether it meets the goals."""
    crystal = Crystal(name, core)
    [[_, electrons, energy]] = crystal.kept(PeriodicGrids, TURNS[1:2], atom_grid=FINEST)
    ours = np.array(crystal.measure(PeriodicGrids, TURNS, level=level))
    theirs = np.array(crystal.kept(dft.BeckeGrids, TURNS, level=level))
    truth = [crystal.electrons, energy]
    errors = [
        np.sqrt(((rows[:, 1:] - truth) ** 2).mean(axis=0)) for rows in [ours, theirs]
    ]
    cell = crystal.turned(TURNS[0])
    quickest = min(seconds(PeriodicGrids(cell, level).build) for _ in range(3))
    speed = seconds(dft.BeckeGrids(cell).set(level=level).build) / quickest
    points = ours[0, 0] / theirs[0, 0]
    columns = [
        f"{name}, {core}",
        str(level),
        f"{ours[0, 0]:.0f} / {theirs[0, 0]:.0f} = {points:.2f}",
        f"{speed:.0f}",
        *(f"{one:.1e} / {other:.1e}" for one, other in zip(*errors, strict=True)),
        f"{abs(electrons - crystal.electrons):.0e}",
    ]
    print("|", " | ".join(columns), "|", flush=True)
    return bool(errors[0][1] <= errors[1][1] and points <= 2 / 3 and speed >= 10)


def main() -> None:
    pyscf.lib.num_threads(1)
    print("Each pair is PeriodicGrids / BeckeGrids.\n")
    print(
        "| Crystal | Level | Points | Times as fast | Electrons | Energy | Finest grid |"
    )
    print("|---" * 7 + "|")
    met = [
        compare(name, core, level)
        for level in map(int, sys.argv[1:] or ["3"])
        for name in CRYSTALS
        for core in CORES
    ]
    sys.exit(0 if all(met) else 1)


if __name__ == "__main__":
    main()
