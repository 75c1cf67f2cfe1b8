"""Hachemeister's regression credibility: each contract has a level and a trend."""

from __future__ import annotations

from collections.abc import Hashable

import pandas as pd

from reserving_lib.data import arguments
from reserving_lib.data.kinds import Table
from reserving_lib.rating.regression import formulas, options, scaling, structure
from reserving_lib.rating.regression.result import RegressionResult, build_result
from reserving_lib.rating.regression.trends import Trends, read_trends

_MODELS = {
    "diagonal": "level and slope uncorrelated at the origin",
    "separate": "level and slope shrunk separately",
    "full": "level and slope correlated",
}


def regression_credibility(
    frame: pd.DataFrame | Trends,
    *,
    contract: Hashable = "contract",
    time: Hashable = "time",
    ratio: Hashable = "ratio",
    weight: Hashable | None = "weight",
    model: str = "diagonal",
    origin: float | str = "centre",
    at: float | None = None,
    estimator: str | None = None,
    within: float | None = None,
    between: Table | None = None,
    max_iterations: int = 500,
) -> RegressionResult:
    """A contract's line is m + C_i (β̂_i − m), with C_i = A (A + s² (Y′W_iY)⁻¹)⁻¹.

    β̂_i is its own weighted least-squares line, as (level at the origin, slope); m is the
    collective line, and A the covariance matrix of the contracts' true lines. Only straight lines
    are fitted.

    Parameters
    ----------
    frame : DataFrame
        A row for each contract and period. `Trends` that have been fitted already serve too.
    contract : label
        The column of the contracts' labels.
    time : label
        A column of numbers. Contracts may be observed at different times. Times that look like
        20234 or 202312 give a warning.
    ratio : label
        The column of claims per unit of weight.
    weight : label or None
        The column of weights. 0 or blank marks a missing period. None gives every row the weight 1.
    model : {"diagonal", "separate", "full"}
        "diagonal" takes level and slope to be uncorrelated at the origin.
        "separate" also treats Y′W_iY as diagonal, like adj.intercept = TRUE in R's actuar. That is
        exact if all contracts have the same centre of time, and it warns if one lies far from it.
        "full" is Hachemeister's own model, with any A, so the origin changes no premium. It warns
        if the estimate of A is singular.
    origin : "centre" or float
        The time at which the level is read: the weighted centre of time, or a number. "separate"
        needs the centre.
    at : float, optional
        The time that the premiums are for. By default it is the last time, plus the shortest step
        in the longest record.
    estimator : {"unbiased", "iterative"}, optional
        The estimator of A, by default the first. "full" has only the second.
    within : float, optional
        s², if it is known from elsewhere.
    between : table of 2 × 2 numbers, optional
        A at the origin, if it is known from elsewhere.
    max_iterations : int
        An iteration that has not converged after so many rounds is refused.

    Returns
    -------
    RegressionResult
        `premiums` at the time `at`, and `premiums_at(time)`. Also `lines`, `own_lines`,
        `collective_line`, `matrices`, `within`, `between`, `summary()` and `plot()`. `credibility`
        is the share of the collective forecast's squared error that a contract's record removes.

    See Also
    --------
    reserving_lib.rating.regression.formulas.credibility_lines
    reserving_lib.rating.regression.formulas.credibility_matrices
    reserving_lib.rating.regression.formulas.collective_line
    reserving_lib.rating.regression.formulas.between_lines

    Notes
    -----
    A variance estimated at 0 or less gives that coefficient credibility 0, and a warning. The
    estimate of s² pools the residuals, where actuar averages the contracts' variances. The two
    differ if the contracts have different numbers of periods.

    Examples
    --------
    >>> states = rl.datasets.hachemeister()
    >>> fit = rl.regression_credibility(states, contract="state", time="quarter", model="separate")
    >>> fit.at, [round(premium) for premium in fit.premiums]
    (13.0, [2457, 1651, 2071, 1597, 1698])
    """
    # Each contract's own line β̂_i, and the variance s² about it.
    if isinstance(frame, Trends):
        trends = frame
    else:
        trends = read_trends(frame, contract=contract, time=time, ratio=ratio, weight=weight)
    estimator = options.estimator_for(arguments.choice(model, "model", _MODELS), estimator)
    rounds = arguments.count(max_iterations, "max_iterations", least=1)
    origin = options.time_origin(trends, origin, model)
    at = trends.next_time if at is None else arguments.number(at, "at")
    s2 = trends.within() if within is None else arguments.number(within, "within", above=0)
    options.check_lines(trends, model, estimating=between is None)
    lines, units = scaling.standard_lines(trends, s2, origin, model)

    # The matrix A. It is `shown` in the user's units, and `A` in the working units of `lines`.
    if between is None and model == "full":
        A = structure.full_between(lines.only(trends.lined), rounds)
        shown = units.outward @ A @ units.outward.T
    else:
        if between is None:
            shown = structure.diagonal_between(trends, origin, s2, model, estimator, rounds)
        else:
            shown = options.given_between(between, model)
        A = units.inward @ shown @ units.inward.T

    # The matrices C_i, the collective line m, and the lines m + C_i (β̂_i − m).
    H = formulas.precisions(A, lines.information, lines.determinant)
    C = formulas.credibility_matrices(A, H)
    m = formulas.collective_line(H, lines.own)
    adjusted = formulas.credibility_lines(C, lines.own, m)

    return build_result(
        trends,
        lines=units.outward @ adjusted,
        collective=units.outward @ m,
        matrices=units.matrices(C),
        within=s2,
        between=shown,
        origin=origin,
        at=at,
        conventions={
            "model": _MODELS[model] if between is None or model == "separate" else "A as given",
            "s²": "estimated" if within is None else "given",
            "A": f"{estimator} estimator" if between is None else "given",
        },
    )


def fit_trends(
    trends: Trends,
    model: str = "diagonal",
    origin: float | str = "centre",
    at: float | None = None,
    estimator: str | None = None,
    within: float | None = None,
    between: Table | None = None,
    max_iterations: int = 500,
) -> RegressionResult:
    """`regression_credibility` on own lines that have been fitted already."""
    return regression_credibility(
        trends,
        model=model,
        origin=origin,
        at=at,
        estimator=estimator,
        within=within,
        between=between,
        max_iterations=max_iterations,
    )
