"""The mean square error of any grid on the training atoms, over all orientations.

It has a radial part, from the profiles, and an angular part, from C_l(r, r′). Both are
smooth in the grid, so no lucky orientation can be fitted. The radial part is also a mean
over nearby scales, so no lucky zero can be either.
"""

import numpy as np
from scipy.interpolate import make_interp_spline

from ..cache import Array, digest
from ..densities.profile import TRAINING_POINTS, Stencil, splines
from ..densities.spheres import DEGREES, RESOLVED, SIZES, aliasing
from ..densities.survey import FEWER_RADII, PAIRS, QUANTITIES, RADII, Single
from ..grid import Grid
from .sites import Site

HEDGE = 0.1
"""The errors of two shells may cancel, but this share of that is not counted on."""

_SCALES = np.exp([-0.06, -0.03, 0.0, 0.03, 0.06])
_BONDS = np.exp([-0.06, -0.03, 0.0, 0.03, 0.06])  # Other molecules have other lengths.
_ALIKE, _ALIKE_IN_A_CROWD = 4, 10  # So many atoms are taken to share a radial error.
# Beyond the degrees that are resolved, C_l falls as a power between these.
_POWERS = (3, 20)
_BETWEEN_RADII = make_interp_spline(np.log(RADII), np.eye(len(RADII)))
_FROM_FEWER = make_interp_spline(np.log(FEWER_RADII), np.eye(len(FEWER_RADII)))(
    np.log(RADII)
)
_LIFT = 1e9  # Keeps the products of small values normal in single precision.


def _single(values: Array) -> Single:
    """For speed. Subnormal numbers would undo that, so tiny values become 0."""
    kept = abs(values) > 1e-9 * abs(values).max(initial=0)
    return np.where(kept, values, 0).astype(np.float32)


def _interpolation(r: Array, derivative: int = 0) -> Array:
    """From values at `RADII` to those at r, or their derivatives by ln r."""
    inside = (r >= RADII[0]) & (r <= RADII[-1])
    return np.asarray(_BETWEEN_RADII(np.log(r), derivative) * inside[:, None])


def _beyond(covariances: Single) -> Array:
    """By quantity, C_l at the degrees beyond `RESOLVED`, over the mean of its last three.

    It goes on falling as it does there: steeply for the electrons, and hardly at all for a
    Minnesota functional.
    """
    resolved = covariances[..., (covariances[:, -1] != 0).any(axis=0)].astype(float)
    earlier, last = (
        np.linalg.norm(resolved[:, k:][:, :3], axis=(1, 2)) + 1e-40 for k in (-7, -3)
    )
    slopes = np.log(earlier / last) / np.log(RESOLVED[-2] / RESOLVED[-6])
    ratios = RESOLVED[-2] / np.array(DEGREES[len(RESOLVED) :])
    return np.asarray(ratios ** np.clip(slopes, *_POWERS)[:, None])


class _Sums:
    """What a radial rule takes of each B-spline, at each of `_SCALES`."""

    def __init__(self, r: Array, dr: Array, width: int) -> None:
        self.stencil = Stencil(np.outer(_SCALES, r).ravel(), TRAINING_POINTS)
        self.dr = np.outer(_SCALES, dr).ravel()
        rows = np.repeat(np.arange(len(_SCALES)), len(r))
        self.places = rows[:, None] * width + self.stencil.columns
        terms = self.stencil.values * self.dr[:, None]
        sums = np.bincount(self.places.ravel(), terms.ravel(), len(_SCALES) * width)
        self.matrix = sums.reshape(len(_SCALES), width)
        self.matrix[:, -1] = -1  # The last column of a profile is its exact integral.


class Pooled:
    """A weighted sum of mean square errors, with its derivatives by each r and dr."""

    def __init__(self, profiles: Array, covariances: Array) -> None:
        tall = len(profiles) > profiles.shape[1]
        self._profiles = np.asarray(np.linalg.qr(profiles, "r")) if tall else profiles
        shifts = [_interpolation(RADII * factor) for factor in _BONDS]
        self._covariances = np.mean([t @ covariances @ t.T for t in shifts], axis=0)
        # By sphere, the sum over degrees for one shell with itself.
        self._own = np.tensordot(np.einsum("laa->al", aliasing()), self._covariances, 1)

    def radial(self, r: Array, dr: Array) -> tuple[float, Array, Array]:
        sums = _Sums(r, dr, self._profiles.shape[1])
        errors = sums.matrix @ self._profiles.T
        local = (errors @ self._profiles).ravel()[sums.places] * (2 / len(_SCALES))
        by_r = np.einsum("ik,ik->i", local, sums.stencil.slopes()) * sums.dr
        by_dr = np.einsum("ik,ik->i", local, sums.stencil.values)
        by_r, by_dr = (_SCALES @ by.reshape(len(_SCALES), -1) for by in (by_r, by_dr))
        return float((errors**2).sum()) / len(_SCALES), by_r, by_dr

    def angular(
        self, r: Array, dr: Array, points: list[int]
    ) -> tuple[float, Array, Array]:
        values = _interpolation(r)
        weights = values * (dr / r)[:, None]
        # Shells with one sphere act as one.
        used, which = np.unique(np.searchsorted(SIZES, points), return_inverse=True)
        members = np.arange(len(used))[:, None] == which
        fields = (members @ weights) @ self._covariances
        shared = (aliasing()[:, used[:, None], used] @ fields).sum(axis=0)
        by_weight = 2 * (1 - HEDGE) * shared[which]
        for sphere, shells in zip(used, members, strict=True):
            by_weight[shells] += 2 * HEDGE * weights[shells] @ self._own[sphere]
        by_dr = (by_weight * values).sum(axis=1) / r
        along = (by_weight * _interpolation(r, 1)).sum(axis=1) / r
        return float(by_dr @ dr) / 2, (along - by_dr) * dr / r, by_dr

    def pairs(self, r: Array, dr: Array) -> Array:
        """What multiplies A_l, by two shells and by degree."""
        weights = _interpolation(r) * (dr / r)[:, None]
        products = weights @ self._covariances @ weights.T
        return np.ascontiguousarray(np.moveaxis(products, 0, 2))


class Errors:
    """Of some sites. Arrays are by site and by quantity, and 0 where there are no data."""

    def __init__(self, sites: list[Site]) -> None:
        surveys = [site.survey() for site in sites]
        self.digest = digest(*(part for survey in surveys for part in survey))
        counts = np.array([len(survey.terms) for survey in surveys])
        self.known = np.arange(len(QUANTITIES)) < counts[:, None]
        rows = np.vstack([survey.terms for survey in surveys])
        rows = np.c_[splines(rows), rows.sum(axis=1)]
        self._profiles = np.zeros((*self.known.shape, rows.shape[1]))
        self._profiles[self.known] = rows

        axial = np.array([site.axial for site in sites])
        self._axial = self.known & axial[:, None]
        series = [surveys[k].harmonics for k in np.flatnonzero(axial)]
        nothing = np.zeros((0, len(DEGREES), len(RADII)), np.float32)
        self._series = np.concatenate([nothing, *series]).swapaxes(0, 1).copy()
        self._spatial = []
        for k in np.flatnonzero(~axial):
            whole = surveys[k].harmonics
            self._spatial.append((k, whole, whole[:, -3:].mean(axis=1), _beyond(whole)))

        # Like atoms have like radial errors, which add up faster than random ones do.
        crowded = np.array([site.crowded for site in sites])
        for site, profiles in zip(sites, self._profiles, strict=True):
            if not site.crowded:
                profiles *= np.sqrt(min(site.alike, _ALIKE))
        if crowded.any():
            bias = self._profiles[crowded].mean(axis=0)
            self._profiles[crowded] += (_ALIKE_IN_A_CROWD**0.5 - 1) * bias

    def squares(self, grid: Grid) -> Array:
        """The radial part and the angular one."""
        r, u, points = grid
        sums = _Sums(r, u / r**2, self._profiles.shape[2])
        radial = ((self._profiles @ sums.matrix.T) ** 2).mean(axis=2)

        index = np.searchsorted(SIZES, points)
        hedged = 1 - HEDGE + HEDGE * np.eye(len(points))
        shells = aliasing()[:, index[:, None], index] * hedged
        weights = _interpolation(r) * (u / r**3)[:, None]
        angular, single = np.zeros_like(radial), _single(weights.T * _LIFT)
        axial = np.zeros(self._series.shape[1])
        for series, matrix in zip(self._series, _single(shells), strict=True):
            values = series @ single
            axial += np.einsum("ir,ir->i", values @ matrix, values)
        angular[self._axial] = abs(axial) / _LIFT**2

        weights = weights @ _FROM_FEWER
        fewer = weights.T @ shells @ weights * (2 - np.eye(len(FEWER_RADII)))
        low, high = np.split(fewer[:, *PAIRS].astype(np.float32), [len(RESOLVED)])
        for k, covariances, last, beyond in self._spatial:
            resolved = covariances.reshape(len(last), -1) @ low.ravel()
            angular[k, : len(last)] = abs(resolved + (last @ high.T * beyond).sum(1))
        return np.array([radial, angular])

    def pooled(self, slopes: Array) -> Pooled:
        """With this weight on each of `squares`."""
        radial, weights = slopes
        upper = np.zeros((len(DEGREES), len(PAIRS[0])))
        for k, covariances, last, beyond in self._spatial:
            row = weights[k, : len(last)].astype(np.float32)
            upper[: len(RESOLVED)] += np.tensordot(row, covariances, 1)
            upper[len(RESOLVED) :] += (beyond.T.astype(np.float32) * row) @ last
        fewer = np.zeros((len(DEGREES), len(FEWER_RADII), len(FEWER_RADII)))
        fewer[:, *PAIRS] = fewer[:, *PAIRS[::-1]] = upper
        whole = _FROM_FEWER @ fewer @ _FROM_FEWER.T
        single = _single(np.sqrt(weights[self._axial])[:, None])
        for matrix, series in zip(whole, self._series, strict=True):
            scaled = series * single
            matrix += scaled.T @ scaled
        return Pooled((self._profiles * np.sqrt(radial)[..., None])[radial > 0], whole)
