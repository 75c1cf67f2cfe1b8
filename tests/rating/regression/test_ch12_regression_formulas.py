"""The written-out 2 × 2 formulas against the lesson's matrix algebra."""

import numpy as np
from numpy.testing import assert_allclose

from reserving_lib.rating.regression import formulas

RNG = np.random.default_rng(0)
TIMES, WEIGHTS, RATIOS = np.arange(1.0, 6), RNG.gamma(2, 1, (4, 5)), RNG.normal(9, 2, (4, 5))
Y, A = np.column_stack([np.ones(5), TIMES]), np.array([[2, 0.3], [0.3, 0.5]])
G = np.array([Y.T * w @ Y for w in WEIGHTS])
OWN = np.array(
    [np.linalg.solve(g, Y.T * w @ X) for g, w, X in zip(G, WEIGHTS, RATIOS, strict=True)]
)


def test_own_lines_are_weighted_least_squares():
    t, w, owner = np.tile(TIMES, 4), WEIGHTS.ravel(), np.repeat(np.arange(4), 5)
    means = np.average(RATIOS, weights=WEIGHTS, axis=1)
    centres = formulas.centres_of_time(t, w, owner, 4)
    S = formulas.spreads_of_time(t, w, owner, centres)
    slopes = formulas.own_slopes(RATIOS.ravel() - means[owner], t - centres[owner], w, owner, S)
    assert_allclose([formulas.own_levels(means, slopes, centres, 0), slopes], OWN.T)
    assert_allclose(formulas.information(WEIGHTS.sum(axis=1), S, centres), G.T)
    weights = formulas.coefficient_weights(WEIGHTS.sum(axis=1), S, centres)
    assert_allclose(weights, 1 / np.linalg.inv(G).diagonal(axis1=1, axis2=2).T)


def test_credibility_lines_are_hachemeisters():
    C = A @ np.linalg.inv(A + np.linalg.inv(G))
    m = np.linalg.solve(C.sum(axis=0), sum(c @ own for c, own in zip(C, OWN, strict=True)))
    H = formulas.precisions(A, G.T, np.linalg.det(G))
    assert_allclose(formulas.collective_line(H, OWN.T), m)
    ours = formulas.credibility_lines(formulas.credibility_matrices(A, H), OWN.T, m)
    assert_allclose(ours.T, [m + c @ (own - m) for c, own in zip(C, OWN, strict=True)])
