"""Which cells of a triangle are known, and the growth across the blank ones between them."""

import numpy as np

from reserving_lib.data.arrays import Floats, Mask


def between_known_cells(S: Floats) -> tuple[Floats, Floats, Mask]:
    """For each known cell: the lags since the last one, the log growth, and if it is the first."""
    i, k = np.nonzero(~np.isnan(first_triangle(S)))
    first = np.diff(i, prepend=-1) > 0
    before, lags = np.where(first, -1, np.roll(k, 1)), np.arange(S.shape[-1])
    steps = (before[:, None] < lags) & (lags <= k[:, None])
    return steps.astype(float), np.log(S[..., i, k] / np.where(first, 1, S[..., i, before])), first


def first_triangle(stack: Floats) -> Floats:
    """The first of a stack of triangles. All of them have the same blank cells."""
    return stack[(0,) * (stack.ndim - 2)]
