"""How the errors of the rate methods grow as the prior gets worse."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import pandas as pd

from reserving_lib.data import arguments, arrays
from reserving_lib.data.errors import DataError
from reserving_lib.data.triangle import Triangle
from reserving_lib.experiments.multiplicative import simulate_multiplicative
from reserving_lib.methods.chain_ladder.method import chain_ladder
from reserving_lib.methods.rates.formulas import pooled_loss_ratio, revised_prior, scaled_up


def rate_method_errors(
    tri: Triangle,
    *,
    prior_cv: Sequence[float],
    bias: float = 0.0,
    claims_cv: float = 0.1,
    draws: int = 4000,
    seed: int = 0,
) -> pd.DataFrame:
    """The root mean squared error of each rate method's total reserve, in simulated triangles.

    Parameters
    ----------
    tri : Triangle
        The true α_i and γ_k are those that chain ladder finds in it. The methods know γ.
    prior_cv : Sequence[float]
        The sizes of the prior's own error to try. Each α̂_i is α_i (1 + bias) times an independent
        lognormal with mean 1 and this coefficient of variation.
    bias : float, default 0.0
        An error common to all the priors. Cape Cod takes the priors as its volumes.
    claims_cv : float, default 0.1
        The coefficient of variation of an average origin's ultimate around its α_i.
    draws : int, default 4000
        How many to simulate.
    seed : int, default 0
        The same seed gives the same draws.

    Returns
    -------
    DataFrame
        A row for each `prior_cv`. A column for each of four methods, and for "True means known".

    Examples
    --------
    >>> errors = experiments.rate_method_errors(rl.datasets.schmidt(), prior_cv=[0.0, 0.4])
    >>> errors[["Bornhuetter–Ferguson", "Loss development"]].idxmin(axis=1).tolist()
    ['Bornhuetter–Ferguson', 'Loss development']
    """
    spreads = arguments.numbers(prior_cv, "prior_cv")
    tilt = 1 + arguments.number(bias, "bias", above=-1)
    fit = chain_ladder(tri)
    alpha, gamma = fit.ultimates.to_numpy(), fit.pattern.rates
    if (alpha <= 0).any() or (np.diff(gamma) < 0).any():
        raise DataError(
            "The simulation draws positive payments, so it needs chain-ladder factors of 1 or "
            "more and positive ultimates. Try a triangle of paid amounts."
        )
    dispersion = arguments.number(claims_cv, "claims_cv", above=0) ** 2 * alpha.mean()
    rng = np.random.default_rng(seed)
    squares = simulate_multiplicative(
        alpha, gamma, dispersion, arguments.count(draws, "draws", least=1), rng
    )
    paid, reached = arrays.at_lags(squares, tri.latest_lags), gamma[tri.latest_lags]
    outcome = (squares[..., -1] - paid).sum(axis=-1)

    sigma = np.sqrt(np.log1p(spreads**2))[:, None, None]
    prior = alpha * tilt * np.exp(sigma * rng.standard_normal(paid.shape) - sigma**2 / 2)
    levels = {
        "Bornhuetter–Ferguson": prior,
        "Benktander": revised_prior(paid, reached, prior, 1),
        "Cape Cod": pooled_loss_ratio(paid, reached, prior)[..., None] * prior,
        "Loss development": scaled_up(paid, reached),
        "True means known": alpha,
    }
    errors = {
        method: np.sqrt(np.mean((level @ (1 - reached) - outcome) ** 2, axis=-1))
        for method, level in levels.items()
    }
    return pd.DataFrame(errors, index=pd.Index(spreads, name="prior_cv"))
