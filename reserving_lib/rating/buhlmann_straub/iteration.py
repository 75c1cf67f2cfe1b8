"""Solves the Bichsel–Straub equation for a, by Newton's method."""

from collections.abc import Callable
from typing import Any

import numpy as np

from reserving_lib.data.arrays import Floats
from reserving_lib.data.errors import DataError
from reserving_lib.rating.buhlmann_straub.formulas import bichsel_straub_ratio, weighted_mean

_SETTLED = 1e-12


def bichsel_straub(means: Floats, volumes: Floats, within: Any, rounds: int = 100) -> Floats:
    """The positive root of ã = Σ c_i (X̄_i − m̂)² / (I − 1), or 0 if there is none. Needs s² > 0."""

    def gaps(weights: Floats) -> Floats:
        return means - weighted_mean(means, weights)[..., None]

    return pseudo_estimate(gaps, np.expand_dims(within, -1) / volumes, means.shape[-1] - 1, rounds)


def pseudo_estimate(
    gaps_for: Callable[[Floats], Floats], noise: Floats, freedom: int, rounds: int
) -> Floats:
    """The root of ã = Σ c_i gap_i² / freedom, where c_i = ã / (ã + noise_i).

    `gaps_for` takes weights, and gives each mean's distance from its weighted collective.

    Feeding ã back into the right side takes thousands of rounds when the c_i are small. Divided
    by ã the equation reads h(ã) = 1, and 1/h is concave and rising, so Newton's method on 1/h
    climbs from 0 to the same root in a few.
    """
    a = np.zeros(np.shape(gaps_for(1 / noise))[:-1])
    for _ in range(rounds + 1):
        precision = 1 / (a[..., None] + noise)  # c_i / a
        gaps = gaps_for(precision)
        h = bichsel_straub_ratio(gaps, precision, freedom)
        moving = h > 1 + _SETTLED
        if not moving.any():
            return a
        descent = np.sum((precision * gaps) ** 2, axis=-1) / freedom
        a = a + np.where(moving, h * (h - 1), 0.0) / np.where(moving, descent, 1.0)
    raise DataError(
        f"The Bichsel–Straub iteration did not converge within max_iterations={rounds}. "
        "Allow more, or use the default estimator."
    )
