"""Tail probabilities and quantiles of the standard Tweedie variable W, on flat arrays."""

import math

import numpy as np
from scipy import special

from reserving_lib.data.arrays import Floats, Mask
from reserving_lib.distributions.tweedie import formulas
from reserving_lib.distributions.tweedie.density import poisson_gap, stirling_error, windows

_TINY = 1e-300
_LARGE_SHAPE = 1e5


def on_lattice(u: Floats) -> Floats:
    """Points that miss a whole number by rounding alone, as 0.3/0.1 does, moved on to it."""
    whole = np.round(u)
    return np.where(np.isclose(u, whole, rtol=1e-12, atol=0), whole, u)


def tail(u: Floats, nu: Floats, p: float, *, upper: bool) -> Floats:
    """P(W > u) if `upper`, or else P(W ≤ u), for finite u ≥ 0. Neither is 1 less the other."""
    if p <= 2:  # beyond this point the upper tail underflows
        u = np.minimum(u, nu + 1e3 * (np.sqrt(nu) + 1))
    if p == 1:
        return _gamma_tail(np.floor(on_lattice(u)) + 1, nu, not upper)
    if p < 2:
        return _mixture(u, nu, p, upper)
    if p == 2:
        return _gamma_tail(nu, u, upper)
    root = np.sqrt(np.maximum(u, _TINY))
    with np.errstate(over="ignore"):
        z = (u - nu) / root
        mirror = np.exp(-(z**2) / 2) * special.erfcx((u + nu) / root / math.sqrt(2)) / 2
    return np.clip(special.ndtr(-z) - mirror if upper else special.ndtr(z) + mirror, 0, 1)


def quantile(q: Floats, nu: Floats, p: float, *, upper: bool) -> Floats:
    """The least u with P(W ≤ u) ≥ q, or if `upper` with P(W > u) ≤ q, for 0 < q < 1."""
    if p == 2 and (nu < _LARGE_SHAPE).all():
        return (special.gammainccinv if upper else special.gammaincinv)(nu, q)
    # A sum that is nearly 1 has lost its last digits, so the other tail serves.
    if (far := q > 1 - 1e-6).any():
        u = np.empty_like(q)
        u[far] = quantile(1 - q[far], nu[far], p, upper=not upper)
        u[~far] = quantile(q[~far], nu[~far], p, upper=upper)
        return u

    def reached(u: Floats) -> Mask:
        shares = tail(u.ravel(), np.broadcast_to(nu, u.shape).ravel(), p, upper=upper)
        return shares.reshape(u.shape) <= q if upper else shares.reshape(u.shape) >= q

    low, high = np.full(q.shape, _TINY), nu + 3 * np.sqrt(nu) + 1
    at_zero = reached(low)
    while not (enough := reached(high)).all():
        high = np.where(enough, high, 4 * high)
    # Cut log u from 300 decades down to 14 digits: in halves, or faster if the points are few.
    bits = 4 if q.size <= 4 else 1
    cuts = np.arange(1, 2**bits)[:, None] / 2**bits
    for _ in range(56 // bits):
        u = low ** (1 - cuts) * high**cuts
        enough = reached(u)
        high = np.where(enough, u, high).min(axis=0)
        low = np.where(enough, low, u).max(axis=0)
    return np.where(at_zero, 0.0, np.round(high) if p == 1 else high)


def _gamma_tail(shape: Floats, x: Floats, upper: bool) -> Floats:
    shape, x = np.broadcast_arrays(shape, x)
    shares = (special.gammaincc if upper else special.gammainc)(shape, x)
    # SciPy loses the far left tail of a large shape. There the saddlepoint formula has ten digits.
    far = (shape > _LARGE_SHAPE) & (x < shape - 4 * np.sqrt(shape)) & (x > shape / 2)
    if far.any():
        e, root = (x[far] - shape[far]) / shape[far], np.sqrt(shape[far])
        z = -root * np.sqrt(2 * (e - np.log1p(e)))
        left = special.ndtr(z) + np.exp(-(z**2) / 2) / math.sqrt(2 * math.pi) * (
            1 / z - 1 / (e * root)
        )
        shares[far] = 1 - left if upper else left
    return shares


def _mixture(u: Floats, nu: Floats, p: float, upper: bool) -> Floats:
    """Σ P(N = n) · P(a gamma amount of shape n·a lies on that side of u)."""
    rate, a, b = formulas.poisson_gamma(1.0, nu, p)
    likeliest = u ** (2 - p) * nu ** (p - 1) / (2 - p)
    peak = np.maximum(rate, likeliest) if upper else np.minimum(rate, likeliest)
    total = np.zeros_like(u) if upper else np.exp(-rate)
    for rows, n, step in windows(peak, 9 * np.sqrt(peak) + 16, np.sqrt(peak / (1 + a))):
        log_weights = -poisson_gap(n, np.log(rate[rows, None])) - stirling_error(n)
        weights = np.exp(log_weights) / np.sqrt(2 * math.pi * n)
        total[rows] += step * (weights * _gamma_tail(n * a, u[rows, None] / b, upper)).sum(axis=1)
    return np.minimum(total, 1.0)
