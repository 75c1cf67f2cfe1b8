"""The formulas of the Munich chain ladder (chapter 9).

The method treats its two triangles alike. So most functions are written for one of them, S, and
the other, T: paid and incurred, or incurred and paid. P is paid, and C is incurred (the lesson's
I). φ̂ and σ̂ are Mack's estimates for the link ratios F of S. The mean ratio and ρ̂ are the same two
estimates for the ratios T/S. λ is the slope between the two kinds of residual.
"""

from typing import NamedTuple

import numpy as np

from reserving_lib.data import arrays
from reserving_lib.data.arrays import Floats, Mask
from reserving_lib.methods.chain_ladder.formulas import development_factors
from reserving_lib.methods.mack.formulas import standardised_residuals, variance_parameters


class Side(NamedTuple):
    """The estimates for one triangle. The last axis runs over the steps from lag k−1 to lag k."""

    phi: Floats
    """The chain-ladder factor."""
    sigma: Floats
    """The scatter of the link ratios around it."""
    mean_ratio: Floats
    """Σ_j T_j,k−1 / Σ_j S_j,k−1, where the step starts: 1/q for paid, and q for incurred."""
    rho: Floats
    """The scatter of the ratios T/S around it."""
    x: Floats
    """The residuals of the ratios T/S, by origin. NaN where there is no pair (x, y)."""
    y: Floats
    """The residuals of the link ratios that follow them."""


def mean_scatter_residuals(S: Floats) -> tuple[Floats, Floats, Floats]:
    """φ̂_k, σ̂_k and (F_jk − φ̂_k) √S_j,k−1 / σ̂_k, as in Mack's model."""
    with np.errstate(divide="ignore", invalid="ignore"):  # a lag with no amounts has no mean
        mean = development_factors(S)
        mean = np.where(np.isfinite(mean), mean, np.nan)
        variance = variance_parameters(S, mean)
        return mean, np.sqrt(variance), standardised_residuals(S, mean, variance)


def estimate(S: Floats, T: Floats) -> Side:
    """x = (T/S − mean ratio) √S / ρ̂ and y = (F − φ̂) √S / σ̂, with the estimates that they use."""
    phi, sigma, y = mean_scatter_residuals(S)
    # T/S is the link ratio of a triangle with the two columns S and T: one such for each lag.
    across = np.moveaxis(np.stack([S, T], axis=-1)[..., :-1, :], -2, -3)
    mean_ratio, rho, x = (part[..., 0] for part in mean_scatter_residuals(across))
    x = np.swapaxes(x, -1, -2)
    # With no scatter, or a single observation, a residual is 0/0 and says nothing of λ.
    pair = ((sigma > 0) & (rho > 0))[..., None, :] & ~np.isnan(x + y)
    return Side(phi, sigma, mean_ratio, rho, np.where(pair, x, np.nan), np.where(pair, y, np.nan))


def regression_slope(side: Side, used: Mask | bool = True) -> Floats:
    """λ̂ = Σ x y / Σ x², over the pairs of all lags. Zero if there is nothing to regress on."""
    xy, xx = (np.nansum(side.x * other * used, axis=(-2, -1)) for other in (side.y, side.x))
    return xy / np.where(xx > 0, xx, np.inf)


def corrections(side: Side, slope: Floats | float) -> Floats:
    """b_k = λ σ̂_k / ρ̂_k−1. Zero where the ratios T/S have shown no scatter to learn from."""
    scale = np.nan_to_num(side.sigma / np.where(side.rho > 0, side.rho, np.inf))
    return np.asarray(slope)[..., None] * scale


def step(S: Floats, T: Floats, side: Side, b: Floats, k: int) -> Floats:
    """Ŝ_k = S_k−1 (φ̂_k + b_k (T_k−1 / S_k−1 − mean ratio)), multiplied out so that S may be 0."""
    at = np.s_[..., k - 1, None]
    excess = T[..., k - 1] - np.nan_to_num(side.mean_ratio[at]) * S[..., k - 1]
    return side.phi[at] * S[..., k - 1] + b[at] * excess


def develop_together(
    P: Floats, C: Floats, paid: Side, incurred: Side, b_paid: Floats, b_incurred: Floats
) -> tuple[Floats, Floats]:
    """(P̂_k, Ĉ_k) from (P̂_k−1, Ĉ_k−1): a lag at a time, because each step needs both amounts."""
    P, C, future = P.copy(), C.copy(), arrays.future(P)
    for k in range(1, P.shape[-1]):
        P[..., k] = np.where(future[..., k], step(P, C, paid, b_paid, k), P[..., k])
        C[..., k] = np.where(future[..., k], step(C, P, incurred, b_incurred, k), C[..., k])
    return P, C


def share_closed(side: Side, b: Floats) -> Floats:
    """b_k · mean ratio / φ̂_k: how much of an unusual ratio this triangle's step removes."""
    return b * side.mean_ratio / side.phi
