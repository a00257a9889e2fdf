"""The linear molecules that the pruned grids are fitted to: a continuum of neighbours.

Each row meets light atoms, its own kind, any other element, ghosts and small molecules,
at distances from a short bond to far apart. It also sits between two ligands. A linear
molecule costs a tenth of another.
"""

from collections.abc import Iterator
from itertools import count, cycle, islice

from .draws import Draws
from .molecule import GHOST, KRYPTON, RADON, SYMBOLS, Molecule, Sample, Softened
from .pruned_bases import DIFFUSE, VALENCE, heavy_bases, potentials
from .pruned_judged import RESERVED
from .pruned_training import LISTED_LINEAR
from .rows import ROWS, Row, row_of
from .shapes import bond_length, chain

Part = tuple[str | float, ...]
"""Symbols, with the bond lengths between them."""

_LIGANDS = ["H", "H", "C", "N", "O", "O", "F", "F", "Cl", "S"]
_ORGANIC: list[Part] = [
    ("H",),
    ("C",),
    ("N",),
    ("O",),
    ("H", 0.74, "H"),
    ("C", 1.13, "O"),
    ("O", 1.13, "C"),
    ("N", 1.1, "N"),
    ("H", 1.07, "C", 1.16, "N"),
    ("N", 1.16, "C", 1.07, "H"),
    ("H", 1.06, "C", 1.2, "C", 1.06, "H"),
    ("H", 0.97, "O"),
    ("O", 0.97, "H"),
]
_MOLECULES: list[Part] = [("H", 0.92, "F"), ("F", 0.92, "H"), *_ORGANIC[4:10]]

# The neighbours of a row, in turn.
_USUAL = "ligand any ghost ligand alike any molecule ligand any between any"
_UNDER_A_POTENTIAL = "ligand any alike ligand any molecule ligand between any"
_HEAVY = "ligand ghost any ghost ligand ghost any"
_FOR_A_ROW, _FOR_A_SOFTENED_ROW, _FOR_A_HEAVY_ROW, _ORGANIC_PAIRS = 132, 108, 162, 300

_BONDED = 0.35  # This share of the distances are those of bonds.
_BONDS = (0.8, 1.15)  # Times the length from covalent radii.
_FAR, _FAR_LIMITS = 3.2, (4.8, 10.0)  # Likewise, and in ångström.
_FARTHEST_GHOST = 0.7  # Of the way from a short bond to far apart.
_ANIONS = 8  # One pair in so many is an anion, and one more has a diffuse basis set.
# In ångström, how much nearer than at contact a noble gas comes where it does bind.
_BINDING = {"He": 0.8, "Ne": 0.6, "Ar": 0.6}


def _distance(first: str, second: str, way: float) -> float:
    """That share of the way from a short bond to far apart."""
    bond = bond_length(first, second)
    nearer = max(_BINDING.get(symbol, 0) for symbol in (first, second))
    short, long = (bond - nearer) * _BONDS[0], bond * _BONDS[1]
    if way < _BONDED:
        return round(short + (long - short) * way / _BONDED, 3)
    far = min(max(_FAR * bond, _FAR_LIMITS[0]), _FAR_LIMITS[1])
    return round(float(long * (far / long) ** ((way - _BONDED) / (1 - _BONDED))), 3)


def _ways() -> Iterator[float]:
    """From 0 to 1, evenly however few are taken."""
    return ((0.3 + k * 0.618034) % 1 for k in count())


def _neighbour(draws: Draws, row: Row, kind: str) -> Part:
    if kind == "molecule":
        return draws.pick(_MOLECULES)
    if kind in ("ligand", "between"):
        return (draws.pick(_LIGANDS),)
    # Light atoms under a potential have light neighbours, and heavy ones may have any.
    light = (row.ecp and row.last <= KRYPTON) or (row.last > KRYPTON and not row.ecp)
    others = [r for r in ROWS if not r.ecp and not (light and r.last > KRYPTON)]
    other = row if kind == "alike" else draws.pick(others)
    return (SYMBOLS[draws.pick(list(other.charges))],)


def _pairs(row: Row) -> Iterator[Sample]:
    draws, elements = Draws(f"pairs of {row.name}", RESERVED), row.elements()
    heavy, softened = row.last > KRYPTON, row.ecp and row.last <= KRYPTON
    kinds = _UNDER_A_POTENTIAL if row.ecp else _HEAVY if heavy else _USUAL
    for k, kind, way in zip(count(), cycle(kinds.split()), _ways()):
        symbol = SYMBOLS[next(elements)]
        nearest, *rest = _neighbour(draws, row, kind)
        way = way * _FARTHEST_GHOST if kind == "ghost" else way
        way = _BONDED + (1 - _BONDED) * way * way if kind == "molecule" else way
        way = way * _BONDED if kind == "between" else way
        length = _distance(symbol, str(nearest), way)
        atoms = chain(GHOST * (kind == "ghost") + symbol, length, nearest, *rest)
        if kind == "between":
            other = draws.pick(_LIGANDS)
            length = _distance(symbol, other, draws.between(0, _BONDED))
            atoms += ((other, (0.0, 0.0, -length)),)
        charges = Molecule("", atoms, "").charges
        name = "-".join(s for s, _ in atoms)
        if softened:
            basis, potential = draws.pick(potentials(*charges))
            molecule: Molecule = Softened(name, atoms, basis, potential=potential)
        else:
            ecp = row.ecp or not heavy or kind == "ghost"
            rows = [row_of(z, ecp) for z in charges if z > KRYPTON]
            # The shortest list has only those that all elements are in.
            shared = min(map(heavy_bases, rows), key=len, default=[""])
            basis = draws.pick(DIFFUSE if k % (_ANIONS // 2) == 3 else VALENCE)
            charge = -(k % _ANIONS == 3)
            ecp = ecp and bool(rows)
            molecule = Molecule(name, atoms, basis, draws.pick(shared), ecp, charge)
        if molecule.formula not in RESERVED:
            yield Sample(molecule, (0, 1))


def _organic() -> Iterator[Sample]:
    """H, C, N and O: two atoms or small molecules, in line."""
    draws = Draws("organic pairs", RESERVED)
    for way in _ways():
        first, second = draws.pick(_ORGANIC)[::-1], draws.pick(_ORGANIC)
        way = _BONDED + (1 - _BONDED) * way
        atoms = chain(*first, _distance(str(first[-1]), str(second[0]), way), *second)
        name = "-".join(symbol for symbol, _ in atoms)
        molecule = Molecule(name, atoms, draws.pick([*VALENCE, *DIFFUSE[:2]]))
        if molecule.formula not in RESERVED:
            touching = len(first) // 2
            yield Sample(molecule, (touching, touching + 1))


def _seventh_period() -> Iterator[Sample]:
    """Fr to Pu. They take the grids of the sixth period, so those must serve them too."""
    draws = Draws("seventh period", RESERVED)
    for z, way in zip([*range(RADON + 1, RADON + 9)] * 3, _ways(), strict=False):
        symbol, ligand = SYMBOLS[z], draws.pick(_LIGANDS)
        atoms = chain(symbol, _distance(SYMBOLS[z - 32], ligand, way * way), ligand)
        molecule = Molecule(f"{symbol}-{ligand}", atoms, "def2-svp", "crenbl", True)
        if molecule.formula not in RESERVED:
            yield Sample(molecule, (0,))


def _size(row: Row) -> int:
    if row.last <= KRYPTON:
        return _FOR_A_SOFTENED_ROW if row.ecp else _FOR_A_ROW
    # With all electrons a heavy row also learns from its pairs under core potentials.
    return _FOR_A_HEAVY_ROW if row.ecp else _FOR_A_HEAVY_ROW // 3


LINEAR = [
    *LISTED_LINEAR,
    *islice(_organic(), _ORGANIC_PAIRS),
    *(sample for row in ROWS for sample in islice(_pairs(row), _size(row))),
    *_seventh_period(),
]
