//! Which language a file is in, as far as that changes what its numbers mean.

use std::path::Path;

/// In fixed-form Fortran, any mark in the last of so many columns continues a line.
pub const FIXED_FORM_MARGIN: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Syntax {
    FixedFortran,
    FreeFortran,
    /// Or any language with its declarations, in which `float` is single precision.
    C,
    Other,
    /// The name does not tell, so the text must.
    Unknown,
}

impl Syntax {
    pub fn of(path: &Path) -> Self {
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        match extension.to_str().unwrap_or_default() {
            "f" | "for" | "ftn" | "f77" => Self::FixedFortran,
            "f90" | "f95" | "f03" | "f08" | "f18" => Self::FreeFortran,
            "c" | "cc" | "cpp" | "cxx" | "hpp" | "cu" | "cuh" | "java" | "cs" => Self::C,
            "py" | "jl" | "m" | "r" | "rs" | "go" | "js" | "json" => Self::Other,
            _ => Self::Unknown,
        }
    }

    pub(super) fn or_guess(self, text: &str) -> Self {
        match self {
            Self::Unknown if is_fixed_form(text) => Self::FixedFortran,
            Self::Unknown if text.lines().any(declares_in_fortran) => Self::FreeFortran,
            Self::Unknown
                if text
                    .lines()
                    .any(|line| line.trim_end_matches([' ', '}']).ends_with(';')) =>
            {
                Self::C
            }
            Self::Unknown => Self::Other,
            known => known,
        }
    }

    pub fn is_fortran(self) -> bool {
        matches!(self, Self::FixedFortran | Self::FreeFortran)
    }
}

fn starts_with(line: &str, keyword: &str) -> bool {
    let start = line.trim_start().get(..keyword.len());
    start.is_some_and(|start| start.eq_ignore_ascii_case(keyword))
}

/// Whether a `DATA` statement goes on in a line with a mark in the margin.
fn is_fixed_form(text: &str) -> bool {
    let indent = |line: &str| line.len() - line.trim_start_matches(' ').len();
    text.lines().zip(text.lines().skip(1)).any(|(line, next)| {
        indent(line) >= FIXED_FORM_MARGIN
            && starts_with(line, "data")
            && line.contains('/')
            && !line.contains('&')
            && indent(next) == FIXED_FORM_MARGIN - 1
    })
}

fn declares_in_fortran(line: &str) -> bool {
    let starts = |keywords: &[&str]| keywords.iter().any(|keyword| starts_with(line, keyword));
    // In C++ no blank follows `::`.
    let has_colons = line.contains(":: ") && !line.contains(';');
    starts(&[
        "implicit none",
        "implicit real",
        "implicit double",
        "real*4",
        "real*8",
    ]) || (has_colons && starts(&["real", "double precision"]))
}
