"""Arithmetic on moments that may be very close together, very large or infinite."""

import numpy as np

from reserving_lib.data.arrays import Floats


def difference_of_exponentials(a: Floats, b: Floats) -> Floats:
    """exp a − exp b, for a ≥ b. It stays accurate when a is close to b, and is infinite if a is."""
    with np.errstate(over="ignore", invalid="ignore"):
        return np.where(np.isinf(a), np.inf, -np.exp(a) * np.expm1(-np.maximum(a - b, 0)))
