//! A rayon pool that lasts for one call, and has the calling thread as one of its workers.
//!
//! So one thread means that none is started, and none outlives a call, which a forked child would
//! wait for in vain. Rayon's own `use_current_thread` never gives the thread or the pool back.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::mpsc::sync_channel;
use std::thread;

use rayon_core::ThreadPoolBuilder;

use crate::status::Failure;

/// Does `work` on so many threads; for 0, rayon chooses. The work and its threads have ended when
/// this returns.
pub(crate) fn run<T: Send + 'static>(
    threads: usize,
    work: impl FnOnce() -> T + Send + 'static,
) -> Result<T, Failure> {
    let (mut own, mut others) = (None, Vec::new());
    let builder = ThreadPoolBuilder::new().num_threads(threads);
    let builder = builder.spawn_handler(|worker| {
        match own {
            None => own = Some(worker),
            // If the system refuses a thread, the others take its share.
            Some(_) => others.extend(thread::Builder::new().spawn(|| worker.run())),
        }
        Ok(())
    });
    let pool = (builder.build()).map_err(|error| Failure::internal(&error.to_string()))?;

    let (sender, receiver) = sync_channel(1);
    pool.spawn(move || drop(sender.send(catch_unwind(AssertUnwindSafe(work)))));
    // The workers now end as soon as the work has.
    drop(pool);
    own.expect("a pool has a worker").run();
    others.into_iter().for_each(|thread| drop(thread.join()));
    let outcome = receiver.try_recv().expect("the work has ended");
    Ok(outcome.unwrap_or_else(|panic| resume_unwind(panic)))
}
