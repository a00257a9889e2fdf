use std::ops::ControlFlow::{Break, Continue};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use multiexp_grid::{Atom, AtomGrid, BatchedGrid, Error, Grid, GridBuilder, Partition};

use crate::molecules::*;

/// A grid that no refit of the pruned ones changes.
pub fn coarse(atoms: &[Atom]) -> GridBuilder<'_> {
    let shells = multiexp::rule(12)
        .radial(2.0)
        .iter()
        .map(|(r, u)| (r, u, 26));
    GridBuilder::new(atoms).shells(0..atoms.len(), shells)
}

pub fn refusal(builder: GridBuilder) -> String {
    builder.build().unwrap_err().to_string()
}

/// Each point's atom, position, weight and bare weight, in a fixed order.
fn sorted(rows: impl Iterator<Item = (usize, [f64; 3], f64, f64)>) -> Vec<[u64; 6]> {
    let bits = |(atom, [x, y, z], w, bare): (usize, [f64; 3], _, _)| {
        [atom as f64, x, y, z, w, bare].map(f64::to_bits)
    };
    let mut rows: Vec<_> = rows.map(bits).collect();
    rows.sort_unstable();
    rows
}

#[test]
fn it_has_the_points_and_the_derivatives_of_the_lending_grid() {
    let atoms = [WATER[0], WATER[1], WATER[2], Atom::new(55, [5.0; 3])];
    let (levels, ecp) = ([2, 1, 1, 1], [false, false, false, true]);
    let sg0 = multiexp::sg0(1).unwrap();
    let own = sg0.radial().iter().zip(sg0.angular_points());
    let grids = [
        AtomGrid::pruned(multiexp::pruned(8, 2).unwrap()),
        AtomGrid::pruned(multiexp::pruned(1, 1).unwrap()),
        AtomGrid::sg0(sg0),
        AtomGrid::pruned(multiexp::ecp_pruned(55, 1).unwrap()),
    ];
    let bare: Vec<f64> = (grids.iter().flat_map(AtomGrid::iter).map(|(_, w)| w)).collect();
    let density = |point: &[f64; 3]| (-distance(*point, [1.0; 3])).exp();
    let builder = GridBuilder::new(&atoms).levels(&levels).ecp(&ecp);
    let builder = builder.shells([2], own.map(|((r, u), &points)| (r, u, points)));
    for partition in PARTITIONS {
        let mut gradient = [[0.0; 3]; 4];
        let expected = with_molecule(&atoms, partition, |molecule| {
            let mut grid = Grid::new(molecule, &grids).unwrap();
            let points: Vec<_> = grid.iter().collect();
            let values: Vec<_> = points.iter().map(|p| density(&p.position)).collect();
            grid.add_gradient(0, &values, &mut gradient);
            points
        });
        let plan = builder.clone().partition(partition).plan().unwrap();
        assert_eq!(plan.len(), expected.len());
        assert!(
            (0..5)
                .flat_map(|atom| plan.range(atom).map(move |_| atom))
                .eq(expected.iter().map(|p| p.atom))
        );
        for block in [0..plan.len(), 5..5, 777..plan.len() - 9] {
            let (mut points, mut weights) = (vec![[0.0; 3]; block.len()], vec![0.0; block.len()]);
            let wanted = expected[block.clone()]
                .iter()
                .map(|p| (p.position, p.weight));
            (plan.fill(block.start, &mut points, &mut weights, &|_| Continue(()))).unwrap();
            assert!(wanted.eq(points.iter().copied().zip(weights.iter().copied())));
            let mut again = vec![[0.0; 3]; block.len()];
            plan.fill_bare(block.start, &mut again, &mut weights)
                .unwrap();
            assert!(again == points && weights == bare[block]);
        }

        let grid = BatchedGrid::new(plan, &|_| Continue(())).unwrap();
        let (points, weights) = (grid.points(), grid.weights());
        let row = |k: usize| {
            (
                grid.atoms()[k] as usize,
                points[k],
                weights[k],
                grid.bare_weights()[k],
            )
        };
        let kept = expected.iter().zip(&bare).filter(|(p, _)| p.weight != 0.0);
        let kept = kept.map(|(p, &bare)| (p.atom, p.position, p.weight, bare));
        assert!(grid.len() < expected.len() && sorted((0..grid.len()).map(row)) == sorted(kept));
        let values: Vec<_> = points.iter().map(density).collect();
        let nuclei = grid.derivatives(&values).unwrap().nuclei;
        for (found, expected) in nuclei.into_iter().zip(gradient) {
            assert!(distance(found, expected) < 1e-12 * distance(expected, [0.0; 3]));
        }
    }
}

#[test]
fn batches_have_the_size_that_is_asked_for_and_do_not_overlap() {
    let atoms = cluster(4, 2, 3.0);
    for size in [1, 2, 7, 100, 1 << 20, usize::MAX] {
        let grid = coarse(&atoms).batch_size(size).build().unwrap();
        let ends = grid.batches();
        assert_eq!((ends[0], ends[ends.len() - 1]), (0, grid.len()));
        let sizes = size.div_ceil(2).min(grid.len())..=size;
        assert!(ends.windows(2).all(|b| sizes.contains(&(b[1] - b[0]))));
        let bounds = |batch: &[usize]| {
            let points = &grid.points()[batch[0]..batch[1]];
            let along = |axis: usize| points.iter().map(move |point| point[axis]);
            [0, 1, 2].map(|k| {
                (
                    along(k).fold(f64::MAX, f64::min),
                    along(k).fold(f64::MIN, f64::max),
                )
            })
        };
        let boxes: Vec<_> = ends.windows(2).map(bounds).take(200).collect();
        for (k, a) in boxes.iter().enumerate() {
            let apart = |b: &[(f64, f64); 3]| (0..3).any(|i| a[i].1 <= b[i].0 || b[i].1 <= a[i].0);
            assert!(boxes[..k].iter().all(apart));
        }
    }
    let nothing = GridBuilder::new(&atoms)
        .shells(0..4, [(1.0, 0.0, 6)])
        .build()
        .unwrap();
    assert!(nothing.is_empty() && nothing.batches() == [0]);
    assert_eq!(nothing.derivatives(&[]).unwrap().nuclei, [[0.0; 3]; 4]);
}

/// CI runs this with and without the features. The cell needs more room than a thread starts with.
#[test]
fn no_bit_depends_on_the_threads_or_the_processor() {
    let (atoms, lattice) = (cluster(40, 4, 3.0), [[3.1, 0.2, 0.0], [1.0, 3.3, 0.1]]);
    let bits = || {
        let builders = PARTITIONS.map(|partition| coarse(&atoms).partition(partition));
        let cell = coarse(&atoms[..2]).lattice(&lattice);
        builders.iter().chain([&cell]).fold(0, |bits, builder| {
            let grid = builder.build().unwrap();
            let values: Vec<f64> = grid.points().iter().map(|point| point[0]).collect();
            let found = grid.derivatives(&values).unwrap();
            let rows = grid
                .points()
                .iter()
                .chain(&found.nuclei)
                .chain(&found.strain);
            hash(bits, rows.flatten().chain(grid.weights()))
        })
    };
    const EXPECTED: u64 = 11_385_814_893_679_357_962;
    #[cfg(not(feature = "rayon"))]
    assert_eq!(bits(), EXPECTED);
    #[cfg(feature = "rayon")]
    for threads in [1, 5] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        assert_eq!(pool.unwrap().install(bits), EXPECTED);
    }
}

#[test]
fn progress_counts_every_point_and_can_stop_the_work() {
    let plan = GridBuilder::new(&WATER)
        .partition(Partition::Lko)
        .plan()
        .unwrap();
    let done = AtomicUsize::new(0);
    let count = |points| {
        done.fetch_add(points, Relaxed);
        Continue(())
    };
    let grid = BatchedGrid::new(plan.clone(), &count).unwrap();
    assert_eq!(done.swap(0, Relaxed), plan.len());
    grid.derivatives_with(grid.weights(), &count).unwrap();
    assert_eq!(done.into_inner(), grid.len());
    let stopped = grid.derivatives_with(grid.weights(), &|_| Break(()));
    assert_eq!(stopped, Err(Error::Stopped));
    let while_sorting = |points| if points == 0 { Break(()) } else { Continue(()) };
    assert_eq!(
        BatchedGrid::new(plan, &while_sorting).unwrap_err(),
        Error::Stopped
    );
}

#[test]
fn bad_settings_are_refused_by_name() {
    let water = || GridBuilder::new(&WATER);
    for (builder, message) in [
        (GridBuilder::new(&[]), "from 1 to 10000 atoms (got 0)"),
        (
            GridBuilder::new(&[WATER[0]; 2]),
            "atoms 0 and 1 are coincident",
        ),
        (water().level(0), "from 1 to 5"),
        (water().levels(&[3, 6, 3]), "atom 1: "),
        (
            water().levels(&[3]),
            "the number of levels must be 3 (got 1)",
        ),
        (water().ecp(&[true; 4]), "core potentials must be 3 (got 4)"),
        (water().batch_size(0), "at least 1"),
        (water().shells([3], [(1.0, 1.0, 6)]), "no atom 3 among 3"),
        (
            water().shells([1], []),
            "atom 1: a grid needs at least one shell",
        ),
        (
            water().shells([1], [(1.0, 1.0, 7)]),
            "no sphere has 7 points",
        ),
        (
            water().shells([2], [(-1.0, 1.0, 6)]),
            "atom 2, shell 0: the radius",
        ),
        (water().shells([2], [(f64::NAN, 1.0, 6)]), "atom 2, shell 0"),
        (water().shells([2], [(1.0, f64::NAN, 6)]), "atom 2, shell 0"),
    ] {
        let text = refusal(builder);
        assert!(text.contains(message), "{text}");
    }
}

#[test]
fn so_are_bad_blocks_and_values() {
    let plan = coarse(&WATER).plan().unwrap();
    let (end, len) = (usize::MAX, plan.len());
    let past = plan.fill(end, &mut [[0.0; 3]], &mut [0.0], &|_| Continue(()));
    assert_eq!(past, Err(Error::PastTheEnd { end, len }));
    assert!(matches!(
        plan.fill_bare(0, &mut [], &mut [0.0]),
        Err(Error::Length { .. })
    ));

    let grid = coarse(&WATER).build().unwrap();
    assert!(matches!(
        grid.derivatives(&[1.0]),
        Err(Error::Length { given: 1, .. })
    ));
    let mut values = vec![f64::MAX; grid.len()];
    assert_eq!(grid.derivatives(&values), Err(Error::Overflow));
    values[17] = f64::NAN;
    assert_eq!(
        grid.derivatives(&values),
        Err(Error::ValueNotFinite { point: 17 })
    );
}

/// It has 1.5·10¹³ points, which no address space holds.
#[test]
fn too_large_a_grid_is_an_error() {
    let (atoms, shells) = (cluster(10_000, 22, 4.0), vec![(1.0, 1.0, 1454); 1_000_000]);
    let text = refusal(GridBuilder::new(&atoms).shells(0..atoms.len(), shells));
    assert!(text.contains("not enough memory"), "{text}");
}
