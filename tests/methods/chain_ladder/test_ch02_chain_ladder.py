"""Chain ladder: reference values, options, refusals, properties and its working."""

from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import reserving_lib as rl
from reserving_lib.methods.chain_ladder.formulas import develop, development_factors
from tests.shapes import SHAPES
from tests.support import assert_close, reference, triangles

SCHMIDT = rl.datasets.schmidt()
ROWS = [[100, 300, 390, 429], [400, 600, 690], [500, 900], [450]]
SMALL = rl.Triangle.from_cumulative(ROWS, origins=range(2021, 2025))
TABLE = np.array([[0, 1, 3, 1], [0, 1, 1, 0], [0, 2, 0, 0], [0, 0, 0, 0]])


def with_cell(i, k, value):
    S = SMALL.cumulative.copy()
    S[i, k] = value
    return rl.Triangle(S, SMALL.origins, SMALL.lags)


def test_schmidts_example():
    fit, expected = rl.chain_ladder(SCHMIDT), reference("schmidt.chain_ladder")
    assert_close(fit.factors, expected["factors"])
    assert_close(fit.pattern.rates, expected["rates"])
    assert_close(fit.pattern.percentages, expected["percentages"])
    assert_close(fit.ultimates, expected["ultimates"])
    assert_close(fit.total_reserve, expected["total_reserve"])
    assert_close(fit.cash_flows, expected["cash_flows_2001_to_2005"])
    assert list(fit.cash_flows.index) == [2001, 2002, 2003, 2004, 2005]


def test_schmidts_example_with_equal_weights():
    fit = rl.chain_ladder(SCHMIDT, weights="equal")
    expected = reference("schmidt.chain_ladder.equal_weights")
    assert_close(fit.factors, expected["factors"])
    assert_close(fit.total_reserve, expected["total_reserve"])


@pytest.mark.parametrize(
    ("key", "book", "options"),
    [
        ("mack.raa.mack_rule", "raa", {}),
        ("mack.raa.alpha0.mack_rule", "raa", {"weights": "equal"}),
        ("mack.raa.alpha2.mack_rule", "raa", {"weights": "squared"}),
        ("mack.french1_paid.mack_rule", "french1", {}),
        ("mack.mortgage.tail", "mortgage", {"tail": 1.05}),
    ],
)
def test_reserves_agree_with_r(key, book, options):
    fit = rl.chain_ladder(getattr(rl.datasets, book)(), **options)
    assert_close(fit.reserves, reference(key)["reserves"])


@pytest.mark.parametrize(
    ("options", "factors", "stated"),
    [
        ({}, [1.8, 1.2, 1.1], "weights: volume; tail: none"),
        ({"weights": "equal"}, [2.1, 1.225, 1.1], "weights: equal"),
        ({"weights": 0}, [2.1, 1.225, 1.1], "weights: equal"),
        ({"weights": "squared"}, [72 / 42, 531 / 450, 1.1], "weights: squared"),
        ({"weights": -1}, [74.7 / 29, 1.25, 1.1], "weights: S^-1"),
        ({"weights": TABLE}, [2.025, 1.2625, 1.1], "weights: given"),
        ({"weights": TABLE * 1e-320}, [2.025, 1.2625, 1.1], "weights: given"),
        ({"weights": TABLE * 5e307}, [2.025, 1.2625, 1.1], "weights: given"),
        ({"latest": 1}, [1.8, 1.15, 1.1], "latest 1"),
        ({"latest": 2}, [15 / 9, 1.2, 1.1], "latest 2"),
        ({"latest": 99}, [1.8, 1.2, 1.1], "latest 99"),
        ({"exclude": [(2021, 1)]}, [15 / 9, 1.2, 1.1], "excluded: origin 2021, lag 1"),
        ({"exclude": [("2022", "2")]}, [1.8, 1.3, 1.1], "excluded: origin 2022, lag 2"),
        ({"exclude": [(2023, 1)], "latest": 2}, [1.5, 1.2, 1.1], "latest 2; excluded"),
        ({"exclude": [(2021, 1)], "weights": "equal"}, [1.65, 1.225, 1.1], "equal; excluded"),
        ({"exclude": [(2021, 3)], "factors": {3: 1.0}}, [1.8, 1.2, 1.0], "by hand: lag 3"),
        ({"factors": [2, 1.5, 1.25]}, [2, 1.5, 1.25], "by hand: lag 1, 2, 3"),
        ({"factors": pd.Series([2, 1.5, 1.25])}, [2, 1.5, 1.25], "by hand: lag 1, 2, 3"),
        ({"factors": pd.Series({3: 1.25, 1: 2})}, [2, 1.2, 1.25], "by hand: lag 1, 3"),
        ({"tail": 1.05}, [1.8, 1.2, 1.1], "tail: 1.05"),
        ({"tail": 0.98}, [1.8, 1.2, 1.1], "tail: 0.98"),
    ],
)
def test_each_option_against_a_calculation_by_hand(options, factors, stated):
    fit, (a, b, c) = rl.chain_ladder(SMALL, **options), factors
    ultimates = options.get("tail", 1) * np.array([429, 690 * c, 900 * b * c, 450 * a * b * c])
    assert_close(fit.factors, factors)
    assert_close(fit.reserves, ultimates - [429, 690, 900, 450])
    assert stated in repr(fit)


def test_a_frame_of_weights_is_read_by_its_labels():
    shuffled = pd.DataFrame(TABLE, SMALL.origins, SMALL.lags).iloc[::-1, :0:-1]
    assert_close(rl.chain_ladder(SMALL, weights=shuffled).factors, [2.025, 1.2625, 1.1])


def test_exclusions_may_come_from_an_iterator():
    fit = rl.chain_ladder(SMALL, exclude=iter([(2021, 1)]))
    assert_close(fit.factors[1], 15 / 9)
    assert fit.conventions["excluded"] == "origin 2021, lag 1"


def test_latest_means_the_newest_origins_whatever_the_order_of_the_rows():
    upside_down = rl.Triangle(SMALL.cumulative[::-1], SMALL.origins[::-1], SMALL.lags)
    assert_close(rl.chain_ladder(upside_down, latest=2).factors, [15 / 9, 1.2, 1.1])


def test_a_tail_is_paid_in_the_period_after_the_last_lag():
    fit = rl.chain_ladder(SMALL, tail=1.05)
    tails = 0.05 * np.array([429, 759, 1188, 1069.2])
    assert_close(fit.cash_flows, tails + np.array([609, 270, 97.2, 0]))
    assert_close(fit.pattern.rates[-1], 1 / 1.05)


def test_zero_is_a_value_and_a_blank_is_not():
    assert_close(rl.chain_ladder(with_cell(0, 0, 0)).factors, [2, 1.2, 1.1])
    assert_close(rl.chain_ladder(with_cell(0, 0, np.nan)).factors, [15 / 9, 1.2, 1.1])
    assert_close(rl.chain_ladder(with_cell(0, 1, np.nan)).factors, [15 / 9, 1.15, 1.1])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"weights": "mean"}, "one of 'equal', 'volume', 'squared'"),
        ({"weights": np.nan}, "finite number"),
        ({"weights": True}, "finite number"),
        ({"weights": 400}, "too large or too small"),
        ({"weights": [1, 2, 3, 4]}, r"needs the triangle's, \(4, 4\)"),
        ({"weights": -TABLE}, "origin 2021, lag 1.*zero or more"),
        ({"weights": 0 * TABLE}, "lag 1 cannot be estimated"),
        ({"weights": pd.DataFrame(TABLE)}, "labelled with the triangle's"),
        ({"weights": pd.DataFrame(1, [*SMALL.origins, 2021], SMALL.lags)}, "twice"),
        ({"exclude": (2021, 1)}, "list of .origin, lag. pairs"),
        ({"exclude": [(1999, 1)]}, "no origin 1999"),
        ({"exclude": [(2021, 0)]}, "origin 2021, lag 0, where no link ratio ends"),
        ({"exclude": [(2024, 1)]}, "origin 2024, lag 1, where no link ratio ends"),
        ({"exclude": [(2021, 3)]}, r"lag 3 cannot be estimated.*factors=\{3: 1.0\}"),
        ({"latest": 0}, "1 or more"),
        ({"latest": 2.5}, "whole number"),
        ({"factors": [2, 1.5]}, "2 values, but needs 3"),
        ({"factors": {0: 1.5}}, "has no factor"),
        ({"factors": {7: 1.5}}, "no lag 7"),
        ({"factors": {1: 1.5, "1": 1.6}}, "twice"),
        ({"factors": {1: -1}}, "lag 1 must be greater than 0"),
        ({"factors": {1: np.nan}}, "finite number"),
        ({"factors": rl.Pattern.from_factors([2, 1.5, 1.2])}, "loss_development"),
        ({"tail": 0}, "greater than 0"),
        ({"tail": "5%"}, "finite number"),
    ],
)
def test_unusable_options_are_refused(options, message):
    with pytest.raises(rl.DataError, match=message):
        rl.chain_ladder(SMALL, **options)


@pytest.mark.parametrize(
    ("tri", "weights", "message"),
    [
        (SHAPES["nothing_at_lag_0"], "volume", "amounts at lag 0 that lead to it add up to zero"),
        (with_cell(0, 0, -900), "volume", "add up to zero"),
        (with_cell(0, 0, 0), "equal", "origin 2021, lag 1 divides by zero"),
        (with_cell(0, 0, 0), TABLE, "origin 2021, lag 1 divides by zero"),
        (with_cell(0, 0, -10), 0.5, "origin 2021, lag 1 starts from a negative amount"),
    ],
)
def test_a_factor_that_the_data_cannot_give_is_refused(tri, weights, message):
    with pytest.raises(rl.DataError, match=message):
        rl.chain_ladder(tri, weights=weights)


@pytest.mark.parametrize(
    ("tri", "options", "message"),
    [
        (with_cell(3, 0, 0), {}, "origin 2024 is 0.*Bornhuetter"),
        (with_cell(1, 0, -10), {}, "origin 2022, lag 0 is negative"),
        (SMALL, {"tail": 0.05}, "growth of 5%, write 1.05"),
        (SMALL, {"tail": 5}, "growth of 5%, write 1.05"),
        (SMALL, {"tail": 105}, "growth of 5%, write 1.05"),
        (SMALL, {"factors": {2: 0.2}}, "growth of 20%, write 1.2"),
    ],
)
def test_doubtful_cases_warn(tri, options, message):
    with pytest.warns(rl.DataWarning, match=message):
        rl.chain_ladder(tri, **options)


def test_a_factor_of_zero_makes_no_pattern():
    fit = rl.chain_ladder(with_cell(0, 3, 0))
    with pytest.raises(rl.DataError, match="lag 3 is 0"):
        _ = fit.pattern


powers, tails = st.sampled_from([0, 1, 2]), st.sampled_from([1, 1.07])


@given(triangles(), powers, st.integers(1, 7))
def test_any_shape_agrees_with_exact_arithmetic(tri, power, latest):
    rows = [[Fraction(cell) for cell in row if not np.isnan(cell)] for row in tri.cumulative]
    ultimates = [row[-1] for row in rows]
    for k in range(1, len(tri.lags)):
        used = [row for row in rows if len(row) > k][-latest:]
        weighted = sum(row[k - 1] ** power * row[k] / row[k - 1] for row in used)
        factor = weighted / sum(row[k - 1] ** power for row in used)
        ultimates = [u * factor ** (len(row) <= k) for u, row in zip(ultimates, rows, strict=True)]
    assert_close(rl.chain_ladder(tri, weights=power, latest=latest).ultimates, ultimates)


@given(triangles(), powers, tails, st.floats(1e-9, 1e12))
def test_scaling_the_triangle_scales_the_reserve(tri, power, tail, scale):
    scaled = rl.Triangle(tri.cumulative * scale, tri.origins, tri.lags)
    before, after = (rl.chain_ladder(t, weights=power, tail=tail) for t in (tri, scaled))
    assert_close(after.factors, before.factors)
    assert_close(after.reserves / scale, before.reserves)


@given(triangles(), powers, tails)
def test_cash_flows_add_up_to_the_reserve(tri, power, tail):
    fit = rl.chain_ladder(tri, weights=power, tail=tail)
    assert_close(fit.cash_flows.sum(), fit.total_reserve)
    assert (fit.cash_flows > 0).all()


@given(triangles(), tails)
def test_the_ultimate_is_the_latest_amount_over_the_rate_reached(tri, tail):
    fit = rl.chain_ladder(tri, tail=tail)
    assert_close(fit.ultimates, tri.latest / fit.pattern.rates[tri.latest_lags])


@given(triangles())
def test_a_future_that_comes_as_predicted_changes_no_factor(tri):
    fit = rl.chain_ladder(tri)
    assert_close(rl.chain_ladder(rl.Triangle.from_cumulative(fit.square)).factors, fit.factors)


def test_the_kernels_take_a_stack_of_triangles():
    stack = np.array([SMALL.cumulative, with_cell(0, 0, np.nan).cumulative])
    factors = development_factors(stack)
    assert_close(factors, [[1.8, 1.2, 1.1], [15 / 9, 1.2, 1.1]])
    assert_close(develop(stack, factors)[:, -1, -1], [1069.2, 990])


LAST_STEP = {(0, 2), (0, 3)}


@pytest.mark.parametrize(
    ("options", "origin", "lines", "cells"),
    [
        ({}, 2021, ["has reached the last lag", "429 - 429 = 0"], {(0, 3)}),
        (
            {},
            2023,
            [r"\frac{390 + 690}{300 + 600}", r"900 \times 1.2 \times 1.1 = 1{,}188", "900 = 288"],
            LAST_STEP | {(0, 1), (1, 1), (1, 2), (2, 1)},
        ),
        (
            {"weights": "equal"},
            2023,
            [r"0.5 \times \frac{390}{300} + 0.5 \times \frac{690}{600} = 1.225"],
            LAST_STEP | {(0, 1), (1, 1), (1, 2), (2, 1)},
        ),
        (
            {"exclude": [(2022, 2)]},
            2023,
            [r"\frac{390}{300} = 1.3", "left out: origin 2022, lag 2"],
            LAST_STEP | {(0, 1), (2, 1)},
        ),
        ({"factors": {3: 1.5}}, 2022, ["chosen by hand", r"690 \times 1.5 = 1{,}035"], {(1, 2)}),
        ({"tail": 1.05}, 2021, [r"\text{tail}", r"429 \times 1.05 = 450.45"], {(0, 3)}),
    ],
)
def test_explain_shows_the_numbers_and_marks_the_cells_used(options, origin, lines, cells):
    explanation = rl.chain_ladder(SMALL, **options).explain(origin)
    page = explanation._repr_html_()
    assert [line for line in lines if line not in page] == []
    marked = np.any([mask for _, mask in explanation.table.marks], axis=0)
    assert set(map(tuple, np.argwhere(marked).tolist())) == cells


@pytest.mark.parametrize("origin", SCHMIDT.origins[1:])
def test_the_marked_cells_are_exactly_those_that_move_the_reserve(origin):
    options = {"exclude": [(1996, 1)], "latest": 4, "factors": {4: 1.1}}
    fit = rl.chain_ladder(SCHMIDT, **options)
    matters = np.zeros(SCHMIDT.shape, dtype=bool)
    for cell in zip(*np.nonzero(~SCHMIDT.future), strict=True):
        S = SCHMIDT.cumulative.copy()
        S[cell] += 10
        moved = rl.chain_ladder(rl.Triangle(S, SCHMIDT.origins, SCHMIDT.lags), **options)
        matters[cell] = moved.reserves[origin] != fit.reserves[origin]
    marked = np.any([mask for _, mask in fit.explain(origin).table.marks], axis=0)
    assert (marked == matters).all()
