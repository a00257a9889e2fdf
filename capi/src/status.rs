//! How a call ends: a status for the caller, and a message that its thread keeps.

use std::cell::Cell;
use std::ffi::{c_char, c_int};
use std::panic::{AssertUnwindSafe, catch_unwind};

use multiexp_grid::Error;

/// Success.
pub const MULTIEXP_GRID_OK: c_int = 0;
/// An argument or an option is null, or is out of its range.
pub const MULTIEXP_GRID_BAD_INPUT: c_int = 1;
/// The grid does not fit in memory.
pub const MULTIEXP_GRID_NO_MEMORY: c_int = 2;
/// A fault in the library itself.
pub const MULTIEXP_GRID_INTERNAL: c_int = 3;

const ROOM: usize = 512;

thread_local! {
    // Not on the heap, so that a failed call leaves nothing allocated.
    static MESSAGE: Cell<[u8; ROOM]> = const { Cell::new([0; ROOM]) };
}

pub(crate) struct Failure {
    status: c_int,
    message: String,
}

impl Failure {
    pub(crate) fn input(message: String) -> Self {
        let status = MULTIEXP_GRID_BAD_INPUT;
        Self { status, message }
    }

    /// The builder's error, for a caller who gives the first atom or point the number `first`.
    pub(crate) fn of(mut error: Error, first: usize) -> Self {
        match &mut error {
            Error::AtomOutOfRange { atom: index }
            | Error::LatticeOutOfRange { vector: index }
            | Error::PointOutOfRange { point: index }
            | Error::PointTooFar { point: index }
            | Error::ValueNotFinite { point: index } => *index += first,
            Error::CoincidentAtoms { first: a, second }
            | Error::AtomOnImage { first: a, second } => {
                (*a, *second) = (*a + first, *second + first);
            }
            _ => {}
        }
        let status = match error {
            Error::OutOfMemory { .. } => MULTIEXP_GRID_NO_MEMORY,
            _ => MULTIEXP_GRID_BAD_INPUT,
        };
        let message = error.to_string();
        Self { status, message }
    }

    /// Says which atom or point is at fault.
    pub(crate) fn at(self, what: &str, index: usize) -> Self {
        let message = format!("{what} {index}: {}", self.message);
        Self { message, ..self }
    }

    pub(crate) fn internal(cause: &str) -> Self {
        Self {
            status: MULTIEXP_GRID_INTERNAL,
            message: format!("a fault in multiexp itself: {cause}"),
        }
    }
}

/// Does `call`, and turns its failure or its panic into a status and this thread's message.
pub(crate) fn of(call: impl FnOnce() -> Result<(), Failure>) -> c_int {
    // A call changes nothing of the caller's before its last step, so a panic breaks nothing.
    let outcome = catch_unwind(AssertUnwindSafe(call)).unwrap_or_else(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        let text = text.or(panic.downcast_ref::<&str>().copied());
        Err(Failure::internal(text.unwrap_or("a panic")))
    });
    let Err(Failure { status, message }) = outcome else {
        return MULTIEXP_GRID_OK;
    };
    let mut ends = (0..ROOM).rev();
    let fitting = ends.find_map(|end| message.get(..end)).unwrap_or_default();
    let mut bytes = [0; ROOM];
    bytes[..fitting.len()].copy_from_slice(fitting.as_bytes());
    MESSAGE.set(bytes);
    status
}

pub(crate) fn message() -> *const c_char {
    MESSAGE.with(|message| message.as_ptr().cast_const().cast())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn kept() -> String {
        let bytes = MESSAGE.get().into_iter().take_while(|&byte| byte != 0);
        String::from_utf8(bytes.collect()).unwrap()
    }

    #[test]
    fn a_panic_on_any_thread_is_a_status() {
        for threads in [1, 3] {
            let work = move || rayon_core::join(|| (), || panic!("of {threads}"));
            let status = of(|| crate::threads::run(threads, work).map(drop));
            assert_eq!(status, MULTIEXP_GRID_INTERNAL);
            assert_eq!(kept(), format!("a fault in multiexp itself: of {threads}"));
        }
    }

    #[test]
    fn a_long_message_is_cut_between_characters() {
        of(|| Err(Failure::input("Å".repeat(ROOM))));
        assert_eq!(kept(), "Å".repeat(ROOM / 2 - 1));
    }
}
