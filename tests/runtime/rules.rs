//! The rules on [0, 1], against published values and the properties that define them.

use std::hint::black_box;
use std::panic::catch_unwind;

use multiexp::{Error, MAX_N, jacobi, rule, try_rule};

use crate::common;

#[test]
fn the_papers_table_agrees_within_its_stated_bounds() {
    let rows = common::rows(include_str!("../data/paper_n100.tsv"));
    assert_eq!(rows.len(), 100);
    for (k, (row, (x, w))) in rows.iter().zip(rule(100).iter()).enumerate() {
        assert!((row[1] - x).abs() < 1e-14, "node {k}");
        assert!((row[2] - w).abs() < 1e-13, "weight {k}");
        assert!((row[3] - jacobi::DIAGONAL[k]).abs() < 1e-14, "diagonal {k}");
        assert!(
            (row[4] - jacobi::OFF_DIAGONAL[k]).abs() < 1e-14,
            "off-diagonal {k}"
        );
    }
}

/// These include n = 1 and the last, tiny weight of n = 1000.
#[test]
fn spot_values_agree_to_the_last_bit() {
    let rows = common::rows(include_str!("../data/spot_values.tsv"));
    assert_eq!(rows.len(), 12);
    for row in rows.iter().filter(|row| row[0] <= MAX_N as f64) {
        assert_eq!(
            rule(row[0] as usize).iter().nth(row[1] as usize),
            Some((row[2], row[3]))
        );
    }
}

#[test]
fn powers_below_2n_are_integrated_exactly() {
    for n in common::sample() {
        let mut terms = rule(n).weights().to_vec();
        for k in 0..2 * n {
            let exact = 2.0 / (k as f64 + 1.0).powi(3);
            let error = terms.iter().sum::<f64>() / exact - 1.0;
            // Rounding a node moves its k-th power by up to k half-ulps; the rest is the sum's.
            let bound = (k as f64 + (n as f64).sqrt() + 1.0) * f64::EPSILON / 2.0;
            assert!(error.abs() <= bound, "n = {n}, k = {k}: {error:e}");
            terms
                .iter_mut()
                .zip(rule(n).nodes())
                .for_each(|(term, x)| *term *= x);
        }
    }
}

#[test]
fn the_power_2n_is_not() {
    assert!((rule(3).integrate(|x| x.powi(6)) * 343.0 / 2.0 - 1.0).abs() > 1e-3);
}

#[test]
fn neighbouring_rules_interlace_and_all_weights_are_positive() {
    for n in 2..=MAX_N {
        assert_eq!((rule(n).len(), rule(n).weights().len()), (n, n));
        for (around, x) in rule(n).nodes().windows(2).zip(rule(n - 1).nodes()) {
            assert!(
                0.0 < around[0] && around[0] < *x && *x < around[1] && around[1] < 1.0,
                "n = {n}"
            );
        }
        assert!(rule(n).weights().iter().all(|&w| w > 0.0), "n = {n}");
    }
}

#[test]
fn a_size_out_of_range_is_an_error_or_a_panic_that_gives_the_range() {
    for n in [0, MAX_N + 1, 2001, usize::MAX] {
        assert_eq!(try_rule(n), Err(Error::SizeOutOfRange { n }));
        let text = try_rule(n).unwrap_err().to_string();
        assert!(text.contains(&format!("from 1 to {MAX_N}")), "{text}");
        assert!(text.contains(&format!("n = {n}")), "{text}");
        let panic = catch_unwind(|| rule(n)).unwrap_err();
        assert!(text.starts_with(panic.downcast_ref::<String>().unwrap()));
    }
}

/// A copy of the 48 kB index would overflow this stack, and equal addresses show that the
/// arrays are not copied either.
#[test]
fn a_debug_lookup_copies_no_table() {
    let lookup = || {
        let nodes = rule(black_box(MAX_N)).nodes().as_ptr() as usize;
        (nodes, jacobi::DIAGONAL[black_box(0)])
    };
    let thread = std::thread::Builder::new()
        .stack_size(24 << 10)
        .spawn(lookup);
    assert_eq!(
        thread.unwrap().join().unwrap(),
        (rule(MAX_N).nodes().as_ptr() as usize, 0.125)
    );
}

/// The nodes are the eigenvalues of T, so they share its trace.
#[test]
fn the_nodes_sum_to_the_trace_of_t() {
    common::for_random_sizes(|n, _| {
        let trace: f64 = jacobi::DIAGONAL[..n].iter().sum();
        let sum: f64 = rule(n).nodes().iter().sum();
        let bound = (n as f64).sqrt() * f64::EPSILON;
        assert!((sum / trace - 1.0).abs() <= bound, "n = {n}");
    });
}

#[test]
fn the_iterator_is_exact_and_double_ended() {
    common::for_random_sizes(|n, _| {
        let rule = rule(n);
        let last = (rule.nodes()[n - 1], rule.weights()[n - 1]);
        assert_eq!(rule.iter().len(), n);
        assert_eq!(rule.iter().next_back(), Some(last));
    });
}
