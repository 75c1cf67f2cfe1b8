"""Mack's two tests, the fitted tail, the figures, and injected inflation."""

import numpy as np
import pytest
from scipy.stats import spearmanr

import reserving_lib as rl
from reserving_lib import plots
from reserving_lib.experiments.mack_trials import inflated_triangle
from reserving_lib.methods.mack import diagnostics
from tests.shapes import SHAPES
from tests.support import assert_close, reference

RAA = rl.mack(rl.datasets.raa())


def test_calendar_test_agrees_with_r():
    test, expected = RAA.calendar_test(), reference("test.raa.calendar_year")
    assert (test.statistic, test.rejects) == (expected["z"], expected["reject"])
    for name in ("expected", "variance", "range"):
        assert_close(getattr(test, name), expected[name], 1e-6)
    small, large = diagnostics.small_and_large(RAA.link_ratios.to_numpy())
    assert (list(small[1:9]), list(large[1:9])) == (expected["small"], expected["large"])


def test_correlation_test_agrees_with_r():
    test, expected = RAA.correlation_test(), reference("test.raa.factor_correlation")
    assert_close(test.statistic, expected["t"], 1e-6)
    assert_close(test.variance, expected["variance"], 1e-6)
    assert_close(test.range, expected["range"], 1e-6)
    assert test.rejects == expected["reject"]


def test_ties_share_a_rank_and_a_settled_lag_has_no_say():
    F = np.array([[2, 1.2, 1], [3, 1.2, 1], [3, 1.5, 1], [1, 1.1, 1], [4, np.nan, np.nan]])
    test = diagnostics.correlation_test(F)
    assert_close([test.statistic, test.variance], [spearmanr(F[:4, :2]).statistic, 1 / 3])


def test_ties_do_not_depend_on_the_unit():
    rows = [[100, 170, 187, 190], [300, 510, 561, 580], [700, 1190, 1309], [900, 1400, 1600], [50]]
    whole, thousands = (
        rl.mack(rl.Triangle.from_cumulative([[x / unit for x in row] for row in rows]))
        for unit in (1, 1000)
    )
    assert whole.correlation_test() == thousands.correlation_test()


def test_the_tests_find_nothing_to_rank_in_a_book_without_noise():
    square = np.outer(np.arange(10, 20), np.cumsum(0.6 ** np.arange(10)))
    exact = rl.Triangle.from_cumulative(np.where(RAA.triangle.future, np.nan, square))
    fit = rl.mack(exact, last_sigma=0)
    for test in (fit.calendar_test, fit.correlation_test):
        with pytest.raises(rl.DataError, match="differ"):
            test()


def test_the_tests_refuse_what_they_cannot_judge():
    with pytest.raises(rl.DataError, match="not a calendar period"):
        rl.mack(SHAPES["quarterly_lags"]).calendar_test()
    tiny = rl.mack(SHAPES["two_origins"], last_sigma=1)
    for test in (tiny.calendar_test, tiny.correlation_test):
        with pytest.raises(rl.DataError, match="larger triangle"):
            test()


@pytest.mark.parametrize("key", ["tail.raa.exponential", "tail.raa.exponential.python"])
def test_exponential_tail_agrees_with_the_peers(key):
    tail, expected = rl.exponential_tail(RAA.factors), reference(key)
    wanted = [expected[name] for name in ("tail", "intercept", "slope")]
    assert_close([tail.factor, tail.intercept, tail.slope], wanted, 1e-6)
    reserve = rl.chain_ladder(RAA.triangle, tail=tail.factor).total_reserve
    assert_close(reserve, reference("tail.raa.exponential")["total_reserve"], 1e-6)


def test_a_tail_from_the_later_lags():
    tail = rl.exponential_tail([1.01, 1.4, 1.2, 1.1], first_lag=2, periods=2)
    assert_close(tail.factor, 1.05 * 1.025)


@pytest.mark.parametrize("factors", [[1.1, 1.2, 1.3], [1.1, 1.1, 1.1], [1.5, 1, 0.9], []])
def test_a_tail_is_refused_without_decay(factors):
    with pytest.raises(rl.DataError, match="by hand"):
        rl.exponential_tail(factors)


@pytest.mark.parametrize(
    ("factors", "words"), [([1.5, 1.1, 0.99], "lag 3 is 1 or less"), ([1.1, 1.099], "slowly")]
)
def test_a_doubtful_tail_warns(factors, words):
    with pytest.warns(rl.DataWarning, match=words):
        rl.exponential_tail(factors)


def test_a_tail_warns_of_a_missing_lag_only_if_it_is_fitted():
    with pytest.warns(rl.DataWarning, match="not evenly spaced"):
        rl.exponential_tail(RAA.factors.drop(3))
    later = rl.exponential_tail(RAA.factors.drop(3), first_lag=4)
    assert_close(later.factor, rl.exponential_tail(RAA.factors, first_lag=4).factor)


def test_inflation_by_hand():
    tri = rl.Triangle.from_incremental([[100, 100, 100], [100, 100], [100]])
    expected = [[100, 110, 121], [110, 121, np.nan], [121, np.nan, np.nan]]
    assert_close(inflated_triangle(tri, 0.1, 2).incremental, expected)


@pytest.mark.parametrize("shape", ["hostile_labels", "quarterly_lags"])
def test_figures_draw_on_awkward_triangles(shape):
    fit = rl.mack(SHAPES[shape])
    figure = plots.residuals(fit)
    assert len(figure.axes) == (2 if shape == "quarterly_lags" else 3)
    assert figure._repr_png_()
    assert plots.cc_plots(fit)._repr_png_()


def test_inflation_is_not_added_to_unknown_increments():
    with pytest.raises(rl.DataError, match="latest 6 diagonals"):
        inflated_triangle(rl.datasets.french1(), 0.1, 7)


def test_the_figures_refuse_the_results_of_other_methods():
    tri = RAA.triangle
    munich = rl.munich(rl.datasets.quarg_mack(), rl.datasets.quarg_mack("incurred"))
    for other in (tri, rl.glm(tri), munich, munich.paid):
        for figure in (plots.cc_plots, plots.residuals):
            with pytest.raises(rl.DataError, match="needs the result of"):
                figure(other)
    assert plots.cc_plots(rl.chain_ladder(tri)).axes
    with pytest.raises(rl.DataError, match=r"needs the result of rl\.mack"):
        plots.residuals(rl.chain_ladder(tri))
