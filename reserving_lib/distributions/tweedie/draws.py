"""Draws of the standard Tweedie variable W, whose mean and variance are both ν."""

from typing import Any

import numpy as np


def draw(nu: Any, p: float, size: tuple[int, ...], rng: np.random.Generator) -> Any:
    """Exact draws for 1 ≤ p ≤ 2 and p = 3. Given N, a sum of N gamma amounts is one gamma draw."""
    if p == 1:
        return _poisson(nu, size, rng)
    if p < 2:
        N = _poisson(nu / (2 - p), size, rng)
        return (p - 1) * rng.standard_gamma(N * (2 - p) / (p - 1), size)
    if p == 2:
        return rng.standard_gamma(nu, size)
    return nu * rng.wald(1.0, np.where(nu > 0, nu, 1.0), size)


def _poisson(mean: Any, size: tuple[int, ...], rng: np.random.Generator) -> Any:
    # NumPy refuses the largest means. From here on the skewness is under a millionth.
    huge = mean > 1e12
    if not np.any(huge):
        return rng.poisson(mean, size).astype(float)
    normal = np.round(rng.normal(mean, np.sqrt(mean), size))
    return np.where(huge, normal, rng.poisson(np.where(huge, 0.0, mean), size))
