"""Simulated paid and incurred squares, and two changes to an incurred triangle."""

from __future__ import annotations

import numpy as np

from reserving_lib.data import arguments, arrays
from reserving_lib.data.arrays import Floats
from reserving_lib.data.errors import DataError
from reserving_lib.data.triangle import Triangle
from reserving_lib.methods.base.last_sigma import fill_variances
from reserving_lib.methods.chain_ladder.method import chain_ladder
from reserving_lib.methods.munich import formulas


def simulate_paid_and_incurred(
    size: int, draws: int, rng: np.random.Generator
) -> tuple[Floats, Floats]:
    """Paid and incurred squares of a book that runs off its case reserves.

    Parameters
    ----------
    size : int
        The number of origins, which is also the number of lags. At least 2.
    draws : int
        How many to simulate.
    rng : Generator
        The source of the random numbers.

    Returns
    -------
    tuple[ndarray, ndarray]
        The cumulative paid and incurred amounts, each of shape (draws, size, size).

    Notes
    -----
    An origin starts with about 1,000 incurred. In each lag a beta share of its case reserve, 45%
    on average, is paid. The rest is revalued by a lognormal factor with mean 1.05 and a CV near
    10%. The last lag pays all that is left, so the two true ultimates are equal.

    Examples
    --------
    >>> P, C = experiments.simulate_paid_and_incurred(5, 100, np.random.default_rng(0))
    >>> P.shape, np.allclose(P[..., -1], C[..., -1])
    ((100, 5, 5), True)
    """
    size = arguments.count(size, "size", least=2)
    shape = (arguments.count(draws, "draws", least=1), size, size)
    share, revalued = rng.beta(9, 11, shape), 1.05 * rng.lognormal(-0.005, 0.1, shape)
    share[..., -1] = 1.0
    paid, incurred = np.empty(shape), np.empty(shape)
    so_far, case = np.zeros(shape[:2]), rng.gamma(100, 10, shape[:2])
    for k in range(size):
        so_far = so_far + share[..., k] * case
        case = (1 - share[..., k]) * case * revalued[..., k]
        paid[..., k], incurred[..., k] = so_far, so_far + case
    return paid, incurred


def munich_squares(P: Floats, C: Floats, correct_until: int) -> tuple[Floats, Floats]:
    """Stacks of paid and incurred triangles, completed as `rl.munich` would, but unchecked.

    Parameters
    ----------
    P, C : ndarray
        Cumulative paid and incurred amounts, of shape (..., origins, lags), with NaN in the
        future.
    correct_until : int
        The last lag whose factor is corrected. 0 gives two separate chain ladders.

    Returns
    -------
    tuple[ndarray, ndarray]
        The completed paid and incurred squares.

    Examples
    --------
    >>> P, C = (rl.datasets.quarg_mack(kind).cumulative for kind in ("paid", "incurred"))
    >>> paid, incurred = experiments.munich_squares(P, C, correct_until=0)
    >>> round(float(paid[-1, -1])), round(float(incurred[-1, -1]))
    (6128, 8429)
    """
    active = np.arange(1, P.shape[-1]) <= arguments.count(correct_until, "correct_until")
    paid, incurred = (
        side._replace(sigma=np.sqrt(fill_variances(side.sigma**2)))
        for side in (formulas.estimate(P, C), formulas.estimate(C, P))
    )
    b_paid, b_incurred = (
        active * formulas.corrections(side, formulas.regression_slope(side))
        for side in (paid, incurred)
    )
    return formulas.develop_together(P, C, paid, incurred, b_paid, b_incurred)


def strengthen_case_reserves(P: Floats, C: Floats, change: float) -> Floats:
    """Incurred amounts, with each origin's latest case reserve multiplied by 1 + change.

    Parameters
    ----------
    P, C : ndarray
        Cumulative paid and incurred amounts, of shape (..., origins, lags), with NaN in the
        future.
    change : float
        0.3 raises the case reserves C − P by 30%.

    Returns
    -------
    ndarray
        The new incurred amounts. Only the latest diagonal differs from `C`.

    Examples
    --------
    >>> P, C = np.array([[40.0, 80.0]]), np.array([[90.0, 100.0]])
    >>> experiments.strengthen_case_reserves(P, C, 0.5).tolist()
    [[90.0, 110.0]]
    """
    on_diagonal = np.arange(P.shape[-1]) == arrays.latest_lags(P)[..., None]
    return np.where(on_diagonal, C + change * (C - P), C)


def back_fill(tri: Triangle, factors_of: Triangle) -> Triangle:
    """Fill blank past cells backwards from later ones: S_i,k−1 = S_ik / φ̂_k.

    It invents data, and is here to show the harm of doing so.

    Parameters
    ----------
    tri : Triangle
        The triangle with blanks.
    factors_of : Triangle
        A triangle of the same shape, whose chain-ladder factors are used.

    Returns
    -------
    Triangle
        `tri`, with the blanks filled.

    Examples
    --------
    >>> tri = rl.Triangle.from_cumulative([[np.nan, 300, 330], [100, 200], [120]])
    >>> float(experiments.back_fill(tri, factors_of=tri).cumulative[0, 0])
    150.0
    """
    if tri.shape != factors_of.shape:
        raise DataError(f"factors_of has shape {factors_of.shape}, but needs {tri.shape}.")
    S, phi = tri.cumulative.copy(), chain_ladder(factors_of).factors.to_numpy()
    for k in range(len(phi), 0, -1):
        S[:, k - 1] = np.where(np.isnan(S[:, k - 1]), S[:, k] / phi[k - 1], S[:, k - 1])
    return Triangle(S, tri.origins, tri.lags)
