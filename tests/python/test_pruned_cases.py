"""Cases in which users found a grid wanting: `PrunedGrids` has at most twice PySCF's error."""

import numpy as np
import pytest
from grid_errors import KINDS, errors, integrals, molecule, solve, turns
from pyscf import dft, scf
from pyscf.hessian import thermo
from scipy.linalg import block_diag

from multiexp.pyscf import PrunedGrids


def test_the_frequencies_of_carbon_dioxide_in_m06_2x():
    # In cm⁻¹. On its own grid, PySCF 2.15 misses these converged ones by up to 27.
    right = [659.4, 659.4, 1433.2, 2513.9]
    mol = molecule("C 0 0 0; O 0 0 1.16; O 0 0 -1.16", "6-31g*")
    hessian = solve(PrunedGrids(mol), "m062x").Hessian().kernel()
    found = thermo.harmonic_analysis(mol, hessian)["freq_wavenumber"]
    assert np.abs(found - right).max() <= 8


@pytest.fixture(scope="module")
def waters():
    mol = molecule("O 0 0 0; H 0 0.757 0.587; H 0 -0.757 0.587", "def2-tzvp")
    ours = solve(PrunedGrids(mol), "m06l")
    return solve(dft.Grids(mol), "m06l", ours.make_rdm1()), ours


def test_the_energy_of_water_in_m06_l(waters):
    stock, ours = (abs(mf.e_tot - -76.4432640) for mf in waters)
    assert ours <= 2 * stock


def test_the_force_on_waters_oxygen_in_m06_l(waters):
    forces = [np.linalg.norm(mf.nuc_grad_method().kernel()[0]) for mf in waters]
    stock, ours = np.abs(np.array(forces) - 0.00320)
    assert ours <= 2 * stock


def test_the_curve_of_the_neon_dimer_in_m06_l():
    # The atoms barely disturb each other, so the sum of their densities serves.
    atom = scf.RHF(molecule("Ne 0 0 0", "def2-tzvp")).run().make_rdm1()
    curve = [
        errors(
            molecule(f"Ne 0 0 0; Ne 0 0 {distance}", "def2-tzvp"),
            "m06l",
            block_diag(atom, atom),
            [np.eye(3)],
        )[0, ..., 1]
        for distance in np.linspace(2.6, 4.0, 8)
    ]
    stock, ours = np.ptp(curve, axis=0).ravel()
    assert ours <= 2 * stock


def test_the_electrons_of_the_lithium_anion():
    mol = molecule("Li 0 0 0", "aug-cc-pvtz", charge=-1)
    density = solve(dft.Grids(mol), "pbe").make_rdm1()
    stock, ours = (abs(integrals(kind(mol), "pbe", density)[0] - 4) for kind in KINDS)
    assert ours <= 2 * stock


LIGHT = [
    "Li 0 0 0; F 0 0 1.56",
    "B 0 0 0; H 0 0 1.23",
    "C 0 0 0; O 0 0 1.13",
    "N 0 0 0; N 0 0 1.10",
    "F 0 0 0; H 0 0 0.92",
    "Si 0 0 0; O 0 0 1.51",
    "Cl 0 0 0; H 0 0 1.27",
]


@pytest.mark.parametrize(
    "potential",
    [
        {"basis": "gth-dzvp", "pseudo": "gth-pbe"},
        {"basis": "ccecp-cc-pvdz", "ecp": "ccecp"},
    ],
    ids=["GTH", "ccECP"],
)
def test_light_elements_under_a_core_potential_in_r2scan(potential):
    # One error may be small by luck, so take two turns and the mean over the molecules.
    sizes = []
    for atoms in LIGHT:
        mol = molecule(atoms, **potential)
        density = scf.RHF(mol).run(conv_tol=1e-6).make_rdm1()
        found = errors(mol, "r2scan", density, turns(2))[0, ..., 1]
        sizes.append(np.linalg.norm(found, axis=1))
    stock, ours = np.exp(np.log(sizes).mean(axis=0))
    assert ours <= 2 * stock
