"""Simulated squares from Mack's chain-ladder model, with gamma steps."""

from __future__ import annotations

from typing import Any

import numpy as np

from reserving_lib.data import arguments
from reserving_lib.data.arrays import Floats
from reserving_lib.data.errors import DataError
from reserving_lib.data.kinds import Numbers


def simulate_mack(
    first_column: Numbers,
    factors: Numbers,
    sigma2: Numbers,
    draws: int,
    rng: np.random.Generator,
    power: float = 1.0,
) -> Floats:
    """Cumulative squares with E S_ik = φ_k S and var S_ik = σ_k² S^power, given S = S_i,k−1.

    Parameters
    ----------
    first_column : Numbers
        Each origin's amount at the first lag, the same in every draw.
    factors, sigma2 : Numbers
        φ_k and σ_k², for each lag after the first. σ_k² = 0 is a certain step.
    draws : int
        How many to simulate.
    rng : Generator
        The source of the random numbers.
    power : float, default 1.0
        Mack's model has 1.

    Returns
    -------
    ndarray
        Of shape (draws, origins, lags). The origins are independent.

    Notes
    -----
    Where φ_k > 1 the increment is gamma distributed, so the amounts rise. Elsewhere the new
    cumulative amount is, so they may fall but never turn negative.

    Examples
    --------
    >>> S = experiments.simulate_mack([100], [1.5, 1.2], [1, 1], 20_000, np.random.default_rng(0))
    >>> S.mean(axis=0).round().tolist()
    [[100.0, 150.0, 180.0]]
    """
    start, phi, s2 = _checked(first_column, factors, sigma2)
    power = arguments.number(power, "power")
    S = np.empty((arguments.count(draws, "draws", least=1), len(start), len(phi) + 1))
    S[..., 0] = start
    for k in range(1, len(phi) + 1):
        before = S[..., k - 1]
        kept = before if phi[k - 1] > 1 else 0.0
        S[..., k] = kept + _gamma(phi[k - 1] * before - kept, s2[k - 1] * before**power, rng)
    return S


def _gamma(mean: Floats, variance: Floats, rng: np.random.Generator) -> Floats:
    random = (mean > 0) & (variance > 0)
    scale = np.divide(variance, mean, out=np.ones_like(mean), where=random)
    return np.where(random, rng.gamma(mean / scale, scale), mean)


def _checked(first_column: Any, factors: Any, sigma2: Any) -> tuple[Floats, Floats, Floats]:
    start = arguments.numbers(first_column, "first_column")
    phi, s2 = arguments.numbers(factors, "factors"), arguments.numbers(sigma2, "sigma2")
    if len(s2) != len(phi):
        raise DataError(f"sigma2 has {len(s2)} values, but needs {len(phi)}: one for each factor.")
    for name, values in (("first_column", start), ("factors", phi), ("sigma2", s2)):
        if (values < 0).any():
            at = int(np.argmax(values < 0))
            raise DataError(f"{name}[{at}] is {values[at]:g}. The model needs zero or more.")
    return start, phi, s2
