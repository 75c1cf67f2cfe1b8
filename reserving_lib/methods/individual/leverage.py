"""How far a fit of origin and lag effects shrinks the residuals of the cell means."""

import numpy as np

from reserving_lib.data.arrays import Floats, Mask


def after_fitting(variances: Floats, seen: Mask, K: Floats, m: Floats) -> tuple[Floats, Mask]:
    """The variances of the residuals, to first order, for each row of variances of the x̄.

    The marginal sums move the fitted means by H = diag(m) X (XᵀWX)⁻¹ Xᵀ diag(K), with W = K m.
    The mask is False for a cell that is fitted exactly, such as a corner: it has no residual.
    """
    i, k = np.nonzero(seen)
    X = np.hstack([np.eye(seen.shape[0])[i], np.eye(seen.shape[1])[k]])
    information = X.T * (K * m) @ X
    unit = np.sqrt(np.where(information.diagonal() > 0, information.diagonal(), 1.0))
    scale = np.outer(unit, unit)
    XA = X @ (np.linalg.pinv(information / scale, rcond=1e-12, hermitian=True) / scale)
    leverages = K * m * np.sum(XA * X, axis=1)
    spread = [m**2 * np.sum(XA @ (X.T * (K**2 * v) @ X) * XA, axis=1) for v in variances]
    shrunk = np.maximum(variances * (1 - 2 * leverages) + spread, 0.0)
    return shrunk, shrunk[0] > 1e-8 * variances[0]
