"""The formulas of Mack, and of Merz and Wüthrich (chapter 7).

S_jk is the cumulative amount of origin j at lag k, F_jk = S_jk / S_j,k−1 its link ratio, and φ̂_k
the chain-ladder factor. σ_k² measures the scatter of the link ratios, and τ_k² is the variance of
φ̂_k. The w are the weights of `development_factors`, and δ is `power`: chain ladder has w = δ = 1.
MSEP is the mean squared error of prediction. The rules for the last σ are in `base/formulas.py`.

The errors are written with products, not with Mack's quotients, so that an amount of 0 does no
harm. Parameters run over the lags from 1, and the estimates also work on a stack of triangles.
"""

from typing import NamedTuple

import numpy as np

from reserving_lib.data import arrays
from reserving_lib.data.arrays import Floats, Mask
from reserving_lib.methods.chain_ladder.formulas import develop, development_factors


def ratio_weights(S: Floats, w: Floats | Mask | float = 1.0) -> Floats:
    """W_jk = w_jk · S_j,k−1, the weight of each link ratio in its factor. Zero if unknown."""
    before, after = S[..., :-1], S[..., 1:]
    return np.where(np.isnan(before + after), 0.0, w * before)


def deviations(S: Floats, factors: Floats) -> Floats:
    """F_jk − φ̂_k. A difference that is only rounding is 0, so that its logarithm is not fitted."""
    phi = factors[..., None, :]
    difference = arrays.link_ratios(S) - phi
    return np.where(np.abs(difference) < 1e-13 * np.abs(phi), 0.0, difference)


def variance_parameters(S: Floats, factors: Floats, w: Floats | float = 1.0) -> Floats:
    """σ̂_k² = Σ_j W_jk (F_jk − φ̂_k)² / (m_k − 1), for k from 1. NaN where m_k < 2.

    m_k counts the link ratios that have a weight, and a negative weight counts by its size.
    A pair of cells that starts at zero has no link ratio, and does not count.
    """
    W = np.abs(ratio_weights(S, w))
    m = np.count_nonzero(W, axis=-2)
    squares = np.sum(W * deviations(S, factors) ** 2, axis=-2, where=W > 0)
    return squares / np.where(m > 1, m - 1, np.nan)


def variances_by_volume(S: Floats, used: Mask) -> Floats:
    """σ̂_k² = Σ_j S_j,k−1 (F_jk − F̄_k)² / (m_k − 1), where F̄_k is the volume-weighted mean.

    This is for factors with weights from a table: around those factors, σ̂_k² would be biased.
    """
    w = used.astype(float)
    with np.errstate(divide="ignore", invalid="ignore"):
        return variance_parameters(S, development_factors(S, w), w)


def standardised_residuals(
    S: Floats, factors: Floats, sigma2: Floats, w: Floats | Mask | float = 1.0
) -> Floats:
    """r_jk = (F_jk − φ̂_k) √W_jk / σ̂_k. NaN for a link ratio with no weight, and 0 if σ̂_k is."""
    W = np.abs(ratio_weights(S, w))
    sigma = np.sqrt(np.where(sigma2 == 0, np.inf, sigma2))[..., None, :]
    return np.where(W > 0, deviations(S, factors) * np.sqrt(W) / sigma, np.nan)


def factor_variances(
    S: Floats, sigma2: Floats, w: Floats | float = 1.0, power: float = 1.0
) -> Floats:
    """τ_k² = Σ_j (W_jk / Σ W)² var(F_jk), where var(F_jk) = σ_k² / |S_j,k−1|^δ.

    With weights W = S^δ that is σ_k² / Σ_j W_jk.
    """
    W = ratio_weights(S, w)
    precision = np.where(W != 0, np.abs(S[..., :-1]), 1.0) ** power
    return sigma2 * np.sum(W**2 / precision, axis=-2) / W.sum(axis=-2) ** 2


def later_growth(factors: Floats) -> Floats:
    """g_k = φ_k+1 ⋯ φ_n: what one more unit at lag k adds to the ultimate."""
    g = np.ones_like(factors)
    g[..., :-1] = np.cumprod(factors[..., :0:-1], axis=-1)[..., ::-1]
    return g


class Errors(NamedTuple):
    """The parts of the mean squared error of prediction."""

    process: Floats
    """By origin and lag."""
    parameter: Floats
    """By origin and lag."""
    total_parameter: Floats
    """By lag. It exceeds the sum over the origins, which share the factors."""

    @property
    def by_origin(self) -> Floats:
        """The MSEP of each origin's reserve."""
        return np.sum(self.process + self.parameter, axis=-1)

    @property
    def total(self) -> Floats:
        """The MSEP of the total reserve."""
        return self.process.sum(axis=(-2, -1)) + self.total_parameter.sum(axis=-1)


def prediction_errors(
    S: Floats, factors: Floats, sigma2: Floats, tau2: Floats, power: float = 1.0
) -> Errors:
    """MSEP_i = Σ_k g_k² (σ_k² Ŝ_i,k−1 + τ_k² Ŝ_i,k−1²), term by term over the lags to come.

    process             g_k² σ_k² Ŝ_i,k−1        (Ŝ to the power 2 − δ, under weights S^δ)
    parameter           g_k² τ_k² Ŝ_i,k−1²
    parameter, in total g_k² τ_k² (Σ_i Ŝ_i,k−1)²
    """
    to_come = arrays.future(S)[..., 1:]
    before = np.where(to_come, develop(S, factors)[..., :-1], 0.0)
    g2 = later_growth(factors) ** 2
    scale = np.where(to_come, np.abs(before), 1.0) ** (2 - power)
    return Errors(
        process=np.where(to_come, (g2 * sigma2)[..., None, :] * scale, 0.0),
        parameter=(g2 * tau2)[..., None, :] * before**2,
        total_parameter=g2 * tau2 * before.sum(axis=-2) ** 2,
    )


class Tail(NamedTuple):
    """The step from the last lag to the ultimate."""

    factor: float
    std_error: float
    sigma: float


def with_tail(
    S: Floats, factors: Floats, sigma2: Floats, tau2: Floats, tail: Tail
) -> tuple[Floats, Floats, Floats, Floats]:
    """S, φ, σ² and τ² with a lag n + 1 that no origin has reached: the tail is one more step.

    A variance that is NaN belongs to a lag that every origin has passed, and counts as 0.
    """
    return (
        np.column_stack([S, np.full(len(S), np.nan)]),
        np.append(factors, tail.factor),
        np.append(np.nan_to_num(sigma2), tail.sigma**2),
        np.append(np.nan_to_num(tau2), tail.std_error**2),
    )


def one_year_mseps(
    S: Floats, factors: Floats, sigma2: Floats, w: Floats | float = 1.0
) -> tuple[Floats, Floats]:
    """One-year MSEP = Σ_k g_k² σ_k² L_k (1 + L_k / T_k) · effect_k², by origin and in total.

    This is Merz and Wüthrich's MSEP of next year's change in the estimated ultimates.
    One origin, with latest amount L_k, reaches lag k next year. Its surprise has mean square
    σ_k² L_k (1 + L_k / T_k), where T_k is the denominator of φ̂_k. A unit of surprise moves that
    origin's ultimate by g_k, and through φ̂_k a younger origin's by g_k Ŝ_i,k−1 / (T_k + L_k).
    """
    future = arrays.future(S)
    next_year, later = future[..., 1:] & ~future[..., :-1], future[..., :-1]
    before = develop(S, factors)[..., :-1]
    T, L = ratio_weights(S, w).sum(axis=-2), np.sum(before, axis=-2, where=next_year)
    surprise = later_growth(factors) ** 2 * sigma2 * L * (1 + L / T)
    effect = np.where(later, before / (T + L)[..., None, :], next_year)
    return (
        np.sum(effect**2 * surprise[..., None, :], axis=-1),
        np.sum(effect.sum(axis=-2) ** 2 * surprise, axis=-1),
    )
