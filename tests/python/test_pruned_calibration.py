"""The claims of the pruned grids' calibration: a damaged constant or a stale figure fails."""

import csv
import re
from collections import defaultdict
from functools import partial
from itertools import pairwise

import numpy as np
import pytest
from grid_errors import NOT_MET, assembled, integrals
from pyscf import dft
from scipy.spatial.transform import Rotation

import multiexp
from calibration import cache, constants
from calibration.densities import spheres
from calibration.densities.axial import Axial
from calibration.densities.cells import DEFAULT, OTHER_PARTITIONS, in_cell
from calibration.densities.determinant import Determinant
from calibration.densities.survey import FITTED, QUANTITIES
from calibration.fit import errors as model
from calibration.fit import pruned, pruned_map, pruned_spheres
from calibration.fit.norms import Norm
from calibration.fit.pruned_cost import Cost, Weighing
from calibration.fit.sites import TRAINING, Site
from calibration.grid import LEVELS, Grid, stock
from calibration.judge.integrals import INTEGRANDS
from calibration.judge.pruned import Judged, turns
from calibration.molecules import pruned_judged as sets
from calibration.molecules.molecule import Molecule
from calibration.molecules.rows import ROWS, row_at, row_of
from calibration.molecules.shapes import chain, cone
from calibration.write.files import Files
from multiexp.pyscf import PrunedGrids

# By molecule, and by grid, level and partition: the points and the errors.
RECORD = defaultdict(dict)
with (cache.ROOT / "maintenance/calibration/judge/pruned_errors.csv").open(
    encoding="utf-8"
) as file:
    for line in csv.DictReader(file):
        RECORD[line["molecule"]][
            line["grid"], int(line["level"]), line["partition"]
        ] = (
            int(line["points"]),
            np.array([float(line[name]) for name in INTEGRANDS]),
        )


def members(groups):
    return [molecule for group in groups.values() for molecule in group]


JUDGED, UNSEEN = members(sets.JUDGED), members(sets.UNSEEN)
PAIRS = [
    Site(Molecule("N-H", chain("N", length, "H"), "3-21g"), 0, axial=True)
    for length in (1.0, 2.2)
]


@pytest.fixture(autouse=True, scope="module")
def empty_cache(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(cache, "FOLDER", tmp_path_factory.mktemp("calibration"))
        yield


def test_the_fit_sees_nothing_that_judges_it():
    training = [sites[0].molecule for sites in TRAINING]
    assert {m.formula for m in JUDGED + UNSEEN} < sets.RESERVED
    assert not {m.formula for m in training} & sets.RESERVED
    family = re.compile("cc-p|pcseg|sapporo|stuttgart|molopt")
    assert all(family.search(m.heavy_basis or m.basis) for m in JUDGED)
    assert not any(family.search(m.heavy_basis + m.basis) for m in training)
    functionals = set(INTEGRANDS[1:])
    assert 2 * len(functionals - set(FITTED)) >= len(functionals) >= 6


@pytest.mark.parametrize("groups", [sets.USUAL, sets.HARD], ids=["usual", "hard"])
def test_every_row_is_judged(groups):
    rows = {row_at(m, k) for m in members(groups) for k in range(len(m.atoms))}
    assert rows == set(ROWS)


def test_the_record_has_the_points_of_todays_grids():
    assert list(RECORD) == [molecule.label for molecule in JUDGED + UNSEEN]
    for molecule in JUDGED + UNSEEN:
        atoms = [(z, row_at(molecule, k).ecp) for k, z in enumerate(molecule.charges)]
        for level in LEVELS:
            points = sum(multiexp.pruned(z, level, ecp)[2].sum() for z, ecp in atoms)
            assert RECORD[molecule.label]["Pruned", level, DEFAULT][0] == points


def compared(molecules, level=3, partition=DEFAULT):
    """Our share of the points, the mean score and the worst, from the record alone."""
    floor, points, scores = 10 ** (-4.5 - level / 2), [], []
    for molecule in molecules:
        ours, stock = (
            RECORD[molecule.label][grid, level, partition]
            for grid in ("Pruned", "PySCF")
        )
        points.append([ours[0], stock[0]])
        scores.append(np.prod((ours[1] + floor) / (stock[1] + floor)) ** (1 / 9))
    return (
        np.divide(*np.sum(points, axis=0)),
        np.exp(np.log(scores).mean()),
        max(scores),
    )


def quoted(title):
    page = (cache.ROOT / "docs/choosing.md").read_text(encoding="utf-8")
    row = rf"\n\| {re.escape(title)} \|(?: \d+ \|)? (0\S+) \| \*\*(\S+)\*\* \| (\S+) \("
    return pytest.approx(tuple(map(float, re.search(row, page).groups())), rel=0.05)


@pytest.mark.parametrize(
    ("group", "points", "score"),
    [
        # What they take today; the next test has their limits.
        *((group, 0.54, 1) for group in (sets.SMALL, sets.CROWDED)),
        *((group, 0.55, 1.3) for group in (sets.STRETCHED, sets.WEAK)),
        *((group, 0.6, 1) for group in (sets.MAIN_GROUP, sets.METALS, sets.POTENTIALS)),
        *((group, 0.6, 1.3) for group in (sets.HEAVY_PAIRS, sets.GHOSTS, sets.SALTS)),
    ],
)
def test_each_group_keeps_its_limits_and_the_manual_quotes_it(group, points, score):
    figures = compared(sets.JUDGED[group])
    assert figures[0] <= points and figures[1] <= score
    assert figures == quoted(group)


@NOT_MET
@pytest.mark.parametrize(
    ("group", "points"),
    [(sets.SMALL, 0.45), (sets.CROWDED, 0.45), (sets.STRETCHED, 0.5), (sets.WEAK, 0.5)],
)
def test_organic_molecules_take_few_points(group, points):
    assert compared(sets.JUDGED[group])[0] <= points


@pytest.mark.parametrize(
    ("title", "level", "partition", "score"),
    [
        *((str(level), level, DEFAULT, 1.2) for level in (1, 2, 4, 5)),
        *((partition, 3, partition, 1.5) for partition in OTHER_PARTITIONS),
    ],
)
def test_so_does_each_level_and_partition(title, level, partition, score):
    figures = compared(JUDGED, level, partition)
    assert figures[0] <= 0.6 and figures[1] <= score
    assert figures == quoted(title)


@pytest.mark.parametrize("level", LEVELS)
def test_no_molecule_scores_above_two_and_a_half(level):
    assert not [m.label for m in JUDGED if compared([m], level)[2] > 2.5]


def gains_from_each_level(molecule):
    found = RECORD[molecule.label]
    means = [np.log(found["Pruned", k, DEFAULT][1]).mean() for k in LEVELS]
    return all(finer < coarser for coarser, finer in pairwise(means))


def test_every_molecule_gains_from_each_level():
    assert not [m.label for m in JUDGED if not gains_from_each_level(m)]


@pytest.mark.parametrize("group", sets.UNSEEN)
def test_the_manual_quotes_the_unseen_molecules(group):
    assert compared(sets.UNSEEN[group]) == quoted(group)


@pytest.mark.parametrize("column", [0, 1], ids=["forces", "frequencies"])
def test_derivatives_are_as_good_as_pyscfs(column):
    page = (cache.ROOT / "docs/maintainers/pruned.md").read_text(encoding="utf-8")
    table = page.split("<!-- calibration: vibrations -->")[1].split("<!--")[0]
    rows = [line.split("|")[3:-1] for line in table.strip().splitlines()[2:]]
    errors = np.array(rows, dtype=float).reshape(len(sets.VIBRATING), 2, 2)
    ratios = errors[:, column, 0] / errors[:, column, 1]
    assert np.log(ratios).mean() <= 0 and ratios.max() <= 5


@pytest.mark.parametrize(
    "label",
    [
        "H2Se/cc-pvtz",
        "NH3-(Xe)/cc-pvdz-pp",
        "Na 5.0 Cl/cc-pvdz",
        "Ne 3.5 Ar/ccecp-cc-pvtz",
    ],
)
def test_pyscfs_own_integrator_finds_the_recorded_errors(label):
    molecule = next(m for m in JUDGED if m.label == label)
    judged = Judged(molecule)
    mol, (orbitals, paired) = judged.density.mol, judged.density.occupied
    assert paired == len(orbitals)
    exact = judged.exact[[0, INTEGRANDS.index("B3LYP")]]
    for name, kind in [("Pruned", PrunedGrids), ("PySCF", dft.Grids)]:
        atoms = kind(mol).gen_atomic_grids(mol)
        grids = [assembled(mol, atoms, turn.T) for turn in turns(molecule)]
        errors = [
            integrals(g, "b3lyp", 2 * orbitals.T @ orbitals) - exact for g in grids
        ]
        points, recorded = RECORD[label][name, 3, DEFAULT]
        assert len(grids[0].weights) == points
        assert np.sqrt(np.square(errors).mean(axis=0)) == pytest.approx(
            recorded[[0, INTEGRANDS.index("B3LYP")]], rel=0.05
        )


def test_the_runtime_evaluates_the_maps_that_the_fit_means():
    source = (cache.ROOT / constants.SOURCE).read_text(encoding="utf-8")
    for (row, level), fitted in constants.read(source).items():
        for z in (row.first, row.last):
            found = multiexp.pruned(z, level, ecp=row.ecp)
            np.testing.assert_allclose(found, fitted.grid, rtol=1e-9)


def test_only_writing_changes_a_file(tmp_path):
    page = tmp_path / "page.md"
    page.write_text(before := "<!-- calibration: a -->\nold\n<!-- end -->")
    files = Files(writing=False, root=tmp_path)
    files.fill("page.md", a="old\n")
    assert not files.stale
    files.fill("page.md", a="new\n")
    assert (files.stale, page.read_text()) == (["page.md"], before)
    Files(writing=True, root=tmp_path).fill("page.md", a="new\n")
    assert page.read_text() == before.replace("old", "new")


def test_the_caches_key_follows_the_code_that_is_imported_but_no_comment(tmp_path):
    (tmp_path / "stage").mkdir()
    main, far = tmp_path / "stage/main.py", tmp_path / "far.py"
    main.write_text("from . import near")
    (tmp_path / "stage/near.py").write_text("from ..far import STEP")

    def digest(text):
        far.write_text(text)
        return cache.code_digest(main)

    assert digest('"""A."""\nSTEP = 1') == digest('"""B."""\nSTEP = (1)  # bohr')
    assert digest("STEP = 1") != digest("STEP = 2")


@pytest.fixture(scope="module")
def cost():
    errors = model.Errors(PAIRS)
    squares = np.stack([errors.squares(stock(7, level)) for level in LEVELS])
    by_site = np.moveaxis(squares, 2, 0)
    norms = {site: Norm(own, own) for site, own in zip(PAIRS, by_site, strict=True)}
    return Cost(Weighing(largest=1e9), norms)


def test_pyscfs_grid_scores_one_but_the_fit_aims_lower(cost):
    grid = stock(7, 3)
    assert cost.scores(grid, cost.judges_target(3)) == pytest.approx(1, rel=1e-9)
    assert (cost.scores(grid, cost.target(3))[:, 0] > 1).all()


def test_the_costs_slopes_are_true(cost, monkeypatch):
    grid, target = stock(7, 1), cost.target(4, below=stock(7, 3))
    squares, slopes = cost.errors.squares(grid), cost.touching(grid, target)[1]
    step = 1e-5 * squares * np.random.default_rng(0).random(squares.shape)
    ends = []
    for sign in (-1, 1):
        monkeypatch.setattr(
            cost.errors, "squares", lambda _, s=sign: squares + s * step
        )
        ends.append(cost.touching(grid, target)[0])
    assert np.diff(ends) / 2 == pytest.approx((slopes * step).sum(), rel=1e-3)


def test_a_rerun_of_the_fit_gives_the_same_constants(cost, monkeypatch):
    row, quick = (
        row_of(7, ecp=False),
        pruned.Model(price=3.5, settling=1, rounds=1, hops=1),
    )
    before = constants.Constants([], [50] * 100)
    monkeypatch.setattr(pruned, "released", lambda: {(row, 3): before})
    first, second = (
        pruned._fit_level(quick, row, cost, 3, pruned._start(row)) for _ in range(2)
    )
    assert (first.series.tolist(), first.points) == (
        second.series.tolist(),
        second.points,
    )
    assert cost.summary(first.grid, cost.judges_target(3))[1] < 1


@pytest.fixture(scope="module")
def site():
    return Site(Molecule("NH2", cone("N", "H", 2, 1.02, 52), "3-21g"), 0, axial=False)


@pytest.fixture(scope="module")
def pooled(site):
    return model.Errors([site]).pooled(np.full((2, 1, len(QUANTITIES)), 1e6))


@pytest.mark.parametrize("linear", [False, True])
def test_the_angular_error_is_the_mean_square_over_orientations(
    site, linear, monkeypatch
):
    monkeypatch.setattr(model, "HEDGE", 0)
    site = PAIRS[0] if linear else site
    r, u = multiexp.shells(40, "N")
    points = [50, 86, 110] * len(r)
    grid = Grid(r, u, points[: len(r)])
    errors = model.Errors([site])
    _, modelled = errors.squares(grid)

    density = (Axial if linear else Determinant)(site.molecule)
    offsets, areas = spheres.shells(r, grid.points)
    volumes = areas * np.repeat(u, grid.points)

    def integrals(turn):
        xyz, weights = in_cell(density.mol, site.atom, turn.apply(offsets), volumes)
        return density.integrands(xyz, FITTED[:2]) @ weights

    found = np.var([integrals(turn) for turn in Rotation.random(300, rng=1)], axis=0)
    assert modelled[0, :2] == pytest.approx(found, rel=0.25)


SERIES = np.pad([-1.0, -1.7], (0, pruned_map.TERMS - 2)) + 0.01 * np.sin(
    np.arange(pruned_map.TERMS)
)


def test_the_cost_has_the_gradient_that_it_claims(pooled):
    r, _ = pruned_map.radii(SERIES, 30)
    points = [14] * 12 + [110] * 6 + [194] * 6 + [50] * 6
    terms = [
        pooled.radial,
        partial(pooled.angular, points=points),
        pruned_map.expense(r, points, 1e-3),
    ]
    for term in terms:
        cost = pruned_map.Cost(len(r), [term], 0.04, 20.0)
        steps = 1e-6 * np.eye(len(SERIES))
        slopes = [(cost(SERIES + h)[0] - cost(SERIES - h)[0]) / 2e-6 for h in steps]
        error = np.linalg.norm(cost(SERIES)[1] - slopes)
        assert error < 1e-4 * np.linalg.norm(slopes)


def test_a_band_raises_the_floors_between_its_radii_alone():
    floors = [(0.1, 26), (2.0, 350), (2.5, 14)]
    raised = pruned_spheres.raised(floors, ((1.0, 3.0, 302),))
    r = np.array([0.05, 0.5, 1.5, 2.2, 2.7, 3.5])
    assert pruned_spheres.least(raised, r).tolist() == [6, 26, 302, 350, 302, 14]


def test_the_spheres_cost_what_is_claimed_and_no_change_of_one_pays(pooled):
    r, dr = pruned_map.radii(SERIES, 30)
    price = 1e-4
    smallest = pruned_spheres.least([(0.1, 26), (3.0, 14)], r)
    points, claimed = pruned_spheres.choose(
        pooled, r, dr, smallest, price, [50] * len(r), 20
    )
    assert (points >= smallest).all() and min(points) == 6

    def cost(points):
        return pooled.angular(r, dr, points)[0] + price * sum(points)

    assert claimed == pytest.approx(cost(points), rel=1e-9)
    for shell in range(len(r)):
        for size in pruned_spheres.CHOICES[pruned_spheres.CHOICES >= smallest[shell]]:
            other = [*points[:shell], size, *points[shell + 1 :]]
            assert cost(other) > claimed - price
