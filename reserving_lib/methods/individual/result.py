"""What a fit to single payments returns."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from reserving_lib.data.arrays import Mask
from reserving_lib.methods.base.result_with_error import ResultWithError
from reserving_lib.methods.individual.book import Book
from reserving_lib.methods.individual.cells import Cells
from reserving_lib.methods.individual.delays import claims_of, fit_delays
from reserving_lib.methods.individual.formulas import quotient
from reserving_lib.methods.individual.model import PaymentModel
from reserving_lib.methods.individual.run_off import RunOff
from reserving_lib.methods.individual.unreported import fit_unreported


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class IndividualResult(ResultWithError):
    """The portfolio's reserve. Its standard errors take the fitted parameters as known."""

    model: PaymentModel
    """The fitted parameters, with the means, variances and correlations that follow."""
    lines: Mapping[Any, ResultWithError]
    """Each line's own result."""
    cells: Cells
    """The moments of each cell, after trimming."""
    profile: pd.Series | None
    """The profile log-likelihood of p, unless p was given."""
    fallbacks: pd.DataFrame
    """A row for each cell and fallback that it needed."""
    book: Book
    kept: Mask
    """False for each payment of the book that was trimmed."""

    def simulate(self, draws: int = 10_000, seed: int = 0) -> RunOff:
        """Draws of what is still to be paid, by origin and by line."""
        return self.model.simulate(draws, seed)

    @property
    def trimmed(self) -> pd.DataFrame:
        """For each line: the payments dropped, their amount, and its share of all that was paid."""
        book, gone = self.book, ~self.kept
        number, removed, paid = (
            book.grid.total(book.cell, values).sum(axis=(1, 2))
            for values in (gone.astype(float), gone * book.amounts, book.amounts)
        )
        table = {
            "payments": number.astype(int),
            "amount": removed,
            "share": quotient(removed, paid),
        }
        return pd.DataFrame(table, book.grid.lines)

    @property
    def delays(self) -> pd.DataFrame:
        """For each line: its claims, their mean delay as seen, and the fitted one, in years.

        Delays are exponential, and truncated at the valuation. Without a claim column, the rows of
        the table are counted in place of claims.
        """
        return self._counted_as(self._delays)

    @property
    def unreported(self) -> pd.DataFrame:
        """By line and origin: the share of claims unreported, their number, payments and cost.

        Accidents are taken to be spread evenly over their period. The reserve already allows for
        these claims, unless they were "excluded": do not add them.
        """
        found = fit_unreported(self.book, self._delays, self.kept)
        columns = {
            "share": found.shares,
            "claims": found.shares * found.claims,
            "payments": found.payments.sum(axis=2),
            "amount": np.sum(found.payments * self.model.mean_payments, axis=2),
        }
        index = pd.MultiIndex.from_product([self.book.grid.lines, self.book.grid.origins])
        return self._counted_as(pd.DataFrame({k: v.ravel() for k, v in columns.items()}, index))

    @cached_property
    def _delays(self) -> pd.DataFrame:
        return fit_delays(self.book)

    def _counted_as(self, table: pd.DataFrame) -> pd.DataFrame:
        """With no claim numbers, what is counted is rows of the table, and is called so."""
        return table.rename(columns={} if claims_of(self.book).identified else {"claims": "rows"})
