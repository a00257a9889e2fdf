"""The second half of the calibration: judges the built package, and updates the manual."""

import re

from . import levels, plot, tables
from .cache import ROOT, in_parallel, write
from .errors import errors_of
from .judged import JUDGED, LEVEL_MOLECULES, LIGHT


def fill(page: str, **contents: str) -> None:
    """Puts each table between its two comments in the page."""
    text = (ROOT / page).read_text(encoding="utf-8")
    for name, table in contents.items():
        print(f"\n{name}\n{table}")
        opening, closing = f"<!-- calibration: {name} -->\n", "<!-- end -->"
        found = re.search(f"{opening}(.*?){closing}", text, re.DOTALL)
        if not found:
            raise ValueError(f"{page} has no place for the table {name}")
        text = text[: found.start(1)] + table + text[found.end(1) :]
    write(ROOT / page, text)


def main() -> None:
    results = {
        group: in_parallel(f"judging {group}", errors_of, molecules)
        for group, molecules in JUDGED.items()
    }
    write(ROOT / "maintenance/calibration/errors.csv", tables.csv(results))
    write(ROOT / "docs/figures/convergence.svg", plot.convergence(results[LIGHT]))
    fill(
        "docs/choosing.md",
        examples=tables.examples_of_counts(),
        peers=tables.peers(results),
    )
    fill(
        "docs/maintainers/calibration.md",
        integrands=tables.by_integrand(results),
        sizes=tables.by_size(results),
        worst=tables.worst(results),
        counts=tables.counts(results),
        splines=tables.splines(results),
    )
    compared = in_parallel("PySCF's levels", levels.compare, LEVEL_MOLECULES)
    fill("docs/python.md", levels=tables.pyscf_levels(compared))


if __name__ == "__main__":
    main()
