"""The ways to take the library, and what it may be linked beside."""

import re

import pytest
from building import CAPI, STATIC, STRICT, VERSION, cmake, run

PROGRAMS = {"C": "water.c", "CXX": "diamond.cpp", "Fortran": "hydrogen_iodide.f90"}
WATER = f"'{CAPI}/examples/water.c'"


def consumer(folder, language, taking, options=""):
    """Builds and runs an example in a project of only that language. Gives the shared libraries."""
    target = "multiexp::fortran" if language == "Fortran" else "multiexp::grid"
    (folder / "CMakeLists.txt").write_text(f"""
        cmake_minimum_required(VERSION 3.20)
        project(host LANGUAGES {language})
        {taking}
        add_executable(host "{CAPI}/examples/{PROGRAMS[language]}")
        target_link_libraries(host PRIVATE {target} m)
    """)
    cmake(folder, folder / "build", options)
    assert re.match(r"integral +5\.56|volume 76\.", run("build/host", folder))
    return run("ldd build/host", folder)


@pytest.mark.parametrize("language", ["C", "Fortran"])
def test_find_package_gives_the_static_library(prefix, tmp_path, language):
    taking = f"find_package(multiexp {VERSION} REQUIRED COMPONENTS fortran)"
    options = f"-DCMAKE_PREFIX_PATH={prefix}"
    assert "libmultiexp" not in consumer(tmp_path, language, taking, options)


def test_find_package_gives_the_shared_library(flang_prefix, tmp_path):
    taking = f"find_package(multiexp REQUIRED PATHS {flang_prefix})"
    assert f"{flang_prefix}/lib/libmultiexp.so" in consumer(tmp_path, "C", taking)


@pytest.mark.parametrize("language", PROGRAMS)
def test_fetch_content(tmp_path, language):
    taking = f"""
        include(FetchContent)
        FetchContent_Declare(multiexp SOURCE_DIR "{CAPI.parent}" SOURCE_SUBDIR capi)
        FetchContent_MakeAvailable(multiexp)
    """
    assert "libmultiexp" not in consumer(tmp_path, language, taking)


def test_without_a_fortran_compiler(tmp_path, monkeypatch):
    monkeypatch.setenv("FC", "false")
    consumer(tmp_path, "C", f'add_subdirectory("{CAPI}" multiexp)')
    run("cmake --install build --prefix here", tmp_path)
    taking = f"find_package(multiexp REQUIRED COMPONENTS fortran PATHS {tmp_path}/here)"
    with pytest.raises(AssertionError, match="no component `fortran`"):
        consumer(tmp_path, "C", taking)


def test_pkg_config(shell):
    printed = shell(f"""
        pkg-config --modversion multiexp
        cc {WATER} $(pkg-config --cflags --libs multiexp) -lm -o shared
        cc -static {WATER} $(pkg-config --static --cflags --libs multiexp) -o static
        cmp <(LD_LIBRARY_PATH=$PREFIX/lib ./shared) <(./static) && ./static
    """)
    assert printed.startswith(f"{VERSION}\nintegral 5.56")


def test_no_installed_text_names_a_folder_of_this_machine(prefix):
    texts = run("grep -rIh '' .", prefix)
    assert "pcfiledir" in texts
    assert str(prefix.parent) not in texts and str(CAPI) not in texts


@pytest.mark.parametrize("table", ["-D libmultiexp.so", "-g libmultiexp.a"])
def test_only_the_headers_functions_are_exported(prefix, table):
    header = (prefix / "include/multiexp_grid.h").read_text()
    listed = run(f"nm --defined-only {table}", prefix / "lib")
    exported = re.findall(r"(?m)^\w+ \w (.*)", listed)
    assert set(exported) == set(re.findall(r"(multiexp_\w+)\(", header)) != set()


def test_the_size_is_the_manuals(shell):
    """So the tables of the larger rules, which have 10 MB, are not linked."""
    page = (CAPI.parent / "docs/c-and-fortran.md").read_text(encoding="utf-8")
    stated = float(re.search(r"([\d.]+) MB", page)[1])
    sizes = shell("size $PREFIX/lib/libmultiexp.{a,so}").splitlines()[1:]
    assert [int(line.split()[3]) / 1e6 for line in sizes] == [
        pytest.approx(stated, rel=0.2)
    ] * 2


def test_beside_another_rust_library(shell, tmp_path):
    (tmp_path / "other.rs").write_text("""
        #[no_mangle]
        pub extern "C" fn other() -> bool {
            std::panic::catch_unwind(|| std::panic::resume_unwind(Box::new(7))).is_err()
        }
    """)
    (tmp_path / "first.c").write_text("""
        #include <stdio.h>
        _Bool other(void);
        __attribute__((constructor)) static void first(void) { printf("%d ", other()); }
    """)
    shell("rustc --crate-type staticlib other.rs")
    ours = "-Wl,--whole-archive $PREFIX/lib/libmultiexp.a -Wl,--no-whole-archive"
    for libraries in [f"{ours} libother.a", f"libother.a {ours}"]:
        printed = shell(f"cc {WATER} first.c {libraries} {STATIC} && ./a.out")
        assert printed.startswith("1 integral 5.56")


@pytest.mark.parametrize("name", ["multiexp", "multiexp_grid"])
def test_beside_the_exported_source(shell, tmp_path, name):
    """A lone atom's grid has all points of the exported shells."""
    (tmp_path / "both.c").write_text(f"""
        #include "multiexp.h"
        #include <multiexp_grid.h>
        int main(void) {{
            double r[{name.upper()}_MAX_SHELLS], u[{name.upper()}_MAX_SHELLS], at[3] = {{0}};
            int z = 8, n, points[{name.upper()}_MAX_SHELLS];
            multiexp_grid *grid;
            if ({name}_pruned(z, 3, &n, r, u, points)) return 1;
            if (multiexp_grid_new(1, &z, at, NULL, &grid)) return 1;
            size_t left = multiexp_grid_size(grid);
            while (n--) left -= (size_t)points[n];
            return left != 0;
        }}
    """)
    (tmp_path / "both.f90").write_text(f"""
        use {name}_tables
        use multiexp_grid
        implicit none
        type(multiexp_grid_t) :: grid
        double precision :: r({name}_max_shells), u({name}_max_shells), at(3, 1) = 0
        integer :: n, points({name}_max_shells)
        call {name}_pruned(8, 3, n, r, u, points)
        call grid%build([8], at)
        if (size(grid%w) /= sum(points(:n))) error stop 1
        end
    """)
    shell(f"""
        multiexp export --format c --pruned --prefix {name} --out multiexp.h
        multiexp export --format fortran --pruned --prefix {name} --out tables.f90
        cc -std=c99 {STRICT} both.c {STATIC}
        ./a.out
        c++ -std=c++11 {STRICT} -fsyntax-only -I$PREFIX/include -x c++ both.c
        gfortran tables.f90 both.f90 -I$PREFIX/include/multiexp -L$PREFIX/lib -lmultiexp_fortran {STATIC}
        ./a.out
    """)
