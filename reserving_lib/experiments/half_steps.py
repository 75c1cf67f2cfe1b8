"""The marginal-sum iteration in slow motion: rows, columns, rows, and so on."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

import numpy as np
import pandas as pd

from reserving_lib.data import arguments
from reserving_lib.data.arrays import Floats
from reserving_lib.data.errors import DataError
from reserving_lib.data.kinds import PerLag
from reserving_lib.data.triangle import Triangle
from reserving_lib.methods.base import inputs
from reserving_lib.methods.marginal_sums.formulas import Margins


def marginal_sum_steps(margins: Margins, theta: Floats) -> Iterator[tuple[Floats, Floats]]:
    """The marginal-sum iteration, one step at a time and without end: rows, columns, rows, …

    Parameters
    ----------
    margins : Margins
        The sums of a triangle: `Margins.of(S)` for cumulative amounts S.
    theta : ndarray
        The percentages ϑ_k to start from.

    Returns
    -------
    Iterator[tuple[ndarray, ndarray]]
        α and ϑ after each step. Two steps make a round.

    Examples
    --------
    >>> from reserving_lib.methods.marginal_sums.formulas import Margins
    >>> margins = Margins.of(np.array([[10, 40], [20, np.nan]]))
    >>> alpha, theta = next(experiments.marginal_sum_steps(margins, np.array([0.5, 0.5])))
    >>> alpha.tolist()
    [40.0, 40.0]
    """
    while True:
        alpha = margins.fit_rows(theta)
        yield alpha, theta
        alpha, theta = margins.fit_columns(alpha, theta)
        yield alpha, theta


def reserve_by_step(tri: Triangle, steps: int, *, start: PerLag = 1.0) -> pd.Series:
    """The sum of α_i ϑ_k over the future cells, after each step of the marginal-sum iteration.

    Parameters
    ----------
    tri : Triangle
        The amounts.
    steps : int
        How many steps to take. Two steps make a round.
    start : PerLag, default 1.0
        Positive weights by lag, in proportion to the first ϑ. By default they are equal.

    Returns
    -------
    Series
        The total reserve, by step from 1.

    Examples
    --------
    >>> reserves = experiments.reserve_by_step(rl.datasets.schmidt(), 60)
    >>> round(float(reserves[60]))  # chain ladder's
    10524
    """
    margins = Margins.of(inputs.triangle(tri).cumulative)
    weights = arguments.per_label(start, tri.lags, "start", "lag")
    if (weights <= 0).any():
        raise DataError(
            "start must be positive at every lag, because the first step divides by it."
        )
    made = islice(
        marginal_sum_steps(margins, weights / weights.sum()), arguments.count(steps, "steps")
    )
    with np.errstate(all="ignore"):  # refused just below
        reserves = np.array([alpha @ tri.future @ theta for alpha, theta in made])
    if not np.isfinite(reserves).all():
        raise DataError(
            f"Step {np.isfinite(reserves).argmin() + 1} divides by a sum that is zero. "
            "Try another start, and look for zero or negative amounts in the triangle."
        )
    return pd.Series(reserves, pd.RangeIndex(1, steps + 1, name="step"), name="total reserve")
