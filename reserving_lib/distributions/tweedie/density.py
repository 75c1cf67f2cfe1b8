"""The density of the standard Tweedie variable W, whose mean and variance are both ν.

Every other Tweedie variable is a multiple of one of these. The functions take flat arrays of
positive, finite points u and volumes ν.
"""

import math
from collections.abc import Iterator

import numpy as np
from scipy import special

from reserving_lib.data.arrays import Floats, Integers
from reserving_lib.data.errors import DataError
from reserving_lib.distributions.tweedie import formulas

_LOG_2PI = math.log(2 * math.pi)
_TERMS_AT_ONCE = 2**16
_MOST_TERMS = 2**22


def log_density(u: Floats, nu: Floats, p: float) -> Floats:
    """log f(u), or log P(W = u) for p = 1: its value if the mean were u, less half the deviance.

    So the series is only ever summed in the middle of a distribution, however far out u lies.
    """
    log_ratio = _log_ratio(u, nu)
    log_volume = np.log(nu) + (2 - p) * log_ratio  # with the mean u and the same dispersion
    if 1 < p < 2:
        centre = _log_series(log_volume - math.log(2 - p), (2 - p) / (p - 1))
    else:
        centre = (log_volume - _LOG_2PI) / 2 - (stirling_error(np.exp(log_volume)) if p < 3 else 0)
    return centre - np.log(u) - _half_deviance(u, nu, log_ratio, p)


def stirling_error(n: Floats) -> Floats:
    """log n! − log(√(2πn) (n/e)^n), without subtracting two large numbers."""
    small, r = np.minimum(n, 30.0), 1 / np.maximum(n, 30.0)
    direct = special.gammaln(small + 1) - (small + 0.5) * np.log(small) + small - _LOG_2PI / 2
    return np.where(
        n < 30, direct, r * (1 / 12 - r**2 * (1 / 360 - r**2 * (1 / 1260 - r**2 / 1680)))
    )


def poisson_gap(n: Floats, log_mean: Floats) -> Floats:
    """n log(n/m) − n + m: how far a count n lies from the Poisson mean m."""
    m = np.exp(log_mean)
    unit = np.maximum(m, 1.0)
    # log1p keeps the digits when n and m are large and close; a small m may underflow.
    log_ratio = np.log1p(np.maximum((n - unit) / unit, 1e-16 - 1)) - np.minimum(log_mean, 0)
    return n * log_ratio - (n - m)


def windows(
    peak: Floats, reach: Floats, width: Floats
) -> Iterator[tuple[Integers, Floats, Floats]]:
    """The counts n ≥ 1 within `reach` of each peak, in batches of (rows, counts, step).

    A bump that is smooth on the scale `width` is summed exactly, to rounding, by every step-th
    term times the step. The work is therefore the same for ten payments and for a billion.
    """
    step = np.maximum(1, np.floor(width / 3))
    first = np.maximum(1, np.floor(peak - reach))
    terms = 8 * np.ceil(((peak + reach - first) / step + 1) / 8)
    if terms.max(initial=0) > _MOST_TERMS:
        raise DataError("The power is too close to 1 for so small a dispersion. Give power=1.")
    for count in np.unique(terms):
        alike = np.flatnonzero(terms == count)
        for rows in np.array_split(alike, math.ceil(len(alike) * count / _TERMS_AT_ONCE)):
            yield rows, first[rows, None] + step[rows, None] * np.arange(count), step[rows]


def _log_series(log_peak: Floats, a: float) -> Floats:
    """log of u·f(u) at the mean u of a Poisson(peak) sum of gamma amounts with shape a.

    The n-th term is √a/(2π) · exp(−e(n) − e(na) − (1+a)·gap(n)), where e is Stirling's error.
    """
    peak = np.exp(np.minimum(log_peak, 600))
    width = np.sqrt(peak / (1 + a))
    total = np.empty_like(peak)
    # So wide a bump is a normal curve to twelve digits, and has this sum.
    wide = width > 1e6
    total[wide] = (_LOG_2PI + log_peak[wide] - math.log1p(a)) / 2 - _errors(peak[wide], a)
    narrow = np.flatnonzero(~wide)
    reach = 9 * width[narrow] + 1 + 16 / (1 + a) ** 0.5
    for rows, n, step in windows(peak[narrow], reach, width[narrow]):
        terms = -_errors(n, a, whole=True) - (1 + a) * poisson_gap(n, log_peak[narrow[rows], None])
        largest = terms.max(axis=1)
        total[narrow[rows]] = largest + np.log(step * np.exp(terms - largest[:, None]).sum(axis=1))
    return total + math.log(a) / 2 - _LOG_2PI


def _errors(n: Floats, a: float, *, whole: bool = False) -> Floats:
    if whole and n.max(initial=0) < n.size:  # many points share a few counts
        return _errors(np.arange(1, n.max() + 1), a)[n.astype(int) - 1]
    return stirling_error(n) + stirling_error(n * a)


def _log_ratio(u: Floats, nu: Floats) -> Floats:
    close = np.abs(u - nu) < nu / 2
    return np.where(close, np.log1p(np.where(close, u - nu, 0) / nu), np.log(u) - np.log(nu))


def _half_deviance(u: Floats, nu: Floats, L: Floats, p: float) -> Floats:
    with np.errstate(over="ignore", invalid="ignore"):
        half = formulas.half_deviance(u, nu, L, p)
    return np.where(np.isnan(half), np.inf, half)
