"""Quantiles from a mean and a standard deviation, under a distribution that is assumed."""

from statistics import NormalDist
from typing import Any

import numpy as np

from reserving_lib.data import arguments
from reserving_lib.data.errors import DataError


def normal_quantile(mean: Any, std: Any, q: float) -> Any:
    """mean + z_q · std."""
    return mean + NormalDist().inv_cdf(q) * std


def lognormal_quantile(mean: Any, std: Any, q: float) -> Any:
    """mean · exp(z_q s − s² / 2), where s² = log(1 + (std / mean)²). The mean must be positive."""
    s2 = np.log1p((std / mean) ** 2)
    return mean * np.exp(normal_quantile(-s2 / 2, np.sqrt(s2), q))


QUANTILES = {"lognormal": lognormal_quantile, "normal": normal_quantile}


def probability(value: Any, name: str) -> float:
    """A number strictly between 0 and 1."""
    if not 0 < arguments.number(value, name) < 1:
        raise DataError(f"{name} must lie between 0 and 1, as 0.95 does, not {value:g}.")
    return float(value)
