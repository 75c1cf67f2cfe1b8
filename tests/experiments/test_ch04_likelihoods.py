"""The multinomial model's likelihoods, and what the lecture's claim about them needs."""

import numpy as np
import pytest
from scipy import stats

import reserving_lib as rl
from reserving_lib.checks import check
from reserving_lib.experiments.claim_counts import (
    best_alpha_theta,
    count_log_likelihood,
    simulate_counts,
)
from tests.support import assert_close

COUNTS = rl.Triangle.from_incremental([[9, 7, 4], [14, 6], [11]])
Z, CHAIN_LADDER = COUNTS.incremental, rl.chain_ladder(COUNTS)
ALPHA, THETA = CHAIN_LADDER.ultimates.to_numpy(), CHAIN_LADDER.pattern.percentages


@pytest.mark.parametrize(
    ("excess", "total"),
    [(0, stats.poisson(12)), (1 / 4, stats.nbinom(4, 4 / 16)), (-1 / 30, stats.binom(30, 0.4))],
)
def test_the_likelihood_sums_the_joint_law_over_the_future(excess, total):
    theta = np.array([0.5, 0.3, 0.2])
    joint = [total.pmf(8 + z) * stats.multinomial.pmf([5, 3, z], 8 + z, theta) for z in range(60)]
    found = count_log_likelihood(np.array([[5, 3, np.nan]]), np.array([12.0]), theta, excess)
    assert_close(found, np.log(sum(joint)))


@pytest.mark.parametrize(
    ("excess", "most"),
    [(0, np.inf), (1 / np.array([2, 30, 7]), np.inf), (-1 / np.array([25, 60, 40]), [25, 60, 40])],
)
def test_a_known_second_parameter_gives_chain_ladder(excess, most):
    alpha, theta = best_alpha_theta(
        lambda a, t: count_log_likelihood(Z, a, t, excess), Z, most=most
    )
    assert_close(alpha, ALPHA, rtol=1e-5)
    assert_close(theta, THETA, rtol=1e-5)


def test_a_known_eta_does_not():
    alpha, _ = best_alpha_theta(lambda a, t: count_log_likelihood(Z, a, t, 3 / a), Z)
    assert (alpha > 1.03 * ALPHA).all()


def test_an_unknown_beta_runs_off_to_poisson():
    heights = [
        count_log_likelihood(Z, ALPHA, THETA, 1 / beta) for beta in (1, 10, 100, 1e4, np.inf)
    ]
    assert (np.diff(heights) > 0).all()


def test_an_unknown_whole_m_prefers_other_percentages_than_chain_ladders():
    def best_over_m_and_eta(theta):
        total = 0
        for row in Z:
            seen = row[~np.isnan(row)]
            s, share = seen.sum(), theta[: len(seen)].sum()
            m = np.arange(s, 300)
            total += stats.binom.logpmf(s, m, np.minimum(s / m, min(share, 1))).max()
            total += seen @ np.log(theta[: len(seen)] / share)
        return total

    # If every one of m = (20, 24, 20) policies claims, 34 of the 64 claims fell in lag 0, and
    # 13 of the older origins' other 21 in lag 1.
    faster = np.array([34 / 64, 30 / 64 * 13 / 21, 30 / 64 * 8 / 21])
    assert best_over_m_and_eta(faster) > best_over_m_and_eta(THETA) + 0.01


@pytest.mark.parametrize("dispersion", [0, 0.5, 1, 3])
def test_simulated_totals_have_the_mean_and_dispersion_asked_for(dispersion):
    totals = simulate_counts(50, THETA, dispersion=dispersion, draws=40_000).sum(axis=1)
    assert_close([totals.mean(), totals.var() / 50], [50, dispersion], rtol=0.03)


def test_answers_as_students_write_them():
    def rescales_in_the_wrong_order(Z, rounds):
        known, theta = ~np.isnan(Z), np.ones(len(Z)) / len(Z)
        for _ in range(rounds):
            alpha = np.nansum(Z, 1) / (known * theta).sum(1)
            theta = np.nansum(Z, 0) / (known.T * alpha).sum(1)
            theta /= theta.sum()
            alpha *= theta.sum()
        return alpha, theta

    def sums_the_terms_apart(Z, alpha, theta):
        means = alpha[:, None] * theta
        return np.nansum(Z * np.log(means)) - means.sum()

    assert "Save that sum" in check("4.3", rescales_in_the_wrong_order, seed=0).message
    assert "future cells" in check("4.4a", sums_the_terms_apart, seed=0).message
    assert "nansum" in check("4.4a", lambda Z, a, t: np.sum(Z * np.log(np.outer(a, t)))).message
    assert "add up to 1" in check("4.1b", [0.511, 0.312, 0.125]).message
    assert check("4.1b", [0.539, 0.329, 0.132])
    assert check("4.5a", [-8.6, 0, 43.2])
    assert check("4.8b", [0.333, 50])
