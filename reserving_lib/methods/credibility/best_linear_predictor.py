"""The credibility predictor: the best affine function of the observations, from moments alone."""

from __future__ import annotations

from typing import Any

import numpy as np

from reserving_lib.data import arguments, arrays
from reserving_lib.data.arrays import Floats
from reserving_lib.data.errors import DataError
from reserving_lib.data.kinds import Numbers, Table
from reserving_lib.methods.credibility import formulas
from reserving_lib.methods.credibility.result import LinearPredictor

_ROUNDING = 1e-10


def best_linear_predictor(mean: Numbers, covariance: Table) -> LinearPredictor:
    """X̂_0 = μ_0 + ϱ′ Σ⁻¹ (X − μ), with mean squared error var X_0 − ϱ′ Σ⁻¹ ϱ.

    Parameters
    ----------
    mean : list of float
        The means of X_0, X_1, …, X_m. The unknown X_0 comes first.
    covariance : table of float
        Their covariance matrix, in the same order.

    Returns
    -------
    LinearPredictor
        With `intercept`, `coefficients`, `msep` and `predict(observed)`.

    See Also
    --------
    reserving_lib.methods.credibility.formulas.predictor_coefficients
    reserving_lib.methods.credibility.formulas.predictor_intercept
    reserving_lib.methods.credibility.formulas.predictor_msep

    Notes
    -----
    If Σ is singular, many coefficients give the one best predictor, and these are one choice.
    A matrix that no variables can have as their covariances is refused.

    Examples
    --------
    >>> best = rl.best_linear_predictor([100, 50], [[400, 100], [100, 100]])
    >>> round(float(best.predict([60]))), round(best.msep)
    (110, 300)
    """
    mu = arguments.numbers(mean, "mean")
    correlation, scale = _standardised(covariance, len(mu))
    Sigma, rho = correlation[1:, 1:], correlation[1:, 0]

    b = formulas.predictor_coefficients(Sigma, rho)
    msep = formulas.predictor_msep(correlation[0, 0], rho, b) * scale[0] ** 2

    coefficients = arrays.frozen(b * scale[0] / scale[1:])  # back to the variables' own units
    intercept = formulas.predictor_intercept(mu, coefficients)
    return LinearPredictor(intercept, coefficients, float(msep))


def _standardised(covariance: Any, size: int) -> tuple[Floats, Floats]:
    """Correlations and standard deviations, so that no variable is lost for its small unit."""
    if size < 2:
        raise DataError("mean needs two values or more: that of X_0, then the observations'.")
    try:
        matrix = np.array(covariance, dtype=float)
    except (TypeError, ValueError) as error:
        raise DataError(f"covariance must be a table of numbers: {error}.") from None
    if matrix.shape != (size, size) or not np.isfinite(matrix).all():
        raise DataError(
            f"covariance must be {size} by {size} and finite: a row and a column for each mean, "
            "those of X_0 first."
        )
    constant = np.diag(matrix) == 0
    scale = np.sqrt(np.where(constant, 1.0, np.abs(np.diag(matrix))))
    correlation = matrix / np.outer(scale, scale)
    if not np.allclose(correlation, correlation.T, rtol=0, atol=_ROUNDING):
        raise DataError("covariance is not symmetric. Entries [k, l] and [l, k] must be equal.")
    if matrix[constant].any() or np.linalg.eigvalsh(correlation)[0] < -_ROUNDING:
        raise DataError(
            "covariance gives some combination of the variables a negative variance, so no "
            "variables have it. Look for a covariance that is too large for its two variances."
        )
    return correlation, scale
