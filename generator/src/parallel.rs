//! Loops and forks on rayon's current pool.
//!
//! Each of rayon's parallel iterators compiles its whole scheduler anew, which would add half to
//! this crate's code. So all loops share the one in [`for_each`], and a task should be worth more
//! than the lock that hands it over: some tens of nanoseconds.

use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;

use crate::error::Result;

/// `work` on each item, with the results in the order of the items.
pub(crate) fn map<I: Send, T: Send>(
    items: impl IntoIterator<Item = I>,
    work: impl Fn(I) -> T + Sync,
) -> Vec<T> {
    let mut tasks = Vec::new();
    for item in items {
        tasks.push(Mutex::new((Some(item), None)));
    }
    for_each(tasks.len(), &|k| {
        if let Ok((item, result)) = tasks[k].lock().as_deref_mut() {
            *result = item.take().map(&work);
        }
    });
    let mut results = Vec::with_capacity(tasks.len());
    for task in &mut tasks {
        let result = task.get_mut().ok().and_then(|(_, result)| result.take());
        results.push(result.expect("a task's panic ends the loop"));
    }
    results
}

/// The same, or the error of the first item that has one, whichever thread is faster. The items
/// after that one are given up.
pub(crate) fn try_map<I: Send, T: Send>(
    items: impl IntoIterator<Item = I>,
    work: impl Fn(I) -> Result<T> + Sync,
) -> Result<Vec<T>> {
    let failed = AtomicUsize::new(usize::MAX);
    let attempt = |(k, item)| {
        let result = (k < failed.load(Relaxed)).then(|| work(item))?;
        Some(result.inspect_err(|_| _ = failed.fetch_min(k, Relaxed)))
    };
    let mut results = Vec::new();
    for result in map(items.into_iter().enumerate(), attempt) {
        results.push(result.expect("an earlier item has failed")?);
    }
    Ok(results)
}

/// The same for two items.
pub(crate) fn both<I: Send, T: Send>(
    items: [I; 2],
    work: impl Fn(I) -> Result<T> + Sync,
) -> Result<[T; 2]> {
    let results = try_map(items, work)?.try_into().ok();
    Ok(results.expect("each item has a result"))
}

/// Runs `work` on a thread of the pool, where many short loops start without waking a thread.
pub(crate) fn inside_pool<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    rayon::scope(|_| work())
}

/// The tasks of one loop can differ greatly in size, so it is cut finer than rayon would cut it.
fn for_each(count: usize, task: &(dyn Fn(usize) + Sync)) {
    /// Enough to balance many cores, and few enough that short tasks run in long rows.
    const PARTS: usize = 256;
    let indices = (0..count).into_par_iter();
    indices.with_max_len(count.div_ceil(PARTS)).for_each(task);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::Error;

    #[test]
    fn the_first_error_wins_and_ends_the_loop() {
        for threads in [1, 5] {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
            let calls = AtomicUsize::new(0);
            let work = |n: usize| {
                calls.fetch_add(1, Relaxed);
                match n % 1000 {
                    777 => Err(Error::TooFewPoints { distinct: 0, n }),
                    _ => Ok(n),
                }
            };
            let result = pool.unwrap().install(|| try_map(0..100_000, work));
            assert!(matches!(result, Err(Error::TooFewPoints { n: 777, .. })));
            assert!(threads > 1 || calls.into_inner() == 778);
        }
    }
}
