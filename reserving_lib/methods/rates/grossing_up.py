"""Grossing-up: rates and ultimates estimated in turn, from the oldest origin down."""

from __future__ import annotations

from typing import Any, Literal

import numpy as np

from reserving_lib.data import arguments, arrays
from reserving_lib.data.arrays import Floats, Mask
from reserving_lib.data.errors import DataError
from reserving_lib.data.kinds import Table
from reserving_lib.data.pattern import Pattern
from reserving_lib.data.triangle import Triangle
from reserving_lib.methods.base import inputs
from reserving_lib.methods.rates.explain import explain_grossing_up
from reserving_lib.methods.rates.formulas import grossing_up_rates, rates_reached, scaled_up, spread
from reserving_lib.methods.rates.result import GrossingUpResult


def grossing_up(
    tri: Triangle, *, weights: Literal["volume", "equal"] | Table = "volume"
) -> GrossingUpResult:
    """Grossing-up: Ŝ_in = S_i,n−i / γ̂_n−i, where γ̂_n−i = Σ_{j<i} S_j,n−i / Σ_{j<i} Ŝ_jn.

    Parameters
    ----------
    tri : Triangle
        The amounts.
    weights : {"volume", "equal"} or table, default "volume"
        The weights of the individual rates S_jk / Ŝ_jn. "volume" means Ŝ_jn. A table has the
        triangle's shape.

    Returns
    -------
    GrossingUpResult
        A `Result` with `pattern`, `levels`, `cells_used` and `weights`.

    See Also
    --------
    reserving_lib.methods.rates.formulas.grossing_up_rates
    reserving_lib.methods.rates.formulas.scaled_up

    Notes
    -----
    Volume weights give chain ladder, unless a past cell is unknown. A rate that is not positive is
    refused. A latest amount of zero gives a warning, and so does a negative amount.

    Examples
    --------
    >>> fit = rl.grossing_up(rl.datasets.schmidt())
    >>> fit.pattern.rates.round(3).tolist()
    [0.275, 0.522, 0.694, 0.855, 0.958, 1.0]
    """
    S = inputs.triangle(tri).cumulative
    used = ~np.isnan(S) & (np.arange(S.shape[1]) < tri.latest_lags[:, None])
    W = _weights(tri, weights, used)
    inputs.doubt_scaling_up(tri)

    with np.errstate(divide="ignore", invalid="ignore"):  # such a rate is refused just below
        gamma = grossing_up_rates(S, W)
    _require_rates(tri, gamma)
    levels = scaled_up(arrays.latest(S), rates_reached(S, gamma))
    completed = spread(S, gamma, levels)

    return GrossingUpResult.build(
        tri,
        Pattern(gamma),
        levels,
        _conventions(tri, weights),
        method="Grossing-up",
        completed=completed,
        cells_used=used if W is None else W > 0,
        weights=W,
        working=explain_grossing_up,
    )


def _weights(tri: Triangle, weights: Any, used: Mask) -> Floats | None:
    if not isinstance(weights, str):
        W = inputs.cell_weights(weights, tri, used)
    elif arguments.choice(weights, "weights", ["volume", "equal"]) == "volume":
        return None
    else:
        W = used.astype(float)
    no_ultimate = (W > 0).any(axis=1) & (arrays.latest(tri.cumulative) == 0)
    if no_ultimate.any():
        raise DataError(
            f"Origin {arguments.listing(tri.origins[no_ultimate])} has an ultimate of 0, so it has "
            'no individual rates. Give it weight 0, or use weights="volume".'
        )
    return W


def _require_rates(tri: Triangle, gamma: Floats) -> None:
    unusable = np.flatnonzero(~(np.isfinite(gamma) & (gamma > 0)))
    if unusable.size:
        raise DataError(
            f"The rate of lag {tri.lags[unusable[-1]]} cannot be estimated: the origins that are "
            "past it are missing, have no weight, or their amounts there or their ultimates do "
            "not add up to a positive share. Give a pattern to rl.loss_development instead."
        )


def _conventions(tri: Triangle, weights: Any) -> dict[str, str]:
    stated = {"weights": weights if isinstance(weights, str) else "given"}
    if (np.isnan(tri.cumulative) & ~tri.future).any():
        stated["unknown cells"] = "left out of both sums, so this is not exactly chain ladder"
    return stated
