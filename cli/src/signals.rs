//! A signal that ends the command leaves no temporary file behind.

use std::sync::Once;
use std::{fs, thread};

use multiexp_generator::abandon_writes;
use signal_hook::consts::{
    SIGALRM, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU, SIGXFSZ,
};
use signal_hook::iterator::Signals;
use signal_hook::low_level::emulate_default_handler;

/// From a terminal, `kill`, a batch system or `ulimit`.
const FATAL: [i32; 9] = [
    SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU, SIGXFSZ,
];

/// The process still dies of the signal, so that its parent sees which it was.
pub fn clean_up_on_them() {
    static WATCHING: Once = Once::new();
    WATCHING.call_once(|| {
        let ignored = ignored();
        let fatal = FATAL
            .into_iter()
            .filter(move |signal| ignored >> (signal - 1) & 1 == 0);
        let (ready, wait) = std::sync::mpsc::channel::<()>();
        // Without the thread or the handlers, a write still works.
        let _ = thread::Builder::new().spawn(move || {
            let signals = Signals::new(fatal);
            drop(ready);
            if let Some(signal) = signals.ok().and_then(|mut all| all.forever().next()) {
                let _held = abandon_writes();
                let _ = emulate_default_handler(signal);
            }
        });
        let _ = wait.recv();
    });
}

/// A bit for each signal that the parent wants ignored, as `nohup` does. Where the system does not
/// tell, that may be so of SIGHUP.
fn ignored() -> u64 {
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    let mask = mask.and_then(|mask| u64::from_str_radix(mask.trim(), 16).ok());
    mask.unwrap_or(1 << (SIGHUP - 1))
}
