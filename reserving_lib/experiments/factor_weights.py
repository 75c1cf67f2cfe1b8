"""How well weighted means of link ratios estimate a factor, in a simulated world."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from reserving_lib.data import arguments
from reserving_lib.data.arrays import Floats
from reserving_lib.data.errors import DataError
from reserving_lib.data.kinds import Label
from reserving_lib.data.triangle import Triangle
from reserving_lib.experiments.mack_model import simulate_mack
from reserving_lib.methods.base import inputs
from reserving_lib.methods.chain_ladder.formulas import development_factors

NOISE = 0.1
"""The standard deviation of a link ratio, over its mean, for an origin of average size."""


def starts_and_factor(tri: Triangle, lag: Any = None) -> tuple[Floats, float]:
    """The positive amounts from which a lag's link ratios start, and their chain-ladder factor.

    The lag is by default the first that has a factor.
    """
    k = 1 if lag is None else inputs.triangle(tri).lag_position(lag)
    if not 0 < k < len(inputs.triangle(tri).lags):
        raise DataError("The first lag has no factor. Name the lag that the factor leads to.")
    pairs = tri.cumulative[:, k - 1 : k + 1]
    pairs = pairs[(pairs > 0).all(axis=1)]
    if len(pairs) < 2:
        raise DataError(
            f"Lag {tri.lags[k]} has fewer than two link ratios between positive amounts, so "
            "there is nothing to weigh. Choose another with lag=."
        )
    return pairs[:, 0], float(development_factors(pairs)[0])


def factor_deviation(starts: Floats, factor: float, weights: Any, power: float) -> Floats:
    """The exact standard deviation of Σ_j W_j F_j, with W_j ∝ S_j^δ for each δ in `weights`.

    It is the root of Σ_j W_j² var F_j, where var F_j = σ² S_j^(power − 2).
    """
    size = starts / starts.mean()
    W = size ** np.asarray(weights, dtype=float)[..., None]
    return NOISE * factor * np.sqrt(np.sum(W**2 * size ** (power - 2), axis=-1)) / W.sum(axis=-1)


def factor_estimates(
    tri: Triangle,
    *,
    lag: Label | None = None,
    weights: float = 0.0,
    power: float = 1.0,
    drop_highest: bool = False,
    draws: int = 10_000,
    seed: int = 0,
) -> pd.DataFrame:
    """One lag's factor, estimated in each of many simulated columns of link ratios.

    Parameters
    ----------
    tri : Triangle
        Gives the starting amounts and the true factor, but not the noise: an average origin's link
        ratio has a standard deviation of 10% of its mean.
    lag : Label, optional
        The lag that the factor leads to. By default, the first that has a factor.
    weights : float, default 0.0
        The δ of weights in proportion to S^δ, where S is the starting amount.
    power : float, default 1.0
        The true variance of a step is in proportion to S^power.
    drop_highest : bool, default False
        Whether those weights leave out the highest link ratio of each column.
    draws : int, default 10_000
        How many to simulate.
    seed : int, default 0
        The same seed gives the same draws.

    Returns
    -------
    DataFrame
        A row for each draw, with the estimates by "Your weights" and by "Chain ladder".

    Examples
    --------
    >>> experiments.factor_estimates(rl.datasets.schmidt()).mean().round(1).tolist()
    [1.9, 1.9]
    """
    starts, factor = starts_and_factor(tri, lag)
    rng = np.random.default_rng(arguments.count(seed, "seed"))
    size = starts / starts.mean()  # factors have no unit, so neither need the amounts
    S = simulate_mack(size, [factor], [(NOISE * factor) ** 2], draws, rng, power)
    ratios = S[..., 1:] / S[..., :1]
    w = np.ones_like(ratios) * size[:, None] ** (arguments.number(weights, "weights") - 1)
    if drop_highest:
        np.put_along_axis(w, ratios.argmax(axis=-2, keepdims=True), 0.0, axis=-2)
    estimates = {"Your weights": development_factors(S, w), "Chain ladder": development_factors(S)}
    return pd.DataFrame({name: column[:, 0] for name, column in estimates.items()})
