//! The pairs of atoms that are near each other, found through cubic bins.

use std::array;
use std::collections::HashMap;

use crate::geometry::Geometry;

type Vector = [f64; 3];

/// More atoms than this in a bin are no matter that exists. The rest are not filed, which keeps the
/// time linear; each still meets those that are.
const FULLEST: usize = 64;
/// Images are sought so many cells away at most. Only a tiny or very skewed cell has more in reach.
const MOST_CELLS: f64 = 3.0;

impl Geometry<'_> {
    /// Calls `visit` with each atom, each other atom or image within `reach`, and their distance.
    /// Lengths are in Å. Only the atoms that `counts` take part.
    pub(crate) fn neighbours(
        &self,
        reach: f64,
        counts: impl Fn(usize) -> bool,
        mut visit: impl FnMut(usize, usize, f64),
    ) {
        let in_angstrom = |vector: &Vector| vector.map(|x| x * self.unit.size());
        let axes = Axis::all(&self.lattice.iter().map(in_angstrom).collect::<Vec<_>>());
        let atoms: Vec<(usize, Vector)> = (self.positions.iter().map(in_angstrom))
            .map(|position| axes.iter().fold(position, |p, axis| axis.wrap(p)))
            .enumerate()
            .filter(|&(atom, position)| counts(atom) && position.iter().all(|x| x.is_finite()))
            .collect();

        let bin = |position: Vector| position.map(|x| (x / reach).floor() as i32);
        let mut bins: HashMap<[i32; 3], Vec<(usize, Vector)>> = HashMap::new();
        for &(atom, position) in &atoms {
            let mut images = vec![position];
            for axis in &axes {
                images = images.iter().flat_map(|&p| axis.images(p, reach)).collect();
            }
            for image in images {
                let filed = bins.entry(bin(image)).or_default();
                if filed.len() < FULLEST {
                    filed.push((atom, image));
                }
            }
        }
        for &(atom, position) in &atoms {
            let [x, y, z] = bin(position).map(|k| [k.wrapping_sub(1), k, k.wrapping_add(1)]);
            let around = (0..27).filter_map(|k| bins.get(&[x[k / 9], y[k / 3 % 3], z[k % 3]]));
            for &(other, place) in around.flatten() {
                let step = moved(place, -1.0, position);
                let squared = dot(step, step);
                if squared < reach * reach && (other, place) != (atom, position) {
                    visit(atom, other, squared.sqrt());
                }
            }
        }
    }
}

/// A direction in which the atoms repeat.
struct Axis {
    vector: Vector,
    /// Its product with a position is that position's fraction of `vector`.
    dual: Vector,
}

impl Axis {
    /// None for a singular lattice.
    fn all(lattice: &[Vector]) -> Vec<Self> {
        let without =
            |v: Vector, along: Vector| moved(v, -dot(v, along) / dot(along, along), along);
        let axis = |(k, &vector): (usize, &Vector)| {
            let others = [&lattice[..k], &lattice[k + 1..]].concat();
            let height = match others[..] {
                [] => vector,
                [a] => without(vector, a),
                [a, b] => without(without(vector, a), without(b, a)),
                _ => return None,
            };
            let dual = height.map(|x| x / dot(height, height));
            dot(dual, dual).is_finite().then_some(Self { vector, dual })
        };
        let axes: Option<_> = lattice.iter().enumerate().map(axis).collect();
        axes.unwrap_or_default()
    }

    fn wrap(&self, position: Vector) -> Vector {
        moved(position, -dot(position, self.dual).floor(), self.vector)
    }

    /// A wrapped position and its images, as far as they are within `reach` of the cell.
    fn images(&self, position: Vector, reach: f64) -> impl Iterator<Item = Vector> {
        let margin = (reach * dot(self.dual, self.dual).sqrt()).min(MOST_CELLS);
        let fraction = dot(position, self.dual).clamp(0.0, 1.0);
        let cells = (-margin - fraction).ceil() as i32..=(1.0 + margin - fraction).floor() as i32;
        cells.map(move |cell| moved(position, cell.into(), self.vector))
    }
}

fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

fn moved(start: Vector, times: f64, step: Vector) -> Vector {
    array::from_fn(|k| start[k] + times * step[k])
}
