"""Exponential reporting delays, of which only the short ones have been seen."""

from typing import Any

import numpy as np
import pandas as pd
from scipy.optimize import brentq

from reserving_lib.data import arguments
from reserving_lib.data.arrays import Floats
from reserving_lib.data.errors import DataError, warn
from reserving_lib.methods.individual import formulas
from reserving_lib.methods.individual.book import Book, Claims

DAYS_IN_A_YEAR = 365.25


def truncated_rate(delays: Floats, longest: Floats) -> float:
    """The rate ξ of greatest likelihood, when a delay D is seen only if D ≤ τ, its `longest`.

    It solves  mean D = mean of 1/ξ − τ / (e^(ξτ) − 1).  It is infinite if every delay is zero,
    and zero if the delays average half their limits or more, as exponential delays never do.
    """
    seen = delays.mean()
    if seen == 0:
        return np.inf
    distinct = pd.Series(longest).value_counts(normalize=True)
    tau, weights = distinct.index.to_numpy(), distinct.to_numpy()

    def excess(rate: float) -> float:
        return formulas.mean_delay_seen(rate, tau, weights) - seen

    slowest = 1e-4 / tau.max()
    return brentq(excess, slowest, 2 / seen, xtol=1e-14) if excess(slowest) > 0 else 0.0


def unreported_share(rate: float, lags: Any, *, years: float = 1.0, accidents: str = "even") -> Any:
    """The share of an origin's claims that is not yet reported at the end of each lag.

    This checks the arguments of `formulas.unreported_share`. `rate` is ξ, per year, and `years` is
    the length of a period. `accidents` is "even" if they are spread over the period, or "start" if
    all fall on its first day, as in the Tweedie thesis.
    """
    xi, h = arguments.number(rate, "rate", above=0), arguments.number(years, "years", above=0)
    k = arguments.numbers(np.ravel(lags), "lags").reshape(np.shape(lags))
    if (k < 0).any():
        raise DataError(f"lags must be 0 or more, not {k.min():g}.")
    spread = arguments.choice(accidents, "accidents", ["even", "start"])
    return formulas.unreported_share(xi, k, years=h, accidents=spread)


def claims_of(book: Book) -> Claims:
    """The book's claims, if it has report dates."""
    if book.claims is None:
        raise DataError(
            "Delays and unreported claims need report dates. Name their column with report=."
        )
    return book.claims


def fit_delays(book: Book) -> pd.DataFrame:
    """For each line: its claims, their mean delay as seen, and the fitted mean delay, in years."""
    claims, rows = claims_of(book), []
    for at, line in enumerate(book.grid.lines):
        own = claims.line == at
        if not own.any():
            raise DataError(f"{line} has had no payment, so it has no delay to fit. Drop its rows.")
        # On average an accident happens at noon, and the valuation day counts to its end.
        delays, longest = (
            days / DAYS_IN_A_YEAR for days in (claims.delay[own], claims.longest[own] + 0.5)
        )
        rate = truncated_rate(delays, longest)
        if rate == 0:
            raise DataError(
                f"The {own.sum():,} reporting delays of {line} do not thin out as they grow, so "
                "no exponential law fits them. Check the report dates, or merge the line with "
                'another. The reserve with unreported="implicit" does not need the delays.'
            )
        if rate < np.inf:
            _doubt_the_law(line, delays, longest, rate)
        rows.append([own.sum(), delays.mean(), 1 / rate])
    return pd.DataFrame(rows, book.grid.lines, ["claims", "mean delay seen", "mean delay"])


def _doubt_the_law(line: Any, delays: Floats, longest: Floats, rate: float) -> None:
    """Compare the long delays, on which the unreported claims depend, with their fitted number."""
    long = 3 / rate
    seen = int(np.sum(delays > long))
    beyond = np.exp(-rate * longest)
    fitted = np.sum(np.maximum(np.exp(-3) - beyond, 0) / (1 - beyond))
    if abs(seen - fitted) > max(4 * np.sqrt(fitted + 1), 0.25 * fitted):
        warn(
            f"{seen:,} claims of {line} took more than {long * DAYS_IN_A_YEAR:,.0f} days to be "
            f"reported, where the exponential law expects {fitted:,.0f}. The law fits badly, so "
            "treat the number of unreported claims as rough."
        )
