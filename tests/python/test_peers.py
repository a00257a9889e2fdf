"""The other radial rules that `multiexp filter --compare` shows, against PySCF's."""

import csv
import subprocess

import numpy as np
import pytest
from pyscf.dft import radi


# The scales are PySCF's for carbon.
@pytest.mark.parametrize("n", [1, 23, 150])
@pytest.mark.parametrize(
    ("name", "method", "scale"),
    [
        ("Becke", radi.becke, radi.BRAGG_RADII[6] / 2),
        ("Treutler-Ahlrichs", radi.treutler_ahlrichs, 1.1),
        ("Mura-Knowles", radi.mura_knowles, 1.0),
    ],
)
def test_the_peers_that_pyscf_has_give_its_integrals(name, method, scale, n):
    words = f"multiexp filter {n} --kind slater --compare --scale {scale} --format csv"
    printed = subprocess.check_output(words.split(), text=True).splitlines()
    rows = [row[2:] for row in csv.reader(printed) if row[0] == name]
    exponents, errors = np.array(rows, float).T
    r, dr = method(n, 6)
    expected = exponents**3 / 2 * (np.exp(-np.outer(exponents, r)) @ (r**2 * dr))
    # Near the nucleus PySCF forms 1 − x³ or 1 + x, and loses digits.
    bound = 1e-13 + 8 * np.finfo(float).eps * (2 * n) ** 3
    np.testing.assert_allclose(1 + errors, expected, rtol=bound, atol=1e-13)
    moderate = np.argmin(np.abs(exponents - 1))
    assert 1 + errors[moderate] == pytest.approx(expected[moderate], rel=1e-13)
