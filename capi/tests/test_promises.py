"""Failures, memory, copies and threads, under the sanitizers; and the manual's examples."""

import re

import pytest
from building import CAPI, FLANG, SANITIZED, STATIC, STRICT, VERSION

import multiexp

SOURCES = f"$PREFIX/include/multiexp/multiexp_grid.f90 '{CAPI}/tests/promises.f90'"


def test_the_version_is_pythons():
    assert multiexp.__version__ == VERSION


def test_c(shell):
    build = f"cc {STRICT} {SANITIZED} '{CAPI}/tests/promises.c' {STATIC}"
    assert shell(f"{build} -Wl,--wrap=pthread_create && ./a.out") == f"{VERSION}\n"


def test_a_lack_of_memory_is_a_status(shell):
    printed = shell(f"cc {STRICT} '{CAPI}/tests/scarce.c' {STATIC} && ./a.out")
    assert printed.startswith("there is not enough memory")


def test_the_c_example_is_clean_also_when_it_fails(shell):
    shell(f"cc {SANITIZED} '{CAPI}/examples/water.c' {STATIC} && ./a.out")
    printed = shell("./a.out 6 2>&1 || echo $?")
    assert printed == "error: the level must be from 1 to 5 (got 6)\n1\n"


@pytest.mark.parametrize(
    "compiler",
    [
        f"gfortran -std=f2008 {STRICT} {SANITIZED} -fcheck=all -ffpe-trap=zero,overflow",
        "gfortran -O2 -fdefault-integer-8 -fdefault-real-8 -fno-automatic",
        FLANG,
    ],
    ids=["sanitized", "old_flags", "flang"],
)
def test_fortran(shell, compiler):
    assert shell(f"{compiler} {SOURCES} {STATIC} && ./a.out") == f"{VERSION}\n"
    printed = shell("./a.out fail 2>&1 || echo status $?")
    assert printed.startswith("multiexp: atom 2: the atomic number Z must be")
    assert "\nstatus 1\n" in printed


def test_fortran_has_no_variable_that_threads_would_share(shell):
    module = "$PREFIX/include/multiexp/multiexp_grid.f90"
    symbols = shell(f"gfortran -fno-automatic -c {module} && nm multiexp_grid.o")
    writable = re.findall(r" [bBdD] (.*)", symbols)
    assert writable and all(re.search("__vtab_|__def_init_", n) for n in writable)


def test_the_manual(shell, tmp_path):
    """`prefix` has run the commands that install, and the page's ~/.local stands for it."""
    page = (CAPI.parent / "docs/c-and-fortran.md").read_text(encoding="utf-8")
    names = {"c": "main.c", "fortran": "main.f90", "cmake": "CMakeLists.txt"}
    runs = 0
    for kind, text in re.findall(r"(?ms)^```(\w+)\n(.*?)^```$", page):
        if kind in names:
            (tmp_path / names[kind]).write_text(text)
        elif kind == "console":
            lines = text.replace("~/.local", "$PREFIX").splitlines(keepends=True)
            script = "".join(line[2:] for line in lines if line.startswith("$ "))
            shown = "".join(line for line in lines if not line.startswith("$ "))
            assert shell(script) == shown
            runs += 1
    assert runs == 4
