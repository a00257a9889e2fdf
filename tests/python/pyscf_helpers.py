"""What the tests of `multiexp.pyscf` share."""

import numpy as np
import pytest
from pyscf import dft, gto
from pyscf.dft import gen_grid
from pyscf.pbc import gto as pbc_gto

from multiexp.pyscf import Grids, PrunedGrids, SG0Grids

each_kind = pytest.mark.parametrize("kind", [PrunedGrids, Grids, SG0Grids])

WATER = "O 0 0 0; H 0 0.757 0.587; H 0 -0.757 0.587"
LITHIUM_HYDRIDE = "Li 0 0 0; H 0.6 0.9 1.19"
HYDROGEN = "H 0 0 0; H 0.3 0.4 0.55"


def needs(owner, name):
    return pytest.mark.skipif(not hasattr(owner, name), reason=f"PySCF lacks {name}")


def molecule(atom=WATER, basis="sto-3g", **options):
    return gto.M(atom=atom, basis=basis, verbose=0, **options)


def mixed():
    """A core potential, the same element without one, a ghost, and a dummy centre."""
    atoms = "I1 0 0 0; I2 0 0 2.7; ghost-Br 0 3 0; X 2 2 2; H 1 -2 0; F -2 0 1"
    basis = dict.fromkeys(["I1", "I2", "H", "F"], "def2-svp")
    return molecule(atoms, basis, ecp={"I1": "def2-svp"})


def solve(grids, method=dft.RKS, xc="pbe", **attributes):
    mf = method(grids.mol, xc=xc).set(grids=grids, conv_tol=1e-10, **attributes).run()
    assert mf.converged
    return mf


def atoms_of(grids):
    """The atomic grids, asked for as `build` and the gradients do."""
    settings = grids.atom_grid, grids.radi_method, grids.level, grids.prune
    return grids.gen_atomic_grids(grids.mol, *settings)


def assert_same_atoms(one, other):
    np.testing.assert_equal(atoms_of(one), atoms_of(other))


def assert_same_grid(one, other):
    one, other = one.build(), other.build()
    assert np.array_equal(one.coords, other.coords)
    np.testing.assert_allclose(one.weights, other.weights, rtol=1e-9, atol=1e-12)


def slope_error(scanner, mol, gradient, step=1e-3):
    """How far a gradient is from the energy's central difference, along one direction."""
    direction = np.random.default_rng(1).normal(size=(mol.natm, 3))
    direction /= np.linalg.norm(direction)
    ahead, behind = (
        scanner(mol.set_geom_(mol.atom_coords() + shift, unit="Bohr", inplace=False))
        for shift in [step * direction, -step * direction]
    )
    return abs(np.vdot(gradient, direction) - (ahead - behind) / (2 * step))


def taken_over(grids, **changes):
    """A copy as MC-PDFT makes it."""
    stock = gen_grid.Grids(grids.mol)
    stock.__dict__.update(grids.__dict__)
    stock.__dict__.update(changes)
    return stock


def helium(edge, **options):
    box = edge * np.eye(3)
    return pbc_gto.M(atom="He 0 0 0", basis="6-31g", a=box, verbose=0, **options)
