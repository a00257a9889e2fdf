//! A program written against release ec40882. Never edit it: if it fails, a promise is broken.

use std::f64::consts::PI;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering};

use multiexp::{Pruned, ecp_pruned, pruned, sg0};
use multiexp_grid::{Atom, AtomGrid, Error, Grid, MAX_ATOMS, Molecule, Partition, Point, Sphere};

const WATER: [Atom; 3] = [Atom::new(8, [0.0, 0.0, 0.25]), Atom::new(1, [0.0, 1.5, -1.0]), Atom { z: 1, position: [0.125, -1.5, -1.0] }];

#[track_caller]
fn close(value: f64, truth: f64, tolerance: f64) {
    assert!((value / truth - 1.0).abs() <= tolerance, "{value} is not {truth}");
}

fn is_plain_data<T: Copy + Send + Sync + PartialEq + std::fmt::Debug + 'static>(_: T) {}
fn is_shareable<T: Send + Sync + std::fmt::Debug>(_: &T) {}

/// A change of any one bit changes it.
fn fingerprint(values: impl IntoIterator<Item = f64>) -> u64 {
    let step = |hash: u64, value: f64| (hash.rotate_left(29) ^ value.to_bits()).wrapping_mul(0x100_0000_01b3);
    values.into_iter().fold(0, step)
}

fn gaussian([x, y, z]: [f64; 3]) -> f64 {
    f64::exp(-(x * x + y * y + z * z)) / PI.powf(1.5)
}

#[test]
fn the_pruned_grids() -> Result<(), multiexp::Error> {
    const OXYGEN: Pruned = match pruned(8_u32, 3_u32) {
        Ok(grid) => grid,
        Err(_) => panic!("oxygen is an element"),
    };
    const N: usize = OXYGEN.len();
    const ARRAYS: [([f64; N], [f64; N], [usize; N]); 2] = [OXYGEN.to_arrays(), OXYGEN.to_plain_arrays()];
    const GOLD: Result<Pruned, multiexp::Error> = ecp_pruned(79_u32, 1_u32);

    let (mut r, mut u, mut points) = ([0.0; N], [0.0; N], [0_usize; N]);
    OXYGEN.fill(&mut r, &mut u, &mut points);
    assert!((r, u, points) == ARRAYS[0] && OXYGEN.iter().rev().eq((0..N).rev().map(|i| (r[i], u[i], points[i]))));
    OXYGEN.fill_plain(&mut r, &mut u, &mut points);
    assert!((r, u, points) == ARRAYS[1] && OXYGEN.iter_plain().eq((0..N).map(|i| (r[i], u[i], points[i]))));
    assert!(OXYGEN.angular_points().eq(points) && OXYGEN.iter().clone().len() == N && r.is_sorted());
    close(OXYGEN.iter_plain().map(|(r, dr, _)| dr * r * r * (-2.0 * r).exp()).sum(), 0.25, 1e-4);

    for z in 1..=118 {
        for level in 1..=5 {
            for grid in [pruned(z, level)?, ecp_pruned(z, level)?] {
                close(grid.integrate(|r| (-2.0 * r).exp()), 0.25, 1e-4);
                assert!(grid.angular_points().all(|points| Sphere::new(points).is_ok()));
            }
        }
    }
    assert_eq!(pruned(1, 6), Err(multiexp::Error::LevelOutOfRange { level: 6 }));
    assert_eq!(ecp_pruned(0, 3), Err(multiexp::Error::UnknownElement { z: 0 }));
    is_plain_data(GOLD?);
    Ok(())
}

#[test]
fn the_spheres_and_sg0_keep_their_bits() -> Result<(), Error> {
    let flat = |([x, y, z], w): ([f64; 3], f64)| [x, y, z, w];
    let mut spheres = Vec::new();
    for size in [6, 14, 18, 26, 38, 50, 74, 86, 110, 146, 170, 194, 302, 350, 434, 590, 770, 974, 1202, 1454] {
        let sphere = Sphere::new(size)?;
        assert!(sphere.len() == size && Sphere::all().any(|other| other == sphere));
        spheres.extend(sphere.iter().flat_map(flat).chain([sphere.degree() as f64]));
        is_plain_data(sphere);
    }
    let atoms = (1..=17).filter_map(sg0).flat_map(|shells| AtomGrid::sg0(shells).iter().flat_map(flat));
    assert_eq!([fingerprint(spheres), fingerprint(atoms)], [10341305469556789375, 15079866195674580416]);
    assert_eq!(Sphere::new(7), Err(Error::UnknownSphere { points: 7 }));
    Ok(())
}

#[test]
fn a_molecules_grid() -> Result<(), Box<dyn std::error::Error>> {
    const SCRATCH: usize = Molecule::scratch_len(3);
    let grids = WATER.map(|atom| AtomGrid::pruned(pruned(atom.z, 2).unwrap()));
    let (mut points, mut weights) = ([[0.0; 3]; 8], [0.0; 8]);
    grids[0].fill(100, &mut points, &mut weights);
    assert_eq!(grids[0].iter().nth(107), Some((points[7], weights[7])));
    is_plain_data(grids[0]);

    for partition in [Partition::default(), Partition::Stratmann] {
        let mut scratch = [0.0_f64; SCRATCH];
        let molecule: Molecule<'_> = Molecule::new(&WATER, partition, &mut scratch)?;
        is_shareable(&molecule);
        let mut grid: Grid<'_> = Grid::new(molecule, &grids)?;
        is_shareable(&grid);
        let all: Vec<Point> = grid.iter().collect();
        assert!(all.len() == grid.len() && all.len() == grids.iter().map(AtomGrid::len).sum::<usize>() && all.is_sorted_by_key(|point| point.atom));
        close(all.iter().map(|&Point { position, weight, atom: _ }| weight * gaussian(position)).sum(), 1.0, 1e-3);

        let (mut points, mut weights, done) = (vec![[0.0; 3]; all.len()], vec![0.0; all.len()], AtomicUsize::new(0));
        let progress = |count: usize| {
            done.fetch_add(count, Ordering::Relaxed);
            ControlFlow::Continue(())
        };
        grid.fill(0, &mut points[..700], &mut weights[..700]);
        assert_eq!(grid.par_fill(700, &mut points[700..], &mut weights[700..], &progress), ControlFlow::Continue(()));
        assert!(all.iter().map(|point| (point.position, point.weight)).eq(points.iter().copied().zip(weights.iter().copied())));
        assert_eq!(done.into_inner(), all.len() - 700);
        assert_eq!(grid.par_fill(0, &mut points, &mut weights, &|_| ControlFlow::Break(())), ControlFlow::Break(()));
        is_plain_data(all[0]);
    }
    Ok(())
}

/// On SG-0, whose points stay, so that the partitions can be held to rounding.
#[test]
fn the_partitions_and_their_derivatives() -> Result<(), Error> {
    let grids = WATER.map(|atom| AtomGrid::sg0(sg0(atom.z).unwrap()));
    let points = [[0.25, 0.75, -0.25], [0.0, 0.5, -0.75], [0.5, -1.0, -0.25]];
    let mut found = Vec::new();
    for partition in [Partition::Becke, Partition::Stratmann] {
        let mut scratch = vec![0.0; Molecule::scratch_len(WATER.len())];
        let mut molecule = Molecule::new(&WATER, partition, &mut scratch)?;
        let (mut shares, mut threaded, mut gradient) = ([0.0; 3], [0.0; 3], [[0.0; 3]; 3]);
        molecule.shares(0, &points, &mut shares)?;
        assert_eq!(molecule.par_shares(&[3, 0, 0], &points, &mut threaded, &|_| ControlFlow::Continue(()))?, ControlFlow::Continue(()));
        assert_eq!(shares, threaded);
        assert_eq!(molecule.shares(0, &[[f64::NAN; 3]], &mut [0.0]), Err(Error::PointOutOfRange { point: 0 }));
        molecule.add_gradient(1, &points, &[1.0, 2.0, 3.0], &mut gradient)?;
        found.extend([shares.iter().sum(), gradient[0][1]]);

        let mut grid = Grid::new(molecule, &grids)?;
        let values: Vec<f64> = grid.iter().map(|point| gaussian(point.position)).collect();
        grid.add_gradient(0, &values, &mut gradient);
        found.extend([grid.iter().zip(values).map(|(point, f)| point.weight * f).sum(), gradient[2][2]]);
    }
    let expected = [2.0055943024980714, -1.1430658703682732, 0.999980683795192, -0.14665354939155018, 2.0109077253513576, -1.1841814146651206, 0.9999753885854393, -0.14481908820582431];
    found.into_iter().zip(expected).for_each(|(value, truth)| close(value, truth, 1e-12));
    Ok(())
}

#[test]
fn what_a_molecule_refuses() {
    let refusal = |atoms: &[Atom], len: usize| Molecule::new(atoms, Partition::Becke, &mut vec![0.0; len]).unwrap_err();
    let len = Molecule::scratch_len(3);
    const { assert!(MAX_ATOMS >= 10_000_usize) };
    assert_eq!(refusal(&[], len), Error::AtomCount { atoms: 0 });
    assert_eq!(refusal(&[Atom::new(119, [0.0; 3])], len), Error::UnknownElement { atom: 0, z: 119 });
    assert_eq!(refusal(&[Atom::new(1, [f64::NAN; 3])], len), Error::AtomOutOfRange { atom: 0 });
    assert_eq!(refusal(&[WATER[0], WATER[1], WATER[0]], len), Error::CoincidentAtoms { first: 0, second: 2 });
    assert!(matches!(refusal(&WATER, 1), Error::ScratchTooShort { given: 1, needed } if needed <= len));
    let mut scratch = vec![0.0; len];
    let error = Grid::new(Molecule::new(&WATER, Partition::Becke, &mut scratch).unwrap(), &[]).unwrap_err();
    assert_eq!(error, Error::GridCount { grids: 0, atoms: 3 });
    is_plain_data((error, WATER, Partition::Stratmann));
}
