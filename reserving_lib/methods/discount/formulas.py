"""The discounted reserve of chapter 15: P = Σ D_u Z_u, over the future cells u.

The payment Z has the mean μ, and is due in t years. It waits τ_tj in year j, when the force of
interest is δ_j. D is its discount factor. A random force has the cumulant generating function K,
and is independent of the payments.
"""

from collections.abc import Callable

import numpy as np

from reserving_lib.data.arrays import Floats, Integers
from reserving_lib.methods.discount.overflow import difference_of_exponentials


def due_times(periods: int, early: float, per_year: float) -> Floats:
    """t = (s − early) / periods per year, for s = 1, 2, … `early` is ½ for mid-period payments."""
    return (np.arange(1, periods + 1) - early) / per_year


def time_in_each_year(times: Floats) -> Floats:
    """τ_tj = t − (j − 1), kept between 0 and 1. For t = 2.5, that is 1, 1, 0.5."""
    return np.clip(times[:, None] - np.arange(np.ceil(times.max(initial=0))), 0, 1)


def forward_forces(r: Floats) -> Floats:
    """δ_j = j log(1 + r_j) − (j − 1) log(1 + r_{j−1}), so that 1 due at j is worth (1 + r_j)^−j."""
    return np.diff(np.arange(1, len(r) + 1) * np.log1p(r), prepend=0.0)


def log_factors(times: Floats, forces: Floats) -> Floats:
    """log D_t = −Σ_j δ_j τ_tj, for forces that are known."""
    return -time_in_each_year(times) @ forces


def present_values(mu: Floats, D: Floats, group: Integers, groups: int) -> np.ndarray:
    """E P = Σ μ_u E D_u, over the cells of each group: an origin, or a period."""
    return np.bincount(group, mu * D, groups)


def log_mean_factors(waits: Floats, K: Callable[[Floats], Floats]) -> Floats:
    """log E D_t = Σ_j K(−τ_tj), for forces δ_j that are random and independent.

    `waits` holds τ. With one force for all years it is the single column t, and E D_t = exp K(−t).
    """
    return np.sum(K(-waits), axis=-1)


def factor_covariance(waits: Floats, K: Callable[[Floats], Floats]) -> Floats:
    """cov(D_t, D_s) = E D_t D_s − E D_t E D_s, where log E D_t D_s = Σ_j K(−τ_tj − τ_sj)."""
    single, joint = log_mean_factors(waits, K), log_mean_factors(waits[:, None] + waits, K)
    return difference_of_exponentials(joint, np.add.outer(single, single))


def variance_of_products(mu: Floats, cov_Z: Floats, D: Floats, cov_D: Floats) -> float:
    """var Σ D_u Z_u = Σ Σ E[D_u D_w] cov(Z_u, Z_w) + cov(D_u, D_w) μ_u μ_w.

    `mu` and `D` hold the means.
    """
    return float(np.sum((cov_D + np.outer(D, D)) * cov_Z + cov_D * np.outer(mu, mu)))


def variance_if_independent(mu: Floats, var_Z: Floats | float, D: Floats, var_D: Floats) -> float:
    """var Σ D_u Z_u = Σ E[D_u²] var Z_u + μ_u² var D_u, for cells that share nothing."""
    return float(np.sum((var_D + D**2) * var_Z + var_D * mu**2))
