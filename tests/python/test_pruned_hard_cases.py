"""Cases that a grid fitted to usual molecules gets wrong. No fit has seen them.

An energy's error is a root mean square over nearby distances and orientations, since one
value may be luck. Its score is its ratio to PySCF's, with a floor added to both.
"""

from functools import cache

import basis_set_exchange
import numpy as np
import pytest
from grid_errors import (
    KINDS,
    NOT_MET,
    assembled,
    converged,
    errors,
    molecule,
    rms,
    rough_density,
    solve,
    turns,
)
from pyscf import dft, gto
from pyscf.data.nist import HARTREE2EV
from pyscf.dft import gen_grid
from pyscf.tdscf.rhf import get_ab

WATER = "O 0 0 0; H 0 0.757 0.587; H 0 -0.757 0.587"
NEARBY = [0.96, 0.98, 1.0, 1.02, 1.04]
WORST = 2.5


def score(stock, ours, level=3):
    floor = 10 ** (-4.5 - level / 2)
    return (ours + floor) / (stock + floor)


def pair(first, second, distance):
    heavy = {s: "def2-svp" for s in (first, second) if gto.charge(s) > 36}
    return molecule(f"{first} 0 0 0; {second} 0 0 {distance}", "def2-svp", ecp=heavy)


def along_a_curve(first, second, distance, density, levels=(3,)):
    """By level and by kind, the rms errors of the electrons and of E_xc."""
    cases = [{"level": level} for level in levels]
    found = [
        errors(pair(first, second, distance * k), "pbe", density, [turn], cases=cases)
        for k, turn in zip(NEARBY, turns(len(NEARBY)), strict=True)
    ]
    return rms(found, axis=(0, 3))


DIMERS = {"I": 2.67, "Cs": 7.0, "Xe": 4.36, "Sr": 4.67, "Rb": 4.2}
LEVELS = np.array([3, 4, 5])


@cache
def dimer(symbol):
    """By kind and by level, the rms error of E_xc."""
    density = rough_density(pair(symbol, symbol, DIMERS[symbol]))
    levels = LEVELS[: 1 if symbol == "Rb" else None].tolist()
    return along_a_curve(symbol, symbol, DIMERS[symbol], density, levels)[..., 1].T


@pytest.mark.parametrize("symbol", DIMERS)
def test_a_heavy_dimer(symbol):
    stock, ours = dimer(symbol)
    assert score(stock, ours, LEVELS[: len(ours)]).max() <= WORST, (stock, ours)


@pytest.mark.parametrize("symbol", ["I", "Cs", "Xe", "Sr"])
def test_a_finer_level_is_a_better_one(symbol):
    assert (np.diff(dimer(symbol)[1]) < 0).all()


@pytest.mark.parametrize(
    ("first", "second", "bond"),
    [("Na", "Na", 3.08), ("K", "Cl", 2.67), ("Li", "F", 1.56)],
)
def test_the_electrons_at_three_times_a_bonds_length(first, second, bond):
    # The orbitals of a bond half as long, since an SCF would hardly converge.
    density = rough_density(pair(first, second, 1.5 * bond))
    found = along_a_curve(first, second, 3 * bond, density)[0, :, 0]
    assert score(*found) <= WORST, found


def test_the_counterpoise_curve_of_helium_and_xenon():
    parts = {("He", "Xe"): 1, ("He", "ghost-Xe"): -1, ("ghost-He", "Xe"): -1}
    found = []
    for distance, turn in zip([3.5, 4.0, 4.5], np.split(turns(6), 3), strict=True):
        mols = [pair(*atoms, distance) for atoms in parts]
        each = [errors(mol, "pbe", rough_density(mol), turn)[0, ..., 1] for mol in mols]
        found.append(np.tensordot(list(parts.values()), each, 1))
    stock, ours = rms(found, axis=(0, 2))
    assert score(stock, ours) <= WORST, (stock, ours)


def test_water_with_a_ghost_of_iodine():
    found = []
    for factor, turn in zip(NEARBY[::2], np.split(turns(6), 3), strict=True):
        mol = molecule(f"{WATER}; ghost-I 0 0 {-3.1 * factor}", "def2-svp")
        found.append(errors(mol, "pbe", rough_density(mol), turn, converged)[0, ..., 1])
    stock, ours = rms(found, axis=(0, 2))
    assert score(stock, ours) <= WORST, (stock, ours)


def excitations(mf, grids, orbitals):
    """In eV, from these occupied orbitals alone, in the Tamm-Dancoff approximation.

    The orbitals are `mf`'s, and their energies and the kernel are those on `grids`.
    """
    on_grid = mf.copy().set(grids=grids)
    fock = mf.mo_coeff.T @ on_grid.get_fock(dm=mf.make_rdm1()) @ mf.mo_coeff
    holes = np.arange(len(fock))[orbitals]
    kept = np.append(holes, np.flatnonzero(mf.mo_occ == 0))
    frozen = sorted(set(range(len(fock))) - set(kept))
    a, _ = get_ab(on_grid, frozen, mo_energy=np.zeros(len(fock)))
    occupied, empty = (fock[np.ix_(k, k)] for k in np.split(kept, [len(holes)]))
    gaps = np.kron(np.eye(len(occupied)), empty) - np.kron(occupied, np.eye(len(empty)))
    return np.linalg.eigvalsh(a.reshape(gaps.shape) + gaps) * HARTREE2EV


@pytest.mark.parametrize(
    ("atoms", "basis"),
    [
        ("Ar", "cc-pvtz"),
        ("Ca", "def2-svp"),
        ("Zn", "def2-svp"),
        ("Cl 0 0 0; H 0.4 0.7 1.0", "cc-pvdz"),
    ],
)
def test_excitations_from_2p(atoms, basis):
    mol, two_p = molecule(atoms, basis), slice(2, 5)
    fine = converged(mol, 150, 110 if mol.natm == 1 else 434).set(prune=None)
    mf = solve(fine, "pbe", conv_tol=1e-8)
    exact = excitations(mf, fine, two_p)
    # Those that a spectrum shows: up to 50 eV above the edge.
    seen = exact < exact[0] + 50

    def error(grids):
        return abs(excitations(mf, grids, two_p) - exact)[seen].max()

    stock = error(dft.Grids(mol))
    ours = [error(KINDS[1](mol, level)) for level in (3, 4, 5)]
    assert max(ours) <= stock + 2e-3, (stock, ours)


def test_the_spread_of_triplet_oxygen_over_orientations_in_r2scan():
    mol = molecule("O", "cc-pvtz", spin=2)
    found = errors(mol, "r2scan", rough_density(mol), turns(12), dft.Grids)[0, ..., 1]
    stock, ours = found.std(axis=1)
    assert ours <= 1.5 * stock, (stock, ours)


def doubly_augmented(symbol, factor):
    """The basis set, with its diffuse exponents times this factor."""
    text = basis_set_exchange.get_basis("d-aug-cc-pvdz", [symbol], fmt="nwchem")
    shells = gto.parse(text, symbol)
    for _, *primitives in shells:
        for primitive in primitives:
            primitive[0] *= factor if primitive[0] < 0.09 else 1
    return shells


@pytest.mark.parametrize(
    "factors",
    [
        pytest.param(np.ones(3), id="published", marks=NOT_MET),
        pytest.param(np.geomspace(0.7, 1 / 0.7, 5), id="nearby"),
    ],
)
def test_the_rydberg_states_of_water(factors):
    # The error depends on where the nodes in the density's tail fall among the shells,
    # so here it is the diffuse exponents that vary, and not the distances.
    found, highest = [], slice(4, 5)
    for factor, turn in zip(factors, turns(len(factors)), strict=True):
        mol = molecule(WATER, {s: doubly_augmented(s, factor) for s in "OH"})
        mf = solve(dft.Grids(mol), "camb3lyp", conv_tol=1e-8)
        exact = excitations(mf, converged(mol, 200, 590), highest)[:8]
        grids = (assembled(mol, k(mol).gen_atomic_grids(mol), turn) for k in KINDS)
        found.append([excitations(mf, g, highest)[:8] - exact for g in grids])
    stock, ours = rms(found, axis=(0, 2))
    assert ours <= 1.5 * stock, (stock, ours)


def test_the_torsion_of_hydrogen_peroxide_in_m06_2x():
    found = []
    for angle in np.linspace(0, 180, 7):
        atoms = gto.from_zmatrix(
            f"O; O 1 1.45; H 1 0.97 2 100; H 2 0.97 1 100 3 {angle}"
        )
        mol = molecule(atoms, "6-31g*")
        found.append(errors(mol, "m062x", rough_density(mol), turns(3), converged))
    stock, ours = rms(np.std(found, axis=0)[0, ..., 1], axis=1)
    assert ours <= 1.5 * stock, (stock, ours)


def test_the_net_force_on_water_which_stalls_a_tight_optimisation():
    mol = molecule(WATER, "def2-svp")
    mf = solve(dft.Grids(mol), "b3lyp")

    def net_force(atoms, turn):
        # Only the grid's part of the forces fails to cancel.
        gradients = mf.Gradients().set(grids=assembled(mol, atoms, turn))
        return np.linalg.norm(gradients.kernel().sum(axis=0))

    stock, ours = (
        rms([net_force(atoms, turn) for turn in turns(5)])
        for atoms in (kind(mol).gen_atomic_grids(mol) for kind in KINDS)
    )
    assert ours <= 1.5 * stock, (stock, ours)


def test_hydrogen_sulfide_in_a_hosts_own_partition():
    schemes = [gen_grid.original_becke, gen_grid.stratmann, gen_grid.becke_lko]
    cases = [{"becke_scheme": scheme, "radii_adjust": None} for scheme in schemes]
    cases.append({"becke_scheme": gen_grid.stratmann})
    found = []
    for factor, turn in zip(NEARBY[::2], np.split(turns(6), 3), strict=True):
        y, z = 0.96 * factor, 0.93 * factor
        mol = molecule(f"S 0 0 0; H 0 {y} {z}; H 0 {-y} {z}", "def2-svp")
        found.append(errors(mol, "pbe", rough_density(mol), turn, converged, cases))
    stock, ours = rms(found, axis=(0, 3))[..., 1].T
    assert score(stock, ours).max() <= WORST, (stock, ours)
