"""The basis sets that the pruned grids are fitted in."""

from .rows import Row

VALENCE = ["def2-tzvp", "6-31g*", "def2-svp", "dyall-v2z", "def2-tzvpp", "def2-svp"]
DIFFUSE = ["def2-svpd", "def2-tzvpd", "ma-def2-tzvp", "dyall-av2z"]

# For light atoms under a core potential: a basis set and its potential.
BFD, SBKJC = ("bfd-vtz", "bfd-pp"), ("sbkjc", "sbkjc")
GTH, CRENBL = ("gth-tzv2p", "gth-pade"), ("crenbl", "crenbl")

_HELIUM, _ARGON, _ZINC, _LANTHANUM, _THALLIUM = 2, 18, 30, 57, 81


def heavy_bases(row: Row) -> list[str]:
    if not row.ecp:
        return ["x2c-svpall", "x2c-tzvpall", "x2c-svpall", "dyall-v2z"]
    if row.first == _LANTHANUM:
        return ["def2-svp", "def2-svp", "def2-tzvp"]
    bases = ["def2-svp", "def2-tzvp", "crenbl", "def2-svpd", "def2-svp", "lanl2dz"]
    return bases[:-1] if row.first == _THALLIUM else bases  # LANL2DZ ends at bismuth.


def potentials(*charges: int) -> list[tuple[str, str]]:
    """For a molecule of these light atoms.

    PySCF has GTH to argon only, no BFD for zinc, and no CRENBL for helium.
    """
    other = GTH if max(charges) <= _ARGON else SBKJC if _HELIUM in charges else CRENBL
    return [other, SBKJC] if max(charges) == _ZINC else [BFD, other, SBKJC, other, BFD]
