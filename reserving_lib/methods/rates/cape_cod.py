"""Cape Cod: Bornhuetter–Ferguson with one loss ratio, estimated from the triangle."""

from __future__ import annotations

import pandas as pd

from reserving_lib.data import arrays
from reserving_lib.data.errors import warn
from reserving_lib.data.kinds import PerOrigin
from reserving_lib.data.pattern import PatternLike
from reserving_lib.data.triangle import Triangle
from reserving_lib.methods.base import inputs
from reserving_lib.methods.rates.explain import explain_cape_cod
from reserving_lib.methods.rates.formulas import pooled_loss_ratio, rates_reached, spread
from reserving_lib.methods.rates.inputs import pattern_for
from reserving_lib.methods.rates.result import CapeCodResult


def cape_cod(
    tri: Triangle, *, volumes: PerOrigin, gamma: PatternLike | None = None
) -> CapeCodResult:
    """Cape Cod: Ŝ_in = S_i,n−i + (1 − γ̂_n−i) · κ̂ v_i, with κ̂ = Σ S_j,n−j / Σ γ̂_n−j v_j.

    Parameters
    ----------
    tri : Triangle
        The amounts.
    volumes : list, Series, dict or float
        The premiums or exposures v_i. They must be positive, and all at one price level.
    gamma : Pattern, list, Series or dict, optional
        A pattern, or the rates γ̂_k by lag, which must end at 1. Chain ladder's by default. For a
        tail, pass `rl.Pattern.from_rates(rates, tail=True)`. Rates that fall give a warning.

    Returns
    -------
    CapeCodResult
        A `Result` with `loss_ratio` (κ̂), `volumes`, `pattern` and `levels` (κ̂ v_i).

    See Also
    --------
    reserving_lib.methods.rates.formulas.pooled_loss_ratio
    reserving_lib.methods.rates.formulas.spread

    Notes
    -----
    One loss ratio serves every origin: there is no trend and no decay. A negative loss ratio gives
    a warning.

    Examples
    --------
    >>> tri = rl.Triangle.from_cumulative([[100, 200], [120]])
    >>> fit = rl.cape_cod(tri, volumes=[250, 300], gamma=[0.5, 1])
    >>> round(fit.loss_ratio, 2), round(fit.total_reserve)
    (0.8, 120)
    """
    pattern, stated = pattern_for(tri, gamma)
    v = inputs.per_origin(volumes, tri, "volumes")

    S = tri.cumulative
    kappa = float(pooled_loss_ratio(arrays.latest(S), rates_reached(S, pattern.rates), v))
    levels = kappa * v
    completed = spread(S, pattern.rates, levels)

    if kappa < 0:
        warn(
            f"The latest amounts add up to {tri.latest.sum():,.6g}, so every origin is reserved "
            "at a negative loss ratio. Check their signs."
        )
    return CapeCodResult.build(
        tri,
        pattern,
        levels,
        stated | {"loss ratio": f"{kappa:.4g} for every origin, with no trend"},
        method="Cape Cod",
        completed=completed,
        volumes=pd.Series(v, tri.origins, name="volume"),
        loss_ratio=kappa,
        working=explain_cape_cod,
    )
