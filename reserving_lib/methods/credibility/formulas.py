"""The credibility models of chapter 5. An origin's increments Z_k have the moments

    E Z_k = α ϑ_k,    cov(Z_k, Z_l) = ν ω_k δ_kl + λ ϑ_k ϑ_l.

α is the prior mean, ν the `within` parameter and λ the `between` parameter. ϑ_k is the percentage
of lag k, and ω_k its variance weight. p is the share developed, and q = 1 − p.

The estimates pool the origins by assuming ν_i = ψ α_i and λ_i = τ² α_i². Both are unbiased
when the pattern and the prior means are the true ones. Leading axes may stack triangles.
"""

from typing import NamedTuple

import numpy as np

from reserving_lib.data import arrays
from reserving_lib.data.arrays import Floats


def predictor_coefficients(Sigma: Floats, rho: Floats) -> Floats:
    """b = Σ⁻¹ ϱ, where Σ = var X and ϱ = cov(X, X_0). If Σ is singular, b solves Σ b = ϱ."""
    return np.linalg.lstsq(Sigma, rho, rcond=None)[0].astype(float)


def predictor_intercept(mu: Floats, b: Floats) -> float:
    """a = μ_0 − b′ μ, so that the predictor X̂_0 = a + b′ X has the mean of X_0."""
    return float(mu[0] - b @ mu[1:])


def predictor_msep(variance: float, rho: Floats, b: Floats) -> float:
    """E (X̂_0 − X_0)² = var X_0 − ϱ′ b."""
    return max(float(variance - rho @ b), 0.0)


class Steps(NamedTuple):
    """Each known cell's increment, percentage and variance weight, and 0 in an unknown cell.

    A cell that follows unknown ones stands for them too: their sum is what was observed.
    """

    Z: Floats
    theta: Floats
    omega: Floats
    reached: Floats
    lags: arrays.Integers


def known_steps(S: Floats, gamma: Floats, omega: Floats) -> Steps:
    """Z = S_k − S_j, ϑ = γ_k − γ_j and ω = Σ ω_l, from one known lag j to the next, k.

    `omega` has a last entry for the tail.
    """
    known, lags = ~np.isnan(S), arrays.latest_lags(S)
    last_known = np.maximum.accumulate(np.where(known, np.arange(1, S.shape[-1] + 1), 0), axis=-1)

    def between_known_cells(cumulative: Floats) -> Floats:
        from_zero = np.insert(np.broadcast_to(cumulative, S.shape), 0, 0.0, axis=-1)
        return arrays.increments(np.take_along_axis(from_zero, last_known, axis=-1))

    rates, weights = gamma[..., None, :], np.cumsum(omega[..., None, :-1], axis=-1)
    Z, theta, step_weights = map(between_known_cells, (S, rates, weights))
    return Steps(Z, theta, step_weights, arrays.at_lags(rates, lags), lags)


class Experience(NamedTuple):
    """What each origin's own cells say. With ω = ϑ, the last three are S/p, p and q."""

    unpaid: Floats
    """q, the share still to come."""
    own_level: Floats
    """X̄ = Σ (ϑ_k/ω_k) Z_k / h, over the known lags: the origin's own estimate of α."""
    evidence: Floats
    """h = Σ ϑ_k²/ω_k, over the known lags."""
    future_weight: Floats
    """Σ ω_k, over the lags to come."""


def experience(steps: Steps, omega: Floats) -> Experience:
    """h = Σ ϑ_k²/ω_k and X̄ = Σ (ϑ_k/ω_k) Z_k / h, with what is still to come."""
    # Where ϑ = ω = 0 the ratio is its limit 1, so that X̄ stays S/p.
    ratio = np.divide(steps.theta, steps.omega, np.ones_like(steps.Z), where=steps.omega > 0)
    h = (ratio * steps.theta).sum(axis=-1)
    to_come = np.arange(omega.shape[-1]) > steps.lags[..., None]
    future_weight = (omega[..., None, :] * to_come).sum(axis=-1)
    return Experience(1 - steps.reached, (ratio * steps.Z).sum(axis=-1) / h, h, future_weight)


def credibility_weight(evidence: Floats, within: Floats, between: Floats) -> Floats:
    """c = λh / (ν + λh), and 0 if neither ν nor λ leaves anything to chance."""
    variance = within + between * evidence
    return between * evidence / np.where(variance == 0, np.inf, variance)


def credibility_level(c: Floats, own_level: Floats, alpha: Floats) -> Floats:
    """c X̄ + (1 − c) α. The reserve is q times this."""
    return c * own_level + (1 - c) * alpha


def reserve_msep(seen: Experience, within: Floats, between: Floats) -> Floats:
    """E (R̂ − R)² = ν Σ ω_k + q² λ (1 − c), the sum being over the lags to come."""
    c = credibility_weight(seen.evidence, within, between)
    msep = within * seen.future_weight + seen.unpaid**2 * between * (1 - c)
    # For a total that is known in advance the two terms cancel, give or take a rounding error.
    return np.maximum(msep, 0.0)


def degrees_of_freedom(steps: Steps, *, pattern_fitted: bool) -> int:
    """Cells that can vary − origins − percentages that were fitted."""
    varies = steps.omega > 0
    percentages = varies.any(axis=-2).sum(axis=-1) - 1 if pattern_fitted else 0
    return int(np.min(varies.sum(axis=(-2, -1)) - varies.shape[-2] - percentages))


def estimate_dispersion(steps: Steps, own_level: Floats, alpha: Floats, freedom: int) -> Floats:
    """ψ̂ = Σ (Z_ik − ϑ_k X̄_i)² / (α_i ω_k), over the degrees of freedom."""
    residuals = steps.Z - steps.theta * own_level[..., None]
    scale = np.where(steps.omega > 0, alpha[..., None] * steps.omega, np.inf)
    return (residuals**2 / scale).sum(axis=(-2, -1)) / freedom


def estimate_tau2(seen: Experience, alpha: Floats, within: Floats) -> Floats:
    """τ̂² = Σ (h_i (X̄_i − α_i)² − ν_i) / α_i ÷ Σ h_i α_i. It can be negative."""
    excess = (seen.evidence * (seen.own_level - alpha) ** 2 - within) / alpha
    return excess.sum(axis=-1) / (seen.evidence * alpha).sum(axis=-1)


def count_experience(own_level: Floats, p: Floats) -> Experience:
    """h = p and Σ ω_k = q, because counts have ω = ϑ. The origin's own level is X̄ = S / p."""
    return Experience(1 - p, own_level, p, 1 - p)


def count_parameters(
    alpha: Floats, variance: Floats, concentration: float | Floats
) -> tuple[Floats, Floats]:
    """ν = α + (σ² + α² − α) / (1 + η) and λ = σ² − ν, for a total count of variance σ².

    An infinite concentration η is Witting's model: ν = α and λ = σ² − α.
    """
    within = alpha + (variance + alpha**2 - alpha) / (1 + concentration)
    return within, variance - within
