"""The generalized normal-Laplace distribution and its estimators (chapter 14).

μ, σ²   the mean and the variance of the normal part, for each unit of ρ
α, β    the rates at which the right and the left tail decay
ρ       the shape of the two gamma variables
θ       the five parameters, (μ, σ², α, β, ρ)
κ_r     the cumulant of order r
K, φ    the cumulant generating function, and the characteristic function φ(t) = exp K(it)
u, r    in the method of moments: u is the larger of 1/α and 1/β, and ru is the smaller
Z       in the quadratic distance: the real parts of φ at t_1, …, t_k, then the imaginary parts
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from reserving_lib.data.arrays import Floats

Theta = tuple[float, float, float, float, float]


def variable(Z: Any, G1: Any, G2: Any, theta: Theta) -> Any:
    """X = ρμ + σ√ρ Z + G₁/α − G₂/β, for a standard normal Z and two gammas of shape ρ."""
    mu, sigma2, alpha, beta, rho = theta
    return rho * mu + math.sqrt(rho * sigma2) * Z + G1 / alpha - G2 / beta


def log_mgf(t: Any, theta: Theta, log1p: Callable[[Any], Any] = np.log1p) -> Any:
    """K(t) = ρ (μt + σ²t²/2 − log(1 − t/α) − log(1 + t/β)), for −β < t < α.

    log1p(z) is log(1 + z). For a complex t, pass one that keeps the digits of a small z.
    """
    mu, sigma2, alpha, beta, rho = theta
    gammas = log1p(-t / alpha) + log1p(t / beta)
    return rho * (mu * t + sigma2 * t**2 / 2 - gammas)


def cumulant(r: int, theta: Theta) -> float:
    """κ_r = ρ (r−1)! (α^−r + (−β)^−r), plus ρμ if r = 1 and ρσ² if r = 2."""
    mu, sigma2, alpha, beta, rho = theta
    normal = {1: mu, 2: sigma2}.get(r, 0.0)
    gammas = math.factorial(r - 1) * (alpha**-r + (-beta) ** -r)
    return rho * (normal + gammas)


def parameters_of_sum(first: Theta, second: Theta) -> Theta:
    """X₁ + X₂ has ρ = ρ₁ + ρ₂, ρμ = ρ₁μ₁ + ρ₂μ₂ and ρσ² = ρ₁σ₁² + ρ₂σ₂².

    The two are independent, and have the same α and the same β.
    """
    mu_1, sigma2_1, alpha, beta, rho_1 = first
    mu_2, sigma2_2, _, _, rho_2 = second
    rho = rho_1 + rho_2
    mu = (rho_1 * mu_1 + rho_2 * mu_2) / rho
    sigma2 = (rho_1 * sigma2_1 + rho_2 * sigma2_2) / rho
    return mu, sigma2, alpha, beta, rho


def parameters_of_multiple(b: float, theta: Theta) -> Theta:
    """bX has (bμ, b²σ², α/b, β/b, ρ) if b > 0. A negative b also exchanges the two tails."""
    mu, sigma2, alpha, beta, rho = theta
    right, left = (alpha, beta) if b > 0 else (beta, alpha)
    return b * mu, b * b * sigma2, right / abs(b), left / abs(b), rho


def sample_cumulants(x: Floats) -> Floats:
    """κ₁, …, κ₅ = mean, m₂, m₃, m₄ − 3m₂², m₅ − 10m₃m₂, from central moments m with divisor n."""
    d = x - x.mean()
    m2, m3, m4, m5 = np.cumprod([d] * 5, axis=0)[1:].mean(axis=1)
    return np.array([x.mean(), m2, m3, m4 - 3 * m2**2, m5 - 10 * m3 * m2])


def cumulant_ratio(r: float) -> float:
    """κ₃κ₅/κ₄² = 4/3 · (1 − r³)(1 − r⁵) / (1 + r⁴)², which falls from 4/3 to 0 and so fixes r."""
    return 4 / 3 * (1 - r**3) * (1 - r**5) / (1 + r**4) ** 2


def gamma_scale_and_shape(r: float, k3: float, k4: float) -> tuple[float, float]:
    """u = κ₄ (1 − r³) / (3 |κ₃| (1 + r⁴)), and then ρ = κ₄ / (6u⁴ (1 + r⁴))."""
    u = k4 * (1 - r**3) / (3 * abs(k3) * (1 + r**4))
    return u, k4 / (6 * u**4 * (1 + r**4))


def cumulant_ratio_given_rho(r: float) -> float:
    """(|κ₃|/2ρ) / (κ₄/6ρ)^¾ = (1 − r³) / (1 + r⁴)^¾, which fixes r when ρ is given."""
    return (1 - r**3) / (1 + r**4) ** 0.75


def gamma_scale_given_rho(r: float, k4: float, rho: float) -> float:
    """u = (κ₄ / (6ρ (1 + r⁴)))^¼."""
    return (k4 / (6 * rho * (1 + r**4))) ** 0.25


def normal_part(k1: float, k2: float, up: float, down: float, rho: float) -> tuple[float, float]:
    """μ = κ₁/ρ − 1/α + 1/β and σ² = κ₂/ρ − 1/α² − 1/β², where up = 1/α and down = 1/β."""
    return k1 / rho - up + down, k2 / rho - up**2 - down**2


def mean_log_likelihood(log_f: Floats, weights: Floats) -> float:
    """ℓ(θ)/n = Σ_j w_j log f(x_j), where each of n observations has the weight 1/n."""
    return float(weights @ log_f)


def fisher_information(scores: Floats, weights: Floats) -> Floats:
    """I = E[s s′] = Σ_j w_j s_j s_j′, where the score s_j is the derivative of log f(x_j) in θ."""
    return (scores * weights) @ scores.T


def empirical_cf(x: Floats, t: Floats) -> Floats:
    """Z_n = the means of cos(tx) for each t, and then those of sin(tx)."""
    return np.array([wave(point * x).mean() for wave in (np.cos, np.sin) for point in t])


def quadratic_distance(Z_n: Floats, Z: Floats, Q: Floats) -> float:
    """d(θ) = (Z_n − Z(θ))′ Q (Z_n − Z(θ))."""
    return float((Z_n - Z) @ Q @ (Z_n - Z))


def wave_covariance(plus: np.ndarray, minus: np.ndarray, Z: Floats) -> Floats:
    """Σ = the covariance of cos(tX) and sin(sX), from plus = φ(t + s) and minus = φ(t − s)."""
    cos_cos = (plus + minus).real / 2
    cos_sin = (plus - minus).imag / 2
    sin_sin = (minus - plus).real / 2
    return np.block([[cos_cos, cos_sin], [cos_sin.T, sin_sin]]) - np.outer(Z, Z)


def delta_method(D: np.ndarray, Sigma: Floats) -> Floats:
    """D Σ D′, the covariance of a function with derivatives D of a vector with covariance Σ."""
    return D @ Sigma @ D.T


def sandwich_covariance(S: Floats, Q: Floats, Sigma: Floats) -> Floats:
    """n cov(θ̂) = (S′QS)⁻¹ S′Q Σ QS (S′QS)⁻¹, where S holds the derivatives of Z(θ) in θ."""
    return delta_method(np.linalg.solve(S.T @ Q @ S, S.T @ Q), Sigma)
