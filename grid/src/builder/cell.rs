//! From the user's lattice vectors to a checked basis of short ones.

use libm::round;

use crate::atom::{Atom, FARTHEST_ATOM, LEAST_VOLUME, SHORTEST_TRANSLATION, within};
use crate::error::Error;
use crate::lattice::Lattice;
use crate::median::extents;
use crate::sites::MARGIN;
use crate::vector::{Vector, add, dot, length, scaled, sub};

/// A translation that is this much shorter than the longest vector is 0 but for rounding.
const SINGULAR: f64 = 1e-7;
/// In bohr: how much a sheet or a chain counts as thicker than the box of its nuclei.
const PADDING: f64 = 2.0;

pub(super) fn lattice(given: &[Vector], atoms: &[Atom]) -> Result<Lattice, Error> {
    let count = given.len();
    if !(1..=3).contains(&count) {
        return Err(Error::LatticeCount { vectors: count });
    }
    if let Some(vector) = given.iter().position(|v| !within(v, FARTHEST_ATOM)) {
        return Err(Error::LatticeOutOfRange { vector });
    }
    let mut vectors = [[0.0; 3]; 3];
    vectors[..count].copy_from_slice(given);
    reduce(&mut vectors[..count])?;

    let (mut duals, mut measure) = ([[0.0; 3]; 3], 1.0);
    for k in 0..count {
        let mut basis = vectors;
        basis.swap(k, count - 1);
        let height = upright(vectors[k], &basis[..count - 1]);
        duals[k] = scaled(height, 1.0 / dot(height, height));
        measure *= length(upright(vectors[k], &vectors[..k]));
    }
    let across = |atom: &Atom| upright(atom.position, &vectors[..count]);
    let thickness = length(extents(atoms.iter().map(across))) + PADDING;
    let volume = (count..3).fold(measure, |volume, _| volume * thickness) / atoms.len() as f64;
    match volume < LEAST_VOLUME - MARGIN {
        true => Err(Error::CrowdedCell { volume }),
        false => Ok(Lattice { vectors, duals }),
    }
}

/// The part of `vector` at right angles to all of `basis`.
fn upright(vector: Vector, basis: &[Vector]) -> Vector {
    (0..basis.len()).fold(vector, |rest, k| {
        let axis = upright(basis[k], &basis[..k]);
        sub(rest, scaled(axis, dot(rest, axis) / dot(axis, axis)))
    })
}

/// Minkowski's reduction, by the greedy method of P. Q. Nguyen and D. Stehlé, ACM Trans.
/// Algorithms 5, 46 (2009): each vector is shortened by the lattice of the shorter ones. The
/// first then is the shortest translation.
fn reduce(vectors: &mut [Vector]) -> Result<(), Error> {
    let longest = vectors.iter().copied().map(length).fold(0.0, f64::max);
    loop {
        for (i, j) in [(0, 1), (1, 2), (0, 1)] {
            if j < vectors.len() && length(vectors[j]) < length(vectors[i]) {
                vectors.swap(i, j);
            }
        }
        let shortest = length(vectors[0]);
        if shortest < SHORTEST_TRANSLATION - MARGIN {
            return Err(match shortest <= SINGULAR * longest {
                true => Error::SingularLattice,
                false => Error::CellTooSmall { shortest },
            });
        }
        let gain = |k: usize| {
            let shorter = shortened(vectors[k], &vectors[..k]);
            (length(shorter) < length(vectors[k]) * (1.0 - 1e-12)).then_some((k, shorter))
        };
        match (1..vectors.len()).find_map(gain) {
            Some((k, shorter)) => vectors[k] = shorter,
            None => return Ok(()),
        }
    }
}

/// `vector` less the nearest point of the lattice of a reduced `basis`.
fn shortened(vector: Vector, basis: &[Vector]) -> Vector {
    let Some((&last, rest)) = basis.split_last() else {
        return vector;
    };
    let height = upright(last, rest);
    let layer = round(dot(vector, height) / dot(height, height));
    let from = |step: f64| shortened(add(vector, scaled(last, step - layer)), rest);
    let shorter = |a: Vector, b: Vector| if dot(b, b) < dot(a, a) { b } else { a };
    shorter(shorter(from(0.0), from(1.0)), from(-1.0))
}
