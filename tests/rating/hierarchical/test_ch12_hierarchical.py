from functools import cache

import numpy as np
import pandas as pd
import pytest

import reserving_lib as rl
from tests.support import assert_close, reference

STATES = rl.datasets.hachemeister().eval("cohort = 2 - state.isin([1, 3])")
ESTIMATORS = ["buhlmann-gisler", "ohlsson", "iterative"]
each_estimator = pytest.mark.parametrize("estimator", ESTIMATORS)


def fit(frame=STATES, **options):
    return rl.hierarchical(frame, **{"levels": ["cohort", "state"]} | options)


@cache
def ragged(contracts=40, seed=0):
    """Three levels with variances 9, 4 and 1, s² = 2, and contracts of 1 to 4 periods."""
    rng = np.random.default_rng(seed)
    cohort = rng.integers(0, contracts // 4, contracts)
    region = cohort // 3
    level = sum(rng.normal(0, sd, contracts)[at] for sd, at in [(3, region), (2, cohort), (1, ...)])
    i = rng.permutation(np.repeat(np.arange(contracts), rng.integers(1, 5, contracts)))
    w = rng.uniform(0.5, 4, len(i))
    X = rng.normal(50 + level[i], np.sqrt(2 / w))
    return pd.DataFrame(
        {"region": region[i], "cohort": cohort[i], "state": i, "ratio": X, "weight": w}
    )


@each_estimator
def test_agrees_with_actuar(estimator):
    result = fit(estimator=estimator)
    groups = result.summary("cohort")
    ours = {
        "collective_mean": result.collective,
        "between_group_variance": result.between["cohort"],
        "between_contract_variance": result.between["state"],
        "within_variance": result.within,
        "group_means": groups["own mean"],
        "group_weights": groups["weight"],
        "group_credibility": groups["credibility"],
        "group_premiums": groups["premium"],
        "individual_means": result.means,
        "weights": result.weights,
        "credibility": result.credibility,
        "premiums": result.premiums,
    }
    key = f"credibility.hachemeister.hierarchical.{estimator.replace('-', '_')}"
    for name, expected in reference(key).items():
        assert_close(ours[name], expected, rtol=1e-8)
    assert list(result.premiums.index) == [1, 2, 3, 4, 5]


@pytest.mark.parametrize("variances", [(9, 4, 1), (9, 0, 1), (0, 4, 0), (9, 4, 0)])
def test_three_ragged_levels_give_the_best_linear_predictor(variances):
    frame, levels = ragged(), ["region", "cohort", "state"]
    between = dict(zip(levels, variances, strict=True))
    shared = sum(v * np.equal.outer(*[frame[name].to_numpy()] * 2) for name, v in between.items())
    inverse = np.linalg.inv(shared + np.diag(2 / frame["weight"]))
    m = inverse.sum(axis=0) @ frame["ratio"] / inverse.sum()
    result = fit(frame, levels=levels, within=2, between=between)
    assert_close(result.premiums[frame["state"]], m + shared @ inverse @ (frame["ratio"] - m))


@each_estimator
def test_a_large_ragged_portfolio_gives_its_variances_back_and_balances(estimator):
    frame = ragged(100_000)
    result = fit(frame, levels=["region", "cohort", "state"], estimator=estimator)
    assert_close(result.within, 2, rtol=0.02)
    if estimator == "buhlmann-gisler":  # raising each vote to 0 biases it upward
        assert 1 < result.between["state"] < 1.2
    else:
        assert_close(result.between, [9, 4, 1], rtol=0.06)
    assert_close(result.weights @ result.premiums, frame["weight"] @ frame["ratio"])


def test_the_iterative_estimates_solve_their_equations():
    frame = ragged()
    result = fit(frame, estimator="iterative")
    groups = result.summary("cohort")
    above = groups["own mean"][frame.groupby("state")["cohort"].first()].to_numpy()
    a = result.credibility @ (result.means - above) ** 2 / (len(above) - len(groups))
    b = groups["credibility"] @ (groups["own mean"] - result.collective) ** 2 / (len(groups) - 1)
    assert_close(result.between, [b, a])


@each_estimator
def test_one_level_is_buhlmann_straub(estimator):
    kind = "iterative" if estimator == "iterative" else "unbiased"
    expected = reference(f"credibility.hachemeister.buhlmann_straub.{kind}")["premiums"]
    assert_close(fit(levels=["state"], estimator=estimator).premiums, expected)


@each_estimator
def test_a_negative_variance_gives_its_level_no_credibility(estimator):
    with pytest.warns(rl.DataWarning, match="level 'cohort' is estimated at -"):
        result = fit(STATES.eval("cohort = state.isin([1, 4])"), estimator=estimator)
    assert_close(result.summary("cohort")["premium"], [result.collective] * 2)

    twins = pd.concat([STATES.eval(f"cohort = state\nstate = state + {n}") for n in (0, 10)])
    with pytest.warns(rl.DataWarning, match="level 'state' is estimated at -"):
        result = fit(twins, estimator=estimator)
    kind = "iterative" if estimator == "iterative" else "unbiased"
    pooled = rl.buhlmann_straub(twins, contract="cohort", within=result.within, estimator=kind)
    assert not result.credibility.any()
    assert_close(result.premiums, np.tile(pooled.premiums, 2))


@each_estimator
def test_constant_ratios_are_their_own_premiums(estimator):
    with pytest.warns(rl.DataWarning, match="Nothing varies"):
        result = fit(STATES.eval("ratio = 10 * cohort + state"), estimator=estimator)
    assert_close(result.premiums, [11, 22, 13, 24, 25])


def test_periods_and_contracts_with_no_weight_are_missing():
    empty = pd.DataFrame({"cohort": [1, 1, 3], "state": [1, 6, 7], "weight": 0, "ratio": np.nan})
    with pytest.warns(rl.DataWarning, match="no observed period"):
        result = fit(pd.concat([STATES, empty], ignore_index=True))
    plain = fit()
    newcomers = [plain.summary("cohort")["premium"][1], plain.collective]
    assert_close(result.premiums, [*plain.premiums, *newcomers])


def test_a_group_of_one_has_no_vote():
    alone = fit(STATES.eval("cohort = state == 1"))
    rest = rl.buhlmann_straub(STATES.query("state > 1"), contract="state", within=alone.within)
    assert_close(alone.between["state"], rest.between)


def test_labels_that_start_again_in_each_group_are_kept_apart():
    result = fit(STATES.assign(state=STATES["state"].map({1: "x", 3: "y", 2: "x", 4: "y", 5: "z"})))
    assert_close(result.premiums[2, "y"], fit().premiums[4])


def test_a_contract_in_two_groups_is_doubted():
    with pytest.warns(rl.DataWarning, match="'state' 1 is in more than one group"):
        fit(STATES.assign(cohort=STATES["cohort"].where(STATES.index > 0, 2)))


@each_estimator
@pytest.mark.parametrize("unit", [1e-30, -1e30])
def test_units_and_order_do_not_matter(estimator, unit):
    scaled = STATES.assign(ratio=STATES["ratio"] * unit, weight=STATES["weight"] * abs(unit))
    result = fit(scaled[::-1], estimator=estimator)
    assert_close(result.premiums / unit, fit(estimator=estimator).premiums)


@pytest.mark.parametrize(
    ("frame", "options", "message"),
    [
        (STATES, {"levels": "state"}, "must be a list"),
        (STATES, {"levels": ["state", "cohort"]}, "Only one 'cohort' is observed in each"),
        (STATES.assign(cohort=1), {}, "Only one 'cohort' is observed,"),
        (STATES.query("quarter == 1"), {}, "two observed periods"),
        (STATES, {"estimator": "best"}, "estimator must be"),
        (STATES, {"between": [1, 2]}, "must be a dict"),
        (STATES, {"between": {"county": 1}}, "must be a dict"),
        (STATES, {"between": {"state": -1}}, "is a variance"),
        (STATES, {"estimator": "iterative", "max_iterations": 1}, "did not converge"),
    ],
)
def test_refusals(frame, options, message):
    with pytest.raises(rl.DataError, match=message):
        fit(frame, **options)
