"""The marginal-sum equations, and the two steps that solve them, as chapter 4 teaches them.

Z_ik is the increment of origin i at lag k, and S_ik the cumulative amount. The model's mean of Z_ik
is α_i ϑ_k, where α_i is the origin's expected ultimate and ϑ_k the percentage paid in lag k. Over
the past cells, the model must have the same row sums and column sums as the triangle:

    Σ_k α_i ϑ_k = Σ_k Z_ik,    Σ_i α_i ϑ_k = Σ_i Z_ik,    with Σ_k ϑ_k = 1.

A round is `fit_rows`, then `fit_columns`. Both act on the last axis, so they also take a stack.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from reserving_lib.data import arrays
from reserving_lib.data.arrays import Floats


@dataclass(frozen=True, eq=False)
class Margins:
    """The sums of a triangle's increments, by row and by column.

    An amount that follows unknown cells is one merged cell: the increments of several lags,
    known only as a sum. It belongs to a row, but to no single column.
    """

    rows: Floats
    """Σ_k Z_ik, which is each origin's latest amount."""
    single_columns: Floats
    """Σ_i Z_ik over the increments that are known singly."""
    past: Floats
    """Origins by lags: 1 up to the latest lag, and 0 in the future."""
    merged: Floats
    """The amount of each merged cell, other than those of amount 0."""
    spans: Floats
    """Merged cells by lags: 1 in the lags that each one covers."""

    def fit_rows(self, theta: Floats) -> Floats:
        """α_i = Σ_k Z_ik / Σ_k ϑ_k, over the past lags of origin i."""
        return self.rows / (theta @ self.past.T)

    def fit_columns(self, alpha: Floats, theta: Floats) -> tuple[Floats, Floats]:
        """ϑ_k = Σ_i Z_ik / Σ_i α_i, over the origins at or past lag k; then α and ϑ rescaled.

        The rescaling makes ϑ add up to 1, and leaves every product α_i ϑ_k as it is.
        """
        theta = self.columns(theta) / (alpha @ self.past)
        total = theta.sum(axis=-1, keepdims=True)
        return alpha * total, theta / total

    def column_gaps(self, alpha: Floats, theta: Floats) -> Floats:
        """Σ_i α_i ϑ_k − Σ_i Z_ik: by how much each column's equation fails."""
        return theta * (alpha @ self.past) - self.columns(theta)

    def columns(self, theta: Floats) -> Floats:
        """Σ_i Z_ik, with each merged cell shared out over its lags in proportion to ϑ."""
        return self.single_columns + theta * ((self.merged / (theta @ self.spans.T)) @ self.spans)

    @classmethod
    def of(cls, S: Floats) -> Self:
        """Σ_k Z_ik and Σ_i Z_ik, from cumulative amounts S with NaN in each unknown cell.

        Most of the work is for merged cells. Without them, `first` is k and `amounts` is Z_ik.
        """
        lags = np.arange(S.shape[1])
        from_zero = np.pad(S, ((0, 0), (1, 0)))
        known_at = np.where(np.isnan(from_zero), 0, np.arange(len(lags) + 1))
        first = np.maximum.accumulate(known_at, axis=1)[:, :-1]  # the first lag in each cell's span
        amounts = np.nan_to_num(S - np.take_along_axis(from_zero, first, axis=1))
        i, k = np.nonzero((first < lags) & (amounts != 0))
        return cls(
            rows=arrays.latest(S),
            single_columns=np.sum(amounts, axis=0, where=first == lags),
            past=np.where(arrays.future(S), 0.0, 1.0),
            merged=amounts[i, k],
            spans=np.where((first[i, k, None] <= lags) & (lags <= k[:, None]), 1.0, 0.0),
        )


def fitted_increments(alpha: Floats, theta: Floats) -> Floats:
    """Ẑ_ik = α̂_i ϑ̂_k, in every cell, past and future."""
    return np.outer(alpha, theta)
