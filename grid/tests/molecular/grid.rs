use std::f64::consts::PI;

use multiexp_grid::{Atom, AtomGrid, Error, Grid, Partition, Point};
use rand::RngExt;

use crate::molecules::*;

fn pruned(atoms: &[Atom], level: u32) -> Vec<AtomGrid> {
    let grid = |atom: &Atom| AtomGrid::pruned(multiexp::pruned(atom.z, level).unwrap());
    atoms.iter().map(grid).collect()
}

fn with_grid<T>(
    atoms: &[Atom],
    partition: Partition,
    grids: &[AtomGrid],
    work: impl FnOnce(Grid) -> T,
) -> T {
    with_molecule(atoms, partition, |m| work(Grid::new(m, grids).unwrap()))
}

#[test]
fn grids_integrate_a_density_on_each_atom() {
    let sg0 = WATER.map(|atom| AtomGrid::sg0(multiexp::sg0(atom.z).unwrap()));
    for (grids, tolerance) in [(pruned(&WATER, 3), 1e-4), (sg0.to_vec(), 1e-3)] {
        for partition in PARTITIONS {
            for atom in WATER {
                let term = |p: Point| p.weight * (-2.0 * distance(p.position, atom.position)).exp();
                let sum: f64 =
                    with_grid(&WATER, partition, &grids, |mut g| g.iter().map(term).sum());
                assert!((sum / PI - 1.0).abs() < tolerance, "{partition:?}: {sum}");
            }
        }
    }
}

#[test]
fn a_point_is_its_atoms_with_that_atoms_share() {
    let grids = pruned(&WATER, 1);
    let points: Vec<_> = with_grid(&WATER, Partition::Becke, &grids, |mut g| g.iter().collect());
    let own = |atom: usize| grids[atom].iter().map(move |point| (atom, point));
    let expected: Vec<_> = (0..3).flat_map(own).collect();
    assert_eq!(points.len(), expected.len());
    for (point, (atom, (offset, weight))) in points.into_iter().zip(expected) {
        let position = [0, 1, 2].map(|k| offset[k] + WATER[atom].position[k]);
        let share = true_shares(&WATER, Partition::Becke, position)[atom];
        assert_eq!((point.atom, point.position), (atom, position));
        assert!((point.weight / weight - share).abs() < 1e-14);
    }
}

#[test]
fn no_bit_depends_on_the_blocks_or_the_threads() {
    for (count, partition) in [
        (5, Partition::Becke),
        (35, Partition::Stratmann),
        (20, Partition::Lko),
    ] {
        let atoms = cluster(count, 3, 3.0);
        with_grid(&atoms, partition, &pruned(&atoms, 1), |mut grid| {
            let all: (Vec<_>, Vec<_>) = grid.iter().map(|p| (p.position, p.weight)).unzip();
            let mut rng = seeded(count);
            for _ in 0..20 {
                let start = rng.random_range(0..=grid.len());
                let end = grid.len().min(start + rng.random_range(0..5000));
                let mut block = (vec![[0.0; 3]; end - start], vec![0.0; end - start]);
                grid.fill(start, &mut block.0, &mut block.1);
                assert!(block.0 == all.0[start..end] && block.1 == all.1[start..end]);
            }
            #[cfg(feature = "rayon")]
            for threads in [1, 5] {
                use std::ops::ControlFlow::Continue;
                let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
                let mut rest = (vec![[0.0; 3]; grid.len() - 7], vec![0.0; grid.len() - 7]);
                let fill = || grid.par_fill(7, &mut rest.0, &mut rest.1, &|_| Continue(()));
                assert!(pool.unwrap().install(fill).is_continue());
                assert!(rest.0 == all.0[7..] && rest.1 == all.1[7..]);
            }
        });
    }
}

#[cfg(feature = "rayon")]
#[test]
fn progress_counts_every_point_and_can_stop_the_work() {
    use std::ops::ControlFlow::{Break, Continue};
    use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
    with_grid(&WATER, Partition::Becke, &pruned(&WATER, 3), |grid| {
        let (mut points, mut weights) = (vec![[0.0; 3]; grid.len()], vec![0.0; grid.len()]);
        for answer in [Continue(()), Break(())] {
            let done = AtomicUsize::new(0);
            let progress = |count| {
                done.fetch_add(count, Relaxed);
                answer
            };
            assert_eq!(
                grid.par_fill(0, &mut points, &mut weights, &progress),
                answer
            );
            assert_eq!(done.into_inner() == grid.len(), answer.is_continue());
        }
    });
}

#[test]
fn the_weights_derivatives_are_those_of_finite_differences() {
    const STEP: f64 = 1e-5;
    let grids = pruned(&WATER, 1);
    for partition in PARTITIONS {
        let (mut values, mut gradient) = (Vec::new(), [[0.0; 3]; 3]);
        with_grid(&WATER, partition, &grids, |mut grid| {
            values.extend(grid.iter().map(|p| (-distance(p.position, [0.5; 3])).exp()));
            grid.add_gradient(0, &values[..777], &mut gradient);
            grid.add_gradient(777, &values[777..], &mut gradient);
        });
        for (atom, axis) in (0..9).map(|k| (k / 3, k % 3)) {
            let sum = |step: f64| -> f64 {
                let mut atoms = WATER;
                atoms[atom].position[axis] += step;
                with_grid(&atoms, partition, &grids, |mut grid| {
                    grid.iter().zip(&values).map(|(p, f)| p.weight * f).sum()
                })
            };
            let expected = (sum(STEP) - sum(-STEP)) / (2.0 * STEP);
            assert!((gradient[atom][axis] - expected).abs() < 1e-7, "{expected}");
        }
        assert!(gradient[0][2].abs() > 0.1);
    }
}

#[test]
fn each_atom_needs_a_grid() {
    with_molecule(&WATER, Partition::Becke, |molecule| {
        let refusal = Grid::new(molecule, &pruned(&WATER[..2], 1)).unwrap_err();
        assert_eq!(refusal, Error::GridCount { grids: 2, atoms: 3 });
    });
}

#[test]
#[should_panic(expected = "reach past the grid's")]
fn a_block_must_end_within_the_grid() {
    with_grid(&WATER, Partition::Becke, &pruned(&WATER, 1), |mut grid| {
        grid.fill(grid.len() - 1, &mut [[0.0; 3]; 2], &mut [0.0; 2]);
    });
}
