"""Whether a triangle's diagonals i + k are calendar periods, and whether those are years."""

import re

import numpy as np
import pandas as pd

from reserving_lib.data.arrays import Integers, Mask
from reserving_lib.data.calendar_periods import are_calendar_periods
from reserving_lib.data.errors import DataError
from reserving_lib.data.triangle import Triangle


def diagonal_of_cells(shape: tuple[int, ...]) -> Integers:
    """i + k in each cell."""
    return np.add.outer(np.arange(shape[-2]), np.arange(shape[-1]))


def behind_the_latest(tri: Triangle) -> Mask:
    """True for an origin that is still open, but ends before the latest diagonal."""
    reached = np.arange(len(tri.origins)) + tri.latest_lags
    return tri.future[:, -1] & (reached < reached.max())


def require_calendar(tri: Triangle) -> None:
    """Refuse a triangle whose diagonals are not calendar periods."""
    if not are_calendar_periods(tri):
        raise DataError(
            "The origins are not one lag apart in age, so a diagonal is not a calendar period. "
            "Regroup the triangle so that origins and lags have the same period."
        )


def shorter_than_years(tri: Triangle) -> bool:
    """Whether two origins name the same year, or the lags count months in threes or sixes."""
    years = [found[0] for o in tri.origins if (found := re.search(r"(19|20)\d\d", str(o)))]
    in_months = set(np.diff(pd.to_numeric(tri.lags, errors="coerce"))) in ({3}, {6})
    return in_months or len(set(years)) < len(years)
