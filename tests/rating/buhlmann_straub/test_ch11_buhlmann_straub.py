import numpy as np
import pandas as pd
import pytest

import reserving_lib as rl
from reserving_lib.rating.base.panel import read_panel
from reserving_lib.rating.buhlmann_straub import formulas
from reserving_lib.rating.buhlmann_straub.iteration import bichsel_straub
from reserving_lib.rating.buhlmann_straub.method import fit_panel
from tests.support import assert_close, reference

STATES = rl.datasets.hachemeister()


def fit(frame=STATES, **options):
    return rl.buhlmann_straub(frame, contract="state", ratio="ratio", weight="weight", **options)


def panel(*histories):
    rows = [(i, x, 1.0) for i, history in enumerate(histories) for x in history]
    return pd.DataFrame(rows, columns=["state", "ratio", "weight"])


@pytest.mark.parametrize(
    ("key", "options"),
    [
        ("buhlmann", {"weight": None}),
        ("buhlmann_straub.unbiased", {}),
        ("buhlmann_straub.iterative", {"estimator": "iterative"}),
    ],
)
def test_agrees_with_actuar(key, options):
    result = rl.buhlmann_straub(STATES, contract="state", **options)
    ours = {
        "collective_mean": result.collective,
        "individual_means": result.means,
        "weights": result.weights,
        "between_variance": result.between,
        "within_variance": result.within,
        "credibility": result.credibility,
        "premiums": result.premiums,
    }
    for name, expected in reference(f"credibility.hachemeister.{key}").items():
        assert_close(ours[name], expected)
    assert list(result.premiums.index) == [1, 2, 3, 4, 5]


def test_norbergs_drivers():
    expected, totals = reference("charpentier.norberg"), rl.datasets.norberg()["years_with_a_claim"]
    assert list(totals) == expected["years_with_a_claim"]
    result = rl.buhlmann(panel(*(np.arange(10) < n for n in totals)), contract="state")
    assert_close(
        [result.collective, result.within, result.between, result.credibility[0]],
        [expected[name] for name in ("mean", "within", "between", "credibility")],
    )
    assert_close(result.premiums[[0, 8, 16]], [0.0469588, 0.4526465, 0.3850319], rtol=1e-6)


def test_an_unbalanced_panel_worked_by_hand():
    # Means 2, 6 and 10 about 16/3, so their weighted squares are 136/3; w − Σ w_i²/w is 11/3.
    result = fit(panel([1, 3], [4, 6, 8], [10]))
    assert_close([result.within, result.between], [10 / 3, (136 / 3 - 20 / 3) / (11 / 3)])


def test_premiums_solve_the_normal_equations():
    frame = STATES.sample(23, random_state=0)
    s2, a, m = 1e8, 5e4, 1500.0
    result = fit(frame, within=s2, between=a, collective=m)
    for state, own in frame.groupby("state"):
        covariance = a + np.diag(s2 / own["weight"])
        b = np.linalg.solve(covariance, np.full(len(own), a))
        assert_close(result.premiums[state], m + b @ (own["ratio"] - m))


def test_estimators_are_unbiased_in_an_unbalanced_panel():
    rng = np.random.default_rng(0)
    state = np.repeat(np.arange(8), [1, 2, 2, 3, 5, 8, 2, 4])
    w, estimates = rng.uniform(1, 20, len(state)), []
    for _ in range(600):
        X = rng.normal(0, 3, 8)[state] + rng.normal(0, np.sqrt(4 / w))
        result = fit(pd.DataFrame({"state": state, "ratio": X, "weight": w}))
        estimates.append([result.within, result.between_estimate])
    errors = np.std(estimates, axis=0) / np.sqrt(len(estimates))
    assert (np.abs(np.mean(estimates, axis=0) - [4, 9]) < 3 * errors).all()


@pytest.mark.parametrize("options", [{}, {"estimator": "iterative"}, {"between": 0}])
def test_the_portfolio_is_in_balance(options):
    result = fit(STATES.iloc[7:50], **options)
    assert_close(result.weights @ result.premiums, STATES.iloc[7:50].eval("ratio * weight").sum())


def test_the_volume_weighted_collective():
    expected = np.average(STATES["ratio"], weights=STATES["weight"])
    assert_close(fit(collective="volume").collective, expected)


def test_bichsel_straub_is_the_limit_of_plain_substitution():
    rng = np.random.default_rng(1)
    w = rng.lognormal(0, 1.5, 12)
    means = rng.normal(0, np.sqrt(0.2 + 1 / w), (200, 12))
    a = np.ones(200)
    for _ in range(4000):
        c = w / (w + 1 / a[:, None])
        m = np.average(means, weights=c, axis=1)
        a = np.maximum((c * (means - m[:, None]) ** 2).sum(axis=1) / 11, 1e-200)
    ours = bichsel_straub(means, w, 1.0)
    np.testing.assert_allclose(ours, a, rtol=1e-6, atol=1e-7)
    assert np.array_equal(ours > 0, formulas.unbiased_between(means, w, 1.0) > 0)
    assert 0 < (ours == 0).sum() < 200


def test_an_iteration_cut_short_says_so():
    with pytest.raises(rl.DataError, match="did not converge"):
        fit(estimator="iterative", max_iterations=1)


@pytest.mark.parametrize("estimator", ["unbiased", "iterative"])
class TestEdges:
    def test_a_negative_estimate_gives_no_credibility(self, estimator):
        with pytest.warns(rl.DataWarning, match="credibility 0"):
            result = fit(panel([0, 10], [1, 10, 7]), estimator=estimator)
        assert list(result.credibility) == [0, 0]
        assert_close(result.premiums, [5.6, 5.6])
        assert result.between == 0

    def test_equal_ratios_are_not_told_apart_by_rounding(self, estimator):
        with pytest.warns(rl.DataWarning, match="credibility 0"):
            result = fit(STATES.assign(ratio=0.1), estimator=estimator)
        assert list(result.premiums) == [0.1] * 5

    def test_steady_contracts_are_fully_credible(self, estimator):
        with pytest.warns(rl.DataWarning, match="credibility 1"):
            result = fit(panel([0.1] * 3, [0.7] * 3), estimator=estimator)
        assert_close([*result.premiums, result.between], [0.1, 0.7, 0.18])

    @pytest.mark.parametrize(("x", "w"), [(1e-50, 1e-50), (1e50, 1e50), (-1e-50, 1e50)])
    def test_units_do_not_matter(self, estimator, x, w):
        scaled = STATES.assign(ratio=STATES["ratio"] * x, weight=STATES["weight"] * w)
        ours = fit(scaled, estimator=estimator).premiums / x
        assert_close(ours, fit(estimator=estimator).premiums)

    def test_a_contract_without_experience_pays_the_collective_premium(self, estimator):
        with pytest.warns(rl.DataWarning, match="Contract 4 has no observed period"):
            result = fit(STATES.eval("weight = weight * (state != 4)"), estimator=estimator)
        without = fit(STATES.query("state != 4"), estimator=estimator)
        assert_close(result.premiums.drop(4), without.premiums)
        assert_close([result.premiums[4], result.credibility[4]], [without.collective, 0])
        assert "nan" not in repr(result).lower()
        assert result.plot()._repr_png_()


def test_a_large_portfolio_recovers_its_parameters_and_displays_briefly():
    rng = np.random.default_rng(0)
    state, w = np.repeat(np.arange(100_000), 4), rng.uniform(0.2, 1, 400_000)
    X = rng.poisson(w * rng.gamma(2, 0.1, 100_000)[state]) / w
    result = fit(pd.DataFrame({"state": state, "ratio": X, "weight": w}), estimator="iterative")
    assert_close([result.collective, result.within, result.between], [0.2, 0.2, 0.02], rtol=0.08)
    assert "of 100,000 contracts" in result._repr_html_()
    assert len(repr(result).splitlines()) < 40


@pytest.mark.parametrize(
    ("frame", "options", "words"),
    [
        (STATES.query("state == 2"), {}, "Only contract 2"),
        (STATES.query("quarter == 2"), {}, "two observed periods"),
        (STATES.head(1), {}, "two observed periods"),
        (STATES, {"estimator": "ohlsson"}, "estimator must be one of"),
        (STATES, {"collective": "mean"}, "collective must be one of"),
        (STATES, {"collective": np.nan}, "collective must be a finite"),
        (STATES, {"between": -1}, "between is a variance"),
        (STATES, {"within": "1"}, "within must be a finite"),
    ],
)
def test_refusals(frame, options, words):
    with pytest.raises(rl.DataError, match=words):
        fit(frame, **options)


def test_labels_stay_text():
    result = fit(STATES.assign(state=STATES["state"].map(r"<script>$\bad{}$".format)))
    assert "<script>" not in result._repr_html_()
    assert result.plot()._repr_png_()


def test_stein_on_the_baseball_data():
    players, expected = (
        rl.datasets.efron_morris().set_index("player"),
        reference("charpentier.stein"),
    )
    X, m, c = players["hits_in_45"] / 45, expected["mean"], expected["factor"]
    result = rl.james_stein(X, variance=m * (1 - m) / 45)
    assert_close(result.premiums, m + c * (X - m))
    assert result.premiums.idxmax() == "Roberto Clemente"


def test_stein_never_reverses_the_order():
    for means in ([1, 2, 3, 2], [2, 2, 2, 2]):
        with pytest.warns(rl.DataWarning, match="common mean"):
            assert list(rl.james_stein(means, variance=10).premiums) == [2] * 4
    with pytest.raises(rl.DataError, match="4 means or more"):
        rl.james_stein([1, 2, 3], variance=1)


def test_a_panel_that_has_been_read_gives_the_same_premiums():
    read = read_panel(STATES, contract="state", ratio="ratio", weight="weight")
    result = fit_panel(read, "Another title", "iterative")
    assert result.method == "Another title"
    assert result.premiums.equals(fit(estimator="iterative").premiums)
    with pytest.raises(rl.DataError, match="not a Panel"):
        rl.buhlmann(read)
