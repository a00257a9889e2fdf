"""The partition of the PySCF grids, and its derivative in PySCF's grid response."""

import subprocess
import sys

import numpy as np
import pyscf
import pytest
from pyscf import dft
from pyscf.dft import gen_grid, radi
from pyscf.grad import rks as rks_grad
from pyscf_helpers import (
    LITHIUM_HYDRIDE,
    atoms_of,
    each_kind,
    mixed,
    molecule,
    needs,
    slope_error,
    solve,
    taken_over,
)

import multiexp
from multiexp.pyscf import Grids, PrunedGrids
from multiexp.pyscf._settings import pyscf_version

pytestmark = pytest.mark.filterwarnings("error:.*no fast partition")

LKO = getattr(gen_grid, "becke_lko", None)
SCHEMES = [
    gen_grid.original_becke,
    gen_grid.stratmann,
    pytest.param(LKO, marks=needs(gen_grid, "becke_lko")),
]


def cubed(mol, radii):
    """A `radii_adjust` of a user's own."""
    return lambda i, j, g: g**3


def assert_has_pyscfs_partition(grids, own, monkeypatch):
    """Compares each atom's shares, and checks whose code computed them."""
    mol, atoms = grids.mol, atoms_of(grids)
    settings = grids.radii_adjust, grids.atomic_radii, grids.becke_scheme
    expected = gen_grid.get_partition(mol, atoms, *settings, concat=False)
    if own:
        monkeypatch.delattr(gen_grid, "get_partition")
    points, weights = grids.get_partition(mol, None, *settings, concat=False)
    np.testing.assert_equal(points, expected[0])
    for atom in range(mol.natm):
        volumes = atoms[mol.atom_symbol(atom)][1]
        assert np.abs((weights[atom] - expected[1][atom]) / volumes).max() < 1e-13
    grids.set(alignment=0).build(sort_grids=False)
    assert np.array_equal(grids.coords, np.vstack(points))
    assert np.array_equal(grids.weights, np.hstack(weights))


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"radii_adjust": None},
        {"atomic_radii": None},
        {"atomic_radii": np.full(119, 2)},
        {"atomic_radii": 0.7 * PrunedGrids.atomic_radii},
    ],
)
def test_pruned_grids_have_pyscfs_partition(scheme, settings, monkeypatch):
    grids = PrunedGrids(mixed(), 1, becke_scheme=scheme, **settings)
    assert_has_pyscfs_partition(grids, True, monkeypatch)


@each_kind
@needs(gen_grid, "becke_lko")
def test_lko_is_fast_in_every_class(kind, monkeypatch):
    grids = kind(mixed(), level=1, becke_scheme=LKO)
    assert_has_pyscfs_partition(grids, True, monkeypatch)


@pytest.mark.parametrize(
    "setting",
    [
        {"becke_scheme": np.tanh},
        {"radii_adjust": cubed},
        {"radii_adjust": radi.becke_atomic_radii_adjust},
        {"atomic_radii": radi.COVALENT_RADII},
        {"atomic_radii": radi.BRAGG_RADII},  # They differ at the dummy centre.
        {"atomic_radii": PrunedGrids.atomic_radii + 1e-11},
    ],
)
def test_another_partition_is_obeyed_and_said_to_be_slow(setting, monkeypatch):
    [name] = setting
    grids = PrunedGrids(mixed(), 1, becke_scheme=gen_grid.stratmann).set(**setting)
    with pytest.warns(UserWarning, match=f"no fast partition for this {name}.*slow"):
        assert_has_pyscfs_partition(grids, False, monkeypatch)


def test_radii_that_are_edited_in_place_are_obeyed():
    program = """
import numpy as np
from pyscf import dft, gto
mol = gto.M(atom="F 0 0 0; H 0 0 0.9")
for radius in [2.5, 0.4]:  # Before the package is first used, and after.
    dft.radi.BRAGG_RADII[9] = radius
    import multiexp.pyscf
    ours = multiexp.pyscf.PrunedGrids(mol, atom_grid=(20, 26)).build()
    stock = dft.Grids(mol).set(atom_grid=(20, 26)).build()
    np.testing.assert_allclose(ours.weights, stock.weights, rtol=1e-10, atol=1e-12)
"""
    subprocess.run([sys.executable, "-W", "ignore", "-c", program], check=True)


@pytest.mark.parametrize("scheme", SCHEMES[::2])
@pytest.mark.parametrize("charges", [[8], range(1, 60), range(60, 119)])
def test_every_element_has_pyscfs_share(charges, scheme, monkeypatch):
    places = np.random.default_rng(1).uniform(0, 12, (len(charges), 3))
    basis = {"default": [[0, [1.0, 1.0]]]}
    mol = molecule(list(zip(charges, places, strict=True)), basis, spin=None)
    grids = PrunedGrids(mol, atom_grid=(10, 26), radi_method=radi.gauss_chebyshev)
    grids.becke_scheme = scheme
    assert_has_pyscfs_partition(grids, True, monkeypatch)


def test_pruned_grids_refuse_coincident_atoms():
    with pytest.raises(ValueError, match="atoms"):
        PrunedGrids(molecule("He 0 0 0; ghost-He 0 0 0")).build()


# Grid response


def forces_of(mf):
    return mf.nuc_grad_method().set(grid_response=True).kernel()


def lacks_response(scheme):
    return scheme is not gen_grid.original_becke and pyscf_version() < (2, 13)


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("method", [dft.RKS, dft.UKS])
def test_the_forces_are_the_energys_slope_or_refused(scheme, method):
    # On so coarse a grid, the response of another partition is off by 1e-4 or more.
    mol = molecule(LITHIUM_HYDRIDE)
    grids = PrunedGrids(mol, atom_grid=(20, 26), becke_scheme=scheme)
    mf = solve(grids, method)
    if lacks_response(scheme):
        with pytest.raises(NotImplementedError, match="set grids.becke_scheme = "):
            forces_of(mf)
    else:
        gradient = forces_of(mf)
        assert slope_error(mf.as_scanner(), mol, gradient) < 1e-6


@needs(gen_grid, "becke_lko")
def test_the_lko_response_is_near_the_exact_one():
    """It is not exact: up to 2.15 at least, PySCF has a wrong slope for the cap on distances."""
    mol = molecule("O 0 0 0; H 0.3 0.7 0.6; Li 1.3 -1 1.2")
    grids, exact = (
        PrunedGrids(mol, becke_scheme=LKO),
        multiexp.Grid(mol.elements, mol.atom_coords(), 3, "lko"),
    )

    def f(points):
        return np.exp(-np.linalg.norm(points[:, None] - mol.atom_coords(), axis=2)).sum(
            axis=1
        )

    found = sum(w1 @ f(points) for points, _, w1 in rks_grad.grids_response_cc(grids))
    expected = exact.gradient(f(exact.xyz))
    assert np.abs(found - expected).max() < 1e-5 * np.abs(expected).max()


@each_kind
@pytest.mark.parametrize(
    "duplicate", [lambda grids: grids, taken_over], ids=["own", "copy"]
)
def test_a_response_that_pyscf_lacks_is_refused(kind, duplicate, monkeypatch):
    def response(mol, **settings):
        return list(
            rks_grad.grids_response_cc(duplicate(kind(mol, level=1, **settings)))
        )

    with pytest.raises(NotImplementedError, match="set grids.radii_adjust = "):
        response(molecule(), radii_adjust=cubed)
    with pytest.raises(NotImplementedError, match="set grids.becke_scheme = "):
        response(molecule(), becke_scheme=np.tanh)
    monkeypatch.setattr(pyscf, "__version__", "2.12.1")
    with pytest.raises(NotImplementedError, match="set grids.becke_scheme = "):
        response(molecule(), becke_scheme=gen_grid.stratmann)
    [(_, _, lone)] = response(molecule("He 0 0 0"), becke_scheme=gen_grid.stratmann)
    assert not lone.any()


@pytest.mark.parametrize("kind", [PrunedGrids, Grids])
@pytest.mark.parametrize("settings", [{}, {"atomic_radii": None}])
def test_the_response_has_the_radii_of_the_energy(kind, settings):
    """Also of a ghost and under a core potential, where older versions of PySCF err."""
    grids = kind(mixed(), level=1, alignment=0, **settings).build(sort_grids=False)
    weights = [w for _, w, _ in rks_grad.grids_response_cc(grids)]
    np.testing.assert_allclose(np.hstack(weights), grids.weights, rtol=1e-9, atol=1e-11)


def test_pyscfs_own_grid_is_left_alone():
    stock = gen_grid.Grids(molecule()).set(atom_grid=(10, 26), radii_adjust=cubed)
    responses = rks_grad.grids_response_cc, rks_grad.grids_response_cc.__wrapped__
    np.testing.assert_equal(*(list(response(stock)) for response in responses))
