"""Sums and means by group on plain arrays, arranged so that rounding loses no digits.

`group` gives each value's group, counted from 0. There are `count` groups, and some may be empty.
"""

import numpy as np

from reserving_lib.data.arrays import Floats, Integers


def totals(values: Floats, group: Integers, count: int = 0) -> Floats:
    """Σ X over each group. Without `count`, the last group is the last one that has a value."""
    return np.bincount(group, values, count).astype(float)


def weighted_means(values: Floats, weights: Floats, group: Integers, count: int = 0) -> Floats:
    """Σ w X / Σ w over each group, and NaN for an empty group."""
    whole = totals(weights, group, count)
    # Measured from one of the group's own values, so that a constant has no rounding error.
    base = np.full(len(whole), np.nan)
    base[group] = values
    excess = totals(weights * (values - base[group]), group, count)
    return base + excess / np.where(np.isnan(base), 1.0, whole)


def others(weights: Floats, group: Integers) -> Floats:
    """w_g − w_i: the weight of the rest of each member's group."""
    whole = totals(weights, group)[group]
    # Subtracting a member that dominates its group would lose the others' digits.
    large = weights > 0.75 * whole
    return np.where(large, totals(weights * ~large, group)[group], whole - weights)
