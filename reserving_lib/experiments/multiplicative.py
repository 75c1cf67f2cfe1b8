"""Simulated squares from the multiplicative model, with independent gamma increments."""

from __future__ import annotations

import numpy as np

from reserving_lib.data.arrays import Floats


def simulate_multiplicative(
    alpha: Floats, gamma: Floats, dispersion: float, draws: int, rng: np.random.Generator
) -> Floats:
    """Cumulative squares with gamma increments: E Z_ik = α_i ϑ_k and var Z_ik = ψ α_i ϑ_k.

    Parameters
    ----------
    alpha : ndarray
        The expected ultimate of each origin.
    gamma : ndarray
        The cumulative rates γ_k, whose steps are the ϑ_k.
    dispersion : float
        The ψ of every cell. The increments are independent.
    draws : int
        How many to simulate.
    rng : Generator
        The source of the random numbers.

    Returns
    -------
    ndarray
        Of shape (draws, origins, lags).

    Examples
    --------
    >>> alpha, gamma, rng = np.array([100, 200]), np.array([0.6, 1]), np.random.default_rng(0)
    >>> S = experiments.simulate_multiplicative(alpha, gamma, 1, 20_000, rng)
    >>> S.mean(axis=0).round().tolist()
    [[60.0, 100.0], [120.0, 200.0]]
    """
    means = np.outer(alpha, np.diff(gamma, prepend=0.0))
    return rng.gamma(means / dispersion, dispersion, (draws, *means.shape)).cumsum(axis=-1)
