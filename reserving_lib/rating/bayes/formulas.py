"""Bayes premiums, and the Bühlmann premium of a known prior (sections 11.2 to 11.4).

A contract has the risk level Θ, and then the expected claims μ(Θ) in each period. Over T periods
its claims add up to N. The Bayes premium is B = E[μ(Θ) | N]. The structure parameters are
m = E μ(Θ), s² = E var(X | Θ) and a = var μ(Θ). N and T may be arrays that broadcast.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import special, stats

from reserving_lib.data.arrays import Floats


class Structure(NamedTuple):
    """m, s² and a."""

    collective: float
    within: float
    between: float


# Poisson claims, with a few types of risk: Θ is θ_j with probability π_j.


def discrete_posterior(theta: Floats, pi: Floats, N: Floats, T: Floats) -> Floats:
    """P(Θ = θ_j | N) ∝ π_j θ_j^N exp(−T θ_j), with the types j along the last axis."""
    # softmax(x) is exp(x) / Σ exp(x). Logarithms keep a long history in range.
    log_likelihood = special.xlogy(N[..., None], theta) - T[..., None] * theta
    return special.softmax(special.xlogy(1, pi) + log_likelihood, axis=-1)


def discrete_premium(theta: Floats, pi: Floats, N: Floats, T: Floats) -> Floats:
    """B = Σ θ_j P(Θ = θ_j | N)."""
    return discrete_posterior(theta, pi, N, T) @ theta


def discrete_probability(theta: Floats, pi: Floats, N: Floats, T: Floats) -> Floats:
    """P(N) = Σ π_j exp(−T θ_j) (T θ_j)^N / N!."""
    return stats.poisson.pmf(N[..., None], T[..., None] * theta) @ pi


def discrete_structure(theta: Floats, pi: Floats) -> Structure:
    """m = s² = Σ π_j θ_j, and a = Σ π_j (θ_j − m)²."""
    m = float(pi @ theta)
    return Structure(m, m, float(pi @ (theta - m) ** 2))


# Poisson claims, with Θ gamma of shape α and rate β.


def gamma_from_moments(mean: float, variance: float) -> tuple[float, float]:
    """α = m β and β = m / a."""
    rate = mean / variance
    return mean * rate, rate


def poisson_gamma_posterior(shape: float, rate: float, N: float, T: float) -> tuple[float, float]:
    """α + N and β + T."""
    return shape + N, rate + T


def poisson_gamma_premium(
    shape: ArrayLike, rate: ArrayLike, total: ArrayLike, exposure: ArrayLike
) -> Floats:
    """B = (α + N) / (β + T)."""
    return np.add(shape, total) / np.add(rate, exposure)


def poisson_gamma_probability(shape: float, rate: float, N: Floats, T: Floats) -> Floats:
    """P(N) = Γ(α + N) / (Γ(α) N!) · p^α (1 − p)^N, with p = β / (β + T): negative binomial."""
    return stats.nbinom.pmf(N, shape, rate / (rate + T))


def poisson_gamma_structure(shape: float, rate: float) -> Structure:
    """m = s² = α / β, and a = α / β²."""
    m = shape / rate
    return Structure(m, m, m / rate)


# Binomial(n, Θ) claims, with Θ beta(α, β).


def binomial_posterior(
    alpha: float, beta: float, n: int, N: float, T: float
) -> tuple[float, float]:
    """α + N and β + nT − N."""
    return alpha + N, beta + (n * T - N)


def binomial_premium(alpha: float, beta: float, n: int, N: Floats, T: Floats) -> Floats:
    """B = n (α + N) / (α + β + nT)."""
    return n * (alpha + N) / (alpha + beta + n * T)


def binomial_structure(alpha: float, beta: float, n: int) -> Structure:
    """m = n α / (α + β), s² = m β / (α + β + 1), and a = n s² / (α + β)."""
    m = n * alpha / (alpha + beta)
    s2 = m * beta / (alpha + beta + 1)
    return Structure(m, s2, s2 * n / (alpha + beta))


# Negative binomial claims, with P(x) ∝ Θ^r (1 − Θ)^x and Θ beta(α, β).


def negative_binomial_posterior(
    alpha: float, beta: float, r: float, N: float, T: float
) -> tuple[float, float]:
    """α + rT and β + N."""
    return alpha + r * T, beta + N


def negative_binomial_premium(alpha: float, beta: float, r: float, N: Floats, T: Floats) -> Floats:
    """B = r (β + N) / (α + rT − 1). With N = T = 0, this is m."""
    return r * (beta + N) / (alpha + r * T - 1)


def negative_binomial_structure(alpha: float, beta: float, r: float, m: float) -> Structure:
    """s² = m (α + β − 1) / (α − 2), and a = r s² / (α − 1), for α > 2."""
    s2 = m * (alpha + beta - 1) / (alpha - 2)
    return Structure(m, s2, s2 * r / (alpha - 1))


# Normal(Θ, s²) observations, with Θ normal(m, a).


def normal_premium(m: float, a: float, s2: float, N: Floats, T: Floats) -> Floats:
    """B = (m/a + N/s²) / (1/a + T/s²), which is also the mean of the posterior."""
    return (m / a + N / s2) / (1 / a + T / s2)


def normal_posterior_variance(a: float, s2: float, T: float) -> float:
    """var(Θ | N) = 1 / (1/a + T/s²)."""
    return 1 / (1 / a + T / s2)


# Claims of several kinds j, whose shares are Dirichlet(α).


def dirichlet_posterior(alpha: Floats, counts: Floats) -> Floats:
    """α_j + N_j, where `counts` has a row for each period."""
    return alpha + counts.sum(axis=0)


def dirichlet_shares(alpha: Floats) -> Floats:
    """E Θ_j = α_j / Σ α."""
    return alpha / alpha.sum()


# Any prior.


def buhlmann_premium(c: Floats, m: float, N: Floats, T: Floats) -> Floats:
    """P = c X̄ + (1 − c) m, where X̄ = N / T and c = T / (T + s²/a). With T = 0, it is m."""
    return c * N / np.where(T == 0, 1.0, T) + (1 - c) * m
