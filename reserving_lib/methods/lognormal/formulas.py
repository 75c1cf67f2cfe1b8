"""The lognormal linear model of chapter 15: log Z_ik = a_i + b_k + ε_ik, with var ε = σ².

η holds the effects a and b. A₁ and A₂ are the design matrices of the known and the future cells.
u and w are future cells, taken row by row. Their logarithms have the means m and covariances V.
"""

import numpy as np

from reserving_lib.data.arrays import Floats, Mask


def design(cells: Mask, origins: Mask, lags: Mask) -> Floats:
    """A has a row for each of the cells, with a 1 for its origin and a 1 for its lag.

    `origins` and `lags` are True for those that have a parameter, and so a column.
    """
    i, k = np.nonzero(cells)
    return np.hstack([np.eye(len(origins))[:, origins][i], np.eye(len(lags))[:, lags][k]])


def residual_variance(residuals: Floats, parameters: int) -> float:
    """σ̂² = Σ r² / (cells − parameters)."""
    return float(residuals @ residuals / (len(residuals) - parameters))


def future_logs(A2: Floats, eta: Floats, inverse: Floats) -> tuple[Floats, Floats]:
    """m = A₂ η̂, and loadings L such that L L′ = A₂ (A₁′A₁)⁻¹ A₂′. `inverse` is (A₁′A₁)⁻¹."""
    return A2 @ eta, A2 @ np.linalg.cholesky(inverse)


def log_covariance(L: Floats, sigma2: float) -> Floats:
    """V = σ² (I + L L′): each cell's own noise, and the error of the fit, which they share."""
    return sigma2 * (np.eye(len(L)) + L @ L.T)


def log_variances(L: Floats, sigma2: float) -> Floats:
    """V_uu = σ² (1 + h_u), where h is the diagonal of L L′."""
    return sigma2 * (1 + np.sum(L**2, axis=1))


def lognormal_means(m: Floats, variances: Floats | float) -> Floats:
    """μ_u = exp(m_u + V_uu / 2)."""
    return np.exp(m + variances / 2)


def lognormal_covariance(mu: Floats, V: Floats) -> Floats:
    """cov(Z_u, Z_w) = μ_u μ_w (exp V_uw − 1)."""
    return np.outer(mu, mu) * np.expm1(V)


def four_estimates(m: Floats, variances: Floats, sigma2: float) -> dict[str, Floats]:
    """exp(m + c), for c = 0, σ² (1 − h) / 2, σ² / 2 and σ² (1 + h) / 2."""
    return {
        "medians": np.exp(m),
        "bias-corrected": np.exp(m + (sigma2 - variances / 2)),
        "plug-in": lognormal_means(m, sigma2),
        "predictive": lognormal_means(m, variances),
    }


def joint_draws(m: Floats, L: Floats, sigma2: float, xi: Floats, epsilon: Floats) -> Floats:
    """Z = exp(m + σ (L ξ + ε)), for standard normal ξ by parameter and ε by cell."""
    return np.exp(m + np.sqrt(sigma2) * (xi @ L.T + epsilon))


def independent_draws(m: Floats, variances: Floats, epsilon: Floats) -> Floats:
    """Z_u = exp(m_u + √V_uu ε_u): each cell keeps its distribution, but ignores the others."""
    return np.exp(m + np.sqrt(variances) * epsilon)
