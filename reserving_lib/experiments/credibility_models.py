"""Simulated squares from the credibility models, and what estimating their parameters costs."""

from __future__ import annotations

import numpy as np
import pandas as pd

from reserving_lib.data import arrays
from reserving_lib.data.arrays import Floats
from reserving_lib.data.kinds import Numbers
from reserving_lib.data.pattern import rates_from_factors
from reserving_lib.methods.chain_ladder.formulas import development_factors
from reserving_lib.methods.credibility import formulas
from reserving_lib.methods.credibility.formulas import (
    credibility_level,
    credibility_weight,
    reserve_msep,
)


def simulate_levels(
    alpha: Floats, tau: float, draws: int, rng: np.random.Generator, *, shared: bool = False
) -> Floats:
    """Gamma distributed levels M_i, with mean α_i and standard deviation τ α_i.

    Parameters
    ----------
    alpha : ndarray
        The prior mean of each origin.
    tau : float
        The coefficient of variation of a level.
    draws : int
        How many to simulate.
    rng : Generator
        The source of the random numbers.
    shared : bool, default False
        Whether one factor moves all the levels of a draw. Otherwise they are independent.

    Returns
    -------
    ndarray
        Of shape (draws, origins).

    Examples
    --------
    >>> rng = np.random.default_rng(0)
    >>> levels = experiments.simulate_levels(np.array([100, 200]), 0.1, 20_000, rng)
    >>> levels.std(axis=0).round().tolist()
    [10.0, 20.0]
    """
    return alpha * rng.gamma(1 / tau**2, tau**2, (draws, 1 if shared else len(alpha)))


def simulate_amounts(
    levels: Floats, gamma: Floats, dispersion: float | Floats, rng: np.random.Generator
) -> Floats:
    """Cumulative squares whose gamma increments have mean M_i ϑ_k and variance ψ M_i ϑ_k.

    Parameters
    ----------
    levels : ndarray
        The M_i, such as those of `simulate_levels`.
    gamma : ndarray
        The cumulative rates γ_k, whose steps are the ϑ_k.
    dispersion : float or ndarray
        ψ: one number, or a column with one for each origin.
    rng : Generator
        The source of the random numbers.

    Returns
    -------
    ndarray
        In the shape of `levels`, with a last axis for the lags.

    Examples
    --------
    >>> levels, gamma = np.full(20_000, 100.0), np.array([0.6, 1.0])
    >>> S = experiments.simulate_amounts(levels, gamma, 1.0, np.random.default_rng(0))
    >>> S.mean(axis=0).round().tolist()
    [60.0, 100.0]
    """
    means = levels[..., None] * arrays.increments(gamma)
    return rng.gamma(means / dispersion, dispersion).cumsum(axis=-1)


def simulate_witting(
    alpha: float,
    variance: float,
    gamma: Numbers,
    draws: int,
    rng: np.random.Generator,
    concentration: float = np.inf,
) -> Floats:
    """Cumulative numbers of claims of one origin, in Witting's model.

    Parameters
    ----------
    alpha, variance : float
        The mean and the variance of the total. It is binomial, Poisson or negative binomial, as
        its variance is below, at or above its mean.
    gamma : Numbers
        The cumulative rates γ_k, which must end at 1.
    draws : int
        How many to simulate.
    rng : Generator
        The source of the random numbers.
    concentration : float, optional
        If it is finite, each draw has its own Dirichlet pattern, as in Hesselager and Witting's
        model. The smaller it is, the more the patterns differ.

    Returns
    -------
    ndarray
        Of shape (draws, lags).

    Notes
    -----
    A binomial's number of trials is rounded up, which can add a little variance.

    Examples
    --------
    >>> S = experiments.simulate_witting(50, 150, [0.6, 1], 20_000, np.random.default_rng(0))
    >>> S.mean(axis=0).round().tolist()
    [30.0, 50.0]
    """
    if variance > alpha:
        totals = rng.negative_binomial(alpha**2 / (variance - alpha), alpha / variance, draws)
    elif variance < alpha:
        trials = int(np.ceil(alpha**2 / (alpha - variance) * (1 - 1e-12)))
        totals = rng.binomial(trials, min(alpha / trials, 1.0), draws)
    else:
        totals = rng.poisson(alpha, draws)
    theta = arrays.increments(np.asarray(gamma, dtype=float))
    if np.isfinite(concentration):
        theta = rng.dirichlet(concentration * theta, draws)
    return rng.multinomial(totals, theta).cumsum(axis=-1).astype(float)


def repeated_credibility_fits(
    squares: Floats, alpha: Floats, gamma: Floats | None = None
) -> pd.DataFrame:
    """`rl.de_vylder_mack` with estimated ψ and τ², on the upper triangle of each square.

    Parameters
    ----------
    squares : ndarray
        Cumulative amounts, of shape (draws, origins, lags).
    alpha : ndarray
        The prior mean of each origin.
    gamma : ndarray, optional
        The cumulative rates. By default they are estimated too, by chain ladder.

    Returns
    -------
    DataFrame
        A row for each square: the estimates "psi" and "tau2", the youngest origin's "credibility",
        the "error" that the total reserve really makes, and the "msep" stated for it.

    Examples
    --------
    >>> alpha, gamma, rng = np.full(4, 1000.0), np.arange(1, 5) / 4, np.random.default_rng(0)
    >>> levels = experiments.simulate_levels(alpha, 0.1, 10_000, rng)
    >>> squares = experiments.simulate_amounts(levels, gamma, 5, rng)
    >>> round(float(experiments.repeated_credibility_fits(squares, alpha, gamma)["psi"].mean()))
    5
    """
    S = arrays.hide_future(squares)
    rates = rates_from_factors(development_factors(S)) if gamma is None else gamma
    omega = np.abs(np.diff(rates, prepend=0.0, append=1.0))
    steps = formulas.known_steps(S, rates, omega)
    seen = formulas.experience(steps, omega)
    freedom = formulas.degrees_of_freedom(steps, pattern_fitted=gamma is None)
    psi = formulas.estimate_dispersion(steps, seen.own_level, alpha, freedom)
    within = psi[:, None] * alpha
    tau2 = formulas.estimate_tau2(seen, alpha, within)
    between = tau2.clip(0)[:, None] * alpha**2
    c = credibility_weight(seen.evidence, within, between)
    reserves = seen.unpaid * credibility_level(c, seen.own_level, alpha)
    return pd.DataFrame(
        {
            "psi": psi,
            "tau2": tau2,
            "credibility": c[:, -1],
            "error": (reserves - squares[..., -1] + arrays.latest(S)).sum(axis=-1),
            "msep": reserve_msep(seen, within, between).sum(axis=-1),
        }
    )
