"""Scales in a mixed portfolio, against closed forms, quadrature and simulation."""

import numpy as np
import pytest
from scipy import integrate

import reserving_lib as rl
from tests.support import assert_close

ITALY = rl.BonusMalus.published("italy")
GAMMA = rl.PoissonGamma(1.5, 15)


@pytest.mark.parametrize(("shape", "rate"), [(1.5, 15), (0.05, 0.5), (4000, 20_000), (2, 0.5)])
def test_a_clean_record_has_the_bayes_premium(shape, rate):
    # Only five clean years lead from Hong Kong's top class to its lowest in five years.
    table = rl.BonusMalus.published("hong_kong").portfolio(rl.PoissonGamma(shape, rate), 5)
    assert_close(table.loc[1, "share"], (rate / (rate + 5)) ** shape, rtol=1e-6)
    assert_close(table.loc[1, "frequency"], shape / (rate + 5), rtol=1e-6)
    assert_close(
        table["share"] @ table[["balanced premium", "frequency"]], [shape / rate] * 2, 1e-6
    )


def test_the_long_run_against_gauss_legendre():
    def integrand(root):
        theta = root**2
        weights = 2 * root * GAMMA.law.pdf(theta) * theta ** np.arange(2)[:, None]
        return weights[:, None] * ITALY.stationary(theta).T

    shares, claims = integrate.fixed_quad(integrand, 0, 2, n=300)[0]
    assert_close(ITALY.portfolio(GAMMA)[["share", "frequency"]].T, [shares, claims / shares], 1e-6)


@pytest.mark.parametrize("prior", [GAMMA, rl.PoissonDiscrete([0, 0.1, 0.5], [0.1, 0.7, 0.2])])
def test_the_shares_explained_against_simulated_drivers(prior):
    rng, size = np.random.default_rng(0), 200_000
    if prior is GAMMA:
        theta = rng.gamma(1.5, 1 / 15, size)
    else:
        theta = rng.choice(prior.means, size, p=prior.probabilities)
    claims, at = rng.poisson(theta, (12, size)), np.full(size, ITALY.start)
    for count in claims:
        at = ITALY.class_after[at - 1, np.minimum(count, 6)]
    paid = ITALY.premiums[at - 1]
    premiums = {
        "Bayes": prior.bayes_premium(total=claims.sum(axis=0), periods=12),
        "best premiums": np.bincount(at, theta)[at] / np.bincount(at)[at],
        "scale": paid * prior.collective / paid.mean(),
    }
    row = ITALY.against_bayes(prior, 12).loc[12]
    assert abs(row["mean premium"] - paid.mean()) < 4 * paid.std() / np.sqrt(size)
    for name, premium in premiums.items():
        errors = (premium - theta) ** 2 / prior.between
        assert abs(1 - errors.mean() - row[name]) < 4 * errors.std() / np.sqrt(size), name


def test_a_scale_that_counts_claims_loses_nothing_to_bayes():
    counter = rl.BonusMalus.from_steps(np.arange(1, 41), up=1, down=0, start=1)
    for prior in (GAMMA, rl.PoissonDiscrete([0.05, 0.4], [0.8, 0.2])):
        table = counter.against_bayes(prior, 6)
        assert_close(table["best premiums"], table["Bayes"], rtol=1e-6)


def test_empty_classes_are_left_out():
    assert list(ITALY.portfolio(GAMMA, 1).index) == [13, 16, 18]


@pytest.mark.parametrize(
    "prior",
    [0.1, rl.BinomialBeta(1, 9), rl.PoissonGamma(1000, 1), rl.PoissonDiscrete([0.1], [1])],
)
def test_an_unusable_prior_is_refused(prior):
    with pytest.raises(rl.DataError, match="prior"):
        ITALY.against_bayes(prior)
