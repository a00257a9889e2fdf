use rand::prelude::*;

/// The rows of numbers in a file of `tests/data`, after its comment and its header.
pub fn rows(text: &str) -> Vec<Vec<f64>> {
    let numbers = |line: &str| line.split('\t').map(|cell| cell.parse().unwrap()).collect();
    text.lines().skip(2).map(numbers).collect()
}

/// Tries a property 200 times, on a size and on whatever else it draws: the same in every run.
pub fn for_random_sizes(property: impl Fn(usize, &mut SmallRng)) {
    let mut rng = SmallRng::seed_from_u64(2003);
    for _ in 0..200 {
        property(rng.random_range(1..=multiexp::MAX_N), &mut rng);
    }
}

/// Every small size, and a few large ones.
pub fn sample() -> impl Iterator<Item = usize> {
    (1..=100)
        .chain([101, 257, 500, 999, 1000])
        .filter(|&n| n <= multiexp::MAX_N)
}
