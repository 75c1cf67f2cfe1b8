"""Loss development: the latest amount, scaled up by a pattern from anywhere."""

from __future__ import annotations

from reserving_lib.data import arrays
from reserving_lib.data.pattern import PatternLike
from reserving_lib.data.triangle import Triangle
from reserving_lib.methods.base import inputs
from reserving_lib.methods.rates.explain import explain_loss_development
from reserving_lib.methods.rates.formulas import rates_reached, scaled_up, spread
from reserving_lib.methods.rates.inputs import pattern_for
from reserving_lib.methods.rates.result import RateResult


def loss_development(tri: Triangle, *, gamma: PatternLike | None = None) -> RateResult:
    """Loss development: Ŝ_in = S_i,n−i / γ̂_n−i.

    Parameters
    ----------
    tri : Triangle
        The amounts.
    gamma : Pattern, list, Series or dict, optional
        A pattern, or the rates γ̂_k by lag, which must end at 1. Chain ladder's by default. For a
        tail, pass `rl.Pattern.from_rates(rates, tail=True)`. Rates that fall give a warning.

    Returns
    -------
    RateResult
        A `Result` with the `pattern`, and the ultimates as its `levels`.

    See Also
    --------
    reserving_lib.methods.rates.formulas.scaled_up
    reserving_lib.methods.rates.formulas.spread

    Notes
    -----
    With chain ladder's pattern, the result is chain ladder's. A latest amount of zero gives a
    warning, and so does a negative amount.

    Examples
    --------
    >>> tri = rl.Triangle.from_cumulative([[100, 200], [120]])
    >>> rl.loss_development(tri, gamma=[0.4, 1]).ultimates.round().tolist()
    [200.0, 300.0]
    """
    pattern, stated = pattern_for(tri, gamma)
    inputs.doubt_scaling_up(tri)

    S = tri.cumulative
    levels = scaled_up(arrays.latest(S), rates_reached(S, pattern.rates))
    completed = spread(S, pattern.rates, levels)

    return RateResult.build(
        tri,
        pattern,
        levels,
        stated,
        method="Loss development",
        completed=completed,
        working=explain_loss_development,
    )
