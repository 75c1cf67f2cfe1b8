"""The additive method: each increment is its origin's volume times its lag's loss ratio."""

from __future__ import annotations

from typing import Any, Literal

import numpy as np
import pandas as pd

from reserving_lib.data import arguments
from reserving_lib.data.arrays import Floats
from reserving_lib.data.errors import DataError, warn
from reserving_lib.data.kinds import PerLag, PerOrigin
from reserving_lib.data.triangle import Triangle
from reserving_lib.methods.base import inputs
from reserving_lib.methods.base.last_sigma import RULES, fill_variances
from reserving_lib.methods.linear.explain import explain_additive
from reserving_lib.methods.linear.formulas import (
    complete,
    error_parts,
    lag_loss_ratios,
    lag_variances,
)
from reserving_lib.methods.linear.result import AdditiveResult, cells_by_origin


def additive(
    tri: Triangle,
    *,
    volumes: PerOrigin,
    sigma2: PerLag | None = None,
    last_sigma: Literal["mack", "log-linear"] = "mack",
) -> AdditiveResult:
    """The additive method: Ẑ_ik = v_i β̂_k, with β̂_k = Σ_j Z_jk / V_k and V_k = Σ_j v_j.

    Parameters
    ----------
    tri : Triangle
        The amounts. Negative increments are allowed.
    volumes : list, Series, dict or float
        The premiums or exposures v_i. They must be positive, and all at one price level.
    sigma2 : list, Series, dict or float, optional
        The σ_k² by lag. By default they are estimated. The reserves do not use them.
    last_sigma : {"mack", "log-linear"}, default "mack"
        The rule that gives σ_k² at a lag with only one known increment.

    Returns
    -------
    AdditiveResult
        A `Result` with `std_errors`, `total_std_error`, `volumes`, `beta`, `sigma2`,
        `loss_ratio`, `pattern` and `residuals`. `errors(by="origin")`, or `by="calendar"`, gives
        the process, parameter and standard errors, all as roots, with a total row.

    See Also
    --------
    reserving_lib.methods.linear.formulas.lag_loss_ratios
    reserving_lib.methods.linear.formulas.lag_variances
    reserving_lib.methods.linear.formulas.error_parts

    Notes
    -----
    The sums run over the origins whose increment at lag k is known. There is no tail.

    The increments are taken as uncorrelated, with mean v_i β_k and variance v_i σ_k². Then a sum
    of future cells whose volumes at lag k add up to U_k has MSEP = Σ_k σ_k² (U_k + U_k² / V_k).
    A variance that is estimated as 0 gives a warning, if payments are still expected at that lag.

    Examples
    --------
    >>> fit = rl.additive(rl.datasets.schmidt(), volumes=[4000, 4500, 5300, 6000, 6900, 8200])
    >>> round(fit.total_reserve), round(fit.total_std_error)
    (10668, 188)
    """
    v = inputs.per_origin(volumes, inputs.triangle(tri), "volumes")
    _require_increments(tri)
    variances, stated = _variances(tri, v, sigma2, last_sigma)

    Z = tri.incremental
    beta = lag_loss_ratios(Z, v)
    completed = complete(tri.cumulative, v, beta)
    mseps = np.add(*error_parts(Z, v, variances, cells_by_origin(tri)))
    total_msep = np.add(*error_parts(Z, v, variances, tri.future))

    return AdditiveResult(
        method="Additive",
        triangle=tri,
        completed=completed,
        mseps=mseps,
        total_msep=float(total_msep),
        volumes=pd.Series(v, tri.origins, name="volume"),
        beta=pd.Series(beta, tri.lags, name="beta"),
        sigma2=pd.Series(variances, tri.lags, name="sigma2"),
        conventions=stated | _left_out(tri) | {"tail": "none"},
        working=explain_additive,
    )


def _require_increments(tri: Triangle) -> None:
    unseen = np.isnan(tri.incremental).all(axis=0) & tri.future.any(axis=0)
    if unseen.any():
        raise DataError(
            f"No increment of lag {arguments.listing(tri.lags[unseen])} is known, so its loss "
            "ratio cannot be estimated. Give one origin's amounts at that lag and at the one "
            "before, or remove the lag."
        )


def _variances(tri: Triangle, v: Floats, sigma2: Any, rule: str) -> tuple[Floats, dict[str, str]]:
    """The σ_k², given or estimated, and where they came from."""
    arguments.choice(rule, "last_sigma", RULES)
    if sigma2 is not None:
        given = arguments.per_label(sigma2, tri.lags, "sigma2", "lag")
        if (given < 0).any():
            raise DataError(
                f"sigma2 is {given[given < 0][0]:g} for lag {tri.lags[given < 0][0]}. "
                "A variance must be zero or more."
            )
        return given, {"variances": "given"}
    estimated = lag_variances(tri.incremental, v)
    needed = np.asarray(tri.future.any(axis=0))
    filled = fill_variances(
        estimated,
        rule,
        tri.lags,
        needed=needed,
        remedy="Give the variances as sigma2=[…], one for each lag; the reserves do not use them.",
    )
    certain = needed & (filled == 0) & (lag_loss_ratios(tri.incremental, v) != 0)
    if certain.any():
        warn(
            f"The variance of lag {arguments.listing(tri.lags[certain])} comes out as 0, so the "
            "errors treat its payments as certain. If they are not, give sigma2=[…]."
        )
    by_rule = tri.lags[np.isnan(estimated) & ~np.isnan(filled)]
    extra = f', at lag {arguments.listing(by_rule)} by the rule "{rule}"' if len(by_rule) else ""
    return filled, {"variances": f"estimated{extra}"}


def _left_out(tri: Triangle) -> dict[str, str]:
    unknown = int(np.sum(np.isnan(tri.incremental) & ~tri.future))
    return {"unknown past increments": f"{unknown}, left out"} if unknown else {}
