"""A PBE calculation on water with MultiExp radial grids.

Needs PySCF, and the `multiexp` command on the PATH.
"""

import json
import subprocess

import numpy as np
from numpy.typing import NDArray
from pyscf import dft, gto

Array = NDArray[np.float64]


def multiexp(n: int, charge: int, *_: object, **__: object) -> tuple[Array, Array]:
    """A `grids.radi_method` for any element and n."""
    command = ["multiexp", "radial", str(n), "--element", str(charge)]
    grid = json.loads(subprocess.check_output([*command, "--format", "json"]))
    r, u = np.array(grid["r"]), np.array(grid["u"])
    return r, u / r**2  # PySCF multiplies by 4πr² itself


def water_energy(n: int, radi_method: object) -> float:
    geometry = "O 0 0 0; H 0 0.757 0.587; H 0 -0.757 0.587"
    solver = dft.RKS(gto.M(atom=geometry, basis="def2-svp", verbose=0), xc="pbe")
    solver.grids.radi_method = radi_method
    solver.grids.atom_grid = (n, 590)
    solver.grids.prune = None
    solver.conv_tol = 1e-11
    energy = float(solver.kernel())
    if not solver.converged:
        raise RuntimeError("the SCF did not converge")
    return energy


if __name__ == "__main__":
    print(f"MultiExp, 75 shells:           {water_energy(75, multiexp):.10f} hartree")
    converged = water_energy(300, dft.radi.treutler_ahlrichs)
    print(f"Treutler-Ahlrichs, 300 shells: {converged:.10f} hartree")
