import numpy as np
import pandas as pd
import pytest
from scipy import stats

import reserving_lib as rl
from tests.support import assert_close

DRIVERS = pd.DataFrame(
    {"contract": list("aaabb"), "claims": [0, 3, 1, 0, 0], "expected": [0.3, 0.5, 0.1, 1.2, 0.4]}
)


def test_the_factor_is_the_posterior_mean_by_quadrature():
    theta = np.linspace(1e-9, 40, 400_001)
    expected = []
    for _, rows in DRIVERS.groupby("contract"):
        likelihood = stats.poisson.pmf(rows["claims"], np.outer(theta, rows["expected"])).prod(1)
        expected.append(np.average(theta, weights=likelihood * stats.gamma.pdf(theta, 4, 0, 1 / 4)))
    assert_close(rl.poisson_gamma_panel(DRIVERS, between=1 / 4).premiums, expected)


def test_a_large_ragged_portfolio_gives_its_variance_back():
    rng = np.random.default_rng(0)
    i = np.repeat(np.arange(100_000), rng.integers(1, 6, 100_000))
    tariff = rng.uniform(0.1, 1, len(i))
    claims = rng.poisson(tariff * rng.gamma(2, 1 / 2, 100_000)[i])
    frame = pd.DataFrame({"contract": i, "claims": claims, "expected": tariff})
    assert_close(rl.poisson_gamma_panel(frame).between, 0.5, rtol=0.04)
    with pytest.warns(rl.DataWarning, match="rescale 'expected'"):
        rl.poisson_gamma_panel(frame.eval("expected = 0.8 * expected"))


def test_a_negative_variance_leaves_the_tariff_alone():
    with pytest.warns(rl.DataWarning, match="estimated at -"):
        result = rl.poisson_gamma_panel(DRIVERS.assign(claims=[0, 1, 0, 1, 1]))
    assert list(result.premiums) == [1, 1]
    assert not result.credibility.any()


@pytest.mark.parametrize(
    ("frame", "message"),
    [
        (DRIVERS.assign(claims=0.5), "numbers of claims"),
        (DRIVERS.assign(claims=-1), "numbers of claims"),
        (DRIVERS.assign(expected=[1, 0, 1, 1, 1]), "claims in row 1, where 'expected' is 0"),
        (DRIVERS.drop(columns="claims"), "claims='claims' is not a column"),
        (DRIVERS.head(3), "needs two"),
    ],
)
def test_refusals(frame, message):
    with pytest.raises(rl.DataError, match=message):
        rl.poisson_gamma_panel(frame)
