"""The matrices of the Gauss–Markov estimator, computed so that few digits are lost."""

import numpy as np

from reserving_lib.data.arrays import Floats


def covariance_and_weights(A: Floats, Sigma: Floats | None) -> tuple[Floats, Floats]:
    """G = (A′ Σ⁻¹ A)⁻¹ and B = G A′ Σ⁻¹. None stands for Σ = I.

    With Σ = L L′ and L⁻¹ A = Q R, they are G = R⁻¹ R⁻¹′ and B = R⁻¹ Q′ L⁻¹. Forming A′ Σ⁻¹ A
    itself would lose twice as many digits.
    """
    L = None if Sigma is None else np.linalg.cholesky(Sigma)
    Q, R = np.linalg.qr(A if L is None else np.linalg.solve(L, A))
    root = np.linalg.inv(R)
    return root @ root.T, root @ (Q if L is None else np.linalg.solve(L.T, Q)).T
