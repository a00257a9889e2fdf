use std::f64::consts::PI;

use multiexp_grid::{Atom, BatchedGrid, GridBuilder, Partition};
use rand::RngExt;

use crate::builder::{coarse, refusal};
use crate::molecules::*;

type Vectors = [[f64; 3]; 3];

const LATTICE: Vectors = [[5.1, 0.3, -0.2], [1.9, 5.6, 0.4], [-1.1, 2.0, 6.3]];
const PAIR: [Atom; 2] = [Atom::new(8, [0.3, 0.1, 0.2]), Atom::new(1, [1.6, 1.2, 0.9])];

fn moved(position: [f64; 3], lattice: &[[f64; 3]], cells: [i32; 3]) -> [f64; 3] {
    let along = |k: usize| (lattice.iter().zip(cells)).map(move |(v, n)| v[k] * f64::from(n));
    [0, 1, 2].map(|k| position[k] + along(k).sum::<f64>())
}

/// The atoms in the cells with indices in a range, those of the first cell first.
fn repeated(atoms: &[Atom], lattice: &[[f64; 3]], range: std::ops::Range<i32>) -> Vec<Atom> {
    let along = |k: usize| {
        if k < lattice.len() {
            range.clone()
        } else {
            0..1
        }
    };
    let planes = along(0).flat_map(|i| along(1).map(move |j| (i, j)));
    let mut cells: Vec<_> = planes
        .flat_map(|(i, j)| along(2).map(move |k| [i, j, k]))
        .collect();
    cells.sort_by_key(|&cell| cell != [0; 3]);
    let image = |cell, atom: &Atom| Atom::new(atom.z, moved(atom.position, lattice, cell));
    cells
        .iter()
        .flat_map(|&cell| atoms.iter().map(move |atom| image(cell, atom)))
        .collect()
}

/// A function of the vector from each point's atom, which so is periodic.
fn values(grid: &BatchedGrid, atoms: &[Atom]) -> Vec<f64> {
    let value = |(point, &atom): (&[f64; 3], &u32)| {
        let centre = atoms[atom as usize].position.map(|x| x + 0.4);
        (-0.5 * distance(*point, centre)).exp()
    };
    grid.points().iter().zip(grid.atoms()).map(value).collect()
}

fn integral(atoms: &[Atom], lattice: &[[f64; 3]]) -> f64 {
    let grid = coarse(atoms).lattice(lattice).build().unwrap();
    values(&grid, atoms)
        .iter()
        .zip(grid.weights())
        .map(|(f, w)| f * w)
        .sum()
}

#[test]
fn shares_are_those_of_all_pairs_of_images() {
    for (dimensions, reach) in [(1, 8), (2, 6), (3, 3)] {
        let lattice = &LATTICE[..dimensions];
        let images = repeated(&PAIR, lattice, -reach..reach + 1);
        let grid = coarse(&PAIR).lattice(lattice).build().unwrap();
        let mut partial = 0;
        for k in (0..grid.len()).step_by(23) {
            let (point, atom) = (grid.points()[k], grid.atoms()[k] as usize);
            let nearest = images.iter().map(|image| distance(image.position, point));
            let horizon = nearest.fold(f64::MAX, f64::min) + 10.0;
            let matters = |image: &&Atom| distance(image.position, point) < horizon;
            let near: Vec<Atom> = PAIR
                .iter()
                .chain(images[2..].iter().filter(matters))
                .copied()
                .collect();
            let expected = true_shares(&near, Partition::Lko, point)[atom];
            let share = grid.weights()[k] / grid.bare_weights()[k];
            assert!(
                (share - expected).abs() < 2e-14,
                "{dimensions}: {share}, not {expected}"
            );
            partial += usize::from((0.01..0.99).contains(&share));
        }
        assert!(partial > 3);
    }
}

#[test]
fn a_periodic_density_has_the_electrons_of_one_cell() {
    for dimensions in 1..=3 {
        let lattice = &LATTICE[..dimensions];
        let images = repeated(&PAIR, lattice, -2..3);
        let grid = GridBuilder::new(&PAIR).lattice(lattice).build().unwrap();
        let mut electrons = 0.0;
        for (&[x, y, z], weight) in grid.points().iter().zip(grid.weights()) {
            for &Atom {
                position: [a, b, c],
                ..
            } in &images
            {
                electrons +=
                    weight * f64::exp(-((x - a) * (x - a) + (y - b) * (y - b) + (z - c) * (z - c)));
            }
        }
        assert!((electrons / PI.powf(1.5) - 2.0).abs() < 2e-4, "{electrons}");
    }
}

#[test]
fn any_cell_of_a_crystal_gives_its_integrals() {
    for dimensions in 1..=3 {
        let lattice = &LATTICE[..dimensions];
        let (expected, mut rng) = (integral(&PAIR, lattice), seeded(dimensions));
        for _ in 0..10 {
            let mut skewed = lattice.to_vec();
            for k in (0..4).map(|k| k % dimensions) {
                let mut cells = [(); 3].map(|()| rng.random_range(-3..4));
                cells[k] = -2 * i32::from(rng.random::<bool>());
                skewed[k] = moved(skewed[k], &skewed, cells);
            }
            let mut outside = PAIR;
            for atom in &mut outside {
                let cells = [(); 3].map(|()| rng.random_range(-30..30));
                atom.position = moved(atom.position, lattice, cells);
            }
            let ratio = integral(&outside, &skewed) / expected;
            assert!((ratio - 1.0).abs() < 1e-10, "{skewed:?}: {ratio}");
        }
        let atoms = repeated(&PAIR, lattice, 0..2);
        let doubled: Vec<_> = lattice.iter().map(|v| v.map(|x| 2.0 * x)).collect();
        let ratio = integral(&atoms, &doubled) / expected / f64::from(1 << dimensions);
        assert!((ratio - 1.0).abs() < 1e-13, "{ratio}");
    }
}

#[test]
fn a_molecule_in_a_wide_cell_is_alone() {
    let alone = coarse(&WATER).partition(Partition::Lko).build().unwrap();
    let boxed = coarse(&WATER)
        .lattice(&[[1e6, 0.0, 0.0], [0.0, 500.0, 0.0], [0.0, 0.0, 99.0]])
        .build()
        .unwrap();
    assert!(boxed.points() == alone.points() && boxed.weights() == alone.weights());
}

#[test]
fn derivatives_are_those_of_finite_differences() {
    let settings = PARTITIONS.map(|partition| (partition, 0));
    for (partition, dimensions) in settings
        .into_iter()
        .chain((1..=3).map(|d| (Partition::Lko, d)))
    {
        let grid = |atoms: &[Atom], lattice: &Vectors| {
            let builder = coarse(atoms).partition(partition);
            let builder = match dimensions {
                0 => builder,
                _ => builder.lattice(&lattice[..dimensions]),
            };
            let grid = builder.build().unwrap();
            (values(&grid, atoms), grid)
        };
        let sum = |atoms: &[Atom], lattice: &Vectors| -> f64 {
            let (values, grid) = grid(atoms, lattice);
            values.iter().zip(grid.weights()).map(|(f, w)| f * w).sum()
        };
        let (values, grid) = grid(&WATER, &LATTICE);
        let found = grid.derivatives(&values).unwrap();
        for (a, b) in (0..9).map(|k| (k / 3, k % 3)) {
            let by_nucleus = slope(|step| {
                let mut atoms = WATER;
                atoms[a].position[b] += step;
                sum(&atoms, &LATTICE)
            });
            let by_strain = slope(|step| {
                let strained = |mut vector: [f64; 3]| {
                    vector[a] += step * vector[b];
                    vector
                };
                let atoms = WATER.map(|atom| Atom::new(atom.z, strained(atom.position)));
                sum(&atoms, &LATTICE.map(strained))
            });
            let errors = [
                found.nuclei[a][b] - by_nucleus,
                found.strain[a][b] - by_strain,
            ];
            assert!(
                errors.iter().all(|e| e.abs() < 1e-8),
                "{partition:?}, {dimensions}: {errors:?}"
            );
        }
        let sizes = [found.nuclei[1], found.strain[1]].map(|row| distance(row, [0.0; 3]));
        assert!(sizes.iter().all(|&size| size > 0.1), "{sizes:?}");
    }
}

#[test]
fn bad_cells_are_refused_by_name() {
    let [a, b, c] = LATTICE;
    let sum = |i, j| moved([0.0; 3], &LATTICE, [i, j, 0]);
    let irrational = [0, 1, 2].map(|k| PI * a[k] + 2.0_f64.sqrt() * b[k]);
    let cube = |side| vec![[side, 0.0, 0.0], [0.0, side, 0.0], [0.0, 0.0, side]];
    for (lattice, message) in [
        (vec![], "one, two or three vectors (got 0)"),
        (vec![a, b, c, a], "(got 4)"),
        (
            vec![a, [0.0, f64::NAN, 0.0]],
            "lattice vector 1: a coordinate must be finite",
        ),
        (vec![[2e6, 0.0, 0.0]], "within ±1e6 bohr"),
        (vec![[0.0; 3]], "is singular"),
        (vec![a, b, [0.0; 3]], "is singular"),
        (vec![a, sum(-3, 0)], "is singular"),
        (vec![a, b, sum(7, -2)], "is singular"),
        (vec![a, b, irrational], "singular"),
        (vec![a, b, sum(1, 1).map(|x| x + 1e-3)], "nearly singular"),
        (cube(1e-300), "singular"),
        (cube(0.5), "5.00e-1 bohr from its own image"),
        (cube(1.2), "8.64e-1 bohr³ for each atom"),
        (
            vec![a, [1.3, 1.1, 0.7]],
            "atom 1 is coincident with a periodic image of atom 0",
        ),
    ] {
        let text = refusal(GridBuilder::new(&PAIR).lattice(&lattice));
        assert!(text.contains(message), "{lattice:?}: {text}");
    }
    let cell = || GridBuilder::new(&PAIR).lattice(&LATTICE);
    for partition in [Partition::Becke, Partition::Stratmann] {
        assert!(refusal(cell().partition(partition)).contains("needs the partition \"lko\""));
    }
    assert!(refusal(cell().shells([0], [(201.0, 1.0, 6)])).contains("200 in a cell"));
    let twice = [PAIR[0]; 2];
    assert!(refusal(GridBuilder::new(&twice).lattice(&LATTICE)).contains("0 and 1 are coincident"));
}
