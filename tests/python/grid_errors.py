"""The errors of `PrunedGrids` and of PySCF's grid, by PySCF's own integrator."""

import numpy as np
import pytest
from pyscf import dft, gto
from pyscf.dft import radi
from scipy.spatial.transform import Rotation

from multiexp.pyscf import PrunedGrids

KINDS = [dft.Grids, PrunedGrids]
NOT_MET = pytest.mark.xfail(
    raises=AssertionError,
    strict=True,
    reason="docs/choosing.md says where the grids lose",
)
"""For a limit that today's grids miss. Meeting it fails the test until the mark is gone."""


def molecule(atom, basis, **options):
    return gto.M(atom=atom, basis=basis, verbose=0, **options)


def solve(grids, xc, guess=None, conv_tol=1e-10):
    mf = dft.RKS(grids.mol, xc=xc).set(grids=grids, conv_tol=conv_tol).run(guess)
    assert mf.converged
    return mf


def rough_density(mol):
    """Any realistic density serves, since the reference integrates the same one."""
    mf = dft.KS(mol, xc="pbe").density_fit().set(conv_tol=1e-5, max_cycle=12)
    mf.grids.set(atom_grid=(50, 110), prune=None)
    return np.asarray(mf.run().make_rdm1())


def turns(count):
    return Rotation.random(count, rng=1).as_matrix()


def assembled(mol, atoms, turn=None, **settings):
    """PySCF's molecular grid from these atomic ones, each turned."""
    turn = np.eye(3) if turn is None else turn
    turned = {label: (points @ turn, w) for label, (points, w) in atoms.items()}
    grids = dft.Grids(mol).set(**settings)
    grids.coords, grids.weights = grids.get_partition(
        mol, turned, grids.radii_adjust, becke_scheme=grids.becke_scheme
    )
    return grids


def integrals(grids, xc, density):
    """The electrons and E_xc."""
    integrator, mol, spins = dft.numint.NumInt(), grids.mol, density.ndim - 2
    kind = integrator._xc_type(xc)
    total = np.zeros(2)
    for ao, _, weights, _ in integrator.block_loop(mol, grids, deriv=1, blksize=1120):
        matrices = density if spins else [density]
        rho = [
            integrator.eval_rho(mol, ao, m, xctype=kind, hermi=1, with_lapl=False)
            for m in matrices
        ]
        energy = dft.libxc.eval_xc(xc, np.array(rho), spin=spins, deriv=0)[0]
        electrons = weights * sum(part[0] for part in rho)
        total += electrons.sum(), electrons @ energy
    return total


def axial(mol, shells=260, angles=56):
    """A converged grid for a density that is symmetric about z: three half planes.

    One would not do, since the grid of an SCF leaves a fourfold ripple in its density.
    """
    r, dr = radi.mura_knowles(shells, 3)
    cosines, weights = np.polynomial.legendre.leggauss(angles)
    across = np.outer(np.exp(2j * np.pi * np.arange(3) / 3), np.sqrt(1 - cosines**2))
    directions = np.dstack(np.broadcast_arrays(across.real, across.imag, cosines))
    points = np.multiply.outer(r, directions).reshape(-1, 3)
    volumes = np.outer(2 * np.pi / 3 * r**2 * dr, np.tile(weights, 3)).ravel()
    return assembled(mol, dict.fromkeys(mol.elements, (points, volumes)))


def converged(mol, shells=150, sphere=974):
    """A converged grid for any density."""
    return dft.Grids(mol).set(atom_grid=(shells, sphere), radi_method=radi.mura_knowles)


def errors(mol, xc, density, turns, reference=axial, cases=({},)):
    """By case, by kind and by turn, the errors of the electrons and of E_xc.

    A case has settings of PySCF's `Grids`, such as the level or the partition.
    """
    exact = integrals(reference(mol), xc, density)

    def of(kind, settings):
        atoms = kind(mol).set(**settings).gen_atomic_grids(mol)
        grids = (assembled(mol, atoms, turn, **settings) for turn in turns)
        return [integrals(each, xc, density) - exact for each in grids]

    return np.array([[of(kind, settings) for kind in KINDS] for settings in cases])


def rms(values, axis=None):
    return np.sqrt(np.mean(np.square(values), axis=axis))
