"""The power p, by profile likelihood in a Tweedie GLM of all the payments."""

from __future__ import annotations

import numpy as np
import pandas as pd
from scipy.optimize import minimize_scalar

from reserving_lib.data.arrays import Floats, Integers
from reserving_lib.data.errors import DataError
from reserving_lib.distributions.tweedie.distribution import Tweedie
from reserving_lib.methods.individual import formulas
from reserving_lib.methods.individual.cells import Cells
from reserving_lib.methods.individual.effects import product_fit

POWERS = np.linspace(1.1, 2.0, 19).round(2)
"""At p = 1 the amounts lie on a lattice, whose masses cannot be compared with densities."""
_BIN = 0.05


def profile_likelihood(cells: Cells, cell: Integers, amounts: Floats) -> pd.Series:
    """ℓ(p) = max Σ log f(x; a_i b_k, ψ, p), over origin effects a, lag effects b and dispersions ψ.

    f is the Tweedie density. The payments x are taken to be independent, with one ψ for each line.

    Parameters
    ----------
    cells : Cells
        The moments of the payments: `Cells.of(grid, cell, amounts)`.
    cell : array of int
        The flat position of each payment's cell.
    amounts : array
        The payments.

    Returns
    -------
    Series
        The log-likelihood for each p from 1.1 to 2, in steps of 0.05. A gamma amount cannot be
        zero, so p = 2 is left out if any payment is.

    See Also
    --------
    reserving_lib.methods.individual.formulas.row_effects
    reserving_lib.methods.individual.formulas.deviance

    Examples
    --------
    The spread of these two cells is in proportion to their means, as with gamma amounts.

    >>> cell, x = np.repeat([0, 1], 4), np.array([2.0, 3, 4, 11, 200, 300, 400, 1100])
    >>> cells = experiments.Cells.of(experiments.GRID, cell, x)
    >>> float(experiments.profile_likelihood(cells, cell, x).idxmax())
    2.0
    """
    powers = POWERS if (amounts > 0).all() else POWERS[:-1]
    fits = [product_fit(cells.means, cells.counts, p) for p in powers]
    of_line, total = cell // cells.counts[0].size, np.zeros(len(powers))
    for line in np.flatnonzero(cells.m2.any(axis=(1, 2))):
        x = amounts[of_line == line]
        logs = np.log(x[x > 0])
        bins = _binned(logs)
        for at, p in enumerate(powers):
            paying = (cells.counts[line] > 0) & (fits[at][line] > 0)
            K, mean, mu = (table[line][paying] for table in (cells.counts, cells.means, fits[at]))
            deviance = formulas.deviance(logs, K, mean, mu, p)
            total[at] += _best_over_dispersion(deviance, *bins, p)
    if not total.any():
        raise DataError(
            "No cell holds two different amounts, so there is no spread to estimate. Check that "
            "each row is a single payment, and not a cell's total, or take a longer period."
        )
    return pd.Series(total, pd.Index(powers, name="power"), name="log-likelihood")


def _binned(logs: Floats) -> tuple[Floats, Floats]:
    """The payments in narrow bins of their logarithm: each bin's geometric mean, and its count."""
    bins = ((logs - logs.min()) / _BIN).astype(np.intp)
    counts, sums = np.bincount(bins), np.bincount(bins, logs)
    return np.exp(sums[counts > 0] / counts[counts > 0]), counts[counts > 0].astype(float)


def _best_over_dispersion(deviance: float, x: Floats, counts: Floats, p: float) -> float:
    """log f(x; μ, ψ) = log f(x; x, ψ) − d(x, μ) / 2ψ.

    The second term is summed exactly. The first needs the density's series, but is smooth in x
    and free of μ, so one value serves a whole bin.
    """

    def loss(log_psi: float) -> float:
        psi = np.exp(log_psi)
        return deviance / (2 * psi) - counts @ Tweedie(x, psi, p).logpdf(x)

    guess = np.log(deviance / counts.sum())
    bounds = (guess - 3, guess + 1)
    return -minimize_scalar(loss, bounds=bounds, method="bounded", options={"xatol": 1e-4}).fun
