"""`Grid`, and the arguments that it shares with `molecular_grid`."""

import copy
import pickle
import warnings

import numpy as np
import pytest

import multiexp

BOHR = 0.529177210903
WATER = ["O", "H", "H"], np.array([[0, 0, 0], [0, 1.43, 1.11], [0, -1.43, 1.11]])
IODINE = np.array([[0, 0, 0], [0, 0, 5.0]])
SKEWED = np.array([[5.1, 0.3, -0.2], [1.9, 5.6, 0.4], [-1.1, 2.0, 6.3]])
ARRAYS = ["xyz", "w", "bare_w", "atom", "batches"]


def arrays(*arguments, **keywords):
    grid = multiexp.Grid(*arguments, **keywords)
    return tuple(getattr(grid, name) for name in ARRAYS)


either = pytest.mark.parametrize("build", [arrays, multiexp.molecular_grid])


@pytest.mark.parametrize("partition", [None, "stratmann", "lko"])
def test_it_has_the_points_of_molecular_grid_whose_weights_are_not_zero(partition):
    settings = {"level": [2, 1, 3], "partition": partition, "ecp": ["O"]}
    grid = multiexp.Grid(*WATER, **settings, batch_size=50)
    xyz, w, atom = multiexp.molecular_grid(*WATER, **settings)
    lone = [
        multiexp.molecular_grid([element], [[0, 0, 0]], level, ecp=["O"])[1]
        for element, level in zip(WATER[0], settings["level"], strict=True)
    ]
    expected = np.column_stack([xyz, w, np.concatenate(lone), atom])[w != 0]
    rows = np.column_stack([grid.xyz, grid.w, grid.bare_w, grid.atom])
    np.testing.assert_array_equal(*(a[np.lexsort(a.T)] for a in (rows, expected)))
    assert len(grid) == len(rows) < len(w)
    assert grid.batches[[0, -1]].tolist() == [0, len(grid)]
    assert set(np.diff(grid.batches)) <= set(range(25, 51))
    assert grid.atom.dtype == grid.batches.dtype == np.int64


@pytest.mark.parametrize("directions", [0, 1, 2, 3])
def test_derivatives_are_those_of_finite_differences(directions):
    def integral(coordinates, lattice):
        lattice = lattice[:directions] if directions else None
        grid = multiexp.Grid(WATER[0], coordinates, 1, "lko", lattice=lattice)
        offsets = grid.xyz - coordinates[grid.atom]
        f = np.exp(-np.linalg.norm(offsets - 0.3, axis=1))
        return grid.w @ f, grid, f

    def slope(changed):
        above, below = (integral(*changed(h))[0] for h in (1e-5, -1e-5))
        return (above - below) / 2e-5

    atoms = WATER[1] + [[0, 0, 0], [0.4, 0, 0], [0.9, -1.5, 0.2]]
    _, grid, f = integral(atoms, SKEWED)
    step, strain = np.random.default_rng(directions).normal(size=(2, 3, 3))
    moved = slope(lambda h: (atoms + h * step, SKEWED))
    strained = slope(lambda h: [x + h * x @ strain.T for x in (atoms, SKEWED)])
    assert np.vdot(grid.gradient(f), step) == pytest.approx(moved, rel=1e-7)
    assert np.vdot(grid.strain_derivative(f), strain) == pytest.approx(
        strained, rel=1e-7
    )


def test_a_cell_has_lko_and_the_unit_of_its_coordinates():
    given = arrays(WATER[0], WATER[1] * BOHR, 1, unit="angstrom", lattice=SKEWED * BOHR)
    in_bohr = WATER[1] * BOHR / BOHR, 1, "lko"
    np.testing.assert_equal(
        given, arrays(WATER[0], *in_bohr, lattice=SKEWED * BOHR / BOHR)
    )
    assert given[1].sum() == pytest.approx(np.linalg.det(SKEWED), rel=0.02)


def test_a_copy_or_a_pickle_is_whole_and_read_only():
    coordinates, lattice = WATER[1].copy(), SKEWED.copy()
    grid = multiexp.Grid(WATER[0], coordinates, 1, lattice=lattice)
    expected = grid.gradient(grid.xyz[:, 1])
    coordinates += 1
    lattice *= 2
    for each in (grid, copy.deepcopy(grid), pickle.loads(pickle.dumps(grid))):
        np.testing.assert_array_equal(each.gradient(grid.xyz[:, 1].tolist()), expected)
        for name in ARRAYS:
            np.testing.assert_array_equal(getattr(each, name), getattr(grid, name))
            with pytest.raises(ValueError, match="read-only"):
                getattr(each, name)[0] = 0


@either
def test_arguments_come_in_any_form(build):
    elements, coordinates = ["H", "He"], np.array([[0, 0, 0], [0, 1, 2]])
    expected = build(elements, coordinates.astype(float), 1)
    for given in [
        (np.array([1, 2]), coordinates.tolist(), np.array(1)),
        (
            np.array(elements),
            np.asfortranarray(coordinates, np.float32),
            np.ones(2, int),
        ),
        (iter(elements), coordinates.astype(">f8"), (1, 1)),
        ((label for label in ["D", "He1"]), iter(coordinates), iter([1, 1])),
    ]:
        np.testing.assert_equal(build(*given, "Becke"), expected)


@either
@pytest.mark.parametrize(
    ("ecp", "flags"),
    [
        (None, [False, False]),
        (False, [False, False]),
        ({"I": False}, [False, False]),
        ({"I": None, "H": "", 8: 0}, [False, False]),
        ({53: "def2-svp", "H": False}, [True, True]),
        (dict.fromkeys(["i"]).keys(), [True, True]),
        (["I2"], [False, True]),
        ({"I2": False, "I": True}, [True, False]),
        (np.array([True, False]), [True, False]),
    ],
)
def test_core_potentials_are_named_in_any_way(build, ecp, flags):
    xyz, *rest = build(["I1", "I2"], IODINE, 1, ecp=ecp)
    atoms = rest[1] if len(rest) == 2 else rest[2]
    for atom, flag in enumerate(flags):
        innermost = np.linalg.norm(xyz[atoms == atom] - IODINE[atom], axis=1).min()
        assert innermost == pytest.approx(multiexp.pruned("I", 1, flag)[0][0], rel=1e-9)
    assert multiexp.pruned("I", 1, True)[0][0] != multiexp.pruned("I", 1, None)[0][0]


def test_every_function_of_an_element_takes_its_labels():
    for call in [
        multiexp.pruned,
        multiexp.sg0,
        lambda element: multiexp.shells(5, element),
        lambda element: multiexp.shell_count(element, 1e-6),
        lambda element: multiexp.recommended_scale(element, 30),
    ]:
        for label, z in [("D", 1), ("O1", 8), ("Na+", 11)]:
            np.testing.assert_equal(call(label), call(z))


@either
def test_coordinates_in_the_wrong_unit_get_a_warning(build):
    with pytest.warns(
        UserWarning, match=r'atoms 0 \(O\) and . \(H\).*unit="angstrom"'
    ) as caught:
        build(WATER[0], WATER[1] * BOHR, 1)
    assert [warning.filename for warning in caught] == [__file__]
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        build(WATER[0], WATER[1] * BOHR, 1, unit="angstrom")
        build(*WATER, 1)


@either
def test_the_neighbours_settle_a_label_that_is_also_a_symbol(build):
    rest = WATER[1] * BOHR, 1
    with pytest.warns(UserWarning, match="HO"):
        named = build(["O", "HO1", "HO2"], *rest, unit="angstrom")
    np.testing.assert_equal(named, build(WATER[0], *rest, unit="angstrom"))
    with pytest.warns(UserWarning, match=r"\(Ho\).*impossibly close"):
        build(["O", "H", "Ho"], *rest, unit="angstrom")


@either
@pytest.mark.parametrize(
    ("change", "error", "message"),
    [
        ({"elements": ["O", "H", "Xx"]}, ValueError, "'Xx': no such element"),
        ({"elements": ["O", "H", "Qq"]}, ValueError, "atom 2: .*no such element"),
        ({"elements": [8, 1, 0]}, ValueError, "atom 2: .*no such element"),
        ({"elements": [8, 1, -1]}, ValueError, "atom 2: .*no such element"),
        ({"elements": [8, 1, 1.0]}, TypeError, "a symbol or an integer, not float"),
        ({"elements": "OHH"}, TypeError, "elements must be a list"),
        ({"elements": {"O", "H", "F"}}, TypeError, "a set has no order"),
        ({"elements": ["O", "H"]}, ValueError, "2 elements, but 3 rows"),
        ({"elements": [], "coordinates": []}, ValueError, "from 1 to 10000 atoms"),
        (
            {"elements": [1] * 10_001, "coordinates": np.ones((10_001, 3))},
            ValueError,
            "got 10001.*100000 in the LKO",
        ),
        ({"coordinates": np.zeros((3, 3))}, ValueError, "atoms 0 and 1 are coincident"),
        ({"coordinates": np.diag([1, 1, np.nan])}, ValueError, "atom 2: .* finite"),
        ({"coordinates": np.diag([1, np.inf, 1])}, ValueError, "atom 1: .* finite"),
        ({"coordinates": np.arange(9)}, ValueError, "N × 3"),
        ({"coordinates": 1j * np.eye(3)}, TypeError, "complex"),
        ({"coordinates": np.ma.masked_equal(np.eye(3), 1)}, ValueError, "masked"),
        ({"level": 6}, ValueError, "from 1 to 5"),
        ({"level": [3, 0, 3]}, ValueError, "from 1 to 5"),
        ({"level": [3, 3]}, ValueError, r"levels must be 3 \(got 2\)"),
        ({"level": {1: 2, 2: 2, 3: 2}}, TypeError, "not dict"),
        ({"level": 2.5}, TypeError, "not float"),
        ({"partition": "voronoi"}, ValueError, '"lko", "becke" or "stratmann"'),
        ({"unit": "furlong"}, ValueError, '"bohr" or "angstrom"'),
        ({"ecp": True}, TypeError, "ecp must be a list"),
        ({"ecp": [True]}, ValueError, r"must be 3 \(got 1\)"),
        ({"ecp": {"Qq": False}}, ValueError, "no such element"),
    ],
)
def test_bad_input_is_refused(build, change, error, message):
    with pytest.raises(error, match=message):
        build(**{"elements": WATER[0], "coordinates": WATER[1]} | change)


@pytest.mark.parametrize(
    ("keywords", "error", "message"),
    [
        ({"lattice": SKEWED[0]}, ValueError, "lattice vectors must be N × 3"),
        ({"lattice": np.ones((4, 3))}, ValueError, "one, two or three vectors"),
        ({"lattice": []}, ValueError, "one, two or three vectors"),
        ({"lattice": np.zeros((3, 3))}, ValueError, "singular"),
        ({"lattice": SKEWED * np.nan}, ValueError, "finite"),
        ({"lattice": SKEWED / 1000}, ValueError, "too small"),
        ({"lattice": [[0, 2.86, 0]]}, ValueError, "atom 2 .* image of atom 1"),
        ({"lattice": SKEWED, "partition": "becke"}, ValueError, '"lko"'),
        ({"batch_size": -1}, ValueError, "at least 1"),
        ({"batch_size": 2.0}, TypeError, "not float"),
    ],
)
def test_so_are_bad_cells_and_batches(keywords, error, message):
    with pytest.raises(error, match=message):
        multiexp.Grid(*WATER, **keywords)


def test_so_are_bad_values():
    grid = multiexp.Grid(*WATER, 1, batch_size=10**30)
    assert len(grid.batches) == 2
    for f, error, message in [
        (grid.w[1:], ValueError, "one value for each"),
        (grid.xyz, ValueError, "one value for each"),
        (1.0, ValueError, "one value for each"),
        (1j * grid.w, TypeError, "complex"),
        (
            np.where(np.arange(len(grid)) == 5, np.nan, 1),
            ValueError,
            "point 5: .* finite",
        ),
    ]:
        with pytest.raises(error, match=message):
            grid.gradient(f)
