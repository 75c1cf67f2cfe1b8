"""The sample to which a GNL distribution is fitted: its checks, and its stray values."""

import numpy as np

from reserving_lib.data import arguments
from reserving_lib.data.arrays import Floats
from reserving_lib.data.errors import DataError
from reserving_lib.data.kinds import Numbers

STRAY = 30
"""A value is stray if it lies more than this many standard deviations from the others."""
_FEWEST, _SCALES = 10, (1e-50, 1e50)


def observations(sample: Numbers) -> Floats:
    """A sample as a read-only array, if a distribution can be fitted to it."""
    dtype = getattr(sample, "dtype", None)
    if getattr(dtype, "kind", "f") in "cMm":
        raise DataError(f"sample must hold real numbers, not {dtype}.")
    x = arguments.numbers(sample, "sample")
    if (distinct := len(np.unique(x))) < _FEWEST:
        raise DataError(
            f"sample has {distinct} different values. A fit needs at least {_FEWEST}, and a "
            "useful one needs hundreds."
        )
    if np.abs(x).max() > _SCALES[1] or x.std() < _SCALES[0]:
        raise DataError("sample is too large or too small to work with. Give it in other units.")
    x.flags.writeable = False
    return x


def without_strays(x: Floats) -> Floats:
    """The values within `STRAY` standard deviations, measured without the outermost 1%."""
    away = np.abs(x - np.median(x))
    core = x[np.argsort(away)[: -max(2, len(x) // 100)]]
    # Where nearly all the values are equal, the few others are all that there is to fit.
    return x[away <= STRAY * core.std()] if core.std() > 1e-12 * x.std() else x
