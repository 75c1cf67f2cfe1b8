"""The GNL law, against reference values, direct convolution and simulation."""

import math

import numpy as np
import pytest
from scipy import integrate, special, stats

import reserving_lib as rl
from tests.support import assert_close, reference

LAW = rl.GNL(0.1, 0.25, 2, 3, 0.4)
FORCE = rl.GNL(0.00197, 0.00002, 154.8308, 120.0068, 482)
LAWS = [LAW, FORCE, rl.GNL(0.1, 0.25, 2, 3), rl.GNL(0, 1e-6, 1, 30, 0.02), rl.GNL(-1, 9, 50, 1, 3)]
each_law = pytest.mark.parametrize("law", LAWS, ids=repr)


@pytest.mark.parametrize("key", ["rho_1", "rho_0.4", "force"])
def test_reference_values(key):
    values = reference(f"li.gnl.{key}")
    law = rl.GNL(*values["parameters"])
    assert_close(law.pdf(values["x"]), values["pdf"], rtol=1e-8)
    assert_close(law.cdf(values["x"]), values["cdf"], rtol=1e-8)


@pytest.mark.parametrize("rho", [0.01, 0.3, 0.8, 2.5, 20])
def test_without_the_normal_part_the_density_is_bessels(rho):
    alpha, beta, x = 2.0, 3.0, np.array([-200, -30, -1, -0.05, 0.05, 1, 30, 300])
    rate, order = (alpha + beta) / 2, rho - 0.5
    expected = (
        rho * math.log(alpha * beta) - special.gammaln(rho) - math.log(math.pi) / 2
        + order * np.log(np.abs(x) / (2 * rate)) + (beta - alpha) / 2 * x
        + np.log(special.kve(order, rate * np.abs(x))) - rate * np.abs(x)
    )  # fmt: skip
    assert rl.GNL(0, 1e-14, alpha, beta, rho).logpdf(x) == pytest.approx(expected, abs=1e-8)


def test_with_one_tail_the_closed_form_is_scipys_exponentially_modified_normal():
    law, peer = rl.GNL(0.1, 0.25, 2, 1e12), stats.exponnorm(1, 0.1, 0.5)
    x = np.array([-4, -1, 0, 2, 30, 200])
    assert_close(law.logpdf(x), peer.logpdf(x), rtol=1e-9)
    assert_close(law.logsf(x[2:]), peer.logsf(x[2:]), rtol=1e-9)


@pytest.mark.parametrize("parameters", [(0.1, 0.25, 2, 3), (0, 1, 500, 900), (0, 1e-10, 1, 40)])
def test_closed_form_and_inversion_agree_far_into_the_tails(parameters):
    closed, inverted = rl.GNL(*parameters), rl.GNL(*parameters, 1 + 1e-13)
    x = closed.mean() + closed.std() * np.array([-1e4, -300, -8, -1, 0, 1, 8, 300, 1e4])
    for name in ("logpdf", "logcdf", "logsf"):
        assert getattr(inverted, name)(x) == pytest.approx(getattr(closed, name)(x), 1e-9, 1e-10)


@pytest.mark.parametrize("deviations", [-30, -6, 6, 30])
def test_tail_probabilities_are_integrals_of_the_density(deviations):
    x = FORCE.mean() + deviations * FORCE.std()
    beyond = x + np.sign(deviations) * np.linspace(0, 2, 1025)
    area = integrate.romb(FORCE.pdf(beyond), 2 / 1024)
    assert (FORCE.cdf(x) if deviations < 0 else FORCE.sf(x)) / area == pytest.approx(1, 1e-7)


@each_law
def test_quantiles_invert_the_distribution_function(law):
    q = np.array([1e-200, 1e-12, 0.005, 0.3, 0.5, 0.9])
    assert law.cdf(law.ppf(q)) / q == pytest.approx(1, 1e-8)
    assert law.sf(law.isf(q)) / q == pytest.approx(1, 1e-8)
    assert law.interval(0.99) == pytest.approx(tuple(law.ppf([0.005, 0.995])))


@each_law
def test_draws_follow_the_distribution_function(law):
    q, n = np.array([0.01, 0.2, 0.5, 0.8, 0.99]), 100_000
    below = (law.rvs(n, seed=0) <= law.ppf(q)[:, None]).mean(axis=1)
    assert (np.abs(below - q) < 4 * np.sqrt(q * (1 - q) / n)).all()


def test_moments_and_transforms_are_integrals_of_the_density():
    x, step = np.linspace(-25, 35, 1201, retstep=True)
    mass = LAW.pdf(x) * step
    assert_close([LAW.moment(r) for r in range(7)], [mass @ x**r for r in range(7)])
    z = (x - LAW.mean()) / LAW.std()
    assert_close(LAW.stats("sk"), [mass @ z**3, mass @ z**4 - 3])
    assert_close(LAW.mgf([-1.5, 1]), np.exp(np.outer([-1.5, 1], x)) @ mass)
    assert LAW.cf(2.5) == pytest.approx(mass @ np.exp(2.5j * x))
    assert LAW.mgf([-3, 2, 50]).tolist() == [np.inf] * 3


def test_algebra_obeys_the_rules_of_characteristic_functions():
    t, other = np.linspace(-3, 3, 7), rl.GNL(-1, 2, 2, 3, 1.7)
    for b in (2.5, -2.5):
        assert (0.7 + b * LAW).cf(t) == pytest.approx(np.exp(0.7j * t) * LAW.cf(b * t))
    assert (LAW + other).cf(t) == pytest.approx(LAW.cf(t) * other.cf(t))
    assert LAW.sum_of(1 / 3).cf(t) ** 3 == pytest.approx(LAW.cf(t))
    assert (np.float64(1) - LAW / 2).cf(t) == pytest.approx(np.exp(1j * t) * LAW.cf(-t / 2))


def test_the_thesis_turns_a_day_into_this_force():
    force = rl.GNL(0.0023, 0.0056**2, 117.2474, 90.8765).sum_of(482) * 365 / 482
    rounded = [
        round(value, places) for value, places in zip(force.args, [6, 5, 4, 4, 0], strict=True)
    ]
    assert rounded == [0.001742, 0.00002, 154.8308, 120.0068, 482]
    assert round((force + 0.109).mu, 5) == 0.00197


@pytest.mark.parametrize("scale", [1e-40, 1e40])
def test_units_do_not_matter(scale):
    x = np.array([-2, 0.3, 5])
    assert_close((scale * LAW).pdf(scale * x) * scale, LAW.pdf(x))


def test_shapes_and_ends_are_as_in_scipy():
    assert isinstance(LAW.pdf(0), float)
    assert LAW.cdf(np.zeros((2, 3))).shape == LAW.rvs((2, 3), seed=0).shape == (2, 3)
    assert LAW.cdf([-np.inf, np.inf]).tolist() == [0, 1]
    assert LAW.ppf([0, 1]).tolist() == [-np.inf, np.inf]
    assert LAW.rvs(seed=0) == LAW.rvs(random_state=0)


@pytest.mark.parametrize(
    ("attempt", "words"),
    [
        (lambda: rl.GNL(0, 0, 1, 1), "variance-gamma"),
        (lambda: rl.GNL(0, 1, -1, 1), "alpha must be greater than 0"),
        (lambda: rl.GNL(0, 1, 1, 1e-200), "beta is 1e-200"),
        (lambda: rl.GNL("0", 1, 1, 1), "mu must be a finite number"),
        (lambda: rl.GNL(0, 1, 1, 1, 1e-12).pdf(1), "rho is 1e-12"),
        (lambda: LAW.pdf([0, np.nan]), "not missing"),
        (lambda: LAW.cdf("1"), "real number"),
        (lambda: LAW.ppf(99.5), "0.995"),
        (lambda: LAW.cumulant(200), "overflows"),
        (lambda: LAW.rvs(2.5), "size must be"),
        (lambda: LAW + FORCE, "share alpha and beta"),
        (lambda: 0 * LAW, "by 0"),
    ],
)
def test_refusals(attempt, words):
    with pytest.raises(rl.DataError, match=words):
        attempt()
