//! The reader of XYZ files: an ordinary file gives the clean file's atoms, and no other is silent.

use multiexp_geometry::Unit;
use multiexp_geometry::xyz::{Settings, Xyz};
use rand::prelude::*;

const BOHR: f64 = 0.529_177_210_903;
const PLAIN: Settings = Settings {
    unit: None,
    meanings: &[],
    columns: None,
    periodic: false,
    most_atoms: 1000,
};
const PERIODIC: Settings = Settings {
    periodic: true,
    ..PLAIN
};

type Atoms = [(&'static str, u32, [f64; 3])];
const WATER: &Atoms = &[
    ("O", 8, [0.0, 0.0, 0.1173]),
    ("H", 1, [0.0, 0.7572, -0.4692]),
    ("H", 1, [0.0, -0.7572, -0.4692]),
];
const METHANOL: &Atoms = &[
    ("C", 6, [-0.047, 0.664, 0.0]),
    ("O", 8, [-0.047, -0.758, 0.0]),
    ("H", 1, [-1.087, 0.976, 0.0]),
    ("H", 1, [0.438, 1.08, 0.889]),
    ("H", 1, [0.438, 1.08, -0.889]),
    ("H", 1, [0.86, -1.057, 0.0]),
];
const IODIDE: &Atoms = &[("I", 53, [0.0; 3]), ("H", 1, [0.0, 0.0, 1.609])];

/// Each atom's line is `row`, with E, its coordinates x, y and z in Å times `scale`, its Z, its
/// number N from 1, and for `(a|b|c)` the one of its turn.
fn file(atoms: &Atoms, comment: &str, row: &str, scale: f64) -> String {
    let mut text = format!("{}\n{comment}\n", atoms.len());
    for (k, (symbol, z, position)) in atoms.iter().enumerate() {
        for (part, piece) in row.split(['(', ')']).enumerate() {
            if part % 2 == 1 {
                text += piece.split('|').cycle().nth(k).unwrap();
                continue;
            }
            text.extend(piece.chars().map(|c| match c {
                'E' => symbol.to_string(),
                'Z' => z.to_string(),
                'N' => (k + 1).to_string(),
                'x'..='z' => format!("{:.10}", position[c as usize - 'x' as usize] * scale),
                _ => c.to_string(),
            }));
        }
        text.push('\n');
    }
    text
}

fn water(comment: &str) -> String {
    file(WATER, comment, "E x y z", 1.0)
}

fn rows(row: &str) -> String {
    file(WATER, "", row, 1.0)
}

fn read(text: &str, settings: Settings) -> Result<Xyz, String> {
    Xyz::parse(text, settings).map_err(|error| format!("{error:#}"))
}

fn is(xyz: &Xyz, atoms: &Atoms) -> bool {
    let found = xyz.positions.as_flattened().iter();
    let mut pairs = found.zip(atoms.iter().flat_map(|atom| atom.2));
    xyz.z.iter().eq(atoms.iter().map(|atom| &atom.1))
        && pairs.all(|(found, truth)| (found * BOHR - truth).abs() < 1e-9)
}

/// It gives these atoms with no warning, and with a note that has this text, or with none.
#[track_caller]
fn gives(text: &str, settings: Settings, atoms: &Atoms, note: &str) {
    let xyz = read(text, settings).unwrap_or_else(|error| panic!("{text}\n{error}"));
    let notes = xyz.remarks.notes.concat();
    let is_noted = notes.contains(note) && notes.is_empty() == note.is_empty();
    assert!(
        is(&xyz, atoms) && is_noted && xyz.remarks.warnings.is_empty(),
        "{text}\n{xyz:?}"
    );
}

#[track_caller]
fn warns(text: &str, warning: &str) -> Xyz {
    let xyz = read(text, PLAIN).unwrap_or_else(|error| panic!("{text}\n{error}"));
    assert!(
        xyz.remarks.warnings.concat().contains(warning),
        "{text}\n{xyz:?}"
    );
    xyz
}

#[track_caller]
fn refuses(text: &str, settings: Settings, message: &str) {
    let result = read(text, settings);
    assert!(
        result.as_ref().is_err_and(|error| error.contains(message)),
        "{text}\n{result:?}"
    );
}

/// Water, as programs and people write it.
#[rustfmt::skip]
fn ordinary() -> Vec<String> {
    let comments = [
        "", "# 3", "0 1", "He 1 2 3", "it's \"water", "i = 0, E = -76.4 a.u.", "E (a.u.): -76.4",
        "Au-free, a0=4.05, 3 pm, PM6", "excited at 193 nm", "Angstrom; energies in atomic units",
        "properties=none", "units=metal", "Step: 0 positions{angstrom} cell{atomic_unit}",
        "note=\"Properties=species:S:1:m:R:1:pos:R:3 \\\" Lattice='1 2 3'\"", "Superlattice=3",
        "Lattice=\"5 0 0 0 5 0 0 0 5\" pbc=[F, F, F]", "pbc = 'False False False' Lattice={5 5 5}",
        "Atoms. Timestep: 0", "Properties=species:S:1:pos:R:3:forces:R:3",
    ];
    let lines = [
        "E\tx\ty\tz\t", "E,x,y,z", "E, x, y, z,", "E x,y,z", "\"E\";x;y;z;;", "| E | x | y | z |",
        "E\u{a0}x\u{a0}y\u{a0}z", "(o|h|h) x y z", "Z x y z", "Z.0 x y z", "EN x y z", "(O|D|T) x y z",
        "(Oxygen|2H|H_a) x y z", "N E x y z", "E x y z (-0.8|0.4|0.4)", "E x y z 0.0 (0.3|-1.1) 0.9",
        "E x y z N", "E x y z 1 1 0", "E x y z T T F H2O", "E x y z # charge\n\n# next", "E x y z(| 1)",
    ];
    let extended = [
        ("Properties = species:S:1:mass:R:1:pos:R:3", "E (15.999|1.008|1.008) x y z"),
        ("a= \"Properties\"=\"id:I:1:pos:R:3:Z:I:1\" b=[[1, 2], [3, 4]]", "N x y z Z"),
        ("c=[\"]\"] properties=species:S:1:forces:R:3:pos:R:3:Z:I:1", "(OS|HE|HO) 0.1 0.2 0.3 x y z Z"),
    ];
    let scaled = [
        ("3 bohr", "", 1.0 / BOHR), ("3 atomic", "free", 1.0 / BOHR), ("3 a.u.", "", 1.0 / BOHR),
        ("3 atoms (AU)", "", 1.0 / BOHR), ("3 atomicd0", "", 1.0 / BOHR), ("3 nm", "", 0.1),
        ("3 units=pm", "", 100.0), ("3 angstroem", "from bohr", 1.0), ("3 atomic positions", "", 1.0),
        ("3", "Step: 0 Bead: 0 positions{atomic_unit}", 1.0 / BOHR), ("3", "x_centroid{nanometer}", 0.1),
        ("3", "Units = Bohr", 1.0 / BOHR), ("3", "length_unit=\"atomic units\"", 1.0 / BOHR),
        ("\n  3 atoms", "energy_unit=au e=1", 1.0),
    ];
    let qm9 = "3\ngdb 3\t799.6\nO\t0.0\t0.0\t1.173*^-1\t-0.59\nH\t0.0\t0.7572\t-0.4692\t0.29\n\
        H\t0.0\t-0.7572\t-0.4692\t0.29\n87.0\t1671.4\t3803.6\t3907.7\nO\tO\nInChI=1S/H2O/h1H2\n";
    let mut files = vec![
        qm9.to_owned(), water("") + "END\n0 1\n", water("").replace('.', ","),
        water("").replace("0.1173000000", "1.173D-01").replace('-', "\u{2212}"),
        "3\n\nO 0 0 .1173 -.8\nH 0 .7572 -.4692 .4\nH 0 -.7572 -.4692 .4".to_owned(),
    ];
    files.extend(comments.map(water));
    files.extend(lines.map(rows));
    files.extend(extended.map(|(comment, row)| file(WATER, comment, row, 1.0)));
    files.extend(scaled.map(|(head, comment, scale)| file(WATER, comment, "E x y z", scale).replacen('3', head, 1)));
    files
}

#[test]
fn an_ordinary_file_is_read_without_a_word() {
    ordinary()
        .iter()
        .for_each(|text| gives(text, PLAIN, WATER, ""));
    let gold: &Atoms = &[("Au", 79, [0.0; 3]), ("AU", 79, [2.47, 0.0, 0.0])];
    gives(
        &file(gold, "AU dimer", "E x y z", 1.0).replacen('2', "2 AU", 1),
        PLAIN,
        gold,
        "",
    );
    // Columns that pass for the coordinates of a better molecule.
    let stretched: &Atoms = &[("Li", 3, [0.0; 3]), ("F", 9, [4.0, 0.0, 0.0])];
    gives("2\n\nLi 0 0 0 0.8\nF 4 0 0 -0.8", PLAIN, stretched, "");
    gives(
        &file(stretched, "", "E x y z (0.8|-0.8) 0.0 0.0", 1.0),
        PLAIN,
        stretched,
        "",
    );
    let chain: &Atoms = &[1.0, 2.0, 3.0].map(|x| ("H", 1, [x, 0.0, 0.0]));
    gives(
        &file(chain, "", "E N 0 0 (0.1|-0.1)", 1.0),
        PLAIN,
        chain,
        "",
    );
}

#[test]
#[rustfmt::skip]
fn what_the_geometry_settles_gets_a_note() {
    for (atoms, row, note) in [
        (WATER, "E (-1|0|0) x y z", "column 2 is taken for a flag"),
        (WATER, "E (-1||) x y z", "columns 1,3,4,5"),
        (WATER, "E N x y z", "column 2 is taken for a flag or an index"),
        (WATER, "E Z.0 x y z", "the nuclear charge"),
        (WATER, "E (15.999|1.008|1.008) x y z", "the mass"),
        (WATER, "E x 1 y 1 z 1", "column 3 is taken for a flag, as in MOPAC's"),
        (IODIDE, "E (25.0|1.0) x y z", "the valence charge"),
        (METHANOL, "E 0 x y z", "columns 1,3,4,5"),
        (METHANOL, "N E (0|1) x y z 0.1", "columns 2,4,5,6"),
        (METHANOL, "E 1 1 (0|1) x y z", "columns 1,5,6,7"),
        (METHANOL, "E x 0 y -1 z +1", "columns 1,2,4,6"),
        (METHANOL, "(C1|O1|H11|H12|H13|HO1) x y z", "HO as H"),
        (METHANOL, "(CD|OG|HG1|HE2|1HB|HG) x y z", "CD as C, HE as H, HG as H, OG as O"),
        (METHANOL, "(c3|oh|h1|h1|h1|ho) x y z", "ho as H"),
        (WATER, "(OW|HW1|HW2) x y z", "OW as O"),
    ] {
        gives(&file(atoms, "", row, 1.0), PLAIN, atoms, note);
    }
    gives(&file(WATER, "Properties=species:S:1:pos:R:3", "E N x y z", 1.0), PLAIN, WATER, "column 2");
    let dummies = water("\nX 0 0 1\nXX 0 0 0.1173\nBq2 0 1 0").replacen('3', "6", 1);
    gives(&dummies, PLAIN, WATER, "3 dummy atoms from line 3 on are left out");
    assert_eq!(read(&dummies, PLAIN).unwrap().lines, [6, 7, 8]);
    gives(&(water("") + "Offset 0 0 0\n"), PLAIN, WATER, "line 6 follows the last atom");
}

#[test]
#[rustfmt::skip]
fn a_doubt_is_refused_and_the_option_that_it_names_settles_it() {
    for (text, columns) in [
        (rows("E 0 x y z"), "1,3,4,5"),
        (rows("E (-0.8|0.4|0.4) x y z"), "1,3,4,5"),
        (rows("N Z x y z"), "2,3,4,5"),
        (rows("N Z 0 x y z"), "2,4,5,6"),
    ] {
        refuses(&text, PLAIN, "line 3: ");
        refuses(&text, PLAIN, &format!("--columns {columns}"));
        refuses(&text, PLAIN, "--columns 1,2,3,4");
        gives(&text, Settings { columns: columns.parse().ok(), ..PLAIN }, WATER, "");
    }
    let meanings = &["1=O", "2=H"].map(|meaning| meaning.parse().unwrap());
    for comment in ["Atoms. Timestep: 0", " Atoms", "from LAMMPS", "Properties=type:I:1:pos:R:3"] {
        let text = file(WATER, comment, "(1|2|2) x y z", 1.0);
        refuses(&text, PLAIN, "line 3: \"1\" may be an atomic number, but");
        refuses(&text, Settings { meanings: &meanings[..1], ..PLAIN }, "line 4: \"2\"");
        gives(&text, Settings { meanings, ..PLAIN }, WATER, "");
    }
    refuses("2\n\nC 0 0 0\nHE2 0 0 1.09", PLAIN, "line 4: the label \"HE2\" may be He (helium) or H (hydrogen)");
    refuses("2\n\nC 0 0 0\nHE2 0 0 1.09", PLAIN, "--label HE2=He or --label HE2=H");
    for text in [
        water("positions{angstrom}").replacen('3', "3 bohr", 1),
        water("positions{parsec}"),
        water("velocities{atomic_unit}"),
        water("").replacen('3', "3 reduced", 1),
    ] {
        refuses(&text, PLAIN, "--unit");
        gives(&text, Settings { unit: Some(Unit::Angstrom), ..PLAIN }, WATER, "");
    }
}

#[test]
#[rustfmt::skip]
fn a_damaged_file_is_refused_by_its_line() {
    let clean = water("water");
    let changed = |old, new| clean.replacen(old, new, 1);
    let extended = |list: &str, row| file(WATER, &format!("Properties={list}"), row, 1.0);
    for (text, message) in [
        (String::new(), "the file is empty"),
        ("3".into(), "as 3, but they end at line 2, after 0"),
        (changed("3", "4"), "line 1 gives the number of atoms as 4, but they end at line 5"),
        (changed("3", "2"), "as 2, but line 5 has another"),
        (rows("N E x y z").replacen('3', "2", 1), "as 2, but line 5 has another"),
        (clean.clone() + "END\nH 0.0\n", "as 3, but line 7 has another"),
        (clean.repeat(2), "line 6 starts a second frame; give a file with only one, such as its first 5"),
        (changed("3", "4") + &clean, "line 6 starts another frame after 3"),
        (changed("water\n", ""), "line 2 must be a comment"),
        (changed("3\nwater\n", ""), "line 1: an XYZ file starts with the number"),
        (rows("N E x y z (1 2 3|2 1|2 1)").replacen("\n\n", " water\n", 1), "Tinker"),
        (changed("3", "0"), "line 1: a molecule must have from 1 to 1000 atoms"),
        (changed("3", "99999999999999999999999"), "from 1 to 1000 atoms"),
        (changed("O", "119"), "line 3: \"119\": no such element"),
        (changed("O", "8.5"), "no such element"),
        (rows("X x y z"), "all atoms are dummy"),
        (changed("0.1173", "nan "), "line 3: a coordinate must be a finite number"),
        (changed("0.1173", "1e999 "), "line 3: a coordinate must be a finite number"),
        (rows("E T x y z"), "not \"T\" in column 2"),
        (rows("E x y"), "line 3: an atom needs an element and three"),
        (rows("E,x,(1.5|),z,0.4"), "line 4: a cell is empty"),
        (extended("species:S:1", "E x y z"), "line 2: Properties must name pos"),
        (extended("species:S:1:pos:R:2:z:R:1", "E x y z"), "must have pos:R:3, not \"pos:R:2\""),
        (extended("species:S:1:pos:R", "E x y z"), "line 2: Properties must have entries"),
        (extended("species:S:1:pos:R:3:Z:I:1", "E x y z (8|1|9)"), "line 5: the species \"H\" contradicts Z = \"9\""),
        (extended("a:R:1 Properties=b:R:1", "E x y z"), "given twice"),
        (clean.clone() + "VEC1 5 0\n", "line 6: a lattice has at most three vectors"),
    ] {
        refuses(&text, PLAIN, message);
    }
}

#[test]
#[rustfmt::skip]
fn what_may_be_another_molecule_gets_a_warning() {
    for (text, warning) in [
        (water("converted from Bohr"), "line 2 speaks of bohr, but the coordinates are read in Å; give --unit bohr"),
        (water("geometry in a.u."), "--unit bohr"),
        (water("atomic units"), "--unit bohr"),
        (water("(nm)"), "--unit nm"),
        (water("") + "units bohr\n", "line 6 speaks of bohr"),
        (water("Lattice = \"5 0 0 0 5 0 0 0 5\""), "line 2 has a lattice, but the grid is that of these atoms alone, not periodic; for a cell give --periodic"),
        (water("Lattice=fcc"), "for --periodic, Lattice must have three vectors"),
        (water("# CELL(abcABC): 9 9 9 90 90 90"), "line 2 has a cell"),
        (water("") + "VEC1 5 0 0\n", "line 6 has a lattice"),
        (file(WATER, "Properties=id:I:1:species:S:1:pos:R:3", "N E x y z 0", 1.0), "line 3 has 6 columns, but Properties has 5"),
    ] {
        assert!(is(&warns(&text, warning), WATER));
    }
    warns(&file(WATER, "", "E x y z", 1.0 / BOHR), "usual bonds in bohr");
    warns(&file(IODIDE, "R = 3.04 a.u.", "E x y z", 1.0 / BOHR), "line 2 speaks of bohr");
    warns(&file(IODIDE, "", "E x y z", 100.0), "--unit pm");
    warns(&file(WATER, "", "E x y z", 0.1), "look like nm; if so, give --unit nm");
    warns(&rows("(1|2|2) x y z"), "if they are atom types");
    warns(&file(METHANOL, "", "(C|O|H|H|H|Ho1) x y z", 1.0), "lines 4 and 8: atoms 1 (O) and 5 (Ho)");
}

#[test]
#[rustfmt::skip]
fn a_lattice_is_read_in_each_of_its_forms() {
    let [a, b, c] = [[5.0, 0.0, 0.0], [1.0, 6.0, 0.0], [0.0, 2.0, 7.0]];
    for (text, lattice) in [
        (water("Lattice=\"5 0 0 1 6 0 0 2 7\""), &[a, b, c][..]),
        (water("pbc=[T, F, T] \"lattice\" = [[5, 0, 0], [1, 6.0, 0], [0, 2, 7d0]]"), &[a, c]),
        (water("Lattice={5 0 0 1 6 0 0 0 0} pbc=\"True true FALSE\""), &[a, b]),
        (water("x=\"Lattice=9\" Lattice='5 6 7' pbc=\"1 0 0\""), &[a]),
        (water("") + "VEC1 5 0 0\nVEC2 1 6 0\n", &[a, b]),
        (water("").replacen('3', "4", 1) + "Tv 5 0 0\n", &[a]),
        (file(WATER, "Lattice=\"500 0 0 0 0 0 0 0 0\" pbc=\"T F F\" unit=pm", "E x y z", 100.0), &[a]),
    ] {
        gives(&text, PERIODIC, WATER, "");
        let expected: Vec<_> = lattice.iter().map(|vector| vector.map(|x| x / BOHR)).collect();
        assert_eq!(read(&text, PERIODIC).unwrap().lattice, expected, "{text}");
    }
    for (comment, message) in [
        ("pbc=\"T T T\"", "line 2 has no Lattice"),
        ("Lattice=\"5 5 5\" pbc=F", "leave out --periodic"),
        ("Lattice=\"5 0 0 0 5 0 0 0\"", "line 2: Lattice must have three vectors"),
        ("Lattice=\"5 5 5\" pbc=\"T T\"", "line 2: pbc must be"),
    ] {
        refuses(&water(comment), PERIODIC, message);
    }
}

fn damage(seed: u64, cases: usize) {
    let rng = &mut SmallRng::seed_from_u64(seed);
    let pieces: Vec<&str> = "\n~ ~\t~,~;~=~\"~'~\\~[~]~{~}~:~#~-~.~0~1~3~99999~1e308~1e-320~nan~Å~İ~\u{2212}~X~CA~HE~\
        OW~Tv 0 0 0\n~VEC1 1e300 0 1\n~Properties=~Z:I:1:~pos:R:3:~a:R:65535:~Lattice=\"2 0 0 9 1e-9 0 0 0 3\" ~\
        pbc=~bohr~positions{~@~Gh(".split('~').collect();
    let files = ordinary();
    let mut outcomes = [0, 0];
    for _ in 0..cases {
        let mut text = files.choose(rng).unwrap().clone();
        for _ in 0..rng.random_range(1..3) {
            let places: Vec<usize> = text
                .char_indices()
                .map(|(at, _)| at)
                .chain([text.len()])
                .collect();
            let start = rng.random_range(0..places.len());
            let end = (start + [0, 0, 1, 3, 20].choose(rng).unwrap()).min(places.len() - 1);
            text.replace_range(places[start]..places[end], pieces.choose(rng).unwrap());
        }
        let periodic = text.contains("Lattice") || text.contains("VEC") || text.contains("Tv");
        let result = std::panic::catch_unwind(|| read(&text, Settings { periodic, ..PLAIN }));
        match result.unwrap_or_else(|_| panic!("{text:?}")) {
            Ok(xyz) => {
                assert!(xyz.z.iter().all(|z| (1..=118).contains(z)), "{text:?}");
                assert!(
                    !xyz.z.is_empty() && xyz.positions.len() == xyz.z.len(),
                    "{text:?}"
                );
                outcomes[0] += 1;
            }
            Err(error) => {
                assert!(
                    error.contains("line ") || error.contains("empty"),
                    "{text:?}: {error}"
                );
                outcomes[1] += 1;
            }
        }
    }
    assert!(
        outcomes.iter().all(|&count| 10 * count > cases),
        "{outcomes:?}"
    );
}

#[test]
fn no_damage_makes_it_panic() {
    damage(28, 1000);
}

/// Each would take hours if the time were quadratic.
#[test]
#[ignore = "reads megabytes"]
fn nor_does_much_more_damage_or_a_long_input_make_it_hang() {
    damage(29, 20_000);
    for piece in ["[", "\"\\", "a= ", "{ ", "' [ {", "1 a.u. ", "\\"] {
        assert!(is(
            &read(&water(&piece.repeat(200_000)), PLAIN).unwrap(),
            WATER
        ));
    }
    let heap = format!("100000\n\n{}", "CA 1 1 1\n".repeat(100_000));
    let settings = Settings {
        most_atoms: 100_000,
        ..PLAIN
    };
    assert!(read(&heap, settings).unwrap().remarks.warnings[0].contains("given twice"));
}
