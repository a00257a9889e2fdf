"""Forces without grid response, and analytic frequencies, as PySCF computes them."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from pyscf import dft
from pyscf.hessian import thermo

from ..cache import Array, cached
from ..densities.density import build
from ..molecules.molecule import Molecule
from .integrals import fingerprint

# PySCF's own for the response equations, 1e-8, takes several times as long to reach.
_TOLERANCES = {"conv_tol": 1e-11, "conv_tol_cpscf": 1e-5}


def _computed(molecule: Molecule, functional: str, grids: Any) -> list[Array]:
    """The forces in hartree / bohr, and the frequencies in 1 / cm, imaginary as negative."""
    mol = grids.mol

    def compute() -> Array:
        solver = dft.RKS(mol, xc=functional).set(**_TOLERANCES)
        guess = solver.run().make_rdm1()
        if not solver.set(grids=grids).run(guess).converged:
            raise RuntimeError(f"the SCF of {molecule.label} did not converge")
        forces, hessian = solver.Gradients().kernel(), solver.Hessian().kernel()
        modes = thermo.harmonic_analysis(mol, hessian, imaginary_freq=False)
        return np.append(forces, modes["freq_wavenumber"])

    atoms = [fingerprint(*grid) for grid in grids.gen_atomic_grids(mol).values()]
    key = molecule, functional, atoms
    return np.split(cached(key, compute), [3 * mol.natm])


def errors_of(
    makers: Sequence[Callable[[Any], Any]], calculation: tuple[Molecule, str]
) -> Array:
    """Root mean squares, of the forces and the frequencies, for each grid but the first.

    That one is the reference. The `calculation` is a molecule and a functional.
    """
    mol = build(calculation[0])
    exact, *found = (_computed(*calculation, make(mol)) for make in makers)
    return np.sqrt(
        [[np.mean((a - b) ** 2) for a, b in zip(f, exact, strict=True)] for f in found]
    )
