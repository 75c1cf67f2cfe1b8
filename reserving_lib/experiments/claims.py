"""A small simulated book of single claims, and where a book stands at a valuation date."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from reserving_lib.data import arguments
from reserving_lib.data.errors import DataError
from reserving_lib.data.kinds import Date

DATES = ["accident_date", "report_date", "payment_date"]
_YEAR = 365


def simulate_payments(
    claims: int = 600, *, first_year: int = 2019, years: int = 6, seed: int = 0
) -> pd.DataFrame:
    """Simulated claims, with a row for each payment, the future ones included.

    Parameters
    ----------
    claims : int, default 600
        The number of claims.
    first_year : int, default 2019
        The first accident year.
    years : int, default 6
        The number of accident years.
    seed : int, default 0
        The same seed gives the same draws.

    Returns
    -------
    DataFrame
        With the columns "claim", "accident_date", "report_date", "payment_date" and "amount".

    Notes
    -----
    Accidents fall evenly over the years. A claim is reported within two years, after four months
    on average, and is settled within three more by one or more lognormal payments.

    Examples
    --------
    >>> payments = experiments.simulate_payments(30, first_year=2024, years=1)
    >>> payments["claim"].nunique(), payments["accident_date"].dt.year.unique().tolist()
    (30, [2024])
    """
    claims = arguments.count(claims, "claims", least=1)
    start = pd.Timestamp(arguments.count(first_year, "first_year", least=1900), 1, 1)
    end = start + pd.DateOffset(years=arguments.count(years, "years", least=1))
    rng = np.random.default_rng(seed)

    accident = np.sort(rng.integers((end - start).days, size=claims))
    report = accident + np.ceil(2 * _YEAR * rng.beta(1, 5, claims))
    days_open = 3 * _YEAR * rng.beta(1.5, 1.5, claims)
    claim = np.repeat(np.arange(claims), 1 + rng.poisson(1.5, claims))
    is_last = np.diff(claim, append=claims) > 0
    progress = np.where(is_last, 1.0, rng.uniform(size=len(claim)) ** 2)
    payment = report[claim] + np.ceil(progress * days_open[claim])

    days = dict(zip(DATES, [accident[claim], report[claim], payment], strict=True))
    table = pd.DataFrame(
        {"claim": claim + 1}
        | {name: start + pd.to_timedelta(count, unit="D") for name, count in days.items()}
        | {"amount": np.ceil(rng.lognormal(6.5, 0.8, len(claim))).astype(int)}
    )
    return table.sort_values(["claim", "payment_date"], ignore_index=True)


def paid_rbns_ibnr(payments: pd.DataFrame, valuation: Date) -> pd.Series:
    """The cost of the accidents up to the valuation date, split with hindsight.

    Parameters
    ----------
    payments : DataFrame
        A table like that of `simulate_payments`, with the future payments included.
    valuation : Date
        Events on this day count as known.

    Returns
    -------
    Series
        "paid" is the payments made by that date. "RBNS" is the later payments on claims reported
        by then. "IBNR" is those on claims that had happened, but were not yet reported.

    Examples
    --------
    >>> dates = {"accident_date": "2024-11-05", "report_date": "2025-01-10"}
    >>> claim = pd.DataFrame([{"claim": 1, **dates, "payment_date": "2025-03-01", "amount": 55}])
    >>> experiments.paid_rbns_ibnr(claim, "2024-12-31").to_dict()
    {'paid': 0.0, 'RBNS': 0.0, 'IBNR': 55.0}
    """
    return positions(payments, [valuation]).iloc[0].rename("amount")


def positions(payments: pd.DataFrame, valuations: Any) -> pd.DataFrame:
    """`paid_rbns_ibnr` at several dates, a row each."""
    table, dates = checked_payments(payments), _days(pd.Series(valuations), "The valuation")
    happened, reported, paid = (
        (table[name].to_numpy() <= dates.to_numpy()[:, None]) @ table["amount"].to_numpy()
        for name in DATES
    )
    parts = {"paid": paid, "RBNS": reported - paid, "IBNR": happened - reported}
    return pd.DataFrame(parts, index=pd.Index(dates, name="valuation"))


def checked_payments(payments: Any) -> pd.DataFrame:
    """A table like `simulate_payments`'s, with whole days and its events in a possible order."""
    needed = ["claim", *DATES, "amount"]
    if not isinstance(payments, pd.DataFrame) or payments.empty or set(needed) - set(payments):
        raise DataError(
            f"Give a DataFrame with a row for each payment, and the columns {', '.join(needed)}."
        )
    table = payments[needed].assign(
        amount=arguments.numbers(payments["amount"], "amount"),
        **{name: _days(payments[name], name) for name in DATES},
    )
    accident, report, payment = (table[name] for name in DATES)
    disordered = table.loc[(report < accident) | (payment < report), "claim"].unique()
    if len(disordered):
        raise DataError(
            f"Claim {arguments.listing(disordered)} is reported before its accident, or paid "
            "before its report. Correct the dates."
        )
    return table


def _days(column: pd.Series, name: str) -> pd.Series:
    # Through text, so that a bare number is never taken for nanoseconds since 1970.
    days = pd.to_datetime(column.astype(str).str[:10], format="%Y-%m-%d", errors="coerce")
    if days.isna().any():
        raise DataError(
            f"{name} holds {column[days.isna()].tolist()[0]!r}, which is not a date. "
            'Write it like "2024-12-31".'
        )
    return days
