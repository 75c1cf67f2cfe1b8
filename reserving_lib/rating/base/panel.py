"""A portfolio's experience: a ratio X_it and a weight w_it for each contract i and period t.

Every rating method that takes a DataFrame reads it through `read_panel`. The panel stays long,
one entry for each observed period, so that unbalanced data cost nothing extra.
"""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from reserving_lib.data import arguments
from reserving_lib.data.arrays import Floats, Integers, Mask
from reserving_lib.data.errors import DataError, warn
from reserving_lib.rating.base import columns, sums

# Variances multiply two ratios and two weights, and the product must stay a float.
_LARGEST = 1e60
_PERIOD_NAMES = {"period", "year", "quarter", "month", "time", "date"}


@dataclass(frozen=True, eq=False)
class Panel:
    """The observed periods of some contracts. Missing periods are simply absent."""

    contracts: pd.Index
    """Sorted labels, a MultiIndex if several columns name a contract. Some may be unobserved."""
    owner: Integers
    """For each observed period, its contract's position in `contracts`."""
    ratios: Floats
    weights: Floats
    frame: pd.DataFrame
    """The user's table."""
    kept: Mask
    """Which of its rows are observed periods."""

    def total(self, values: Floats) -> Floats:
        """Σ_t of a value for each observed period, by contract."""
        return sums.totals(values, self.owner, len(self.contracts))

    @cached_property
    def periods(self) -> Integers:
        """T_i, the number of observed periods."""
        return np.bincount(self.owner, minlength=len(self.contracts))

    @cached_property
    def volumes(self) -> Floats:
        """w_i = Σ_t w_it."""
        return self.total(self.weights)

    @cached_property
    def observed(self) -> Mask:
        """True for a contract with at least one observed period."""
        return self.periods > 0

    @cached_property
    def means(self) -> Floats:
        """X̄_i = Σ_t w_it X_it / w_i, and NaN for a contract that was never observed."""
        return sums.weighted_means(self.ratios, self.weights, self.owner, len(self.contracts))

    def numbers(self, name: Hashable, argument: str) -> Floats:
        """Another column, such as a time, in the observed periods. It must be finite in those."""
        frame = columns.tidy(self.frame, {argument: name})[self.kept]
        values = columns.numbers(frame, name)
        if not np.isfinite(values).all():
            raise DataError(
                f"{name!r} is blank or infinite in {columns.rows(frame, ~np.isfinite(values))}. "
                "Give it a number, or drop the row."
            )
        return values

    def by_contract(self, values: Any, name: str) -> pd.Series:
        """A value for each contract, under its label."""
        return pd.Series(values, self.contracts, name=name, copy=True)


def read_panel(
    frame: pd.DataFrame,
    *,
    contract: Hashable | Sequence[Hashable],
    ratio: Hashable,
    weight: Hashable | None = None,
    period: Hashable | None = None,
) -> Panel:
    """Check a tidy table, with a row for each contract and period, and keep the observed rows.

    Parameters
    ----------
    frame : DataFrame
        The user's table.
    contract : label or list of labels
        The column of labels, or a list of columns from the outermost level inward.
    ratio : label
        The column of claims per unit of weight.
    weight : label, optional
        The column of weights. A period whose weight is 0 or blank is missing. With no such column
        every weight is 1, and a period whose ratio is blank is missing.
    period : label, optional
        The column of periods. A contract may then have each period only once.
    """
    levels = list(contract) if isinstance(contract, list | tuple) else [contract]
    if not levels:
        raise DataError("contract is an empty list. Name the column that tells contracts apart.")
    names = {"contract" if len(levels) == 1 else f"level {n + 1}": c for n, c in enumerate(levels)}
    optional = {"weight": weight, "period": period}
    names |= {"ratio": ratio} | {key: name for key, name in optional.items() if name is not None}
    frame = columns.tidy(frame, names)

    owner, contracts = _contracts(frame, levels)
    X = columns.numbers(frame, ratio)
    w = np.where(np.isnan(X), 0.0, 1.0) if weight is None else columns.numbers(frame, weight)

    def place(chosen: Mask) -> str:
        return f"{columns.rows(frame, chosen)}, of contract {contracts[owner[np.argmax(chosen)]]}"

    kept = w > 0
    if (wrong := (w < 0) | np.isinf(w)).any():
        raise DataError(
            f"{weight!r} is {w[wrong][0]:g} in {place(wrong)}. A weight is a finite volume, 0 or "
            "more: net a correction against the period that it corrects."
        )
    if (wrong := kept & ~np.isfinite(X)).any():
        raise DataError(
            f"{ratio!r} is blank or infinite in {place(wrong)}, although that period has weight. "
            "Write 0 if there were no claims. If the ratio is unknown, drop the row."
        )
    if not kept.any():
        raise DataError("No row has both a ratio and a positive weight, so nothing is observed.")
    if (doubtful := (np.isnan(w) & ~np.isnan(X)) | np.isinf(X)).any():
        warn(f"There is a ratio but no weight in {place(doubtful)}. It counts as a missing period.")
    _check_unit(X[kept], ratio)
    _check_unit(w[kept], weight)
    if period is None:
        _doubt_copies(frame, owner, kept)
    elif (wrong := _repeats(frame, owner, kept, period)).any():
        raise DataError(
            f"{period!r} {frame[period][wrong].iloc[0]} comes a second time in {place(wrong)}. "
            "Drop the copy, or merge the rows into one with their weighted mean and total weight."
        )

    panel = Panel(contracts, owner[kept], X[kept], w[kept], frame, kept)
    if not panel.observed.all():
        warn(
            f"Contract {arguments.listing(contracts[~panel.observed])} has no observed period, so "
            "it has no mean of its own and no credibility, and takes no part in the estimates."
        )
    return panel


def _contracts(frame: pd.DataFrame, levels: list[Any]) -> tuple[Integers, pd.Index]:
    """Each row's contract, and the contracts. Inner labels may repeat from group to group."""
    coded = [columns.labels(frame, name) for name in levels]
    owner, contracts = coded[0]
    if len(levels) == 1:
        return owner, contracts
    for codes, distinct in coded[1:]:
        owner, _ = pd.factorize(owner * len(distinct) + codes, sort=True)
    a_row = np.empty(owner.max() + 1, dtype=int)
    a_row[owner] = np.arange(len(owner))
    return owner, pd.MultiIndex.from_arrays([distinct[codes[a_row]] for codes, distinct in coded])


def _repeats(frame: pd.DataFrame, owner: Integers, kept: Mask, period: Hashable) -> Mask:
    codes, distinct = columns.labels(frame.loc[kept, [period]], period)
    repeated = np.zeros(len(frame), dtype=bool)
    repeated[kept] = pd.Index(owner[kept] * len(distinct) + codes).duplicated()
    return repeated


def _doubt_copies(frame: pd.DataFrame, owner: Integers, kept: Mask) -> None:
    """Equal rows are natural in a table of counts, unless it has a column of periods too."""
    dated = [at for at, name in enumerate(frame) if str(name).lower() in _PERIOD_NAMES]
    if not dated:
        return
    try:
        codes, distinct = pd.factorize(frame.iloc[:, dated[0]], use_na_sentinel=False)
        if pd.Index(owner * len(distinct) + codes).is_unique:
            return
        copies = frame.duplicated().to_numpy() & kept
    except TypeError:  # a column of lists, which no method uses, cannot be compared
        return
    if copies.any():
        warn(
            f"An earlier row is repeated exactly in {columns.rows(frame, copies)}, and counts as "
            "a further period. If it is a copy, use frame.drop_duplicates()."
        )


def _check_unit(values: Floats, name: Hashable) -> None:
    size = np.abs(values).max()
    if size and not 1 / _LARGEST < size < _LARGEST:
        raise DataError(
            f"The largest value of {name!r} is {size:g}, too extreme for a variance to be "
            "computed. Change the column's unit."
        )
