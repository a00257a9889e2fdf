"""The rules and grids in Python: the bits of Rust's, and its errors."""

import math
import re
import subprocess
import sys
from fractions import Fraction
from importlib import metadata

import numpy as np
import pytest

import multiexp


def assert_same(arrays, printed, columns):
    assert [array.tolist() for array in arrays] == [printed[name] for name in columns]
    for array in arrays:
        assert array.flags.c_contiguous and array.flags.writeable
    assert arrays[0].dtype == arrays[1].dtype == np.float64


@pytest.mark.parametrize("n", [1, 23, 100, 101, 1000])
def test_rule_and_radial_have_the_bits_of_rust(command, n):
    assert_same(multiexp.rule(n), command(f"rule {n}"), "xw")
    grid = f"radial {n} --scale 1.3"
    assert_same(multiexp.radial(n, 1.3), command(grid), "ru")
    plain = command(f"{grid} --plain")
    assert_same(multiexp.radial(n, 1.3, plain=True), plain, ["r", "dr"])


@pytest.mark.parametrize("element", ["H", "O", "Kr", "I", "Au", "Og"])
@pytest.mark.parametrize("ecp", [False, True])
def test_the_elements_have_the_bits_of_rust(command, element, ecp):
    options = f"--element {element}" + " --ecp" * ecp
    for n in [1, 75, 1000]:
        grid = f"shells {n} {options}"
        assert_same(multiexp.shells(n, element, ecp=ecp), command(grid), "ru")
        plain = multiexp.shells(n, element, ecp=ecp, plain=True)
        assert_same(plain, command(f"{grid} --plain"), ["r", "dr"])
    count = command(f"shells --tolerance 3e-7 {options}")["n"]
    assert multiexp.shell_count(element, 3e-7, ecp=ecp) == count
    scale = command(f"radial 75 --element {element}")["scale"]
    assert multiexp.recommended_scale(element, 75) == scale


@pytest.mark.parametrize("element", ["H", "O", "Au", "Og"])
@pytest.mark.parametrize("ecp", [False, True])
def test_the_pruned_grids_have_the_bits_of_rust(command, element, ecp):
    grid = f"pruned --element {element}" + " --ecp" * ecp
    assert_same(multiexp.pruned(element, ecp=ecp), command(grid), ["r", "u", "points"])
    for level in [1, 5]:
        plain = multiexp.pruned(element, level, ecp=ecp, plain=True)
        printed = command(f"{grid} --level {level} --plain")
        assert_same(plain, printed, ["r", "dr", "points"])
        assert plain[2].dtype == np.int64


@pytest.mark.parametrize("element", ["H", "Cl"])
def test_sg0_has_the_bits_of_rust(command, element):
    grid = f"sg0 --element {element}"
    assert_same(multiexp.sg0(element), command(grid), ["r", "u", "angular_points"])
    plain = multiexp.sg0(element, plain=True)
    assert_same(plain, command(f"{grid} --plain"), ["r", "dr", "angular_points"])


@pytest.mark.parametrize("element", ["Cl", "CL", " cl ", "17", 17, np.int8(17)])
def test_an_element_has_many_spellings(element):
    assert np.array_equal(
        multiexp.shells(np.uint16(9), element), multiexp.shells(9, 17)
    )


@pytest.mark.parametrize("scale", [2, np.float32(2), Fraction(2), np.array(2.0)])
def test_any_real_number_serves(scale):
    assert np.array_equal(multiexp.radial(9, scale), multiexp.radial(9, 2.0))


def test_changing_a_result_does_not_change_the_next():
    multiexp.rule(1)[0][0] = 7
    assert multiexp.rule(1)[0][0] == 0.125


@pytest.mark.parametrize("n", [0, -1, 5000, 2**64 - 1, 2**64, -(10**30)])
def test_a_size_out_of_range_is_quoted_with_the_range(n):
    for call in [
        lambda: multiexp.rule(n),
        lambda: multiexp.radial(n, 1.0),
        lambda: multiexp.shells(n, "O"),
        lambda: multiexp.recommended_scale("O", n),
    ]:
        with pytest.raises(ValueError, match=rf"from 1 to 1000 \(got n = {n}\)"):
            call()


@pytest.mark.parametrize("element", [0, 119, -1, 2**32 + 8, 10**30, "", "Xx", "0"])
def test_an_unknown_element_is_quoted_with_the_range(element):
    for call in [
        lambda: multiexp.shells(9, element),
        lambda: multiexp.shells(9, element, ecp=True),
        lambda: multiexp.shell_count(element, 1e-6),
        lambda: multiexp.recommended_scale(element, 9),
        lambda: multiexp.sg0(element),
        lambda: multiexp.pruned(element),
    ]:
        with pytest.raises(ValueError, match="from 1 to 118") as caught:
            call()
        assert str(element) in str(caught.value)


@pytest.mark.parametrize("level", [0, 6, -1, 2**32 + 3, 10**30, np.int8(9)])
def test_a_level_out_of_range_is_quoted_with_the_range(level):
    with pytest.raises(ValueError, match=rf"level must be from 1 to 5 \(got {level}\)"):
        multiexp.pruned("O", level)


@pytest.mark.parametrize("level", [3.0, True, "3", None])
def test_a_level_is_an_integer(level):
    with pytest.raises(TypeError, match="the level must be an integer"):
        multiexp.pruned("O", level)


@pytest.mark.parametrize("value", [0, -1.0, math.nan, math.inf, 1e-200])
def test_a_bad_scale_or_tolerance_is_refused(value):
    with pytest.raises(ValueError, match="the scale R"):
        multiexp.radial(9, value)
    with pytest.raises(ValueError, match="the tolerance"):
        multiexp.shell_count("O", value)


def test_an_integer_beyond_all_floats_is_a_value_error():
    with pytest.raises(ValueError, match="too large"):
        multiexp.radial(9, 10**400)


def test_sg0_names_the_elements_that_it_has():
    with pytest.raises(ValueError, match="H, Li to F and Na to Cl, but not Z = 10"):
        multiexp.sg0("Ne")


@pytest.mark.parametrize(
    ("function", "arguments"),
    [
        (multiexp.rule, [2.0]),
        (multiexp.rule, [True]),
        (multiexp.rule, ["2"]),
        (multiexp.radial, [2, "1.3"]),
        (multiexp.radial, [2, np.complex128(1 + 1j)]),
        (multiexp.radial, [2, np.complex64(1 + 1j)]),
        (multiexp.shells, ["O", 75]),
        (multiexp.shells, [75, 8.0]),
        (multiexp.shells, [75, True]),
        (multiexp.shells, [75, None]),
        (multiexp.shells, [75, "O", 1.3]),
        (multiexp.shell_count, [1e-7, "O"]),
    ],
)
def test_a_wrong_type_is_a_type_error(function, arguments):
    with pytest.raises(TypeError):
        function(*arguments)


def test_numpy_is_the_only_dependency_and_pyscf_waits_until_it_is_used():
    needs = [
        re.findall(r"^\w+|extra == .\w+.", line)
        for line in metadata.requires("multiexp")
    ]
    assert needs == [["numpy"], ["pyscf", "extra == 'pyscf'"]]
    program = """
import sys, multiexp
assert not {"pyscf", "scipy"} & set(sys.modules)
assert multiexp.pyscf.Grids.__module__ == "multiexp.pyscf"
"""
    subprocess.run([sys.executable, "-c", program], check=True)
    assert not hasattr(multiexp, "psi4")


def test_the_version_is_that_of_the_crates():
    printed = subprocess.check_output(["multiexp", "--version"], text=True)
    assert printed.split() == ["multiexp", multiexp.__version__]
    assert metadata.version("multiexp") == multiexp.__version__
