"""The paid-incurred chain: reference values, its own model, settled lags and refusals."""

import numpy as np
import pytest

import reserving_lib as rl
from reserving_lib.data.arrays import hide_future, latest
from reserving_lib.experiments.pic_squares import simulate_pic
from reserving_lib.methods.paid_incurred_chain import formulas
from tests.support import assert_close, reference

pic, triangle = rl.paid_incurred_chain, rl.Triangle.from_cumulative


def book(name):
    return tuple(map(getattr(rl.datasets, name), ["paid", "incurred"]))


def changed(tri, *cells):
    table = tri.cumulative.copy()
    for cell, value in cells:
        table[cell] = value
    return rl.Triangle(table, tri.origins, tri.lags)


PAID, INCURRED = book("quarg_mack")
FIT = pic(PAID, INCURRED)
SHARES_PAID = [0.81, 0.92, 0.95, 0.97, 0.99, 1.0]


@pytest.mark.parametrize("name", ["quarg_mack", "usaa"])
def test_reference_values(name):
    fit, expected = pic(*book(name)), reference(f"pic.{name}.exact")
    names = {"se": "std_errors", "total_se": "total_std_error"}
    for key, value in expected.items():
        assert_close(getattr(fit, names.get(key, key)), value, rtol=1e-6)


@pytest.mark.parametrize(
    ("name", "expected"), [("french1", (166_861, 9_557)), ("french2", (58_920, 18_699))]
)
def test_french_books_with_their_blank_cells(name, expected):
    fit = pic(*book(name))
    assert (round(fit.total_reserve), round(fit.total_std_error)) == expected


def by_conditioning(P, C, d, mean, variance):
    """Means and covariances of every paid cell, from the joint law of all the log cells."""
    origins, lags = P.shape
    up_to = np.tri(lags)
    of_paid = np.hstack([up_to, np.zeros((lags, lags - 1))])
    of_incurred = np.hstack([np.ones((lags, lags)), (up_to - 1)[:, 1:]])
    rows = np.kron(np.eye(origins), np.vstack([of_paid, of_incurred]))
    same_theta = np.kron(np.ones((origins, origins)), np.diag(variance))
    K = rows @ (np.diag(np.tile(d, origins)) + same_theta) @ rows.T
    m, logs = rows @ np.tile(mean, origins), np.log(np.hstack([P, C])).ravel()
    seen = ~np.isnan(logs)
    gain = np.linalg.solve(K[np.ix_(seen, seen)], K[seen]).T
    m, K = m + gain @ (logs - m)[seen], K - gain @ K[seen]
    with np.errstate(over="ignore"):  # incurred alone says nothing of the earlier paid cells
        means = np.exp(m + np.diag(K) / 2)
    last = np.arange(origins) * 2 * lags + lags - 1
    covariances = np.outer(means[last], means[last]) * np.expm1(K[np.ix_(last, last)])
    return means.reshape(origins, -1)[:, :lags], covariances


def test_priors_and_blank_cells_against_conditioning_on_every_cell():
    # No origin is closed, so that no convention is involved.
    P, C = (np.delete(tri.cumulative, 0, axis=0) for tri in (PAID, INCURRED))
    P[1, 2] = P[0, 0] = C[2, 1] = C[0, :2] = C[3, 0] = np.nan
    ratios, worth = np.array([[2, 1.1, 1.05, 1.02, 1.01, 1.01], [1.5, 1, 1, 1, 1, 0.99]]), 3
    d = np.append(FIT.sigma2, FIT.tau2) + 1e-3
    fit = pic(
        *(rl.Triangle(table, PAID.origins[1:], PAID.lags) for table in (P, C)),
        prior_paid=ratios[0], prior_incurred=ratios[1], prior_weight=worth,
        sigma2=d[:7], tau2=d[7:],
    )  # fmt: skip
    mean, variance = np.append(7, np.log(ratios)), np.append(1e4, d[1:] / worth)
    square, covariances = by_conditioning(P, C, d, mean, variance)
    future = fit.triangle.future
    assert_close(fit.completed[future], square[future], rtol=1e-6)
    assert_close(fit.mseps, np.diag(covariances), rtol=1e-6)
    assert_close(fit.total_msep, covariances.sum(), rtol=1e-6)


def test_each_source_alone_against_conditioning():
    # With the oldest origin settled, closing it at its paid amount loses nothing.
    incurred, d = changed(INCURRED, ((0, 6), 2131)), FIT.variances + 1e-2
    table = pic(PAID, incurred, sigma2=d[:7], tau2=d[7:]).by_source()
    blank = np.full(PAID.shape, np.nan)
    for name, P, C in [
        ("paid alone", PAID.cumulative, blank),
        ("incurred alone", blank, incurred.cumulative),
    ]:
        square, covariances = by_conditioning(P, C, d, np.eye(13)[0] * 7, np.full(13, 1e4))
        assert_close(table["reserve", name].iloc[:-1] + PAID.latest, square[:, -1], rtol=1e-5)
        assert_close(table["std error", name]["Total"] ** 2, covariances.sum(), rtol=1e-5)


def test_the_error_against_books_simulated_from_the_model():
    draws, rng = 20_000, np.random.default_rng(0)
    P, C = simulate_pic(FIT.posterior.mean, FIT.variances, draws=draws, rng=rng)
    law = formulas.from_both(hide_future(P), hide_future(C), FIT.variances, FIT.prior, FIT.fixed)
    predicted = latest(hide_future(P)) * law.growth
    one = pic(*(triangle(hide_future(S[0])) for S in (P, C)), sigma2=FIT.sigma2, tau2=FIT.tau2)
    assert_close(one.ultimates, predicted[0])
    misses, covariances = P[..., -1] - predicted, law.covariances(predicted).mean(axis=0)
    assert_close(np.sqrt(np.mean(misses.sum(axis=1) ** 2)), np.sqrt(covariances.sum()), rtol=0.02)
    assert_close(np.sqrt(np.mean(misses**2, axis=0))[1:], np.sqrt(np.diag(covariances))[1:], 0.03)


def test_the_simulation_has_the_closed_form_moments():
    fit = pic(*book("french1"))
    simulation = fit.simulate(100_000, seed=0)
    assert abs(simulation.mean - fit.total_reserve) < 4 * simulation.mean_error
    assert_close(simulation.std, fit.total_std_error, rtol=0.01)
    assert_close(fit.simulate(50, seed=0).totals, simulation.totals[:50])


@pytest.mark.parametrize("unit", [1e-9, 1e12])
def test_the_unit_does_not_matter(unit):
    fit = pic(*book("french2"))
    scaled = pic(*(triangle(tri.cumulative * unit) for tri in book("french2")))
    assert_close(scaled.summary().iloc[:, :6] / unit, fit.summary().iloc[:, :6], rtol=1e-7)


def test_reserves_are_from_paid_and_ibnr_from_incurred():
    assert_close(FIT.reserves - FIT.ibnr, INCURRED.latest - PAID.latest)
    assert "PAID" in FIT.conventions["reserve"]
    assert "INCURRED" in FIT.conventions["IBNR"]
    assert "case reserves of 43" in FIT.conventions["tail"]


def settled(lag):
    """The book, with every claim paid by this lag, and no movement afterwards."""
    P, C = PAID.cumulative.copy(), INCURRED.cumulative.copy()
    P[:, lag:] = C[:, lag:] = np.where(PAID.future[:, lag:], np.nan, P[:, [lag]])
    return P, C


@pytest.mark.parametrize("rule", ["log-linear", "mack"])
def test_lags_where_nothing_moves_change_nothing(rule):
    P, C = settled(3)
    fit = pic(triangle(P), triangle(C), last_sigma=rule)
    short = pic(triangle(P[:, :4]), triangle(C[:, :4]))
    assert (fit.reserves.iloc[:4] == 0).all()
    assert (fit.std_errors.iloc[:4] == 0).all()
    assert_close(fit.summary(), short.summary())
    assert_close(fit.by_source(), short.by_source())
    assert (fit.simulate(100).outcomes[:, :4] == 0).all()


def test_lags_where_paid_equals_incurred_and_both_move():
    C = np.where(np.arange(7) >= 3, PAID.cumulative, INCURRED.cumulative)
    fit = pic(PAID, rl.Triangle(C, PAID.origins, PAID.lags))
    assert_close(fit.reserves.iloc[:4], rl.chain_ladder(PAID).reserves.iloc[:4], rtol=0.02)


def test_an_incurred_triangle_that_never_moves_is_believed():
    C = np.where(PAID.future, np.nan, np.array([[2131, 2400, 4600, 6100, 5000, 4700, 7000]]).T)
    fit = pic(PAID, rl.Triangle(C, PAID.origins, PAID.lags))
    assert_close(fit.ultimates, C[:, 0])
    assert fit.total_std_error == 0


def test_a_case_reserve_that_cannot_run_off_is_flagged():
    P, C = settled(3)
    C[2, 3:5] += 50
    with pytest.warns(rl.DataWarning, match="cannot meet for origin 2"):
        assert pic(triangle(P), triangle(C)).reserves[2] == 0


@pytest.mark.parametrize(
    ("paid", "incurred", "options", "message"),
    [
        (PAID, changed(INCURRED, ((0, 6), 2500)), {}, "no tail"),
        (changed(PAID, ((1, 0), 1e-3)), changed(INCURRED, ((1, 0), 2e-3)), {}, "twice its median"),
        (PAID, INCURRED, {"prior_paid": 0.1, "prior_weight": 0.01}, "not logarithms"),
        (PAID, INCURRED, {"prior_paid": SHARES_PAID, "prior_weight": 0.01}, "shares paid"),
        (PAID, INCURRED, {"prior_incurred": 105, "prior_weight": 1e-4}, "prior_incurred expects"),
        (changed(PAID, ((6, 0), 20)), INCURRED, {}, "origin 2007, one triangle projects over"),
        (PAID, changed(INCURRED, ((5, 1), 44_060)), {}, "origin 2006, one triangle projects over"),
    ],
)
def test_doubtful_cases_warn(paid, incurred, options, message):
    with pytest.warns(rl.DataWarning, match=message):
        pic(paid, incurred, **options)


def test_a_wild_projection_from_one_triangle_is_flagged_though_the_joint_one_is_calm():
    fit = pic(changed(PAID, ((2, 0), 1)), INCURRED)
    with pytest.warns(rl.DataWarning, match="Given paid alone, the mean ultimate of origin 2007"):
        fit.by_source()


@pytest.mark.parametrize(
    ("paid", "incurred", "options", "message"),
    [
        (PAID, rl.datasets.usaa("incurred"), {}, "origins of the two triangles differ"),
        (changed(PAID, ((2, 0), 0)), INCURRED, {}, "paid amount at .*2003.* zero or negative"),
        (PAID, changed(INCURRED, ((6, 0), -5)), {}, "incurred amount at .*2007"),
        (
            PAID,
            changed(INCURRED, (([0, 1, 2, 3, 4, 5], [1] * 5 + [0]), np.nan)),
            {},
            "incurred link ratio of lag 2",
        ),
        (triangle([[1, 2], [1]]), triangle([[2, 2], [3]]), {}, "variance of lag 1"),
        (PAID, INCURRED, {"prior_paid": 1.1}, "prior_weight"),
        (PAID, INCURRED, {"prior_weight": 2}, "prior_paid"),
        (PAID, INCURRED, {"prior_paid": 1.1, "prior_weight": -1}, "zero or more"),
        (PAID, INCURRED, {"prior_incurred": -0.1, "prior_weight": 1}, "positive link ratios"),
        (PAID, INCURRED, {"prior_paid": [1.1] * 7, "prior_weight": 1}, "needs 6"),
        (PAID, INCURRED, {"tau2": 0}, "tau2 is 0 at lag 1"),
        (PAID, INCURRED, {"sigma2": "large"}, "sigma2"),
        (PAID, INCURRED, {"last_sigma": "linear"}, "last_sigma"),
    ],
)
def test_refusals(paid, incurred, options, message):
    with pytest.raises(rl.DataError, match=message):
        pic(paid, incurred, **options)
