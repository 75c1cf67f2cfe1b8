"""Expected increments of a book that departs from its pattern, with no randomness at all."""

from __future__ import annotations

import numpy as np

from reserving_lib.data.arrays import Floats, hide_future, increments, latest
from reserving_lib.data.pattern import Pattern


def disturbed_increments(
    pattern: Pattern,
    *,
    growth: float = 0.0,
    inflation: float = 0.0,
    jump: float = 0.0,
    speed: float = 0.0,
) -> Floats:
    """The square of increments of origins that would each cost 1,000 if left undisturbed.

    Parameters
    ----------
    pattern : Pattern
        The undisturbed pattern. A tail is left out.
    growth : float, default 0.0
        Origin i is larger by the factor (1 + growth)^i.
    inflation : float, default 0.0
        Calendar year i + k costs more by the factor (1 + inflation)^(i + k).
    jump : float, default 0.0
        Claims costs rise by this share in the last known calendar year but one, and stay there.
    speed : float, default 0.0
        Origin i has the rates γ_k^((1 − speed)^i), so that each pays sooner than the last.

    Returns
    -------
    ndarray
        Origins by lags, the future included. Nothing is random.

    Examples
    --------
    >>> pattern = rl.Pattern.from_rates([0.6, 1.0])
    >>> experiments.disturbed_increments(pattern, inflation=0.1).round().tolist()
    [[600.0, 440.0], [660.0, 484.0]]
    """
    n = len(pattern) - 1
    i, k = np.indices((n + 1, n + 1))
    percentages = increments((pattern.rates / pattern.rates[-1]) ** (1 - speed) ** i)
    prices = (1 + inflation) ** (i + k) * (1 + jump * (i + k >= n - 1))
    return 1000 * (1 + growth) ** i * percentages * prices


def true_and_estimated_reserve(Z: Floats) -> tuple[float, float]:
    """A square's true total reserve, and its estimate from the rates of the oldest origin.

    Parameters
    ----------
    Z : ndarray
        Increments, with as many origins as lags and the future included.

    Returns
    -------
    tuple[float, float]
        The true reserve, then the estimate.

    Examples
    --------
    >>> experiments.true_and_estimated_reserve(np.array([[50.0, 50.0], [80.0, 20.0]]))
    (20.0, 80.0)
    """
    S = Z.cumsum(axis=1)
    paid, rates = latest(hide_future(S)), S[0] / S[0, -1]
    return float((S[:, -1] - paid).sum()), float((paid / rates[::-1] - paid).sum())
