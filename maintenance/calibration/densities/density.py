"""One fixed density for each molecule, and its integrands on an atom's shells."""

import zlib
from functools import cache, cached_property
from typing import Any

import basis_set_exchange
import numpy as np
from pyscf import dft, gto, lib
from scipy.spatial.transform import Rotation

from ..cache import Array, cached, digest
from ..molecules.molecule import KRYPTON, RADON, SYMBOLS, Molecule, Softened
from . import scf, spheres
from .cells import in_cell

FUNCTIONALS = {
    "PBE": "pbe",
    "r²SCAN": "r2scan",
    "M06-2X": "m06-2x",
    "B3LYP": "b3lyp",
    "TPSS": "tpss",
    "ωB97X": "wb97x",
}
INTEGRANDS = ["Electrons", "Kinetic", *FUNCTIONALS]
FITTED = INTEGRANDS[:5]
"""The fit never sees the others."""

ANGULAR_POINTS = 194
_POINTS_AT_ONCE = 8 * ANGULAR_POINTS  # Their orbitals fit the processor's cache.
_SMEARING = (0.005, 0.02, 0.05, 0.12)  # hartree; open d and f shells skip the first
_OPEN_D_OR_F = {*range(21, 29), *range(39, 47), *range(57, 79), *range(89, 104)}


@cache
def _basis(name: str, symbol: str) -> Any:
    return gto.basis.load(name, symbol)


@cache
def _core_potential(name: str, symbol: str) -> Any:
    # PySCF's own copy of the def2 potentials lacks the lanthanides.
    text = basis_set_exchange.get_basis(name, [symbol], fmt="nwchem", header=False)
    return gto.basis.parse_ecp(text[text.index("\nECP\n") :], symbol)


def orientation(molecule: Molecule) -> Any:
    """A rotation that is random, but always the same."""
    seed = zlib.crc32(repr(molecule).encode())
    return Rotation.from_quat(np.random.default_rng(seed).normal(size=4))


def build(molecule: Molecule) -> Any:
    """PySCF's molecule, in its `orientation`."""
    rotation = orientation(molecule)
    symbols = [SYMBOLS[z] for z in molecule.charges]
    heavy = [SYMBOLS[z] for z in molecule.charges if z > KRYPTON]
    potentials: dict[str, Any] = {
        "ecp": {
            s: _core_potential(molecule.heavy_basis, s) for s in heavy if molecule.ecp
        }
    }
    if isinstance(molecule, Softened):
        name = molecule.potential
        if name.startswith("gth"):
            potentials = {"pseudo": name}
        else:
            found = {s: gto.basis.load_ecp(name, s) for s in symbols}
            potentials = {"ecp": {s: ecp for s, ecp in found.items() if ecp}}
    return gto.M(
        # Numbered, so that each atom can have a grid of its own.
        atom=[
            (f"{symbol}{k}", rotation.apply(place))
            for k, (symbol, place) in enumerate(molecule.atoms)
        ],
        basis={
            s: _basis(molecule.heavy_basis if s in heavy else molecule.basis, s)
            for s in symbols
        },
        charge=molecule.charge,
        spin=None,
        verbose=0,
        **potentials,
    )


class Density:
    """A molecule's density, held fixed so that it is the same for all grids."""

    def __init__(self, molecule: Molecule) -> None:
        self.molecule = molecule

    @cached_property
    def mol(self) -> Any:
        return build(self.molecule)

    @cached_property
    def orbitals(self) -> Array:
        """One row for each, times the root of its occupation."""
        key = "orbitals", self.molecule, digest(self.mol.atom_coords())
        return cached(key, self._solve)

    @cached_property
    def key(self) -> object:
        """Stands for this density in the cache."""
        return type(self).__name__, self.molecule, digest(self.orbitals)

    def _solve(self) -> Array:
        charges = self.molecule.charges
        x2c = max(charges) > KRYPTON and not self.molecule.ecp
        fitting = "x2c-jfit" if x2c else "def2-universal-jfit"
        # Beyond radon there is none, and that of the element above serves.
        auxiliary = {
            SYMBOLS[z]: _basis(fitting, SYMBOLS[z - 32 * (z > RADON)]) for z in charges
        }
        widths = _SMEARING[bool(_OPEN_D_OR_F & set(charges)) :]
        return scf.orbitals(self.mol, auxiliary, x2c, widths)

    def on_shells(self, atom: int, radii: Array, integrands: list[str]) -> Array:
        """A row g(r) for each integrand, whose share of that atom is ∫ r² g(r) dr."""

        def compute() -> Array:
            offsets, areas = spheres.shells(radii, [ANGULAR_POINTS] * len(radii))
            points, weights = in_cell(self.mol, atom, offsets, areas)
            rho = self.at(points)
            values = np.array([integrand(name, rho) for name in integrands]) * weights
            return np.asarray(values.reshape(len(integrands), len(radii), -1).sum(2))

        key = self.key, atom, digest(radii), integrands
        return cached(key, compute)

    def at(self, points: Array) -> Array:
        """The rows ρ, its gradient and τ."""
        blocks = lib.prange(0, len(points), _POINTS_AT_ONCE)
        return np.hstack([self._block(points[a:b]) for a, b in blocks])

    def _block(self, points: Array) -> Array:
        basis = dft.numint.eval_ao(self.mol, points, deriv=1)
        psi = self.orbitals @ basis.transpose(0, 2, 1)
        rho = np.einsum("ip,dip->dp", psi[0], psi)
        tau = 0.5 * np.einsum("dip,dip->p", psi[1:], psi[1:])
        return np.vstack([rho[0], 2 * rho[1:], tau])


def integrand(name: str, rho: Array) -> Array:
    """From the rows ρ, ∇ρ and τ. Of a hybrid, only the part that needs a grid."""
    if name not in FUNCTIONALS:
        return np.asarray(rho[{"Electrons": 0, "Kinetic": 4}[name]])
    code = FUNCTIONALS[name]
    rows = rho if dft.libxc.is_meta_gga(code) else rho[:4]
    return np.asarray(dft.libxc.eval_xc(code, rows, deriv=0)[0] * rho[0])
