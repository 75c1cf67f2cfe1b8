"""Whether a triangle's diagonals i + k are calendar periods, and a label for each one."""

import numpy as np
import pandas as pd

from reserving_lib.data.triangle import Triangle


def are_calendar_periods(tri: Triangle) -> bool:
    """Whether an open origin is, as a rule, one lag younger than the origin before it."""
    steps = -np.diff(tri.latest_lags)[tri.future[1:, -1]]
    return bool(2 * np.sum(steps == 1) >= len(steps))


def calendar_labels(tri: Triangle) -> pd.Index:
    """A label for each diagonal i + k up to the latest: its year, if the labels settle that."""
    count = int((np.arange(len(tri.origins)) + tri.latest_lags).max()) + 1
    following = tri.future_periods(1)
    if following.name == "calendar year":
        return pd.RangeIndex(following[0] - count, following[0], name="calendar year")
    return pd.RangeIndex(count, name="diagonal")
