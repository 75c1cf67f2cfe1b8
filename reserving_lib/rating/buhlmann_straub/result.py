"""What Bühlmann–Straub and the random effect return."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from reserving_lib.data.arrays import Floats
from reserving_lib.rating.base.panel import Panel
from reserving_lib.rating.base.result import Premiums


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class BuhlmannStraubResult(Premiums):
    """Credibility premiums, with the variances s² within a contract and a between contracts."""

    within: float
    between: float
    between_estimate: float
    """The estimate of a before a negative one is raised to 0."""

    @property
    def parameters(self) -> dict[str, float]:
        """m, s² and a."""
        return super().parameters | {"within s²": self.within, "between a": self.between}


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class RandomEffectResult(Premiums):
    """`premiums` are per unit of expected claims: factors, to multiply next year's tariff by."""

    between: float

    @property
    def parameters(self) -> dict[str, float]:
        """m, which is 1, and a."""
        return super().parameters | {"between a": self.between}


def labelled(
    panel: Panel, premiums: Floats, c: Floats, m: float, s2: float, estimate: float, **words: Any
) -> BuhlmannStraubResult:
    """Put the contracts' labels on the arrays. `words` are the `method` and its `conventions`."""
    return BuhlmannStraubResult(
        premiums=panel.by_contract(premiums, "premium"),
        credibility=panel.by_contract(c, "credibility"),
        means=panel.by_contract(panel.means, "own mean"),
        weights=panel.by_contract(panel.volumes, "weight"),
        collective=m,
        within=s2,
        between=max(estimate, 0.0),
        between_estimate=estimate,
        **words,
    )


def labelled_factors(
    panel: Panel, factors: Floats, c: Floats, claims: Floats, a: float, source: str
) -> RandomEffectResult:
    """The same for factors on a tariff. `source` says where a came from."""
    actual = claims / np.where(panel.observed, panel.volumes, np.nan)
    return RandomEffectResult(
        method="Poisson–gamma random effect",
        premiums=panel.by_contract(factors, "factor"),
        credibility=panel.by_contract(c, "credibility"),
        means=panel.by_contract(actual, "actual / expected"),
        weights=panel.by_contract(panel.volumes, "expected"),
        collective=1.0,
        between=a,
        conventions={"a": source},
    )
