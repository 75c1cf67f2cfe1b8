"""Solves Hachemeister's equation for the matrix A, in the working units of `scaling.py`."""

import numpy as np

from reserving_lib.data.arrays import Floats
from reserving_lib.data.errors import DataError
from reserving_lib.rating.regression import formulas
from reserving_lib.rating.regression.scaling import Lines

_SETTLED = 1e-11
_NEGLIGIBLE = 1e-7


def precision(lines: Lines, A: Floats) -> Floats:
    """The matrices H_i of these lines, at a trial value of A."""
    return formulas.precisions(A, lines.information, lines.determinant)


def collective(lines: Lines, H: Floats) -> Floats:
    """The collective line that those matrices give."""
    return formulas.collective_line(H, lines.own)


def next_between(lines: Lines, A: Floats) -> Floats:
    """One plain step: the estimate of A that follows from a trial value."""
    H = precision(lines, A)
    return formulas.between_lines(A, H, lines.own, collective(lines, H))


def iterated_between(lines: Lines, rounds: int) -> Floats:
    """The matrix A that `next_between` leaves unchanged, from the own lines' covariance down.

    Plain repetition can take thousands of steps, so each round takes two and extrapolates along
    them. An error is thereby multiplied by a square: a root that repels still repels.
    """
    noise = 1 / lines.information[0, 0].mean()
    A, longest = np.cov(lines.own), 1.0
    for _ in range(rounds):
        once = next_between(lines, A)
        step, scale = once - A, np.trace(A) + noise
        if np.abs(step).max() < _SETTLED * scale:
            values, vectors = np.linalg.eigh(once)
            faint = values < _NEGLIGIBLE * min(scale, 100 * noise) + 1e-14 * scale
            return vectors * np.where(faint, 0, values) @ vectors.T
        bend = next_between(lines, once) - once - step
        reach = np.linalg.norm(step) / max(float(np.linalg.norm(bend)), 1e-300)
        reach = min(max(float(reach), 1.0), longest)
        longest *= 4 if reach == longest else 1
        A = _covariance(next_between(lines, _covariance(A + 2 * reach * step + reach**2 * bend)))
    raise DataError(
        f"The iteration for the matrix A did not converge within max_iterations={rounds}. "
        "Allow more, or use model='diagonal', which needs no iteration."
    )


def _covariance(A: Floats) -> Floats:
    """Reflect a negative variance. Set to 0, it could never grow again."""
    values, vectors = np.linalg.eigh(A)
    return vectors * np.abs(values) @ vectors.T
