//! Seeded molecules, and the partitions as their papers define them.

use multiexp_grid::{Atom, Molecule, Partition};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

pub const PARTITIONS: [Partition; 3] = [Partition::Becke, Partition::Stratmann, Partition::Lko];
/// Z, and the radius in Å. That of caesium takes the size adjustment to its limit.
const ELEMENTS: [(u32, f64); 5] = [(1, 0.35), (6, 0.7), (8, 0.6), (29, 1.35), (55, 2.6)];

pub const WATER: [Atom; 3] = [
    Atom::new(8, [0.1, 0.2, 0.3]),
    Atom::new(1, [0.1, 1.63, 1.41]),
    Atom::new(1, [0.1, -1.23, 1.41]),
];

pub fn seeded(seed: usize) -> Xoshiro256PlusPlus {
    Xoshiro256PlusPlus::seed_from_u64(seed as u64)
}

/// Up to `size` from `centre` along each axis.
pub fn near(rng: &mut Xoshiro256PlusPlus, centre: [f64; 3], size: f64) -> [f64; 3] {
    centre.map(|x| x + size * (2.0 * rng.random::<f64>() - 1.0))
}

/// Atoms near the sites of a lattice that has `width` by `width` sites in each layer.
pub fn cluster(count: usize, width: usize, spacing: f64) -> Vec<Atom> {
    let mut rng = seeded(count);
    let atom = |k: usize| {
        let site = [k % width, k / width % width, k / width / width].map(|i| i as f64 * spacing);
        let (z, _) = ELEMENTS[rng.random::<u32>() as usize % ELEMENTS.len()];
        Atom::new(z, near(&mut rng, site, spacing / 4.0))
    };
    (0..count).map(atom).collect()
}

/// Points from 0.001 to some 50 bohr around an atom.
pub fn around(atom: &Atom, count: usize) -> Vec<[f64; 3]> {
    let (mut rng, sizes) = (
        seeded(count),
        [0.001, 0.3, 1.0, 1.5, 2.0, 3.0, 5.0, 10.0, 40.0],
    );
    let point = |&size: &f64| near(&mut rng, atom.position, size);
    sizes.iter().cycle().take(count).map(point).collect()
}

/// The scratch space starts as NaN, which would show in any result that read it.
pub fn with_molecule<T>(
    atoms: &[Atom],
    partition: Partition,
    work: impl FnOnce(Molecule) -> T,
) -> T {
    let mut scratch = vec![f64::NAN; Molecule::scratch_len(atoms.len())];
    work(Molecule::new(atoms, partition, &mut scratch).unwrap())
}

/// The derivative of `f` at 0, with an error of the fourth order in the step.
pub fn slope(f: impl Fn(f64) -> f64) -> f64 {
    const STEP: f64 = 1e-4;
    let quotient = |h: f64| (f(h) - f(-h)) / (2.0 * h);
    (4.0 * quotient(STEP) - quotient(2.0 * STEP)) / 3.0
}

/// Any numbers, in one.
pub fn hash<'a>(start: u64, values: impl IntoIterator<Item = &'a f64>) -> u64 {
    let add = |hash: u64, value: &f64| hash.rotate_left(7) ^ value.to_bits();
    values.into_iter().fold(start, add)
}

pub fn distance(a: [f64; 3], b: [f64; 3]) -> f64 {
    f64::sqrt((0..3).map(|k| (a[k] - b[k]) * (a[k] - b[k])).sum())
}

fn capped(distance: f64) -> f64 {
    let (mut power, mut sum, mut m) = (1.0, 0.0, 1.0);
    while m <= 12.0 {
        power *= distance / 5.0;
        (sum, m) = (sum + power / m, m + 1.0);
    }
    -5.0 * f64::exp_m1(-sum)
}

/// The logarithm of each atom's cell, from all pairs.
pub fn log_cells(atoms: &[Atom], partition: Partition, point: [f64; 3]) -> Vec<f64> {
    let radius = |atom: &Atom| ELEMENTS.iter().find(|(z, _)| *z == atom.z).unwrap().1;
    let sizes: Vec<f64> = atoms.iter().map(|atom| radius(atom).sqrt()).collect();
    let r: Vec<f64> = atoms.iter().map(|a| distance(a.position, point)).collect();
    let mut cells = vec![0.0; atoms.len()];
    for i in 0..atoms.len() {
        for j in 0..i {
            let apart = distance(atoms[i].position, atoms[j].position);
            let mu = match partition {
                Partition::Lko => ((r[i] - r[j]) / capped(apart)).clamp(-1.0, 1.0),
                _ => (r[i] - r[j]) / apart,
            };
            let u = (sizes[i] - sizes[j]) / (sizes[i] + sizes[j]);
            let nu = mu + (u / (u * u - 1.0)).clamp(-0.5, 0.5) * (1.0 - mu * mu);
            let (p, z) = (
                |x: f64| 1.5 * x - 0.5 * x * x * x,
                (nu / 0.64).clamp(-1.0, 1.0),
            );
            let g = match partition {
                Partition::Becke | Partition::Lko => p(p(p(nu))),
                _ => (35.0 * z - 35.0 * z.powi(3) + 21.0 * z.powi(5) - 5.0 * z.powi(7)) / 16.0,
            };
            cells[i] += (0.5 - 0.5 * g).max(0.0).ln();
            cells[j] += (0.5 + 0.5 * g).max(0.0).ln();
        }
    }
    cells
}

pub fn true_shares(atoms: &[Atom], partition: Partition, point: [f64; 3]) -> Vec<f64> {
    let cells = log_cells(atoms, partition, point);
    let largest = cells.iter().copied().fold(f64::MIN, f64::max);
    let cells = cells.iter().map(|cell| (cell - largest).exp());
    let sum: f64 = cells.clone().sum();
    cells.map(|cell| cell / sum).collect()
}
