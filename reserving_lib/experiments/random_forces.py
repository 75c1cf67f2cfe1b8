"""Forces of interest with a chosen mean and volatility, and what they do to a reserve."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from scipy.optimize import brentq

from reserving_lib.data import arguments
from reserving_lib.data.arrays import Floats
from reserving_lib.distributions.gnl.distribution import GNL
from reserving_lib.methods.base.simulation import draw_in_blocks
from reserving_lib.methods.discount.method import discount
from reserving_lib.methods.lognormal.result import LognormalResult

_SMALL = 1e-3  # a volatility at which every moment exists


def symmetric_force(mean: float, volatility: float, rho: float = 1.0) -> GNL:
    """A symmetric GNL force of interest, with half its variance in the normal part.

    Parameters
    ----------
    mean, volatility : float
        Its mean, and its standard deviation s.
    rho : float, default 1.0
        The larger ρ is, the closer the distribution is to the normal.

    Returns
    -------
    GNL
        Both of its tails decay at the rate α = β = 2√ρ / s.

    Examples
    --------
    >>> force = experiments.symmetric_force(0.04, 0.02)
    >>> round(float(force.mean()), 4), round(float(force.std()), 4)
    (0.04, 0.02)
    """
    s, rho = (
        arguments.number(volatility, "volatility", above=0),
        arguments.number(rho, "rho", above=0),
    )
    rate = 2 * math.sqrt(rho) / s
    return GNL(arguments.number(mean, "mean") / rho, s**2 / (2 * rho), rate, rate, rho)


def break_even_volatility(flows: Floats, times: Floats, mean: float, rho: float = 1.0) -> float:
    """The volatility of one symmetric force at which the mean present value is the plain sum.

    The flows and their times must be positive. At a mean of 0 or less the answer is 0.
    """
    if mean <= 0:
        return 0.0
    unit = symmetric_force(0, 1, rho)
    log_shares = np.log(flows / flows.sum())

    def log_ratio(s: float) -> float:
        return float(np.logaddexp.reduce(log_shares - mean * times + unit.log_mgf(-s * times)))

    # The mean rises without bound as the volatility nears this, but perhaps only in the last digit.
    limit = (1 - 1e-12) * unit.beta / times.max()
    return limit if log_ratio(limit) <= 0 else float(brentq(log_ratio, 0, limit, xtol=1e-9))


class CommonDraws:
    """The draws of `rl.discount(...).simulate(draws, seed)`, for every symmetric force at once.

    Such a force is mean + volatility × a standard one, so one set of random numbers serves all.
    """

    def __init__(
        self, fit: LognormalResult, rho: float, *, draws: int, seed: int, **conventions: Any
    ) -> None:
        standard = symmetric_force(0, _SMALL, rho)
        model = discount(fit, standard, **conventions)
        Z, log_D = draw_in_blocks(model.draw, draws=draws, seed=seed, cells=len(model.rows))
        periods = model.periods
        if not model.independent:  # the cells of a period share their factor
            each, first = np.unique(periods, return_index=True)
            Z, log_D, periods = Z @ (periods[:, None] == each), log_D[:, first], each
        self._payments, self._shocks = Z, log_D / _SMALL
        self._times = model.factors.times[periods]

    def totals(self, mean: float, volatility: float) -> Floats:
        """The present value in each draw."""
        return (self._payments * np.exp(volatility * self._shocks)) @ np.exp(-mean * self._times)
