"""The model of payments with known parameters: the thesis's tables, and simulation."""

import numpy as np
import pytest

import reserving_lib as rl
from reserving_lib.experiments.payment_book import draw_counts, draw_payments
from reserving_lib.methods.individual.cells import within_quantiles
from reserving_lib.methods.individual.delays import unreported_share
from reserving_lib.methods.individual.published import REPORTING_RATES, published_cells
from tests.support import assert_close, reference

THESIS = rl.two_lines_model()


def three_lines(power, omega=(0.5, 1, 3)):
    """More origins than lags, and nothing in proportion."""
    rng = np.random.default_rng(1)
    lam = rng.uniform(50, 200, (3, 3, 2))
    psi = rng.uniform(0.3, 1, lam.shape) * lam ** (2 - power)
    counts = rng.integers(2, 9, lam.shape)
    return rl.PaymentModel(counts, lam, psi, shock=0.6, power=power, count_dispersions=omega)


@pytest.mark.parametrize(("at", "line"), [(0, "bodily"), (1, "material")])
def test_each_line_has_the_reference_values(at, line):
    expected, effects = reference(f"tweedie.{line}"), THESIS.effects()[line]
    assert_close(THESIS.summary().loc[line, ["mean", "std"]], [expected["mean"], expected["std"]])
    assert_close(THESIS.count_dispersions[at], expected["count_dispersion"])
    assert_close(effects.loc["lag", "η"], expected["count_lag_effects"])
    for name, symbol in [("lambda", "λ"), ("gamma", "ψ")]:
        for axis in ("origin", "lag"):
            assert_close(effects.loc[axis, symbol], expected[f"{name}_{axis}"])


def test_the_portfolio_has_the_reference_values():
    expected = reference("tweedie.both")
    assert_close(THESIS.std, expected["std"])
    assert_close(THESIS.correlation().loc["bodily", "material"], expected["correlation"])
    assert_close(THESIS.covariance().to_numpy().sum(), expected["std"] ** 2)
    assert_close(np.sum(published_cells("amount") * THESIS.grid.future), expected["real_run_off"])


def test_tables_6_10_and_6_11():
    shares = [unreported_share(rate, [3, 2, 1, 0], accidents="start") for rate in REPORTING_RATES]
    printed = [
        [0.0001396567, 0.0012846841, 0.0118176437, 0.1087089865],
        [0.0000018604, 0.0000503741, 0.0013639701, 0.0369319655],
    ]
    # The rates are printed to seven digits, and the shares to ten decimals.
    np.testing.assert_allclose(shares, printed, rtol=2e-6, atol=5e-11)
    claims = np.round(np.array([[143.8562], [4578.33]]) * shares, 2)
    assert_close(claims, [[0.02, 0.18, 1.70, 15.64], [0.01, 0.23, 6.24, 169.09]])


def test_table_6_14():
    effects = THESIS.effects().xs("η", axis=1, level=1).loc["origin"].round(4)
    assert_close(effects["bodily"], [1, 0.9470, 1.0238, 1.0109, 1.1491])
    assert_close(effects["material"], [1, 1.0824, 1.2021, 1.2162, 1.2783])


def test_tables_6_16_and_6_17_to_the_rounding_of_table_6_15():
    means = [12_862.18, 147_448.56, 611_961.23, 1_460_605.85, 2_232_877.82]
    stds = [7552.47, 58_711.63, 282_368.22, 427_491.17, 515_736.96]
    assert_close(THESIS.means()["Portfolio"][1:], means, rtol=2e-4)
    assert_close(THESIS.stds()["Portfolio"][1:], stds, rtol=2e-4)


def test_table_6_18_within_monte_carlo_error_but_for_one_figure():
    printed = [
        [1_509_165, 395_729, 1_599_916, 2_228_672, 3_083_633],
        [723_196, 185_632, 719_964, 959_677, 1_588_538],
        [2_232_361, 516_212, 2_311_728, 3_128_352, 4_420_725],
    ]
    runs = np.array([THESIS.simulate(10_000, seed).lines() for seed in range(20)])
    # The thesis made as many draws as ten of these runs.
    error = runs.std(axis=0, ddof=1) * np.sqrt(1 / 20 + 1 / 10)
    gaps = runs.mean(axis=0) - printed
    # One figure is 0.1% low, which is over three errors. It is the one that depends most on the
    # law of the counts, of which the thesis states only two moments.
    assert np.argwhere(np.abs(gaps) > 3 * error).tolist() == [[1, 2]]
    assert abs(gaps[1, 2]) < 0.002 * printed[1][2]


def test_trimming_turns_tables_6_4_and_6_5_into_6_8_and_6_9():
    K = published_cells("payments", trimmed=False).astype(int)
    cell = np.repeat(np.arange(K.size), K.ravel())
    kept = within_quantiles(cell, np.random.default_rng(0).random(len(cell)), 0.01)
    assert_close(THESIS.grid.total(cell[kept]), published_cells("payments"))


def assert_moments_agree(by_line, model):
    gaps = by_line - model.means().iloc[-1, :-1].to_numpy()
    products = gaps[:, :, None] * gaps[:, None] - model.covariance().to_numpy()
    for terms in (gaps, products):
        assert (np.abs(terms.mean(axis=0)) < 4 * terms.std(axis=0) / len(terms) ** 0.5).all()


@pytest.mark.parametrize("power", [1, 1.5, 2])
def test_the_simulation_agrees_with_the_closed_forms(power):
    model = three_lines(power)
    run_off = model.simulate(100_000)
    assert_moments_agree(run_off.by_line.to_numpy(), model)
    assert_close(run_off.by_origin.std(), model.stds()["Portfolio"][:-1], rtol=0.02)
    assert_close(run_off.by_line.sum(axis=1), run_off.totals)


@pytest.mark.parametrize("power", [1, 1.5, 2])
def test_payments_drawn_one_by_one_agree_with_the_closed_forms(power):
    model, rng, draws = three_lines(power), np.random.default_rng(0), 20_000
    # The one future cell, repeated as that many origins of one lag.
    copies = [np.repeat(t[:, 2:, 1:], draws, 1) for t in (model.counts, model.own_means)]
    many = model.replace(
        counts=copies[0],
        own_means=copies[1],
        dispersions=model.dispersions[:, 2:, 1:],
        origins=None,
    )
    cell, amounts, _ = draw_payments(many, draw_counts(many, rng), rng)
    assert_moments_agree(many.grid.total(cell, amounts)[..., 0].T, model)


def test_with_shock_keeps_each_payments_mean_and_variance():
    changed = THESIS.with_shock(0.2, power=1.3)
    variances = [
        m.shock * m.loadings**2 + m.dispersions * m.own_means**m.power for m in (THESIS, changed)
    ]
    assert_close(changed.mean_payments, THESIS.mean_payments)
    assert_close(*variances)
    with pytest.raises(rl.DataError, match=r"bodily, origin 2002, lag 0.*below 0\.3249"):
        THESIS.with_shock(0.33)


def test_shares_and_diversification_at_their_limits():
    twins = rl.PaymentModel(np.full((2, 2, 2), 1e12), 100, 1, shock=0.5, power=2)
    assert_close(twins.shares().iloc[-1, :2], [1 / 3, 1], rtol=1e-6)
    assert twins.simulate(2000).diversification(0.9) == pytest.approx(0, abs=1e-4)
    independent_normals = twins.replace(shock=0).simulate(50_000)
    assert independent_normals.diversification(0.9) == pytest.approx(1 - 0.5**0.5, abs=0.02)


def test_a_seed_repeats_the_book_and_the_book_has_the_published_counts():
    book = rl.simulate_book(seed=3)
    assert book.equals(rl.simulate_book(seed=3))
    paid = book.dropna()
    origin = paid.accident_date.dt.year
    counts = paid.groupby(["line", origin, paid.payment_date.dt.year - origin]).size()
    assert counts.tolist() == [K for K in published_cells("payments").ravel() if K]
    assert (
        (paid.accident_date <= paid.report_date) & (paid.report_date <= paid.payment_date)
    ).all()


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"counts": [[1, 2], [3, 4]]}, "lines by origins by lags"),
        ({"own_means": [1, 2, 3, 4, 5]}, "own_means has shape"),
        ({"own_means": -1}, "own_means is -1"),
        ({"dispersions": 0}, "bodily, origin 1999, lag 0"),
        ({"shock": -0.1}, "shock must be 0 or more"),
        ({"power": 3}, "from 1"),
        ({"lines": ["a", "a"]}, "2 different labels"),
        ({"count_dispersions": [1, 2, 3]}, "one for each line"),
        ({"delta": 1}, "one of"),
    ],
)
def test_a_model_that_cannot_be_is_refused(changes, words):
    with pytest.raises(rl.DataError, match=words):
        THESIS.replace(**changes)


def test_no_benefit_is_given_where_a_var_lies_below_its_mean():
    # A law skewed to the right has its median below its mean.
    with pytest.raises(rl.DataError, match="no buffer to save"):
        THESIS.simulate(2000).diversification(0.5)
