//! Running other programs of the workspace.

use std::ffi::OsString;
use std::path::Path;
use std::process::{Command, ExitCode};

use anyhow::{Context, Result, ensure};

pub fn root() -> &'static Path {
    let xtask = Path::new(env!("CARGO_MANIFEST_DIR"));
    xtask.parent().expect("xtask lies in the workspace")
}

pub fn command() -> Command {
    Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()))
}

/// Builds a program with optimisation, runs it, and passes its exit status on.
pub fn run(
    package: &str,
    program: &str,
    features: &[&str],
    arguments: impl IntoIterator<Item = OsString>,
) -> Result<ExitCode> {
    let mut cargo = command();
    cargo.args(["run", "--release", "--package", package, "--bin", program]);
    cargo.arg("--manifest-path").arg(root().join("Cargo.toml"));
    cargo.args(["--features", &features.join(",")]);
    // rayon runs one problem on each core, so OpenBLAS must not start threads too.
    cargo.env("OPENBLAS_NUM_THREADS", "1");
    // The benchmark times this very program.
    cargo.env("MULTIEXP_XTASK", std::env::current_exe()?);
    let status = cargo
        .arg("--")
        .args(arguments)
        .status()
        .context("cannot start cargo")?;
    let code = status.code().and_then(|code| u8::try_from(code).ok());
    Ok(ExitCode::from(code.unwrap_or(2)))
}

fn has_openblas() -> bool {
    let probe = Command::new("pkg-config")
        .args(["--exists", "openblas"])
        .status();
    probe.is_ok_and(|status| status.success())
}

/// These features, and `lapack` if this machine can build it.
pub fn with_lapack<'a>(features: &[&'a str]) -> Vec<&'a str> {
    let lapack = has_openblas().then_some("lapack");
    features.iter().copied().chain(lapack).collect()
}

pub fn require_openblas() -> Result<()> {
    ensure!(
        has_openblas(),
        "pkg-config does not find OpenBLAS; install both \
         (Debian and Ubuntu: apt-get install libopenblas-dev pkg-config)"
    );
    Ok(())
}
