"""All three grids, wherever PySCF takes, copies, rebuilds or converts one.

CI also runs this file on the oldest PySCF that the package supports.
"""

import copy
import importlib.util
import pickle
import subprocess
import sys
import types
import warnings

import numpy as np
import pyscf.hessian
import pytest
from pyscf import dft, gto, lib, scf, solvent, tdscf
from pyscf.dft import gen_grid, radi
from pyscf_helpers import (
    HYDROGEN,
    LITHIUM_HYDRIDE,
    assert_same_atoms,
    assert_same_grid,
    atoms_of,
    each_kind,
    helium,
    mixed,
    molecule,
    needs,
    slope_error,
    solve,
    taken_over,
)

import multiexp
from multiexp.pyscf import Grids, PrunedGrids, SG0Grids

# SG-0 is good to about this, in hartree. A grid that PySCF misuses is off by 1e-2 or more.
COARSE = 2e-4


# Constructors and settings


@each_kind
def test_keywords_set_attributes(kind):
    mol = molecule()
    settings = {"level": 2, "becke_scheme": gen_grid.stratmann, "alignment": 0}
    assert_same_grid(kind(mol, **settings), kind(mol).set(**settings))
    assert kind(mol, level=4).level == 4
    with pytest.raises(TypeError, match="no setting 'levle'; it takes level"):
        kind(mol, levle=2)


@each_kind
@pytest.mark.parametrize("sizes", [{"default": None}, {"O": None}, None])
def test_a_size_of_none_is_no_size(kind, sizes):
    mol = molecule()
    assert_same_atoms(kind(mol, atom_grid=sizes), kind(mol))


@each_kind
def test_a_default_size_is_obeyed(kind):
    sizes = {"default": (31, 50), "H": (20, 26)}
    atoms = atoms_of(kind(molecule(), atom_grid=sizes, prune=None))
    assert [len(atoms[label][1]) for label in "OH"] == [31 * 50, 20 * 26]


@each_kind
@pytest.mark.parametrize(("ghost", "element"), [("GHOST-Br", "Br"), ("X-O", "O")])
def test_a_ghost_has_its_elements_grid(kind, ghost, element):
    [haunted], [real] = (
        atoms_of(kind(molecule(f"{label} 0 0 0", spin=None))).values()
        for label in [ghost, element]
    )
    np.testing.assert_equal(haunted, real)


def with_charge(mol, charge):
    """With another charge on the first nucleus, as in alchemical derivatives."""
    mol = mol.copy()
    if isinstance(charge, int):
        mol._atm[0, gto.CHARGE_OF] = charge
    else:
        mol._atm[0, [gto.NUC_MOD_OF, gto.PTR_FRAC_CHARGE]] = (
            gto.NUC_FRAC_CHARGE,
            len(mol._env),
        )
        mol._env = np.append(mol._env, charge)
    return mol


@each_kind
@pytest.mark.parametrize(
    ("element", "charge", "ecp"),
    [
        ("F", 8.999, None),
        ("F", 7, None),
        ("I", 52.999, None),
        ("I", 50.0, None),
        ("I", 24.999, "def2-svp"),
        ("I", 25.001, "def2-svp"),
    ],
)
def test_a_nuclear_charge_does_not_choose_the_grid(kind, element, charge, ecp):
    mol = molecule(f"{element} 0 0 0", "def2-svp", ecp=ecp, spin=1)
    changed = with_charge(mol, charge)
    assert changed.atom_charge(0) == charge
    assert_same_atoms(kind(changed), kind(mol))


@each_kind
def test_sg1_prune_is_refused_beyond_argon(kind):
    settings = {"prune": gen_grid.sg1_prune, "atom_grid": (50, 194)}
    assert atoms_of(kind(molecule("Ar 0 0 0"), **settings))
    with pytest.raises(ValueError, match="sg1_prune is defined from H to Ar.*Z = 19"):
        kind(molecule("K 0 0 0; H 0 0 2.2"), **settings).build()


@each_kind
def test_an_older_pyscf_is_refused(kind, monkeypatch):
    monkeypatch.setattr(pyscf, "__version__", "2.0.1")
    with pytest.raises(ImportError, match=r"PySCF 2\.1 or later, not 2\.0\.1"):
        kind(molecule())


def test_without_pyscf_the_attribute_is_missing():
    program = """
import sys, multiexp, pytest
sys.modules["pyscf"] = None
assert not hasattr(multiexp, "pyscf")
with pytest.raises(AttributeError, match="needs PySCF"):
    multiexp.pyscf
with pytest.raises(ImportError):
    from multiexp import pyscf
"""
    subprocess.run([sys.executable, "-c", program], check=True)


@each_kind
def test_pyscf_finds_no_stray_attribute(kind, capsys, monkeypatch):
    monkeypatch.setattr(lib.misc, "_warn_once_registry", {})
    grids = kind(gto.M(atom=HYDROGEN, verbose=3), level=1).build()
    taken_over(grids).build()
    assert capsys.readouterr().err == ""


@each_kind
def test_a_subclass_keeps_its_methods(kind):
    class Halved(kind):
        def gen_atomic_grids(self, *arguments, **options):
            atoms = super().gen_atomic_grids(*arguments, **options)
            return {label: (r, w / 2) for label, (r, w) in atoms.items()}

    mol = molecule(HYDROGEN)
    assert np.array_equal(Halved(mol).build().weights, kind(mol).build().weights / 2)


@each_kind
def test_a_method_assigned_to_a_grid_is_obeyed(kind):
    mol = molecule(HYDROGEN)
    grids, coarse = (
        kind(mol),
        atoms_of(kind(mol, atom_grid=(5, 6), prune=None, radi_method=radi.delley)),
    )
    grids.gen_atomic_grids = lambda *_: coarse
    assert grids.set(level=2, alignment=0).build().size == 2 * 5 * 6
    del grids.gen_atomic_grids
    assert_same_atoms(grids, kind(mol, level=2))


@each_kind
def test_asking_for_the_atomic_grids_changes_nothing(kind):
    grids = kind(molecule(), level=1).build()
    points = grids.coords
    grids.gen_atomic_grids(grids.mol)
    assert grids.coords is points


# Copies


@each_kind
@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"level": 2},
        {"atom_grid": (50, 194)},
        {"atom_grid": (20, 26), "prune": None},
    ],
)
def test_the_whole_state_is_on_the_instance(kind, changes):
    mol = mixed()
    stock = taken_over(kind(mol, level=1), **changes)
    assert_same_grid(stock, kind(mol, **{"level": 1} | changes))


@each_kind
def test_a_copy_of_the_state_has_the_same_atoms_and_follows_a_new_molecule(kind):
    grids = kind(molecule(), level=2)
    stock = taken_over(grids)
    np.testing.assert_equal(stock.gen_atomic_grids(grids.mol), atoms_of(grids))
    assert_same_atoms(stock.reset(mixed()), kind(mixed(), level=2))


@each_kind
@pytest.mark.parametrize(
    "duplicate",
    [copy.copy, lambda grids: grids.view(type(grids))],
    ids=["copy", "view"],
)
def test_a_copy_is_independent(kind, duplicate):
    first, second = molecule("Br 0 0 0; H 0 0 1.4"), mixed()
    grids = kind(first, level=1)
    other = duplicate(grids).set(level=2).reset(second)
    for changed, fresh in [
        (other, kind(second, level=2)),
        (grids, kind(first, level=1)),
    ]:
        np.testing.assert_equal(changed.gen_atomic_grids(changed.mol), atoms_of(fresh))
        assert_same_atoms(taken_over(changed), fresh)


@each_kind
@needs(lib, "generate_pickle_methods")
def test_a_stored_grid_opens_whole_and_names_nothing_private(kind):
    grids = kind(mixed(), level=1, atom_grid={"H": (20, 26)}).build()
    stored = pickle.dumps(grids)
    assert b"multiexp.pyscf._" not in stored
    opened = pickle.loads(stored)
    assert type(opened) is kind and np.array_equal(opened.coords, grids.coords)
    for other in [opened, copy.deepcopy(grids), taken_over(opened)]:
        assert_same_atoms(other, grids)


@each_kind
@pytest.mark.skipif(not importlib.util.find_spec("pyscf.mcpdft"), reason="no MC-PDFT")
def test_mc_pdft_has_one_energy(kind):
    from pyscf import mcpdft

    mol = molecule(LITHIUM_HYDRIDE)
    mc = mcpdft.CASCI(scf.RHF(mol).run(), "tPBE", 2, 2)
    mc.grids = kind(mol, level=1)
    mc.kernel()
    assert mc.energy_tot(otxc="tPBE")[0] == pytest.approx(mc.e_tot, abs=1e-11)
    mc.grids.reset()
    assert mc.energy_tot(otxc="tPBE")[0] == pytest.approx(mc.e_tot, abs=1e-11)
    finer = mc.energy_tot(grids_level=2)[0]
    mc.grids = kind(mol, level=2)
    assert mc.energy_tot()[0] == pytest.approx(finer, abs=1e-11)


# gpu4pyscf


@pytest.fixture
def gpu_grids(monkeypatch):
    """Stand-ins for CuPy and gpu4pyscf, whose grid calls the same two hooks as PySCF's."""
    modules = {
        name: types.ModuleType(name)
        for name in ["cupy", "gpu4pyscf", "gpu4pyscf.dft", "gpu4pyscf.dft.gen_grid"]
    }
    modules["cupy"].asarray = lambda array: pytest.fail("an array went to the device")
    stand_in = type("Grids", (gen_grid.Grids,), {"__module__": "gpu4pyscf"})
    modules["gpu4pyscf.dft.gen_grid"].Grids = stand_in
    for name, module in modules.items():
        monkeypatch.setitem(sys.modules, name, module)
    monkeypatch.setattr(gto.Mole, "to_gpu", lambda mol: mol, raising=False)
    return stand_in


@needs(gen_grid.Grids, "to_gpu")
@pytest.mark.filterwarnings("ignore:.*too few shells")
@pytest.mark.parametrize(
    ("kind", "settings"),
    [
        (PrunedGrids, {}),
        (PrunedGrids, {"atom_grid": {"F": (40, 194)}}),
        (PrunedGrids, {"atom_grid": (20, 26), "prune": None}),
        (Grids, {}),
        (Grids, {"prune": None}),
        (Grids, {"prune": gen_grid.treutler_prune, "atom_grid": {"F": (40, 194)}}),
    ],
)
def test_to_gpu_keeps_the_points_and_follows_the_level(gpu_grids, kind, settings):
    grids = kind(mixed(), level=1, **settings).build()
    converted = grids.to_gpu()
    assert type(converted) is gpu_grids and "gen_atomic_grids" not in vars(converted)
    assert_same_grid(converted, grids)
    assert_same_atoms(converted.set(level=2), grids.set(level=2))


@needs(gen_grid.Grids, "to_gpu")
@pytest.mark.filterwarnings("error")
def test_to_gpu_warns_of_a_hessian_that_it_will_not_see(gpu_grids):
    mol = molecule(HYDROGEN)
    with pytest.warns(UserWarning, match="Hessian.*PrunedGrids") as caught:
        converted = Grids(mol, level=1).to_gpu()
    assert caught[0].filename == __file__
    with pytest.warns(UserWarning, match="Hessian.*PrunedGrids"):
        solve(converted).Hessian().kernel()
    PrunedGrids(mol).to_gpu()
    Grids(mol, radi_method=radi.treutler_ahlrichs).to_gpu()


def test_to_gpu_refuses_what_it_cannot_carry(gpu_grids):
    with pytest.raises(NotImplementedError, match="18 points; use .*PrunedGrids"):
        SG0Grids(molecule()).to_gpu()
    with pytest.raises(ValueError, match="another prune"):
        PrunedGrids(molecule(), prune=None).to_gpu()
    with pytest.raises(ValueError, match="PeriodicGrids"):
        PrunedGrids(helium(2.5), level=1).to_gpu()


# Solvent models


@pytest.fixture(scope="module")
def solvated_water():
    """The energy on the model's own grid: −74.967495 in PySCF 2.15."""
    return solvent.ddCOSMO(scf.RHF(molecule())).kernel()


@each_kind
@pytest.mark.parametrize("built", [False, True])
def test_the_solvent_energy_is_right(kind, built, solvated_water):
    mol = molecule()
    mf = solvent.ddCOSMO(scf.RHF(mol))
    mf.with_solvent.grids = kind(mol).build() if built else kind(mol)
    assert mf.kernel() == pytest.approx(solvated_water, abs=1e-5)
    mf.with_solvent.grids.build()
    assert mf.kernel(mf.make_rdm1()) == pytest.approx(solvated_water, abs=1e-5)


@each_kind
@pytest.mark.filterwarnings("ignore:.*under testing")
@pytest.mark.parametrize("model", ["ddCOSMO", "ddPCM"])
def test_the_solvent_may_share_the_functionals_grid(kind, model):
    def energy(shared):
        mol = molecule(LITHIUM_HYDRIDE)
        mf = dft.RKS(mol).set(grids=kind(mol, level=1), small_rho_cutoff=1e-7)
        mf = getattr(solvent, model)(mf)
        mf.with_solvent.set(lmax=2, lebedev_order=7)
        mf.with_solvent.grids = mf.grids if shared else kind(mol, level=1)
        return mf.kernel()

    assert energy(shared=True) == pytest.approx(energy(shared=False), abs=1e-7)


@each_kind
def test_the_solvents_gradient_is_the_energys_slope(kind):
    mol = molecule(LITHIUM_HYDRIDE)
    mf = solvent.ddCOSMO(scf.RHF(mol)).set(conv_tol=1e-11)
    mf.with_solvent.set(lmax=2, lebedev_order=7, grids=kind(mol, level=1))
    gradient = mf.run().nuc_grad_method().kernel()
    assert slope_error(mf.as_scanner(), mol, gradient) < 1e-6


# Other calculations


@each_kind
def test_scanners_rebuild_the_grid_as_optimisers_need(kind):
    mol, moved = molecule(LITHIUM_HYDRIDE), molecule("Li 0 0 0; H 0.5 1 1")
    gradients = solve(kind(mol, level=1)).nuc_grad_method().set(grid_response=True)
    scanner = gradients.as_scanner()
    energy, gradient = scanner(moved)
    assert type(scanner.base.grids) is kind
    assert energy == pytest.approx(solve(kind(moved, level=1)).e_tot, abs=1e-8)
    assert slope_error(scanner.base, moved, gradient) < 2e-6


@each_kind
def test_second_order_scf_reaches_the_same_energy(kind):
    mol = molecule(LITHIUM_HYDRIDE)
    expected = solve(kind(mol, level=1)).e_tot
    for accelerate in [scf.newton, scf.fast_newton]:
        mf = dft.RKS(mol, xc="pbe").set(grids=kind(mol, level=1), conv_tol=1e-10)
        assert accelerate(mf).run().e_tot == pytest.approx(expected, abs=1e-8)


@each_kind
def test_it_serves_as_nlcgrids(kind):
    mol = molecule("He 0 0 0")
    mf = dft.RKS(mol, xc="wb97x_v").set(nlc="vv10")
    density = np.array([[2.0]])

    def energy(nlcgrids):
        return mf.set(nlcgrids=nlcgrids).energy_tot(density)

    expected = energy(gen_grid.Grids(mol).set(level=1))
    assert energy(kind(mol, level=1)) == pytest.approx(expected, abs=1e-5)
    assert mf.nlcgrids.size > 0


def test_level_1_is_enough_for_nlcgrids():
    mol = molecule("F 0 0 0; H 0.3 0.5 0.7", "6-31g")
    mf = dft.RKS(mol, xc="wb97x_v").set(nlc="vv10", grids=PrunedGrids(mol, 1))
    coarse, fine = (
        mf.set(nlcgrids=grids).energy_tot(mf.get_init_guess())
        for grids in [PrunedGrids(mol, 1), dft.Grids(mol).set(level=2)]
    )
    assert coarse == pytest.approx(fine, abs=1e-6)


def excitation(mf):
    return tdscf.TDDFT(mf).run(nstates=1).e[0]


@each_kind
def test_tddft_has_pyscfs_excitation_energy(kind):
    mol = molecule(HYDROGEN, "6-31g")
    stock = solve(gen_grid.Grids(mol))
    expected = excitation(stock)
    assert excitation(solve(kind(mol))) == pytest.approx(expected, abs=COARSE)


@each_kind
@needs(dft.rks.KohnShamDFT, "set_second_grids")
def test_it_serves_for_the_response_alone(kind):
    mol = molecule(HYDROGEN, "6-31g")
    mf = solve(gen_grid.Grids(mol))
    expected = excitation(mf)
    mf.set_second_grids(kind(mol))
    assert excitation(mf) == pytest.approx(expected, abs=COARSE)
    assert mf.second_grids.size > 0


# Hessians


def small_scf(kind, method=dft.RKS, fitted=False, **settings):
    mol = molecule(HYDROGEN)
    mf = method(mol).density_fit() if fitted else method(mol)
    return mf.set(xc="pbe0", grids=kind(mol, level=1, **settings)).run()


@pytest.mark.parametrize("kind", [Grids, SG0Grids])
@pytest.mark.parametrize("method", [dft.RKS, dft.UKS])
@pytest.mark.parametrize("fitted", [False, True])
def test_a_hessian_on_few_shells_warns_once_at_the_callers_line(kind, method, fitted):
    mf = small_scf(kind, method, fitted)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        mf.Hessian().kernel()
    [warning] = [w for w in caught if "PrunedGrids" in str(w.message)]
    assert kind.__name__ in str(warning.message) and warning.filename == __file__


@pytest.mark.parametrize("kind", [Grids, SG0Grids])
def test_a_copy_of_the_state_warns_too(kind):
    mf = solve(taken_over(kind(molecule(HYDROGEN), level=1)))
    with pytest.warns(UserWarning, match=f"{kind.__name__} has too few shells"):
        mf.Hessian().kernel()


@each_kind
@needs(pyscf.hessian.rks, "get_dweight_dA")
@pytest.mark.parametrize(
    "scheme", [gen_grid.stratmann, getattr(gen_grid, "becke_lko", np.tanh)]
)
def test_a_nonlocal_hessian_outside_beckes_cells_is_refused(kind, scheme):
    mol = molecule(HYDROGEN)
    nlcgrids = kind(mol, level=1, becke_scheme=scheme)
    mf = solve(PrunedGrids(mol, 1)).set(xc="wb97x_v", nlcgrids=nlcgrids)
    with pytest.raises(NotImplementedError, match="set mf.nlcgrids.becke_scheme = "):
        mf.Hessian().kernel()


@needs(pyscf.hessian.rks, "get_dweight_dA")
def test_a_nonlocal_hessian_is_served_as_advised():
    mol = molecule(HYDROGEN)
    ours = PrunedGrids(mol, 1, becke_scheme=gen_grid.stratmann)
    ours.becke_scheme = dft.Grids.becke_scheme
    hessians = [
        solve(PrunedGrids(mol, 1), xc="wb97x_v", nlcgrids=grids).Hessian().kernel()
        for grids in [ours, dft.Grids(mol).set(atom_grid=(20, 50))]
    ]
    np.testing.assert_allclose(*hessians, atol=1e-5)


@pytest.mark.filterwarnings("error:.*PrunedGrids")
def test_nothing_else_warns():
    mf = small_scf(Grids)
    mf.nuc_grad_method().kernel()
    hessians = [
        mf.Hessian().set(grids=gen_grid.Grids(mf.mol).set(level=1)),
        small_scf(Grids, radi_method=dft.treutler_ahlrichs).Hessian(),
        small_scf(PrunedGrids).Hessian(),
    ]
    assert np.ptp([hessian.kernel() for hessian in hessians], axis=0).max() < 5e-3


# What only `PrunedGrids` does


@pytest.mark.parametrize("level", range(1, 6))
def test_pruned_grids_have_the_shells_and_spheres_of_their_level(level):
    atoms = atoms_of(PrunedGrids(mixed(), level))
    elements = {"I1": 53, "I2": 53, "GHOST-Br": 35, "X": 1, "H": 1, "F": 9}
    assert atoms.keys() == elements.keys()
    for label, (points, volumes) in atoms.items():
        r, u, counts = multiexp.pruned(elements[label], level, ecp=label == "I1")
        radii = np.linalg.norm(points, axis=1)
        np.testing.assert_allclose(np.sort(radii), np.repeat(r, counts), rtol=1e-14)
        shell = np.searchsorted(r * (1 + 1e-12), radii)
        np.testing.assert_allclose(np.bincount(shell, volumes), 4 * np.pi * u, 1e-12)


@pytest.mark.parametrize("level", [0, 6, -1, 10, 2.5, "3", None, True])
def test_pruned_grids_refuse_another_level(level):
    message = f"from 1 to 5, not {level!r}; pyscf.dft.Grids has"
    with pytest.raises(ValueError, match=message):
        PrunedGrids(molecule(), level)
    with pytest.raises(ValueError, match=message):
        PrunedGrids(molecule()).set(level=level).build()


@pytest.mark.parametrize(
    "setting",
    [{"prune": None}, {"prune": dft.nwchem_prune}, {"radi_method": dft.mura_knowles}],
)
def test_pruned_grids_take_another_hook_only_where_atom_grid_covers_all(setting):
    mol = molecule()
    [name] = setting
    subclass = type("Sub", (PrunedGrids,), {name: staticmethod(setting[name])})
    for grids in [
        PrunedGrids(mol, atom_grid={"O": (75, 302)}, **setting),
        subclass(mol),
    ]:
        with pytest.raises(
            ValueError, match=f"another {name} only if atom_grid covers"
        ):
            grids.build()
    stock = gen_grid.Grids(mol).set(atom_grid=(75, 302), **setting)
    assert_same_atoms(PrunedGrids(mol, atom_grid=(75, 302), **setting), stock)


def test_an_atom_that_atom_grid_covers_has_pyscfs_grid():
    mol = molecule()
    grids = PrunedGrids(mol)
    grids.atom_grid["O"] = (75, 302)  # PySCF's own size at this level
    atoms = atoms_of(grids)
    np.testing.assert_equal(atoms["O"], atoms_of(gen_grid.Grids(mol))["O"])
    np.testing.assert_equal(atoms["H"], atoms_of(PrunedGrids(mol))["H"])


def test_the_two_hooks_alone_carry_pruned_grids():
    grids = PrunedGrids(molecule()).reset(mixed())
    hooks = {name: vars(grids)[name] for name in ["radi_method", "prune"]}
    host = gen_grid.Grids(grids.mol).set(**hooks)
    for level in range(1, 6):
        assert_same_atoms(host.set(level=level), grids.set(level=level))
    for change, message in [
        ({"level": 6}, "from 1 to 5"),
        ({"atom_grid": {"H": (50, 194)}}, "set atom_grid before"),
        ({"mol": molecule()}, "another molecule"),
    ]:
        with pytest.raises(ValueError, match=message):
            gen_grid.Grids(grids.mol).set(**hooks | change).build()
    with pytest.raises(ValueError, match="only with the radi_method of its grid"):
        gen_grid.Grids(grids.mol).set(prune=PrunedGrids(grids.mol).prune).build()
