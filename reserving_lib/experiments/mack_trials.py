"""Mack's method on trial: under inflation, and against the truth of simulated squares."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from reserving_lib.data import arguments, arrays
from reserving_lib.data.arrays import Floats
from reserving_lib.data.calendar_periods import calendar_labels
from reserving_lib.data.errors import DataError
from reserving_lib.data.triangle import Triangle
from reserving_lib.experiments.mack_model import simulate_mack
from reserving_lib.methods.base import diagonals, inputs
from reserving_lib.methods.base.last_sigma import fill_variances
from reserving_lib.methods.chain_ladder.formulas import develop, development_factors
from reserving_lib.methods.mack.formulas import (
    factor_variances,
    prediction_errors,
    variance_parameters,
)
from reserving_lib.methods.mack.result import MackResult


def at_prices(S: Floats, prices: Floats) -> Floats:
    """The amounts after each known increment is multiplied by prices[i + k]."""
    index = prices[..., diagonals.diagonal_of_cells(S.shape)]
    return S + np.cumsum(np.nan_to_num(arrays.increments(S)) * (index - 1), axis=-1)


def extra_prices(tri: Triangle, rate: float, periods: int) -> Floats:
    """A price index by diagonal, the future included, that has risen for the latest `periods`."""
    diagonals.require_calendar(inputs.triangle(tri))
    start = len(calendar_labels(tri)) - 1 - arguments.count(periods, "periods")
    growth = 1 + arguments.number(rate, "rate", above=-1)
    return growth ** np.maximum(np.arange(sum(tri.shape) - 1.0) - start, 0)


def known_periods(tri: Triangle) -> int:
    """How many of the latest diagonals have no unknown increment, the very first one aside."""
    unknown = np.isnan(tri.incremental) & ~tri.future
    last_gap = diagonals.diagonal_of_cells(tri.shape)[unknown].max(initial=0)
    return len(calendar_labels(tri)) - 1 - int(last_gap)


def inflated_triangle(tri: Triangle, rate: float, periods: int) -> Triangle:
    """The triangle as it would be after extra claims inflation in its latest calendar periods.

    Parameters
    ----------
    tri : Triangle
        The amounts.
    rate : float
        The extra inflation in each of those periods: 0.1 for 10%.
    periods : int
        How many of the latest diagonals it reaches. All their increments must be known.

    Returns
    -------
    Triangle
        With those increments multiplied by 1 + rate, (1 + rate)², and so on.

    Examples
    --------
    >>> tri = rl.Triangle.from_cumulative([[100, 150], [200]])
    >>> experiments.inflated_triangle(tri, rate=0.1, periods=1).cumulative.round().tolist()
    [[100.0, 155.0], [220.0, nan]]
    """
    prices = extra_prices(tri, rate, periods)
    if periods > known_periods(tri):
        raise DataError(
            f"Only the latest {known_periods(tri)} diagonals have all their increments known, "
            f"so inflation cannot be added to {periods}. Start it later."
        )
    return Triangle(at_prices(tri.cumulative, prices), tri.origins, tri.lags)


class Trials(NamedTuple):
    """One value for each simulated square."""

    reserve: Floats
    std_error: Floats
    outcome: Floats
    """What was really still to pay."""


def simulate_like_mack_fit(
    fit: MackResult, draws: int, seed: int = 0, noise: float = 1.0
) -> Floats:
    """Cumulative squares from the model that `rl.mack` fitted, as `simulate_mack` draws them.

    Parameters
    ----------
    fit : MackResult
        With volume weights and no tail.
    draws : int
        How many to simulate.
    seed : int, default 0
        The same seed gives the same draws.
    noise : float, default 1.0
        Every σ is multiplied by this.

    Returns
    -------
    ndarray
        Of shape (draws, origins, lags).

    Notes
    -----
    Each origin starts from its own first amount or, if that is unknown, from its ultimate divided
    by all the factors.

    Examples
    --------
    >>> experiments.simulate_like_mack_fit(rl.mack(rl.datasets.genins()), draws=100).shape
    (100, 10, 10)
    """
    S, phi = fit.triangle.cumulative, fit.factors.to_numpy()
    if fit.power != 1 or fit.tail != 1:
        raise DataError("The simulation needs a fit with volume weights and no tail.")
    if (phi <= 0).any() or (S[:, 0] < 0).any() or np.isnan(fit.sigma2).any():
        raise DataError(
            "Mack's model cannot be simulated without positive factors, a σ for every lag, and "
            "first amounts of zero or more. Try another triangle."
        )
    first = np.where(np.isnan(S[:, 0]), fit.completed[:, -1] / phi.prod(), S[:, 0])
    return simulate_mack(first, phi, noise**2 * fit.sigma2, draws, np.random.default_rng(seed))


def random_prices(shocks: float, periods: int, draws: int, seed: int = 0) -> Floats:
    """For each draw, a price index by diagonal: a random walk in its logarithm, with mean 1."""
    steps = np.random.default_rng([seed, 1]).normal(-(shocks**2) / 2, shocks, (draws, periods))
    return np.exp(steps.cumsum(axis=-1))


def repeated_mack_fits(
    fit: MackResult,
    *,
    noise: float = 1.0,
    shocks: float = 0.0,
    last_sigma: str = "mack",
    draws: int = 2000,
    seed: int = 0,
) -> Trials:
    """Simulate squares like the fit's, hide what its triangle hides, and apply Mack's method.

    Parameters
    ----------
    fit : MackResult
        A result of `rl.mack`, with volume weights and no tail.
    noise : float, default 1.0
        Every σ is multiplied by this.
    shocks : float, default 0.0
        The standard deviation of each calendar period's inflation, which all origins share.
    last_sigma : str, default "mack"
        The rule for a σ that cannot be estimated, as for `rl.mack`.
    draws : int, default 2000
        How many to simulate.
    seed : int, default 0
        The same seed gives the same draws.

    Returns
    -------
    Trials
        For each square, the total `reserve`, its `std_error`, and the `outcome`: what was really
        still to pay.

    Examples
    --------
    >>> trials = experiments.repeated_mack_fits(rl.mack(rl.datasets.genins()))
    >>> round(float(trials.reserve.mean() / trials.outcome.mean()), 1)
    1.0
    """
    squares = simulate_like_mack_fit(fit, draws, seed, noise)
    if shocks:
        diagonals.require_calendar(fit.triangle)
        prices = random_prices(shocks, sum(fit.triangle.shape) - 1, draws, seed)
        squares = at_prices(squares, prices)
    S = np.where(np.isnan(fit.triangle.cumulative), np.nan, squares)
    phi = development_factors(S)
    sigma2 = fill_variances(variance_parameters(S, phi), last_sigma, fit.factors.index)
    msep = prediction_errors(S, phi, sigma2, factor_variances(S, sigma2)).total
    paid = arrays.latest(S).sum(axis=-1)
    predicted, real = (square[..., -1].sum(axis=-1) for square in (develop(S, phi), squares))
    return Trials(predicted - paid, np.sqrt(msep), real - paid)
