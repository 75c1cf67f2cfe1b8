"""The paid-incurred chain of chapter 10, as a linear Gaussian model.

An origin is the vector x = (ξ_0, …, ξ_n, ζ_1, …, ζ_n) of its paid and incurred log link ratios,
independent and normal, with means θ = (Φ, Ψ) and variances d = (σ², τ²). All that is seen of it,
and all that is wanted, are sums of these with signs, so each is a row of 0, 1 and −1.

P and C are the paid and incurred amounts (the lesson writes I for C). They may be stacks of
triangles that share their blank cells and d.
"""

from typing import NamedTuple

import numpy as np

from reserving_lib.data import arrays
from reserving_lib.data.arrays import Floats
from reserving_lib.methods.paid_incurred_chain import least_squares
from reserving_lib.methods.paid_incurred_chain.blank_cells import (
    between_known_cells,
    first_triangle,
)


class Sums(NamedTuple):
    """Observed sums y = X x. Those of one origin share no term, so all are independent."""

    X: Floats
    y: Floats


class Prior(NamedTuple):
    """θ_j is normal with this mean and the variance d_j / weight_j. A weight of 0 is flat."""

    mean: Floats
    weight: Floats


class Posterior(NamedTuple):
    """θ is normal with this mean and the covariance root rootᵀ."""

    mean: Floats
    root: Floats


class Forecast(NamedTuple):
    """The normal distribution of each origin's log growth, from its latest amount."""

    weight: Floats
    """The share of the surprise in the origin's own gap, or level, that is passed on."""
    mean: Floats
    process: Floats
    """The variance that would remain if θ were known."""
    loadings: Floats
    """How the uncertainty of θ enters: it adds the covariances loadings loadingsᵀ."""

    @property
    def variance(self) -> Floats:
        """Process and parameter variance together."""
        return self.process + (self.loadings**2).sum(axis=-1)

    @property
    def growth(self) -> Floats:
        """The mean of the lognormal factor: exp(m + V / 2)."""
        return np.exp(self.mean + self.variance / 2)

    def covariances(self, ultimates: Floats) -> Floats:
        """Cov(U_i, U_j) = Û_i Û_j (exp(V_ij) − 1). The sum of them all is the total's MSEP."""
        V = np.diag(self.process) + self.loadings @ self.loadings.T
        return ultimates[..., :, None] * ultimates[..., None, :] * np.expm1(V)


def log_links(P: Floats, C: Floats) -> Floats:
    """ξ_k = log(P_k / P_k−1) and ζ_k = log(C_k / C_k−1), with ξ_0 = log P_0. NaN if not seen."""
    return np.concatenate([arrays.increments(np.log(P)), np.diff(np.log(C))], axis=-1)


def sample_moments(x: Floats) -> tuple[Floats, Floats]:
    """x̄ = Σ x / N and s² = Σ (x − x̄)² / (N − 1), in each column. NaN if N is too small."""
    count = (~np.isnan(x)).sum(axis=-2)
    mean = np.nansum(x, axis=-2) / np.where(count > 0, count, np.nan)
    squares = np.nansum((x - mean[..., None, :]) ** 2, axis=-2)
    return mean, squares / np.where(count > 1, count - 1, np.nan)


def paid_sums(P: Floats) -> Sums:
    """log(P_k / P_j) = ξ_j+1 + … + ξ_k, from one known lag j to the next. Before lag 0, P is 1."""
    steps, y, _ = between_known_cells(P)
    return Sums(np.hstack([steps, np.zeros_like(steps[:, 1:])]), y)


def incurred_sums(C: Floats) -> Sums:
    """log(C_k / C_j) = ζ_j+1 + … + ζ_k, from one known lag j to the next."""
    steps, y, first = between_known_cells(C)
    return Sums(np.hstack([np.zeros_like(steps), steps[:, 1:]])[~first], y[..., ~first])


def to_come(S: Floats) -> tuple[Floats, Floats]:
    """Σ ξ_l and Σ ζ_l over the lags l still to come, as two rows for each origin."""
    future = arrays.future(first_triangle(S)).astype(float)
    none = np.zeros_like(future)
    return np.hstack([future, none[:, 1:]]), np.hstack([none, future[:, 1:]])


def gaps(P: Floats, C: Floats) -> Sums:
    """log(C / P) = Σ ξ_l − Σ ζ_l over the lags to come, because both end at the same ultimate."""
    xi, zeta = to_come(P)
    return Sums(xi - zeta, np.log(arrays.latest(C) / arrays.latest(P)))


def levels(C: Floats) -> Sums:
    """log C = the sum of all the ξ − Σ ζ_l over the lags to come, at each origin's latest lag."""
    _, zeta = to_come(C)
    every_xi = np.arange(zeta.shape[1]) < C.shape[-1]
    return Sums(every_xi - zeta, np.log(arrays.latest(C)))


def posterior(seen: list[Sums], d: Floats, prior: Prior, fixed: Floats) -> Posterior:
    """θ̂ = Σ (Xᵀ W y + weight · mean / d), with Σ⁻¹ = Xᵀ W X + diag(weight / d).

    W holds the reciprocal variances of the sums. `fixed` is NaN for a θ_j to estimate, and
    otherwise holds its value.
    """
    X, y = np.vstack([s.X for s in seen]), np.concatenate([s.y for s in seen], axis=-1)
    free, known = np.isnan(fixed), np.nan_to_num(fixed)
    precision = prior.weight * least_squares.reciprocal(d)
    mean, root = least_squares.solve(X, y - X @ known, np.abs(X) @ d, prior.mean, precision, free)
    return Posterior(known + mean, root)


def forecast(wanted: Floats, own: Sums, d: Floats, theta: Posterior) -> Forecast:
    """E(a·x | y) = w y + e·θ̂, with w = Cov(a·x, y) / Var(y) and e = a − w g.

    a is a row of `wanted`, and y = g·x is the origin's own sum. The rest, e·x, is independent of
    all that is seen. If y is the gap between incurred and paid, w is the lesson's β.
    """
    variance = own.X**2 @ d
    w = (wanted * own.X) @ d / np.where(variance > 0, variance, np.inf)
    e = wanted - w[..., None] * own.X
    return Forecast(w, w * own.y + np.inner(theta.mean, e), e**2 @ d, e @ theta.root)


def from_both(P: Floats, C: Floats, d: Floats, prior: Prior, fixed: Floats) -> Forecast:
    """log(U / P) = Σ ξ_l over the lags to come, given both triangles."""
    gap = gaps(P, C)
    theta = posterior([paid_sums(P), incurred_sums(C), gap], d, prior, fixed)
    return forecast(to_come(P)[0], gap, d, theta)


def from_paid(P: Floats, d: Floats, prior: Prior, fixed: Floats) -> Forecast:
    """log(U / P) = Σ ξ_l, given the paid triangle alone: the lognormal chain ladder."""
    xi, _ = to_come(P)
    of_paid = np.arange(len(d)) < P.shape[-1]
    theta = posterior([paid_sums(P)], d, prior, np.where(of_paid, fixed, 0.0))
    return forecast(xi, Sums(0 * xi, np.zeros(len(xi))), d, theta)


def from_incurred(C: Floats, d: Floats, prior: Prior, fixed: Floats) -> Forecast:
    """log(U / C) = Σ ζ_l, given the incurred triangle alone."""
    lags, level, fixed = C.shape[-1], levels(C), fixed.copy()
    # This triangle sees only the sum of the Φ_k, so Φ_0 stands for it.
    fixed[0] = np.nan if d[:lags].any() else fixed[:lags].sum()
    fixed[1:lags] = 0.0
    theta = posterior([incurred_sums(C), level], d, prior, fixed)
    return forecast(to_come(C)[1], level, d, theta)


def reserve_draws(paid: Floats, ultimate: Forecast, shared: Floats, own: Floats) -> Floats:
    """R = P (exp(m + loadings · shared + √process · own) − 1), for standard normal noises."""
    logs = ultimate.mean + shared @ ultimate.loadings.T + own * np.sqrt(ultimate.process)
    return paid * np.expm1(logs)
