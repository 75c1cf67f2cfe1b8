"""Marginal sums: the table α_i ϑ_k that has the triangle's row sums and column sums."""

from __future__ import annotations

import numpy as np

from reserving_lib.data import arguments, arrays
from reserving_lib.data.arrays import Floats, Mask
from reserving_lib.data.errors import DataError, warn
from reserving_lib.data.pattern import Pattern
from reserving_lib.data.triangle import Triangle
from reserving_lib.methods.base import inputs
from reserving_lib.methods.marginal_sums.convergence import (
    finish_by_newton,
    plain_rounds,
)
from reserving_lib.methods.marginal_sums.explain import explain_marginal_sums
from reserving_lib.methods.marginal_sums.formulas import Margins
from reserving_lib.methods.marginal_sums.result import MarginalSumsResult
from reserving_lib.methods.rates.formulas import spread


def marginal_sums(
    tri: Triangle, *, rounds: int = 100, newton_steps: int = 100, tolerance: float = 1e-10
) -> MarginalSumsResult:
    """Marginal sums: solve Σ_k α̂_i ϑ̂_k = Σ_k Z_ik and Σ_i α̂_i ϑ̂_k = Σ_i Z_ik, with Σ_k ϑ̂_k = 1.

    Parameters
    ----------
    tri : Triangle
        The amounts. The sums run over its past cells.
    rounds : int, default 100
        The most rounds to make. Each solves the rows for α̂, then the columns for ϑ̂.
    newton_steps : int, default 100
        The most steps of Newton's method, which checks the rounds' work and finishes it.
    tolerance : float, default 1e-10
        The relative error allowed in a rate. An iteration that does not reach it is refused.

    Returns
    -------
    MarginalSumsResult
        A `Result` with `levels` (the α̂_i), `pattern` (whose percentages are the ϑ̂_k), `fitted`
        and `margins`. Its `rounds` and `newton_steps` say how many were made.

    See Also
    --------
    reserving_lib.methods.marginal_sums.formulas.Margins
    reserving_lib.methods.marginal_sums.formulas.fitted_increments

    Notes
    -----
    An amount that follows unknown cells is one merged cell, shared out over their lags by the
    current ϑ̂. The result is chain ladder's, unless a blank lies between two known cells.

    A triangle whose equations have no solution with positive rates is refused. A latest amount of
    zero gives a warning, and so does a negative amount.

    Examples
    --------
    >>> fit = rl.marginal_sums(rl.datasets.schmidt())
    >>> fit.pattern.percentages.round(3).tolist()
    [0.275, 0.247, 0.172, 0.161, 0.103, 0.042]
    >>> round(fit.total_reserve)
    10524
    """
    S = inputs.triangle(tri).cumulative
    rounds = arguments.count(rounds, "rounds")
    newton_steps = arguments.count(newton_steps, "newton_steps")
    tolerance = arguments.number(tolerance, "tolerance", above=0)
    _require_one_solution(tri)
    inputs.doubt_scaling_up(tri)

    margins = Margins.of(S)
    with np.errstate(all="ignore"):  # an iteration that goes astray is refused at the finish
        # A round's move understates the error that it leaves, hence the stricter tolerance.
        gamma, made = plain_rounds(margins, rounds, tolerance / 100)
        pattern, steps = finish_by_newton(tri, margins, gamma, newton_steps, tolerance)
    _doubt_sharing(tri, pattern)
    alpha = margins.fit_rows(pattern.percentages)
    completed = spread(S, pattern.rates, alpha)

    return MarginalSumsResult.build(
        tri,
        pattern,
        alpha,
        _conventions(tri, made, steps, tolerance),
        method="Marginal sums",
        completed=completed,
        margins=margins,
        rounds=made,
        newton_steps=steps,
        working=explain_marginal_sums,
    )


def _require_one_solution(tri: Triangle) -> None:
    """The theorem's condition: over the origins known at two adjacent lags, sums of one sign."""
    S = tri.cumulative
    linked = ~np.isnan(tri.incremental[:, 1:])
    pairs = np.where(linked, np.stack([S[:, :-1], S[:, 1:]]), 0.0)
    sums = pairs.sum(axis=1)
    before, after = np.where(np.abs(sums) > 1e-12 * np.abs(pairs).sum(axis=1), sums, 0.0)
    for k in np.flatnonzero(np.sign(before) * np.sign(after) <= 0):
        cause = f"the origins known at both add up to {before[k]:g} and then {after[k]:g}"
        if not linked[:, k].any():
            cause = "no origin is known at both"
        raise DataError(
            f"The marginal sums cannot tie lag {tri.lags[k]} to lag {tri.lags[k + 1]} with "
            f"positive rates: {cause}. Choose that factor by hand, with "
            "rl.chain_ladder(tri, factors=…), or give a pattern to a rate method."
        )


def _holes(S: Floats) -> Mask:
    """True at each unknown cell that has a known one on both sides."""
    return np.isnan(S) & ~arrays.future(S) & (np.cumsum(~np.isnan(S), axis=1) > 0)


def _doubt_sharing(tri: Triangle, pattern: Pattern) -> None:
    falls = pattern.percentages < -1e-9
    doubtful = _holes(tri.cumulative) & (falls | np.roll(falls, -1))
    if doubtful.any():
        warn(
            f"The amount paid across the unknown cell at {tri.name_cells(doubtful)} is shared out "
            "by percentages of which some are negative, so the equations may have other "
            "solutions. Fill the cell in, or compare with rl.chain_ladder."
        )


def _conventions(tri: Triangle, rounds: int, steps: int, tolerance: float) -> dict[str, str]:
    S = tri.cumulative
    stated = {"converged": f"rounds {rounds}, Newton steps {steps}, tolerance {tolerance:g}"}
    if (np.isnan(S) & ~tri.future).any():
        stated["unknown cells"] = "merged with the next known cell" + (
            "; some follow a known cell, so this is not chain ladder" if _holes(S).any() else ""
        )
    return stated
