"""C, C++ and Fortran give Python's bits, and the libxc example the right energy and forces."""

import math
import re

import numpy as np
import pytest
from building import CAPI, FLANG, SANITIZED, STATIC, STRICT, cmake, run
from pyscf import dft, gto

import multiexp

WATER = [[0, 0, 0.22], [0, 1.43, -0.89], [0, -1.43, -0.89]]
RANDOM = np.random.default_rng(27)
ATOMS = [53, 1, 6, 8], 3.0 * np.eye(4, 3) + RANDOM.uniform(-0.3, 0.3, (4, 3))
SKEWED = 7 * np.eye(3) + RANDOM.uniform(-1, 1, (3, 3))
CASES = {
    "defaults": {},
    "level": {"level": 5, "threads": 3},
    "levels": {"level": [2, 4, 1, 3], "ecp": [True, False, False, True]},
    "becke": {"level": 1, "partition": "becke", "batch_size": 1},
    "stratmann": {"partition": "Stratmann", "batch_size": 1000, "threads": 1},
    "lko": {"level": 2, "partition": "lko", "unit": "angstrom"},
    "chain": {"level": 1, "lattice": SKEWED[:1]},
    "sheet": {"level": 1, "lattice": SKEWED[:2], "unit": "angstrom"},
    "crystal": {"level": 1, "lattice": SKEWED, "threads": 2},
}


def as_text(level=0, ecp=(False,) * 4, lattice=(), batch_size=0, threads=0, **names):
    """A case as arrays.c reads it. What is not given is 0 or "-"."""
    level, levels = (0, level) if isinstance(level, list) else (level, [0] * 4)
    words = [names.get(name, "-") for name in ("partition", "unit")]
    lines = [
        [4, len(lattice), level, batch_size, threads, *words],
        np.column_stack([ATOMS[0], levels, ecp]).flat,
        *ATOMS[1].tolist(),
        *np.array(lattice).tolist(),
    ]
    return "".join(" ".join(map(str, line)) + "\n" for line in lines)


@pytest.fixture(scope="module")
def writers(prefix, flang_prefix, tmp_path_factory):
    folder = tmp_path_factory.mktemp("arrays")
    script = f"""
        PREFIX={prefix}
        cc {STRICT} {SANITIZED} '{CAPI}/tests/arrays.c' {STATIC} -o c
        fortran() {{
            flags=$(PKG_CONFIG_PATH=$2/lib/pkgconfig pkg-config --cflags --libs multiexp-fortran)
            $1 '{CAPI}/tests/arrays.f90' $flags -Wl,-rpath,$2/lib -o $3
        }}
        fortran gfortran {prefix} gfortran
        fortran {FLANG} {flang_prefix} flang
    """
    run(script, folder)
    return [folder / name for name in ("c", "gfortran", "flang")]


@pytest.mark.parametrize("case", CASES.values(), ids=CASES)
def test_every_array_has_pythons_bits(writers, tmp_path, case):
    grid = multiexp.Grid(*ATOMS, **{k: v for k, v in case.items() if k != "threads"})
    f = grid.xyz[:, 0] - grid.xyz[:, 2]
    arrays = [grid.xyz, grid.w, grid.bare_w, grid.atom, grid.batches]
    arrays += [grid.gradient(f), grid.strain_derivative(f)]
    expected = np.concatenate(arrays, axis=None).view(np.uint64)
    for writer in writers:
        run(f"rm -f arrays; {writer}", tmp_path, as_text(**case))
        written = np.fromfile(tmp_path / "arrays", np.uint64)
        assert np.array_equal(written, expected), writer.name


@pytest.fixture(scope="module")
def examples(prefix, tmp_path_factory):
    """A function that gives the numbers which an example prints."""
    build = tmp_path_factory.mktemp("examples") / "build"
    # Python fuses no product with a sum.
    flags = {"C": "-std=c99", "CXX": "-std=c++11", "Fortran": "-std=f2008"}
    options = [
        f"-DCMAKE_{language}_FLAGS='{standard} {STRICT} -ffp-contract=off'"
        for language, standard in flags.items()
    ]
    cmake(CAPI / "examples", build, f"-DCMAKE_PREFIX_PATH={prefix} {' '.join(options)}")
    return lambda name: numbers(run(f"./{name}", build))


def numbers(text):
    return [float(word) for word in re.findall(r"-?\d[\d.eE+-]*", text)]


def in_order(terms):
    return np.cumsum(terms)[-1]


def gaussian(grid):
    """Its integral, and the gradient. `math.exp` is the C library's, where NumPy has its own."""
    f = np.array([math.exp(-(x * x + y * y + z * z)) for x, y, z in grid.xyz.tolist()])
    return [in_order(grid.w * f), *grid.gradient(f).flat]


def test_the_c_example(examples):
    assert examples("water") == gaussian(multiexp.Grid([8, 1, 1], WATER))


def test_the_cpp_example(examples):
    positions, lattice = [[0] * 3, [3.567 / 4] * 3], 3.567 / 2 * (1 - np.eye(3))
    grid = multiexp.Grid([6, 6], positions, unit="angstrom", lattice=lattice)
    volume = in_order([in_order(w) for w in np.split(grid.w, grid.batches[1:-1])])
    strain = grid.strain_derivative(np.ones(len(grid)))
    assert examples("diamond") == [volume, *strain.flat]


def test_the_fortran_example(examples):
    positions = [[0, 0, 0], [0, 0, 1.61]]
    grid = multiexp.Grid([1, 53], positions, [4, 3], ecp=[53], unit="angstrom")
    assert examples("hydrogen_iodide") == gaussian(grid)


def test_the_libxc_example(examples):
    positions = np.array([[0.05, 0.02, 0.22], [0.3, 1.43, -0.89], [-0.1, -1.5, -0.8]])
    model = [(0, 2, 15.3), (0, 6, 2.3), (1, 1, 2.4), (2, 1, 2.4)]

    def converged(positions):
        """On a fine grid of PySCF's, which shares nothing with ours."""
        atoms = list(zip("OHH", positions, strict=True))
        grids = dft.Grids(gto.M(atom=atoms, unit="bohr"))
        grids.atom_grid, grids.prune = (100, 590), None
        grids.build(sort_grids=False)
        rho = np.zeros((4, grids.size))
        for atom, electrons, a in model:
            offsets = (grids.coords - positions[atom]).T
            r = np.linalg.norm(offsets, axis=0)
            part = electrons * a**3 / (8 * np.pi) * np.exp(-a * r)
            rho += np.vstack([part, -a * part * offsets / r])
        return grids.weights @ (rho[0] * dft.libxc.eval_xc("PBE", rho, deriv=0)[0])

    energy, *rest = examples("exchange_correlation")
    forces, differences = np.reshape(rest, (9, 2)).T
    assert np.abs(forces - differences).max() < 1e-7 * np.abs(forces).max()
    assert energy == pytest.approx(converged(positions), rel=1e-5)
    step = 1e-3 * forces.reshape(3, 3)
    work = (converged(positions - step) - converged(positions + step)) / 2
    assert forces @ step.ravel() == pytest.approx(work, rel=1e-3)
