"""Mack's error against R, against simulations of its own model, and on awkward triangles."""

import json

import numpy as np
import pandas as pd
import pytest

import reserving_lib as rl
from reserving_lib.data import arrays
from reserving_lib.experiments.mack_model import simulate_mack
from reserving_lib.methods.chain_ladder.formulas import develop, development_factors
from reserving_lib.methods.mack.formulas import (
    factor_variances,
    one_year_mseps,
    prediction_errors,
    variance_parameters,
)
from tests.shapes import SHAPES
from tests.support import INPUTS, assert_close, reference

triangle = rl.Triangle.from_cumulative
RAA, CLEAN = rl.datasets.raa(), SHAPES["clean"]
BOOKS = {
    "french1_paid": (rl.datasets.french1(), "volume"),
    "french2_paid": (rl.datasets.french2(), "volume"),
    "genins": (rl.datasets.genins(), "volume"),
    "mortgage": (rl.datasets.mortgage(), "volume"),
    "mw2008": (rl.datasets.mw2008(), "volume"),
    "raa": (RAA, "volume"),
    "raa.alpha0": (RAA, "equal"),
    "raa.alpha2": (RAA, "squared"),
}


def assert_as_in_r(fit, key):
    expected, lags = reference(key), len(fit.factors)
    for name in ("factors", "sigmas"):
        assert_close(getattr(fit, name), expected[name][:lags], 1e-6)
    assert_close(fit.factor_std_errors, expected["factor_se"][:lags], 1e-6)
    assert_close(fit.reserves, expected["reserves"], 1e-6)
    assert_close(fit.std_errors, expected["se"], 1e-6)
    assert_close(fit.total_std_error, expected["total_se"], 1e-6)
    for column, key in {"process": "process_se", "parameter": "parameter_se"}.items():
        assert_close(fit.errors()[column], [*expected[key], expected[f"total_{key}"]], 1e-6)


@pytest.mark.parametrize(("rule", "key"), [("mack", "mack_rule"), ("log-linear", "log_linear")])
@pytest.mark.parametrize("book", BOOKS)
def test_agrees_with_r(book, rule, key):
    tri, weights = BOOKS[book]
    assert_as_in_r(rl.mack(tri, last_sigma=rule, weights=weights), f"mack.{book}.{key}")


def test_a_given_tail_agrees_with_r():
    fit = rl.mack(rl.datasets.mortgage(), tail=1.05, tail_std_error=0.02, tail_sigma=71)
    assert_as_in_r(fit, "mack.mortgage.tail")


def test_a_given_last_sigma_agrees_with_r():
    key = "mack.raa.log_linear"
    assert_as_in_r(rl.mack(RAA, last_sigma=reference(key)["sigmas"][-1]), key)


@pytest.mark.parametrize("book", ["genins", "mw2008"])
def test_one_year_errors_agree_with_r(book):
    fit, expected = rl.mack(BOOKS[book][0]), reference(f"cdr.{book}")
    assert_close(fit.one_year_std_errors, expected["cdr_se"], 1e-6)
    assert_close(fit.total_one_year_std_error, expected["total_cdr_se"], 1e-6)


def test_the_shapes_of_the_input_cases():
    cases = json.loads((INPUTS / "cases.json").read_text(encoding="utf-8"))
    expected = {c["file"]: c["expect"].get("total_std_error") for c in cases if "options" not in c}
    shapes = [name for name in SHAPES if expected.get(f"{name}.csv")]
    assert len(shapes) == 7
    for name in shapes:
        assert_close(rl.mack(SHAPES[name]).total_std_error, expected[f"{name}.csv"])
    in_euros = triangle(CLEAN.cumulative * 1000.25)
    assert_close(rl.mack(in_euros).total_std_error, expected["french_excel.csv"])
    with pytest.raises(rl.DataError, match="lag 1 cannot be estimated"):
        rl.mack(SHAPES["two_origins"])


PHI, SIGMA2 = np.array([1.6, 1.2, 1.05]), np.array([9.0, 4.0, 3.0])
FIRST = np.array([900.0, 400, 1500, 1000, 700, 1200])


@pytest.mark.parametrize("power", [0.0, 1.0, 2.0])
def test_the_error_is_the_one_made_in_simulation(power):
    """The shape has more origins than lags, an unknown early cell, and two origins of one age."""
    sigma2 = SIGMA2 * 1000.0 ** (power - 1)
    squares = simulate_mack(FIRST, PHI, sigma2, 30_000, np.random.default_rng(0), 2 - power)
    S = np.where(np.arange(4) <= np.array([3, 3, 2, 1, 1, 0])[:, None], squares, np.nan)
    S[:, 0, 0] = np.nan
    w = np.nan_to_num(S[..., :-1], nan=1.0) ** (power - 1)
    phi = development_factors(S, w)
    estimated = variance_parameters(S, phi, w)
    errors = prediction_errors(S, phi, estimated, factor_variances(S, estimated, w, power), power)
    miss = (develop(S, phi) - squares)[..., -1]
    assert_close(estimated.mean(axis=0), sigma2, 0.03)
    assert_close(errors.by_origin.mean(axis=0), np.mean(miss**2, axis=0), 0.04)
    assert_close(errors.total.mean(), np.mean(miss.sum(axis=-1) ** 2), 0.04)


def test_the_one_year_error_is_the_move_seen_in_simulation():
    """With more origins than lags, and one link ratio excluded."""
    squares = simulate_mack(FIRST, PHI, SIGMA2, 30_000, np.random.default_rng(0))
    now = arrays.hide_future(squares)
    then = np.where(np.add.outer(range(6), range(4)) <= 6, squares, np.nan)
    w = np.ones((6, 3))
    w[2, 1] = 0
    phi = development_factors(now, w)
    move = (develop(then, development_factors(then, w)) - develop(now, phi))[..., -1]
    by_origin, total = one_year_mseps(now, phi, SIGMA2, w)
    assert_close(by_origin.mean(axis=0), np.mean(move**2, axis=0), 0.03)
    assert_close(total.mean(), np.mean(move.sum(axis=-1) ** 2), 0.03)


QUARTERS = triangle(CLEAN.cumulative, origins=["2020Q1", "2020Q2", "2020Q3", "2020Q4"])


@pytest.mark.parametrize(
    ("tri", "options", "cause"),
    [
        (CLEAN, {"weights": "equal"}, "volume weights"),
        (CLEAN, {"tail": 1.1, "tail_std_error": 0, "tail_sigma": 0}, "tail"),
        (CLEAN, {"latest": 2}, "latest="),
        (SHAPES["same_age"], {}, "one diagonal"),
        (SHAPES["quarterly_lags"], {}, "shorter than a year"),
        (QUARTERS, {}, "shorter than a year"),
    ],
)
def test_the_one_year_error_refuses_alone(tri, options, cause):
    fit = rl.mack(tri, **options)
    assert "std error" in fit._repr_html_()
    for name in ("total_one_year_std_error", "one_year_std_errors"):
        with pytest.raises(rl.DataError, match=cause):
            getattr(fit, name)


@pytest.mark.parametrize("shape", ["more_lags", "fiscal_years", "lags_in_months", "settled_lags"])
def test_one_year_is_part_of_the_whole_run_off(shape):
    fit = rl.mack(SHAPES[shape])
    assert 0 < fit.total_one_year_std_error < fit.total_std_error
    assert_close(fit.one_year_std_errors.iloc[1], fit.std_errors.iloc[1])


def test_an_excluded_first_link_ratio_is_as_good_as_unknown():
    blanked = RAA.to_frame()
    blanked.iloc[1, 0] = np.nan
    excluded = rl.mack(RAA, exclude=[(RAA.origins[1], RAA.lags[1])])
    assert_close(excluded.summary(), rl.mack(triangle(blanked)).summary())
    assert_close(excluded.residuals, rl.mack(triangle(blanked)).residuals)


def test_a_table_of_weights_keeps_the_usual_variance():
    volumes = np.roll(RAA.cumulative, 1, axis=1)
    assert_as_in_r(rl.mack(RAA, weights=volumes / 7), "mack.raa.mack_rule")
    plain, usual = rl.mack(RAA, weights=np.ones(RAA.shape)), rl.mack(RAA)
    variance_of_a_mean = usual.sigma2[0] * np.sum(1 / RAA.cumulative[:9, 0]) / 81
    assert_close(plain.tau2[0], variance_of_a_mean)


def test_an_origin_without_claims_changes_nothing():
    rows = np.insert(RAA.cumulative, 3, 0 * RAA.cumulative[3], axis=0)
    with pytest.warns(rl.DataWarning, match="Bornhuetter"):
        fit = rl.mack(triangle(rows))
    assert fit.std_errors.iloc[3] == 0
    assert_close(fit.total_std_error, reference("mack.raa.mack_rule")["total_se"], 1e-6)


def test_a_lag_that_every_origin_has_passed_needs_no_sigma():
    S = SHAPES["more_lags"].cumulative.copy()
    S[1:, 0] = np.nan
    assert_close(rl.mack(triangle(S)).std_errors, rl.mack(SHAPES["more_lags"]).std_errors)


@pytest.mark.parametrize(
    ("tri", "options", "words"),
    [
        (SHAPES["first_cell_zero"], {}, "origin 2021, lag 1 grows from 0"),
        (SHAPES["negative_start"], {}, "negative"),
        (SHAPES["no_noise"], {}, "still develops"),
        (CLEAN, {"tail": 1.1, "tail_sigma": 1}, "no tail_std_error,"),
    ],
)
def test_doubtful_cases_warn(tri, options, words):
    with pytest.warns(rl.DataWarning, match=words):
        rl.mack(tri, **options)


@pytest.mark.parametrize(
    "options", [{"last_sigma": "Mack's"}, {"last_sigma": -1}, {"tail_sigma": -1}]
)
def test_wrong_arguments_are_named(options):
    with pytest.raises(rl.DataError, match=next(iter(options))):
        rl.mack(CLEAN, **options)


def test_intervals_are_those_of_a_lognormal_with_the_same_moments():
    from scipy import optimize, stats

    fit = rl.mack(RAA)
    cv = fit.total_std_error / fit.total_reserve
    s = optimize.brentq(lambda s: stats.lognorm.std(s) / stats.lognorm.mean(s) - cv, 0.1, 2)
    law = stats.lognorm(s, scale=fit.total_reserve / stats.lognorm.mean(s))
    assert_close(fit.interval(0.8).loc["Total", ["lower", "upper"]], law.interval(0.8))
    assert_close(fit.quantile(0.995), law.ppf(0.995))
    assert not fit.interval().iloc[0].any()


def test_a_negative_reserve_has_no_lognormal():
    fit = rl.mack(SHAPES["recoveries"])
    with pytest.warns(rl.DataWarning, match="not positive"):
        table = fit.interval()
    assert table["distribution"].iloc[1] == "normal"
    assert_close(table["upper"].iloc[1], fit.interval(distribution="normal")["upper"].iloc[1])
    with pytest.raises(rl.DataError, match="no lognormal"):
        rl.mack(triangle([[100, 90, 85, 84], [110, 95, 91], [120, 111], [130]])).quantile(0.9)


def test_residuals_are_those_of_a_weighted_regression():
    from statsmodels.regression.linear_model import WLS

    before, after = RAA.cumulative[:8, 1:3].T
    expected = WLS(after, before, weights=1 / before).fit().resid_pearson
    residuals = rl.mack(RAA).residuals
    assert_close(residuals.iloc[:8, 1], expected)
    assert pd.isna(residuals.iloc[:, -1]).all()


def test_the_sources_total_is_not_the_sum_of_its_terms():
    """Its errors by origin are ours, up to the rounding of its table. Its total is not."""
    fit = rl.mack(rl.datasets.french1())
    printed = [0, 501, 1092, 2329, 2821, 2926, 3318, 3272, 3839, 8480]
    np.testing.assert_allclose(fit.std_errors, printed, atol=1.5)
    assert 15_605 - fit.total_std_error > 1000


def test_the_sources_claim_that_the_last_sigma_is_unbiased_fails():
    from reserving_lib.methods.base.last_sigma import fill_variances

    squares = simulate_mack(FIRST[:4], PHI, [9, 3, 1], 5000, np.random.default_rng(0))
    S = arrays.hide_future(squares)
    last = fill_variances(variance_parameters(S, development_factors(S)))[:, -1]
    assert abs(last.mean() - 1) > 6 * last.std() / np.sqrt(len(last))
