import numpy as np
import pandas as pd
import pytest

import reserving_lib as rl
from tests.support import assert_close, reference

STATES = rl.datasets.hachemeister()
A = np.array([[25.0, -2], [-2, 1]])
singular_is_expected = pytest.mark.filterwarnings("ignore:The estimate of A is singular")


def fit(frame=STATES, **options):
    return rl.regression_credibility(frame, **{"contract": "state", "time": "quarter"} | options)


def ragged(contracts, between=A, least=2, seed=0):
    """Contracts that join at different times, with m = (100, 2) at the origin 0 and s² = 40."""
    rng = np.random.default_rng(seed)
    lines = rng.multivariate_normal([100, 2], between, contracts)
    i, step = np.nonzero(np.arange(6) < rng.integers(least, 7, (contracts, 1)))
    t, w = step + rng.integers(-3, 4, contracts)[i], rng.uniform(1, 5, len(i))
    X = rng.normal(lines[i, 0] + lines[i, 1] * t, np.sqrt(40 / w))
    return pd.DataFrame({"state": i, "quarter": t, "ratio": X, "weight": w})


def test_hachemeisters_model_agrees_with_actuar_and_warns_of_its_singular_matrix():
    with pytest.warns(rl.DataWarning, match="singular"):
        result = fit(model="full", origin=0)
    ours = {
        "premiums": result.premiums,
        "line_intercepts": result.lines["level"],
        "line_slopes": result.lines["slope"],
        "collective_coefficients": result.collective_line,
        "individual_coefficients": result.own_lines,
        "between_covariance": result.between,
        "within_variance": result.within,
        "credibility_matrices": result.matrices,
    }
    for name, expected in reference("credibility.hachemeister.regression.origin_intercept").items():
        assert_close(ours[name], expected, rtol=1e-6)


@pytest.mark.parametrize(("key", "estimator"), [("", None), ("_iterative", "iterative")])
def test_the_centred_model_agrees_with_actuar(key, estimator):
    result = fit(model="separate", estimator=estimator)
    expected = reference(f"credibility.hachemeister.regression.adj_intercept{key}")
    basis = np.diag(expected["transition"])  # actuar rescales the centred columns
    ours = {
        "premiums": result.premiums,
        "line_intercepts": result.premiums_at(0),
        "line_slopes": result.lines["slope"],
        "collective_coefficients": result.collective_line * basis,
        "individual_coefficients": result.own_lines * basis,
        "between_covariance": result.between * basis**2,
        "within_variance": result.within,
        "credibility_matrices": result.matrices,
    }
    for name, value in ours.items():
        assert_close(value, expected[name], rtol=1e-8)


@pytest.mark.parametrize("between", [A, np.diag([25.0, 0]), np.array([[4.0, 2], [2, 1]])])
def test_a_ragged_panel_gives_the_best_linear_predictor(between):
    frame = ragged(30, least=1)
    Y = np.column_stack([np.ones(len(frame)), frame["quarter"]])
    member = np.equal.outer(np.arange(30), frame["state"].to_numpy())
    inverse = np.linalg.inv(member.T @ member * (Y @ between @ Y.T) + np.diag(40 / frame["weight"]))
    m = np.linalg.solve(Y.T @ inverse @ Y, Y.T @ inverse @ frame["ratio"])
    lines = m + member * (inverse @ (frame["ratio"] - Y @ m)) @ Y @ between
    y = np.array([1, 20])
    covariances = member * (Y @ between @ y)
    with pytest.warns(rl.DataWarning, match="one observed period"):
        result = fit(frame, origin=0, within=40, between=between, at=20)
    assert_close(result.lines, lines)
    assert_close(result.premiums, lines @ y)
    assert_close(
        result.credibility, np.diag(covariances @ inverse @ covariances.T) / (y @ between @ y)
    )


@pytest.mark.parametrize(
    ("between", "options"),
    [
        (A, {"model": "full"}),
        (np.diag([25.0, 1]), {}),
        (np.diag([25.0, 1]), {"estimator": "iterative"}),
    ],
)
def test_a_large_ragged_portfolio_gives_its_parameters_back(between, options):
    result = fit(ragged(100_000, between), origin=0, **options)
    assert_close(result.within, 40, rtol=0.01)
    assert_close(result.collective_line, [100, 2], rtol=0.01)
    assert_close(result.between, between, rtol=0.05)


@singular_is_expected
@pytest.mark.filterwarnings("ignore:The matrix A is estimated at 0")
@pytest.mark.parametrize("seed", range(12))
def test_with_equal_weights_the_iteration_finds_the_closed_form(seed):
    """A is the own lines' covariance less V, with any direction that is negative cut out."""
    rng, t = np.random.default_rng(seed), np.arange(5)
    X = 50 + rng.normal(size=(8, 5)) + rng.normal(0, seed % 3 / 2, (8, 2)) @ [t**0, t]
    frame = pd.DataFrame(
        {"state": np.arange(40) // 5, "quarter": np.tile(t, 8), "ratio": X.ravel()}
    )
    result = fit(frame, weight=None, model="full", origin=0, within=1)
    root = np.linalg.cholesky(np.linalg.inv([[5, 10], [10, 30]]))
    values, vectors = np.linalg.eigh(np.cov(np.linalg.solve(root, np.polyfit(t, X.T, 1)[::-1])))
    expected = root @ (vectors * np.maximum(values - 1, 0)) @ vectors.T @ root.T
    np.testing.assert_allclose(result.between, expected, atol=1e-7)


@singular_is_expected
@pytest.mark.parametrize("model", ["diagonal", "separate", "full"])
@pytest.mark.parametrize("unit", [1e-30, 1e30])
def test_units_calendar_and_order_do_not_matter(model, unit):
    other = STATES.assign(ratio=STATES["ratio"] * unit, weight=STATES["weight"] / unit)
    result = fit(other.eval("quarter = 2020 + quarter / 4")[::-1], model=model)
    assert result.at == 2023.25
    assert_close(result.premiums / unit, fit(model=model).premiums, rtol=1e-8)


@singular_is_expected
def test_only_the_diagonal_model_depends_on_the_origin():
    assert_close(fit(model="full", origin=-2000).premiums, fit(model="full").premiums)
    assert fit(origin=0).lines["slope"][4] < fit().own_lines["slope"][4] < fit().lines["slope"][4]


def test_a_period_with_no_weight_is_missing_in_the_degrees_of_freedom_too():
    gone = (STATES["state"] == 2) & (STATES["quarter"] < 4)
    result, rest = fit(STATES.assign(weight=STATES["weight"] * ~gone)), STATES[~gone]
    squares = [
        np.polyfit(rows["quarter"], rows["ratio"], 1, w=rows["weight"] ** 0.5, full=True)[1][0]
        for _, rows in rest.groupby("state")
    ]
    assert_close(result.within, sum(squares) / (57 - 10))
    assert_close(result.premiums, fit(rest).premiums)


def test_a_contract_never_observed_gets_the_collective_line():
    with pytest.warns(rl.DataWarning, match="no observed period"):
        result = fit(STATES.eval("weight = weight * (state != 4)"))
    without = fit(STATES.query("state != 4"))
    assert_close(result.premiums, np.insert(without.premiums, 3, without.collective))


def test_equal_slopes_get_no_credibility():
    slopes = fit().own_lines["slope"][STATES["state"]].to_numpy()
    parallel = STATES.assign(ratio=STATES["ratio"] + (30 - slopes) * STATES["quarter"])
    with pytest.warns(rl.DataWarning, match="variance of the slope is estimated at -"):
        result = fit(parallel)
    assert not result.matrices[:, 1].any()
    assert_close(result.lines["slope"], [result.collective_line["slope"]] * 5)


def test_equal_lines_get_no_credibility_in_the_full_model():
    copies = pd.concat([STATES.query("state == 1").assign(state=n) for n in range(3)])
    with pytest.warns(rl.DataWarning, match="A is estimated at 0"):
        result = fit(copies, model="full")
    assert not result.credibility.any()


def test_the_shortcut_is_doubted_for_a_latecomer_and_a_negative_premium_always():
    with pytest.warns(rl.DataWarning, match="contract 4 lies far from the centre"):
        fit(STATES.query("state != 4 or quarter > 9"), model="separate")
    with pytest.warns(rl.DataWarning, match="below 0 at time -100"):
        fit().premiums_at(-100)


def test_labels_stay_text():
    result = fit(STATES.assign(state=STATES["state"].map(r"<script>$\bad{}$".format)))
    assert "<script>" not in result._repr_html_()
    assert result.plot()._repr_png_().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("frame", "options", "message"),
    [
        (STATES, {"time": "year"}, "time='year' is not a column"),
        (STATES.assign(quarter=STATES["quarter"].map("Q{}".format)), {}, "not a number"),
        (pd.concat([STATES, STATES.head(1)]), {}, "comes a second time"),
        (STATES.query("quarter == 1"), {}, "no trend"),
        (STATES.query("quarter < 3"), {}, "three observed periods"),
        (STATES.query("state == 1"), {}, "Only one contract"),
        (STATES.eval("ratio = state + 0.1 * quarter"), {}, "exactly on its own line"),
        (STATES, {"model": "full", "max_iterations": 1}, "did not converge"),
        (STATES, {"estimator": "iterative", "max_iterations": 1}, "did not converge"),
        (STATES, {"model": "full", "estimator": "unbiased"}, "estimator must be"),
        (STATES, {"model": "separate", "origin": 0}, "needs origin='centre'"),
        (STATES, {"origin": "start"}, "origin"),
        (STATES, {"origin": 1e12}, "too far"),
        (STATES, {"within": 0}, "greater than 0"),
        (STATES, {"between": [1, 2]}, "2 × 2"),
        (STATES, {"between": [[1, 2], [3]]}, "between must be"),
        (STATES, {"between": [[1, 2], [2, 1]]}, "not a covariance matrix"),
    ],
)
def test_refusals(frame, options, message):
    with pytest.raises(rl.DataError, match=message):
        fit(frame, **options)


YEAR, QUARTER = 2021 + (STATES["quarter"] - 1) // 4, 1 + (STATES["quarter"] - 1) % 4


@pytest.mark.parametrize(
    "codes",
    [
        10 * YEAR + QUARTER,
        YEAR + QUARTER / 10,
        100 * YEAR + 3 * QUARTER,
        10_000 * YEAR + 300 * QUARTER + 30,
    ],
)
def test_dates_written_as_digits_are_doubted(codes):
    with pytest.warns(rl.DataWarning, match="jump at each new year"):
        fit(STATES.assign(quarter=codes))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("first", "step"), [(2021, 0.25), (2021, 1), (202_101, 1), (20_101_231, 10_000), (19_000, 91)]
)
def test_evenly_spaced_times_are_not_doubted_and_are_shown_in_full(first, step):
    result = fit(STATES.assign(quarter=first + step * (STATES["quarter"] - 1)))
    assert_close(result.premiums, fit().premiums)
    assert f"premiums at time {first + 12 * step:.0f};" in repr(result)


def test_a_fraction_of_a_year_is_shown():
    shown = repr(fit(STATES.assign(quarter=2021 + STATES["quarter"] / 4), origin=2022.5))
    assert "premiums at time 2024.25; levels at 2022.5\n" in shown


def test_contracts_that_renew_on_different_days_are_priced_a_whole_period_ahead():
    staggered = STATES.assign(quarter=STATES["quarter"] + STATES["state"] / 100)
    assert fit(staggered).at == pytest.approx(13.05)
