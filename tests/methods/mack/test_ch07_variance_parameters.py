"""The variance parameters, and the rules that complete them."""

import numpy as np
import pytest

import reserving_lib as rl
from reserving_lib.methods.base.last_sigma import fill_variances
from reserving_lib.methods.chain_ladder.formulas import development_factors
from reserving_lib.methods.mack.formulas import variance_parameters
from tests.support import assert_close, reference

nan = np.nan


def estimated(S):
    return variance_parameters(S, development_factors(S))


@pytest.mark.parametrize(("rule", "key"), [("mack", "mack_rule"), ("log-linear", "log_linear")])
def test_a_stack_of_triangles_gets_the_sigmas_of_r(rule, key):
    books = {"raa": rl.datasets.raa(), "french1_paid": rl.datasets.french1()}
    stack = np.stack([tri.cumulative for tri in books.values()])
    expected = [reference(f"mack.{name}.{key}")["sigmas"] for name in books]
    assert_close(np.sqrt(fill_variances(estimated(stack), rule)), expected, 1e-6)


def test_a_pair_that_starts_at_zero_does_not_count():
    S = np.array([[100.0, 150], [0, 0], [100, 170]])
    assert_close(estimated(S), [100 * 0.1**2 + 100 * 0.1**2])


def test_rounding_is_not_variance():
    assert not estimated(np.outer([0.1, 0.7, 1.3], [1, 1.1, 1.7])).any()


@pytest.mark.parametrize(
    ("rule", "given", "expected"),
    [
        ("mack", [8, 4, nan, nan], [8, 4, 2, 1]),
        ("mack", [4, 8, nan], [4, 8, 4]),
        ("mack", [4, 0, 0, nan], [4, 0, 0, 0]),
        ("log-linear", [nan, 8, 4, 0, nan], [16, 8, 4, 0, 1]),
        ("log-linear", [4, 0, nan, nan], [4, 0, 0, 0]),
    ],
)
def test_the_rules_by_hand(rule, given, expected):
    assert_close(fill_variances(np.array(given), rule), expected)


@pytest.mark.parametrize("rule", ["mack", "log-linear"])
def test_one_variance_is_too_few_to_extrapolate_from(rule):
    with pytest.raises(rl.DataError, match="lag 24 cannot be estimated"):
        fill_variances(np.array([4, nan]), rule, [12, 24])
