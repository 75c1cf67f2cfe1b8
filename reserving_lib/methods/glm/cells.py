"""From a triangle to the observations of a GLM, and the data that a GLM must refuse."""

from dataclasses import dataclass

import numpy as np

from reserving_lib.data import arguments
from reserving_lib.data.arrays import Floats, Integers, Mask
from reserving_lib.data.errors import DataError
from reserving_lib.data.triangle import Triangle
from reserving_lib.methods.glm import formulas

_USE_MACK = 'use Mack\'s model: rl.mack(tri), or rl.bootstrap(tri, model="mack")'


@dataclass(frozen=True, eq=False)
class Observations:
    """What was paid between one known cell of an origin and the next, in a flat list.

    That is one increment, or the sum of several where the cells between are unknown. A lag or
    an origin in which nothing was ever paid has a mean of zero, no parameter and no observation.
    """

    amounts: Floats
    rows: Integers
    """The origin i of each observation."""
    ends: Integers
    """The lag k at which it ends."""
    covers: Mask
    """Observations by lags: True at the lags whose increments it adds up."""
    paying_origins: Mask
    paying_lags: Mask

    @property
    def parameters(self) -> int:
        """One for each origin and each lag that pays, less one since b_0 = 0."""
        return int(self.paying_origins.sum() + self.paying_lags.sum() - 1)

    def means(self, beta: Floats) -> Floats:
        """μ_ik = exp(a_i + b_k) in every cell, past and future, where β = (a_0, …, b_1, …)."""
        a, b = np.split(beta, [self.paying_origins.sum()])
        mu = np.zeros((len(self.paying_origins), len(self.paying_lags)))
        mu[np.ix_(self.paying_origins, self.paying_lags)] = formulas.cell_means(a, b)
        return mu

    def gradient(self, rows: Integers, cells: Floats) -> Floats:
        """Σ_k μ_ik x_ik for each row of means in `cells`: the derivative of its sum in β."""
        return formulas.row_gradients(cells, rows, self.paying_origins, self.paying_lags)

    def moments(self, mu: Floats, power: float) -> tuple[Floats, Floats, Floats]:
        """Each observation's mean, its variance over ψ, and its row of the design matrix X."""
        cells = mu[self.rows] * self.covers
        mean = cells.sum(axis=1)
        X = self.gradient(self.rows, cells) / mean[:, None]
        return mean, formulas.row_variances(cells, power), X

    def in_cells(self, values: Floats) -> Floats:
        """A value for each observation, put in the cell where it ends. The rest is NaN."""
        table = np.full((len(self.paying_origins), len(self.paying_lags)), np.nan)
        table[self.rows, self.ends] = values
        return table


def observations(tri: Triangle, power: float) -> Observations:
    """The observations of a triangle whose chain-ladder factors can all be estimated."""
    S = tri.cumulative
    rows, ends = np.nonzero(~np.isnan(S))
    follows = np.r_[False, rows[1:] == rows[:-1]]
    starts = np.where(follows, np.roll(ends, 1) + 1, 0)
    paid = S[rows, ends] - np.where(follows, np.roll(S[rows, ends], 1), 0.0)

    lags = np.arange(S.shape[1])
    paying_origins = np.count_nonzero(np.nan_to_num(S), axis=1) > 0
    paying_lags = np.count_nonzero(np.nan_to_num(tri.incremental), axis=0) > 0
    covers = (starts[:, None] <= lags) & (lags <= ends[:, None]) & paying_lags
    kept = paying_origins[rows] & covers.any(axis=1)

    def refuse(wrong: Mask, reason: str) -> None:
        if wrong.any():
            cells = np.zeros(tri.shape, dtype=bool)
            cells[rows[wrong], ends[wrong]] = True
            raise DataError(f"The increment at {tri.name_cells(cells)} {reason}")

    _require_positive_means(tri, paying_origins, paying_lags)
    refuse(
        ~kept & (paid != 0),
        "follows a blank, and falls in lags in which no other origin has paid. Fill the blank in.",
    )
    refuse(
        (paid < 0) & (power > 1),
        f"is negative, which a model of power {power:g} does not allow. Use power=1, which needs "
        "only positive totals, or net the recovery off the payment that it reverses.",
    )
    refuse(
        kept & (paid == 0) & (power >= 2),
        f"is zero, which a model of power {power:g} does not allow. Use a power below 2.",
    )
    return Observations(
        paid[kept], rows[kept], ends[kept], covers[kept], paying_origins, paying_lags
    )


def _require_positive_means(tri: Triangle, paying_origins: Mask, paying_lags: Mask) -> None:
    """Refuse totals that no positive means can match."""
    if not paying_origins.any():
        raise DataError("Every amount is zero, so there is nothing to fit. Check the triangle.")
    Z = tri.incremental
    totals = np.nansum(Z, axis=0)
    linked = np.sum(tri.cumulative[:, :-1], axis=0, where=~np.isnan(Z[:, 1:]))
    no_total = paying_lags & (totals <= 1e-12 * np.nansum(np.abs(Z), axis=0))
    for subject, labels in [
        ("increments of lag", tri.lags[no_total]),
        ("increments of origin", tri.origins[paying_origins & (tri.latest.to_numpy() <= 0)]),
        ("amounts that lead to the factor of lag", tri.lags[1:][linked <= 0]),
    ]:
        if len(labels):
            raise DataError(
                f"The {subject} {arguments.listing(labels)} add up to zero or less, but the "
                f"means of this model are positive. Check their signs, or {_USE_MACK}."
            )
