"""Weighted least squares by QR.

The variances span many powers of ten, and forming Xᵀ W X would square that range.
"""

import numpy as np

from reserving_lib.data.arrays import Floats, Mask


def solve(
    X: Floats, y: Floats, variances: Floats, mean: Floats, precision: Floats, free: Mask
) -> tuple[Floats, Floats]:
    """θ̂ and a root of its covariance, from y = X θ + noise and a prior's mean and precision.

    Both are 0 for a parameter that is not `free`.
    """
    scale, belief = reciprocal(np.sqrt(variances)), np.sqrt(precision)
    Q, R = np.linalg.qr(np.vstack([X * scale[:, None], np.diag(belief)])[:, free])
    root = np.zeros((len(free), free.sum()))
    root[free] = np.linalg.inv(R)
    evidence = (y * scale) @ Q[: len(X)] + (belief * mean) @ Q[len(X) :]
    return evidence @ root.T, root


def reciprocal(values: Floats) -> Floats:
    """1 / v, and 0 for 0: a sum with no variance holds only fixed terms, and teaches nothing."""
    return 1 / np.where(values > 0, values, np.inf)
