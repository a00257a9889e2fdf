"""These tests drive the programs of `cargo build --workspace --bins` from outside."""

import os
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture(autouse=True)
def programs_on_the_path(monkeypatch):
    folder = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")) / "debug"
    assert (folder / "multiexp").exists(), "run `cargo build --workspace --bins` first"
    monkeypatch.setenv("PATH", str(folder), prepend=os.pathsep)
