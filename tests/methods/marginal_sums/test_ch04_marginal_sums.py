"""Marginal sums: reference values, the theorem, awkward triangles and refusals."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import reserving_lib as rl
from reserving_lib.data.arrays import hide_future
from reserving_lib.experiments.claim_counts import best_alpha_theta
from reserving_lib.experiments.half_steps import reserve_by_step
from tests.shapes import SHAPES
from tests.support import assert_close, reference, triangles

SLOW = rl.Triangle.from_incremental([[1, 9999], [10_000]])


def test_the_lectures_triangle():
    result, expected = rl.marginal_sums(rl.datasets.schmidt()), reference("schmidt.chain_ladder")
    assert_close(result.ultimates, expected["ultimates"])
    assert_close(result.pattern.percentages, expected["percentages"])
    assert_close(result.total_reserve, expected["total_reserve"])
    assert_close(result.cash_flows, expected["cash_flows_2001_to_2005"])
    assert result.rounds > 1
    assert result.newton_steps == 0


@given(triangles())
def test_chain_ladder_grossing_up_and_marginal_sums_agree(tri):
    result = rl.marginal_sums(tri)
    assert_close(result.square, rl.chain_ladder(tri).square)
    assert_close(result.square, rl.grossing_up(tri).square)
    fitted = np.where(tri.future, 0, result.fitted)
    for axis in (0, 1):
        assert_close(fitted.sum(axis=axis), np.nansum(tri.incremental, axis=axis))


@given(triangles(), st.data())
def test_unknown_leading_cells_still_give_chain_ladder(tri, data):
    S = tri.cumulative.copy()
    whole = data.draw(st.integers(0, len(S) - 1))
    for i, last in enumerate(tri.latest_lags):
        # One row stays whole, and the oldest overlaps it, so that every factor has a link ratio.
        S[i, : data.draw(st.integers(0, min(last, tri.latest_lags[whole]) * (i != whole)))] = np.nan
    blanked = rl.Triangle.from_cumulative(S)
    assert_close(rl.marginal_sums(blanked).ultimates, rl.chain_ladder(blanked).ultimates)


@pytest.mark.filterwarnings("ignore::reserving_lib.DataWarning")
@pytest.mark.parametrize("shape", sorted(set(SHAPES) - {"hole", "nothing_at_lag_0", "all_zero"}))
def test_zeros_settled_lags_negatives_and_blanks_give_chain_ladder(shape):
    tri = SHAPES[shape]
    assert_close(rl.marginal_sums(tri).square, rl.chain_ladder(tri).square)


def test_a_slow_triangle_is_finished_by_newton():
    assert_close(rl.marginal_sums(SLOW).ultimates, [1e4, 1e8])
    assert reserve_by_step(SLOW, 200).iloc[-1] < 1e7


@pytest.mark.parametrize(("peak", "growth"), [(180, 0.01), (3000, 0.025)])
def test_six_hundred_months(peak, growth):
    months = np.arange(1, 601)
    means = np.outer(np.exp(growth * months), months**3 * np.exp(-3 * months / peak))
    noise = np.random.default_rng(0).gamma(2, 1, means.shape)
    tri = rl.Triangle.from_incremental(hide_future(means * noise))
    assert_close(rl.marginal_sums(tri).ultimates, rl.chain_ladder(tri).ultimates)


def test_a_hole_gives_the_poisson_maximum_and_says_that_it_is_not_chain_ladder():
    tri = SHAPES["hole"]

    def poisson(alpha, theta):
        total = 0
        for row, means in zip(tri.cumulative, np.outer(alpha, theta.cumsum()), strict=True):
            z, mu = (np.diff(each[~np.isnan(row)], prepend=0) for each in (row, means))
            total += np.sum(z * np.log(mu / z) + z - mu)
        return total

    result = rl.marginal_sums(tri)
    assert_close(result.ultimates, best_alpha_theta(poisson, tri.incremental)[0], rtol=1e-5)
    assert abs(result.total_reserve - rl.chain_ladder(tri).total_reserve) > 1
    assert "not chain ladder" in repr(result)
    assert "not chain ladder" not in repr(rl.marginal_sums(SHAPES["french1"]))


def test_a_hole_among_recoveries_is_doubted():
    tri = rl.Triangle.from_cumulative([[100, 150, 140, 138], [110, np.nan, 158], [120, 175], [130]])
    with pytest.warns(rl.DataWarning, match="origin 1, lag 1"):
        rl.marginal_sums(tri)


@pytest.mark.parametrize(("tri", "rounds"), [(SLOW, 100), (SHAPES["clean"], 3)])
def test_stopping_short_is_an_error(tri, rounds):
    with pytest.raises(rl.DataError, match="did not converge"):
        rl.marginal_sums(tri, rounds=rounds, newton_steps=0)


@pytest.mark.filterwarnings("ignore:The amounts look incremental:reserving_lib.DataWarning")
@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ([[0, 30], [20]], "add up to 0 and then 30"),
        ([[10, 0], [20]], "add up to 10 and then 0"),
        ([[10, -5], [20]], "add up to 10 and then -5"),
        ([[np.nan, 30], [20]], "no origin is known at both"),
    ],
)
def test_a_triangle_with_no_positive_solution_is_refused(rows, cause):
    with pytest.raises(rl.DataError, match=f"lag 0 to lag 1.*{cause}"):
        rl.marginal_sums(rl.Triangle.from_cumulative(rows))


@pytest.mark.parametrize("wrong", [{"rounds": -1}, {"newton_steps": 1.5}, {"tolerance": 0}])
def test_bad_arguments_are_named(wrong):
    with pytest.raises(rl.DataError, match=f"^{next(iter(wrong))} must"):
        rl.marginal_sums(SLOW, **wrong)


def test_the_working_has_the_row_and_the_column():
    working = repr(rl.marginal_sums(rl.datasets.schmidt()).explain(1996))
    assert r"\frac{347 + 422}{3,483 + 4,014.59} = 0.10257" in working
    assert "1,113 + 990 + 671 + 648 + 422" in working
    assert "in the column sum: (1995, 4), (1996, 4)" in working
