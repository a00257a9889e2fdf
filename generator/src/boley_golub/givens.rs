//! Tridiagonalisation by plane rotations, one point at a time, in double-double. It is
//! slower than the Lanczos recurrence, and stable for every measure.
//!
//! W. B. Gragg and W. J. Harrod, "The numerically stable reconstruction of Jacobi matrices
//! from spectral data", Numer. Math. 44, 317 (1984). This is their Rutishauser form,
//! cut off after `n` rows: later rows never act on earlier ones.

use crate::dd::{Dd, dd};
use crate::tridiagonal::Tridiagonal;

/// The first `n` rows of T for the pairs (ξ, √ω).
pub(super) fn tridiagonalise<'a>(
    pairs: impl Iterator<Item = (&'a Dd, &'a Dd)>,
    n: usize,
) -> Tridiagonal {
    let mut t = Tridiagonal::default();
    for (&point, &border) in pairs {
        // The new row: its diagonal, and its coupling to the rows k − 1 and k.
        let (mut own, mut above, mut beside) = (point, border, Dd::ZERO);
        for k in 0..t.len() {
            let (c, s, length) = rotation(t.off_diagonal[k], above);
            t.off_diagonal[k] = length;
            let spread = own - t.diagonal[k];
            let shift = s * (s * spread + dd(2.0) * c * beside);
            t.diagonal[k] += shift;
            own -= shift;
            above = c * s * spread + (c - s) * (c + s) * beside;
            if let Some(next) = t.off_diagonal.get_mut(k + 1) {
                beside = -s * *next;
                *next *= c;
            }
        }
        if t.len() < n {
            t.diagonal.push(own);
            t.off_diagonal.push(above);
        }
    }
    for coupling in &mut t.off_diagonal {
        *coupling = coupling.abs();
    }
    t
}

/// The cosine and sine that turn (a, b) into (length, 0), and that length.
fn rotation(a: Dd, b: Dd) -> (Dd, Dd, Dd) {
    let larger = a.0.abs().max(b.0.abs());
    if larger < f64::MIN_POSITIVE {
        return (Dd::ONE, Dd::ZERO, a);
    }
    // A power of two, so that the squares cannot underflow.
    let unit = f64::from_bits(larger.to_bits() & (0x7ff << 52));
    let (a, b) = (a * dd(unit.recip()), b * dd(unit.recip()));
    let length = (a * a + b * b).sqrt();
    let inverse = length.recip();
    (a * inverse, b * inverse, length * dd(unit))
}
