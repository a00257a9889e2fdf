//! The elements' names and sizes. That of element Z stands at Z − 1.
//!
//! The radii are from P. Pyykkö and M. Atsumi, Chem. Eur. J. 15, 186 and 12770 (2009), and for
//! triple bonds from P. Pyykkö, S. Riedel and M. Patzschke, Chem. Eur. J. 11, 3511 (2005).

use multiexp::internal::SYMBOLS;

/// Nuclei clash below this fraction of their tightest bond. Cr₂ has 0.82 and sodium at 300 GPa
/// 0.78, while coordinates in Å that are read in bohr have 0.5 to 0.7.
pub(crate) const IMPOSSIBLE: f64 = 0.72;
/// Only two metals bond below this fraction.
pub(crate) const TIGHT: f64 = 0.9;

#[rustfmt::skip]
pub(crate) static NAMES: [&str; 118] = [
    "hydrogen", "helium", "lithium", "beryllium", "boron", "carbon", "nitrogen", "oxygen",
    "fluorine", "neon", "sodium", "magnesium", "aluminium", "silicon", "phosphorus", "sulfur",
    "chlorine", "argon", "potassium", "calcium", "scandium", "titanium", "vanadium", "chromium",
    "manganese", "iron", "cobalt", "nickel", "copper", "zinc", "gallium", "germanium", "arsenic",
    "selenium", "bromine", "krypton", "rubidium", "strontium", "yttrium", "zirconium", "niobium",
    "molybdenum", "technetium", "ruthenium", "rhodium", "palladium", "silver", "cadmium", "indium",
    "tin", "antimony", "tellurium", "iodine", "xenon", "caesium", "barium", "lanthanum", "cerium",
    "praseodymium", "neodymium", "promethium", "samarium", "europium", "gadolinium", "terbium",
    "dysprosium", "holmium", "erbium", "thulium", "ytterbium", "lutetium", "hafnium", "tantalum",
    "tungsten", "rhenium", "osmium", "iridium", "platinum", "gold", "mercury", "thallium", "lead",
    "bismuth", "polonium", "astatine", "radon", "francium", "radium", "actinium", "thorium",
    "protactinium", "uranium", "neptunium", "plutonium", "americium", "curium", "berkelium",
    "californium", "einsteinium", "fermium", "mendelevium", "nobelium", "lawrencium",
    "rutherfordium", "dubnium", "seaborgium", "bohrium", "hassium", "meitnerium", "darmstadtium",
    "roentgenium", "copernicium", "nihonium", "flerovium", "moscovium", "livermorium",
    "tennessine", "oganesson",
];

/// In a single bond, in pm.
#[rustfmt::skip]
static SINGLE: [u8; 118] = [
    32, 46,
    133, 102, 85, 75, 71, 63, 64, 67,
    155, 139, 126, 116, 111, 103, 99, 96,
    196, 171, 148, 136, 134, 122, 119, 116, 111, 110, 112, 118, 124, 121, 121, 116, 114, 117,
    210, 185, 163, 154, 147, 138, 128, 125, 125, 120, 128, 136, 142, 140, 140, 136, 133, 131,
    232, 196, 180, 163, 176, 174, 173, 172, 168, 169, 168, 167, 166, 165, 164, 170, 162,
    152, 146, 137, 131, 129, 122, 123, 124, 133, 144, 144, 151, 145, 147, 142,
    223, 201, 186, 175, 169, 170, 171, 172, 166, 166, 168, 168, 165, 167, 173, 176, 161,
    157, 149, 143, 141, 134, 129, 128, 121, 122, 136, 143, 162, 175, 165, 157,
];

/// The least in any bond, in pm. The alkali metals' are cut further, since those metals shrink
/// to half their spacing under pressure.
#[rustfmt::skip]
static LEAST: [u8; 118] = [
    32, 46,
    100, 85, 73, 60, 54, 53, 53, 67,
    120, 127, 111, 102, 94, 94, 93, 96,
    145, 133, 114, 108, 106, 103, 103, 102, 96, 101, 112, 118, 117, 111, 106, 107, 109, 108,
    160, 139, 124, 121, 116, 113, 110, 103, 106, 112, 128, 136, 136, 130, 127, 121, 125, 122,
    173, 149, 139, 131, 128, 137, 135, 134, 134, 132, 135, 133, 133, 133, 131, 129, 131,
    122, 119, 115, 110, 109, 107, 110, 121, 133, 142, 135, 135, 129, 138, 133,
    175, 159, 140, 136, 129, 118, 116, 135, 135, 136, 139, 140, 140, 167, 139, 176, 141,
    131, 126, 121, 119, 118, 113, 116, 116, 122, 136, 143, 162, 175, 165, 157,
];

/// The length of a single bond between two elements, in Å.
pub(crate) fn single_bond(a: u32, b: u32) -> f64 {
    sum(&SINGLE, a, b)
}

/// That of their tightest bond.
pub(crate) fn tightest_bond(a: u32, b: u32) -> f64 {
    sum(&LEAST, a, b)
}

fn sum(radii: &[u8; 118], a: u32, b: u32) -> f64 {
    (f64::from(radii[a as usize - 1]) + f64::from(radii[b as usize - 1])) / 100.0
}

pub(crate) fn symbol(z: u32) -> &'static str {
    SYMBOLS[z as usize - 1]
}

/// Such as "Hg (mercury)".
pub(crate) fn named(z: u32) -> String {
    format!("{} ({})", symbol(z), NAMES[z as usize - 1])
}
