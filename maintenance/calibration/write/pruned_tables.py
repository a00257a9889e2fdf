"""The judged results of the pruned grids, as the manual's tables."""

import csv as csv_module
import io
from collections.abc import Iterable

import numpy as np

import multiexp

from ..cache import Array
from ..densities.cells import OTHER_PARTITIONS
from ..grid import LEVELS, stock
from ..judge.integrals import INTEGRANDS
from ..judge.pruned import OURS, STOCK, Case, Results
from ..judge.whole_grids import OTHERS
from ..molecules.molecule import SYMBOLS, Molecule
from ..molecules.pruned_judged import HARD, JUDGED, SMALL, UNSEEN, USUAL, VIBRATING
from ..molecules.rows import ROWS, Row, row_at
from ..score import score
from .markdown import markdown, mean

Record = dict[Molecule, Results]

_EXAMPLES = ["H", "C", "O", "S", "Fe", "I"]
_SUMMARY = ["Points", "Score", "Worst molecule"]


def csv(record: Record) -> str:
    """Every error, so that a test can recompute some."""
    text = io.StringIO()
    writer = csv_module.writer(text, lineterminator="\n")
    writer.writerow(["molecule", "grid", "level", "partition", "points", *INTEGRANDS])
    for molecule, results in record.items():
        for case, (count, errors) in results.items():
            cells = (f"{error:.2e}".replace("e-0", "e-") for error in errors)
            writer.writerow([molecule.label, *case, count, *cells])
    return text.getvalue()


def points() -> str:
    def cell(symbol: str, level: int, ecp: bool = False) -> str:
        ours = multiexp.pruned(symbol, level, ecp=ecp)[2].sum()
        return (
            f"{ours:,} ({ours / sum(stock(SYMBOLS.index(symbol), level).points):.2f})"
        )

    return markdown(
        ["Level", *_EXAMPLES, f"{_EXAMPLES[-1]}, core potential"],
        (
            [str(k), *(cell(s, k) for s in _EXAMPLES), cell(_EXAMPLES[-1], k, ecp=True)]
            for k in LEVELS
        ),
    )


def _members(groups: dict[str, list[Molecule]]) -> list[Molecule]:
    return [molecule for group in groups.values() for molecule in group]


def _summary(record: Record, molecules: Iterable[Molecule], case: Case) -> list[str]:
    """The cells of `_SUMMARY`."""
    pairs = {
        m: (record[m][case], record[m][case._replace(grid=STOCK)]) for m in molecules
    }
    scores = {m: score(a.errors, b.errors, case.level) for m, (a, b) in pairs.items()}
    ours, theirs = np.sum([[a.points, b.points] for a, b in pairs.values()], axis=0)
    worst = max(scores, key=lambda molecule: float(scores[molecule]))
    return [
        f"{ours / theirs:.2f}",
        f"**{mean(np.array(list(scores.values())))}**",
        f"{mean(scores[worst])} ({worst.name})",
    ]


def groups(record: Record) -> str:
    sets = {**JUDGED, "All": _members(JUDGED)}
    return markdown(
        ["Molecules", "Number", *_SUMMARY],
        ([k, str(len(v)), *_summary(record, v, Case(OURS))] for k, v in sets.items()),
    )


def _of_all(record: Record, title: str, cases: dict[str, Case]) -> str:
    molecules = _members(JUDGED)
    return markdown(
        [title, *_SUMMARY],
        ([name, *_summary(record, molecules, case)] for name, case in cases.items()),
    )


def levels(record: Record) -> str:
    cases = {str(level): Case(OURS, level) for level in LEVELS if level != 3}
    return _of_all(record, "Level", cases)


def partitions(record: Record) -> str:
    cases = {name: Case(OURS, 3, name) for name in OTHER_PARTITIONS}
    return _of_all(record, "Partition", cases)


def unseen(record: Record) -> str:
    """Each of those groups at level 3, and both together at the other levels."""
    lines = [(name, molecules, 3) for name, molecules in UNSEEN.items()]
    lines += [(f"Both, at level {k}", _members(UNSEEN), k) for k in LEVELS if k != 3]
    return markdown(
        ["Molecules", "Number", *_SUMMARY],
        ([k, str(len(v)), *_summary(record, v, Case(OURS, n))] for k, v, n in lines),
    )


def rows(record: Record) -> str:
    """Each row's scores at level 3, on the molecules that have it."""

    def cell(row: Row, groups: dict[str, list[Molecule]]) -> str:
        members = [
            molecule
            for molecule in _members(groups)
            if row in (row_at(molecule, k) for k in range(len(molecule.atoms)))
        ]
        _, typical, worst = _summary(record, members, Case(OURS))
        return f"{typical.strip('*')}; {worst}"

    return markdown(
        ["Row", "Usual; worst", "Hard; worst"],
        (
            [row.name.replace(" under a core potential", ", ECP").replace(" to ", "–")]
            + [cell(row, groups) for groups in (USUAL, HARD)]
            for row in ROWS
        ),
    )


def published(record: Record) -> str:
    return markdown(
        ["Grid", *_SUMMARY],
        ([name, *_summary(record, JUDGED[SMALL], Case(name))] for name in OTHERS),
    )


def beyond_energies(vibrating: list[Array], reactions: Array, curve: Array) -> str:
    """The errors are by case, then ours and PySCF's, and then by anything else."""
    forces, frequencies = np.moveaxis(np.array(vibrating), 2, 0)
    quantities = {
        "Forces without grid response, µhartree/bohr": 1e6 * forces,
        "Analytic frequencies, cm⁻¹": frequencies,
        "Reaction energies, µhartree": 1e6 * np.sqrt((reactions**2).mean(axis=2)),
        "Roughness of the Ne–Ar curve, µhartree": 1e6 * curve,
    }

    def cells(errors: Array) -> list[str]:
        ratios = (errors[:, 0] / errors[:, 1]).reshape(len(errors), -1)
        worst = np.exp(np.log(ratios).mean(axis=1)).max()
        return [
            mean(errors[:, 0]),
            mean(errors[:, 1]),
            f"**{mean(ratios)}**",
            mean(worst),
        ]

    return markdown(
        ["Error at level 3", "Ours", "PySCF's", "Ratio", "Worst ratio"],
        ([title, *cells(errors)] for title, errors in quantities.items()),
    )


def vibrations(vibrating: list[Array]) -> str:
    return markdown(
        ["Molecule", "Functional", "Forces", "PySCF's", "Frequencies", "PySCF's"],
        (
            [
                molecule.name,
                functional.upper(),
                *map(mean, (errors * [1e6, 1]).T.reshape(-1, 1)),
            ]
            for (molecule, functional), errors in zip(VIBRATING, vibrating, strict=True)
        ),
    )
