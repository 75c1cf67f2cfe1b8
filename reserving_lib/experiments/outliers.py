"""A book refitted with one of its payments multiplied up."""

import warnings
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from reserving_lib.data.arrays import Floats
from reserving_lib.data.errors import DataWarning
from reserving_lib.methods.individual.book import Book
from reserving_lib.methods.individual.cells import Cells, within_quantiles
from reserving_lib.methods.individual.counts import expected_counts, fit_counts
from reserving_lib.methods.individual.method import assemble
from reserving_lib.methods.individual.model import PaymentModel
from reserving_lib.methods.individual.severities import ESTIMATORS


class Refit(NamedTuple):
    """Each estimator's model, and the sum of the lines' chain-ladder reserves."""

    models: dict[str, PaymentModel]
    chain_ladder: float


def typical_payment(book: Book, cell: int) -> int:
    """The position in the book of the payment that is nearest to its cell's mean."""
    own = np.flatnonzero(book.cell == cell)
    return int(own[np.argmin(np.abs(book.amounts[own] - book.amounts[own].mean()))])


def refits(book: Book, payment: int, factors: Floats, trim: float, p: float) -> list[Refit]:
    """A fit for each factor. Only the payment's own cell is worked out afresh."""
    grid, kept = book.grid, within_quantiles(book.cell, book.amounts, trim)
    cells, own = (
        Cells.of(grid, book.cell[kept], book.amounts[kept]),
        book.cell == book.cell[payment],
    )
    here = grid.total(book.cell[[payment]]) > 0
    found: dict[bytes, Refit] = {}
    results = []
    for factor in factors:
        x = np.where(np.flatnonzero(own) == payment, factor, 1.0) * book.amounts[own]
        x = x[within_quantiles(book.cell[own], x, trim)]
        if x.tobytes() not in found:
            new = Cells.of(grid, np.full(len(x), book.cell[payment]), x)
            changes = {
                name: np.where(here, getattr(new, name), getattr(cells, name))
                for name in ("counts", "means", "m2", "m3")
            }
            found[x.tobytes()] = _refit(replace(cells, grid=grid, **changes), p)
        results.append(found[x.tobytes()])
    return results


def _refit(cells: Cells, p: float) -> Refit:
    grid = cells.grid
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DataWarning)  # rl.individual gives these, once
        counts = fit_counts(cells.counts, grid)
        models = {name: assemble(grid, counts, by(cells, p), p) for name, by in ESTIMATORS.items()}
        # Chain ladder is the same arithmetic on amounts as on counts.
        square = expected_counts(cells.counts * cells.means, grid)
    return Refit(models, float(np.sum(square * grid.future)))
