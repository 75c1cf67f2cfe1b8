"""Simulated payments, one by one, from a model of counts, sizes and a common shock."""

from __future__ import annotations

from typing import Any, TypeAlias

import numpy as np
import pandas as pd
import scipy  # loads scipy.stats, which is slow, only when counts are drawn

from reserving_lib.data import arguments, array_arguments
from reserving_lib.data.arrays import Floats, Integers
from reserving_lib.data.errors import DataError
from reserving_lib.data.kinds import PerOrigin
from reserving_lib.distributions.tweedie import draws
from reserving_lib.methods.individual import published
from reserving_lib.methods.individual.formulas import quotient
from reserving_lib.methods.individual.model import PaymentModel
from reserving_lib.methods.individual.result import IndividualResult

ModelOrFit: TypeAlias = PaymentModel | IndividualResult
"""An `rl.PaymentModel`, or a result of `rl.individual`, which holds one."""

PerLine: TypeAlias = PerOrigin
"""A number for each line of business: a list, a Series or dict by line, or one for all."""

_MOST_ROWS = 20_000_000
_FIRST_YEAR = 2000


def simulate_book(
    model: ModelOrFit | None = None,
    seed: int = 0,
    *,
    reporting_rates: PerLine | None = None,
    claims: PerLine | None = None,
) -> pd.DataFrame:
    """Simulated claims of several lines, with a row for each payment, the future ones included.

    Parameters
    ----------
    model : ModelOrFit, optional
        An `rl.PaymentModel` or a result of `rl.individual`, whose counts are drawn too. By default
        the thesis's two lines, with its parameters, its real counts, its reporting rates and its
        numbers of claims.
    seed : int, default 0
        The same seed gives the same draws.
    reporting_rates : PerLine, optional
        ξ per year, for each line or for all. With your own model, the default is 2.
    claims : PerLine, optional
        The number of claims of each line, or one number for every line. With your own model, the
        default is one claim for two payments.

    Returns
    -------
    DataFrame
        With the columns "line", "claim", "accident_date", "report_date", "payment_date" and
        "amount". Amounts are not rounded.

    Notes
    -----
    Origins are years. Accidents fall evenly over theirs, and are reported after an exponential
    delay. Payments are timed by calendar year, so the book does not suit quarters or months.

    Each payment goes to a claim drawn from those reported by the end of its year. A claim that
    gets none has one row, with no payment date and no amount. Early claims get more payments, so
    the delays show their true rate only with those rows kept.

    A book of more than 20 million payments or claims is refused.

    Examples
    --------
    >>> book = rl.simulate_book()
    >>> book["line"].unique().tolist(), int(book["amount"].count())
    (['bodily', 'material'], 59855)
    """
    rng = np.random.default_rng(arguments.count(seed, "seed"))
    if model is None:
        model, K = published.two_lines_model(), published.published_cells("payments").astype(int)
        usual: Any = published.REPORTING_RATES, published.CLAIMS
    else:
        model = model_of(model)
        K = draw_counts(model, rng)
        usual = 2.0, np.ceil(model.counts.sum(axis=(1, 2)) / 2) + 1
    grid = model.grid
    rates = _per_line(reporting_rates, usual[0], grid.lines, "reporting_rates")
    numbers = _per_line(claims, usual[1], grid.lines, "claims")
    _require_room(numbers.sum())
    cell, amounts, _ = draw_payments(model, K, rng)
    starts = np.append(0, K.sum(axis=2).cumsum())
    sizes = model.counts.sum(axis=2)
    per_origin = np.maximum(np.round(numbers[:, None] * quotient(sizes, sizes.sum(1)[:, None])), 1)

    tables, numbered, first_year = [], 0, _first_year(grid.origins)
    for at, (line, i) in enumerate(np.ndindex(grid.shape[:2])):
        rows = slice(starts[at], starts[at + 1])
        year_ends = _new_years(first_year + i, grid.shape[2])
        lags, number = cell[rows] % grid.shape[2], int(per_origin[line, i])
        claim, days = _dated(lags, number, float(rates[line]), year_ends, rng)
        paid = np.append(amounts[rows], np.full(len(claim) - len(amounts[rows]), np.nan))
        columns = {"line": grid.lines[line], "claim": numbered + claim + 1, **days, "amount": paid}
        tables.append(pd.DataFrame(columns).iloc[np.lexsort((days["payment_date"], claim))])
        numbered += number
    return pd.concat(tables, ignore_index=True)


def model_of(model: Any) -> PaymentModel:
    """The model itself, or that of a fit."""
    model = model.model if isinstance(model, IndividualResult) else model
    if not isinstance(model, PaymentModel):
        raise DataError(
            f"Expected an rl.PaymentModel or the result of rl.individual, not a "
            f"{type(model).__name__}. Fit a table of payments with rl.individual(payments) first."
        )
    return model


def draw_counts(model: PaymentModel, rng: np.random.Generator) -> Integers:
    """Whole numbers of mean η: negative binomial if ω > 1, Poisson at 1, and binomial below.

    The binomial's size is rounded up, so its variance is a little above ω η.
    """
    _require_room(model.counts.sum())
    K = []
    for n, omega in zip(model.counts, model.count_dispersions, strict=True):
        if omega < 1:
            size = np.ceil(n / (1 - omega))
            # By inversion: rng.binomial's draws differ between NumPy 2.4 and 2.5, and chapter 17
            # quotes what a seed gives.
            levels, chance = 1 - rng.random(n.shape), np.minimum(quotient(n, size), 1.0)
            K.append(scipy.stats.binom.ppf(levels, size, chance).astype(np.int64))
        else:
            K.append(rng.poisson(rng.gamma(n / (omega - 1), omega - 1) if omega > 1 else n))
    return np.array(K)


def draw_payments(
    model: PaymentModel, K: Integers, rng: np.random.Generator
) -> tuple[Integers, Floats, Floats]:
    """Draw the payments X = cV + Z of each cell, where all the lines share the shock V.

    Parameters
    ----------
    model : PaymentModel
        Gives the sizes of the payments and of the shock.
    K : ndarray
        The number of payments, by line, origin and lag.
    rng : Generator
        The source of the random numbers.

    Returns
    -------
    tuple[ndarray, ndarray, ndarray]
        Each payment's cell, as a position in `K.ravel()`; its amount; and the shocks V, by origin
        and lag.

    Examples
    --------
    >>> model = rl.two_lines_model()
    >>> K = np.full(model.counts.shape, 10)
    >>> cell, amounts, V = experiments.draw_payments(model, K, np.random.default_rng(0))
    >>> K.shape, amounts.shape, V.shape
    ((2, 5, 5), (500,), (5, 5))
    """
    V = draws.draw(model.shock, model.power, K.shape[1:], rng)
    c, cell = model.loadings, np.repeat(np.arange(K.size), K.ravel())
    volumes = quotient(model.own_means, c).ravel()[cell]
    own = draws.draw(volumes, model.power, cell.shape, rng)
    return cell, (c * V).ravel()[cell] + c.ravel()[cell] * own, V


def _per_line(given: Any, usual: Any, lines: pd.Index, name: str) -> Floats:
    values = arguments.per_label(usual if given is None else given, lines, name, "line")
    return array_arguments.positive(values, name)


def _dated(
    lags: Integers, claims: int, rate: float, new_years: Floats, rng: np.random.Generator
) -> tuple[Integers, dict[str, Any]]:
    """For one origin: each row's claim and dates, the payments first and the unpaid claims last."""
    accident = rng.uniform(new_years[0], new_years[1], claims)
    report = accident + np.minimum(rng.exponential(1 / rate, claims), 100) * 365.25
    accident, report = accident[np.argsort(report)], np.sort(report)
    if lags.size and report[0] >= new_years[lags.min() + 1]:  # a payment needs a claim
        report[0] = accident[0]
    claim = rng.integers(np.searchsorted(report, new_years[lags + 1]))
    payment = rng.uniform(np.maximum(report[claim], new_years[lags]), new_years[lags + 1])
    claim = np.append(claim, np.flatnonzero(np.bincount(claim, minlength=claims) == 0))
    days = {
        "accident_date": accident[claim],
        "report_date": report[claim],
        "payment_date": np.append(payment, np.full(len(claim) - len(payment), np.nan)),
    }
    return claim, {name: np.floor(day).astype("datetime64[D]") for name, day in days.items()}


def _new_years(year: int, lags: int) -> Floats:
    """The day numbers of 1 January, from that year to the one after the last lag."""
    years = np.arange(year - 1970, year - 1970 + lags + 1).astype("datetime64[Y]")
    return years.astype("datetime64[D]").astype(float)


def _first_year(origins: pd.Index) -> int:
    """The first origin if the origins are years in a row, and otherwise 2000."""
    years = origins.dtype.kind == "i" and origins[0] >= 1800 and (np.diff(origins) == 1).all()
    return int(origins[0]) if years else _FIRST_YEAR


def _require_room(rows: float) -> None:
    if rows > _MOST_ROWS:
        raise DataError(
            f"The book would have about {rows:,.0f} rows, and the limit is {_MOST_ROWS:,}. "
            "For the totals alone, use model.simulate()."
        )
