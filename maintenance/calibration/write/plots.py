"""Errors against the number of shells, and against the number of points."""

import io

import matplotlib
import numpy as np
from matplotlib.figure import Figure

from ..densities.density import INTEGRANDS
from ..grid import LEVELS
from ..judge import pruned
from ..judge.pruned import Case, Results
from ..judge.radial import OURS, PLOT_SIZES, SG2, Errors
from ..judge.scores import geometric_mean, magnitudes
from ..molecules.pruned_judged import JUDGED, SMALL

# Okabe and Ito's, which stay apart for colour-blind readers.
_COLOURS = "#000000 #d55e00 #0072b2 #009e73 #cc79a7 #56b4e9 #e69f00 #8c8c8c"


def convergence(results: list[Errors]) -> str:
    """As SVG, over the molecules for which every rule is defined and over all."""
    common = [result for result in results if SG2 in result.splined]
    panels = [
        ("PBE", common, "H to Cl"),
        ("PBE", results, "H to Kr"),
        ("r²SCAN", results, "H to Kr"),
    ]
    figure = Figure(figsize=(10, 4.8), layout="constrained")
    for axes, (name, members, elements) in zip(
        figure.subplots(1, len(panels), sharey=True), panels, strict=True
    ):
        for rule, colour in zip(common[0].splined, _COLOURS.split(), strict=True):
            if all(rule in result.splined for result in members):
                errors = np.array(
                    [magnitudes(r.splined[rule], r.exact.sum(axis=0)) for r in members]
                )
                means = [
                    geometric_mean(e) for e in errors[..., INTEGRANDS.index(name)].T
                ]
                width = 2.8 if rule == OURS else 1.2
                axes.semilogy(PLOT_SIZES, means, colour, linewidth=width, label=rule)
        axes.set(xlabel="shells on each atom", ylim=(1e-12, 1))
        axes.set_title(f"{name}, {elements}")
        axes.grid(color="#e4e4e4")
    first = figure.axes[0]
    first.set_ylabel("geometric-mean error of $E_{xc}$ (hartree)")
    handles, labels = first.get_legend_handles_labels()
    figure.legend(handles, labels, loc="outside lower center", ncols=4, frameon=False)
    return _svg(figure)


def whole_grids(results: list[Results]) -> str:
    """As SVG, over the small molecules, for which every grid is defined."""
    atoms = sum(len(molecule.atoms) for molecule in JUDGED[SMALL])
    families = {
        "multiexp.pruned, levels 1 to 5": {k: Case(pruned.OURS, k) for k in LEVELS},
        "PySCF, levels 1 to 5": {k: Case(pruned.STOCK, k) for k in LEVELS},
        "SG-0 to SG-3": {k: Case(f"SG-{k}") for k in range(4)},
        "Treutler-Ahlrichs 3 and 4": {
            k: Case(f"Treutler-Ahlrichs {k}") for k in (3, 4)
        },
    }

    def place(case: Case) -> tuple[float, float]:
        points, errors = zip(*(found[case] for found in results), strict=True)
        return sum(points) / atoms, geometric_mean(np.array(errors))

    figure = Figure(figsize=(7, 4), layout="constrained")
    axes = figure.subplots()
    for (label, cases), colour, marker in zip(
        families.items(), _COLOURS.split(), "os^D", strict=False
    ):
        places = [place(case) for case in cases.values()]
        width = 2.8 if label.startswith("multiexp") else 1.2
        axes.loglog(*np.transpose(places), colour, marker=marker, lw=width, label=label)
        for k, where in zip(cases, places, strict=True):
            axes.annotate(str(k), where, (5, 4), textcoords="offset points", c=colour)
    ticks = [1000, 2000, 5000, 10000, 20000, 50000]
    axes.set_xticks(ticks, [f"{tick:,}" for tick in ticks])
    axes.set(
        xlabel="points for each atom", ylabel="geometric-mean error (atomic units)"
    )
    axes.set_title(
        "Electron count and eight functionals, on molecules of H, C, N and O"
    )
    axes.grid(color="#e4e4e4")
    axes.legend(frameon=False)
    return _svg(figure)


def _svg(figure: Figure) -> str:
    text = io.StringIO()
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "multiexp"}):
        figure.savefig(text, format="svg", metadata={"Date": None})
    return text.getvalue()
