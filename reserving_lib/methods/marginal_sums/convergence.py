"""Solving the marginal-sum equations to a tolerance: plain rounds, then Newton's method."""

from typing import Any

import numpy as np

from reserving_lib.data import arrays
from reserving_lib.data.arrays import Floats
from reserving_lib.data.errors import DataError
from reserving_lib.data.pattern import Pattern, rates_from_factors
from reserving_lib.data.triangle import Triangle
from reserving_lib.methods.marginal_sums.formulas import Margins

_IMAGINARY_STEP = 1e-20
_LONGEST_STEP = 0.5


def plain_rounds(margins: Margins, most: int, tolerance: float) -> tuple[Floats, int]:
    """Fit rows and columns in turn, from equal percentages. Gives the rates and the rounds made."""
    lags = len(margins.single_columns)
    theta = np.full(lags, 1 / lags)
    for made in range(most):
        _, revised = margins.fit_columns(margins.fit_rows(theta), theta)
        growth = revised.cumsum() / theta.cumsum()
        if not (np.isfinite(growth) & (growth > 0)).all():  # negative cells can throw a round off
            return theta.cumsum(), made
        theta = revised
        if np.abs(growth - 1).max() <= tolerance:
            return theta.cumsum(), made + 1
    return theta.cumsum(), most


def newton_correction(margins: Margins, factors: Floats) -> Floats:
    """What Newton's method would add to each log φ_k to close the column gaps, rows kept fitted.

    It is NaN if there is no such step.
    """
    # f(x + ih) = f(x) + ih f′(x) for a tiny h: every derivative, with no difference to round.
    nudged: Any = factors * (1 + 1j * _IMAGINARY_STEP * np.eye(len(factors)))
    theta = arrays.increments(rates_from_factors(nudged))
    alpha = margins.fit_rows(theta)
    sizes = (theta.real.cumsum(axis=-1) * (np.abs(alpha) @ margins.past)).max(axis=0, initial=0)
    # Any one equation follows from the rest. Leave out the one with the most rounding error.
    gaps = (margins.column_gaps(alpha, theta) / sizes)[:, np.argsort(sizes)[:-1]]
    try:
        return np.linalg.solve(gaps.imag.T / _IMAGINARY_STEP, -gaps.real.diagonal())
    except np.linalg.LinAlgError:
        return np.full(len(factors), np.nan)


def finish_by_newton(
    tri: Triangle, margins: Margins, gamma: Floats, most: int, tolerance: float
) -> tuple[Pattern, int]:
    """Take Newton steps until the next would be negligible. That tests the rounds' work too."""
    factors = gamma[1:] / gamma[:-1]
    for steps in range(most + 1):
        correction = newton_correction(margins, factors)
        errors = np.abs(np.cumsum(correction[::-1]))[::-1]  # the relative errors of the rates
        factors = factors * np.exp(correction.clip(-_LONGEST_STEP, _LONGEST_STEP))
        if (errors <= tolerance).all():
            return Pattern(rates_from_factors(factors)), steps
        if not np.isfinite(errors).all():
            break
    raise DataError(
        f"The marginal-sum iteration did not converge: the rate of lag {tri.lags[errors.argmax()]} "
        f"is not yet within the tolerance of {tolerance:g}. Allow more rounds or newton_steps, or "
        "a larger tolerance. Large negative increments can also be the cause; rl.chain_ladder "
        "needs no iteration."
    )
