"""Checks on the arguments of regression credibility, and on whether the data suit the model."""

from typing import Any

import numpy as np

from reserving_lib.data import arguments
from reserving_lib.data.arrays import Floats
from reserving_lib.data.errors import DataError, warn
from reserving_lib.rating.regression import formulas
from reserving_lib.rating.regression.trends import Trends


def estimator_for(model: str, estimator: str | None) -> str:
    """The estimator of A that was asked for, or else the model's default."""
    allowed = ["iterative"] if model == "full" else ["unbiased", "iterative"]
    name = f"With model={model!r}, estimator"
    return allowed[0] if estimator is None else arguments.choice(estimator, name, allowed)


def time_origin(trends: Trends, origin: float | str, model: str) -> float:
    """The time at which the level is read."""
    if isinstance(origin, str):
        arguments.choice(origin, "origin, unless it is a number,", ["centre"])
        return trends.centre
    if model == "separate":
        raise DataError("model='separate' needs origin='centre'. For another, use 'diagonal'.")
    if abs(arguments.number(origin, "origin") - trends.centre) > 1e4 * np.ptp(trends.times):
        raise DataError(f"origin={origin:g} is too far from the observed times. Use 'centre'.")
    return float(origin)


def given_between(between: Any, model: str) -> Floats:
    """A matrix A that the user supplies."""
    entries = np.array(between, dtype=object)
    A = arguments.numbers(entries.ravel(), "between").reshape(entries.shape)
    if A.shape != (2, 2) or not np.isclose(A[0, 1], A[1, 0], rtol=1e-9, atol=0):
        raise DataError("between must be a symmetric 2 × 2 matrix, for the level and the slope.")
    if A.diagonal().min() < 0 or A[0, 1] ** 2 > A[0, 0] * A[1, 1] * (1 + 1e-9):
        raise DataError(
            "between is not a covariance matrix. Its variances must be 0 or more, and its "
            "correlation from −1 to 1."
        )
    if model == "separate" and A[0, 1]:
        raise DataError("model='separate' allows no covariance in between. Use model='full'.")
    return A


def check_lines(trends: Trends, model: str, *, estimating: bool) -> None:
    """Refuse to estimate A from one line, and doubt "separate" far from the centre of time."""
    if estimating and trends.lined.sum() < 2:
        raise DataError(
            "Only one contract has a line of its own, and the variances between lines need two. "
            "Add contracts, or give between=."
        )
    if model != "separate":
        return
    G = formulas.information(trends.panel.volumes, trends.spreads, trends.centres - trends.centre)
    if (apart := trends.spreads < 0.8 * G[1, 1]).any():
        warn(
            f"The experience of contract {arguments.listing(trends.panel.contracts[apart])} lies "
            "far from the centre of time, so model='separate' trusts its line too much. "
            "Use model='diagonal'."
        )
