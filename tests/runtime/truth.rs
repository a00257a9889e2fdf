//! The check of `cargo xtask verify`, on a sample, and the proof that it can fail.

use std::sync::LazyLock;

use multiexp::{MAX_N, jacobi, rule};
use multiexp_oracle::{Big, Claim, MultiExp, Recurrence, moments, relative_miss};

static TRUTH: LazyLock<MultiExp> = LazyLock::new(|| MultiExp::new(MAX_N));

fn claim(n: usize) -> Claim {
    Claim {
        nodes: rule(n).nodes().to_vec(),
        weights: rule(n).weights().to_vec(),
        radial: rule(n).radial(1.0).iter().collect(),
    }
}

fn flip(value: &mut f64, bit: u32) {
    *value = f64::from_bits(value.to_bits() ^ (1 << bit));
}

fn modified_and_plain_moments_agree(n: usize) {
    let (plain, modified) = (Recurrence::new(moments::multiexp(n)), TRUTH.recurrence());
    for (a, b) in [(&plain.d, &modified.d), (&plain.b, &modified.b)] {
        assert_eq!(a.len(), n);
        let agree = |(a, b): (&Big, &Big)| relative_miss(a, b) < 1e-110;
        assert!(a.iter().zip(b).all(agree));
    }
}

#[test]
fn the_oracles_first_rows_follow_from_the_plain_moments_too() {
    modified_and_plain_moments_agree(100);
}

#[test]
#[ignore = "slow; .ci/run runs it"]
fn all_its_rows_do() {
    modified_and_plain_moments_agree(MAX_N);
}

#[test]
fn t_and_a_sample_of_rules_are_correctly_rounded() {
    let mut report = TRUTH.check_matrix(&jacobi::DIAGONAL, &jacobi::OFF_DIAGONAL);
    for n in (1..=MAX_N).filter(|&n| n <= 100 || n % 149 == 101 || n == MAX_N) {
        report = report.merge(TRUTH.check_rule(&claim(n)));
    }
    assert_eq!(report.faults, [""; 0]);
}

#[test]
fn one_flipped_last_bit_is_caught_and_named() {
    let (n, last) = (MAX_N, MAX_N - 1);
    for i in [0, n / 2, last] {
        let mut wrong = claim(n);
        flip(&mut wrong.nodes[i], 0);
        flip(&mut wrong.weights[last - i], 0);
        let faults = TRUTH.check_rule(&wrong).faults;
        assert_eq!(faults.len(), 2, "{faults:?}");
        for name in [format!("node {i} "), format!("weight {} ", last - i)] {
            assert!(
                faults.iter().any(|fault| fault.contains(&name)),
                "{faults:?}"
            );
        }
    }

    let (mut diagonal, mut off_diagonal) = (jacobi::DIAGONAL, jacobi::OFF_DIAGONAL);
    flip(&mut diagonal[last], 0);
    flip(&mut off_diagonal[0], 0);
    assert_eq!(TRUTH.check_matrix(&diagonal, &off_diagonal).faults.len(), 2);
}

#[test]
fn a_repeated_node_and_a_poor_radial_grid_are_caught() {
    let mut wrong = claim(50);
    (wrong.nodes[1], wrong.weights[1]) = (wrong.nodes[0], wrong.weights[0]);
    assert_eq!(TRUTH.check_rule(&wrong).faults.len(), 1);

    let mut wrong = claim(50);
    wrong.radial[0].0 = -wrong.nodes[49].ln();
    flip(&mut wrong.radial[7].1, 3);
    assert_eq!(TRUTH.check_rule(&wrong).faults.len(), 2);
}
