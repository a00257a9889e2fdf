//! Elements on the command line and in the output.

use std::fmt;

use multiexp::internal::{SYMBOLS, UNKNOWN_ELEMENT, is_extrapolated, shells};
use multiexp::{Error, Shells};

use crate::output::Report;

#[derive(Clone, Copy)]
pub struct Element {
    pub z: u32,
}

/// From Z, or from a label as an XYZ file has it.
pub fn parse(text: &str) -> Result<Element, &'static str> {
    multiexp_geometry::element(text)
        .map(|z| Element { z })
        .ok_or(UNKNOWN_ELEMENT)
}

impl Element {
    pub fn symbol(self) -> &'static str {
        SYMBOLS[self.z as usize - 1]
    }

    pub fn shells(self, n: usize, ecp: bool) -> Result<Shells, Error> {
        shells(multiexp::try_rule(n)?, self.z, ecp)
    }

    /// Names the element to programs, and warns if its constants are borrowed.
    pub fn annotate(self, report: &mut Report) {
        let extrapolated = is_extrapolated(self.z);
        report.fields.extend([
            ("element", self.symbol().into()),
            ("z", self.z.into()),
            ("extrapolated", extrapolated.into()),
        ]);
        if extrapolated {
            report.notes.push(format!(
                "the grid of {} is extrapolated: it is that of the element above it, \
                 as only H to Rn are fitted",
                self.symbol()
            ));
        }
    }
}

impl fmt::Display for Element {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} (Z = {})", self.symbol(), self.z)
    }
}
