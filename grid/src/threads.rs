//! Tasks for a partition's kernels: on rayon's current pool, or without rayon on this thread.

use alloc::vec::Vec;
use core::ops::{ControlFlow, Range};

use crate::error::Error;
use crate::partition::{CHUNK, Full, Partition, Workspace};
use crate::sites::Sites;

/// The most points in a task: enough to pay for sorting an atom's neighbours.
pub(crate) const TASK: usize = CHUNK;
/// The atoms that a thread has room for at first in the LKO partition.
const FIRST_CAPACITY: usize = 1024;

/// It hears, from any thread, how many more points are done. `Break` gives up the rest.
pub(crate) type Progress<'a> = &'a (dyn Fn(usize) -> ControlFlow<()> + Sync);

/// Why a task is not done.
pub(crate) enum Halt {
    /// It is to start again, with more room.
    Full,
    Failed(Error),
}

impl From<Full> for Halt {
    fn from(_: Full) -> Self {
        Self::Full
    }
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

pub(crate) fn report(progress: Progress, points: usize) -> Result<(), Error> {
    match progress(points) {
        ControlFlow::Continue(()) => Ok(()),
        ControlFlow::Break(()) => Err(Error::Stopped),
    }
}

/// Room for `more` elements, or an error in place of an abort.
pub(crate) fn reserve<T>(vector: &mut Vec<T>, more: usize) -> Result<(), Error> {
    let bytes = more.saturating_mul(size_of::<T>());
    (vector.try_reserve(more)).or(Err(Error::OutOfMemory { bytes }))
}

/// Like `vec![value; len]`.
pub(crate) fn filled<T: Clone>(value: T, len: usize) -> Result<Vec<T>, Error> {
    let mut vector = Vec::new();
    reserve(&mut vector, len)?;
    vector.resize(len, value);
    Ok(vector)
}

/// The atoms, how they share space, and who hears of the progress.
#[derive(Clone, Copy)]
pub(crate) struct Job<'a> {
    pub(crate) sites: Sites<'a>,
    pub(crate) partition: Partition,
    pub(crate) progress: Progress<'a>,
}

impl Job<'_> {
    /// The parts of a task between two reports: under a second's work in the largest molecule.
    pub(crate) fn steps(&self, len: usize) -> impl Iterator<Item = Range<usize>> + use<> {
        let step = match self.partition {
            Partition::Lko => TASK,
            _ => 256,
        };
        ((0..len).step_by(step)).map(move |start| start..len.min(start + step))
    }

    /// Multiplies each weight by `owner`'s share of its point.
    pub(crate) fn apply(
        &self,
        workspace: &mut Workspace,
        owner: usize,
        points: &[[f64; 3]],
        weights: &mut [f64],
    ) -> Result<(), Halt> {
        for step in self.steps(points.len()) {
            workspace.apply(owner, &points[step.clone()], &mut weights[step.clone()])?;
            report(self.progress, step.len())?;
        }
        Ok(())
    }

    /// Writes the points of a grid from `start` on, and their weights. `counts` has the number of
    /// each atom's points, and `place` writes some of an atom's, with their bare weights.
    pub(crate) fn fill(
        &self,
        counts: impl Iterator<Item = usize>,
        start: usize,
        (mut points, mut weights): (&mut [[f64; 3]], &mut [f64]),
        place: impl Fn(usize, usize, &mut [[f64; 3]], &mut [f64]) + Sync,
    ) -> Result<(), Error> {
        let mut tasks = Vec::new();
        for (atom, part) in parts(counts, start..start + points.len()) {
            let (own_points, own_weights);
            (own_points, points) = points.split_at_mut(part.len());
            (own_weights, weights) = weights.split_at_mut(part.len());
            reserve(&mut tasks, 1)?;
            tasks.push((atom, part.start, own_points, own_weights));
        }
        self.run(&mut tasks, |workspace, (atom, first, points, weights)| {
            place(*atom, *first, points, weights);
            self.apply(workspace, *atom, points, weights)
        })
    }

    /// Writes the share of each point that its atom has. The points run atom by atom.
    pub(crate) fn shares(
        &self,
        counts: &[usize],
        mut points: &[[f64; 3]],
        mut shares: &mut [f64],
    ) -> Result<(), Error> {
        let mut tasks = Vec::new();
        for (atom, part) in parts(counts.iter().copied(), 0..points.len()) {
            let (own_points, own_shares);
            (own_points, points) = points.split_at(part.len());
            (own_shares, shares) = shares.split_at_mut(part.len());
            tasks.push((atom, own_points, own_shares));
        }
        self.run(&mut tasks, |workspace, (atom, points, shares)| {
            shares.fill(1.0);
            self.apply(workspace, *atom, points, shares)
        })
    }

    /// Does `work` on each task. After the first error no task is begun.
    #[cfg(feature = "rayon")]
    pub(crate) fn run<T: Send>(
        &self,
        tasks: &mut [T],
        work: impl Fn(&mut Workspace, &mut T) -> Result<(), Halt> + Sync,
    ) -> Result<(), Error> {
        let threads = tasks.len().min(rayon::current_num_threads());
        // A thread that fails leaves its error in place of the tasks.
        let queue = std::sync::Mutex::new(Ok(tasks.iter_mut()));
        let locked = || queue.lock().expect("taking a task cannot panic");
        let thread = || {
            let tasks = core::iter::from_fn(|| locked().as_mut().ok()?.next());
            if let Err(error) = self.run_here(tasks, &work) {
                *locked() = Err(error);
            }
        };
        on_threads(threads, &thread);
        locked().as_ref().map(drop).map_err(|&error| error)
    }

    #[cfg(not(feature = "rayon"))]
    pub(crate) fn run<T: Send>(
        &self,
        tasks: &mut [T],
        work: impl Fn(&mut Workspace, &mut T) -> Result<(), Halt> + Sync,
    ) -> Result<(), Error> {
        self.run_here(tasks.iter_mut(), &work)
    }

    fn run_here<'t, T: 't>(
        &self,
        mut tasks: impl Iterator<Item = &'t mut T>,
        work: &impl Fn(&mut Workspace, &mut T) -> Result<(), Halt>,
    ) -> Result<(), Error> {
        let (mut next, atoms) = (tasks.next(), self.sites.atoms.len());
        let most = self.sites.lattice.map_or(atoms, |_| usize::MAX);
        let mut capacity = match self.partition {
            Partition::Lko => most.min(FIRST_CAPACITY),
            _ => atoms,
        };
        while next.is_some() {
            let mut scratch = filled(0.0, Workspace::ample_scratch(self.partition, capacity))?;
            let mut workspace = Workspace::new(self.sites, self.partition, capacity, &mut scratch);
            while let Some(task) = &mut next {
                match work(&mut workspace, task) {
                    Ok(()) => next = tasks.next(),
                    Err(Halt::Full) => break,
                    Err(Halt::Failed(error)) => return Err(error),
                }
            }
            capacity = most.min(2 * capacity);
        }
        Ok(())
    }
}

#[cfg(feature = "rayon")]
fn on_threads(threads: usize, work: &(dyn Fn() + Sync)) {
    rayon::scope(|scope| (0..threads).for_each(|_| scope.spawn(|_| work())));
}

/// The tasks for the `wanted` ones of points that run atom by atom: an atom, and which of its points.
pub(crate) fn parts(
    counts: impl Iterator<Item = usize>,
    wanted: Range<usize>,
) -> impl Iterator<Item = (usize, Range<usize>)> {
    let mut next = 0;
    let own = move |count: usize| {
        let first = next;
        next += count;
        let end = count.min(wanted.end.checked_sub(first)?);
        Some(wanted.start.saturating_sub(first)..end)
    };
    counts.map_while(own).enumerate().flat_map(|(atom, own)| {
        let end = own.end;
        (own.step_by(TASK)).map(move |start| (atom, start..end.min(start + TASK)))
    })
}
