"""A Poisson–gamma random effect on top of a tariff: the simplest panel model for claim counts."""

from __future__ import annotations

from collections.abc import Hashable

import numpy as np
import pandas as pd

from reserving_lib.data.errors import DataError, warn
from reserving_lib.rating.base import columns
from reserving_lib.rating.base.panel import Panel, read_panel
from reserving_lib.rating.base.result import figure
from reserving_lib.rating.buhlmann_straub import formulas
from reserving_lib.rating.buhlmann_straub.result import RandomEffectResult, labelled_factors
from reserving_lib.rating.buhlmann_straub.structure import given_variance


def poisson_gamma_panel(
    frame: pd.DataFrame,
    *,
    contract: Hashable = "contract",
    claims: Hashable = "claims",
    expected: Hashable = "expected",
    period: Hashable | None = None,
    between: float | None = None,
) -> RandomEffectResult:
    """The factor (α + N_i) / (α + Λ_i) by which a contract's record multiplies its tariff.

    Given Θ_i, a period's claims are Poisson with mean λ_it Θ_i. The effect Θ_i is gamma, with
    mean 1 and variance a = 1/α. N_i and Λ_i are the contract's totals of claims and of λ_it.

    Parameters
    ----------
    frame : DataFrame
        A row for each contract and period.
    contract, claims : label
        The columns of the contracts' labels, and of the numbers of claims.
    expected : label
        The column of λ_it: the tariff's frequency times the exposure. 0 or blank marks a missing
        period. Claims in a period with 0 are refused.
    period : label, optional
        The column of periods. With it, a period that is entered twice is refused.
    between : float, optional
        a, if it is known. Otherwise it is estimated by moments: Σ ((N_i − Λ_i)² − N_i) / Σ Λ_i².

    Returns
    -------
    RandomEffectResult
        By contract: the factors as `premiums`, `credibility`, N_i / Λ_i as `means` and Λ_i as
        `weights`. Also `between`, `summary()` and `plot()`.

    See Also
    --------
    reserving_lib.rating.buhlmann_straub.formulas.tariff_factor
    reserving_lib.rating.buhlmann_straub.formulas.tariff_between

    Notes
    -----
    An estimate of a of 0 or less leaves every factor at 1, with a warning. There is a warning too
    if the total of the claims is more than four standard deviations from the tariff's total.

    Examples
    --------
    >>> frame = pd.DataFrame({"contract": ["A", "B"], "claims": [0, 4], "expected": [2.0, 2.0]})
    >>> rl.poisson_gamma_panel(frame, between=0.5).premiums.round(2).tolist()
    [0.5, 1.5]
    """
    columns.tidy(frame, {"claims": claims, "expected": expected})  # a refusal uses these names
    panel = read_panel(frame, contract=contract, ratio=claims, weight=expected, period=period)
    _check_counts(panel, claims, expected)
    N, tariff = panel.total(panel.ratios), panel.volumes

    a = _between(panel, N) if between is None else given_variance(between, "between")
    c = formulas.credibility_weight(tariff, 1.0, a)
    factors = formulas.tariff_factor(N, tariff, a)

    _doubt_tariff(N, tariff, a, expected)
    source = "unbiased estimator" if between is None else "given"
    return labelled_factors(panel, factors, c, N, a, source)


def _between(panel: Panel, N: np.ndarray) -> float:
    if panel.observed.sum() < 2:
        raise DataError("The variance between contracts needs two of them. Give between=.")
    a = formulas.tariff_between(N, panel.volumes)
    if a <= 0:
        warn(
            f"The between variance is estimated at {figure(a)}: the contracts depart from the "
            "tariff no more than chance explains. Each gets credibility 0 and the factor 1."
        )
    return max(a, 0.0)


def _check_counts(panel: Panel, claims: Hashable, expected: Hashable) -> None:
    counts = columns.numbers(panel.frame, claims)
    if (wrong := panel.kept & ((counts < 0) | (np.abs(counts - np.round(counts)) > 1e-9))).any():
        raise DataError(
            f"{claims!r} is {counts[wrong][0]:g} in {columns.rows(panel.frame, wrong)}, but this "
            "model is for numbers of claims. For amounts or ratios, use rl.buhlmann_straub."
        )
    if (wrong := (counts > 0) & (columns.numbers(panel.frame, expected) == 0)).any():
        raise DataError(
            f"There are claims in {columns.rows(panel.frame, wrong)}, where {expected!r} is 0, "
            "which the model holds impossible. Correct the exposure, or drop the row."
        )


def _doubt_tariff(N: np.ndarray, tariff: np.ndarray, a: float, expected: Hashable) -> None:
    if abs(N.sum() - tariff.sum()) > 4 * np.sqrt(tariff.sum() + a * tariff @ tariff):
        warn(
            f"There are {N.sum():,.0f} claims where the tariff expects {figure(tariff.sum())}. "
            f"The model takes the tariff to be right on average: rescale {expected!r}."
        )
