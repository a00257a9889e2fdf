//! `cargo xtask firmware` on a machine that lacks its tools.

#![cfg(unix)]

use std::os::unix::fs::symlink;
use std::process::Command;

#[test]
fn each_missing_tool_comes_with_what_to_install() {
    let tools = tempfile::tempdir().unwrap();
    let complaint = || {
        let mut xtask = Command::new(env!("CARGO_BIN_EXE_xtask"));
        let output = xtask
            .arg("firmware")
            .env("PATH", tools.path())
            .output()
            .unwrap();
        assert_eq!(output.status.code(), Some(2));
        String::from_utf8(output.stderr).unwrap()
    };
    assert!(complaint().contains("apt-get install qemu-system-arm"));
    // Any program that starts will do.
    symlink(
        env!("CARGO_BIN_EXE_xtask"),
        tools.path().join("qemu-system-arm"),
    )
    .unwrap();
    assert!(complaint().contains("rustup target add thumbv7em-none-eabihf"));
}
