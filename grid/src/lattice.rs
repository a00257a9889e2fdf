//! The translations of a cell.

use libm::{ceil, floor, round};

use crate::vector::{Vector, add, dot, length, scaled, sub};

/// A basis of short vectors, and its dual. Both are 0 in the directions that are not periodic.
#[derive(Clone, Debug)]
pub(crate) struct Lattice {
    pub(crate) vectors: [Vector; 3],
    pub(crate) duals: [Vector; 3],
}

impl Lattice {
    /// The image of `position` in the cell that is centred on the origin.
    pub(crate) fn wrap(&self, position: Vector) -> Vector {
        let cells = self.duals.map(|dual| round(dot(dual, position)));
        sub(position, self.combination(cells))
    }

    /// Tells `found` of each translation that may take a part of that cell to within `radius` of
    /// `centre`.
    pub(crate) fn translations(&self, centre: Vector, radius: f64, found: &mut dyn FnMut(Vector)) {
        let [first, second, third] = self.duals.map(|dual| {
            let (middle, half) = (dot(dual, centre), radius * length(dual) + 0.501);
            ceil(middle - half) as i32..=floor(middle + half) as i32
        });
        for i in first {
            for j in second.clone() {
                for k in third.clone() {
                    found(self.combination([i, j, k].map(f64::from)));
                }
            }
        }
    }

    fn combination(&self, [i, j, k]: [f64; 3]) -> Vector {
        let [a, b, c] = self.vectors;
        add(add(scaled(a, i), scaled(b, j)), scaled(c, k))
    }
}
