"""The levels of a hierarchy: their members' labels, and the group that each member is in."""

from collections.abc import Hashable, Sequence

import numpy as np
import pandas as pd

from reserving_lib.data import arguments
from reserving_lib.data.arrays import Floats, Integers
from reserving_lib.data.errors import DataError, warn
from reserving_lib.rating.base.panel import Panel


def check_levels(levels: Sequence[Hashable]) -> None:
    """Refuse anything but a list of columns."""
    if not isinstance(levels, list | tuple) or not levels:
        raise DataError(
            "levels must be a list of columns, from the widest group to the contract, such as "
            f"['cohort', 'state'], not {levels!r}."
        )


def members_and_parents(panel: Panel) -> tuple[list[pd.Index], list[Integers]]:
    """From the widest level inward: the members' labels, and the position of each one's parent."""
    nodes, parents = [panel.contracts], []
    while (labels := nodes[-1]).nlevels > 1:
        # The labels are sorted, so a new parent starts wherever an outer label changes.
        first = np.diff(labels.codes[:-1], prepend=-1).any(axis=0)
        parents.append(np.cumsum(first) - 1)
        nodes.append(labels[first].droplevel(-1))
    return nodes[::-1], [np.zeros(len(labels), dtype=int), *parents[::-1]]


def with_unobserved(count: int, seen: Integers, w: Floats, means: Floats, c: Floats) -> Floats:
    """Weights, means and credibility of all the members. Those not `seen` get 0, NaN and 0."""
    table = np.tile([0.0, np.nan, 0.0], (count, 1))
    table[seen] = np.column_stack([w, means, c])
    return table.T


def by_own_label(table: pd.DataFrame, parent: Integers) -> pd.DataFrame:
    """Index a level by its own labels if they are enough, and doubt a few that are not."""
    if table.index.nlevels == 1:
        return table
    codes, labels = np.asarray(table.index.codes[-1]), table.index.levels[-1]
    repeated = np.bincount(codes) > 1
    if not repeated.any():
        return table.set_axis(table.index.get_level_values(-1)).iloc[np.argsort(codes)]
    numbered_afresh = (codes == np.arange(len(codes)) - np.searchsorted(parent, parent)).all()
    if repeated.mean() < 0.5 and not numbered_afresh:
        warn(
            f"{labels.name!r} {arguments.listing(labels[repeated])} is in more than one group, "
            "and counts as a different member in each. If it is one, give it a single group."
        )
    return table
