import numpy as np
import pandas as pd
import pytest
from scipy import integrate, stats

import reserving_lib as rl
from tests.support import assert_close, reference

TYPES = rl.PoissonDiscrete([1, 2, 3], [0.7, 0.2, 0.1])
HISTORY = [2, 0, 3, 1]
# Each pair with its prior, and the law of one period's claims, as SciPy has them.
PAIRS = [
    (rl.PoissonGamma(3, 2), stats.gamma(3, scale=0.5), stats.poisson),
    (rl.BinomialBeta(2, 5, trials=4), stats.beta(2, 5), lambda theta: stats.binom(4, theta)),
    (rl.NegativeBinomialBeta(6, 3), stats.beta(6, 3), lambda theta: stats.geom(theta, loc=-1)),
    (
        rl.NegativeBinomialBeta(6, 3, r=2.5),
        stats.beta(6, 3),
        lambda theta: stats.nbinom(2.5, theta),
    ),
    (rl.NormalNormal(-1, 4, 9), stats.norm(-1, 2), lambda theta: stats.norm(theta, 3)),
]


def test_the_discrete_prior_of_the_slides():
    expected = reference("charpentier.discrete_prior")
    assert_close(TYPES.posterior([2, 1]).probabilities, expected["posterior_after_2_1"])
    assert_close(
        TYPES.bayes_premium(total=[2, 3], periods=[1, 2]),
        [expected["premium_after_2"], expected["premium_after_2_1"]],
    )
    assert_close([TYPES.collective, TYPES.within, TYPES.between], [1.4, 1.4, 0.44])
    assert round(TYPES.buhlmann_premium(total=3, periods=2), 3) == 1.439
    assert round(TYPES.probability(total=2, periods=1), 3) == 0.205


@pytest.mark.parametrize(("prior", "law", "claims"), PAIRS)
def test_conjugate_pairs_against_numerical_integration(prior, law, claims):
    theta = np.linspace(law.ppf(1e-30), min(law.isf(1e-14), law.support()[1] - 1e-12), 20_001)
    given, density = claims(theta), law.pdf(theta)
    mu, likelihood = given.mean(), given.pmf if hasattr(given.dist, "pmf") else given.pdf
    posterior = density * np.prod([likelihood(x) for x in HISTORY], axis=0)
    posterior /= integrate.simpson(posterior, x=theta)

    def mean(values, weights=density):
        return integrate.simpson(values * weights, x=theta)

    moments = [mean(mu), mean(given.var()), mean((mu - mean(mu)) ** 2)]
    assert_close([prior.collective, prior.within, prior.between], moments, rtol=1e-7)
    assert_close(prior.law.pdf(theta), density)
    assert_close(prior.posterior(HISTORY).law.pdf(theta), posterior, rtol=1e-7)
    for premium in (prior.bayes_premium, prior.buhlmann_premium):
        assert_close(premium(total=6, periods=4), mean(mu, posterior), rtol=1e-7)


@pytest.mark.parametrize("prior", [TYPES, *(pair[0] for pair in PAIRS)])
def test_updating_in_steps_or_not_at_all(prior):
    stepwise = prior.posterior(HISTORY[:1]).posterior([]).posterior(HISTORY[1:])
    assert_close(stepwise.collective, prior.bayes_premium(total=6, periods=4))
    for premium in (prior.bayes_premium, prior.buhlmann_premium):
        assert_close(premium(total=0, periods=0), prior.collective)


@pytest.mark.parametrize("prior", [TYPES, rl.PoissonGamma.from_moments(mean=1.4, variance=0.44)])
def test_bayes_premiums_average_to_the_collective_one(prior):
    experience = {"total": np.arange(150), "periods": np.array([[0.5], [3]])}
    shares = prior.probability(**experience)
    assert_close(shares.sum(axis=1), [1, 1])
    assert_close((shares * prior.bayes_premium(**experience)).sum(axis=1), [1.4, 1.4])


def test_long_histories_and_impossible_types():
    assert_close(TYPES.bayes_premium(total=200_000, periods=100_000), 2)
    prior = rl.PoissonDiscrete([0, 1, 5], [0.5, 0.5, 0])
    assert_close(prior.bayes_premium(total=[0, 9], periods=1), [1 / (1 + np.e), 1])


def test_a_dirichlet_share_is_a_beta_one():
    posterior = rl.MultinomialDirichlet([6, 3, 1]).posterior([[1, 0, 2], [0, 1, 1]])
    assert_close(posterior.shares[2], rl.BinomialBeta(1, 9).bayes_premium(total=3, periods=5))


@pytest.mark.parametrize(
    ("attempt", "words"),
    [
        (lambda: rl.PoissonDiscrete([1, 2], [70, 30]), "add up to 100"),
        (lambda: rl.PoissonDiscrete([1, 2], [1]), "2 means and 1"),
        (lambda: rl.PoissonDiscrete([-1], [1]), "claim frequencies"),
        (lambda: rl.PoissonDiscrete([0], [1]).posterior([1]), "allows no claims"),
        (lambda: rl.PoissonGamma(0, 1), "shape must be greater than 0"),
        (lambda: rl.PoissonGamma(1, "2"), "rate must be a finite number"),
        (lambda: TYPES.posterior([1, -1]), "history holds -1"),
        (lambda: TYPES.posterior([1, np.nan]), r"history\[1\]"),
        (lambda: TYPES.bayes_premium(total=1.5, periods=2), "total holds 1.5"),
        (lambda: TYPES.bayes_premium(total=1, periods=0), "need some exposure"),
        (lambda: TYPES.bayes_premium(total=None, periods=1), "total is nan"),
        (lambda: TYPES.bayes_premium(total=[1, 2], periods=[1, 2, 3]), "one of each"),
        (lambda: TYPES.credibility(-1), "periods must be 0 or more"),
        (lambda: rl.BinomialBeta(1, 1).posterior([0, 2]), "more than the 1"),
        (lambda: rl.NegativeBinomialBeta(1, 1).collective, "mean claim is infinite"),
        (lambda: rl.NegativeBinomialBeta(2, 1).credibility(1), "infinite variance"),
        (lambda: rl.MultinomialDirichlet([1, 1]).posterior([1, 2, 3]), "needs 2 counts"),
    ],
)
def test_refusals(attempt, words):
    with pytest.raises(rl.DataError, match=words):
        attempt()


LABELLED = pd.Series({"good": 3.0, "bad": 1.0})


@pytest.mark.parametrize(
    ("pair", "expected"),
    [
        (
            lambda x: rl.PoissonGamma(2, 10).bayes_premium(total=LABELLED, periods=x),
            [5 / 13, 3 / 11],
        ),
        (lambda x: rl.PoissonDiscrete(LABELLED, x / 4).collective, 2.5),
        (lambda x: rl.MultinomialDirichlet(LABELLED).posterior(x).alpha, [6, 2]),
        (
            lambda x: (
                rl.MultinomialDirichlet(LABELLED).posterior([0, 1]).posterior(x.to_frame().T).alpha
            ),
            [6, 3],
        ),
    ],
)
def test_labels_in_another_order_are_not_paired_by_position(pair, expected):
    assert_close(pair(LABELLED), expected)
    with pytest.raises(rl.DataError, match=r"labelled good, bad, but \w+ is labelled bad, good"):
        pair(LABELLED[::-1])


@pytest.mark.parametrize(
    "periods", [pd.Series(pd.to_timedelta([365], unit="D")), 10**400, 1e200, np.array([1j]), None]
)
def test_an_exposure_that_is_no_plain_number_is_refused(periods):
    with pytest.raises(rl.DataError, match="periods"):
        rl.PoissonGamma(2, 10).bayes_premium(total=1, periods=periods)
