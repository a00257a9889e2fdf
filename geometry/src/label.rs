//! What one label can stand for.

use std::str::FromStr;

use multiexp::internal::{UNKNOWN_ELEMENT, parse_element};

use crate::elements::NAMES;

/// In place of the atomic number, for a centre that has no nucleus and no grid.
pub const DUMMY: u32 = 0;

/// Dummy atoms, and the massless sites of force fields.
const DUMMIES: [&str; 10] = [
    "x", "xx", "bq", "du", "dum", "dummy", "mw", "ep", "epw", "lp",
];
/// What programs put before the element of a ghost atom, which has that element's grid.
const GHOSTS: [&str; 8] = ["@", "gh(", "ghost-", "ghost_", "ghost:", "x-", "x_", "x:"];
/// The elements whose atoms have names of several letters, in proteins and force fields.
const NAMED: [u32; 6] = [1, 6, 7, 8, 15, 16];
/// The most letters in such a name.
const NAME_LETTERS: usize = 4;
/// The spellings that `NAMES` lacks.
const SPELLINGS: [(&str, u32); 5] = [
    ("d", 1),
    ("t", 1),
    ("aluminum", 13),
    ("sulphur", 16),
    ("cesium", 55),
];

/// The element that a label spells: an atomic number, or a symbol or name in any letter case, with
/// any number, charge or tag, as in `O1`, `Fe2+`, `13C` and `C.ar`. `D` and `T` are hydrogen.
///
/// `CA` is calcium here. Only [`Geometry::elements`](crate::Geometry::elements) can tell that it is
/// a protein's carbon.
#[must_use]
pub fn element(label: &str) -> Option<u32> {
    Label::new(label).symbol.filter(|&z| z != DUMMY)
}

/// The readings of a label.
#[derive(Clone, Copy)]
pub(crate) struct Label<'a> {
    /// Its first run of letters.
    pub letters: &'a str,
    /// What all of them spell.
    pub symbol: Option<u32>,
    /// The element of the first one, if they can be an atom's name such as `CA` or `HO`.
    pub initial: Option<u32>,
}

impl<'a> Label<'a> {
    pub fn new(label: &'a str) -> Self {
        let label = label.trim();
        if let Ok(number) = label.replace(',', ".").parse::<f64>() {
            return Self::spelling("", parse_element(&number.to_string()));
        }
        let ghost = GHOSTS.iter().find_map(|prefix| {
            let (start, rest) = label.split_at_checked(prefix.len())?;
            let is_ghost =
                start.eq_ignore_ascii_case(prefix) && rest.starts_with(char::is_alphabetic);
            is_ghost.then_some(rest)
        });
        // A mass number, or the count in an old name such as 2HB.
        let rest = ghost.unwrap_or(label.trim_start_matches(|c: char| c.is_ascii_digit()));
        let letters = &rest[..rest
            .find(|c: char| !c.is_alphabetic())
            .unwrap_or(rest.len())];
        let is = |word: &str| letters.eq_ignore_ascii_case(word);
        if label == "*" || DUMMIES.iter().any(|word| is(word)) {
            return Self::spelling(letters, Some(DUMMY));
        }
        let mut words = NAMES.into_iter().zip(1..).chain(SPELLINGS);
        if let Some((_, z)) = words.find(|(word, _)| is(word)) {
            return Self::spelling(letters, Some(z));
        }
        let can_be_name = (2..=NAME_LETTERS).contains(&letters.len()) && letters.is_ascii();
        let initial = can_be_name.then(|| parse_element(&letters[..1])).flatten();
        Self {
            letters,
            symbol: parse_element(letters),
            initial: initial.filter(|z| NAMED.contains(z)),
        }
    }

    fn spelling(letters: &'a str, symbol: Option<u32>) -> Self {
        Self {
            letters,
            symbol,
            initial: None,
        }
    }

    /// Whether it is a symbol in a symbol's letter case, as `Ca` is and `CA` is not.
    pub fn is_plainly_a_symbol(&self) -> bool {
        let cased = matches!(self.letters.as_bytes(), [b'A'..=b'Z', b'a'..=b'z']);
        cased && self.symbol.is_some()
    }
}

/// The user's word on what a label stands for, from text such as `CA=C`, `1=O` or `M=X`.
#[derive(Clone, Debug)]
pub struct Meaning {
    label: String,
    z: u32,
}

impl FromStr for Meaning {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (label, element) =
            (text.rsplit_once('=')).ok_or("give a label and its element, as in CA=C or 1=O")?;
        let z = (Label::new(element).symbol)
            .ok_or(format!("{UNKNOWN_ELEMENT}, or X for a dummy atom"))?;
        let label = label.trim().to_owned();
        Ok(Self { label, z })
    }
}

impl Meaning {
    /// What the user says of the whole label, or else of its letters: `HG=H` covers `HG1`. The same
    /// letter case counts before any other.
    pub(crate) fn of(meanings: &[Self], label: &str, letters: &str) -> Option<u32> {
        let texts = [label, letters].into_iter().filter(|text| !text.is_empty());
        let comparisons: [fn(&str, &str) -> bool; 2] = [str::eq, str::eq_ignore_ascii_case];
        let mut tries = texts.flat_map(|text| comparisons.map(|equal| (text, equal)));
        let found =
            tries.find_map(|(text, equal)| meanings.iter().rfind(|m| equal(&m.label, text)));
        found.map(|meaning| meaning.z)
    }
}
