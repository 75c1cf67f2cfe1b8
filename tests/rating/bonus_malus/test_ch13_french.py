"""The French chain against drivers who follow the written rules, and know nothing of states."""

import numpy as np
import pytest

import reserving_lib as rl
from tests.support import assert_close

FRANCE = rl.FrenchScale()


def drive(claims, rng, quick_descent=True, free_claim=True, shared=0.0):
    """Coefficients by year and driver. Each rule looks back through the record itself."""
    past = [np.full(claims.shape[1], 100.0)]
    for t, count in enumerate(claims):
        counted = count
        if free_claim and t >= 3:
            at_floor = (np.array(past[t - 3 :]) == 50).all(axis=0)
            counted = np.maximum(count - (at_floor & ~claims[t - 3 : t].any(axis=0)), 0)
        halves = rng.binomial(counted, shared)
        factor = np.where(count == 0, 0.95, 1.25 ** (counted - halves) * 1.125**halves)
        new = np.clip(np.floor(past[-1] * factor + 1e-9), 50, 350)
        if quick_descent and t >= 1:
            new = np.where(claims[t - 1 : t + 1].any(axis=0), new, np.minimum(new, 100))
        past.append(new)
    return np.array(past)


@pytest.mark.parametrize("quick_descent", [True, False])
@pytest.mark.parametrize("free_claim", [True, False])
def test_every_simulated_driver_follows_the_table_exactly(quick_descent, free_claim):
    rng, rules = (
        np.random.default_rng(0),
        {"quick_descent": quick_descent, "free_claim": free_claim},
    )
    scale = rl.FrenchScale(**rules)
    claims = rng.poisson(rng.choice([0.05, 0.2, 0.6, 3], 10_000), (50, 10_000))
    claims[20, :500] = 12
    at = np.full(10_000, scale.start)
    for count, expected in zip(claims, drive(claims, rng, **rules)[1:], strict=True):
        at = scale.class_after[at - 1, np.minimum(count, scale.class_after.shape[1] - 1)]
        np.testing.assert_array_equal(scale.premiums[at - 1], expected)


@pytest.mark.parametrize(("frequency", "shared"), [(0.1, 0.0), (0.35, 0.0), (0.25, 0.4)])
def test_the_laws_agree_with_simulated_drivers(frequency, shared):
    rng, drivers, scale = np.random.default_rng(1), 30_000, rl.FrenchScale(shared=shared)
    simulated = drive(rng.poisson(frequency, (160, drivers)), rng, shared=shared)
    levels = np.arange(50, 351)[:, None]
    for years, seen in [(3, simulated[3]), (20, simulated[20]), (None, simulated[-1])]:
        cdf = (scale.premiums <= levels) @ scale.law(frequency, years)
        # Kolmogorov's bound at the 0.1% level.
        assert np.abs(cdf - (seen <= levels).mean(axis=1)).max() < 1.95 / np.sqrt(drivers)
        error = seen.std() / np.sqrt(drivers)
        assert abs(seen.mean() - scale.mean_premium(frequency, years)) < 4 * error


def test_records_worked_by_hand():
    def coefficients(history):
        return list(FRANCE.path(history)["premium"])

    assert coefficients([0] * 13) == [100, 95, 90, 85, 80, 76, 72, 68, 64, 60, 57, 54, 51, 50]
    assert coefficients([2, 0, 0, 0]) == [100, 156, 148, 100, 95]
    assert coefficients([0] * 15 + [1])[-1] == 62
    assert coefficients([0] * 16 + [1, 1])[-2:] == [50, 62]
    assert coefficients([0] * 16 + [2])[-1] == 62


def test_the_stationary_law_is_stationary():
    q = FRANCE.stationary(0.2)
    assert_close(q @ FRANCE.transition_matrix(0.2), q)
    assert list(FRANCE.states.query("coefficient == 50")["clean_years"]) == [3, 2, 1, 0]


@pytest.mark.parametrize("given", [{"shared": 1.5}, {"shared": "half"}, {"free_claim": "no"}])
def test_unusable_options_are_refused(given):
    with pytest.raises(rl.DataError, match=next(iter(given))):
        rl.FrenchScale(**given)
