//! The scratch space, which has only `f64`.

use core::mem;

/// 2³⁰⁰, the x of the atoms that fill a last group. It absorbs any coordinate, and has an exact
/// reciprocal.
pub(super) const FAR_OFF: f64 = f64::from_bits((1023 + 300) << 52);

/// Scratch space that is handed out from the front.
pub(super) struct Arena<'a>(pub(super) &'a mut [f64]);

impl<'a> Arena<'a> {
    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    pub(super) fn take<const N: usize>(&mut self, count: usize) -> &'a mut [[f64; N]] {
        let (taken, rest) = mem::take(&mut self.0).split_at_mut(N * count);
        self.0 = rest;
        taken.as_chunks_mut().0
    }

    /// Its last `len` elements.
    pub(super) fn split_off(&mut self, len: usize) -> Self {
        let at = self.len() - len;
        let (rest, taken) = mem::take(&mut self.0).split_at_mut(at);
        self.0 = rest;
        Self(taken)
    }
}

/// An index, in the bits of an `f64`.
#[cfg_attr(feature = "pulp", inline(always))]
pub(super) fn stored(index: usize) -> f64 {
    f64::from_bits(index as u64)
}

#[cfg_attr(feature = "pulp", inline(always))]
pub(super) fn unstored(index: f64) -> usize {
    index.to_bits() as usize
}
