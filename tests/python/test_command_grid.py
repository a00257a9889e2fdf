"""`multiexp grid` reads a geometry as Python does, and gives the same bits."""

import io
import subprocess

import numpy as np
import pytest

import multiexp

LABELS = ["B1", "n"]
SHEET = np.array([[2.5, 0, 0], [1.25, 2.165, 0]])
POSITIONS = np.array([[0, 0, 0], [1.25, 0.722, 0]])


@pytest.mark.parametrize(("unit", "scale"), [("angstrom", 1), ("bohr", 1.89)])
@pytest.mark.parametrize("periodic", [False, True])
def test_lko_in_a_molecule_and_in_a_sheet(unit, scale, periodic):
    positions, lattice = scale * POSITIONS, scale * SHEET
    comment = f"Lattice={[*lattice.tolist(), [0, 0, 0]]} pbc=[T, T, F]"
    rows = [
        " ".join([label, *map(str, row)])
        for label, row in zip(LABELS, positions.tolist(), strict=True)
    ]
    flags = "--periodic" if periodic else "--partition lko"
    line = f"multiexp grid - --level 1 --format npz --unit {unit} {flags}"
    text = "\n".join(["2", comment, *rows])
    written = subprocess.check_output(line.split(), input=text.encode())
    with np.load(io.BytesIO(written)) as saved:
        theirs = np.c_[saved["xyz"], saved["w"], saved["atom"]][saved["w"] != 0]

    lattice = lattice if periodic else None
    grid = multiexp.Grid(LABELS, positions, 1, "lko", unit=unit, lattice=lattice)
    ours = np.c_[grid.xyz, grid.w, grid.atom]
    assert len(ours) and sorted(ours.tolist()) == sorted(theirs.tolist())
