"""Chain ladder, and its modifications."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any, Literal, TypeAlias

import numpy as np
import pandas as pd

from reserving_lib.data.kinds import CellList, Numbers, Table
from reserving_lib.data.triangle import Triangle
from reserving_lib.methods.base import inputs
from reserving_lib.methods.chain_ladder import link_weights
from reserving_lib.methods.chain_ladder.explain import explain_chain_ladder
from reserving_lib.methods.chain_ladder.formulas import (
    beyond_last_lag,
    develop,
    development_factors,
)
from reserving_lib.methods.chain_ladder.result import ChainLadderResult

LinkWeights: TypeAlias = Literal["volume", "equal", "squared"] | float | Table
"""The weights of the link ratios: a name, a power of S_j,k−1, or a table with one for each."""

ChosenFactors: TypeAlias = Mapping[Any, float] | Numbers
"""{lag: factor} for some lags, or a list for all the lags but the first."""


def chain_ladder(
    tri: Triangle,
    *,
    weights: LinkWeights = "volume",
    exclude: CellList | None = None,
    latest: int | None = None,
    factors: ChosenFactors | None = None,
    tail: float = 1.0,
) -> ChainLadderResult:
    """Chain ladder: Ŝ_in = S_i,n−i · φ̂_n−i+1 ⋯ φ̂_n, where φ̂_k = Σ_j S_jk / Σ_j S_j,k−1.

    Parameters
    ----------
    tri : Triangle
        The amounts.
    weights : {"volume", "equal", "squared"}, float or table, default "volume"
        The weights of the link ratios. A number δ means S_j,k−1^δ, and the three names mean δ = 1,
        0 and 2. A table has the triangle's shape, with each weight where its link ratio ends.
    exclude : list of (origin, lag), optional
        Leave out the link ratios that end in those cells.
    latest : int, optional
        Use only that many of the most recent link ratios of each lag. It is applied before
        `exclude`, so an excluded ratio is not replaced by an older one.
    factors : dict, Series or list, optional
        Factors chosen by hand: {lag: factor} for some lags, or a list for all but the first lag.
    tail : float, default 1.0
        A factor that multiplies every ultimate. What it adds is paid one period after the last lag.

    Returns
    -------
    ChainLadderResult
        A `Result` with `factors`, `link_ratios`, `pattern`, `tail` and `pair_weights`.

    See Also
    --------
    reserving_lib.methods.chain_ladder.formulas.development_factors
    reserving_lib.methods.chain_ladder.formulas.develop

    Notes
    -----
    Each factor uses the origins in which both cells are known. One with no data is refused.

    Zero is a value: under volume weights, a pair of cells that starts at zero counts in the sums.
    A table of weights, or a power below 1, refuses a link ratio that starts from zero.

    A latest amount of zero gives a warning, and so does a negative amount. So does a chosen factor
    or tail of 0.5 or less, and a tail of 2 or more.

    Examples
    --------
    >>> fit = rl.chain_ladder(rl.datasets.schmidt())
    >>> fit.factors.round(3).tolist()
    [1.899, 1.329, 1.232, 1.12, 1.044]
    >>> round(fit.total_reserve)
    10524
    """
    S = inputs.triangle(tri).cumulative
    tail = link_weights.typed_tail(tail)
    exclude = list(exclude) if isinstance(exclude, Iterator) else exclude  # it is read twice
    chosen = link_weights.chosen_factors(tri, factors)
    used = link_weights.links_in_use(tri, exclude, latest) & np.r_[False, np.isnan(chosen)]
    w = link_weights.pair_weights(tri, weights, used)
    link_weights.require_factors(tri, w, chosen)
    inputs.doubt_scaling_up(tri)

    with np.errstate(invalid="ignore"):  # a lag whose factor is chosen has no weights: 0 / 0
        phi = np.where(np.isnan(chosen), development_factors(S, w), chosen)
    completed = develop(S, phi)
    beyond = beyond_last_lag(completed, tail)

    return ChainLadderResult(
        method="Chain ladder",
        triangle=tri,
        completed=completed,
        beyond=beyond,
        factors=pd.Series(phi, tri.lags[1:], name="factor"),
        pair_weights=w,
        tail=tail,
        conventions=link_weights.conventions(tri, weights, exclude, latest, chosen, tail),
        working=explain_chain_ladder,
    )
