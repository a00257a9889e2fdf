"""The error of VV10's nonlocal energy on each grid that could be `mf.nlcgrids`.

python maintenance/bench/python_nlc.py

The density is PBE's, and the truth is from `PrunedGrids` at level 5. The cost of VV10 grows as
the square of the number of points.
"""

from pyscf import dft, gto

from multiexp.pyscf import PrunedGrids

MOLECULES = {
    "Water dimer": """O -1.551 -0.115 0; H -1.934 0.763 0; H -0.600 0.041 0;
        O 1.351 0.111 0; H 1.680 -0.374 -0.759; H 1.680 -0.374 0.759""",
    "Hydrogen sulfide": "S 0 0 0; H 0.41 0.87 0.93; H -0.37 -0.89 0.93",
    "Argon dimer": "Ar 0 0 0; Ar 1.2 1.9 3.0",
}


def main() -> None:
    print("| Molecule | Grid | Points | Error in µEh |\n|---|---|---|---|")
    for name, atoms in MOLECULES.items():
        mol = gto.M(atom=atoms, basis="def2-svp", verbose=0)
        mf = dft.RKS(mol, xc="pbe").set(grids=PrunedGrids(mol, 1)).run()
        candidates = {
            f"`PrunedGrids`, level {k}": PrunedGrids(mol, k) for k in (5, 2, 1)
        }
        candidates["SG-1"] = dft.Grids(mol).set(
            atom_grid=(50, 194), prune=dft.sg1_prune
        )
        candidates["PySCF's default"] = mf.nlcgrids
        energies = []
        for label, grids in candidates.items():
            integrals = mf._numint.nr_nlc_vxc(
                mol, grids.build(), "wb97x_v", mf.make_rdm1()
            )
            energies.append(integrals[1])
            error = 1e6 * (energies[-1] - energies[0])
            print(f"| {name} | {label} | {grids.size} | {error:.2f} |", flush=True)


if __name__ == "__main__":
    main()
