"""The score of a molecule: its grid's error over that of PySCF's grid at the same level."""

import numpy as np

from .cache import Array

WORST = 2.5
"""No molecule may score more in the default partition."""


def floor(level: int) -> float:
    """It is added to both errors, so that PySCF's lucky zeros do not count."""
    return float(10 ** (-4.5 - level / 2))


def score(errors: Array, stock: Array, level: int) -> Array:
    """The geometric mean over the last axis, that of the integrands, of rms errors."""
    ratios = (errors + floor(level)) / (stock + floor(level))
    return np.asarray(np.exp(np.log(ratios).mean(axis=-1)))
