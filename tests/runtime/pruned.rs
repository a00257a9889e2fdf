//! The pruned grids. All but their digest must hold for any fit of their constants.

use std::f64::consts::PI;
use std::hint::black_box;
use std::panic::catch_unwind;

use multiexp::internal::pruned::{GRIDS, MAX_SHELLS, UNIT, lookup, row};
use multiexp::{Error, Pruned, ecp_pruned, pruned, rule};
use multiexp_oracle::{Big, affine, big, relative_miss, square, ulps};

/// Lebedev's spheres up to 1454 points, but for those with negative weights.
const SPHERES: [usize; 18] = [
    6, 14, 26, 38, 50, 86, 110, 146, 170, 194, 302, 350, 434, 590, 770, 974, 1202, 1454,
];

/// (z, level, ecp).
fn every_case() -> impl Iterator<Item = (u32, u32, bool)> {
    let levels = |z| (1..=5).flat_map(move |level| [(z, level, false), (z, level, true)]);
    (1..=118).flat_map(levels)
}

fn grid((z, level, ecp): (u32, u32, bool)) -> Pruned {
    match ecp {
        true => ecp_pruned(z, level).unwrap(),
        false => pruned(z, level).unwrap(),
    }
}

#[test]
fn radii_ascend_past_7_bohr_with_positive_weights_and_allowed_spheres() {
    for case in every_case() {
        let shells: Vec<_> = grid(case).iter().collect();
        assert!(shells.is_sorted_by(|a, b| a.0 < b.0), "{case:?}");
        assert!(shells[0].0 > 0.0, "{case:?}");
        assert!(shells[shells.len() - 1].0 > 7.0, "{case:?}");
        for (_, u, points) in shells {
            assert!(u.is_normal() && u > 0.0, "{case:?}: u = {u}");
            assert!(SPHERES.contains(&points), "{case:?}: {points} points");
        }
    }
    let longest = every_case().map(|case| grid(case).len()).max();
    assert_eq!(longest, Some(MAX_SHELLS));
}

/// Users' energies hang on these bits. Only the correction of a fault may change the digest.
#[test]
fn no_grid_changes_unnoticed() {
    let shells = every_case().flat_map(|case| grid(case).iter());
    let words = shells.flat_map(|(r, u, points)| [r.to_bits(), u.to_bits(), points as u64]);
    // FNV-1a.
    let digest = (words.flat_map(u64::to_le_bytes)).fold(0xcbf2_9ce4_8422_2325, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3)
    });
    assert_eq!(format!("{digest:016x}"), "b6be24b3939ebcaf");
}

#[test]
fn the_total_rises_with_the_level() {
    let total = |case| grid(case).angular_points().sum::<usize>();
    for (z, level, ecp) in every_case().filter(|case| case.1 > 1) {
        let totals = [level - 1, level].map(|level| total((z, level, ecp)));
        assert!(totals[0] < totals[1], "{:?}: {totals:?}", (z, level, ecp));
    }
}

#[test]
fn the_spheres_are_the_fitted_runs_from_the_nucleus_outward() {
    for case @ (z, level, ecp) in every_case() {
        let (_, runs) = GRIDS[row(z, ecp).unwrap()][level as usize - 1];
        let run = |&(points, shells): &(u16, u8)| vec![usize::from(points); shells.into()];
        let points = grid(case).iter().map(|(_, _, points)| points);
        assert!(points.eq(runs.iter().flat_map(run)), "{case:?}");
    }
}

/// (r, u) in 192 bits, for a node x with the weight w and s = −ln x. Q is summed term by term,
/// and dr/dx is a difference, so neither shares a formula with the runtime.
fn true_shell(multiples: &[i32], (x, w): (f64, f64), s: f64) -> (Big, Big) {
    let exact = |value| big(value, 192);
    let radius = |step: f64| {
        let y = affine(&(exact(x) + exact(step)), 2.0, -1.0);
        let t = affine(&square(&y), 2.0, -1.0);
        let (mut q, mut powers) = (exact(0.0), [exact(1.0), y]);
        for (k, &multiple) in multiples.iter().enumerate() {
            q += affine(&powers[k % 2], multiple.into(), 0.0);
            powers[k % 2] *= &t;
        }
        square(&affine(&q, UNIT, 0.0)) * (exact(s) - exact(step) / exact(x))
    };
    let (r, step) = (radius(0.0), 1e-30);
    let slope = (&r - radius(step)) / exact(step);
    let u = square(&r) * slope * (exact(w) / square(&exact(s)));
    (r, u)
}

#[test]
fn radii_and_weights_agree_with_the_map_in_higher_precision() {
    let mut rows = Vec::new();
    for case @ (z, level, ecp) in every_case() {
        let row = row(z, ecp).unwrap();
        if rows.contains(&(row, level)) {
            continue;
        }
        rows.push((row, level));
        let (multiples, _) = GRIDS[row][level as usize - 1];
        let rule = rule(grid(case).len());
        let nodes = rule.iter().rev().zip(rule.radial(1.0).iter());
        for (i, ((r, u, _), (node, (s, _)))) in grid(case).iter().zip(nodes).enumerate() {
            if i % 8 != 0 && i != rule.len() - 1 {
                continue;
            }
            let (true_r, true_u) = true_shell(&multiples, node, s);
            let errors = [(r, true_r), (u, true_u)].map(|(a, b)| relative_miss(&big(a, 192), &b));
            // The terms of Q cancel in part, and those of its derivative more so.
            let close = errors[0] < 1e-12 && errors[1] < 1e-11;
            assert!(close, "{case:?}, shell {i}: {errors:?}");
        }
    }
    assert_eq!(rows.len(), GRIDS.as_flattened().len());
}

/// The relative error that a simple density may have, by level. It is the coarsest that a grid
/// for DFT could be of any use with; the calibration judges the accuracy.
const USABLE: [f64; 5] = [1e-3, 3e-4, 1e-4, 3e-5, 1e-5];

#[test]
fn valence_densities_and_the_1s_core_are_normalised() {
    for case @ (z, level, ecp) in every_case() {
        let grid = grid(case);
        let slater = |zeta: f64| grid.integrate(|r| 4.0 * zeta.powi(3) * (-2.0 * zeta * r).exp());
        let gaussian = grid.integrate(|r| 4.0 / PI.sqrt() * (-r * r).exp());
        // The seventh period has the grids of the sixth, and so no core of its own.
        let core = (!ecp && z <= 86).then(|| slater(f64::from(z)));
        for norm in [gaussian, slater(1.5)].into_iter().chain(core) {
            let error = (norm - 1.0).abs();
            assert!(error < USABLE[level as usize - 1], "{case:?}: {error:e}");
        }
    }
}

#[test]
fn every_way_to_a_grid_gives_the_same_bits() {
    for case in every_case() {
        let grid = grid(case);
        let n = grid.len();
        let (mut r, mut u, mut points) = (vec![0.0; n], vec![0.0; n], vec![0; n]);
        grid.fill(&mut r, &mut u, &mut points);
        assert!(grid.iter().eq((0..n).map(|i| (r[i], u[i], points[i]))));
        assert!(grid.angular_points().rev().eq(points.iter().rev().copied()));
        assert_eq!(grid.integrate(|_| 1.0), u.iter().sum());
        points.fill(0);
        grid.fill_plain(&mut r, &mut u, &mut points);
        assert!(
            grid.iter_plain()
                .eq((0..n).map(|i| (r[i], u[i], points[i])))
        );
        for ((r, u, _), (_, dr, _)) in grid.iter().zip(grid.iter_plain()) {
            assert!(ulps(u, r * r * dr) <= 8, "{case:?}");
        }
    }
}

#[test]
fn a_const_grid_is_that_of_run_time() {
    static ALL: [Result<Pruned, Error>; 118 * 10] = {
        let (mut all, mut i) = ([pruned(1, 1); 118 * 10], 0);
        while i < all.len() {
            all[i] = lookup(i as u32 / 10 + 1, i as u32 / 2 % 5 + 1, i % 2 == 1);
            i += 1;
        }
        all
    };
    assert!(every_case().map(|case| Ok(grid(black_box(case)))).eq(ALL));

    // No const may panic: clippy builds this with tables that are too small for some grids.
    macro_rules! compare_arrays {
        ($function:ident($z:literal, $level:literal)) => {{
            const N: usize = match $function($z, $level) {
                Ok(grid) => grid.len(),
                Err(_) => 0,
            };
            let arrays = const {
                match $function($z, $level) {
                    Ok(grid) => Some([grid.to_arrays::<N>(), grid.to_plain_arrays::<N>()]),
                    Err(_) => None,
                }
            };
            let [spherical, plain] = arrays.unwrap().map(|(r, u, points)| {
                let shells = r.into_iter().zip(u).zip(points);
                shells.map(|((r, u), points)| (r, u, points))
            });
            let grid = $function(black_box($z), black_box($level)).unwrap();
            assert!(grid.iter().eq(spherical) && grid.iter_plain().eq(plain));
        }};
    }
    compare_arrays!(pruned(1, 1));
    compare_arrays!(pruned(8, 3));
    compare_arrays!(pruned(118, 5));
    compare_arrays!(ecp_pruned(53, 4));
}

#[test]
fn the_seventh_period_follows_the_sixth_and_h_and_he_have_no_core() {
    for case @ (z, level, ecp) in every_case() {
        match z {
            ..=2 => assert_eq!(grid(case), grid((z, level, !ecp))),
            87.. => assert_eq!(grid(case), grid((z - 32, level, ecp))),
            _ => {}
        }
    }
    assert_ne!(pruned(79, 3), ecp_pruned(79, 3));
}

#[test]
fn bad_elements_and_levels_are_errors_that_give_the_range() {
    for function in [pruned, ecp_pruned] {
        for z in [0, 119, u32::MAX] {
            assert_eq!(function(z, 3), Err(Error::UnknownElement { z }));
        }
        for level in [0, 6, u32::MAX] {
            let error = function(8, level).unwrap_err();
            assert_eq!(error, Error::LevelOutOfRange { level });
            let message = format!("the level must be from 1 to 5 (got {level})");
            assert_eq!(error.to_string(), message);
        }
    }
}

#[test]
fn a_slice_or_an_array_of_another_length_is_refused() {
    let grid = pruned(8, 3).unwrap();
    let n = grid.len();
    for [r, u, points] in [[n - 1, n, n], [n, n + 1, n], [n, n, n - 1], [n, n, n + 1]] {
        let fill = || grid.fill(&mut vec![0.0; r], &mut vec![0.0; u], &mut vec![0; points]);
        let message = catch_unwind(fill)
            .unwrap_err()
            .downcast::<String>()
            .unwrap();
        assert!(message.starts_with(&format!("the grid has {n} shells")));
    }
    assert!(catch_unwind(|| grid.to_arrays::<1>()).is_err());
}
