"""The whole grids, from stage to stage: `pruned` and `ecp_pruned`."""

from functools import partial

from pyscf import dft

from multiexp.pyscf import PrunedGrids

from .cache import in_parallel
from .constants import SOURCE, Constants
from .fit.norms import Norms, norms
from .fit.pruned import fit_row
from .fit.pruned_cost import Cost
from .fit.pruned_faults import corrected
from .fit.pruned_models import model_of
from .fit.sites import TRAINING
from .judge import differences, pruned_validation, vibrations
from .judge.pruned import results_of
from .judge.whole_grids import converged
from .molecules.pruned_judged import JUDGED, SMALL, UNSEEN, VIBRATING
from .molecules.rows import Row
from .write import plots, pruned_constants
from .write import pruned_tables as tables
from .write.files import Files


def _fit(job: tuple[Row, Norms]) -> list[Constants]:
    (row, of_row), model = job, model_of(job[0])
    cost = Cost(model.weighing, of_row)
    return corrected(row, cost, fit_row(model, row, cost))


def fit(files: Files) -> None:
    fits = in_parallel("rows", _fit, list(norms(TRAINING).items()))
    files.put(SOURCE, pruned_constants.source(fits))


def validate() -> None:
    pruned_validation.validate(norms(TRAINING))


def judge(files: Files) -> None:
    """Judges the built package, for the record and the manual."""
    molecules = [molecule for group in (JUDGED | UNSEEN).values() for molecule in group]
    found = in_parallel("judging", results_of, molecules)
    record = dict(zip(molecules, found, strict=True))
    files.put("maintenance/calibration/judge/pruned_errors.csv", tables.csv(record))
    small = [record[molecule] for molecule in JUDGED[SMALL]]
    files.put("docs/figures/whole-grids.svg", plots.whole_grids(small))
    errors_of = partial(vibrations.errors_of, [converged, PrunedGrids, dft.Grids])
    vibrating = in_parallel("frequencies", errors_of, VIBRATING)
    reactions, curve = differences.reactions(), differences.curve()
    files.fill(
        "docs/choosing.md",
        points=tables.points(),
        groups=tables.groups(record),
        levels=tables.levels(record),
        partitions=tables.partitions(record),
        unseen=tables.unseen(record),
        beyond=tables.beyond_energies(vibrating, reactions, curve),
    )
    files.fill(
        "docs/maintainers/pruned.md",
        rows=tables.rows(record),
        published=tables.published(record),
        vibrations=tables.vibrations(vibrating),
    )
