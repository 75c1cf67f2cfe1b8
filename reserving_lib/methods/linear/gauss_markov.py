"""Gauss–Markov estimation and prediction, with the conditions of the theorem checked first.

The observations may have leading axes, so a stack of simulated samples needs no loop. A covariance
matrix that is diagonal may be given as its diagonal.
"""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from reserving_lib.data import array_arguments
from reserving_lib.data.arrays import Floats
from reserving_lib.data.errors import DataError
from reserving_lib.data.kinds import Numbers, Table
from reserving_lib.methods.linear import formulas
from reserving_lib.methods.linear.formulas import Estimate

_ROUNDING = 1e-9


@dataclass(frozen=True, eq=False, kw_only=True)
class Prediction(formulas.Prediction):
    """A prediction that also checks the matrix D of `of`."""

    def of(self, D: Numbers | Table) -> Self:
        """The prediction D X̂₂ of D X₂, with error matrix D M D′. A flat D is a single row."""
        rows = np.atleast_2d(array_arguments.finite(D, "D"))
        return super().of(_matrix(rows, "D", columns=len(self.process)))


def estimate(X: Numbers | Table, A: Table, Sigma: Numbers | Table) -> Estimate:
    """β̂ = G A′ Σ⁻¹ X, with variance G = (A′ Σ⁻¹ A)⁻¹, where E X = A β and var X = Σ.

    Parameters
    ----------
    X : array
        The m observations, or a stack of such samples.
    A : array
        The design matrix, m by s. It is refused unless its rank is s.
    Sigma : array
        The covariance matrix of X, or its diagonal. It is refused unless it is positive definite.

    Returns
    -------
    Estimate
        With `beta`, `covariance`, `weights` and `residuals`.

    See Also
    --------
    reserving_lib.methods.linear.formulas.estimate

    Examples
    --------
    >>> from reserving_lib.methods.linear import gauss_markov
    >>> gauss_markov.estimate([10, 20], [[1], [1]], [1, 4]).beta.round(2).tolist()
    [12.0]
    """
    return formulas.estimate(*_observed_part(X, A, Sigma))


def predict(
    X1: Numbers | Table,
    A1: Table,
    A2: Table,
    *,
    Sigma11: Numbers | Table,
    Sigma22: Numbers | Table,
    Sigma21: Table | None = None,
) -> Prediction:
    """X̂₂ = A₂ β̂ + H (X₁ − A₁ β̂), with H = Σ₂₁ Σ₁₁⁻¹, where X₁ is observed and X₂ is not.

    Parameters
    ----------
    X1 : array
        The observations, or a stack of such samples.
    A1, A2 : array
        The design matrices: E X₁ = A₁ β and E X₂ = A₂ β. A₁ must have full rank.
    Sigma11, Sigma22 : array
        The covariance matrices of X₁ and of X₂, or their diagonals. Σ₁₁ must be positive definite.
    Sigma21 : array, optional
        cov(X₂, X₁), with a row for each entry of X₂. By default, the two are uncorrelated.

    Returns
    -------
    Prediction
        With `values`, the `estimate` of β, and the matrices `process`, `parameter` and their sum
        `error`. For sums D X₂, use `of(D)`.

    See Also
    --------
    reserving_lib.methods.linear.formulas.predict

    Examples
    --------
    >>> from reserving_lib.methods.linear import gauss_markov
    >>> ahead = gauss_markov.predict([10, 20], [[1], [1]], [[1]], Sigma11=[4, 4], Sigma22=[4])
    >>> ahead.values.round(2).tolist(), ahead.error.round(2).tolist()
    ([15.0], [[6.0]])
    """
    X1, A1, Sigma11 = _observed_part(X1, A1, Sigma11, ("X1", "A1", "Sigma11"))
    A2, Sigma21, Sigma22 = _future_part(A2, Sigma21, Sigma22, A1, Sigma11)
    found = formulas.predict(X1, A1, A2, Sigma11=Sigma11, Sigma22=Sigma22, Sigma21=Sigma21)
    return Prediction(**vars(found))


def _observed_part(
    X: Any, A: Any, Sigma: Any, names: tuple[str, str, str] = ("X", "A", "Sigma")
) -> tuple[Floats, Floats, Floats]:
    X = np.atleast_1d(array_arguments.finite(X, names[0]))
    A = _matrix(A, names[1], rows=X.shape[-1])
    Sigma = _variance(Sigma, names[2], len(A))
    # Columns of one length, so that the rank does not depend on their units.
    lengths = np.linalg.norm(A, axis=0)
    rank = np.linalg.matrix_rank(A / np.where(lengths > 0, lengths, 1.0)) if A.size else 0
    if rank < max(A.shape[1], 1):
        raise DataError(
            f"{names[1]} has {A.shape[1]} columns but rank {rank}, so the observations cannot "
            "tell the parameters apart. Remove a column that is zero or a combination of others."
        )
    if _least_eigenvalue(Sigma) <= len(A) * np.finfo(float).eps:
        raise DataError(
            f"{names[2]} is not positive definite. Give every observation a positive variance, "
            "and remove any that is an exact combination of the others."
        )
    return X, A, Sigma


def _future_part(
    A2: Any, Sigma21: Any, Sigma22: Any, A1: Floats, Sigma11: Floats
) -> tuple[Floats, Floats, Floats]:
    A2 = _matrix(A2, "A2", columns=A1.shape[1])
    shape = len(A2), len(A1)
    Sigma21 = np.zeros(shape) if Sigma21 is None else _matrix(Sigma21, "Sigma21", *shape)
    Sigma22 = _variance(Sigma22, "Sigma22", len(A2))
    if _least_eigenvalue(np.block([[Sigma11, Sigma21.T], [Sigma21, Sigma22]])) < -_ROUNDING:
        raise DataError(
            "Sigma11, Sigma21 and Sigma22 do not form a covariance matrix: some combination would "
            "have a negative variance. Check the signs, and that Sigma21 is not too large."
        )
    return A2, Sigma21, Sigma22


def _least_eigenvalue(Sigma: Floats) -> float:
    """That of the correlation matrix, which has the same sign and no units."""
    spread = np.sqrt(np.abs(np.diag(Sigma)))
    spread[spread == 0] = 1.0
    return float(np.linalg.eigvalsh(Sigma / np.outer(spread, spread))[0])


def _variance(values: Any, name: str, size: int) -> Floats:
    Sigma = _matrix(formulas.in_full(array_arguments.finite(values, name)), name, size, size)
    if (np.abs(Sigma - Sigma.T) > _ROUNDING * np.abs(Sigma).max(initial=0.0)).any():
        raise DataError(f"{name} is a covariance matrix, so it must equal its transpose.")
    return Sigma


def _matrix(values: Any, name: str, rows: int | None = None, columns: int | None = None) -> Floats:
    matrix = array_arguments.finite(values, name)
    if matrix.ndim != 2:
        raise DataError(
            f"{name} must be a matrix, but its shape is {matrix.shape}. "
            "To make one column of a flat array v, write v[:, None]."
        )
    wanted = (len(matrix) if rows is None else rows, columns or matrix.shape[1])
    if matrix.shape != wanted:
        raise DataError(f"{name} has shape {matrix.shape}, but the other arguments need {wanted}.")
    return matrix
