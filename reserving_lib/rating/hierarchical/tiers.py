"""One tier of a hierarchy: members (contracts, or groups of them), each in one parent group."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from reserving_lib.data.arrays import Floats, Integers
from reserving_lib.rating.base import sums
from reserving_lib.rating.buhlmann_straub.formulas import credibility_weight
from reserving_lib.rating.buhlmann_straub.iteration import pseudo_estimate
from reserving_lib.rating.hierarchical import formulas


@dataclass(frozen=True, eq=False)
class Tier:
    """The observed members. A member's mean has variance within / weight about its own level."""

    means: Floats
    weights: Floats
    within: float
    parent: Integers
    """Each member's group, counted from 0 with none left empty."""

    def total(self, values: Floats) -> Floats:
        """The sum over each group's members."""
        return sums.totals(values, self.parent)

    def group_means(self, weights: Floats) -> Floats:
        """Each group's weighted mean of its members' means."""
        return sums.weighted_means(self.means, weights, self.parent)

    def gaps(self, weights: Floats) -> Floats:
        """Each member's distance from its group's weighted mean."""
        return formulas.gaps(self.means, weights, self.parent)

    @cached_property
    def sizes(self) -> Integers:
        """I_g, the number of members."""
        return np.bincount(self.parent)

    @cached_property
    def excess(self) -> Floats:
        """U_g = Σ w_i (X̄_i − X̄)² − (I_g − 1) s², whose mean is u_g a."""
        return formulas.excess(self.means, self.weights, self.within, self.parent)

    @cached_property
    def divisor(self) -> Floats:
        """u_g = w_g − Σ w_i² / w_g, which is 0 for a group of one."""
        return formulas.divisor(self.weights, self.parent)


def buhlmann_gisler(tier: Tier) -> float:
    """The mean of max(U_g / u_g, 0), over the groups with two members or more."""
    several = tier.sizes > 1
    return formulas.buhlmann_gisler_between(tier.excess[several], tier.divisor[several])


def ohlsson(tier: Tier) -> float:
    """Σ U_g / Σ u_g. It can be negative."""
    return formulas.ohlsson_between(tier.excess, tier.divisor)


def iterative(tier: Tier, rounds: int) -> float:
    """The positive root of ã = Σ c_i (X̄_i − X̄_g)² / Σ (I_g − 1), or 0 if there is none."""
    pooled, freedom = ohlsson(tier), int(np.sum(tier.sizes - 1))
    if pooled <= 0:
        return 0.0
    if (credibility_weight(tier.weights, tier.within, pooled) == 1).all():
        return float(np.sum(tier.gaps(np.ones_like(tier.weights)) ** 2) / freedom)
    return float(pseudo_estimate(tier.gaps, tier.within / tier.weights, freedom, rounds))


def climb(tier: Tier, between: float) -> tuple[Floats, Floats, Floats, float]:
    """The members' credibility; then the groups' means, weights and within variance."""
    c = credibility_weight(tier.weights, tier.within, between)
    return c, *formulas.level_above(c, tier.means, tier.weights, tier.within, between, tier.parent)
