"""Claims that have happened and are not yet reported, and the payments that they will bring."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from reserving_lib.data.arrays import Floats, Integers, Mask
from reserving_lib.methods.individual.book import Book
from reserving_lib.methods.individual.cells import Grid
from reserving_lib.methods.individual.counts import expected_counts
from reserving_lib.methods.individual.delays import claims_of, unreported_share
from reserving_lib.methods.individual.formulas import quotient


class Unreported(NamedTuple):
    """Lines by origins, and for the payments by lags too."""

    shares: Floats
    """u_i, the share of the origin's claims that is unreported at the valuation date."""
    claims: Floats
    """N̂_i, all its claims, reported or not."""
    payments: Floats
    """The expected number of payments on its unreported claims."""


def fit_unreported(book: Book, delays: pd.DataFrame, kept: Mask) -> Unreported:
    """N̂_i = reported claims / (1 − u_i), and what late claims paid in the older origins.

    If the table holds only claims that have been paid, N̂_i is chain ladder on first payments.
    """
    grid, claims = book.grid, claims_of(book)
    latest = np.sum(~grid.future, axis=1) - 1
    u = np.array(
        [
            unreported_share(1 / mean, latest, years=book.years) if mean else 0.0 * latest
            for mean in delays["mean delay"]
        ]
    )
    lag = claims.report_lag if claims.complete else claims.first_lag
    seen = grid.total(grid.position(claims.line, claims.origin, lag)[lag >= 0])
    N = seen.sum(axis=2) / (1 - u) if claims.complete else expected_counts(seen, grid).sum(axis=2)
    return Unreported(u, N, N[..., None] * quotient(late_payments(book, kept), _known(N, grid)))


def on_reported_claims(eta: Floats, book: Book, kept: Mask) -> Floats:
    """The expected counts η less the share that came from late claims in the older origins."""
    in_lag = book.grid.total(book.cell[kept]).sum(axis=1, keepdims=True)
    return eta * (1 - quotient(late_payments(book, kept), in_lag))


def late_payments(book: Book, kept: Mask) -> Floats:
    """At (i, k): the payments seen in lag k on claims reported later than origin i's latest lag."""
    grid = book.grid
    report_lags: Integers = np.asarray(book.report_lags)[kept]
    line, _, k = np.unravel_index(book.cell[kept], grid.shape)
    by_report = grid.total(grid.position(line, report_lags, k))
    later = by_report.sum(axis=1, keepdims=True) - by_report.cumsum(axis=1)
    return later[:, ::-1] * grid.future  # reversed, because origin i is at lag n − i


def _known(N: Floats, grid: Grid) -> Floats:
    """For each lag, the claims of the origins that have reached it."""
    return (N @ ~grid.future)[:, None]
