"""Estimates of the matrix A, with a warning where the data cannot support one."""

import numpy as np

from reserving_lib.data.arrays import Floats
from reserving_lib.data.errors import warn
from reserving_lib.rating.base.result import figure
from reserving_lib.rating.buhlmann_straub.formulas import unbiased_between
from reserving_lib.rating.buhlmann_straub.iteration import bichsel_straub
from reserving_lib.rating.regression import formulas, iteration
from reserving_lib.rating.regression.scaling import Lines
from reserving_lib.rating.regression.trends import Trends


def diagonal_between(
    trends: Trends, origin: float, s2: float, model: str, estimator: str, rounds: int
) -> Floats:
    """Bühlmann–Straub's estimator for each coefficient, whose weight is s² over its variance."""
    chosen = trends.lined
    w, spread = trends.panel.volumes[chosen], trends.spreads[chosen]
    distance = trends.centres[chosen] - origin
    if model == "separate":
        G = formulas.information(w, spread, distance)
        weights = (G[0, 0], G[1, 1])
    else:
        weights = formulas.coefficient_weights(w, spread, distance)
    own = (trends.levels(origin)[chosen], trends.slopes[chosen])
    variances = []
    for name, values, volumes in zip(("level", "slope"), own, weights, strict=True):
        a = float(unbiased_between(values, volumes, s2))
        if a <= 0:
            warn(
                f"The between variance of the {name} is estimated at {figure(a)}: the {name}s "
                f"differ no more than chance explains. Each contract gets the collective {name}, "
                "with credibility 0."
            )
        elif estimator == "iterative":
            a = float(bichsel_straub(values, volumes, s2, rounds))
        variances.append(max(a, 0.0))
    return np.diag(variances)


def full_between(lines: Lines, rounds: int) -> Floats:
    """Hachemeister's estimate, with a covariance, in the units of `lines`."""
    A = iteration.iterated_between(lines, rounds)
    if not A.any():
        warn(
            "The matrix A is estimated at 0: the lines differ no more than chance explains. "
            "Each contract gets the collective line, with credibility 0."
        )
    elif np.linalg.matrix_rank(A, tol=1e-14 * np.trace(A)) < 2:
        warn(
            "The estimate of A is singular, so a contract's level and slope are tied to each "
            "other. The data do not support three variance parameters: consider model='diagonal'."
        )
    return A
