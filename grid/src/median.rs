//! The split of points in space, behind the tree of atoms, LKO's groups of points and the batches.

/// A point with a number, which settles ties. So no split depends on the order of the points.
pub(crate) trait Placed {
    fn position(&self) -> &[f64; 3];
    fn number(&self) -> u64;
}

/// A position, a number that is kept in the bits of an `f64`, and one more value.
pub(crate) type Entry = [f64; 5];

impl Placed for Entry {
    #[inline]
    fn position(&self) -> &[f64; 3] {
        let [position @ .., _, _] = self;
        position
    }

    #[inline]
    fn number(&self) -> u64 {
        self[3].to_bits()
    }
}

/// The length along each axis of the box that holds the positions.
pub(crate) fn extents(positions: impl Iterator<Item = [f64; 3]>) -> [f64; 3] {
    let (mut low, mut high) = ([f64::INFINITY; 3], [f64::NEG_INFINITY; 3]);
    for position in positions {
        for (axis, x) in position.into_iter().enumerate() {
            low[axis] = if x < low[axis] { x } else { low[axis] };
            high[axis] = if x > high[axis] { x } else { high[axis] };
        }
    }
    [0, 1, 2].map(|axis| high[axis] - low[axis])
}

/// Puts `points[at]` in its place along the longest side of their box, with the lower ones
/// before it. Gives that axis.
pub(crate) fn split<P: Placed>(points: &mut [P], at: usize) -> usize {
    let sides = extents(points.iter().map(|point| *point.position()));
    let longer = |best: usize, axis: usize| {
        if sides[axis] > sides[best] {
            axis
        } else {
            best
        }
    };
    let axis = (1..3).fold(0, longer);
    // One integer, so that a comparison takes no branch.
    let key = |point: &P| {
        let bits = point.position()[axis].to_bits();
        let ascending = bits ^ ((bits.cast_signed() >> 63).cast_unsigned() | 1 << 63);
        u128::from(ascending) << 64 | u128::from(point.number())
    };
    points.select_nth_unstable_by_key(at, key);
    axis
}
