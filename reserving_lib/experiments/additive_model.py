"""Simulations of the additive model."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from reserving_lib.data import arguments
from reserving_lib.data.arrays import Floats
from reserving_lib.data.errors import DataError
from reserving_lib.data.kinds import Numbers

NOISES = ("normal", "skewed")


def simulate_additive(
    v: Floats, beta: Floats, sigma2: Floats, draws: int, rng: np.random.Generator
) -> Floats:
    """Squares of independent normal increments, with E Z_ik = v_i β_k and var Z_ik = v_i σ_k².

    Parameters
    ----------
    v : ndarray
        The volume of each origin.
    beta, sigma2 : ndarray
        The loss ratio β_k and the variance σ_k² of each lag.
    draws : int
        How many to simulate.
    rng : Generator
        The source of the random numbers.

    Returns
    -------
    ndarray
        Increments, of shape (draws, origins, lags).

    Examples
    --------
    >>> v, beta, rng = np.array([100, 200]), np.array([0.5, 0.2]), np.random.default_rng(0)
    >>> Z = experiments.simulate_additive(v, beta, np.ones(2), 20_000, rng)
    >>> Z.mean(axis=0).round().tolist()
    [[50.0, 20.0], [100.0, 40.0]]
    """
    return rng.normal(np.outer(v, beta), np.sqrt(np.outer(v, sigma2)), (draws, len(v), len(beta)))


def power_weights(v: Floats, power: Any) -> Floats:
    """Weights in proportion to v_i ** power, adding up to 1. One row for each power."""
    weights = (v / v.mean()) ** np.asarray(power, dtype=float)[..., None]
    return weights / weights.sum(axis=-1, keepdims=True)


def ratio_variances(v: Floats, cv: float, variance_power: float) -> Floats:
    """var(Z_i / (v_i β)), if var Z_i goes like v_i ** variance_power. At the mean v it is cv²."""
    return cv**2 * (v / v.mean()) ** (variance_power - 2)


def weighted_mean_errors(
    volumes: Numbers,
    *,
    powers: Numbers,
    cv: float,
    variance_power: float = 1.0,
    noise: str = "normal",
    draws: int = 4000,
    seed: int = 0,
) -> pd.DataFrame:
    """Simulated relative errors of weighted means of one lag's ratios Z_i / v_i.

    Parameters
    ----------
    volumes : Numbers
        The v_i, all positive.
    powers : Numbers
        One for each estimator, whose weights are in proportion to v_i ** power.
    cv : float
        The coefficient of variation of an increment of average volume.
    variance_power : float, default 1.0
        var Z_i is in proportion to v_i ** variance_power. The additive model has 1.
    noise : str, default "normal"
        "normal", or "skewed" for a shifted exponential with the same two moments.
    draws : int, default 4000
        How many to simulate.
    seed : int, default 0
        The same seed gives the same draws.

    Returns
    -------
    DataFrame
        A row for each draw, and a column for each power.

    Examples
    --------
    >>> errors = experiments.weighted_mean_errors([1, 2, 10], powers=[0, 1, 2], cv=0.2)
    >>> float(errors.std().idxmin())  # weights in proportion to the volumes are best
    1.0
    """
    v, exponents = arguments.numbers(volumes, "volumes"), arguments.numbers(powers, "powers")
    if not v.size or (v <= 0).any():
        raise DataError("volumes must be one or more positive numbers.")
    variances = ratio_variances(
        v, arguments.number(cv, "cv", above=0), arguments.number(variance_power, "variance_power")
    )
    rng, shape = np.random.default_rng(seed), (arguments.count(draws, "draws", least=1), len(v))
    skewed = arguments.choice(noise, "noise", NOISES) == "skewed"
    shocks = rng.standard_exponential(shape) - 1 if skewed else rng.standard_normal(shape)
    errors = (shocks * np.sqrt(variances)) @ power_weights(v, exponents).T
    return pd.DataFrame(errors, columns=pd.Index(exponents, name="power"))
