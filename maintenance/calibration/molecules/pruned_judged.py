"""The molecules that the pruned grids are judged on. No fit sees them.

Their basis sets are Dunning's, Jensen's, Sapporo's, Stuttgart's, ccECP's and MOLOPT.
The training set has none of those families, and none of these formulas. Each row of
elements is in a usual molecule and in a hard one.
"""

from typing import NamedTuple

from .molecule import GHOST, SYMBOLS, Atoms, Molecule, Softened
from .radial_judged import ANIONS, DIMERS, NEUTRAL
from .shapes import (
    beside,
    chain,
    compound,
    cone,
    ghosts,
    octahedron,
    organic,
    pulled,
    ring,
    tetrahedron,
)

_SHAPES: dict[str, Atoms] = {
    **NEUTRAL,
    **ANIONS,
    **DIMERS,
    "SF6": octahedron("S", "F", 1.56),
    "TiCl4": tetrahedron("Ti", "Cl", 2.17),
    "Ni(CO)4": tetrahedron("Ni", "C", 1.83) + tetrahedron("Ni", "O", 2.97)[1:],
    "WF6": octahedron("W", "F", 1.83),
    "OsO4": tetrahedron("Os", "O", 1.71),
    "SnH4": tetrahedron("Sn", "H", 1.70),
    "CH3I": chain("C", 2.13, "I") + ring("H", 3, 1.08, 108),
    "AuCN": chain("Au", 1.91, "C", 1.16, "N"),
    "PdCO": chain("Pd", 1.84, "C", 1.14, "O"),
    "HgCl2": chain("Cl", 2.25, "Hg", 2.25, "Cl"),
    "MoO3": cone("Mo", "O", 3, 1.72, 108),
    "XeF2": chain("F", 1.98, "Xe", 1.98, "F"),
    "UO2": chain("O", 1.78, "U", 1.78, "O"),
    "OH": chain("O", 0.97, "H"),
    "CH3": cone("C", "H", 3, 1.08, 90),
    "NO2": cone("N", "O", 2, 1.19, 67),
    "ClO": chain("Cl", 1.57, "O"),
    "O2": chain("O", 1.21, "O"),
}
_WATER, _AMMONIA, _METHANE = (_SHAPES[name] for name in ("H2O", "NH3", "CH4"))
_SLANT, _ASKEW = (0.6, 0.0, -0.8), (0.4, 1.1, -0.7)
_SHAPES |= {
    "HO~H": pulled(_WATER, 0, [1], 1.9),
    "H2N~H": pulled(_AMMONIA, 0, [1], 2.7),
    "H3C~H": pulled(_METHANE, 0, [1], 3.3),
    "H3C~OH": pulled(_SHAPES["CH3OH"], 0, [1, 2], 2.5),
    "H2C~CH2": pulled(_SHAPES["C2H4"], 0, [1, 4, 5], 3.0),
    "CH4-H2O": beside(_METHANE, _WATER, 2.7, _SLANT, _ASKEW),
    "NH3-NH3": beside(_AMMONIA, _AMMONIA, 2.3, _SLANT, _ASKEW),
    "CO2-N2": beside(_SHAPES["CO2"], chain("N", 1.1, "N"), 3.2, (1, 0, 0), (0, 1.5, 0)),
    "H2O-(H2O)": _SHAPES["H2O-H2O"][:1]
    + ghosts(_SHAPES["H2O-H2O"][1:2])
    + _SHAPES["H2O-H2O"][2:4]
    + ghosts(_SHAPES["H2O-H2O"][4:]),
    "NH3-(Xe)": beside(_AMMONIA, ghosts(chain("Xe")), 3.0, _SLANT),
    "H3C~I": pulled(_SHAPES["CH3I"], 0, [1], 3.8),
    "H2O-Cs+": beside(_WATER, chain("Cs"), 3.0, (0, 0, -1)),
    "H2N~OH": pulled(organic("hydroxylamine"), 0, [1, 4], 2.6),
    "CH4-NH3": beside(_METHANE, _AMMONIA, 2.9, _SLANT, _ASKEW),
    "CO2-H2O": beside(_SHAPES["CO2"], _WATER, 2.8, (1, 0, 0), (0, 1.5, 0)),
    "H2O-Kr": beside(_WATER, chain("Kr"), 2.9, (0.8, 0, 0.6)),
    "H3Si~H": pulled(_SHAPES["SiH4"], 0, [1], 3.1),
}


def _shape(name: str) -> Atoms:
    """A name above or in organic.xyz; a centre, a ligand and a count, as Bi:H:3; or a
    chain with its lengths and with its ghosts in brackets, as Ar/3.5/(Ne)."""
    if ":" in name:
        centre, ligand, count = name.split(":")
        return compound(centre, ligand, int(count))
    if "/" in name:
        parts = name.rstrip("+-").replace("(", GHOST).replace(")", "").split("/")
        return chain(*(float(p) if k % 2 else p for k, p in enumerate(parts)))
    return _SHAPES.get(name) or organic(name)


def _label(name: str) -> str:
    return name.replace(":", "").removesuffix("1").replace("/", " ")


def _listed(text: str) -> list[Molecule]:
    """From names and basis sets. Beside a heavy element's, the light ones have cc-pVDZ."""
    molecules: list[Molecule] = []
    for name, basis in map(str.split, text.split(",")):
        label, atoms = _label(name), _shape(name)
        charge = name.endswith("+") - name.endswith("-")
        ecp = basis == _RSC or basis.endswith("-pp")
        if basis.startswith(("ccecp", "gth")):
            potential = "gth-pbe" if basis.startswith("gth") else "ccecp"
            molecules.append(Softened(label, atoms, basis, basis, potential=potential))
        elif ecp or basis == _DKH:
            heavy = basis.replace("_", " ")
            molecules.append(Molecule(label, atoms, "cc-pvdz", heavy, ecp, charge))
        else:
            molecules.append(Molecule(label, atoms, basis, charge=charge))
    return molecules


SMALL, CROWDED = "H, C, N, O: small", "H, C, N, O: 20 to 30 atoms"
MAIN_GROUP, METALS, POTENTIALS = "Other main-group", "Metals", "Core potentials"
STRETCHED, WEAK = "H, C, N, O: stretched bonds", "H, C, N, O: weak pairs"
HEAVY_PAIRS, GHOSTS, SALTS = "Heavy and soft pairs", "Ghosts", "Stretched salts"
_RSC, _DKH = "stuttgart_rsc_1997", "sapporo-dkh3-dzp-2012"
USUAL: dict[str, list[Molecule]] = {
    SMALL: _listed(
        """H2O aug-cc-pvtz, NH3 aug-pcseg-1, CH4 cc-pvtz, CO2 aug-cc-pvdz, C2H4 pcseg-2,
        CH3OH aug-cc-pvdz, HCONH2 cc-pvdz, benzene pcseg-1, ethanol cc-pvdz,
        glycine pcseg-1, imidazole pcseg-1, oxirane cc-pvdz"""
    ),
    CROWDED: _listed("aspirin cc-pvdz, nicotine pcseg-1, urotropine cc-pvdz"),
    MAIN_GROUP: _listed(
        """BF3 cc-pvtz, HBS aug-cc-pvdz, SiH4 pcseg-2, PH3 aug-cc-pvdz, SO2 cc-pvtz,
        ClCN aug-pcseg-1, SF6 cc-pvdz, HArF aug-cc-pvdz, GeH4 pcseg-1, H2Se cc-pvtz,
        BrF aug-cc-pvdz, KrF2 pcseg-1, AlH3 cc-pvtz, HeBeO cc-pvtz, NeBeS pcseg-1,
        methanesulfonamide pcseg-1, chlorofluoroethene cc-pvdz"""
    ),
    METALS: _listed(
        """LiF aug-cc-pvtz, BeH2 pcseg-2, NaOH aug-pcseg-1, MgF2 cc-pvtz, KBr pcseg-1,
        CaH2 pcseg-2, ScF cc-pvdz, TiCl4 pcseg-1, CrO3 cc-pvdz, MnF2 pcseg-1,
        FeCO cc-pvdz, Ni(CO)4 pcseg-1, CuF aug-cc-pvdz, ZnCl2 cc-pvtz"""
    ),
    POTENTIALS: _listed(
        f"""Rb:Br:1 {_RSC}, Sr:H:2 {_RSC}, MoO3 cc-pvdz-pp, PdCO cc-pvtz-pp,
        Ag:Cl:1 cc-pvtz-pp, SnH4 cc-pvtz-pp, CH3I cc-pvdz-pp, XeF2 cc-pvdz-pp,
        Cs:F:1 {_RSC}, Ce:O:2 {_RSC}, Yb:Cl:1 {_RSC}, WF6 cc-pvdz-pp, OsO4 cc-pvdz-pp,
        AuCN cc-pvtz-pp, HgCl2 cc-pvdz-pp, Bi:H:3 cc-pvtz-pp"""
    ),
    "Light atoms under ccECP or GTH": _listed(
        """H2O ccecp-aug-cc-pvtz, HCONH2 ccecp-cc-pvdz, BF3 ccecp-cc-pvtz,
        SiH4 ccecp-cc-pvtz, ClCN ccecp-aug-cc-pvdz, MgS ccecp-cc-pvtz,
        CaS ccecp-cc-pvdz, CuF ccecp-cc-pvdz, H2Se ccecp-cc-pvtz, NH3 gth-tzv2p-molopt,
        CO2 gth-tzvp-molopt, SO2 gth-dzvp-molopt, LiF gth-dzvp-molopt-sr,
        NaOH gth-dzvp-molopt-sr, TiO2 gth-dzvp-molopt-sr"""
    ),
    "Rb to Rn, all electrons": _listed(
        f"""Sr:O:1 {_DKH}, PdCO {_DKH}, CH3I {_DKH}, Ba:H:2 {_DKH}, Yb:F:1 {_DKH},
        AuCN {_DKH}, Pb:S:1 {_DKH}"""
    ),
    "Actinides": _listed(f"Th:O:1 {_RSC}, UO2 {_RSC}, No/2.1/F {_RSC}"),
    "Anions": _listed(
        """F- aug-cc-pvtz, OH- aug-cc-pvtz, SH- aug-pcseg-1, CN- aug-cc-pvdz,
        BH4- aug-cc-pvdz, HCOO- aug-pcseg-1"""
    ),
    "Open shells": _listed(
        """OH aug-cc-pvtz, CH3 cc-pvtz, NO2 aug-pcseg-1, O2 pcseg-2, ClO cc-pvtz,
        VN cc-pvdz"""
    ),
}
HARD: dict[str, list[Molecule]] = {
    STRETCHED: _listed(
        """HO~H cc-pvtz, H2N~H pcseg-1, H3C~H cc-pvdz, H3C~OH pcseg-1, H2C~CH2 cc-pvdz,
        N/2.2/N cc-pvtz, O/1.16/C/3.0/O pcseg-1, C/1.18/N/2.4/N/1.18/C cc-pvdz"""
    ),
    WEAK: _listed(
        """H2O-H2O aug-cc-pvdz, CH4-H2O pcseg-1, NH3-NH3 aug-pcseg-1, CO2-N2 cc-pvdz,
        H/0.74/H/3.0/H/0.74/H aug-cc-pvtz, N/1.1/N/3.7/N/1.1/N aug-pcseg-1,
        H/1.07/C/1.16/N/2.2/H/1.07/C/1.16/N aug-cc-pvdz"""
    ),
    HEAVY_PAIRS: _listed(
        f"""He-Ne aug-cc-pvtz, Ne-Ar aug-cc-pvtz, Mg-Ar aug-cc-pvdz, Ar-Kr aug-cc-pvdz,
        N2-HF aug-pcseg-1, Br/2.28/Br cc-pvtz, K/3.9/K pcseg-1, Be/2.45/Be aug-cc-pvdz,
        Ca/4.3/Ca pcseg-2, Zn/4.2/Zn aug-cc-pvdz, Si/3.4/S cc-pvdz, As/3.0/P pcseg-1,
        I/2.47/Br cc-pvdz-pp, Xe/4.2/Kr aug-cc-pvdz-pp, Au/2.47/Au cc-pvdz-pp,
        Hg/3.7/Hg cc-pvdz-pp, Bi/2.66/Bi cc-pvdz-pp, Cd/3.9/Xe cc-pvdz-pp,
        Rb/4.4/Cs {_RSC}, Ba/5.0/Ba {_RSC}, Yb/4.6/Yb {_RSC}, H2O-Cs+ {_RSC},
        Ag/2.55/I {_DKH}, Rb/4.8/Ar {_DKH}, Hg/4.0/Rn {_DKH}, Yb/4.7/Ba {_DKH},
        Ne/3.5/Ar ccecp-cc-pvtz, Zn/4.2/Kr ccecp-cc-pvdz, N/2.0/N ccecp-cc-pvdz,
        Li/2.9/Na gth-dzvp-molopt-sr, Al/3.6/B gth-dzvp-molopt-sr"""
    ),
    GHOSTS: _listed(
        f"""H2O-(H2O) aug-cc-pvdz, NH3-(Xe) cc-pvdz-pp, Ar/3.5/(Ne) aug-cc-pvdz,
        Ne/3.5/(Ar) aug-pcseg-1, Kr/3.6/(He) aug-cc-pvdz, F/0.92/H/2.3/(Br) cc-pvdz,
        O/1.13/C/1.9/(Pt) cc-pvdz-pp, Mg/3.2/(Ca) pcseg-1, Hg/3.7/(Hg) cc-pvdz-pp,
        Sr/4.4/(Cs) {_RSC}, Cl/1.28/H/2.0/(Fe) pcseg-1"""
    ),
    SALTS: _listed(
        f"""Na/5.0/Cl cc-pvdz, Li/4.8/H aug-cc-pvdz, Li/6.0/Br pcseg-1, K/4.4/F pcseg-1,
        Mg/3.5/O cc-pvtz, B/2.8/F cc-pvdz, Al/4.5/Cl pcseg-1, Sc/3.6/F cc-pvdz,
        Cu/4.1/Cl cc-pvdz, Cs/6.0/Cl {_RSC}, Tl/5.5/I cc-pvdz-pp, H3C~I cc-pvdz-pp,
        Na/5.8/F ccecp-cc-pvdz, K/6.0/Br gth-dzvp-molopt-sr"""
    ),
}
UNSEEN: dict[str, list[Molecule]] = {
    "Unseen: usual": _listed(
        f"""acetamide pcseg-1, glyoxal cc-pvtz, propyne pcseg-2, nitric-acid aug-cc-pvdz,
        methylsilane pcseg-1, difluoromethane cc-pvtz, HOCl aug-pcseg-1,
        AsH3 cc-pvtz, Li2O cc-pvtz, GaF pcseg-2, NiCO cc-pvdz, Zr:O:2 cc-pvdz-pp,
        In:Cl:1 cc-pvtz-pp, Te:H:2 cc-pvdz-pp, HCP ccecp-cc-pvtz, Cd:S:1 {_DKH},
        O/1.16/C/1.28/C/1.28/C/1.16/O cc-pvtz, Se:O:3 pcseg-1"""
    ),
    "Unseen: hard": _listed(
        f"""H2N~OH cc-pvdz, CH4-NH3 pcseg-1, CO2-H2O aug-pcseg-1, H2O-Kr aug-cc-pvdz,
        H3Si~H cc-pvdz, H/2.2/H cc-pvtz, H/1.06/C/1.2/C/1.38/C/1.2/C/2.9/H pcseg-1,
        Cl/3.6/Cl pcseg-1, Se/2.9/Ge cc-pvdz, Xe/4.1/Ar aug-cc-pvdz-pp,
        Pb/3.3/Te cc-pvdz-pp, Sr/4.8/Ba {_RSC}, Rb/7.0/F {_RSC}, Na/4.5/H aug-cc-pvtz,
        Ca/4.6/O pcseg-1, Ag/4.4/Br cc-pvdz-pp, Kr/4.2/(Xe) aug-cc-pvdz-pp,
        Cl/2.0/Cl/3.0/(Na) aug-cc-pvdz, Mg/4.5/Ar gth-dzvp-molopt-sr,
        S/1.56/C/1.16/O/3.2/Ne aug-pcseg-1, O/1.16/C/1.16/O/3.3/Ar aug-cc-pvdz,
        O/1.16/C/1.16/O/3.2/O/1.13/C pcseg-2, O/1.2/B/2.9/Cl cc-pvtz"""
    ),
}
"""No choice in the fit may follow from these, so that they give an independent figure."""
JUDGED = USUAL | HARD

_HIGH_SPIN = {"MnF2", "FeCO", "UO2", *(m.name for m in USUAL["Open shells"])}


def axial(molecule: Molecule) -> bool:
    """Whether it is judged with the density of `Axial`."""
    return molecule.linear and molecule.name not in _HIGH_SPIN


_CASES = """I I, Cs Cs, Xe Xe, Sr Sr, Rb Rb, Na Na, K Cl, Li F, He Xe, H H O I, Ar, O,
    H H O O, H H S"""
RESERVED = {
    molecule.formula for group in (JUDGED | UNSEEN).values() for molecule in group
} | {tuple(sorted(map(SYMBOLS.index, case.split()))) for case in _CASES.split(",")}
"""The formulas that no fit may see: these, and those of `test_pruned_cases.py`."""


class Calculation(NamedTuple):
    molecule: Molecule
    functional: str


_VIBRATING = """H2O cc-pvdz r2scan, CO2 pcseg-1 m06-2x, NH3 cc-pvdz wb97x,
    CH4 pcseg-1 m06-2x, C2H4 cc-pvdz b3lyp, SO2 pcseg-1 pbe, ClCN cc-pvdz tpss,
    PH3 pcseg-1 m06-l, CuF cc-pvdz b3lyp, CH3OH pcseg-0 pbe, N2-HF cc-pvdz b3lyp,
    I/2.47/Br cc-pvdz-pp pbe"""
VIBRATING = [
    Calculation(_listed(molecule)[0], functional)
    for molecule, functional in (text.rsplit(" ", 1) for text in _VIBRATING.split(","))
]
"""Those whose forces and frequencies are judged, each with its own SCF."""

_REACTIONS = [
    {"C2H4": -1, "H2O": -1, "ethanol": 1},
    {"CH3OH": -2, "ethanol": 1, "H2O": 1},
    {"oxirane": -1, "CH4": -1, "C2H4": 1, "CH3OH": 1},
    {"CH3OH": -4, "CH4": 3, "CO2": 1, "H2O": 2},
    {"HCONH2": -1, "CH3OH": -1, "CO2": 1, "CH4": 1, "NH3": 1},
]
REACTIONS = [
    {Molecule(name, _shape(name), "cc-pvdz"): k for name, k in reaction.items()}
    for reaction in _REACTIONS
]
"""How many of each molecule are made."""

CURVE = [
    Molecule("Ne-Ar", chain("Ne", length, "Ar"), "aug-cc-pvdz")
    for length in (3.1, 3.3, 3.5, 3.7, 3.9, 4.2, 4.6)
]
