"""Names for what an argument accepts. Each call checks its arguments, and says what is wrong."""

import datetime
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

Label: TypeAlias = Hashable
"""An origin, a lag or a contract, as its table names it. 2021 and "2021" are the same label."""

Numbers: TypeAlias = Sequence[float] | np.ndarray | pd.Series
"""A flat list of numbers."""

Table: TypeAlias = Sequence[Sequence[float]] | np.ndarray | pd.DataFrame
"""Rows of numbers."""

PerOrigin: TypeAlias = float | Numbers | Mapping[Any, float]
"""A number for each origin: a list in their order, a Series or dict by label, or one for all."""

PerLag: TypeAlias = float | Numbers | Mapping[Any, float]
"""The same for each lag."""

PerContract: TypeAlias = Numbers | Mapping[Any, float]
"""A number for each contract: a list, or a Series or dict by label."""

CellList: TypeAlias = Iterable[tuple[Label, Label]] | NDArray[np.bool_]
"""Cells of a triangle: (origin, lag) pairs, or a table of True and False in its shape."""

Date: TypeAlias = str | datetime.date | np.datetime64
"""A day, such as "2024-12-31"."""
