"""The Tweedie distributions and the common shock (chapter 16).

μ, ψ, p  the mean, the dispersion and the power of Y ~ Tw_p(μ, ψ), whose variance is ψ μ^p
ξ        the canonical parameter
c, ν     the scale and the volume: Y = cW, where W is standard, with mean and variance ν
r, a, b  for 1 < p < 2: the mean number of payments, and the shape and the scale of each
V, δ     the common shock, which is standard, and its volume
X_l      line l, with the loading c_l and an own part of volume ν_l
"""

import math
from typing import Any

import numpy as np
from scipy import special

from reserving_lib.data.arrays import Floats


def canonical_parameter(mu: Floats, p: float) -> Floats:
    """ξ = μ^(1−p) / (1−p), or log μ if p = 1."""
    return np.log(mu) if p == 1 else mu ** (1 - p) / (1 - p)


def unit_mean(xi: Floats, p: float) -> Floats:
    """μ = κ′(ξ) = ((1−p) ξ)^(1/(1−p)), or e^ξ if p = 1."""
    return np.exp(xi) if p == 1 else ((1 - p) * xi) ** (1 / (1 - p))


def scale(mu: Floats, psi: Floats, p: float) -> Floats:
    """c = ψ μ^(p−1), the variance over the mean."""
    return psi * mu ** (p - 1)


def volume(mu: Floats, c: Floats) -> Floats:
    """ν = μ / c, the squared mean over the variance."""
    return mu / c


def cumulant(n: int, mu: Floats, c: Floats, p: float) -> Floats:
    """κ_n = μ c^(n−1) · p (2p − 1) (3p − 2) ⋯, with n − 2 factors in p."""
    return math.prod(1 + j * (p - 1) for j in range(n - 1)) * mu * c ** (n - 1)


def skewness_and_kurtosis(nu: Floats, p: float) -> tuple[Floats, Floats]:
    """κ₃/κ₂^(3/2) = p/√ν and κ₄/κ₂² = p (2p − 1)/ν."""
    return p / np.sqrt(nu), p * abs(2 * p - 1) / nu


def parameters_of_multiple(k: Floats, mu: Floats, psi: Floats, p: float) -> tuple[Floats, Floats]:
    """kY ~ Tw_p(kμ, k^(2−p) ψ): the scale is multiplied by k, and the volume stays."""
    return k * mu, k ** (2 - p) * psi


def parameters_of_copies(n: Floats, mu: Floats, psi: Floats, p: float) -> tuple[Floats, Floats]:
    """Y₁ + … + Y_n ~ Tw_p(nμ, n^(1−p) ψ): the volume is multiplied by n, and the scale stays.

    The sum of no copies is the constant 0, whose dispersion does not matter.
    """
    return n * mu, np.where(n > 0, n, 1.0) ** (1 - p) * psi


def poisson_gamma(c: Any, nu: Floats, p: float) -> tuple[Floats, float, Any]:
    """r = ν/(2−p), a = (2−p)/(p−1) and b = (p−1) c: Y is a Poisson(r) sum of gamma payments."""
    return nu / (2 - p), (2 - p) / (p - 1), (p - 1) * c


def from_poisson_gamma(r: Floats, a: float, b: Floats) -> tuple[Floats, Floats, float]:
    """c = (1 + a) b, ν = ra/(1 + a) and p = (a + 2)/(a + 1): the way back."""
    return (1 + a) * b, r * a / (1 + a), (a + 2) / (a + 1)


def mass_at_zero(nu: Floats, p: float) -> Floats:
    """P(Y = 0) = e^−r = exp(−ν/(2−p)) for p < 2. From p = 2 on, only the constant 0 has any."""
    return np.exp(-nu / (2 - p)) if p < 2 else (nu == 0).astype(float)


def half_deviance(u: Floats, nu: Floats, L: Floats, p: float) -> Floats:
    """d/2 = u (t^(1−p) − 1)/(1−p) − ν (t^(2−p) − 1)/(2−p), at W = u, where t = u/ν = e^L.

    The density at u is e^(−d/2) times what it would be if the mean were u itself.
    exprel(x) is (e^x − 1)/x, so p = 1 and p = 2 need no formulas of their own.
    """
    return L * (u * special.exprel((1 - p) * L) - nu * special.exprel((2 - p) * L))


def shocked_lines(c: Floats, V: Floats, W: Floats) -> Floats:
    """X_l = c_l V + Z_l = c_l (V + W_l), where W_l is standard with the volume ν_l."""
    return c * (V + W)


def line_means(c: Floats, nu: Floats, delta: float) -> Floats:
    """m_l = c_l (ν_l + δ)."""
    return c * (nu + delta)


def line_covariances(c: Floats, nu: Floats, delta: float) -> Floats:
    """cov(X_l, X_j) = δ c_l c_j for two lines, and var(X_l) = c_l² (δ + ν_l)."""
    return np.outer(c, c) * (delta + np.diag(nu))


def shock_shares(nu: Floats, delta: float) -> Floats:
    """s_l = δ / (δ + ν_l), the shock's share of the mean of a line, and of its variance."""
    return delta / (delta + nu)


def line_correlations(s: Floats) -> Floats:
    """corr(X_l, X_j) = √(s_l s_j) for two lines."""
    correlations = np.sqrt(np.outer(s, s))
    np.fill_diagonal(correlations, 1.0)
    return correlations
