use std::f64::consts::TAU;

use multiexp_grid::{Atom, Error, MAX_ATOMS, Molecule, Partition};

use crate::molecules::*;

fn shares(molecule: &mut Molecule, atom: usize, points: &[[f64; 3]]) -> Vec<f64> {
    let mut shares = vec![f64::NAN; points.len()];
    molecule.shares(atom, points, &mut shares).unwrap();
    shares
}

/// Holds every atom's share of each point to the definition.
fn compare(atoms: &[Atom], points: &[[f64; 3]], tolerance: f64) {
    for partition in PARTITIONS {
        let truth = |&point: &[f64; 3]| true_shares(atoms, partition, point);
        let truth: Vec<_> = points.iter().map(truth).collect();
        with_molecule(atoms, partition, |mut molecule| {
            for atom in 0..atoms.len() {
                for (share, truth) in shares(&mut molecule, atom, points).into_iter().zip(&truth) {
                    assert!(
                        (0.0..=1.0).contains(&share) && (share - truth[atom]).abs() < tolerance,
                        "{partition:?}, atom {atom} of {}: {share:e}, not {:e}",
                        atoms.len(),
                        truth[atom]
                    );
                }
            }
        });
    }
}

#[test]
fn shares_are_those_of_all_pairs() {
    // Either side of each change of method, a slab and a chain.
    let sizes = [
        (1, 1),
        (2, 2),
        (17, 3),
        (32, 3),
        (33, 3),
        (48, 4),
        (49, 4),
        (64, 4),
        (100, 10),
    ];
    for (count, width) in sizes.into_iter().chain([(90, 1)]) {
        let atoms = cluster(count, width, 3.0);
        let mut points = around(&atoms[count / 2], 27);
        points.extend([atoms[0].position, atoms[count - 1].position]);
        compare(&atoms, &points, 2e-14);
    }
}

#[test]
fn so_they_are_with_more_atoms_than_rows_are_kept() {
    let atoms = cluster(300, 7, 3.0);
    compare(&atoms, &around(&atoms[171], 9), 5e-14);
}

/// On the axis of a ring of equal atoms, each cell is 2⁻ᴺ.
#[test]
fn cells_that_would_underflow_still_share_the_point() {
    let count = 1200;
    let atom = |k: u32| {
        let (y, x) = (TAU * f64::from(k) / f64::from(count)).sin_cos();
        Atom::new(6, [400.0 * x, 400.0 * y, 0.0])
    };
    let atoms: Vec<Atom> = (0..count).map(atom).collect();
    for partition in PARTITIONS {
        with_molecule(&atoms, partition, |mut molecule| {
            let share = shares(&mut molecule, 7, &[[0.0, 0.0, 1.0]])[0];
            assert!((share * f64::from(count) - 1.0).abs() < 1e-10, "{share}");
        });
    }
}

#[test]
fn derivatives_are_those_of_finite_differences() {
    for (count, owner) in [(2, 1), (7, 3), (70, 22)] {
        let atoms = cluster(count, 4, 3.0);
        let mut points = around(&atoms[owner], 18);
        points.extend([atoms[owner].position, atoms[0].position]);
        let values: Vec<f64> = (0..20).map(|k| 1.0 - 0.13 * f64::from(k)).collect();
        for partition in PARTITIONS {
            let mut gradient = vec![[1.0; 3]; count];
            with_molecule(&atoms, partition, |mut molecule| {
                (molecule.add_gradient(owner, &points, &values, &mut gradient)).unwrap();
            });
            let sum = |moved: usize, axis: usize, step: f64| -> f64 {
                let (mut atoms, mut points) = (atoms.clone(), points.clone());
                atoms[moved].position[axis] += step;
                if moved == owner {
                    points.iter_mut().for_each(|point| point[axis] += step);
                }
                let found =
                    with_molecule(&atoms, partition, |mut m| shares(&mut m, owner, &points));
                found.iter().zip(&values).map(|(a, b)| a * b).sum()
            };
            let mut largest: f64 = 0.0;
            for (moved, axis) in (0..3 * count).map(|k| (k / 3, k % 3)) {
                let expected = slope(|step| sum(moved, axis, step));
                let error = gradient[moved][axis] - 1.0 - expected;
                assert!(error.abs() < 1e-9, "{partition:?}, {count}: {error:e}");
                largest = largest.max(expected.abs());
            }
            assert!(largest > 0.01);
        }
    }
}

/// CI runs this with and without the features.
#[test]
fn every_build_on_every_processor_gives_the_same_bits() {
    let bits = |partitions: &[Partition]| {
        let mut bits = 0;
        for count in [20, 100] {
            let atoms = cluster(count, 5, 3.0);
            let (points, mut gradient) = (around(&atoms[12], 90), vec![[0.0; 3]; count]);
            for &partition in partitions {
                with_molecule(&atoms, partition, |mut molecule| {
                    let shares = shares(&mut molecule, 12, &points);
                    (molecule.add_gradient(12, &points, &shares, &mut gradient)).unwrap();
                    bits = hash(bits, shares.iter().chain(gradient.as_flattened()));
                });
            }
        }
        bits
    };
    assert_eq!(bits(&PARTITIONS[..2]), 17_503_750_326_704_604_506);
    assert_eq!(bits(&[Partition::Lko]), 15_097_507_859_505_182_344);
}

/// The LKO kernel takes near points together, and leaves out what none of them needs.
#[test]
fn no_lko_share_depends_on_the_other_points() {
    for (count, width, spacing) in [(9, 3, 2.0), (150, 5, 3.0), (400, 20, 2.6)] {
        let atoms = cluster(count, width, spacing);
        with_molecule(&atoms, Partition::Lko, |mut molecule| {
            let points = around(&atoms[count / 2], 2500);
            let together = shares(&mut molecule, count / 2, &points);
            let alone = |point: &[f64; 3]| shares(&mut molecule, count / 2, &[*point])[0];
            assert!(points.iter().map(alone).eq(together));
        });
    }
}

#[test]
fn the_scratch_space_serves_all_elements_at_any_alignment() {
    for count in 1..=130 {
        let atom = |k: u32| Atom::new(k % 118 + 1, [3.0 * f64::from(k), 0.0, 0.0]);
        let atoms: Vec<Atom> = (0..count).map(atom).collect();
        let needed = Molecule::scratch_len(atoms.len());
        assert!(needed > Molecule::scratch_len(atoms.len() - 1));
        let mut scratch = vec![f64::NAN; needed + 8];
        for skip in 0..8 {
            let scratch = &mut scratch[skip..skip + needed];
            for partition in [Partition::Stratmann, Partition::Lko] {
                let mut molecule = Molecule::new(&atoms, partition, scratch).unwrap();
                let points = [[0.001, 0.0, 0.0], [1e3, 0.0, 0.0]];
                assert_eq!(
                    shares(&mut molecule, 0, &points),
                    [1.0, f64::from(count == 1)]
                );
            }
        }
        let given = needed - 1;
        let refusal = Molecule::new(&atoms, Partition::Becke, &mut scratch[..given]);
        assert_eq!(
            refusal.unwrap_err(),
            Error::ScratchTooShort { given, needed }
        );
    }
}

#[test]
fn bad_atoms_and_points_are_refused_by_name() {
    let refusal = |atoms: &[Atom]| {
        let error = Molecule::new(atoms, Partition::Becke, &mut []).unwrap_err();
        error.to_string()
    };
    let first = Atom::new(1, [0.0; 3]);
    for (z, x, message) in [
        (0, 1.0, "atom 1: the atomic number Z must be from 1 to 118"),
        (119, 1.0, "(got Z = 119)"),
        (1, f64::NAN, "atom 1: a coordinate must be finite"),
        (1, f64::NEG_INFINITY, "atom 1: a coordinate must be finite"),
        (1, 1.1e6, "within ±1e6 bohr"),
        (1, 9e-6, "atoms 0 and 1 are coincident"),
    ] {
        let text = refusal(&[first, Atom::new(z, [0.0, x, 0.0])]);
        assert!(text.contains(message), "{text}");
    }
    assert!(refusal(&[]).contains("from 1 to 10000 atoms (got 0)"));
    assert!(refusal(&vec![first; MAX_ATOMS + 1]).contains("(got 10001)"));

    with_molecule(&[first], Partition::Becke, |mut molecule| {
        let refusal = Err(Error::PointOutOfRange { point: 1 });
        for x in [f64::NAN, 3e6] {
            let points = [[0.0; 3], [x, 0.0, 0.0]];
            assert_eq!(molecule.shares(0, &points, &mut [0.0; 2]), refusal);
            let gradient = molecule.add_gradient(0, &points, &[1.0; 2], &mut [[0.0; 3]]);
            assert_eq!(gradient, refusal);
        }
    });
}

#[test]
fn the_tree_finds_the_first_pair_of_coincident_atoms() {
    let mut atoms = cluster(500, 8, 3.0);
    let mut scratch = vec![0.0; Molecule::scratch_len(atoms.len())];
    for (first, second) in [(3, 499), (250, 251), (77, 130), (0, 1)] {
        atoms[second].position = atoms[first].position.map(|x| x + 5e-6);
        let refusal = Molecule::new(&atoms, Partition::Lko, &mut scratch).unwrap_err();
        assert_eq!(refusal, Error::CoincidentAtoms { first, second });
    }
}

#[test]
fn the_shares_of_the_most_atoms_sum_to_one() {
    for partition in PARTITIONS {
        let mut atoms = cluster(partition.max_atoms(), 22, 4.0);
        let point = atoms[5071].position.map(|x| x + 1.9);
        let sum: f64 = with_molecule(&atoms, partition, |mut molecule| {
            let near = (0..atoms.len()).filter(|&k| distance(atoms[k].position, point) < 11.0);
            near.map(|k| shares(&mut molecule, k, &[point])[0]).sum()
        });
        assert!((sum - 1.0).abs() < 1e-13, "{partition:?}: {sum}");
        atoms.push(Atom::new(1, [-9.0; 3]));
        let refusal = Molecule::new(&atoms, partition, &mut []).unwrap_err();
        assert_eq!(refusal, Error::AtomCount { atoms: atoms.len() });
    }
}
