import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import reserving_lib as rl
from reserving_lib.data.arrays import hide_future
from reserving_lib.experiments.multiplicative import simulate_multiplicative
from reserving_lib.experiments.prior_errors import rate_method_errors
from reserving_lib.methods.rates.formulas import grossing_up_rates
from tests.shapes import SHAPES
from tests.support import assert_close, reference, triangles

SCHMIDT, CLEAN = rl.datasets.schmidt(), SHAPES["clean"]
LECTURE = {
    name: reference("schmidt.bornhuetter_ferguson.order_0")[name] for name in ("alpha", "gamma")
}
RATES = [0.5, 0.8, 0.95, 1.0]


def test_grossing_up_matches_the_worked_example():
    expected, result = reference("schmidt.chain_ladder"), rl.grossing_up(SCHMIDT)
    assert_close(result.pattern.rates, expected["rates"])
    assert_close(result.ultimates, expected["ultimates"])
    assert_close(result.cash_flows, expected["cash_flows_2001_to_2005"])
    assert list(result.cash_flows.index) == list(range(2001, 2006))


@pytest.mark.parametrize("weights", ["equal", np.full((6, 6), 7.0)])
def test_modified_grossing_up_matches_the_worked_example(weights):
    expected = reference("schmidt.grossing_up.equal_weights")
    result = rl.grossing_up(SCHMIDT, weights=weights)
    assert_close(result.pattern.rates, expected["rates"])
    assert_close(result.total_reserve, expected["total_reserve"])


def test_grossing_up_with_all_weight_on_the_oldest_origin_copies_its_pattern():
    weights = np.zeros(CLEAN.shape)
    weights[0] = 1
    rates = rl.grossing_up(CLEAN, weights=weights).pattern.rates
    assert_close(rates, np.array([100, 150, 175, 180]) / 180)


def test_loss_development_matches_the_worked_example():
    expected = reference("schmidt.loss_development")
    result = rl.loss_development(SCHMIDT, gamma=expected["gamma"])
    assert_close(result.ultimates, expected["ultimates"])
    assert_close(result.total_reserve, expected["total_reserve"])
    assert list(result.square.loc[2000].round()) == [1889, 3441, 4722, 5802, 6409, 6746]


@pytest.mark.parametrize("order", [0, 1, 6, 10])
def test_each_order_matches_the_worked_example(order):
    expected = reference(f"schmidt.bornhuetter_ferguson.order_{order}")
    result = rl.bornhuetter_ferguson(SCHMIDT, **LECTURE, iterations=order)
    assert_close(result.ultimates, expected["ultimates"])
    assert_close(result.total_reserve, expected["total_reserve"])


def test_cape_cod_matches_the_worked_example():
    expected = reference("schmidt.cape_cod")
    result = rl.cape_cod(SCHMIDT, volumes=expected["volumes"], gamma=expected["gamma"])
    assert_close(result.loss_ratio, expected["loss_ratio"])
    assert_close(result.total_reserve, expected["total_reserve"])


@pytest.mark.parametrize("name", ["bf", "benktander", "cape_cod"])
def test_agrees_with_chainladder_python(name):
    peer, tri = reference(f"{name}.genins"), rl.datasets.genins()
    exposure = np.array(peer["exposure"])
    if name == "cape_cod":
        result = rl.cape_cod(tri, volumes=exposure)
        assert_close(result.loss_ratio, peer["loss_ratio"])
    else:
        method = rl.bornhuetter_ferguson if name == "bf" else rl.benktander
        result = method(tri, alpha=peer["loss_ratio"] * exposure)
    assert_close(result.ultimates, peer["ultimates"])
    assert_close(result.reserves, peer["reserves"])
    assert_close(result.total_reserve, peer["total_reserve"])


@given(triangles())
def test_grossing_up_and_loss_development_give_chain_ladders_square(tri):
    expected = rl.chain_ladder(tri)
    assert_close(rl.grossing_up(tri).square, expected.square)
    assert_close(rl.loss_development(tri, gamma=expected.pattern).square, expected.square)
    assert_close(rl.bornhuetter_ferguson(tri, alpha=expected.ultimates).square, expected.square)


@given(triangles(), st.floats(0.2, 5))
def test_the_iteration_follows_its_definition_to_loss_development(tri, error):
    limit = rl.loss_development(tri)
    alpha, unpaid = error * limit.ultimates, 1 - limit.pattern.rates[tri.latest_lags]
    estimate = alpha
    for order in range(4):
        estimate = tri.latest + unpaid * estimate
        result = rl.bornhuetter_ferguson(tri, alpha=alpha, iterations=order)
        assert_close(result.ultimates, estimate)
    assert_close(rl.bornhuetter_ferguson(tri, alpha=alpha, iterations=10**12).square, limit.square)


@given(triangles(), st.floats(1e-3, 1e6))
def test_reserves_scale_with_the_amounts_and_cash_flows_add_up(tri, scale):
    scaled = rl.Triangle.from_cumulative(scale * tri.cumulative)
    prior = 1.2 * rl.chain_ladder(tri).ultimates
    for method in (
        lambda t, _: rl.grossing_up(t, weights="equal"),
        lambda t, s: rl.benktander(t, alpha=s * prior),
        lambda t, _: rl.cape_cod(t, volumes=prior),
    ):
        result = method(tri, 1)
        assert_close(method(scaled, scale).ultimates, scale * result.ultimates)
        assert_close(result.cash_flows.sum(), result.total_reserve)


def test_the_grossing_up_kernel_takes_a_stack_of_triangles():
    rng = np.random.default_rng(0)
    stack = hide_future(simulate_multiplicative(np.full(4, 500.0), np.array(RATES), 5, 3, rng))
    one_by_one = [rl.chain_ladder(rl.Triangle.from_cumulative(S)).pattern.rates for S in stack]
    assert_close(grossing_up_rates(stack), one_by_one)


def test_a_pattern_with_a_tail_reserves_for_the_oldest_origin_too():
    pattern = rl.Pattern.from_rates([0.5, 0.7, 0.8, 0.9], tail=True)
    result = rl.bornhuetter_ferguson(CLEAN, alpha=200, gamma=pattern)
    assert_close(result.reserves, [20, 40, 60, 100])
    assert_close(result.cash_flows, [20 + 20 + 20 + 40, 20 + 20 + 20, 20 + 20, 20])
    assert_close(rl.loss_development(CLEAN, gamma=pattern).ultimates.iloc[0], 200)


def test_an_origin_with_nothing_paid_gets_a_reserve_from_its_prior_and_no_warning():
    result = rl.bornhuetter_ferguson(SHAPES["latest_origin_zero"], alpha=200)
    assert_close(result.reserves.iloc[-1], 200 * (1 - 330 / 495 * 320 / 370 * 175 / 180))
    with pytest.warns(rl.DataWarning, match="2023.*Bornhuetter"):
        rl.loss_development(SHAPES["latest_origin_zero"])


def test_labelled_priors_are_matched_by_label_not_by_position():
    backwards = pd.Series([400, 300, 200, 100], index=[2023, 2022, 2021, 2020])
    for alpha in (backwards, backwards.to_dict(), backwards.rename(index=str)):
        result = rl.bornhuetter_ferguson(CLEAN, alpha=alpha, gamma=RATES)
        assert_close(result.reserves, [0, 10, 60, 200])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"alpha": [200, 200]}, "alpha has 2 values, but needs 4"),
        ({"alpha": [200, np.nan, 200, 200]}, r"alpha\[1\] is nan"),
        ({"alpha": [200, -1, 200, 200]}, "origin 2021"),
        ({"alpha": {2020: 1, 2021: 1, 2022: 1}}, "no value for origin 2023"),
        ({"alpha": "plenty"}, "list of numbers"),
        ({"gamma": [0.5, 1.0]}, "gamma has 2 values, but needs 4"),
        ({"gamma": rl.Pattern.from_rates([0.5, 1.0])}, "covers 2 lags"),
        ({"gamma": [50, 80, 95, 100]}, "fractions"),
        ({"gamma": [0.5, 0.3, 0.15, 0.05]}, "end at 0.05"),
        ({"gamma": [0, 0.8, 0.95, 1]}, "lag 0"),
        ({"iterations": -1}, "iterations"),
        ({"iterations": 1.5}, "iterations"),
    ],
)
def test_unusable_arguments_are_refused_by_name(arguments, message):
    with pytest.raises(rl.DataError, match=message):
        rl.bornhuetter_ferguson(CLEAN, **{"alpha": 200, "gamma": RATES} | arguments)


def test_other_refusals():
    with pytest.raises(rl.DataError, match="volumes is 0 for origin 2022"):
        rl.cape_cod(CLEAN, volumes=[1, 1, 0, 1])
    with pytest.raises(rl.DataError, match="rate of lag 0"):
        rl.grossing_up(rl.Triangle.from_cumulative([[0, 5], [3]]))
    with pytest.raises(rl.DataError, match="Origin 2021 has an ultimate of 0"):
        rl.grossing_up(SHAPES["origin_without_claims"], weights="equal")


def test_doubtful_arguments_warn_at_the_callers_line():
    with pytest.warns(rl.DataWarning, match="not loss ratios") as caught:
        rl.bornhuetter_ferguson(CLEAN, alpha=0.8)
    assert caught[0].filename == __file__
    with pytest.warns(rl.DataWarning, match="falls at lag 2"):
        rl.loss_development(CLEAN, gamma=[0.5, 0.9, 0.8, 1])


@pytest.mark.parametrize(
    ("result", "origin", "lines", "cells"),
    [
        (
            rl.grossing_up(CLEAN),
            2021,
            [r"\frac{175}{180} = 0.97222", r"\frac{195}{0.97222} = 200.571"],
            {(1, 2), (0, 2), (0, 3)},
        ),
        (rl.loss_development(CLEAN, gamma=RATES), 2023, ["260 - 130 = 130"], {(3, 0)}),
        (
            rl.benktander(CLEAN, alpha=200, gamma=RATES),
            2023,
            [r"130 + (1 - 0.5) \times 200 = 230", r"(1 - 0.5) \times 230 = 115"],
            {(3, 0)},
        ),
        (
            rl.cape_cod(CLEAN, volumes=200, gamma=RATES),
            2022,
            ["180 + 195 + 175 + 130", "= 1.04615", r"(1 - 0.8) \times 209.231 = 41.8462"],
            {(0, 3), (1, 2), (2, 1), (3, 0)},
        ),
        (
            rl.loss_development(CLEAN),
            2021,
            [r"\frac{1}{1.02857} = 0.97222"],
            {(1, 2), (0, 2), (0, 3)},
        ),
    ],
    ids=["grossing_up", "loss_development", "benktander", "cape_cod", "own_pattern"],
)
def test_explain_shows_the_numbers_and_marks_the_cells_used(result, origin, lines, cells):
    explanation = result.explain(origin)
    page = explanation._repr_html_()
    assert [line for line in lines if line not in page] == []
    marked = np.any([mask for _, mask in explanation.table.marks], axis=0)
    assert set(map(tuple, np.argwhere(marked).tolist())) == cells


@pytest.mark.filterwarnings("ignore:.*negative, and:reserving_lib.DataWarning")
def test_cape_cod_doubts_a_negative_loss_ratio():
    tri = rl.Triangle.from_cumulative([[10, 20, 25], [12, 22], [-80]])
    with pytest.warns(rl.DataWarning, match="add up to -33.*negative loss ratio"):
        rl.cape_cod(tri, volumes=100)


def test_simulated_errors_agree_with_the_derived_ones():
    fit, tau, s = rl.chain_ladder(SCHMIDT), 0.15, 0.1
    alpha, p = fit.ultimates.to_numpy(), fit.pattern.rates[::-1]
    q, psi = 1 - p, s**2 * alpha.mean()
    errors = rate_method_errors(SCHMIDT, prior_cv=[tau], claims_cv=s, draws=60_000).iloc[0]
    for method, c in [("Bornhuetter–Ferguson", 0), ("Benktander", p), ("Loss development", 1)]:
        mse = psi * alpha * q + q**2 * (c**2 * psi * alpha / p + ((1 - c) * tau * alpha) ** 2)
        assert_close(errors[method], np.sqrt(mse.sum()), rtol=0.012)  # four standard errors
