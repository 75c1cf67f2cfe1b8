"""Solves q M = q and Σ q = 1 for many matrices, without losing the digits of rare classes."""

import numpy as np

from reserving_lib.data.arrays import Floats

_NEGLIGIBLE = 1e-280
_CELLS_AT_ONCE = 4_000_000


def batches(p: Floats, classes: int) -> list[Floats]:
    """The rows of p, in parts whose transition matrices fit in memory."""
    size = max(1, _CELLS_AT_ONCE // classes**2)
    return np.split(p, range(size, len(p), size))


def solve(matrices: Floats) -> Floats:
    """Gaussian elimination with no subtraction, so that rare classes keep their digits.

    Take out the last class, sending those who enter it straight to where they would leave it for,
    and repeat. Then put the classes back one by one, each with its flows in and out equal.
    """
    M = np.ascontiguousarray(matrices.transpose(2, 1, 0))  # to, from, frequency
    n = len(M)
    leaving = np.zeros_like(M[0])
    for j in range(n - 1, 0, -1):
        exits = np.flatnonzero(M[:j, j].any(axis=-1))
        leaving[j] = M[exits, j].sum(axis=0)
        onward = M[exits, j] / np.where(leaving[j].real > _NEGLIGIBLE, leaving[j], 1)
        M[exits, :j] += onward[:, None] * M[j, :j]
    q = np.zeros_like(leaving)
    q[0] = 1
    for j in range(1, n):
        trapped = leaving[j].real <= _NEGLIGIBLE
        q[j] = np.where(trapped, 1, (q[:j] * M[j, :j]).sum(axis=0))
        q[:j] *= np.where(trapped, 0, leaving[j])
        q[: j + 1] /= q[: j + 1].sum(axis=0)
    return q.T
