"""The method of moments for a GNL distribution: match five cumulants, or four if ρ is given."""

import math
from collections.abc import Callable

import numpy as np
from scipy import optimize

from reserving_lib.data.arrays import Floats
from reserving_lib.data.errors import DataError
from reserving_lib.distributions.gnl import formulas
from reserving_lib.distributions.gnl.distribution import GNL


def match_cumulants(cumulants: Floats, rho: float | None = None) -> GNL:
    """The one distribution that has these cumulants, or a `DataError` that says why there is none.

    Let u be the larger of 1/α and 1/β, and ru the smaller. Then |κ₃| = 2ρu³(1 − r³),
    κ₄ = 6ρu⁴(1 + r⁴) and |κ₅| = 24ρu⁵(1 − r⁵), and a ratio of these holds r alone.
    """
    k1, k2, k3, k4, k5 = cumulants
    if k4 <= 0:
        raise _no_solution(f"the excess kurtosis is {k4 / k2**2:.3g}, and a GNL law's is positive")
    if rho is None:
        ratio = k3 * k5 / k4**2
        # Below this the sample is symmetric but for rounding, and the equations read 0 = 0.
        if not 1e-20 < ratio < 4 / 3:
            raise _no_solution(f"κ₃κ₅/κ₄² is {ratio:z.3f}, and must lie between 0 and 4/3")
        r = _root(lambda r: formulas.cumulant_ratio(r) - ratio)
        u, rho = formulas.gamma_scale_and_shape(r, k3, k4)
    else:
        ratio = abs(k3) / (2 * rho) / (k4 / (6 * rho)) ** 0.75
        if ratio >= 1:
            raise _no_solution(f"at rho = {rho:g} the skewness is too large for the kurtosis")
        r = _root(lambda r: formulas.cumulant_ratio_given_rho(r) - ratio)
        u = formulas.gamma_scale_given_rho(r, k4, rho)
    up, down = (u, r * u) if k3 > 0 else (r * u, u)
    mu, sigma2 = formulas.normal_part(k1, k2, up, down, rho)
    if sigma2 <= 0:
        raise _no_solution(
            f"the gammas would take {1 - rho * sigma2 / k2:.0%} of the variance, "
            "and leave a negative sigma2"
        )
    return GNL(mu, sigma2, 1 / up, 1 / down, rho)


def moment_covariance(law: GNL, free: int) -> Floats:
    """n times the estimator's covariance in large samples. It needs moments up to order 10."""
    _, _, alpha, beta, rho = law.args
    m, orders = np.array([law.moment(r) for r in range(2 * free + 1)]), range(1, free + 1)
    Sigma = np.array([[m[r + s] - m[r] * m[s] for s in orders] for r in orders])
    by_cumulant = [[math.comb(r, s) * m[abs(r - s)] for s in orders] for r in orders]
    by_parameter = [
        [
            rho * (r == 1),
            rho * (r == 2),
            -rho * math.factorial(r) * alpha ** -(r + 1),
            rho * math.factorial(r) * (-beta) ** -(r + 1),
            law.cumulant(r) / rho,
        ][:free]
        for r in orders
    ]
    response = np.linalg.inv(np.array(by_cumulant) @ by_parameter)
    return formulas.delta_method(response, Sigma)


def _root(falling: Callable[[float], float]) -> float:
    return float(optimize.brentq(falling, 0, 1, xtol=1e-15))


def _no_solution(reason: str) -> DataError:
    return DataError(
        f'The moment equations have no solution: {reason}. Try method="likelihood" or "distance".'
    )
