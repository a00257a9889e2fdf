//! Units of length.

use std::fmt;

/// In Å, by CODATA 2018.
pub(crate) const BOHR: f64 = 0.529_177_210_903;

/// A unit in which coordinates are given.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unit {
    /// The atomic unit.
    Bohr,
    /// 10⁻¹⁰ m.
    Angstrom,
    /// 10⁻⁹ m.
    Nanometre,
    /// 10⁻¹² m.
    Picometre,
}

impl Unit {
    pub(crate) const ALL: [Self; 4] =
        [Self::Angstrom, Self::Bohr, Self::Nanometre, Self::Picometre];

    /// From any usual spelling, in any letter case.
    #[must_use]
    pub fn parse(word: &str) -> Option<Self> {
        let word = word.to_lowercase().replace(['.', '_', '-', ' '], "");
        // BigDFT adds "d0" for more digits.
        let word = word.strip_suffix("d0").unwrap_or(&word);
        Some(match word.strip_suffix('s').unwrap_or(word) {
            "bohr" | "au" | "a0" | "atomic" | "atomicunit" => Self::Bohr,
            "angstrom" | "angstroem" | "ångström" | "ångstrom" | "angström" | "ang" | "å" => {
                Self::Angstrom
            }
            "nm" | "nanometer" | "nanometre" => Self::Nanometre,
            "pm" | "picometer" | "picometre" => Self::Picometre,
            _ => return None,
        })
    }

    /// A length in this unit, in bohr.
    #[must_use]
    pub fn to_bohr(self, length: f64) -> f64 {
        match self {
            Self::Bohr => length,
            Self::Angstrom => length / BOHR,
            Self::Nanometre => length * 10.0 / BOHR,
            Self::Picometre => length / 100.0 / BOHR,
        }
    }

    /// This unit in Å.
    pub(crate) fn size(self) -> f64 {
        self.to_bohr(BOHR)
    }
}

/// As an option takes it.
impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Bohr => "bohr",
            Self::Angstrom => "angstrom",
            Self::Nanometre => "nm",
            Self::Picometre => "pm",
        })
    }
}
