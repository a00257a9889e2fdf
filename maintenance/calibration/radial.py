"""The radial grids, from stage to stage: `shells`, `shell_count` and `recommended_scale`."""

from .cache import in_parallel
from .fit.radial import ROWS, Fitted, fit_row, profiles
from .judge import levels, radial_validation
from .judge.radial import errors_of
from .molecules.radial_judged import JUDGED, LEVEL_MOLECULES, LIGHT
from .molecules.radial_training import TRAINING, VALIDATION
from .write import plots, radial_constants
from .write import radial_tables as tables
from .write.files import Files


def validate() -> dict[tuple[int, bool], Fitted]:
    """Fits, and prints the score on the validation set."""
    in_parallel("densities to fit", profiles, TRAINING + VALIDATION)
    fitted = dict(zip(ROWS, in_parallel("elements", fit_row, ROWS), strict=True))
    radial_validation.validate(fitted)
    return fitted


def fit(files: Files) -> None:
    fitted = validate()
    maps, counts = [r.map for r in fitted.values()], [r.counts for r in fitted.values()]
    scales = [row.scale for (_, ecp), row in fitted.items() if not ecp]
    files.put("src/shells/fitted.rs", radial_constants.source(maps, scales, counts))


def judge(files: Files) -> None:
    """Judges the built package, and updates the manual."""
    results = {
        group: in_parallel(f"judging {group}", errors_of, molecules)
        for group, molecules in JUDGED.items()
    }
    files.put("maintenance/calibration/judge/radial_errors.csv", tables.csv(results))
    files.put("docs/figures/convergence.svg", plots.convergence(results[LIGHT]))
    compared = in_parallel("PySCF's levels", levels.compare, LEVEL_MOLECULES)
    files.fill(
        "docs/maintainers/calibration.md",
        integrands=tables.by_integrand(results),
        sizes=tables.by_size(results),
        worst=tables.worst(results),
        counts=tables.counts(results),
        peers=tables.peers(results),
        splines=tables.splines(results),
        levels=tables.pyscf_levels(compared),
    )
