"""The general estimator and predictor, against statsmodels, a derivation and a simulation."""

import numpy as np
import pytest
import statsmodels.api as sm

import reserving_lib as rl
from reserving_lib.methods.linear import formulas
from reserving_lib.methods.linear.gauss_markov import estimate, predict
from tests.support import assert_close

_RNG = np.random.default_rng(6)
_ROOT = _RNG.normal(size=(10, 14))
A, SIGMA, X = _RNG.normal(size=(10, 3)), _ROOT @ _ROOT.T, _RNG.normal(size=7)
BLOCKS = {"Sigma11": SIGMA[:7, :7], "Sigma21": SIGMA[7:, :7], "Sigma22": SIGMA[7:, 7:]}


def test_the_estimate_is_statsmodels_generalised_least_squares():
    ours, theirs = estimate(X, A[:7], SIGMA[:7, :7]), sm.GLS(X, A[:7], SIGMA[:7, :7]).fit()
    assert_close(ours.beta, theirs.params)
    assert_close(ours.covariance, theirs.normalized_cov_params)
    assert_close(ours.residuals, theirs.resid)
    assert_close(ours.weights @ A[:7], np.eye(3))


def test_the_predictor_solves_the_constrained_minimum():
    # Lagrange's conditions for the least var(Q X₁ − X₂) subject to Q A₁ = A₂.
    system = np.block([[SIGMA[:7, :7], A[:7]], [A[:7].T, np.zeros((3, 3))]])
    Q = np.linalg.solve(system, np.vstack([SIGMA[:7, 7:], A[7:].T]))[:7].T
    error = np.hstack([Q, -np.eye(3)])
    ours = predict(X, A[:7], A[7:], **BLOCKS)
    assert_close(ours.values, Q @ X)
    assert_close(ours.error, error @ SIGMA @ error.T)
    assert_close(ours.process, np.linalg.inv(np.linalg.inv(SIGMA)[7:, 7:]))


def test_the_error_of_a_sum_is_that_of_a_simulation():
    noise = np.random.default_rng(0).exponential(size=(100_000, 14)) - 1
    worlds = A @ [5, -2, 1] + noise @ _ROOT.T
    total = predict(worlds[:, :7], A[:7], A[7:], **BLOCKS).of(np.ones(3))
    missed = total.values[:, 0] - worlds[:, 7:].sum(axis=1)
    assert abs(missed.mean()) < 4 * missed.std() / np.sqrt(len(missed))
    assert_close(np.mean(missed**2), total.error[0, 0], rtol=0.02)


def test_units_do_not_matter():
    units = np.array([1e-9, 1, 1e9])
    assert_close(
        estimate(X, A[:7] * units, SIGMA[:7, :7]).beta * units,
        sm.GLS(X, A[:7], SIGMA[:7, :7]).fit().params,
    )


def test_nothing_to_predict_has_no_error():
    nothing = predict(X, A[:7], A[:0], Sigma11=np.ones(7), Sigma22=[])
    assert nothing.error.shape == (0, 0)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"A1": A[:7, [0, 1, 1]]}, "3 columns but rank 2"),
        ({"A1": A[:7, 0]}, "must be a matrix"),
        ({"A2": A[7:, :2]}, r"A2 has shape \(3, 2\)"),
        ({"X1": [*X[:6], np.nan]}, r"X1\[6\] is nan"),
        ({"X1": "claims"}, "a real number or an array"),
        ({"Sigma11": np.ones((7, 7))}, "not positive definite"),
        ({"Sigma11": -np.ones(7)}, "not positive definite"),
        ({"Sigma11": np.tril(SIGMA[:7, :7])}, "equal its transpose"),
        ({"Sigma21": SIGMA[:7, 7:]}, "Sigma21 has shape"),
        ({"Sigma21": 9 * SIGMA[7:, :7]}, "do not form a covariance matrix"),
    ],
)
def test_a_model_that_breaks_a_condition_is_refused(change, words):
    with pytest.raises(rl.DataError, match=words):
        predict(**{"X1": X, "A1": A[:7], "A2": A[7:], **BLOCKS} | change)


def test_the_formulas_alone_take_diagonals_and_a_flat_sum():
    variances = np.diag(SIGMA)
    blocks = {"Sigma11": variances[:7], "Sigma22": variances[7:]}
    plain = formulas.predict(X, A[:7], A[7:], **blocks).of(np.ones(3))
    checked = predict(X, A[:7], A[7:], **blocks).of([1, 1, 1])
    assert_close(plain.estimate.beta, sm.WLS(X, A[:7], 1 / variances[:7]).fit().params)
    assert_close(plain.values, checked.values)
    assert_close(plain.error, checked.error)


def test_a_sum_of_the_wrong_length_is_refused_at_each_step():
    with pytest.raises(rl.DataError, match=r"D has shape \(1, 3\)"):
        predict(X, A[:7], A[7:], **BLOCKS).of(np.ones(3)).of(np.ones(3))
