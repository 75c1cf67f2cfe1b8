"""The study of weights: its exact errors, its simulation, and its refusals."""

import numpy as np
import pytest

import reserving_lib as rl
from reserving_lib.experiments.factor_weights import (
    NOISE,
    factor_deviation,
    factor_estimates,
    starts_and_factor,
)
from tests.shapes import SHAPES
from tests.support import assert_close

RAA = rl.datasets.raa()


def test_exact_errors_for_two_origins():
    # Starts of 1 and 9 give link ratios with 5 and 5/9 times the variance of an average one.
    variances = [(5 + 5 / 9) / 4, 0.1**2 * 5 + 0.9**2 * 5 / 9]
    errors = factor_deviation(np.array([1.0, 9.0]), 2.0, [0, 1], power=1)
    assert_close(errors, 2 * NOISE * np.sqrt(variances))


@pytest.mark.parametrize("power", [0, 0.5, 1, 2])
def test_the_best_weights_are_the_inverse_variances(power):
    deltas = np.linspace(-1, 3, 17)
    assert deltas[factor_deviation(*starts_and_factor(RAA), deltas, power).argmin()] == 2 - power


@pytest.mark.parametrize(("weights", "power"), [(0, 1), (1, 1), (2, 0), (0.5, 2)])
def test_simulated_estimates_are_unbiased_with_the_exact_error(weights, power):
    starts, factor = starts_and_factor(RAA)
    exact = factor_deviation(starts, factor, weights, power)
    estimates = factor_estimates(RAA, weights=weights, power=power, draws=40_000)["Your weights"]
    assert abs(estimates.mean() - factor) < 4 * exact / 200
    assert_close(estimates.std(), exact, rtol=0.02)


def test_leaving_out_the_highest_ratio_lowers_every_estimate():
    estimates = factor_estimates(RAA, weights=1, drop_highest=True, draws=500)
    assert (estimates["Your weights"] < estimates["Chain ladder"]).all()


@pytest.mark.parametrize(
    ("tri", "lag", "message"),
    [
        (RAA, 0, "first lag has no factor"),
        (RAA, 9, "fewer than two link ratios"),
        (SHAPES["one_lag"], None, "first lag has no factor"),
    ],
)
def test_a_lag_with_nothing_to_weigh_is_refused(tri, lag, message):
    with pytest.raises(rl.DataError, match=message):
        factor_estimates(tri, lag=lag)
