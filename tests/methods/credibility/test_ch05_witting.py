"""The two models for counts, against the reference, exact conditional means and simulation."""

import numpy as np
import pytest
from scipy import stats

import reserving_lib as rl
from reserving_lib.experiments.credibility_models import simulate_witting
from tests.support import assert_close, reference

WORKED = reference("schmidt.credibility.hesselager_witting")
TRI, ALPHA = rl.datasets.schmidt(), np.array(WORKED["mu"])
PRIOR = {"alpha": ALPHA, "gamma": np.cumsum(WORKED["percentages"])}
RATES = [0.3, 0.7, 1.0]


def one_year(claims):
    return rl.Triangle.from_cumulative([[claims, np.nan, np.nan]])


@pytest.mark.parametrize(
    ("law", "ratio"), [("binomial", 0.5), ("poisson", 1), ("negative_binomial", 3)]
)
def test_wittings_worked_examples(law, ratio):
    worked = reference(f"schmidt.credibility.witting.{law}")
    fit = rl.witting(TRI, variance=ratio * ALPHA, **PRIOR)
    assert_close(fit.reserves, worked["reserves"])
    assert_close(fit.mseps, worked["mseps"])
    assert (np.sign(fit.credibility) == np.sign(ratio - 1)).all()


def test_hesselager_and_wittings_worked_example():
    fit = rl.hesselager_witting(TRI, variance=3 * ALPHA, concentration=2000, **PRIOR)
    assert_close(fit.reserves, WORKED["reserves"])
    assert_close(fit.mseps, WORKED["mseps"])


@pytest.mark.parametrize("law", [stats.binom(50, 0.4), stats.poisson(20), stats.nbinom(10, 1 / 3)])
@pytest.mark.parametrize("claims", [0, 6, 13])
def test_for_the_three_laws_the_reserve_is_the_conditional_mean(law, claims):
    totals = np.arange(400)
    posterior = law.pmf(totals) * stats.binom.pmf(claims, totals, RATES[0])
    fit = rl.witting(one_year(claims), alpha=law.mean(), variance=law.var(), gamma=RATES)
    assert_close(fit.total_reserve, np.average(totals - claims, weights=posterior))


@pytest.mark.parametrize("eta", [np.inf, 200, 3])
@pytest.mark.parametrize("variance", [20, 40, 160])
def test_the_errors_are_those_of_a_simulation(variance, eta):
    draws, settings = 100_000, {"alpha": 40, "variance": variance, "gamma": RATES}
    method = rl.witting if eta == np.inf else rl.hesselager_witting
    settings |= {} if eta == np.inf else {"concentration": eta}
    years = simulate_witting(40, variance, RATES, draws, np.random.default_rng(0), eta)
    for lag in (0, 1):
        # The reserve is linear in the latest count, so two origins give the whole line.
        rows = np.where(np.arange(3) <= lag, [[0], [1]], np.nan)
        fit = method(rl.Triangle.from_cumulative(rows * 10), **settings)
        at_0, at_10 = fit.reserves
        S = years[:, lag]
        squares = (at_0 + (at_10 - at_0) * S / 10 - (years[:, -1] - S)) ** 2
        assert abs(squares.mean() - fit.mseps[0]) < 4 * squares.std() / np.sqrt(draws)


def test_a_large_concentration_gives_witting():
    steady = rl.hesselager_witting(TRI, variance=3 * ALPHA, concentration=1e16, **PRIOR)
    assert_close(steady.reserves, rl.witting(TRI, variance=3 * ALPHA, **PRIOR).reserves)


def test_a_total_known_in_advance_leaves_no_error():
    tri = rl.Triangle.from_cumulative([[13, 30, 41], [11, 27], [15]])
    fit = rl.witting(tri, alpha=41, variance=0, gamma=RATES)
    assert_close(fit.ultimates, [41, 41, 41])
    assert_close(fit.mseps, [0, 0, 0])


@pytest.mark.parametrize(
    ("claims", "variance", "message"),
    [
        (12.5, 80, "is not a count"),
        (12, 1.5, "not its ratio to the mean"),
        (90, 8, "reserve of origin 0 is negative"),
    ],
)
def test_doubtful_input_warns(claims, variance, message):
    with pytest.warns(rl.DataWarning, match=message):
        rl.witting(one_year(claims), alpha=40, variance=variance, gamma=RATES)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"alpha": -40}, "alpha is -40"),
        ({"variance": -1}, "variance is -1"),
        ({"variance": [1, 2]}, "variance has 2 values"),
        ({"concentration": 0}, "concentration must be greater than 0"),
        ({"concentration": np.inf}, "concentration must be a finite"),
        ({"concentration": "50"}, "concentration must be a finite"),
        ({"gamma": rl.Pattern(np.array([0.5, 0.4, 1]))}, "at lag 1.*probabilities"),
    ],
)
def test_unusable_input_is_refused(settings, message):
    usable = {"alpha": 40, "variance": 80, "concentration": 50, "gamma": RATES}
    with pytest.raises(rl.DataError, match=message):
        rl.hesselager_witting(one_year(12), **usable | settings)
