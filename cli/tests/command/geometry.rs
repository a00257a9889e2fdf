//! The labels and the check of `multiexp-geometry`, which Python shares.

use multiexp_geometry::{Cause, Clash, DUMMY, Elements, Geometry, LabelError, Unit, element};
use rand::prelude::*;
use rand::rngs::Xoshiro256PlusPlus;

type Vector = [f64; 3];

/// From "O 0 0 0; H 0 0 1".
fn with<T>(atoms: &str, lattice: &[Vector], unit: Unit, ask: impl Fn(Geometry) -> T) -> T {
    let rows: Vec<Vec<&str>> = (atoms.split(';'))
        .map(|row| row.split_whitespace().collect())
        .collect();
    let position = |row: &Vec<&str>| [1, 2, 3].map(|k| row[k].parse().unwrap());
    ask(Geometry {
        labels: &rows.iter().map(|row| row[0]).collect::<Vec<_>>(),
        positions: &rows.iter().map(position).collect::<Vec<_>>(),
        lattice,
        unit,
    })
}

fn elements(atoms: &str, meanings: &[&str]) -> Result<Elements, LabelError> {
    let meanings: Vec<_> = meanings.iter().map(|m| m.parse().unwrap()).collect();
    with(atoms, &[], Unit::Angstrom, |g| g.elements(&meanings))
}

fn clash(atoms: &str, lattice: &[Vector], unit: Unit) -> Option<Clash> {
    with(atoms, lattice, unit, |g| {
        g.clash(&g.elements(&[]).unwrap().z)
    })
}

fn fcc(edge: f64) -> [Vector; 3] {
    [[0.0, 0.5, 0.5], [0.5, 0.0, 0.5], [0.5, 0.5, 0.0]].map(|row| row.map(|x| x * edge))
}

#[test]
fn a_label_spells_its_element() {
    for (labels, z) in [
        (
            "H h 1 1.0 +1 D d2 T H12 2H H1' @H Gh(H) ghost-H X-H H-Bq H:",
            Some(1),
        ),
        (
            "C c3 C_R C.ar 13C C(Iso=13) C-CT-0.1 C1A C5* Carbon",
            Some(6),
        ),
        ("Fe FE fe2 Fe3+ FE(II) 26 IRON", Some(26)),
        ("Xe XE1 xenon", Some(54)),
        (
            "X Xx Bq X1 X-1 * 0 -1 119 8.5 nan inf Zz OW - é 1e400 @",
            None,
        ),
    ] {
        for label in labels.split(' ') {
            assert_eq!(element(label), z, "{label}");
        }
    }
    assert_eq!((element(""), element(" CA ")), (None, Some(20)));
}

#[test]
fn neighbours_tell_a_name_from_a_symbol() {
    for (atoms, z) in [
        ("O1 0 0 0; HO1 0 0 0.96", &[8, 1][..]),
        (
            "OW 0 0 0; HW1 0 0.76 0.59; HW2 0 -0.76 0.59; MW 0 0 0.15",
            &[8, 1, 1, DUMMY],
        ),
        (
            "CD 0 0 0; NE 0 0 1.46; HE 0 0.9 1.9; 2HD 0 1 -0.4",
            &[6, 7, 1, 1],
        ),
        ("CB 0 0 0; SG 0 0 1.82; HG 0 1.3 2.1", &[6, 16, 1]),
        ("CB 0 0 0; OG1 0 0 1.42; HG1 0 0.9 1.7", &[6, 8, 1]),
        (
            "CZ 0 0 0; NH1 0 0 1.33; HH11 0 0.9 1.8; OXT 0 1 -0.8",
            &[6, 7, 1, 8],
        ),
        ("PA 0 0 0; O1A 0 0 1.5; OS 0 1.5 -0.5", &[15, 8, 8]),
        (
            "ca 0 0 0; cl 0 0 1.72; na 0 1.2 -0.7; ha 0 -0.9 -0.6",
            &[6, 17, 7, 1],
        ),
        // The same label for a carbon and for an ion.
        (
            "CA 0 0 0; O 0 0 1.25; CA 0 0 3.6; NA 0 3 0",
            &[6, 8, 20, 11],
        ),
        ("FE 0 0 0; NA 0 0 2; CHA 0 1.1 2.8", &[26, 7, 6]),
    ] {
        let found = elements(atoms, &[]).unwrap();
        assert!(found.z == z && found.note.is_some(), "{atoms}: {found:?}");
    }
}

/// With their real bonds, or with a light atom's.
#[test]
fn symbols_in_capitals_stay_symbols() {
    let pairs = "NA CL 2.36; HE H 0.77; NE H 0.99; HE HE 2.97; CL C 1.63; CL O 1.41; CL H 1.27; \
        SI O 1.51; CA O 1.82; CA H 2.0; CR CR 1.68; CR O 1.57; CO C 1.56; NI C 1.63; CU H 1.46; \
        HG C 2.08; OS O 1.71; PB O 1.92; SC O 1.67; CE O 1.82; HO O 1.8; SE H 1.46; NB N 1.66; \
        PT C 1.68; CS F 2.35; HF O 1.72; SN O 1.83; NP O 1.7; PD H 1.53; SG C 2.12; ca o 1.82";
    for pair in pairs.split(';') {
        let [a, b, length] = pair.split_whitespace().collect::<Vec<_>>()[..] else {
            panic!("{pair}")
        };
        let atoms = format!("{a}1 0 0 0; {b} 0 0 {length}");
        let found = elements(&atoms, &[]).unwrap();
        assert_eq!(found.z, [a, b].map(|label| element(label).unwrap()));
        assert!(found.note.is_none() && clash(&atoms, &[], Unit::Angstrom).is_none());
    }
}

#[test]
fn a_squeezed_bond_or_a_wrong_unit_makes_no_name_of_a_symbol() {
    for (atoms, unit, z) in [
        ("H 0 0 0; CL 0 0 1.05", Unit::Angstrom, &[1, 17][..]),
        ("NA 0 0 0; CL 0 0 1.5", Unit::Angstrom, &[11, 17]),
        (
            "Au 0 0 0; cl 0 0 1.92; 1 0 0 -1.6",
            Unit::Angstrom,
            &[79, 17, 1],
        ),
        ("NA1 0 0 0; CL1 0 0 2.36", Unit::Bohr, &[11, 17]),
        (
            "O 0 0 0; HO1 0 1.43 1.11; HO2 0 -1.43 1.11",
            Unit::Bohr,
            &[8, 1, 1],
        ),
    ] {
        assert_eq!(
            with(atoms, &[], unit, |g| g.elements(&[])).unwrap().z,
            z,
            "{atoms}"
        );
    }
}

#[test]
fn a_doubt_names_the_readings_and_a_meaning_settles_it() {
    for (atoms, text, meaning, z) in [
        (
            "HE2 0 0 0; C 0 0 1.09",
            "He (helium) or H (hydrogen)",
            "he=H",
            1,
        ),
        (
            "NE 0 0 0; C 0 0 1.46; H 0 1 -0.4",
            "Ne (neon) or N (nitrogen)",
            "NE=Ne",
            10,
        ),
        (
            "SG 0 0 0; C 0 0 1.82; H 0 1.3 -0.3",
            "Sg (seaborgium) or S (sulfur)",
            "SG=16",
            16,
        ),
        (
            "HO1 0 0 0; O 0 0 1.25",
            "Ho (holmium) or H (hydrogen)",
            "HO1=H",
            1,
        ),
        (
            "SOD 0 0 0; O 0 0 2.3",
            "do not confirm that it is S",
            "SOD=Na",
            11,
        ),
        (
            "CLA 0 0 0; H 0 0 2.2",
            "do not confirm that it is C",
            "CLA=Cl",
            17,
        ),
        (
            "ST 0 0 0; O 0 0 1.62",
            "do not confirm that it is S",
            "ST=Si",
            14,
        ),
        ("M 0 0 0; O 0 0 0.15", "no such element", "M=X", DUMMY),
    ] {
        let error = elements(atoms, &[]).unwrap_err();
        assert!(
            error.atom == 0 && error.to_string().contains(text),
            "{error}"
        );
        assert_eq!(elements(atoms, &[meaning]).unwrap().z[0], z);
    }
    let both = elements("CA 0 0 0; Ca 0 0 4; CA2 0 4 0", &["CA=C", "Ca=Ca", "ca2=N"]);
    assert_eq!(both.unwrap().z, [6, 20, 7]);
}

#[test]
fn real_bonds_pass_and_clash_in_the_wrong_unit() {
    let pairs = "H H 0.741; H O 0.958; H C 1.09; H Li 1.595; H F 0.917; H Cl 1.275; H I 1.609; \
        N N 1.098; C O 1.128; C C 1.54; F F 1.412; Li Li 2.673; Na Na 3.079; Cs Cs 4.65; \
        Na Cl 2.361; I I 2.666; Cr Cr 1.679; V V 1.77; Mo Mo 1.94; Re Re 2.24; U U 2.43; U N 1.73; \
        NA CL 2.361; CL CL 1.988; Au Au 2.47; He H 0.772";
    for pair in pairs.split(';') {
        let (labels, length) = pair.rsplit_once(' ').unwrap();
        let (a, b) = labels.trim().split_once(' ').unwrap();
        let atoms = format!("{a} 0 0 0; {b} 0 0 {length}");
        assert!(clash(&atoms, &[], Unit::Angstrom).is_none(), "{pair}");
        let found = clash(&atoms, &[], Unit::Bohr).expect(pair);
        assert_eq!(found.cause, Cause::Unit(Unit::Angstrom), "{pair}");
    }
}

#[test]
fn dense_solids_pass_and_images_count() {
    // With the nearest neighbours of each under a pressure of megabars.
    for (atom, nearest) in [
        ("H", 0.95),
        ("Li", 1.55),
        ("Na", 1.88),
        ("Fe", 2.05),
        ("Cs", 2.66),
    ] {
        let lattice = fcc(nearest * 2f64.sqrt());
        assert!(clash(&format!("{atom} 0 0 0"), &lattice, Unit::Angstrom).is_none());
    }
    assert!(clash("C 0 0 0; C 0.72 0.72 0.72", &fcc(2.88), Unit::Angstrom).is_none());

    let copper = clash("Cu 0 0 0", &fcc(3.61), Unit::Bohr)
        .unwrap()
        .to_string();
    assert!(copper.starts_with("atom 0 (Cu) and its image are 1.351 Å apart"));
    let chain = "C 0 0 0; C 30.2 0 0";
    assert_eq!(
        clash(chain, &[[3.0, 0.0, 0.0]], Unit::Angstrom)
            .unwrap()
            .atoms,
        [0, 1]
    );
    for lattice in [
        &[[0.0; 3]][..],
        &[[f64::NAN; 3]],
        &[[0.0, 3.0, 0.0]; 2],
        &[],
    ] {
        assert!(clash(chain, lattice, Unit::Angstrom).is_none());
    }
}

#[test]
fn a_clash_names_the_pair_and_its_cause() {
    let said = |atoms: &str| clash(atoms, &[], Unit::Angstrom).unwrap().to_string();
    for (atoms, pair, cause) in [
        (
            "O 0 0 0; H 0 0 0.096",
            "atoms 0 (O) and 1 (H) are 0.096 Å",
            "look like nm",
        ),
        (
            "C 0 0 -1.4; O 0 0 0; Ho1 0 0 0.96",
            "1 (O) and 2 (Ho)",
            "\"Ho1\", which is read as Ho",
        ),
        (
            "X 0 0 0; Fe 0 0 0; Fe 0 0 0.001",
            "1 (Fe) and 2 (Fe)",
            "given twice",
        ),
    ] {
        assert!(
            said(atoms).contains(pair) && said(atoms).contains(cause),
            "{}",
            said(atoms)
        );
    }
}

/// Two hydrogens clash below 0.4608 Å.
#[test]
fn the_bins_find_what_a_search_of_all_pairs_and_images_does() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(28);
    let mut clashes = 0;
    for case in 0..200 {
        let mut vector = |size: f64| [(); 3].map(|()| rng.random_range(-size..size));
        let mut lattice: Vec<Vector> = (0..case % 4).map(|_| vector(0.5)).collect();
        (lattice.iter_mut().enumerate()).for_each(|(k, vector)| vector[k] += 2.0);
        let positions: Vec<Vector> = (0..5).map(|_| vector(1.2)).collect();
        let mut least = f64::INFINITY;
        for cell in 0..5_usize.pow(lattice.len() as u32) {
            let steps = [cell % 5, cell / 5 % 5, cell / 25].map(|step| step as f64 - 2.0);
            let shift = |k: usize| {
                lattice
                    .iter()
                    .zip(steps)
                    .map(|(v, n)| n * v[k])
                    .sum::<f64>()
            };
            let shift = [0, 1, 2].map(shift);
            for (a, b) in (0..5).flat_map(|a| (0..a).map(move |b| (a, b))) {
                let gap = [0, 1, 2].map(|k| positions[a][k] - positions[b][k] + shift[k]);
                least = least.min(gap[0].hypot(gap[1]).hypot(gap[2]));
            }
        }
        let geometry = Geometry {
            labels: &["H"; 5],
            positions: &positions,
            lattice: &lattice,
            unit: Unit::Angstrom,
        };
        let found = geometry.clash(&[1; 5]).map(|clash| clash.to_string());
        assert_eq!(found.is_some(), least < 0.4608, "case {case}");
        assert!(
            found
                .iter()
                .all(|text| text.contains(&format!("{least:.3} Å")))
        );
        clashes += usize::from(found.is_some());
    }
    assert!((40..160).contains(&clashes), "{clashes}");
}
