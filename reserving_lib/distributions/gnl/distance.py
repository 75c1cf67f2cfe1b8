"""Minimum quadratic distance between a GNL characteristic function and a sample's."""

import numpy as np

from reserving_lib.data.arrays import Floats
from reserving_lib.distributions.gnl import formulas
from reserving_lib.distributions.gnl.distribution import GNL
from reserving_lib.distributions.gnl.search import Found, log_mgf_slopes, search, starting_law

POINTS = 0.4 * np.arange(1, 11)
"""The default t_1, …, t_k, for a sample whose standard deviation is 1."""
# Neighbouring points say nearly the same thing, so Σ is all but singular. Without this addition
# to its diagonal, one outlier in a small sample can throw the estimate far off.
_RIDGE = 1e-3


def cf_covariance(law: GNL, t: Floats) -> Floats:
    """Σ: the covariance of cos(tX) and sin(tX), from φ at the sums and differences of points."""
    plus, minus = law.cf(t[:, None] + t), law.cf(t[:, None] - t)
    return formulas.wave_covariance(plus, minus, _stacked(law.cf(t)))


def weight_matrix(law: GNL, t: Floats, weights: str) -> Floats:
    """Q: the identity for "equal", and the inverse of Σ for "optimal"."""
    identity = np.eye(2 * len(t))
    if weights == "equal":
        return identity
    Sigma = cf_covariance(law, t)
    return np.linalg.inv(Sigma + _RIDGE * Sigma.diagonal().max() * identity)


def minimise_distance(z: Floats, rho: float | None, steps: int, t: Floats, weights: str) -> Found:
    """Minimise (Z_n − Z(θ))′ Q (Z_n − Z(θ)) for a standardised sample.

    The optimal Q depends on θ. It is taken at the start, and then again at the estimate.
    """
    observed = formulas.empirical_cf(z, t)

    def closest(start: GNL) -> Found:
        Q = weight_matrix(start, t, weights)

        def distance(law: GNL) -> tuple[float, Floats, Floats]:
            expected, S = _cf_and_slopes(law, t)
            value = formulas.quadratic_distance(observed, expected, Q)
            return value, -2 * (observed - expected) @ Q @ S, 2 * S.T @ Q @ S

        return search(distance, start, fix_rho=rho is not None, steps=steps)

    first = closest(starting_law(z, rho))
    return first if weights == "equal" else closest(first.law)


def distance_covariance(law: GNL, free: int, t: Floats, weights: str) -> Floats:
    """n times the estimator's covariance in large samples."""
    S, Q = _cf_and_slopes(law, t)[1][:, :free], weight_matrix(law, t, weights)
    return formulas.sandwich_covariance(S, Q, cf_covariance(law, t))


def _cf_and_slopes(law: GNL, t: Floats) -> tuple[Floats, Floats]:
    (mu, sigma2, alpha, beta, rho), s = law.args, 1j * t
    K = rho * (mu * s + sigma2 * s**2 / 2 - np.log((1 - s / alpha) * (1 + s / beta)))
    return _stacked(np.exp(K)), _stacked(np.transpose(np.exp(K) * log_mgf_slopes(law, s, K)))


def _stacked(values: np.ndarray) -> Floats:
    return np.concatenate([values.real, values.imag])
