"""A script written against release ec40882. Never edit it: if it fails, a promise is broken.

The pruned grids are held to their integrals, not to their bits or sizes.
"""

import copy
import hashlib
import lzma
import pickle
import subprocess
from pathlib import Path

import numpy as np
import pytest
from pyscf import dft, gto

import multiexp

HERE = Path(__file__).resolve().parent
FILES = HERE.parents[2] / "cli/tests/command/release_ec40882/files"
WATER = "O 0 0 0; H 0 0.757 0.587; H 0 -0.757 0.587"


def gaussian(xyz, w):
    return w @ np.exp(-(xyz**2).sum(axis=1)) / np.pi**1.5


def test_pruned_grids_and_spheres():
    r, u, points = multiexp.pruned("O")
    assert u @ np.exp(-2 * r) == pytest.approx(0.25, rel=1e-4)
    assert points.dtype == np.int64 and r.shape == points.shape and r.flags.writeable
    assert np.array_equal(r, multiexp.pruned(8, 3, False, False)[0])
    r, dr, _ = multiexp.pruned(element="au", level=np.int64(4), ecp=True, plain=True)
    assert dr @ (r**2 * np.exp(-2 * r)) == pytest.approx(0.25, rel=1e-4)

    xyz, w = multiexp.sphere(points=302)
    digest = hashlib.sha256(np.c_[xyz, w].astype("<f8").tobytes()).hexdigest()
    assert digest[:16] == "9b742413137cbf06"
    for call in [lambda: multiexp.pruned("H", 6), lambda: multiexp.sphere(7)]:
        with pytest.raises(ValueError):
            call()


def test_a_molecules_grid_keeps_its_order_and_its_zeros():
    nuclei = [[0, 0, 0], [0, 0, 3.0]]
    for grid, level, ecp in [
        (multiexp.molecular_grid(["I", "h"], nuclei), 3, False),
        (multiexp.molecular_grid((53, 1), np.array(nuclei), 2, "stratmann"), 2, False),
        (
            multiexp.molecular_grid(
                elements=np.array([53, 1]),
                coordinates=nuclei,
                level=2,
                partition="becke",
                ecp={"I": "def2-svp"},
            ),
            2,
            True,
        ),
    ]:
        xyz, w, atom = grid
        sizes = [multiexp.pruned(53, level, ecp)[2], multiexp.pruned(1, level)[2]]
        assert np.array_equal(atom, np.repeat([0, 1], [size.sum() for size in sizes]))
        assert atom.dtype == np.int64 and xyz.shape == (len(w), 3) and w.min() == 0
        assert np.diff(np.linalg.norm(xyz[atom == 0], axis=1)).min() > -1e-12
        assert gaussian(xyz, w) == pytest.approx(1, rel=1e-3)
    with pytest.raises(ValueError):
        multiexp.molecular_grid(["H", "H"], np.zeros((2, 3)))
    with pytest.raises(TypeError):
        multiexp.molecular_grid("CO", nuclei)


def test_the_pruned_grids_in_pyscf():
    mol = gto.M(atom=WATER, basis="sto-3g", verbose=0)
    mf = dft.RKS(mol, xc="pbe")
    mf.grids = multiexp.pyscf.PrunedGrids(mol)
    assert isinstance(mf.grids, dft.Grids) and mf.grids.level == 3
    assert mf.kernel() == pytest.approx(-75.22564, abs=2e-5)
    forces = mf.nuc_grad_method().set(grid_response=True).kernel()
    assert abs(forces.sum(axis=0)).max() < 1e-10

    stratmann = dft.gen_grid.stratmann
    for grids in [
        multiexp.pyscf.PrunedGrids(mol, 2),
        multiexp.pyscf.PrunedGrids(mol=mol, level=2, becke_scheme=stratmann),
        copy.copy(multiexp.pyscf.PrunedGrids(mol)).set(level=2).reset(mol),
    ]:
        atomic = grids.gen_atomic_grids(mol)
        assert len(atomic["O"][1]) == multiexp.pruned("O", 2)[2].sum()
        arguments = atomic, grids.radii_adjust, grids.atomic_radii, grids.becke_scheme
        xyz, w = grids.get_partition(mol, *arguments)
        assert w == pytest.approx(
            dft.gen_grid.get_partition(mol, *arguments)[1], abs=1e-9
        )
        assert len(grids.gen_partition(mol, *arguments, concat=False)[1]) == 3
        grids.build(mol, with_non0tab=True, sort_grids=False)
        assert gaussian(grids.coords, grids.weights) == pytest.approx(gaussian(xyz, w))
        assert gaussian(xyz, w) == pytest.approx(1, rel=1e-3)

    sized = {"atom_grid": (20, 50), "prune": None}
    ours = multiexp.pyscf.PrunedGrids(mol, **sized).build()
    assert ours.weights == pytest.approx(dft.Grids(mol).set(**sized).build().weights)
    with pytest.raises(TypeError):
        multiexp.pyscf.PrunedGrids(mol, levle=2)
    with pytest.raises(ValueError):
        multiexp.pyscf.PrunedGrids(mol, level=6)


def test_pickles_open():
    stored = pickle.loads(lzma.decompress((FILES / "objects.pickle.xz").read_bytes()))
    rule, fit = stored["rule"], stored["fit"]
    assert isinstance(rule, multiexp.GaussRule) and rule.error < 1e-13
    assert np.array_equal(rule, multiexp.hermite(5))
    assert isinstance(fit, multiexp.Fit) and fit == (26, fit.scale, fit.error)

    # Each has the settings below, and was stored with its points.
    settings = {"level": 1, "becke_scheme": dft.gen_grid.stratmann, "alignment": 0}
    for name, size, integral in [
        ("PrunedGrids", 2252, 0.9999986822018452),
        ("Grids", 3900, 1.0000103215461644),
        ("SG0Grids", 2812, 1.0000351818445885),
    ]:
        kind, grids = getattr(multiexp.pyscf, name), stored[name]
        assert type(grids) is kind and grids.weights.size == size
        assert gaussian(grids.coords, grids.weights) == pytest.approx(
            integral, rel=1e-13
        )
        fresh = kind(grids.mol, **settings).build()
        assert np.array_equal(grids.reset().build().weights, fresh.weights)
        if name != "PrunedGrids":
            assert fresh.weights.size == size
            assert gaussian(fresh.coords, fresh.weights) == pytest.approx(
                integral, rel=1e-13
            )


def test_stored_grids_are_like_new_ones(tmp_path):
    for name in ["hydrogen.npz", "hydrogen.csv"]:
        line = ["multiexp", "grid", FILES / "hydrogen.xyz", "--level", "1", "--out"]
        subprocess.run([*line, tmp_path / name], check=True)
    for npz, csv in [
        (FILES / "hydrogen.npz", FILES / "hydrogen.csv.xz"),
        (tmp_path / "hydrogen.npz", tmp_path / "hydrogen.csv"),
    ]:
        with np.load(npz) as arrays:
            xyz, w, atom = arrays["xyz"], arrays["w"], arrays["atom"]
        assert (xyz.dtype, w.dtype, atom.dtype) == ("<f8", "<f8", "<i8")
        assert np.array_equal(
            np.c_[xyz, w, atom], np.loadtxt(csv, delimiter=",", skiprows=1)
        )
        assert gaussian(xyz, w) == pytest.approx(1, rel=2e-3)
