//! The elements of all atoms. Where a label such as `CA` or `HO1` is both a symbol and the name of
//! a lighter atom, the distances to its neighbours decide.

use std::collections::{BTreeSet, HashMap};
use std::fmt;

use multiexp::internal::UNKNOWN_ELEMENT;

use crate::elements::{IMPOSSIBLE, TIGHT, named, single_bond, symbol, tightest_bond};
use crate::fit::Fit;
use crate::geometry::Geometry;
use crate::label::{DUMMY, Label, Meaning};
use crate::unit::Unit;
use Reading::{Doubt, Name, Symbol};

/// A light atom's bond is at most this multiple of a single bond.
const BONDED: f64 = 1.15;
/// In Å: the longest bond of a light atom that counts.
const REACH: f64 = 2.6;
/// From rutherfordium on, a symbol such as `SG` is likelier to be a name.
const SUPERHEAVY: u32 = 104;
/// SI, CL, NI and SE are these elements, among the names of a protein too.
const NO_NAMES: [u32; 4] = [14, 17, 28, 34];
/// How many labels a note lists, and how many characters of one an error repeats.
const LISTED: usize = 12;

/// What the labels stand for.
#[derive(Clone, Debug)]
pub struct Elements {
    /// The atomic number of each atom, or [`DUMMY`].
    pub z: Vec<u32>,
    /// What to tell the user, if labels were taken for the names of atoms.
    pub note: Option<String>,
}

/// A label that is no element, or may be either of two. Its `Display` names both.
#[derive(Clone, Debug)]
pub struct LabelError {
    /// Counted from 0.
    pub atom: usize,
    /// Its start, if it is long.
    pub label: String,
    /// The symbols of the elements that it may be: none, one or two.
    pub readings: Vec<&'static str>,
    described: Vec<String>,
}

impl fmt::Display for LabelError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (label, readings) = (&self.label, self.described.join(" or "));
        match self.readings.len() {
            0 => write!(f, "{label:?}: {UNKNOWN_ELEMENT}"),
            1 => write!(
                f,
                "{label:?}: no such element, and its neighbours do not confirm that it is {readings}"
            ),
            _ => write!(
                f,
                "the label {label:?} may be {readings}, and its neighbours do not settle which"
            ),
        }
    }
}

impl std::error::Error for LabelError {}

/// What the neighbours of an atom say of its two readings.
#[derive(Clone, Copy, Default)]
struct Evidence {
    /// Its bonds as the light element: all, and those to hydrogen and to oxygen.
    bonds: usize,
    to_hydrogen: usize,
    to_oxygen: usize,
    light_clashes: bool,
    /// Its neighbours that are nearer than the symbol's tightest bond allows.
    squeezed: usize,
    symbol_clashes: bool,
}

/// How to read a label.
#[derive(Clone, Copy, PartialEq)]
enum Reading {
    Symbol,
    Name,
    Doubt,
}

/// The reading of a label by itself, and that if other labels prove to be names.
type Verdict = (Reading, Reading);

impl Geometry<'_> {
    /// The element of each atom. `meanings` overrule what the labels spell.
    ///
    /// # Errors
    /// A label is no element, or the geometry does not settle which of two it is.
    ///
    /// # Panics
    /// Unless each atom has a label.
    pub fn elements(&self, meanings: &[Meaning]) -> Result<Elements, LabelError> {
        let mut known = HashMap::new();
        let mut labels = Vec::with_capacity(self.labels.len());
        for (atom, &text) in self.labels.iter().enumerate() {
            let label = *known
                .entry(text)
                .or_insert_with(|| readings(text, meanings));
            if label.symbol.or(label.initial).is_none() {
                return Err(self.error(atom, &label));
            }
            labels.push(label);
        }
        if let Some(z) = self.symbols(&labels) {
            return Ok(Elements { z, note: None });
        }
        let evidence = self.evidence(&labels);
        let verdicts: Vec<Verdict> = labels.iter().zip(evidence).map(verdict).collect();
        let among_names = verdicts.contains(&(Name, Name));

        let (mut z, mut taken) = (Vec::with_capacity(labels.len()), BTreeSet::new());
        for (atom, (label, (alone, in_company))) in labels.iter().zip(verdicts).enumerate() {
            let element = match if among_names { in_company } else { alone } {
                Symbol => label.symbol,
                Name => label.initial,
                Doubt => None,
            };
            let element = element.ok_or_else(|| self.error(atom, label))?;
            if among_names && label.initial.is_some() {
                taken.insert((label.symbol.is_none(), label.letters, element));
            }
            z.push(element);
        }
        let note = among_names.then(|| note(&taken));
        Ok(Elements { z, note })
    }

    /// What all labels spell, if there is no need to ask the neighbours.
    fn symbols(&self, labels: &[Label]) -> Option<Vec<u32>> {
        let z: Vec<u32> = labels
            .iter()
            .map(|label| label.symbol)
            .collect::<Option<_>>()?;
        // The bond of two atoms is scanned down to any length.
        let is_bare =
            |(label, text): (&Label, &&str)| label.initial.is_none() || label.letters == *text;
        let is_pair = z.len() == 2 && labels.iter().zip(self.labels).all(is_bare);
        // A salt in Å that is read in bohr has the bonds of light atoms. `clash` reports that.
        let is_in_angstrom = || {
            let in_angstrom = Self {
                unit: Unit::Angstrom,
                ..*self
            };
            let names: Vec<u32> = labels.iter().map(lightest).collect();
            in_angstrom.fit(&z) >= Fit::Sound && self.fit(&names) < Fit::Exact
        };
        let has_no_name = labels.iter().all(|label| label.initial.is_none());
        (has_no_name || is_pair || self.unit != Unit::Angstrom && is_in_angstrom()).then_some(z)
    }

    fn evidence(&self, labels: &[Label]) -> Vec<Evidence> {
        let mut all = vec![Evidence::default(); labels.len()];
        // A neighbour that is itself in doubt counts as its smaller reading.
        let least = |atom: usize| lightest(&labels[atom]);
        let visit = |atom: usize, other: usize, distance: f64| {
            let (found, other) = (&mut all[atom], least(other));
            let Some(light) = labels[atom].initial else {
                return;
            };
            if distance <= BONDED * single_bond(light, other) {
                found.bonds += 1;
                found.to_hydrogen += usize::from(other == 1);
                found.to_oxygen += usize::from(other == 8);
            }
            found.light_clashes |= distance < IMPOSSIBLE * tightest_bond(light, other);
            if let Some(z) = labels[atom].symbol {
                found.squeezed += usize::from(distance < TIGHT * tightest_bond(z, other));
                found.symbol_clashes |= distance < IMPOSSIBLE * tightest_bond(z, other);
            }
        };
        self.neighbours(REACH, |atom| least(atom) != DUMMY, visit);
        all
    }

    fn error(&self, atom: usize, label: &Label) -> LabelError {
        let readings = || label.symbol.into_iter().chain(label.initial);
        LabelError {
            atom,
            label: self.labels[atom].chars().take(2 * LISTED).collect(),
            readings: readings().map(symbol).collect(),
            described: readings().map(named).collect(),
        }
    }
}

/// Those that the letter case and the user leave open.
fn readings<'a>(text: &'a str, meanings: &[Meaning]) -> Label<'a> {
    let mut label = Label::new(text);
    let meant = Meaning::of(meanings, text, label.letters);
    let is_no_name = label.symbol.is_some_and(|z| NO_NAMES.contains(&z));
    if meant.is_some() || is_no_name || label.is_plainly_a_symbol() {
        (label.symbol, label.initial) = (meant.or(label.symbol), None);
    }
    label
}

fn lightest(label: &Label) -> u32 {
    label.initial.or(label.symbol).unwrap_or(DUMMY)
}

fn verdict((label, found): (&Label, Evidence)) -> Verdict {
    let Some(light) = label.initial else {
        return (Symbol, Symbol);
    };
    let light_fits = found.bonds > 0 && !found.light_clashes;
    let Some(z) = label.symbol else {
        // OW or CB can be nothing else. But CLA and SOD are ions, and a silicate's ST is silicon.
        let is_plain = label.letters.len() == 2 && light <= 8;
        let may_be_silicon = light == 16 && found.to_oxygen == found.bonds;
        return match is_plain || light_fits && !may_be_silicon {
            true => (Name, Name),
            false => (Doubt, Doubt),
        };
    };
    // Helium and neon are small enough for any bond, but hardly form one, except with a proton.
    let too_bonded = matches!(z, 2 | 10) && (found.bonds > 1 || found.to_hydrogen == 0);
    match (light_fits, found.squeezed > 0) {
        (true, _) if found.symbol_clashes || found.squeezed > 1 => (Name, Name),
        (true, squeezed) if squeezed || too_bonded || z >= SUPERHEAVY => (Doubt, Name),
        (true, _) => (Symbol, Doubt),
        // If both clash, the unit is wrong, and the check of the geometry says so.
        (false, _) if found.symbol_clashes && !found.light_clashes => (Doubt, Doubt),
        (false, squeezed) if squeezed || z >= SUPERHEAVY => (Symbol, Doubt),
        (false, _) => (Symbol, Symbol),
    }
}

/// The labels that are also symbols come first.
fn note(taken: &BTreeSet<(bool, &str, u32)>) -> String {
    let entry = |&(_, letters, z): &(bool, &str, u32)| format!("{letters} as {}", symbol(z));
    let listed: Vec<String> = taken.iter().take(LISTED).map(entry).collect();
    let more = if taken.len() > LISTED { ", …" } else { "" };
    format!(
        "some labels are names of atoms, so their elements are taken from their neighbours: {}{more}",
        listed.join(", ")
    )
}
