"""The Gauss–Markov theorem and the additive model, as chapter 6 teaches them.

In a linear model, the observations X have the mean A β and the covariance matrix Σ. A is the design
matrix, and β is unknown. To predict, we cut X into the observed part X₁ and the future part X₂.
A diagonal Σ may be given as its diagonal. X may be a stack of samples, with one in each row.

In the additive model, the increment Z_ik of origin i at lag k has the mean v_i β_k and the variance
v_i σ_k², where v_i is the origin's volume. S holds the cumulative amounts. An unknown cell is NaN.
"""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from reserving_lib.data import arrays
from reserving_lib.data.arrays import Floats, Mask
from reserving_lib.methods.linear.least_squares import covariance_and_weights


@dataclass(frozen=True, eq=False, kw_only=True)
class Estimate:
    """The Gauss–Markov estimate of β."""

    beta: Floats
    covariance: Floats
    """G, the covariance matrix of β̂."""
    weights: Floats
    """B, such that β̂ = B X."""
    residuals: Floats
    """X − A β̂."""


def estimate(X: Floats, A: Floats, Sigma: Floats | None) -> Estimate:
    """β̂ = G A′ Σ⁻¹ X, with variance G = (A′ Σ⁻¹ A)⁻¹.

    A must have full rank, and Σ must be positive definite. None stands for Σ = I.
    """
    G, B = covariance_and_weights(A, None if Sigma is None else in_full(Sigma))  # B = G A′ Σ⁻¹
    beta = X @ B.T
    return Estimate(beta=beta, covariance=G, weights=B, residuals=X - beta @ A.T)


def ordinary(X: Floats, A: Floats) -> Estimate:
    """β̂ = (A′ A)⁻¹ A′ X: ordinary least squares, which is the case Σ = I."""
    return estimate(X, A, None)


@dataclass(frozen=True, eq=False, kw_only=True)
class Prediction:
    """The Gauss–Markov prediction of X₂, and the two parts of its error matrix."""

    values: Floats
    process: Floats
    """The error matrix that would remain if β were known."""
    parameter: Floats
    """What estimating β adds to it."""
    estimate: Estimate

    @property
    def error(self) -> Floats:
        """M = var(X̂₂ − X₂). Its diagonal holds the mean squared errors of prediction."""
        return self.process + self.parameter

    def of(self, D: Floats) -> Self:
        """The prediction D X̂₂ of D X₂, with error matrix D M D′. A flat D is a single row."""
        D = np.atleast_2d(D)
        return replace(
            self,
            values=self.values @ D.T,
            process=D @ self.process @ D.T,
            parameter=D @ self.parameter @ D.T,
        )


def predict(
    X1: Floats,
    A1: Floats,
    A2: Floats,
    *,
    Sigma11: Floats,
    Sigma22: Floats,
    Sigma21: Floats | None = None,
) -> Prediction:
    """X̂₂ = A₂ β̂ + H (X₁ − A₁ β̂), with H = Σ₂₁ Σ₁₁⁻¹. By default, Σ₂₁ = 0.

    var(X̂₂ − X₂) = (Σ₂₂ − H Σ₁₂) + (A₂ − H A₁) G (A₂ − H A₁)′: process plus parameter error.
    """
    Sigma21 = np.zeros((len(A2), len(A1))) if Sigma21 is None else Sigma21
    fit = estimate(X1, A1, Sigma11)
    H = np.linalg.solve(in_full(Sigma11), Sigma21.T).T
    exposed = A2 - H @ A1
    return Prediction(
        values=fit.beta @ A2.T + fit.residuals @ H.T,
        process=in_full(Sigma22) - H @ Sigma21.T,
        parameter=exposed @ fit.covariance @ exposed.T,
        estimate=fit,
    )


def in_full(Sigma: Floats) -> Floats:
    """Σ = diag(σ_1², …, σ_m²) if only the variances are given. A matrix stays as it is."""
    return np.diag(Sigma) if np.ndim(Sigma) == 1 else Sigma


def volume_of(cells: Mask, v: Floats) -> Floats:
    """U_k = Σ_i v_i, over the origins i whose cell at lag k is among the chosen `cells`."""
    return np.sum(cells * v[..., None], axis=-2)


def volume_seen(Z: Floats, v: Floats) -> Floats:
    """V_k = Σ_j v_j, over the origins j whose increment at lag k is known. NaN if none is."""
    V = volume_of(~np.isnan(Z), v)
    return np.where(V > 0, V, np.nan)


def lag_loss_ratios(Z: Floats, v: Floats) -> Floats:
    """β̂_k = Σ_j Z_jk / V_k."""
    return np.nansum(Z, axis=-2) / volume_seen(Z, v)


def complete(S: Floats, v: Floats, beta: Floats) -> Floats:
    """Ŝ_ik = S_i,n−i + v_i (β̂_n−i+1 + … + β̂_k), in each future cell."""
    future = arrays.future(S)
    payments = np.where(future, v[..., None] * beta[..., None, :], 0.0)
    return np.where(future, arrays.latest(S)[..., None] + payments.cumsum(axis=-1), S)


def scaled_residuals(Z: Floats, v: Floats) -> Floats:
    """(Z_ik − v_i β̂_k) / √v_i."""
    misfit = Z - v[..., None] * lag_loss_ratios(Z, v)[..., None, :]
    # Rounding error in an exact fit must not pass for scatter.
    return np.where(np.abs(misfit) < 1e-12 * np.abs(Z), 0.0, misfit) / np.sqrt(v[..., None])


def lag_variances(Z: Floats, v: Floats) -> Floats:
    """σ̂_k² = Σ_j (Z_jk − v_j β̂_k)² / v_j / (N_k − 1). NaN unless N_k ≥ 2 increments are known."""
    N = np.sum(~np.isnan(Z), axis=-2)
    return np.nansum(scaled_residuals(Z, v) ** 2, axis=-2) / np.where(N > 1, N - 1, np.nan)


def error_parts(Z: Floats, v: Floats, sigma2: Floats, cells: Mask) -> tuple[Floats, Floats]:
    """MSEP = Σ_k σ_k² U_k + Σ_k σ_k² U_k² / V_k, for a sum of future `cells`.

    It returns the two terms: the process error and the parameter error.
    """
    U, V = volume_of(cells, v), volume_seen(Z, v)
    process = sigma2 * U
    return np.sum(process, axis=-1, where=U > 0), np.sum(process * (U / V), axis=-1, where=U > 0)
