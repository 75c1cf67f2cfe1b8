"""The simulator has the moments of the model that it is named after."""

import numpy as np
import pytest

import reserving_lib as rl
from reserving_lib.experiments.mack_model import simulate_mack


def simulate(*args, **kwargs):
    return simulate_mack(*args, np.random.default_rng(0), **kwargs)


@pytest.mark.parametrize("power", [0, 1, 2])
def test_each_step_has_the_stated_conditional_moments(power):
    phi, sigma2 = np.array([2.0, 1.3, 0.9]), np.array([900, 400, 100]) / 200.0**power
    S = simulate([100, 400], phi, sigma2, 40_000, power=power)
    assert S.shape == (40_000, 2, 4)
    assert (S[..., 0] == [100, 400]).all()
    assert (S > 0).all()
    assert (np.diff(S[..., :3]) >= 0).all()
    residuals = (S[..., 1:] - phi * S[..., :-1]) / np.sqrt(sigma2 * S[..., :-1] ** power)
    # Mean 0, variance 1, and no correlation between lags or between origins.
    flat = residuals.reshape(len(S), -1)
    np.testing.assert_allclose(flat.T @ flat / len(S), np.eye(6), atol=0.04)
    np.testing.assert_allclose(flat.mean(axis=0), 0, atol=0.02)


def test_a_step_without_variance_is_certain_and_zero_stays_zero():
    S = simulate([0, 10], [2, 1, 1.5], [0, 0, 4], 5)
    assert (S[:, 0] == 0).all()
    assert (S[:, 1, :3] == [10, 20, 20]).all()
    assert len(set(S[:, 1, 3])) == 5


@pytest.mark.parametrize(
    ("given", "message"),
    [
        (([-1], [2], [1], 5), r"first_column\[0\] is -1"),
        (([1], [2, -2], [1, 1], 5), r"factors\[1\] is -2"),
        (([1], [2], [-1], 5), r"sigma2\[0\] is -1"),
        (([1], [2], [1, 1], 5), "one for each factor"),
        (([np.nan], [2], [1], 5), "finite"),
        (([1], [2], [1], 0), "draws"),
    ],
)
def test_impossible_parameters_are_refused(given, message):
    with pytest.raises(rl.DataError, match=message):
        simulate(*given)
