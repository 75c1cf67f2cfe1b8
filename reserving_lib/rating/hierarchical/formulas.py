"""Hierarchical credibility (sections 12.1 and 12.2): Bühlmann–Straub, once for each level.

Member i of a level has the mean X̄_i, the weight w_i and the credibility c_i. `parent` gives its
group g, counted from 0. A group has I_g members and the weight w_g = Σ w_i. s² is the variance
within a member, and a the variance between the members of one group.

The weights c_i = w_i / (w_i + s²/a) and the premiums c_i X̄_i + (1 − c_i) M_g, where M_g is the
group's premium, come from `buhlmann_straub.formulas`. So does the iterative estimator's equation.
"""

import numpy as np

from reserving_lib.data.arrays import Floats, Integers
from reserving_lib.rating.base.sums import others, totals, weighted_means


def level_above(
    c: Floats, means: Floats, weights: Floats, within: float, between: float, parent: Integers
) -> tuple[Floats, Floats, float]:
    """X̄_g = Σ c_i X̄_i / z_g and z_g = Σ c_i: each group's mean and weight, over its members.

    The third value is the groups' within variance, which is a. So the same step, one level up,
    gives d_g = z_g / (z_g + a/b), where b is the variance between groups.
    """
    if c.all():
        return weighted_means(means, c, parent), totals(c, parent), between
    # As a falls to 0, z_g / a tends to w_g / s², so w_i and s² take the place of c_i and a.
    return weighted_means(means, weights, parent), totals(weights, parent), within


def gaps(means: Floats, weights: Floats, parent: Integers) -> Floats:
    """X̄_i − X̄_g, where X̄_g is the mean of the member's group with these weights."""
    return means - weighted_means(means, weights, parent)[parent]


def excess(means: Floats, weights: Floats, within: float, parent: Integers) -> Floats:
    """U_g = Σ w_i (X̄_i − X̄_g)² − (I_g − 1) s², whose expected value is u_g a."""
    squares = totals(weights * gaps(means, weights, parent) ** 2, parent)
    return squares - (np.bincount(parent) - 1) * within


def divisor(weights: Floats, parent: Integers) -> Floats:
    """u_g = w_g − Σ w_i² / w_g = Σ w_i (w_g − w_i) / w_g, which is 0 for a group of one."""
    return totals(weights * others(weights, parent) / totals(weights, parent)[parent], parent)


def buhlmann_gisler_between(U: Floats, u: Floats) -> float:
    """â = (1/G) Σ max(U_g / u_g, 0), for G groups that have two members or more."""
    return float(np.maximum(U / u, 0).mean())


def ohlsson_between(U: Floats, u: Floats) -> float:
    """â = Σ U_g / Σ u_g. It can be negative."""
    return float(U.sum() / u.sum())
