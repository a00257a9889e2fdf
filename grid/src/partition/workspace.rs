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
pub(crate) struct Workspace<'a> {
    kernels: Kernels<'a>,
    /// LKO is called only through these, so that a program which never chooses it does not link
    /// it. It would not fit on a small microcontroller.
    lko: Option<&'static (Apply, Differentiate)>,
}

enum Kernels<'a> {
    Pairs(Pairs<'a>),
    Lko(Lko<'a>),
}

type Apply = fn(&mut Lko, usize, &[[f64; 3]], &mut [f64]) -> Result<(), Full>;
type Differentiate = fn(&mut Lko, usize, &[[f64; 3]], &[f64], Sink) -> Result<(), Full>;

static LKO: (Apply, Differentiate) = (
    |lko, owner, points, weights| lko.apply(owner, points, weights),
    |lko, owner, points, values, sink| lko.differentiate(owner, points, values, sink),
);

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
    pub(crate) fn ample_scratch(partition: Partition, capacity: usize) -> usize {
        match partition {
            Partition::Lko => MOST_SKIPPED + Lko::ample_scratch(capacity),
            _ => Self::scratch_len(capacity),
        }
    }

    /// `capacity` is the most atoms that some points may need. In a molecule that is all of them
    /// at most, and only the LKO partition does with fewer.
    #[inline(always)]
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
        let (kernels, lko) = match partition {
            Partition::Lko => (Kernels::Lko(Lko::new(sites, capacity, arena)), Some(&LKO)),
            _ => (
                Kernels::Pairs(Pairs::new(sites.atoms, partition, arena)),
                None,
            ),
        };
        Self { kernels, lko }
    }

    /// Multiplies each weight by `owner`'s share of its point.
    pub(crate) fn apply(
        &mut self,
        owner: usize,
        points: &[[f64; 3]],
        weights: &mut [f64],
    ) -> Result<(), Full> {
        match (&mut self.kernels, self.lko) {
            (Kernels::Pairs(pairs), _) => pairs.apply(owner, points, weights),
            (Kernels::Lko(lko), Some((apply, _))) => apply(lko, owner, points, weights)?,
            (Kernels::Lko(_), None) => unreachable!(),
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
        match (&mut self.kernels, self.lko) {
            (Kernels::Pairs(pairs), _) => pairs.differentiate(owner, points, values, sink),
            (Kernels::Lko(lko), Some((_, differentiate))) => {
                differentiate(lko, owner, points, values, sink)?
            }
            (Kernels::Lko(_), None) => unreachable!(),
        }
        Ok(())
    }
}
