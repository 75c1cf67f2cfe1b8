"""The three estimators of a GNL law, and the labs on a student's sample."""

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

import reserving_lib as rl
from reserving_lib import labs
from reserving_lib.distributions.gnl.distance import cf_covariance
from reserving_lib.distributions.gnl.fit import METHODS, asymptotic_covariance
from reserving_lib.distributions.gnl.likelihood import condense, log_density_and_scores
from reserving_lib.distributions.gnl.moments import match_cumulants
from reserving_lib.experiments.gnl_estimators import repeated_gnl_fits
from tests.support import assert_close

LAW = rl.GNL(0.1, 0.25, 2, 3, 0.4)
SAMPLE = LAW.rvs(2000, seed=0)
each_method = pytest.mark.parametrize("method", METHODS)


@pytest.mark.parametrize("law", [LAW, -LAW, rl.GNL(0.0023, 0.0056**2, 117.2474, 90.8765)], ids=repr)
def test_exact_cumulants_give_back_the_law(law):
    cumulants = np.array([law.cumulant(r) for r in range(1, 6)])
    for rho in (None, law.rho):
        assert match_cumulants(cumulants, rho).args == pytest.approx(law.args, 1e-9)


@each_method
@pytest.mark.parametrize("rho", [None, LAW.rho])
def test_a_large_sample_gives_back_the_law(method, rho):
    fit = rl.fit_gnl(LAW.rvs(1_000_000 if method == "moments" else 200_000, 1), method, rho=rho)
    free = len(fit.std_errors)
    assert (np.abs(np.subtract(fit.law.args, LAW.args))[:free] < 3 * fit.std_errors).all()
    assert (fit.std_errors < 0.2 * np.array(LAW.args[:free])).all()


def test_scores_are_derivatives_of_the_log_density():
    x, theta = np.array([-4, 0, 0.3, 9]), np.array(LAW.args)
    steps = 1e-5 * np.eye(5)
    slopes = [(rl.GNL(*theta + h).logpdf(x) - rl.GNL(*theta - h).logpdf(x)) / 2e-5 for h in steps]
    assert_close(log_density_and_scores(LAW, x)[1], slopes, rtol=1e-6)


def test_likelihood_reaches_the_maximum_of_the_closed_form():
    x = rl.GNL(0.1, 0.25, 2, 3).rvs(2000, seed=0)
    best = optimize.minimize(
        lambda v: -rl.GNL(v[0], *np.exp(v[1:])).logpdf(x).sum(), [0, -1, 1, 1], method="BFGS"
    )
    fit = rl.fit_gnl(x, rho=1)
    assert fit.log_likelihood == pytest.approx(-best.fun, abs=1e-3)
    assert fit.law.args[1:4] == pytest.approx(np.exp(best.x[1:]), 2e-3)


@pytest.mark.parametrize("size", [150, 3000, 100_000])
def test_condensing_keeps_the_log_likelihood(size):
    law = rl.GNL(0.1, 0.25, 2, 3)
    x = law.rvs(size, seed=0)
    points, weights = condense(x)
    assert len(points) < 200
    assert size * weights @ law.logpdf(points) == pytest.approx(law.logpdf(x).sum(), abs=0.02)


def test_information_is_the_curvature_of_the_expected_log_likelihood():
    x, step = np.linspace(-8, 12, 201, retstep=True)
    mass, theta = LAW.pdf(x) * step, np.array(LAW.args)
    mean_score = lambda at: log_density_and_scores(rl.GNL(*at), x)[1] @ mass  # noqa: E731
    curvature = [(mean_score(theta - h) - mean_score(theta + h)) / 2e-5 for h in 1e-5 * np.eye(5)]
    assert_close(np.linalg.inv(asymptotic_covariance(LAW)), curvature, rtol=1e-5)


def test_covariance_of_cosines_and_sines_matches_integration():
    x, step = np.linspace(-10, 14, 481, retstep=True)
    t = np.array([0.5, 1.3, 4])
    waves = np.vstack([np.cos(np.outer(t, x)), np.sin(np.outer(t, x))])
    assert_close(cf_covariance(LAW, t), np.cov(waves, aweights=LAW.pdf(x) * step, ddof=0), 1e-7)


@pytest.mark.parametrize("method", ["moments", "distance"])
def test_standard_errors_match_the_spread_of_simulated_fits(method):
    law, size, samples = 3 + rl.GNL(0.1, 0.25, 2, 2.5), 10_000, 60
    fits = repeated_gnl_fits(law, size=size, samples=samples, methods=[method], rho_given=True)
    expected = np.sqrt(np.diag(asymptotic_covariance(law, method, rho_given=True)) / size)
    # A standard deviation of 60 values has a relative error of 9%.
    assert fits[["mu", "sigma2", "alpha", "beta"]].std().to_numpy() == pytest.approx(expected, 0.28)


@each_method
def test_no_method_beats_the_cramer_rao_bound(method):
    excess = asymptotic_covariance(LAW, method) - asymptotic_covariance(LAW)
    assert np.linalg.eigvalsh(excess).min() > -1e-9


@each_method
@pytest.mark.parametrize(("shift", "scale"), [(0, 1e-30), (5e12, -1e9)])
def test_fits_follow_a_change_of_units(method, shift, scale):
    plain, moved = rl.fit_gnl(SAMPLE, method), rl.fit_gnl(shift + scale * SAMPLE, method)
    assert np.divide(moved.law.args, (shift + scale * plain.law).args) == pytest.approx(1, 2e-3)
    assert moved.std_errors["rho"] == pytest.approx(plain.std_errors["rho"], 1e-2)


@pytest.mark.parametrize("method", ["likelihood", "distance"])
@pytest.mark.parametrize(
    ("sample", "options", "words"),
    [
        (SAMPLE, {"max_steps": 1}, "did not converge"),
        (stats.norm.ppf(np.arange(1, 500) / 500), {}, "heavier tails"),
        (np.random.default_rng(0).exponential(size=500), {}, "beta goes to infinity"),
        (np.append(SAMPLE, SAMPLE + 30), {}, "does not describe"),
    ],
    ids=["cut short", "normal", "exponential", "two humps"],
)
def test_a_doubtful_fit_says_so_and_has_no_errors(method, sample, options, words):
    with pytest.warns(rl.DataWarning, match=words):
        fit = rl.fit_gnl(sample, method, **options)
    assert fit.converged == (words != "did not converge")
    assert words in repr(fit)
    assert words in fit._repr_html_()
    with pytest.raises(rl.DataError, match="no standard errors"):
        _ = fit.std_errors


@pytest.mark.parametrize(
    ("sample", "options", "words"),
    [
        (np.arange(20), {"method": "moments"}, "excess kurtosis is -1.2"),
        (np.append(SAMPLE, -SAMPLE), {"method": "moments"}, "between 0 and 4/3"),
        (np.append(SAMPLE, 50), {"method": "moments"}, "negative sigma2"),
        (SAMPLE, {"method": "moments", "rho": 0.01}, "skewness is too large"),
        ([1.0] * 50, {}, "1 different values"),
        ([*SAMPLE[:20], np.nan], {}, r"sample\[20\]"),
        (SAMPLE.reshape(2, -1), {}, "flat list"),
        (list("abcdefghijkl"), {}, "list of numbers"),
        (pd.date_range("2020", periods=30), {}, "real numbers"),
        (1e200 * SAMPLE, {}, "other units"),
        (SAMPLE, {"method": "mle"}, "'likelihood'"),
        (SAMPLE, {"rho": 0}, "rho must lie"),
        (SAMPLE, {"weights": "equal"}, "belong to"),
        (SAMPLE, {"method": "distance", "points": [1, 2, 2]}, "3 to 200"),
        (SAMPLE, {"method": "distance", "points": [100, 200, 300]}, "almost nothing"),
    ],
)
def test_refusals(sample, options, words):
    with pytest.raises(rl.DataError, match=words):
        rl.fit_gnl(sample, **options)


@pytest.mark.parametrize("stray", [25, 100, 1e6])
@pytest.mark.parametrize("points", [None, np.arange(1, 9)])
def test_a_mistyped_price_does_not_move_the_distance_estimate(stray, points):
    # One wrong price makes two wrong returns.
    with pytest.warns(rl.DataWarning, match="little say"):
        fit = rl.fit_gnl(np.append(SAMPLE, [stray, -stray]), "distance", points=points)
    assert fit.law.std() == pytest.approx(LAW.std(), 0.05)
    assert fit.law.ppf(0.995) == pytest.approx(LAW.ppf(0.995), 0.1)


@pytest.mark.filterwarnings("error")
def test_the_jumps_of_a_very_heavy_law_are_not_called_stray():
    sample = rl.GNL(0, 0.01, 2, 3, 0.02).rvs(10_000, seed=0)
    assert np.abs(sample).max() > 30 * np.std(np.sort(sample)[50:-50])
    assert not rl.fit_gnl(sample, "distance").doubt


def test_a_sample_of_nearly_all_zeros_is_doubted():
    with pytest.warns(rl.DataWarning):
        assert rl.fit_gnl(np.append(np.zeros(2000), SAMPLE[:12]), "distance").doubt


def test_labs_take_a_students_sample():
    sample = pd.Series(1e4 * SAMPLE)
    fitted = rl.fit_gnl(sample).law
    assert labs.gnl_shape(sample=sample).result == pytest.approx(fitted.stats("mvsk"), 1e-5)
    lab = labs.gnl_fitting(sample=sample)
    lab.set(size=lab.controls["size"].low, rho_given=True)
    names = {"rl": rl, "np": np, "sample": sample}
    first, last = lab.readout.call.splitlines()
    exec(first, names)
    assert eval(last, names).law == lab.result.law
    with pytest.raises(rl.DataError, match="sample="):
        labs.gnl_shape(sample)


def test_tails_too_heavy_for_the_family_are_doubted():
    cauchy = np.random.default_rng(0).standard_cauchy(1000)
    with pytest.warns(rl.DataWarning, match="heavier than any GNL"):
        rl.fit_gnl(cauchy)
