"""The molecules that the pruned grids are fitted to, other than the linear ones.

Organic molecules are listed. Their contacts, their pulled bonds and each row's compounds
are drawn at random, with fixed seeds, in basis sets from minimal to diffuse.
"""

from collections.abc import Iterator
from dataclasses import asdict
from itertools import cycle

from .draws import NOBLE, Draws
from .molecule import KRYPTON, SYMBOLS, Atoms, Molecule, Sample, Softened
from .pruned_bases import BFD, DIFFUSE, GTH, SBKJC, VALENCE, heavy_bases, potentials
from .pruned_judged import RESERVED
from .radial_training import ORGANIC
from .rows import ROWS, Row
from .shapes import (
    beside,
    chain,
    compound,
    compound_name,
    cone,
    ghosts,
    organic,
    pulled,
    ring,
)

CROWD = 16
"""A molecule of so many atoms is crowded."""

_SHAPES: dict[str, Atoms] = {
    **ORGANIC,
    "H2": chain("H", 0.74, "H"),
    "CO": chain("C", 1.13, "O"),
    "O3": cone("O", "O", 2, 1.28, 58),
    "NH2": cone("N", "H", 2, 1.02, 52),
    "CH2": cone("C", "H", 2, 1.08, 67),
    "H3O+": cone("O", "H", 3, 0.98, 107),
    "C2H-": chain("H", 1.07, "C", 1.25, "C"),
    "CH3O-": chain("C", 1.34, "O") + ring("H", 3, 1.14, 115),
    "H3N-HCN": chain("N", 2.12, "H", 1.08, "C", 1.16, "N") + ring("H", 3, 1.01, 112),
    "H2O-HCCH": chain("O", 2.2, "H", 1.07, "C", 1.2, "C", 1.06, "H")
    + ring("H", 2, 0.96, 127),
    "HF-HF": chain("H", 0.92, "F", 1.85, "H", 0.92, "F"),
    "OC-HF": chain("O", 1.13, "C", 2.08, "H", 0.93, "F"),
    "H2O-N2": chain("O", 3.2, "N", 1.10, "N") + ring("H", 2, 0.96, 127),
    "H2O-HCl": chain("O", 1.93, "H", 1.29, "Cl") + ring("H", 2, 0.96, 127),
    "H2O-H2": chain("O", 2.6, "H", 0.74, "H") + ring("H", 2, 0.96, 127),
    "H3N-HF": chain("N", 1.72, "H", 0.95, "F") + ring("H", 3, 1.01, 112),
    "H2O-HCN": chain("O", 2.05, "H", 1.07, "C", 1.16, "N") + ring("H", 2, 0.96, 127),
    "H3N-HOH": chain("N", 1.97, "H", 0.97, "O")
    + ring("H", 3, 1.01, 112)
    + (("H", (0.93, 0.0, 3.18)),),
    "Ar-HF": chain("Ar", 2.6, "H", 0.92, "F"),
    "NH2-": cone("N", "H", 2, 1.03, 51),
    "HO2-": chain("O", 1.52, "O") + ring("H", 1, 0.96, 98),
    "OCN-": chain("O", 1.23, "C", 1.19, "N"),
    "C2-": chain("C", 1.27, "C"),
    "HF2-": chain("F", 1.14, "H", 1.14, "F"),
    "FO-": chain("F", 1.52, "O"),
    "CH3Li": chain("C", 1.97, "Li") + ring("H", 3, 1.10, 112),
    "CH3ZnH": chain("C", 1.93, "Zn", 1.52, "H") + ring("H", 3, 1.09, 111),
    "Cr(CO)3": cone("Cr", "C", 3, 1.85, 55) + ring("O", 3, 3.0, 55),
    "CH": chain("C", 1.12, "H"),
    "NO": chain("N", 1.15, "O"),
    "HO2": chain("O", 1.33, "O") + ring("H", 1, 0.97, 104),
    "HNO": chain("N", 1.21, "O") + ring("H", 1, 1.06, 108),
    "H2F+": cone("F", "H", 2, 0.96, 56),
    **{f"{s}-He": chain(s, 3.5, "He") for s in ["O", "F", "S", "Cl"]},
    "H3S+": cone("S", "H", 3, 1.35, 122),
    "CuCN": chain("Cu", 1.83, "C", 1.16, "N"),
}
_LISTED = """adamantane 6-31g*, isooctane def2-svp, glucose 6-31g*, caffeine def2-svp,
    dipeptide 6-31+g*, DABCO def2-svp, camphor 6-31g*, HCN def2-tzvpd, C2H2 6-311++g**,
    H2CO def2-tzvpp, N2O 6-31g*, C2H6 def2-svpd, CH3NH2 def2-tzvp, HCOOH 6-31+g*,
    CO dyall-av2z, O3 def2-svp, NH2 ma-def2-tzvp, CH2 def2-qzvp, H3O+ 6-311g**,
    C2H- def2-svpd, CH3O- 6-31++g**, H3N-HCN def2-svpd, H2O-HCCH 6-31+g*,
    acetonitrile sto-3g, nitromethane def2-svp, hydrazine dyall-v2z, acetone 6-31g*,
    pyridine def2-svp, cyclopropane 6-311g**, urea def2-svpd, ketene ano-rcc-vdzp,
    furan 3-21g, isobutane 6-31+g*, CH3F def2-tzvp, CH3Cl 6-311+g**, CH3Br def2-svp,
    CH3SH def2-svpd, OCS def2-tzvp, H2O-HF def2-svpd, DMSO 6-31g*,
    trifluoroethanol def2-svp, phosphoric-acid 6-31g*, tetramethylsilane def2-svp,
    chloroform 6-31g*, CH3Li def2-tzvp, CH3ZnH def2-svp, Cr(CO)3 def2-svp, CuCN def2-tzvp,
    HF-HF def2-tzvpd, OC-HF 6-311++g**, H2O-N2 def2-svpd, H2O-HCl ma-def2-tzvp,
    H2O-H2 def2-tzvpd, H3N-HF 6-311++g**, H2O-HCN def2-svpd, Ar-HF def2-tzvpd,
    NH2- dyall-av2z, HO2- def2-tzvpd, OCN- 6-311+g*, C2- def2-tzvpd, HF2- def2-tzvpd,
    FO- dyall-av2z, CH def2-tzvp, NO def2-svp, HO2 def2-tzvp, HNO def2-svp,
    H2F+ def2-svp, O-He def2-tzvp, menthol 6-31g*, leucine def2-svp,
    tetramethylbutene def2-svp, trimethylamine 6-31g*, propane def2-tzvp, pyrrole def2-svpd,
    acetic-acid def2-tzvp, butadiene 6-311+g**, dimethylamine def2-svp, thiophene def2-svp,
    sulfuric-acid def2-svp, trimethylphosphine 6-31g*, methylphosphine def2-tzvp,
    disulfane def2-svp, bromoethene def2-svp, H3S+ def2-tzvp, F-He def2-tzvp,
    S-He def2-tzvp, Cl-He def2-tzvp"""
_SOFTENED = {
    BFD: "H2CO CH3NH2 CH3F DMSO",
    GTH: "HCN C2H6 HCOOH CH3Cl urea",
    SBKJC: "acetone N2O",
}
# They are linear, but their densities are not axial.
_OPEN_SHELLS = {"CH", "NO", "O-He", "F-He", "S-He", "Cl-He"}

# Those that meet. Their formula counts only as a whole, so water is among them.
_SMALL = {
    "H2O": cone("O", "H", 2, 0.96, 52),
    "NH3": cone("N", "H", 3, 1.01, 112),
    "CH4": compound("C", "H", 4),
    **{name: _SHAPES[name] for name in ["H2CO", "HCN", "CO", "H2", "C2H2"]},
}
# A molecule, an atom of it, and the group that is pulled away from that atom.
_BONDS = [
    ("H2CO", 0, [2]),
    ("H2CO", 0, [1]),
    ("CH3NH2", 0, [3]),
    ("CH3NH2", 0, [1, 2, 6]),
    ("HCOOH", 1, [4]),
    ("HCOOH", 0, [1, 4]),
    ("C2H6", 0, [1, 2, 6, 7]),
    ("H3O+", 0, [1]),
    ("NH2", 0, [1]),
]
_CONTACTS, _PULLED = 54, 27
_GAPS = (1.6, 4.2)


def _sample(molecule: Molecule) -> Sample:
    """One atom of each element, or in a crowded molecule three that lie far apart in it."""
    symbols = [symbol for symbol, _ in molecule.atoms]
    chosen = []
    for symbol in dict.fromkeys(symbols):
        alike = [k for k, other in enumerate(symbols) if other == symbol]
        middle = alike[len(alike) // 2]
        chosen += [alike[0], middle, alike[-1]] if len(symbols) >= CROWD else [middle]
    return Sample(molecule, tuple(sorted(set(chosen))))


def _listed() -> Iterator[Molecule]:
    for name, basis in map(str.split, _LISTED.split(",")):
        charge = name.endswith("+") - name.endswith("-")
        yield Molecule(name, _SHAPES.get(name) or organic(name), basis, charge=charge)
    for (basis, potential), names in _SOFTENED.items():
        for name in names.split():
            atoms = _SHAPES.get(name) or organic(name)
            yield Softened(name, atoms, basis, potential=potential)


def _loose() -> Iterator[Sample]:
    """H, C, N and O at a gap: two small molecules, or the parts of one."""
    draws, bases = Draws("loose", RESERVED), cycle([*VALENCE[:3], DIFFUSE[0]])
    for k in range(_CONTACTS):
        names = draws.pick([*_SMALL]), draws.pick([*_SMALL])
        first, second = (_SMALL[name] for name in names)
        second = second if k % 9 else ghosts(second)
        x, y, z = (draws.between(0, 3) * part for part in draws.direction())
        atoms = beside(
            first, second, draws.between(*_GAPS), draws.direction(), (x, y, z)
        )
        # The centre of each, and an outer atom of one.
        chosen = 0, len(first), draws.pick([len(first), len(atoms)]) - 1
        yield Sample(Molecule("-".join(names), atoms, next(bases)), chosen)
    for _, (name, anchor, group) in zip(range(_PULLED), cycle(_BONDS)):
        atoms = pulled(_SHAPES[name], anchor, group, draws.between(*_GAPS))
        molecule = Molecule(name, atoms, next(bases), charge=name.count("+"))
        yield Sample(molecule, (anchor, group[0]))


def _compounds(row: Row) -> Iterator[Sample]:
    """With two to six ligands, and for a light element the free atom."""
    draws, z = Draws(row.name, RESERVED), row.elements()
    if row.last > KRYPTON:
        choices = [("def2-svp", basis, "") for basis in heavy_bases(row)]
    elif row.ecp:
        choices = [(basis, "", potential) for basis, potential in potentials(row.last)]
    else:
        choices = [(basis, "", "") for basis in VALENCE]
    counts = [[3], [4], [2, 3], [2, 4]][
        : 2 if row.last > KRYPTON and not row.ecp else 4
    ]
    if SYMBOLS[row.last] in ["H", "C", "N", "O", *NOBLE[:3]] and not row.ecp:
        counts = []
    counts += [[0]] * (
        row.first in (5, 6, 9, 13, 15, 17, 21, 26, 31, 35) and not row.ecp
    )
    for count, (basis, heavy, potential) in zip(counts, cycle(choices)):
        ecp = row.ecp and not potential
        for molecule, _ in draws.sample(next(z), count, basis, heavy, ecp=ecp):
            if potential:
                molecule = Softened(**asdict(molecule), potential=potential)
            # A ligand's cell depends on its partner's size, so every row shows one.
            yield Sample(molecule, (0, 1) if count == [4] else (0,))
    if row.first in ((39, 49, 72, 81) if row.ecp else (13, 15, 21, 26, 31)):
        symbol, heavy = SYMBOLS[next(z) + 1], "def2-svp" * row.ecp
        name, atoms = compound_name(symbol, "F", 6), compound(symbol, "F", 6, 0.95)
        yield Sample(Molecule(name, atoms, "def2-svp", heavy, row.ecp), (0, 1))


def _salts(row: Row) -> Iterator[Sample]:
    """Oxides, halides and hydrides, whose bonds are often short for their atoms' sizes."""
    if row.last <= 10 or (row.last > KRYPTON and not row.ecp):
        return
    draws, elements = Draws(f"salts of {row.name}", RESERVED), row.elements()
    ligands = [("O", 3), ("H", 4), ("Cl", 3), ("O", 2), ("H", 2)]
    for ligand, count in ligands:
        symbol = SYMBOLS[next(elements)]
        name = compound_name(symbol, ligand, count)
        atoms = compound(symbol, ligand, count, draws.between(0.88, 1.02))
        if row.last > KRYPTON:
            basis = draws.pick(heavy_bases(row))
            yield Sample(Molecule(name, atoms, "def2-svp", basis, True), (0,))
        elif row.ecp:
            basis, potential = draws.pick(potentials(row.last))
            yield Sample(Softened(name, atoms, basis, potential=potential), (0,))
        else:
            yield Sample(Molecule(name, atoms, draws.pick(VALENCE[:3])), (0, 1))


_ALL = [
    sample
    for sample in [
        *map(_sample, _listed()),
        *_loose(),
        *(sample for row in ROWS for sample in _compounds(row)),
        *(sample for row in ROWS for sample in _salts(row)),
    ]
    if sample.molecule.formula not in RESERVED
]
LISTED_LINEAR = [
    sample
    for sample in _ALL
    if sample.molecule.linear
    and len(sample.molecule.atoms) > 1
    and sample.molecule.name not in _OPEN_SHELLS
]
SPATIAL = [sample for sample in _ALL if sample not in LISTED_LINEAR]
