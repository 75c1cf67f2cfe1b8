"""The best linear predictor, against least squares, the closed form of (C) and bad moments."""

import numpy as np
import pytest

import reserving_lib as rl
from tests.support import assert_close


def test_with_a_samples_moments_it_is_least_squares():
    rng = np.random.default_rng(0)
    sample = rng.gamma(2, size=(500, 4)) @ rng.normal(size=(4, 4))
    design = np.column_stack([np.ones(500), sample[:, 1:]])
    coefficients, squares = np.linalg.lstsq(design, sample[:, 0], rcond=None)[:2]
    line = rl.best_linear_predictor(sample.mean(axis=0), np.cov(sample.T, ddof=0))
    assert_close([line.intercept, *line.coefficients], coefficients)
    assert_close(line.msep, squares[0] / 500)
    assert_close(line.predict(sample[:, 1:]), design @ coefficients)


@pytest.mark.parametrize("lam", [-0.3, 0.0, 5.0])
def test_condition_c_has_its_closed_form(lam):
    d, X = np.array([3.0, 1, 2, 4]), np.array([12.0, 7, 11])
    divisor = 1 + lam * np.sum(1 / d[1:])
    line = rl.best_linear_predictor(np.full(4, 10), np.diag(d) + lam)
    assert_close(line.predict(X), (10 + lam * np.sum(X / d[1:])) / divisor)
    assert_close(line.msep, d[0] + lam / divisor)


def test_a_repeated_or_constant_observation_changes_nothing():
    covariance = [[9, 2, 2, 0], [2, 4, 4, 0], [2, 4, 4, 0], [0, 0, 0, 0]]
    line = rl.best_linear_predictor([5, 1, 1, 7], covariance)
    assert_close([line.predict([3, 3, 7]), line.msep], [5 + 2 / 4 * (3 - 1), 9 - 2**2 / 4])


def test_an_observation_in_a_tiny_unit_is_not_lost():
    covariance, units = np.array([[9, 2, 3], [2, 4, 1], [3, 1, 5]]), np.array([1, 1e-9, 1e9])
    plain = rl.best_linear_predictor(np.ones(3), covariance)
    scaled = rl.best_linear_predictor(units, covariance * np.outer(units, units))
    assert_close(scaled.predict(units[1:] * [2, 3]), plain.predict([2, 3]))
    assert_close(scaled.msep, plain.msep)


@pytest.mark.parametrize(
    ("mean", "covariance", "message"),
    [
        ([1], [[1]], "two values or more"),
        ([1, np.nan], np.eye(2), r"mean\[1\]"),
        ([1, 2], np.eye(3), "2 by 2"),
        ([1, 2], [[1, np.nan], [np.nan, 1]], "finite"),
        ([1, 2], [["a", 1], [1, 1]], "table of numbers"),
        ([1, 2], [[1, 0.5], [0.2, 1]], "not symmetric"),
        ([1, 2], [[1, 2], [2, 1]], "negative variance"),
        ([1, 2], [[1, 0], [0, -1e-20]], "negative variance"),
        ([1, 2], [[1e-12, 1e-13], [1e-13, 0]], "negative variance"),
    ],
)
def test_impossible_moments_are_refused(mean, covariance, message):
    with pytest.raises(rl.DataError, match=message):
        rl.best_linear_predictor(mean, covariance)


@pytest.mark.parametrize("observed", [[1], [1, 2, 3], [1, np.nan], ["a", "b"], None])
def test_unusable_observations_are_refused(observed):
    with pytest.raises(rl.DataError, match="observed"):
        rl.best_linear_predictor([0, 0, 0], np.eye(3)).predict(observed)
