"""Models for triangles and models for single payments, tried on the same portfolios."""

from __future__ import annotations

import warnings

import numpy as np
import pandas as pd

from reserving_lib.data import arguments
from reserving_lib.data.arrays import Floats
from reserving_lib.data.errors import DataError, DataWarning
from reserving_lib.data.triangle import Triangle
from reserving_lib.experiments.payment_book import ModelOrFit, draw_counts, draw_payments, model_of
from reserving_lib.methods.bootstrap.formulas import random_payments
from reserving_lib.methods.bootstrap.resampling import MackResampler, PoissonResampler
from reserving_lib.methods.glm.method import glm
from reserving_lib.methods.individual.cells import Cells, Grid
from reserving_lib.methods.individual.counts import fit_counts
from reserving_lib.methods.individual.method import assemble
from reserving_lib.methods.individual.model import PaymentModel
from reserving_lib.methods.individual.run_off import draw_run_off
from reserving_lib.methods.individual.severities import by_means, by_moments

_DRAWS = 500


def collective_totals(paid: Floats, grid: Grid, draws: int, seed: int = 0) -> dict[str, Floats]:
    """Draws of a portfolio's reserve by three models for triangles, with independent lines.

    Parameters
    ----------
    paid : ndarray
        The increments, by line, origin and lag.
    grid : Grid
        Names those axes and marks the future, as `GRID` does.
    draws : int
        How many to simulate.
    seed : int, default 0
        The same seed gives the same draws.

    Returns
    -------
    dict[str, ndarray]
        The draws of the "Mack bootstrap", the "ODP bootstrap" and the "Gamma GLM".

    Notes
    -----
    The bootstraps are those of `rl.bootstrap`. The gamma GLM's draws are gamma distributed, with
    its reserve and its prediction error.

    Examples
    --------
    >>> paid = experiments.published_cells("amount")
    >>> totals = experiments.collective_totals(paid, experiments.GRID, draws=200)
    >>> totals["Gamma GLM"].shape
    (200,)
    """
    rng = np.random.default_rng(seed)
    totals = {name: np.zeros(draws) for name in ("Mack bootstrap", "ODP bootstrap", "Gamma GLM")}
    for Z in paid:
        tri = Triangle(np.where(grid.future, np.nan, Z.cumsum(axis=1)), grid.origins, grid.lags)
        gamma = glm(tri, power=2)
        mean = np.full(draws, gamma.total_reserve)
        totals["Gamma GLM"] += random_payments(mean, gamma.total_msep / (mean[0] or 1.0), rng)
        totals["ODP bootstrap"] += PoissonResampler(tri, "leverage").draw(draws, rng)[0].sum(1)
        totals["Mack bootstrap"] += (
            MackResampler(tri, "leverage", "mack").draw(draws, rng)[0].sum(1)
        )
    return totals


def forecast_contest(model: ModelOrFit, portfolios: int = 100, seed: int = 0) -> pd.DataFrame:
    """Simulate portfolios, fit each model to their past, and set its forecast beside their future.

    Parameters
    ----------
    model : ModelOrFit
        The truth: an `rl.PaymentModel`, or a result of `rl.individual`.
    portfolios : int, default 100
        How many to simulate.
    seed : int, default 0
        The same seed gives the same draws.

    Returns
    -------
    DataFrame
        A row for each portfolio and model: the "outcome", the forecast's "mean" and "VaR 95%", and
        the "rank", which is the share of the forecast below the outcome.

    Notes
    -----
    The three models of `collective_totals` meet three models for single payments, which are told
    the true power, and the true parameters. A portfolio that any model refuses is replaced, and
    `.attrs["refused"]` counts those.

    Examples
    --------
    >>> table = experiments.forecast_contest(rl.two_lines_model(), portfolios=1)
    >>> table.loc[0].index.tolist()
    ['Mack bootstrap', 'ODP bootstrap', 'Gamma GLM', 'No shock', 'Shock, by moments',
     'Shock, by means', 'True parameters']
    """
    model, rng = model_of(model), np.random.default_rng(arguments.count(seed, "seed"))
    truth = model.simulate(40 * _DRAWS, seed).totals
    rows, refused = {}, 0
    for number in range(arguments.count(portfolios, "portfolios", least=1)):
        while True:
            try:
                outcome, forecasts = _one_portfolio(model, rng)
                break
            except DataError as error:
                refused += 1
                if refused > 20 + number:
                    raise DataError(f"Most portfolios are refused, the last so: {error}") from None
        for name, draws in (forecasts | {"True parameters": truth}).items():
            below = np.mean(draws < outcome)
            rows[number, name] = [outcome, draws.mean(), np.quantile(draws, 0.95), below]
    index = pd.MultiIndex.from_tuples(rows, names=["portfolio", "model"])
    table = pd.DataFrame(rows.values(), index, ["outcome", "mean", "VaR 95%", "rank"])
    table.attrs["refused"] = refused
    return table


def _one_portfolio(
    model: PaymentModel, rng: np.random.Generator
) -> tuple[float, dict[str, Floats]]:
    grid, p = model.grid, model.power
    cell, amounts, _ = draw_payments(model, draw_counts(model, rng), rng)
    paid, known = grid.total(cell, amounts), ~np.broadcast_to(grid.future, grid.shape).ravel()[cell]
    cells, seed = Cells.of(grid, cell[known], amounts[known]), int(rng.integers(2**32))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DataWarning)  # every model is taken as it comes
        forecasts = collective_totals(paid, grid, _DRAWS, seed)
        counts = fit_counts(cells.counts, grid)
        for name, sizes in [
            ("No shock", by_means(cells, p, shock=0)),
            ("Shock, by moments", by_moments(cells, p)),
            ("Shock, by means", by_means(cells, p)),
        ]:
            fitted = assemble(grid, counts, sizes, p)
            forecasts[name] = draw_run_off(fitted, _DRAWS, rng).sum(axis=(1, 2))
    return float(np.sum(paid * grid.future)), forecasts
