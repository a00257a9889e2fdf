"""Spheres, partitions and molecular grids, against PySCF and SciPy."""

import io
import itertools
import os
import subprocess

import numpy as np
import pytest
from pyscf import dft, gto
from pyscf.data import nist
from pyscf.dft import gen_grid, radi
from pyscf.grad.rks import grids_response_cc
from scipy.integrate import lebedev_rule
from scipy.spatial import KDTree

import multiexp
from multiexp import _core

SCHEMES = {
    "becke": gen_grid.original_becke,
    "stratmann": gen_grid.stratmann,
    "lko": gen_grid.becke_lko,
}
WATER = ["O", "H", "H"], np.array([[0, 0, 0], [0, 1.43, 1.11], [0, -1.43, 1.11]])
DEGREES = {
    size: degree
    for degree, size in dft.LebedevGrid.LEBEDEV_ORDER.items()
    if 6 <= size <= 1454 and size not in (230, 266)
}


def mole(elements, coordinates):
    atom = list(zip(elements, coordinates, strict=True))
    return gto.M(atom=atom, unit="bohr", basis={"default": [[0, [1, 1]]]}, spin=None)


def ball(elements, spacing):
    """The atoms near the sites of a cubic lattice, from its centre outward."""
    sites = np.indices((15, 15, 15)).reshape(3, -1).T - 7.0
    sites += np.random.default_rng(len(elements)).uniform(-0.2, 0.2, sites.shape)
    return elements, spacing * sites[
        np.argsort((sites**2).sum(axis=1))[: len(elements)]
    ]


def waters(count):
    _, centres = ball([8] * count, 5.9)
    return [8, 1, 1] * count, (centres[:, None] + WATER[1]).reshape(-1, 3)


def alkane(carbons):
    group = np.array([[0, 0.8, 0], [0, 2.0, 1.67], [0, 2.0, -1.67]])
    chain = [group * (-1) ** k + [2.4 * k, 0, 0] for k in range(carbons)]
    return [6, 1, 1] * carbons, np.vstack(chain)


def copper(count):
    return ball([29] * count, 4.5)


def pyscf_partition(mol, table, partition):
    adjust = radi.treutler_atomic_radii_adjust
    return gen_grid.get_partition(
        mol, table, adjust, radi.BRAGG_RADII, SCHEMES[partition]
    )


@pytest.mark.parametrize("size", DEGREES)
def test_a_sphere_is_scipys_and_pyscfs(size):
    xyz, w = multiexp.sphere(size)
    points, weights = lebedev_rule(DEGREES[size])
    scipy = np.column_stack([points.T, weights / (4 * np.pi)])
    for table in (scipy, gen_grid.MakeAngularGrid(size)):
        distances, nearest = KDTree(xyz).query(table[:, :3])
        assert sorted(nearest) == list(range(size)) and distances.max() < 1e-14
        np.testing.assert_allclose(w[nearest], table[:, 3], rtol=1e-13)


# PySCF loops over Stratmann's pairs in Python, so those molecules are just large enough to screen.
@pytest.mark.parametrize(
    ("partition", "molecule"),
    [
        *[("becke", m) for m in (waters(7), waters(40), alkane(30), copper(79))],
        ("becke", ball(list(range(1, 119)), 4.0)),
        *[("stratmann", m) for m in (waters(7), waters(12), alkane(12), copper(33))],
        ("stratmann", ball(list(range(1, 119, 3)), 4.0)),
        *[("lko", m) for m in (waters(1), waters(64), alkane(30), copper(79))],
        ("lko", ball(list(range(1, 119)), 4.0)),
    ],
)
def test_shares_are_pyscfs(partition, molecule):
    mol = mole(*molecule)
    rng = np.random.default_rng(1)
    offsets = np.geomspace(0.05, 15, 24)[:, None] * rng.normal(size=(24, 3))
    table = dict.fromkeys(mol.elements, (offsets, 1.0))
    points, expected = pyscf_partition(mol, table, partition)
    shares = _core.shares(*molecule, partition, points, [24] * mol.natm, 0)
    assert np.abs(shares - expected).max() < 1e-13
    assert np.mean((0.01 < expected) & (expected < 0.99)) > 0.05


@pytest.mark.parametrize("partition", SCHEMES)
def test_a_grid_is_pyscfs_on_the_same_shells(partition):
    elements, coordinates = ["Au", "cl", 1], WATER[1] * 2
    xyz, w, atom = multiexp.molecular_grid(
        elements, coordinates, 2, partition, ecp=[79]
    )
    table = {}
    for symbol in ("Au", "Cl", "H"):
        r, u, sizes = multiexp.pruned(symbol, 2, ecp=symbol == "Au")
        directions, weights = map(
            np.concatenate, zip(*map(multiexp.sphere, sizes), strict=True)
        )
        volumes = 4 * np.pi * np.repeat(u, sizes) * weights
        table[symbol] = np.repeat(r, sizes)[:, None] * directions, volumes
    points, weights = pyscf_partition(mole(table, coordinates), table, partition)
    volumes = [volumes for _, volumes in table.values()]
    np.testing.assert_array_equal(xyz, points)
    np.testing.assert_array_equal(atom, np.repeat([0, 1, 2], list(map(len, volumes))))
    assert np.abs((w - weights) / np.concatenate(volumes)).max() < 1e-13


def response_errors(molecule, partition):
    """For each atom's points, the relative difference from PySCF's grid response."""
    grids = dft.Grids(mole(*molecule))
    grids.set(atom_grid=(8, 14), prune=None, becke_scheme=SCHEMES[partition])
    table = grids.gen_atomic_grids(grids.mol)
    plan = _core.Plan(*molecule, partition, None)
    for atom, (points, _, derivatives) in enumerate(grids_response_cc(grids)):
        volumes = table[grids.mol.atom_symbol(atom)][1]
        values = np.random.default_rng(atom).normal(size=len(volumes)) / volumes
        owners = np.full(len(values), atom, np.uint32)
        points = np.ascontiguousarray(points)
        gradient, _ = plan.derivatives(points, owners, volumes, values)
        expected = derivatives @ values
        yield np.abs(gradient - expected).max() / np.abs(expected).max()


@pytest.mark.parametrize("partition", ["becke", "stratmann"])
@pytest.mark.parametrize("molecule", [ball([55, 1, 8, 6, 17], 3.0), waters(6)])
def test_derivatives_are_pyscfs_grid_response(molecule, partition):
    assert max(response_errors(molecule, partition)) < 1e-11


def test_so_are_lkos_where_pyscfs_are_right():
    """PySCF 2.15 divides the cap's slope by the capped distance, in place of the distance.

    That is right for near atoms, where the two are equal, and for far ones, where the slope
    is 0. In between, finite differences bear out ours; see `test_grid.py`.
    """
    pair = np.array([[0, 0, 0], [0.2, 0.3, 0.4]])
    near_or_far = [8, 1, 55, 6, 1, 1], np.vstack([pair, pair + 5, pair + [8, -3, 0]])
    assert max(response_errors(near_or_far, "lko")) < 1e-11
    assert max(response_errors(waters(6), "lko")) < 1e-2


@pytest.mark.parametrize("partition", ["becke", "stratmann"])
@pytest.mark.parametrize("molecule", [waters(667), alkane(667), copper(2000)])
def test_two_thousand_atoms_share_a_point_as_all_pairs_do(molecule, partition):
    elements, centres = molecule
    point = centres[999] + [1.1, 1.7, -0.9]
    r = np.linalg.norm(centres - point, axis=1)
    near = np.argsort(r)[:100]
    apart = np.linalg.norm(centres[near, None] - centres, axis=2)
    mu = (r[near, None] - r) / np.where(apart > 0, apart, 1)
    sizes = np.sqrt(radi.BRAGG_RADII[elements])
    ratio = sizes[near, None] / sizes
    g = mu + (1 / ratio - ratio) / 4 * (1 - mu**2)
    for _ in range(3 if partition == "becke" else 0):
        g = (3 - g**2) * g / 2
    cells = np.prod(
        (1 - (g if partition == "becke" else gen_grid.stratmann(g))) / 2, axis=1
    )

    counts = np.bincount(near, minlength=len(elements)).tolist()
    shares = _core.shares(*molecule, partition, np.tile(point, (100, 1)), counts, 0)
    assert np.abs(shares - (cells / cells.sum())[np.argsort(near)]).max() < 1e-13


def test_the_radii_are_pyscfs():
    radii = [_core.bragg_radius(z) for z in range(1, 119)]
    np.testing.assert_allclose(radii, radi.BRAGG_RADII[1:119] * nist.BOHR, rtol=1e-14)


def test_shares_in_a_cell_are_pyscfs_among_its_images():
    lattice = np.array([[0, 3.37, 3.37], [3.37, 0, 3.37], [3.37, 3.37, 0]]) * 1.3
    elements, atoms = [6, 14], np.array([[0, 0, 0], [2.1, 2.2, 2.3]])
    cells = sorted(itertools.product(range(-5, 6), repeat=3), key=np.linalg.norm)
    images = (np.array(cells)[:, None] @ lattice + atoms).reshape(-1, 3)
    labels = np.tile(elements, len(cells))
    offsets = np.random.default_rng(1).uniform(-2, 2, (40, 3))
    near = np.linalg.norm(images, axis=1) < 17.5
    mol = mole(["C1", *labels[near][1:].tolist()], images[near])
    table = dict.fromkeys(["C", "Si"], (offsets[:0], 1.0)) | {"C1": (offsets, 1.0)}
    _, expected = pyscf_partition(mol, table, "lko")
    shares = _core.shares(elements, atoms, "lko", offsets, [40, 0], 0, lattice)
    assert np.abs(shares - expected).max() < 1e-13 and 0.1 < shares.mean() < 0.9


@pytest.mark.parametrize("size", [0, -6, 230, 2**70])
def test_a_size_without_a_sphere_is_refused(size):
    with pytest.raises(
        ValueError, match=f"no sphere has {size} points; the sizes are 6, 14"
    ):
        multiexp.sphere(size)


def test_the_command_writes_the_same_grid_on_any_threads(tmp_path):
    # It has more points than the command holds at once.
    elements, positions = ball([47] + [8] * 29, 1.7)
    lines = [
        f"{z} {x} {y} {h}" for z, (x, y, h) in zip(elements, positions, strict=True)
    ]
    text = "\n".join(["30", "", *lines]).encode()

    def command(level, flags, threads):
        words = (
            f"multiexp grid - --partition stratmann --ecp Ag --level {level} {flags}"
        )
        environment = os.environ | {"RAYON_NUM_THREADS": threads}
        written = subprocess.check_output(words.split(), input=text, env=environment)
        bohr = positions / 0.529177210903
        return written, multiexp.molecular_grid(
            elements, bohr, level, "stratmann", ecp=["Ag"]
        )

    _, (xyz, w, atom) = command(5, f"--out {tmp_path}/grid.npz", "3")
    assert len(w) > 2**18
    with np.load(tmp_path / "grid.npz") as saved:
        np.testing.assert_equal(dict(saved), {"xyz": xyz, "w": w, "atom": atom})
    written, grid = command(1, "", "1")
    rows = np.loadtxt(io.BytesIO(written), delimiter=",", skiprows=1)
    np.testing.assert_array_equal(rows, np.column_stack(grid))
