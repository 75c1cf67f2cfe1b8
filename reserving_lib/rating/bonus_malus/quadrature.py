"""Integrates over a gamma prior, with a grid that is refined until the result stands still."""

from collections.abc import Callable

import numpy as np
from scipy import special

from reserving_lib.data.arrays import Floats
from reserving_lib.data.errors import warn
from reserving_lib.rating.bayes.conjugate import PoissonGamma

_REACH, _TOLERANCE, _HALVINGS = 3.2, 1e-6, 6


def over_gamma(prior: PoissonGamma, summed: Callable[[Floats, Floats], Floats]) -> Floats:
    """The trapezoid rule over the quantiles expit(π sinh x), which crowd into both tails.

    `summed` takes frequencies and their weights, and gives the shares and the claims by class.
    The step is halved, keeping the old points, until both stand still.
    """

    def at(x: Floats) -> Floats:
        below, above = special.expit(np.pi * np.sinh([x, -x]))
        lower = special.gammaincinv(prior.shape, below)
        theta = np.where(x < 0, lower, special.gammainccinv(prior.shape, above)) / prior.rate
        return summed(theta, np.pi * np.cosh(x) * below * above)

    step = _REACH / 16
    estimate = step * at(np.linspace(-_REACH, _REACH, 33))
    for _ in range(_HALVINGS):
        previous = estimate
        estimate = (previous + step * at(np.arange(step / 2 - _REACH, _REACH, step))) / 2
        step /= 2
        shares, claims = np.abs(estimate - previous)
        change = max(shares.max(), claims.max() / prior.collective)
        if change < _TOLERANCE:
            return estimate
    warn(
        f"The average over the prior did not converge: shares may be out by {change:.1g}. "
        "Replace the prior by an rl.PoissonDiscrete with the frequencies that matter."
    )
    return estimate
