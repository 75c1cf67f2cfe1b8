"""The Munich chain ladder against R, against its own model, and on awkward pairs."""

import numpy as np
import pytest

import reserving_lib as rl
from reserving_lib.data.arrays import hide_future
from reserving_lib.experiments.case_reserves import (
    back_fill,
    munich_squares,
    simulate_paid_and_incurred,
)
from reserving_lib.methods.munich import formulas
from tests.support import assert_close, reference

PAID, INCURRED = rl.datasets.quarg_mack("paid"), rl.datasets.quarg_mack("incurred")
P, C = PAID.cumulative, INCURRED.cumulative


def like_paid(amounts):
    return rl.Triangle(amounts, PAID.origins, PAID.lags)


def changed(tri, cell, value):
    amounts = tri.cumulative.copy()
    amounts[cell] = value
    return like_paid(amounts)


@pytest.mark.parametrize("book", ["quarg_mack", "french1", "usaa"])
def test_agrees_with_r(book):
    load, r = getattr(rl.datasets, book), reference(f"munich.{book}")
    fit = rl.munich(load("paid"), load("incurred"))
    for name in ("paid", "incurred"):
        half = getattr(fit, name)
        assert_close(getattr(fit, f"lambda_{name}"), r[f"lambda_{name}"])
        assert_close(half.ultimates, r[f"{name}_ultimates"])
        assert_close(half.total_reserve, r[f"{name}_reserve"])
        assert_close(half.parameters["sigma"], r[f"sigmas_{name}"])
        assert_close(half.parameters["rho"], r[f"rho_{name}"])
    assert_close(fit.q, r["q"])
    assert len(fit.residuals) == r["n_residual_pairs"]


@pytest.mark.parametrize(
    "options", [{"lambda_paid": 0, "lambda_incurred": 0}, {"correct_until": 0}]
)
def test_no_correction_is_two_chain_ladders(options):
    fit = rl.munich(PAID, INCURRED, **options)
    assert_close(fit.paid.square, rl.chain_ladder(PAID).square)
    assert_close(fit.incurred.square, rl.chain_ladder(INCURRED).square)
    assert_close(fit.incurred.ibnr, rl.chain_ladder(INCURRED).reserves)


def test_the_incurred_reserve_is_what_remains_to_be_paid():
    fit = rl.munich(PAID, INCURRED)
    assert_close(fit.incurred.reserves, fit.incurred.ibnr + INCURRED.latest - PAID.latest)
    assert_close(fit.incurred.cash_flows.sum(), fit.incurred.total_reserve)
    assert_close(fit.incurred.cash_flows.iloc[0], fit.paid.cash_flows.iloc[0] + 2174 - 2131)
    assert_close(rl.discount(fit.incurred, force=0.0).mean, fit.incurred.total_reserve)
    for result in (fit, fit.paid, fit.incurred):
        assert "latest PAID" in repr(result)
        assert "latest PAID" in result._repr_html_()
    assert "- 2{,}044 = 5{,}611.38" in fit.incurred.explain(2007)._repr_html_()


@pytest.mark.parametrize("scale", [1e-9, 1e12])
def test_the_unit_does_not_matter(scale):
    fit = rl.munich(like_paid(P * scale), like_paid(C * scale))
    assert_close(fit.paid.ultimates / scale, reference("munich.quarg_mack")["paid_ultimates"])


def test_omitting_a_point_is_least_squares_on_the_rest():
    rest = rl.munich(PAID, INCURRED).residuals.drop((2002, 2))
    fit = rl.munich(PAID, INCURRED, omit=[(2002, 2)])
    assert_close(fit.lambda_paid, np.linalg.lstsq(rest[["I/P"]], rest["paid link"])[0][0])
    assert_close(fit.lambda_incurred, np.linalg.lstsq(rest[["P/I"]], rest["incurred link"])[0][0])


def test_the_estimates_recover_a_simulated_model():
    rng = np.random.default_rng(0)
    start, (x, noise) = rng.uniform(1000, 4000, 40_000), rng.standard_normal((2, 40_000))
    paid = np.column_stack([start, 2.4 * start + 13 * np.sqrt(start) * (0.6 * x + 0.8 * noise)])
    side = formulas.estimate(paid, 1.9 * paid + (5 * np.sqrt(start) * x)[:, None])
    slope = formulas.regression_slope(side)
    assert_close([slope, *side.rho, *side.mean_ratio], [0.6, 5, 1.9], rtol=0.02)


def test_a_stack_gives_what_each_of_its_books_gives():
    paid, incurred = map(hide_future, simulate_paid_and_incurred(7, 3, np.random.default_rng(0)))
    squares = munich_squares(paid, incurred, 4)
    for at in range(3):
        fit = rl.munich(like_paid(paid[at]), like_paid(incurred[at]), correct_until=4)
        assert_close(fit.paid.square, squares[0][at])
        assert_close(fit.incurred.square, squares[1][at])


@pytest.mark.parametrize("moving", [False, True])
def test_settled_lags_keep_their_plain_factors(moving):
    paid, incurred = P.copy(), C.copy()
    paid[:, 4:] = C[:, 4:] if moving else C[:, [4]] + 0 * C[:, 4:]
    incurred[:, 4:] = paid[:, 4:]
    fit = rl.munich(like_paid(paid), like_paid(incurred))
    plain = rl.chain_ladder(like_paid(paid)).factors
    assert_close(fit.paid.factors.loc[2007, [5, 6]], plain[[5, 6]])
    assert set(fit.residuals.index.get_level_values("lag")) == {1, 2, 3, 4}
    assert_close(fit.ratios[6], np.ones(7), rtol=0.02)


def test_a_cell_may_be_blank_in_one_triangle_alone():
    incurred = changed(INCURRED, (1, 0), np.nan)
    fit = rl.munich(PAID, incurred)
    assert_close(fit.paid.parameters["phi"], rl.chain_ladder(PAID).factors)
    assert_close(fit.q[0], (10494 - 866) / (19704 - 1844))
    assert_close(fit.incurred.parameters.loc[1, "mean ratio"], fit.q[0])
    assert len(fit.residuals) == 19


def test_more_origins_than_lags_use_the_last_lag_too():
    fit = rl.munich(*(rl.Triangle.from_cumulative(S[:, :4]) for S in (P, C)))
    assert len(fit.residuals) == 6 + 5 + 4


def test_an_origin_that_has_paid_nothing_pays_from_its_case_reserves():
    with pytest.warns(rl.DataWarning, match="paid amount at .*2007.* is 0"):
        fit = rl.munich(changed(PAID, (6, 0), 0), INCURRED)
    assert_close(fit.paid.square.loc[2007, 1], fit.paid.parameters.loc[1, "b"] * 5022)
    assert fit.paid.reserves[2007] > 0


def test_a_scatter_near_zero_is_reported_with_its_remedy():
    with pytest.warns(rl.DataWarning, match="lag 6 is too strong.*correct_until=5"):
        rl.munich(PAID, changed(INCURRED, (1, 5), 2439))
    nearly_equal = changed(INCURRED, (1, 5), 2437.37)
    with pytest.raises(rl.DataError, match=r"negative amount.*correct_until=5"):
        rl.munich(PAID, nearly_equal)
    assert (rl.munich(PAID, nearly_equal, correct_until=5).paid.reserves >= 0).all()


def test_three_origins_need_a_last_sigma():
    paid, incurred = (rl.Triangle.from_cumulative(S[4:, :3]) for S in (P, C))
    with pytest.warns(rl.DataWarning, match="2 pairs"), pytest.raises(rl.DataError, match="last_s"):
        rl.munich(paid, incurred)
    with pytest.warns(rl.DataWarning, match="2 pairs"):
        fit = rl.munich(paid, incurred, last_sigma=0)
    assert_close(fit.paid.reserves.iloc[1], 4010 * (4648 / 3778 - 1))


def test_back_filling_gives_the_dissertations_table():
    paid, incurred = rl.datasets.french1("paid"), rl.datasets.french1("incurred")
    filled = back_fill(incurred, factors_of=paid).cumulative
    assert_close(filled[0, :3], [130172, 182764, 196644], rtol=1e-5)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"lambda_paid": "0.5"}, "lambda_paid must be a finite number"),
        ({"lambda_incurred": np.nan}, "lambda_incurred must be a finite number"),
        ({"omit": [(2007, 1)]}, "in neither regression"),
        ({"omit": (2002, 2)}, "list of .origin, lag. pairs"),
        ({"last_sigma": "guess"}, "last_sigma must be one of"),
        ({"last_sigma": -1}, "zero or more"),
        ({"correct_until": 9}, "no lag 9"),
    ],
)
def test_bad_options_are_named(options, message):
    with pytest.raises(rl.DataError, match=message):
        rl.munich(PAID, INCURRED, **options)


@pytest.mark.parametrize(
    ("incurred", "message"),
    [
        (INCURRED.to_frame(), "incurred must be a Triangle"),
        (rl.Triangle(C[1:], PAID.origins[1:], PAID.lags), "only paid has origin 2001"),
        (rl.Triangle(C[:, :6], PAID.origins, PAID.lags[:6]), "paid has 7 and incurred has 6"),
        (rl.Triangle(C, PAID.origins + 1, PAID.lags), "only incurred has origin 2008"),
        (rl.Triangle(C, PAID.origins, PAID.lags + 1), "only incurred has lag 7"),
        (rl.Triangle(C[::-1], PAID.origins[::-1], PAID.lags), "2001 where incurred has 2007"),
        (changed(INCURRED, (5, 2), 4500), "2006 is known up to lag 1 in paid, but up to lag 2"),
        (changed(INCURRED, (2, 1), -5), "incurred amount at .*2003.* is negative"),
    ],
)
def test_pairs_that_cannot_be_used_are_refused(incurred, message):
    with pytest.raises(rl.DataError, match=message):
        rl.munich(PAID, incurred)


@pytest.mark.parametrize(
    ("paid", "incurred", "message"),
    [
        (INCURRED, PAID, "paid comes first"),
        (PAID, PAID, "given twice"),
        (PAID, like_paid(1000 * C), "same unit"),
    ],
)
def test_likely_mix_ups_are_doubted(paid, incurred, message):
    with pytest.warns(rl.DataWarning, match=message):
        rl.munich(paid, incurred)


def test_labels_match_as_text():
    fit = rl.munich(PAID, rl.Triangle(C, PAID.origins.astype(str), PAID.lags))
    assert_close(fit.incurred.total_reserve, reference("munich.quarg_mack")["incurred_reserve"])


def test_asking_the_pair_for_one_reserve_points_to_its_halves():
    both = rl.munich(rl.datasets.quarg_mack("paid"), rl.datasets.quarg_mack("incurred"))
    with pytest.raises(AttributeError, match=r"\.paid\.total_reserve or \.incurred\.total_reserve"):
        _ = both.total_reserve
