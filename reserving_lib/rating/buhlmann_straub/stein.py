"""James–Stein: shrink several noisy means toward their common mean."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from reserving_lib.data import arguments
from reserving_lib.data.arrays import Floats
from reserving_lib.data.errors import DataError, warn
from reserving_lib.data.kinds import PerContract
from reserving_lib.rating.base.result import Premiums, figure
from reserving_lib.rating.buhlmann_straub import formulas


def james_stein(means: PerContract, *, variance: float) -> Premiums:
    """James–Stein: X̄ + c (X_i − X̄), with c = 1 − (I − 3) σ² / Σ (X_i − X̄)².

    Parameters
    ----------
    means : list, Series or dict
        Four or more observed means. A Series or a dict keeps its labels.
    variance : float
        σ², the known variance of each mean about its true value. If the variances differ, use
        `buhlmann_straub`.

    Returns
    -------
    Premiums
        The shrunk means as `premiums`, c as `credibility` and X̄ as `collective`. Also `means`,
        `summary()` and `plot()`.

    See Also
    --------
    reserving_lib.rating.buhlmann_straub.formulas.stein_weight
    reserving_lib.rating.buhlmann_straub.formulas.stein_estimates

    Notes
    -----
    A negative c is raised to 0, with a warning.

    Examples
    --------
    >>> rl.james_stein([2, 4, 6, 8], variance=5).premiums.round(2).tolist()  # c = 1 − 5/20
    [2.75, 4.25, 5.75, 7.25]
    """
    X, sigma2, labels = _checked(means, variance)

    with np.errstate(divide="ignore", over="ignore"):  # equal means give −∞
        c = max(float(formulas.stein_weight(X, sigma2)), 0.0)
    if c == 0:
        warn("The means differ no more than chance explains, so each gets the common mean.")
    estimates = formulas.stein_estimates(X, c)

    return Premiums(
        method="James–Stein",
        premiums=pd.Series(estimates, labels, name="premium"),
        credibility=pd.Series(c, labels, name="credibility"),
        means=pd.Series(X, labels, name="own mean"),
        weights=pd.Series(1.0, labels, name="weight"),
        collective=float(X.mean()),
        conventions={"σ²": f"given as {figure(sigma2)}", "c": "never below 0"},
    )


def _checked(means: Any, variance: float) -> tuple[Floats, float, pd.Index]:
    means = pd.Series(means) if isinstance(means, Mapping) else means
    X = arguments.numbers(means, "means")
    sigma2 = arguments.number(variance, "variance", above=0)
    if len(X) < 4:
        raise DataError(f"Shrinking toward the mean needs 4 means or more, not {len(X)}.")
    if np.abs(X).max() > 1e150:
        raise DataError("means are too large to be squared. Change their unit.")
    labels = means.index if isinstance(means, pd.Series) else pd.RangeIndex(len(X))
    if labels.has_duplicates:
        twice = labels[labels.duplicated()][0]
        raise DataError(f"means names {twice!r} twice. Give each label one mean.")
    return X, sigma2, labels
