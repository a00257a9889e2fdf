"""`PeriodicGrids` in PySCF's periodic DFT, and the other classes' refusal of cells."""

import copy
import pickle

import numpy as np
import pytest
from pyscf import lib
from pyscf.dft import gen_grid, radi
from pyscf.grad import rks as rks_grad
from pyscf.pbc import dft, grad, gto
from pyscf_helpers import assert_same_grid, atoms_of, each_kind, helium, molecule, needs

import multiexp
from multiexp.pyscf import PeriodicGrids, PrunedGrids, radi_method

pytestmark = pytest.mark.filterwarnings("error:.*PeriodicGrids")

SKEWED = np.array([[4.4, 0.3, 0.0], [1.7, 4.1, 0.0], [0.9, -1.2, 4.6]])
UPRIGHT = np.diag([4.2, 4.6, 9.0])
# Tight and few, so that sums over the lattice are short and a uniform grid converges.
BASIS = {"default": [[0, [1.3, 1.0]], [0, [0.5, 1.0]]]}
PAIR = [("H", (0.2, 0.1, 0.3)), ("H", (1.1, 0.9, 1.2))]


def crystal(atom=PAIR, a=SKEWED, basis=BASIS, **options):
    return gto.M(atom=atom, a=a, basis=basis, unit="bohr", verbose=0, **options)


def overlap_error(grids):
    """Against the analytic overlaps, at the gamma point and at a point of no symmetry."""
    cell = grids.cell
    kpts = cell.get_abs_kpts(
        [[0, 0, 0], [0.3, 0.1, 0.2]] * (np.arange(3) < cell.dimension)
    )
    grids.build(with_non0tab=True)
    orbitals = cell.pbc_eval_gto(
        "GTOval", grids.coords, kpts=kpts, non0tab=grids.non0tab
    )
    found = [ao.conj().T * grids.weights @ ao for ao in orbitals]
    return np.abs(np.subtract(found, cell.pbc_intor("int1e_ovlp", kpts=kpts))).max()


def shifted(atoms, by):
    return [(label, np.add(place, by)) for label, place in atoms]


CELLS = {
    "skewed": {},
    "left-handed": {"a": SKEWED[[1, 0, 2]]},
    "at the far corner": {"atom": shifted(PAIR, 0.75 * SKEWED.sum(axis=0))},
    "an atom outside": {"atom": [PAIR[0], *shifted(PAIR[1:], SKEWED[0] - SKEWED[2])]},
    "a ghost and a dummy": {"atom": [*PAIR, ("ghost-O", (3, 2, 3)), ("X", (2, 4, 1))]},
    "a pseudopotential": {"atom": "C 0 0 0; O 1 1.3 1.5", "pseudo": "gth-pade"},
    "a sheet": {"a": UPRIGHT, "dimension": 2},
    "a sheet in the middle": {
        "atom": shifted(PAIR, [0, 0, 4]),
        "a": UPRIGHT,
        "dimension": 2,
    },
    "a sheet in infinite vacuum": {
        "a": UPRIGHT,
        "dimension": 2,
        "low_dim_ft_type": "inf_vacuum",
    },
    "a chain": {"a": UPRIGHT, "dimension": 1, "low_dim_ft_type": "inf_vacuum"},
    "no period": {"a": UPRIGHT, "dimension": 0},
}


@pytest.mark.parametrize("name", CELLS)
def test_it_integrates_bloch_orbitals(name):
    cell = crystal(**CELLS[name], mesh=[9] * 3)
    assert overlap_error(PeriodicGrids(cell, level=4)) < 5e-5


def test_diamond_is_better_than_on_pyscfs_grid_with_fewer_points():
    lattice = 3.37 * (1 - np.eye(3))
    cell = crystal(
        [("C", [0, 0, 0]), ("C", [1.685] * 3)], lattice, {"C": BASIS["default"]}
    )
    ours, stock = PeriodicGrids(cell), dft.BeckeGrids(cell)
    assert overlap_error(ours) < overlap_error(stock)
    assert ours.size <= 2 / 3 * stock.size


def test_atoms_too_far_outside_for_pyscf_are_refused():
    cell = crystal([PAIR[0], *shifted(PAIR[1:], 9 * SKEWED[0])])
    with pytest.raises(ValueError, match="move each into the cell"):
        PeriodicGrids(cell, level=1).build()


def test_it_has_the_points_and_weights_of_multiexp_grid():
    cell = crystal("C 0 0 0; H 1 1 1.2", pseudo="gth-pade", spin=1)
    ours = PeriodicGrids(cell, level=1).build()
    grid = multiexp.Grid(["C", "H"], cell.atom_coords(), 1, ecp=["C"], lattice=SKEWED)
    waves = (
        np.random.default_rng(1).integers(-3, 4, (20, 3)) @ cell.reciprocal_vectors()
    )
    np.testing.assert_allclose(
        ours.weights @ np.exp(1j * ours.coords @ waves.T),
        grid.w @ np.exp(1j * grid.xyz @ waves.T),
        atol=1e-9 * cell.vol,
    )


def test_settings_are_obeyed_or_refused():
    cell = crystal()
    sized = PeriodicGrids(cell, atom_grid=(40, 434), prune=None, radii_adjust=None)
    assert len(atoms_of(sized)["H"][1]) == 40 * 434 and overlap_error(sized) < 5e-5
    assert_same_grid(
        PeriodicGrids(cell).build().set(level=1), PeriodicGrids(cell=cell, level=1)
    )
    for setting, message in [
        ({"level": 6}, "from 1 to 5"),
        ({"atomic_radii": radi.COVALENT_RADII}, "leave atomic_radii at its default"),
        ({"prune": None}, "only if atom_grid covers"),
        (
            {"becke_scheme": gen_grid.original_becke},
            "leave becke_scheme at its default",
        ),
        (
            {"radii_adjust": lambda mol, radii: None},
            "leave radii_adjust at its default",
        ),
    ]:
        with pytest.raises(ValueError, match=message):
            PeriodicGrids(crystal("H 0 0 0; F 1 1 1")).set(**setting).build()
    with pytest.raises(TypeError, match="not Mole; for a molecule use .*PrunedGrids"):
        PeriodicGrids(molecule())
    with pytest.raises(ValueError, match="atom"):
        PeriodicGrids(
            crystal([PAIR[0], *shifted([("X-H", PAIR[0][1])], SKEWED[1])], spin=1)
        ).build()


def test_copies_and_resets_follow_their_own_cell():
    first, second = crystal(), crystal("He 0 0 0", a=UPRIGHT)
    grids = PeriodicGrids(first, level=1).build()
    assigned = copy.copy(grids).set(cell=second)
    assert assigned.coords is None
    for other in [
        assigned,
        copy.copy(grids).reset(second),
        grids.view(PeriodicGrids).reset(second),
    ]:
        assert other.cell is second and other.mol is second
        assert_same_grid(other, PeriodicGrids(second, level=1))
    assert_same_grid(grids, PeriodicGrids(first, level=1))


@needs(lib, "generate_pickle_methods")
def test_a_stored_grid_opens_whole_and_names_nothing_private():
    grids = PeriodicGrids(crystal(), level=1).build()
    stored = pickle.dumps(grids)
    assert b"multiexp.pyscf._" not in stored
    for other in [pickle.loads(stored), copy.deepcopy(grids)]:
        assert np.array_equal(other.weights, grids.weights) and other.cell is other.mol
        assert_same_grid(other.reset(), grids)


# Calculations


def scf(method, cell, **attributes):
    mf = (
        method(cell, cell.make_kpts([2, 1, 1]))
        if "K" == method.__name__[0]
        else method(cell)
    )
    return mf.set(xc="pbe", conv_tol=1e-10, **attributes)


@pytest.mark.parametrize(
    ("method", "pseudo"),
    [(dft.RKS, None), (dft.UKS, "gth-pbe"), (dft.KRKS, "gth-pbe"), (dft.KUKS, None)],
)
def test_the_scf_energy_is_that_of_a_converged_uniform_grid(method, pseudo):
    cell = crystal(pseudo=pseudo, mesh=[21] * 3)
    uniform = scf(method, cell).run()
    ours = scf(method, cell, grids=PeriodicGrids(cell)).run(uniform.make_rdm1())
    assert ours.converged and ours.e_tot == pytest.approx(uniform.e_tot, abs=2e-5)


def test_points_of_no_density_may_be_dropped():
    cell = crystal(a=UPRIGHT, mesh=[15] * 3)
    whole, pruned = (
        scf(dft.RKS, cell, grids=PeriodicGrids(cell, 2), small_rho_cutoff=cutoff).run()
        for cutoff in [0, 1e-7]
    )
    assert pruned.grids.size < whole.grids.size
    assert pruned.e_tot == pytest.approx(whole.e_tot, abs=1e-7)


def test_a_scanner_follows_the_atoms_and_the_lattice():
    cell = crystal(mesh=[11] * 3)
    moved = crystal([PAIR[0], ("H", (1, 1, 1))], a=1.05 * SKEWED, mesh=[11] * 3)
    scanner = scf(dft.KRKS, cell, grids=PeriodicGrids(cell, 1)).as_scanner()
    scanner(cell)
    scanner(moved)
    found = scanner.grids.weights.sum()
    assert found == pytest.approx(
        PeriodicGrids(moved, 1).build().weights.sum(), rel=1e-6
    )


@pytest.mark.parametrize("method", [dft.KRKS, dft.KUKS])
def test_the_forces_are_those_on_a_converged_uniform_grid(method):
    cell = crystal(pseudo="gth-pbe", mesh=[21] * 3)
    gradients = getattr(grad, method.__name__.lower()).Gradients(
        scf(method, cell).run()
    )
    expected = gradients.kernel()
    found = gradients.set(grids=PeriodicGrids(cell)).kernel()
    assert 0 < np.abs(found - expected).max() < 5e-5


# Density fitting

FITS = ["density_fit", "mix_density_fit", "rs_density_fit"]


@pytest.mark.parametrize("fit", FITS)
@pytest.mark.parametrize(
    "method", [dft.RKS, dft.UKS, dft.ROKS, dft.KRKS, dft.KUKS, dft.KROKS]
)
def test_density_fitting_keeps_it_and_no_other_grid(method, fit):
    cell = crystal()
    grids, nlcgrids = PeriodicGrids(cell, 2), PeriodicGrids(cell, 1)
    fitted = getattr(scf(method, cell, grids=grids, nlcgrids=nlcgrids), fit)()
    assert fitted.grids is grids and fitted.nlcgrids is nlcgrids
    assert type(getattr(scf(method, cell), fit)().grids) is dft.BeckeGrids


def test_density_fitting_may_come_before_or_after():
    cell = crystal()
    before = (
        scf(dft.RKS, cell)
        .density_fit("weigend")
        .set(grids=PeriodicGrids(cell, 1))
        .run()
    )
    after = scf(dft.RKS, cell, grids=PeriodicGrids(cell, 1))
    after = after.density_fit(with_df=before.with_df).run()
    assert after.e_tot == pytest.approx(before.e_tot, abs=1e-9)


def test_density_fitting_says_when_it_replaces_another_of_our_grids():
    cell = crystal()
    for grids in [PrunedGrids(cell), dft.BeckeGrids(cell).set(radi_method=radi_method)]:
        with pytest.warns(
            UserWarning, match="replaced mf.grids.*PeriodicGrids"
        ) as caught:
            scf(dft.RKS, cell, grids=grids).density_fit()
        assert caught[0].filename == __file__
    scf(
        dft.RKS, cell, grids=dft.BeckeGrids(cell).set(radi_method=radi.delley)
    ).density_fit()


# What PySCF cannot do with it


@pytest.mark.parametrize("method", [dft.KRKS, dft.KUKS])
def test_grid_response_and_stress_are_refused(method):
    cell = crystal(pseudo="gth-pbe", mesh=[9] * 3)
    mf = scf(method, cell, grids=PeriodicGrids(cell, 1), max_cycle=1).run()
    gradients = getattr(grad, method.__name__.lower()).Gradients(mf)
    with pytest.raises(NotImplementedError, match="set grid_response = False"):
        gradients.set(grid_response=True).kernel()
    with pytest.raises(NotImplementedError, match="set grid_response = False"):
        rks_grad.grids_response_cc(mf.grids)
    if hasattr(gradients, "get_stress"):
        with pytest.raises(NotImplementedError, match="no stress.*UniformGrids"):
            gradients.get_stress()


def test_to_gpu_is_refused():
    with pytest.raises(NotImplementedError, match="use pyscf.pbc.dft.BeckeGrids"):
        PeriodicGrids(crystal()).to_gpu()


# The classes for molecules


@each_kind
@pytest.mark.parametrize("method", [dft.RKS, dft.KRKS])
def test_a_periodic_cell_is_refused(kind, method):
    cell = helium(2.5, mesh=[9] * 3)
    mf = method(cell)
    mf.grids = kind(cell, level=1)
    for _ in range(2):
        with pytest.raises(ValueError, match=r"PeriodicGrids\(cell\)"):
            mf.get_veff(cell, mf.get_init_guess(key="1e"))
    with pytest.raises(ValueError, match="PeriodicGrids"):
        kind(molecule(), level=1).reset(cell).build()


def electrons_in(cell, grids):
    """The norm of the cell's outer basis function on a grid, over its true norm."""
    grids.build()
    values = cell.pbc_eval_gto("GTOval", grids.coords)[:, 1]
    return grids.weights @ values**2 / cell.pbc_intor("int1e_ovlp")[1, 1]


def test_our_shells_still_serve_in_pyscfs_own_grid():
    cell = helium(2.5)
    grids = dft.BeckeGrids(cell).set(radi_method=radi_method)
    assert electrons_in(cell, grids) == pytest.approx(1, abs=1e-3)


@each_kind
@pytest.mark.parametrize("options", [{"edge": 30}, {"edge": 8, "dimension": 0}])
def test_a_cell_with_no_image_in_reach_is_served(kind, options):
    cell = helium(**options, mesh=[9] * 3)
    assert electrons_in(cell, kind(cell)) == pytest.approx(1, abs=1e-5)
