import numpy as np
import pytest
import statsmodels.api as sm
from hypothesis import given, settings

import reserving_lib as rl
from tests.shapes import SHAPES
from tests.support import assert_close, reference, triangles

LI = rl.datasets.li()
FIT = rl.lognormal(LI)
AS_PRINTED = rl.lognormal(LI, sigma2=0.005510182)  # table 3.4 goes on from the rounded σ²
WORKED = reference("li.lognormal")

# Li (2017), the second column of table 3.3 and all of table 3.4, in units of 1e-9.
TABLE_3_3 = """1285272 1285272 1323537 1389134 1487531 1634469 1864060 2257644 3061212 5510182
1224485 1339280 1470475 1634469 1854876 2176303 2701083 3734242"""
TABLE_3_4 = """9298432 8396468 9429627 8035682 8560461 9593620 7934662 8256089 8780869 9814028
8035682 8256089 8577517 9102296 10135455 8396468 8560461 8780869 9102296 9627075 10660234
9298432 9429627 9593620 9814028 10135455 10660234 11693393
12244849 12359644 12490839 12654833 12875240 13196667 13721446 14754606"""


def test_worked_values():
    assert_close(FIT.coefficients["estimate"], WORKED["coefficients"])
    assert_close(FIT.sigma2, WORKED["sigma2"])
    assert_close(FIT.total_reserve, WORKED["mean"])
    assert_close(FIT.estimates().loc["Total", "plug-in"], WORKED["mean_plug_in"])
    assert_close(FIT.total_std_error, WORKED["std_joint"])


@pytest.mark.parametrize(
    ("printed", "ours"),
    [(TABLE_3_3, FIT.coefficients["variance"]), (TABLE_3_4, AS_PRINTED.cells.log_variances)],
    ids=["3.3", "3.4"],
)
def test_the_thesis_tables_to_their_last_digit(printed, ours):
    np.testing.assert_allclose(1e9 * ours, np.array(printed.split(), dtype=float), rtol=0, atol=0.5)


def test_the_thesis_table_3_5_is_that_of_29_independent_cells():
    totals = FIT.cells.draw(50_000, np.random.default_rng(0), independent=True)[:, :29].sum(axis=1)
    # Its 1,000 draws give a quartile a Monte Carlo error of about 300.
    np.testing.assert_allclose(
        [*np.quantile(totals, [0.25, 0.5, 0.75]), totals.mean()],
        [181_900, 186_500, 191_400, 186_700],
        atol=300,
    )


@pytest.mark.parametrize("shape", ["clean", "more_origins", "more_lags", "hole", "french1"])
@pytest.mark.filterwarnings("ignore::reserving_lib.DataWarning")
def test_cells_agree_with_statsmodels(shape):
    tri = SHAPES[shape]
    known = ~np.isnan(tri.incremental)
    rows, lags = np.eye(tri.shape[0]), np.eye(tri.shape[1])[:, 1:]
    A1, A2 = (np.hstack([rows[i], lags[k]]) for i, k in map(np.nonzero, (known, tri.future)))
    peer = sm.OLS(np.log(tri.incremental[known]), A1).fit()
    forecast, fit = peer.get_prediction(A2), rl.lognormal(tri)
    assert_close(fit.cells.log_means, forecast.predicted_mean)
    assert_close(fit.cells.log_variances, forecast.se_obs**2)
    np.testing.assert_allclose(fit.residuals[known], peer.resid, atol=1e-10)


def test_errors_by_origin_agree_with_draws_of_the_parameters():
    tri, rng = rl.datasets.genins(), np.random.default_rng(0)
    fit = rl.lognormal(tri)
    eta = rng.multivariate_normal(
        fit.regression.beta, fit.sigma2 * fit.regression.covariance, 60_000
    )
    logs = eta[:, :10, None] + np.pad(eta[:, 10:], [(0, 0), (1, 0)])[:, None, :]
    paid = (np.exp(rng.normal(logs, fit.sigma2**0.5)) * tri.future).sum(axis=2)
    assert_close(fit.reserves, paid.mean(axis=0), rtol=0.01)
    assert_close(fit.std_errors, paid.std(axis=0), rtol=0.02)
    assert_close(fit.total_std_error, paid.sum(axis=1).std(), rtol=0.02)


@settings(max_examples=20, deadline=None)
@given(triangles())
@pytest.mark.filterwarnings("ignore::reserving_lib.DataWarning")
def test_a_change_of_currency_scales_the_figures(tri):
    fit = rl.lognormal(tri, sigma2=0.05)
    scaled = rl.lognormal(rl.Triangle.from_cumulative(tri.cumulative * 1e9), sigma2=0.05)
    assert_close(scaled.total_reserve, 1e9 * fit.total_reserve, rtol=1e-7)
    assert_close(scaled.std_errors, 1e9 * fit.std_errors, rtol=1e-7)


def test_the_four_estimates_of_one_cell_by_hand():
    fit = rl.lognormal(rl.Triangle.from_incremental([[200, 100], [300]]), sigma2=0.04)
    assert_close(fit.estimates().loc["Total"], 150 * np.exp([0, -0.04, 0.02, 0.08]))


@pytest.mark.parametrize(
    ("increments", "message"),
    [
        ([[9, 0, 2], [8, 4], [7]], r"origin 0, lag 1 is zero.*rl\.glm"),
        ([[9, 5, 2], [8, -4], [7]], r"origin 1, lag 1 is negative.*rl\.mack"),
        ([[9, 5], [8]], "σ² cannot be estimated.*sigma2="),
        ([[9, 5, 2]], "σ² cannot be estimated"),
    ],
)
def test_refusals_name_the_cause_and_a_remedy(increments, message):
    with pytest.raises(rl.DataError, match=message):
        rl.lognormal(rl.Triangle.from_incremental(increments))


def test_an_origin_with_no_known_increment_is_refused():
    tri = rl.Triangle.from_cumulative([[9, 14, 16], [8, 12, 15], [np.nan, 11], [7]])
    with pytest.raises(rl.DataError, match="Origin 2 has no known increment"):
        rl.lognormal(tri)


@pytest.mark.parametrize("sigma2", [0, -1, "0.1", np.nan, 1e6])
def test_an_unusable_variance_is_refused(sigma2):
    with pytest.raises(rl.DataError):
        rl.lognormal(LI, sigma2=sigma2)


def test_doubtful_fits_warn():
    with pytest.warns(rl.DataWarning, match="fits every increment exactly"):
        rl.lognormal(SHAPES["no_noise"])
    Z = LI.incremental
    Z[1, 8] = 0.01
    with pytest.warns(rl.DataWarning, match="very small increment"):
        rl.lognormal(rl.Triangle.from_incremental(Z))
