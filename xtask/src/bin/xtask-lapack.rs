//! `cargo xtask` with LAPACK. It has a name of its own, since `xtask` builds it while
//! running, and not every system can replace a running program.

fn main() -> std::process::ExitCode {
    xtask::main()
}
