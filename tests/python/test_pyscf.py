"""The grids in PySCF, the peers against PySCF's own, and the calibration's claims."""

import csv
import json
import subprocess
from pathlib import Path

import numpy as np
import pyscf_water
import pytest
from pyscf import dft, gto
from pyscf.dft import radi

from calibration import density, evaluate, molecules
from calibration.profile import profiles


def test_water_is_within_1e_7_hartree_of_pyscfs_converged_grid():
    converged = pyscf_water.water_energy(300, radi.treutler_ahlrichs)
    assert abs(pyscf_water.water_energy(200, radi.treutler_ahlrichs) - converged) < 1e-9
    assert abs(pyscf_water.water_energy(75, pyscf_water.multiexp) - converged) < 1e-7


@pytest.mark.parametrize("n", [1, 23, 150])
def test_the_peers_that_pyscf_has_give_its_values(n):
    peers = json.loads(subprocess.check_output(["peers", str(n)]))
    # PySCF's scales for carbon.
    cases = [
        ("Becke", radi.becke, radi.BRAGG_RADII[6] / 2),
        ("Treutler-Ahlrichs", radi.treutler_ahlrichs, 1.1),
        ("Mura-Knowles", radi.mura_knowles, 1.0),
    ]
    for name, method, scale in cases:
        r, dr = method(n, 6)
        order = np.argsort(r)
        ours = np.array(peers[name]) * [[scale], [scale**3]]
        # Near the nucleus PySCF forms 1 − x³ or 1 + x, and loses digits.
        bound = 1e-13 + 8 * np.finfo(float).eps * (2 * n) ** 3
        np.testing.assert_allclose(ours, [r[order], (r**2 * dr)[order]], rtol=bound)
        middle = order[n // 2]
        np.testing.assert_allclose(ours[1, n // 2], (r**2 * dr)[middle], rtol=1e-14)


def test_the_held_out_molecules_are_new_and_cover_h_to_kr():
    judged = molecules.HELD_OUT + molecules.BEYOND_KRYPTON
    assert not {m.formula for m in judged} & {m.formula for m in molecules.TRAINING}
    charges = {gto.charge(symbol) for m in molecules.HELD_OUT for symbol in m.formula}
    assert charges == set(range(1, 37))


def test_the_recorded_errors_are_those_of_pyscfs_own_integrator(tmp_path, monkeypatch):
    monkeypatch.setattr(density, "CACHE", tmp_path)
    lif = density.Density(next(m for m in molecules.HELD_OUT if m.name == "LiF"))
    exact = sum(profile.exact for profile in profiles(lif))
    methods = [pyscf_water.multiexp, radi.treutler_ahlrichs, radi.mura_knowles]
    row = next(r for r in recorded() if [*r.values()][:3] == ["def2-TZVP", "LiF", "35"])
    for name, method in zip(evaluate.RULES, methods, strict=True):
        grids = dft.Grids(lif.mol)
        grids.set(radi_method=method, atom_grid=(35, 302), prune=None).build()
        energy = dft.numint.NumInt().nr_rks(lif.mol, grids, "pbe", lif.matrix)[1]
        assert energy - exact == pytest.approx(float(row[name]), rel=0.02)


def recorded():
    path = Path(evaluate.__file__).with_name("errors.csv")
    return list(csv.DictReader(path.read_text().splitlines()))


def test_the_docs_quote_the_recorded_errors():
    page = (density.ROOT / "docs/choosing.md").read_text(encoding="utf-8")
    for label, members in evaluate.SETS.items():
        rows = [row for row in recorded() if row["set"] == label]
        assert len(rows) == len(members) * len(evaluate.SIZES)
        ours, *others = (
            evaluate.geometric_mean(np.array([float(row[name]) for row in rows]))
            for name in evaluate.RULES
        )
        line = next(line for line in page.splitlines() if f"| {label} | all |" in line)
        quoted = [float(cell.strip(" *")) for cell in line.split("|")[-3:-1]]
        assert quoted == pytest.approx([ours / other for other in others], rel=0.01)
