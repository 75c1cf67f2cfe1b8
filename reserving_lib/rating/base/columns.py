"""Columns of a tidy DataFrame, as labels or as numbers. A refusal names the row."""

from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from reserving_lib.data import arguments
from reserving_lib.data.arrays import Floats, Integers, Mask
from reserving_lib.data.errors import DataError, warn


def tidy(frame: Any, names: Mapping[str, Any]) -> pd.DataFrame:
    """The frame, once it is seen to have each column. `names` maps an argument to its column.

    A named level of the index serves as a column.
    """
    if not isinstance(frame, pd.DataFrame):
        raise DataError(
            "frame must be a DataFrame with a row for each contract and period, "
            f"not a {type(frame).__name__}."
        )
    if frame.columns.nlevels > 1:
        raise DataError("frame has several rows of headings. Give each column a single name.")
    if not len(frame):
        raise DataError("frame has no rows. It needs one for each contract and period.")
    taken: dict[Hashable, str] = {}
    for argument, name in names.items():
        if not pd.api.types.is_scalar(name) or pd.isna(name):
            raise DataError(f"{argument} must be a column's name, not a {type(name).__name__}.")
        if name not in frame.columns and list(frame.index.names).count(name) == 1:
            frame = frame.copy(deep=False)
            frame[name] = frame.index.get_level_values(name)
        found = list(frame.columns).count(name)
        if found == 0:
            unweighted = "If all rows count alike, pass weight=None. " * (argument == "weight")
            raise DataError(
                f"{argument}={name!r} is not a column. The columns are "
                f"{arguments.listing(frame.columns)}. {unweighted}A table with a column for each "
                "period must first be made long, with DataFrame.melt."
            )
        if found > 1:
            raise DataError(f"frame has {found} columns called {name!r}. Drop or rename one.")
        if taken.setdefault(name, argument) != argument:
            raise DataError(f"{taken[name]} and {argument} are both {name!r}. Each needs its own.")
    return frame


def labels(frame: pd.DataFrame, name: Hashable) -> tuple[Integers, pd.Index]:
    """Each row's position among the column's distinct labels, and those labels, sorted."""
    try:
        codes, distinct = _factorize(frame[name])
    except TypeError:
        raise DataError(
            f"Column {name!r} holds lists, or labels of kinds that cannot be sorted together. "
            "Turn them to text with .astype(str)."
        ) from None
    blank = codes < 0
    if distinct.dtype.kind == "O":
        words = distinct.astype(str).str.strip().str.lower()
        blank |= np.isin(codes, np.flatnonzero(words == ""))
        _doubt_labels(name, distinct, words)
    if blank.any():
        raise DataError(f"{name!r} is blank in {rows(frame, blank)}. Fill it in, or drop the row.")
    return codes, distinct.rename(name)


def numbers(frame: pd.DataFrame, name: Hashable) -> Floats:
    """The column as floats, with NaN for a blank. True and False count as 1 and 0."""
    column = frame[name]
    if column.dtype.kind == "O":
        given = column.astype(object)
        column = pd.to_numeric(given, errors="coerce")
        unread = (column.isna() & given.notna()).to_numpy()
        if unread.any():
            raise DataError(
                f"{name!r} is {given[unread].iloc[0]!r} in {rows(frame, unread)}, which is not a "
                "number. Convert the column to numbers, with NaN for a blank."
            )
    if column.dtype.kind not in "fiub":
        raise DataError(f"Column {name!r} holds {column.dtype}. Convert it to plain numbers.")
    return column.to_numpy(dtype=float, na_value=np.nan)


def rows(frame: pd.DataFrame, chosen: Mask) -> str:
    """The first of the chosen rows by its label, and how many more there are."""
    more = int(chosen.sum()) - 1
    return f"row {frame.index[int(np.argmax(chosen))]}" + (f" (and {more:,} more)" if more else "")


def _factorize(column: pd.Series) -> tuple[Integers, pd.Index]:
    if not isinstance(column.dtype, pd.StringDtype):
        return pd.factorize(column, sort=True)
    # The same for text, in half the time that pandas takes over a million rows.
    codes, found = pd.factorize(np.asarray(column))
    order = np.array(sorted(range(len(found)), key=found.tolist().__getitem__), dtype=int)
    return np.append(np.argsort(order), -1)[codes], pd.Index(found[order], dtype=column.dtype)


def _doubt_labels(name: Hashable, distinct: pd.Index, words: pd.Index) -> None:
    if words.has_duplicates:
        alike = distinct[words == words[words.duplicated()][0]]
        warn(
            f"Column {name!r} has the labels {arguments.listing(list(map(repr, alike)))}, which "
            "are kept apart. If they mean the same, spell them the same."
        )
    if words.isin(["total", "grand total"]).any():
        warn(f"Column {name!r} has a label 'Total'. If its rows add up the others, drop them.")
