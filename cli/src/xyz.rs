//! A molecule in an XYZ file: the number of atoms, a comment, and a line for each atom, in Å.
//!
//! `D` and `T` are hydrogen, and extended XYZ's `Properties=…` says which columns to take. Empty
//! lines, `#` lines, commas, semicolons and exponents with `d` are read. A column before x that
//! numbers the atoms, or has their nuclear charges, is refused.

use anyhow::{Context, Result, bail, ensure};
use multiexp::internal::{UNKNOWN_ELEMENT, parse_element};
use multiexp_grid::{Atom, MAX_ATOMS};

use multiexp_audit::read::{Number, quoted};

/// In Å, by CODATA 2018.
const BOHR: f64 = 0.529_177_210_903;

pub struct Xyz {
    /// In bohr.
    pub atoms: Vec<Atom>,
    /// The line of each, from 1.
    pub lines: Vec<usize>,
    pub warnings: Vec<String>,
}

/// Where an atom's line has the element, and x. Then come y and z.
#[derive(Clone, Copy)]
struct Columns {
    element: usize,
    x: usize,
}

const PLAIN: Columns = Columns { element: 0, x: 1 };

impl Xyz {
    pub fn parse(text: &str) -> Result<Self> {
        let mut lines = (1..).zip(text.lines());
        let (first, head) = (lines.find(|(_, line)| !is_empty(line)))
            .context("the file is empty; an XYZ file starts with the number of atoms")?;
        let count = count(head).with_context(|| format!("line {first}"))?;
        let (second, comment) = lines.next().unwrap_or((first + 1, ""));
        let stated = columns(comment).with_context(|| format!("line {second}"))?;
        let columns = stated.unwrap_or(PLAIN);

        let mut lines = lines.filter(|(_, line)| !is_empty(line));
        let (mut atoms, mut numbers, mut rows) = (Vec::new(), Vec::new(), Vec::new());
        let promise = format!("line {first} gives the number of atoms as {count}");
        for (number, line) in lines.by_ref().take(count) {
            let cells = cells(line);
            ensure!(
                !starts_frame(&cells),
                "{promise}, but line {number} starts another frame after {}",
                atoms.len()
            );
            atoms.push(atom(&cells, columns).with_context(|| format!("line {number}"))?);
            numbers.push(number);
            rows.push(cells);
        }
        let found = atoms.len();
        if found + 1 == count && atom(&cells(comment), columns).is_ok() {
            bail!("{promise}, but line {second} must be a comment; put an empty line before it");
        }
        let last = numbers.last().unwrap_or(&second);
        ensure!(
            found == count,
            "{promise}, but they end at line {last}, after {found}"
        );
        if let Some((number, line)) = lines.next() {
            match cells(line) {
                cells if atom(&cells, columns).is_ok() => {
                    bail!("{promise}, but line {number} has another")
                }
                cells if starts_frame(&cells) => {
                    bail!("line {number} starts a second frame; give a file with only one")
                }
                _ => bail!("line {number}: {} follows the last atom", quoted(line)),
            }
        }
        if stated.is_none() {
            check_layout(&rows, &atoms).with_context(|| format!("line {}", numbers[0]))?;
        }
        Ok(Self {
            atoms,
            lines: numbers,
            warnings: warnings(comment, second),
        })
    }
}

fn is_empty(line: &str) -> bool {
    line.trim_start().starts_with('#') || cells(line).is_empty()
}

/// Commas separate the cells if one ends the first; otherwise they are decimal commas.
fn cells(line: &str) -> Vec<&str> {
    let separates = |c: char| c.is_whitespace() || c == ';';
    let mut words = line.split(separates).filter(|word| !word.is_empty());
    let commas = words.next().is_some_and(|word| word.contains(','));
    let cells = line.split(|c| separates(c) || commas && c == ',');
    let cells = cells.map(|cell| cell.trim_matches(['"', ',']));
    cells.filter(|cell| !cell.is_empty()).collect()
}

/// A whole number, perhaps with words behind it.
fn starts_frame(cells: &[&str]) -> bool {
    let number = |cell: &&str| Number::parse(cell).is_some();
    cells[0].bytes().all(|byte| byte.is_ascii_digit())
        && cells.iter().filter(|cell| number(cell)).count() <= 1
}

fn count(line: &str) -> Result<usize> {
    let cells = cells(line);
    ensure!(
        starts_frame(&cells),
        "an XYZ file starts with the number of atoms and a line of comment, not with {}",
        quoted(line)
    );
    match cells[0].parse() {
        Ok(count @ 1..=MAX_ATOMS) => Ok(count),
        _ => bail!(
            "a molecule must have from 1 to {MAX_ATOMS} atoms (got {})",
            quoted(cells[0])
        ),
    }
}

/// Those that extended XYZ states, as in `Properties=species:S:1:pos:R:3`.
fn columns(comment: &str) -> Result<Option<Columns>> {
    let comment = comment.to_ascii_lowercase();
    let mut words = comment.split_whitespace();
    let list = words.find_map(|word| word.strip_prefix("properties="));
    let Some(list) = list.filter(|list| list.contains(':')) else {
        return Ok(None);
    };
    let fields: Vec<&str> = list.trim_matches(['"', '\'']).split(':').collect();
    let place = |wanted: &str| {
        let mut column = 0;
        for [name, _, width] in fields.as_chunks().0 {
            if *name == wanted {
                return Some(column);
            }
            column += usize::from(width.parse::<u16>().ok()?);
        }
        None
    };
    match (place("species").or_else(|| place("z")), place("pos")) {
        (Some(element), Some(x)) => Ok(Some(Columns { element, x })),
        _ => bail!("Properties must name pos, and species or Z"),
    }
}

fn atom(cells: &[&str], columns: Columns) -> Result<Atom> {
    let (Some(name), Some(given)) = (
        cells.get(columns.element),
        cells.get(columns.x..columns.x + 3),
    ) else {
        bail!(
            "an atom needs an element and three coordinates, not {}",
            quoted(&cells.join(" "))
        );
    };
    let z = element(name).with_context(|| format!("{}: {UNKNOWN_ELEMENT}", quoted(name)))?;
    let mut position = [0.0; 3];
    for (coordinate, cell) in position.iter_mut().zip(given) {
        let number = Number::parse(cell).with_context(|| {
            format!("a coordinate must be a finite number, not {}", quoted(cell))
        })?;
        *coordinate = number.value / BOHR;
    }
    Ok(Atom::new(z, position))
}

/// Also a numbered label such as C12, hydrogen's isotopes, and Z with a decimal point.
fn element(name: &str) -> Option<u32> {
    match name.trim_end_matches(|c: char| c.is_ascii_digit()) {
        "D" | "d" | "T" | "t" => Some(1),
        symbol if symbol.ends_with(char::is_alphabetic) => parse_element(symbol),
        _ => parse_element(&Number::parse(name)?.value.to_string()),
    }
}

/// Refuses the tables of quantum chemistry codes, whose columns would pass for those of XYZ.
fn check_layout(rows: &[Vec<&str>], atoms: &[Atom]) -> Result<()> {
    let value = |cell: &str| Number::parse(cell).map(|number| number.value);
    if !rows
        .iter()
        .all(|row| row.get(4).copied().and_then(value).is_some())
    {
        return Ok(());
    }
    let charged = |(row, atom): (&Vec<&str>, &Atom)| value(row[1]) == Some(atom.z.into());
    ensure!(
        !rows.iter().zip(atoms).all(charged),
        "the second column has the nuclear charges, but must have x; remove it"
    );
    let numbered = |(index, row): (u32, &Vec<&str>)| {
        row[0].parse() == Ok(index) && matches!(row[1].parse(), Ok(1..=118_u32))
    };
    ensure!(
        !(1..).zip(rows).all(numbered),
        "the first column counts the atoms, but must have the elements; remove it"
    );
    Ok(())
}

/// What the comment says that the grid does not follow.
fn warnings(comment: &str, line: usize) -> Vec<String> {
    let comment = comment.to_ascii_lowercase();
    let mut warnings = Vec::new();
    let mut words = comment.split(|c: char| !c.is_alphabetic());
    if words.any(|word| matches!(word, "bohr" | "bohrs")) {
        warnings.push(format!(
            "line {line} speaks of bohr, but the coordinates are read in Å"
        ));
    }
    if comment.contains("lattice=") && !comment.contains("pbc=\"f f f\"") {
        warnings.push(format!(
            "line {line} has a lattice, but the grid is that of these atoms alone, not periodic"
        ));
    }
    warnings
}
