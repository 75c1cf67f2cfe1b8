"""Hachemeister's model for straight lines (sections 12.3 and 12.4).

A line is a pair (level at the origin, slope). Contract i has the ratios X_it, with weights w_it
that add up to w_i and the mean X̄_i. Its own line is β̂_i, and m is the collective line. A is the
covariance matrix of the true lines, and s² the variance about a line. Y has a row (1, t) for each
period, and W_i is the diagonal matrix of the w_it.

The I contracts lie along the last axis: lines have the shape (2, I), and matrices (2, 2, I).
Where an array has an entry for each observed period, `owner` says whose period it is.
"""

import numpy as np

from reserving_lib.data.arrays import Floats, Integers
from reserving_lib.rating.base.sums import totals


def centres_of_time(t: Floats, w: Floats, owner: Integers, count: int) -> Floats:
    """t̄_i = Σ_t w_it t / w_i, for `count` contracts. One with no period gets the first time."""
    volumes = totals(w, owner, count)
    return t[0] + totals(w * (t - t[0]), owner, count) / np.where(volumes > 0, volumes, 1.0)


def spreads_of_time(t: Floats, w: Floats, owner: Integers, centres: Floats) -> Floats:
    """S_i = Σ_t w_it (t − t̄_i)²."""
    return totals(w * (t - centres[owner]) ** 2, owner, len(centres))


def own_slopes(dX: Floats, dt: Floats, w: Floats, owner: Integers, S: Floats) -> Floats:
    """β̂_i1 = Σ_t w_it (t − t̄_i) (X_it − X̄_i) / S_i, and 0 where S_i is 0.

    `dX` is X_it − X̄_i, and `dt` is t − t̄_i.
    """
    return totals(w * dt * dX, owner, len(S)) / np.where(S > 0, S, np.inf)


def own_levels(means: Floats, slopes: Floats, centres: Floats, origin: float) -> Floats:
    """β̂_i0 = X̄_i + β̂_i1 (origin − t̄_i): an own line passes through the point (t̄_i, X̄_i)."""
    return means + slopes * (origin - centres)


def within_lines(dX: Floats, dt: Floats, w: Floats, slopes: Floats, periods: Integers) -> float:
    """ŝ² = Σ_i Σ_t w_it (X_it − X̄_i − β̂_i1 (t − t̄_i))² / Σ_i (T_i − 2).

    `slopes` repeats β̂_i1 for each period. `periods` has T_i for each contract that has a line.
    """
    return float(w @ (dX - slopes * dt) ** 2 / np.sum(periods - 2))


def information(w: Floats, S: Floats, d: Floats) -> Floats:
    """Y′W_iY = [[w_i, w_i d_i], [w_i d_i, S_i + w_i d_i²]], where d_i = t̄_i − origin."""
    return np.array([[w, w * d], [w * d, S + w * d**2]])


def precisions(A: Floats, G: Floats, det_G: Floats) -> Floats:
    """H_i = (A + G_i⁻¹)⁻¹, where G_i = Y′W_iY / s². It is the inverse of the variance of β̂_i.

    For 2 × 2 matrices this is (G + det G · adj A) / (1 + trace AG + det A · det G), which holds
    even if A or G has no inverse.
    """
    adjugate = np.array([[A[1, 1], -A[0, 1]], [-A[0, 1], A[0, 0]]])
    trace = A.ravel() @ G.reshape(4, -1)
    return (G + det_G * adjugate[..., None]) / (1 + trace + max(np.linalg.det(A), 0) * det_G)


def credibility_matrices(A: Floats, H: Floats) -> Floats:
    """C_i = A H_i = A (A + s² (Y′W_iY)⁻¹)⁻¹."""
    return np.tensordot(A, H, 1)


def credibility_lines(C: Floats, own: Floats, m: Floats) -> Floats:
    """m + C_i (β̂_i − m)."""
    return m[:, None] + np.einsum("jki,ki->ji", C, own - m[:, None])


def collective_line(H: Floats, own: Floats) -> Floats:
    """m̂ = (Σ C_i)⁻¹ Σ C_i β̂_i = (Σ H_i)⁻¹ Σ H_i β̂_i. The second form allows a singular A."""
    return np.linalg.solve(H.sum(axis=-1), H.reshape(2, -1) @ own.ravel())


def between_lines(A: Floats, H: Floats, own: Floats, m: Floats) -> Floats:
    """Â = Σ C_i (β̂_i − m̂)(β̂_i − m̂)′ / (I − 1), made symmetric. C_i = A H_i needs an earlier A."""
    gaps = own - m[:, None]
    new = A @ (np.einsum("jki,ki->ji", H, gaps) @ gaps.T) / (gaps.shape[1] - 1)
    return (new + new.T) / 2


def change_of_origin(shift: float) -> Floats:
    """[[1, shift], [0, 1]]: this matrix times a line is the same line, with a later origin."""
    return np.array([[1, shift], [0, 1]])


def coefficient_weights(w: Floats, S: Floats, d: Floats) -> tuple[Floats, Floats]:
    """s² / var β̂_i0 = 1 / (1/w_i + d_i²/S_i) and s² / var β̂_i1 = S_i, with d_i = t̄_i − origin.

    With these weights, Bühlmann–Straub's estimators give the variances of level and slope.
    """
    return 1 / (1 / w + d**2 / S), S


def forecast_credibility(y: Floats, C: Floats, A: Floats) -> Floats:
    """y′C_i A y / y′A y, where y = (1, t − origin). Here C has the shape (I, 2, 2).

    It is the share of the collective forecast's squared error that a contract's record removes.
    """
    removed, error = np.einsum("j,ijk,k->i", y, C, A @ y), y @ A @ y
    return np.clip(removed / error, 0, 1) if error > 0 else np.zeros_like(removed)
