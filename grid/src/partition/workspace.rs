//! A partition's kernels, in their scratch space.

use super::arena::Arena;
use super::lko::{Full, Lko, Sink};
use super::pairs::Pairs;
use super::step::Partition;
use crate::atom::{MAX_ATOMS, MAX_LKO_ATOMS};
use crate::sites::Sites;

/// In bytes. A load that crosses a line takes twice as long.
const CACHE_LINE: usize = 64;
const MOST_SKIPPED: usize = CACHE_LINE / size_of::<f64>() - 1;
/// The LKO partition needs fewer elements than this for an atom, its tree included.
const FOR_LKO: usize = 80;

/// It trusts its arguments; `Molecule` and the builder check them.
pub(crate) struct Workspace<'a>(Kernels<'a>);

enum Kernels<'a> {
    Pairs(Pairs<'a>),
    Lko(Lko<'a>),
}

impl<'a> Workspace<'a> {
    /// It serves any partition of a molecule, and never falls as `atoms` rises.
    pub(crate) const fn scratch_len(atoms: usize) -> usize {
        match atoms {
            0..=MAX_ATOMS => MOST_SKIPPED + Pairs::scratch_len(atoms),
            MAX_LKO_ATOMS.. => Self::scratch_len(MAX_ATOMS) + FOR_LKO * (MAX_LKO_ATOMS - MAX_ATOMS),
            _ => Self::scratch_len(MAX_ATOMS) + FOR_LKO * (atoms - MAX_ATOMS),
        }
    }

    /// What a thread should allocate.
    #[cfg(feature = "alloc")]
    pub(crate) const fn ample_scratch(partition: Partition, capacity: usize) -> usize {
        match partition {
            Partition::Lko => MOST_SKIPPED + Lko::ample_scratch(capacity),
            _ => Self::scratch_len(capacity),
        }
    }

    /// `capacity` is the most atoms that some points may need. In a molecule that is all of them
    /// at most, and only the LKO partition does with fewer.
    #[inline]
    pub(crate) fn new(
        sites: Sites<'a>,
        partition: Partition,
        capacity: usize,
        scratch: &'a mut [f64],
    ) -> Self {
        let skipped = scratch.as_ptr().align_offset(CACHE_LINE).min(MOST_SKIPPED);
        // Of the same length at any address, so that no rounding depends on that.
        let len = scratch.len() - MOST_SKIPPED;
        let arena = Arena(&mut scratch[skipped..][..len]);
        Self(match partition {
            Partition::Lko => Kernels::Lko(Lko::new(sites, capacity, arena)),
            _ => Kernels::Pairs(Pairs::new(sites.atoms, partition, arena)),
        })
    }

    /// Multiplies each weight by `owner`'s share of its point.
    pub(crate) fn apply(
        &mut self,
        owner: usize,
        points: &[[f64; 3]],
        weights: &mut [f64],
    ) -> Result<(), Full> {
        match &mut self.0 {
            Kernels::Pairs(pairs) => pairs.apply(owner, points, weights),
            Kernels::Lko(lko) => lko.apply(owner, points, weights)?,
        }
        Ok(())
    }

    /// Tells `sink` the derivatives of `owner`'s share of each point, times its value, with
    /// respect to the other atoms. The points move with the owner. Moving everything changes
    /// nothing, so the owner's derivative is minus the sum of those.
    pub(crate) fn differentiate(
        &mut self,
        owner: usize,
        points: &[[f64; 3]],
        values: &[f64],
        sink: Sink,
    ) -> Result<(), Full> {
        match &mut self.0 {
            Kernels::Pairs(pairs) => pairs.differentiate(owner, points, values, sink),
            Kernels::Lko(lko) => lko.differentiate(owner, points, values, sink)?,
        }
        Ok(())
    }
}
