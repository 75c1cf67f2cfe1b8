"""The lognormal linear model of the increments."""

from __future__ import annotations

import numpy as np

from reserving_lib.data import arguments, arrays
from reserving_lib.data.arrays import Floats, Mask
from reserving_lib.data.errors import DataError, warn
from reserving_lib.data.triangle import Triangle
from reserving_lib.methods.base import inputs
from reserving_lib.methods.linear.formulas import Estimate, ordinary
from reserving_lib.methods.lognormal import formulas
from reserving_lib.methods.lognormal.explain import explain_lognormal
from reserving_lib.methods.lognormal.result import LognormalCells, LognormalResult, _with_parameters

_MOST_FUTURE_CELLS = 8000  # their covariance matrix then takes half a gigabyte
_LARGE_UPLIFT = 1.2


def lognormal(tri: Triangle, *, sigma2: float | None = None) -> LognormalResult:
    """Lognormal model: log Z_ik = a_i + b_k + ε_ik, with b_0 = 0 and independent ε ~ N(0, σ²).

    Least squares gives the future cells' logarithms the means m = A₂ η̂ and the covariances
    V = σ² (I + A₂ (A₁′A₁)⁻¹ A₂′). The reserve adds up the predictive means μ = exp(m + diag V / 2),
    and its variance adds up the covariances μ_u μ_w (exp V_uw − 1).

    Parameters
    ----------
    tri : Triangle
        The amounts. An increment that is zero or negative is refused.
    sigma2 : float, optional
        σ². By default, the residual sum of squares over the degrees of freedom.

    Returns
    -------
    LognormalResult
        Reserves and standard errors, with `coefficients`, `sigma2`, `residuals` and `cells`.
        `estimates()` gives the reserve from medians, and from bias-corrected, plug-in and
        predictive means. The bias correction is exact only for a known σ².

    See Also
    --------
    reserving_lib.methods.lognormal.formulas.future_logs
    reserving_lib.methods.lognormal.formulas.log_covariance
    reserving_lib.methods.lognormal.formulas.lognormal_means
    reserving_lib.methods.lognormal.formulas.lognormal_covariance

    Notes
    -----
    σ² is taken as known, even when it is estimated. An increment that follows an unknown cell is
    left out. There is no tail, and the limit is 8,000 future cells. A warning says if the reserve
    exceeds the plug-in mean by more than a fifth.

    Examples
    --------
    The one future cell has the median 200 × 50 / 100, and h = 3. Its mean is 100 exp(0.02).

    >>> tri = rl.Triangle.from_cumulative([[100, 150], [200]])
    >>> round(rl.lognormal(tri, sigma2=0.01).total_reserve, 2)
    102.02
    """
    tri = inputs.triangle(tri)
    known = _known_increments(tri)
    A1, A2 = _designs(tri, known)

    fit = ordinary(np.log(tri.incremental[known]), A1)
    variance = _variance(fit, sigma2)
    log_means, loadings = formulas.future_logs(A2, fit.beta, fit.covariance)
    cells = LognormalCells(log_means, loadings, variance)

    S, to_come = tri.cumulative, np.zeros(tri.shape)
    of_origin = np.nonzero(tri.future)[0] == np.arange(len(S))[:, None]
    with np.errstate(over="ignore", invalid="ignore"):  # the result refuses what is not finite
        to_come[tri.future] = cells.means  # μ = exp(m + diag V / 2)
        between_origins = of_origin @ cells.covariance @ of_origin.T
    result = LognormalResult(
        method="Lognormal model",
        triangle=tri,
        completed=np.where(tri.future, arrays.latest(S)[:, None] + to_come.cumsum(axis=1), S),
        mseps=np.diag(between_origins),
        total_msep=float(between_origins.sum()),
        regression=fit,
        cells=cells,
        conventions=_conventions(tri, fit, variance, given=sigma2 is not None),
        working=explain_lognormal,
    )
    _doubt_uplift(result)
    return result


def _known_increments(tri: Triangle) -> Mask:
    Z = tri.incremental
    if (Z <= 0).any():
        kinds = [kind for kind, cells in [("zero", Z == 0), ("negative", Z < 0)] if cells.any()]
        raise DataError(
            f"The increment at {tri.name_cells(Z <= 0)} is {' or '.join(kinds)}, and has no "
            "logarithm. Use rl.glm(tri), which needs only positive totals, or rl.mack(tri); "
            "or merge the late lags, or net a recovery off the payment that it reverses."
        )
    if tri.future.sum() > _MOST_FUTURE_CELLS:
        raise DataError(
            f"The triangle has {tri.future.sum():,} future cells, and the model holds a covariance "
            f"for each pair of them. Regroup it into longer periods, to {_MOST_FUTURE_CELLS:,} "
            "cells or fewer."
        )
    known = ~np.isnan(Z)
    for kind, labels, axis in [("Origin", tri.origins, 1), ("Lag", tri.lags, 0)]:
        unseen = ~known.any(axis=axis) & (tri.future.any(axis=axis) | ~known.any())
        if unseen.any():
            raise DataError(
                f"{kind} {arguments.listing(labels[unseen])} has no known increment, so its "
                "effect cannot be estimated. Fill in the blank cells, or remove it."
            )
    return known


def _designs(tri: Triangle, known: Mask) -> tuple[Floats, Floats]:
    """A₁ and A₂: a row for each known or future cell, with a 1 for its origin and its lag."""
    origins, lags = _with_parameters(tri)
    A1, A2 = (formulas.design(cells, origins, lags) for cells in (known, tri.future))
    if np.linalg.matrix_rank(A1) < A1.shape[1]:
        raise DataError(
            "The known increments fall into groups that share no origin and no lag, so the "
            "groups cannot be compared. Fill in the blank cells, or fit each group on its own."
        )
    return A1, A2


def _variance(fit: Estimate, given: float | None) -> float:
    if given is not None:
        return arguments.number(given, "sigma2", above=0)
    if len(fit.residuals) == len(fit.beta):
        raise DataError(
            f"The model has as many parameters as increments ({len(fit.beta)}), so it fits exactly "
            "and σ² cannot be estimated. Give one from a similar book, as in "
            "rl.lognormal(tri, sigma2=0.01), or use rl.chain_ladder(tri) for the reserve alone."
        )
    if np.abs(fit.residuals).max() < 1e-10:
        warn(
            "The model fits every increment exactly, so σ² and the standard errors are zero. "
            "Check that the triangle holds observed amounts, or give sigma2."
        )
    return formulas.residual_variance(fit.residuals, len(fit.beta))


def _doubt_uplift(result: LognormalResult) -> None:
    plug_in = formulas.lognormal_means(result.cells.log_means, result.sigma2).sum()
    if result.total_reserve > _LARGE_UPLIFT * plug_in:
        warn(
            f"With σ² = {result.sigma2:.3g}, the uncertainty of the parameters alone lifts the "
            f"reserve {result.total_reserve / plug_in - 1:.0%} above the plug-in mean. Compare "
            ".estimates() and rl.glm(tri), and look in .residuals for a very small increment."
        )


def _conventions(tri: Triangle, fit: Estimate, sigma2: float, *, given: bool) -> dict[str, str]:
    source = "given" if given else f"degrees of freedom {len(fit.residuals) - len(fit.beta)}"
    stated = {"reserve": "predictive mean", "σ²": f"{sigma2:.6g} ({source})"}
    unknown = np.isnan(tri.incremental) & ~tri.future
    if unknown.any():
        stated["unknown increments left out"] = str(unknown.sum())
    return stated | {"tail": "none"}
