"""A newcomer's slips with the PySCF classes each get a message that names the cure."""

import warnings

import pytest
from pyscf import dft, gto

from multiexp.pyscf import PrunedGrids


def hydrogen(atoms="H 0 0 0; H 0 0 0.74"):
    return gto.M(atom=atoms, verbose=0)


def test_a_grid_of_another_geometry_gets_a_warning_whose_advice_works():
    mol = hydrogen("H 0 0 0; H 0 0 1.74")
    mf = dft.RKS(mol).set(grids=PrunedGrids(hydrogen(), 1))
    with pytest.warns(UserWarning, match="atom 1 is 1.89 bohr") as caught:
        mf.kernel()
    assert caught[0].filename == __file__
    mf.grids.reset(mf.mol)
    with warnings.catch_warnings():
        warnings.filterwarnings("error", ".*another geometry")
        right = dft.RKS(mol).set(grids=PrunedGrids(mol, 1)).kernel()
        assert mf.kernel() == pytest.approx(right, rel=1e-9)


@pytest.mark.filterwarnings("error:.*another geometry")
@pytest.mark.parametrize(
    ("kind", "atoms"),
    [
        (PrunedGrids, "H 0 0 0.74; H 0 0 0"),
        (PrunedGrids, "H 0 0 0; H 0 0 0.741"),
        (PrunedGrids, "He 0 0 3; H 0 0 0; H 0 0 0.74"),
        (dft.Grids, "H 0 0 0; H 0 0 1.74"),
    ],
)
def test_a_grid_that_covers_the_nuclei_or_is_not_ours_gets_none(kind, atoms):
    mf = dft.RKS(hydrogen()).set(grids=kind(hydrogen(atoms)).set(level=1))
    assert mf.run().converged


def test_the_grid_of_a_nonlocal_functional_counts_only_with_one():
    old = PrunedGrids(hydrogen("H 0 0 0; H 0 0 1.74"), 1)
    with pytest.warns(UserWarning, match="mf.nlcgrids was made for another geometry"):
        dft.RKS(hydrogen(), "wb97m_v").set(nlc="vv10", nlcgrids=old).dump_flags()
    with warnings.catch_warnings():
        warnings.filterwarnings("error", ".*another geometry")
        for unused in (old, PrunedGrids):
            assert dft.RKS(hydrogen()).set(nlcgrids=unused).run().converged


def test_the_name_of_a_partition_is_no_becke_scheme():
    with pytest.raises(TypeError, match="must be a function, not 'lko'.*becke_lko"):
        PrunedGrids(hydrogen(), becke_scheme="lko").build()


@pytest.mark.filterwarnings("ignore:.*no fast partition")
def test_a_lone_atom_never_uses_its_becke_scheme():
    atom = gto.M(atom="He", verbose=0)
    named = PrunedGrids(atom, becke_scheme="lko").build()
    assert (named.weights == PrunedGrids(atom).build().weights).all()


def test_a_solver_is_no_molecule():
    with pytest.raises(TypeError, match="takes the molecule"):
        PrunedGrids(dft.RKS(hydrogen()))


def test_a_class_is_no_grid():
    with pytest.raises(TypeError, match=r"assign PrunedGrids\(mol\)"):
        dft.RKS(hydrogen()).set(grids=PrunedGrids).kernel()
