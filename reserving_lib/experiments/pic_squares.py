"""Simulated books that follow the paid-incurred chain, or break one of its assumptions."""

from __future__ import annotations

import numpy as np

from reserving_lib.data.arrays import Floats


def simulate_pic(
    theta: Floats, d: Floats, *, draws: int, rng: np.random.Generator, correlation: float = 0.0
) -> tuple[Floats, Floats]:
    """Full paid and incurred squares from the paid-incurred chain, with as many origins as lags.

    Parameters
    ----------
    theta, d : ndarray
        The means and the variances of (ξ_0, …, ξ_n, ζ_1, …, ζ_n).
    draws : int
        How many to simulate.
    rng : Generator
        The source of the random numbers.
    correlation : float, default 0.0
        Between the ξ and the ζ of one cell. The model has 0.

    Returns
    -------
    tuple[ndarray, ndarray]
        The cumulative paid and incurred amounts, each of shape (draws, origins, lags).

    Examples
    --------
    >>> theta, rng = np.log([100, 1.5, 1.2]), np.random.default_rng(0)
    >>> P, C = experiments.simulate_pic(theta, np.zeros(3), draws=1, rng=rng)  # with no noise
    >>> P[0, 0].round().tolist(), C[0, 0].round().tolist()
    ([100.0, 150.0], [125.0, 150.0])
    """
    lags = (len(d) + 1) // 2
    noise = rng.standard_normal((draws, lags, len(d)))
    noise[..., lags:] = (
        correlation * noise[..., 1:lags] + np.sqrt(1 - correlation**2) * noise[..., lags:]
    )
    x = theta + np.sqrt(d) * noise
    log_paid = np.cumsum(x[..., :lags], axis=-1)
    so_far = np.cumsum(np.insert(x[..., lags:], 0, 0.0, axis=-1), axis=-1)
    return np.exp(log_paid), np.exp(log_paid[..., -1:] - (so_far[..., -1:] - so_far))
