//! Vectors in space.

pub(crate) type Vector = [f64; 3];

#[inline]
pub(crate) fn add([x, y, z]: Vector, [a, b, c]: Vector) -> Vector {
    [x + a, y + b, z + c]
}

#[inline]
pub(crate) fn sub([x, y, z]: Vector, [a, b, c]: Vector) -> Vector {
    [x - a, y - b, z - c]
}

#[inline]
pub(crate) fn scaled([x, y, z]: Vector, factor: f64) -> Vector {
    [x * factor, y * factor, z * factor]
}

#[inline]
pub(crate) fn dot([x, y, z]: Vector, [a, b, c]: Vector) -> f64 {
    x * a + y * b + z * c
}

#[inline]
pub(crate) fn length(vector: Vector) -> f64 {
    sqrt(dot(vector, vector))
}

#[inline(always)]
pub(crate) fn sqrt(x: f64) -> f64 {
    #[cfg(feature = "std")]
    return x.sqrt();
    #[cfg(not(feature = "std"))]
    libm::sqrt(x)
}
