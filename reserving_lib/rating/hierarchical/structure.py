"""The variance between the members of each level: estimated and checked, or given."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import pandas as pd

from reserving_lib.data import arguments
from reserving_lib.data.errors import DataError, warn
from reserving_lib.rating.base.result import figure
from reserving_lib.rating.buhlmann_straub.structure import given_variance
from reserving_lib.rating.hierarchical.tiers import Tier, buhlmann_gisler, iterative, ohlsson


def between_variance(tier: Tier, name: Hashable, estimator: str, rounds: int) -> float:
    """The estimate of a for the level called `name`, never below 0."""
    if (tier.sizes == 1).all():
        where = "is observed" if len(tier.sizes) == 1 else "is observed in each group above it"
        raise DataError(
            f"Only one {name!r} {where}, so the variance at that level cannot be estimated. "
            "List the levels from the widest group to the contract, and drop one that divides "
            "nothing; or give the variance in between=."
        )
    if estimator == "iterative":
        a = iterative(tier, rounds)
    else:
        a = ohlsson(tier) if estimator == "ohlsson" else buhlmann_gisler(tier)
    if a <= 0:
        warn(
            f"The between variance of level {name!r} is estimated at "
            f"{figure(min(ohlsson(tier), 0))}: its members differ no more than chance "
            "explains. Each gets credibility 0, and the premium of the level above."
        )
    elif tier.within == 0:
        warn(
            f"Nothing varies within a {name!r}, so each gets credibility 1. Check that the "
            "ratios are each period's own, and not one mean repeated."
        )
    return max(a, 0.0)


def known_variances(between: Any, levels: Sequence[Hashable]) -> dict[Hashable, float]:
    """The variances that the user supplies, by level."""
    if between is None:
        return {}
    if not isinstance(between, Mapping | pd.Series) or set(dict(between)) - set(levels):
        raise DataError(
            f"between must be a dict from a level ({arguments.listing(levels)}) to its variance."
        )
    return {name: given_variance(value, f"between[{name!r}]") for name, value in between.items()}
