"""The common shock, against the thesis's formulas, simulation and its own margins."""

import numpy as np
import pandas as pd
import pytest
from scipy import integrate, special, stats

import reserving_lib as rl
from tests.support import assert_close

LAMBDA, PSI = np.array([2.0, 5.0, 1.0]), np.array([0.5, 1.5, 2.0])
each_power = pytest.mark.parametrize("p", [1, 1.5, 2, 3])


@each_power
def test_margins_are_those_of_the_thesis_theorem_2(p):
    a0, b0 = 1.7, 0.8  # any Tweedie shock: only its volume matters
    growth = (a0 / LAMBDA) ** (2 - p) * PSI / b0 + 1
    law = rl.MultivariateTweedie(LAMBDA, PSI, p, shock=a0 ** (2 - p) / b0)
    assert_close(law.margins.mean(), LAMBDA * growth)
    assert_close(law.margins.dispersion, PSI * growth ** (1 - p))
    assert_close(law.var(), PSI * LAMBDA**p * growth)
    assert_close([law.own.mean(), law.own.dispersion], [LAMBDA, PSI])


@each_power
def test_draws_have_the_margins_and_the_covariances(p):
    law, draws = rl.MultivariateTweedie(LAMBDA, PSI / 4, p, 1.2), 200_000
    X = law.rvs(draws, seed=0)
    for y in law.margins.ppf([[0.1], [0.5], [0.99]]):
        assert np.abs((X <= y).mean(axis=0) - law.margins.cdf(y)).max() < 2 / draws**0.5
    products = (X - law.mean())[:, :, None] * (X - law.mean())[:, None]
    assert (abs(products.mean(axis=0) - law.cov()) < 4 * products.std(axis=0) / draws**0.5).all()
    assert_close(law.corr(), law.cov() / np.outer(law.std(), law.std()))
    assert law.rvs().shape == (3,)
    assert law.rvs((4, 5)).shape == (4, 5, 3)


@each_power
def test_fixed_margins_cap_the_correlation_at_the_ratio_of_the_cvs(p):
    means, cv = np.array([100, 30.0]), np.array([0.2, 0.8])
    law = rl.MultivariateTweedie.from_margins(means, cv**2 * means ** (2 - p), p, 1 / 0.8**2)
    assert_close([law.mean(), law.std()], [means, cv * means])
    assert_close(law.corr()[0, 1], 0.25)
    assert np.isfinite(law.rvs(10, 0)).all()


def test_joint_probabilities_for_power_one():
    law, n = rl.MultivariateTweedie([2, 15], [2, 5], 1, 0.7), np.arange(22)
    table = law.pdf(np.stack(np.meshgrid(2 * n[:4], 5 * n, indexing="ij"), axis=-1))
    assert_close(table[1, 1], np.exp(-4.7) * (1 * 3 + 0.7))
    assert_close(table.sum(axis=1), stats.poisson(1.7).pmf(n[:4]), rtol=1e-7)
    assert law.pdf([3, 5]) == law.pdf([-2, 5]) == 0


def test_exponential_parts_give_a_closed_form():
    law = rl.MultivariateTweedie([2, 3], 1, 2, 1)
    for u in np.array([[0.5, 2], [4, 1], [1, 1], [30, 40]]):
        assert_close(law.logpdf(u * [2, 3]), np.log(np.expm1(u.min()) / 6) - u.sum())


def test_gamma_poles_are_integrated():
    law, (u1, u2) = rl.MultivariateTweedie([0.03, 0.6], [1 / 0.03, 1 / 0.6], 2, 0.07), (0.8, 1.1)
    peer = integrate.quad(
        lambda v: np.exp(-u1) * stats.gamma(0.6).pdf(u2 - v),
        0,
        u1,
        weight="alg",
        wvar=(-0.93, -0.97),
    )[0]
    assert_close(law.pdf([u1, u2]), peer / special.gamma([0.07, 0.03]).prod(), rtol=1e-7)
    assert law.pdf([u1, u1]) == np.inf


@pytest.mark.parametrize("p", [1.5, 3])
def test_joint_density_with_its_atoms_and_ray_adds_up_to_the_margin(p):
    law, x = rl.MultivariateTweedie([1, 2], [1, 0.5], p, 0.6), 1.3
    c, (nodes, weights) = law.loadings, np.polynomial.legendre.leggauss(24)
    ray = x / c[0] * c[1]
    total = law.pdf([x, 0])
    total += law.own.mass_at_zero().prod() * (c[0] * rl.Tweedie.standard(0.6, p)).pdf(x)
    for low, high in [(0, ray), (ray, 2 * ray), (2 * ray, 8 * ray), (8 * ray, 50 * ray)]:
        other = low + (high - low) * (nodes + 1) / 2
        total += (high - low) / 2 * weights @ law.pdf(np.column_stack([np.full(24, x), other]))
    assert_close(total, law.margins.pdf(x)[0], rtol=1e-5)


def test_without_a_shock_the_lines_are_independent():
    law = rl.MultivariateTweedie(LAMBDA, PSI, 1.4, 0)
    assert_close(law.corr(), np.eye(3))
    assert_close(law.pdf([1, 0, 2]), rl.Tweedie(LAMBDA, PSI, 1.4).pdf([1, 0, 2]).prod())


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda: rl.MultivariateTweedie([1, 2], 1, 1.5, -1), "shock must be 0 or more"),
        (lambda: rl.MultivariateTweedie([1, 0], 1, 1.5, 1), r"own_means\[1\] is 0"),
        (lambda: rl.MultivariateTweedie(1, 1, 1.5, 1), "flat list"),
        (lambda: rl.MultivariateTweedie([1, 2], 1, 0, 1), "power of 1 or more"),
        (lambda: rl.MultivariateTweedie.from_margins([1, 2], [0.1, 1], 2, 3), "at most 1,"),
        (lambda: rl.MultivariateTweedie.from_margins([1, 2], 1, 2, 1).pdf([1, 3]), "all shock"),
        (lambda: rl.MultivariateTweedie([1, 1], 1, 1.5, 1).pdf([2, 2]), "ray"),
        (lambda: rl.MultivariateTweedie([1, 1], 1, 1.5, 1).pdf([1, 2, 3]), "last axis"),
    ],
)
def test_refusals(attempt, message):
    with pytest.raises(rl.DataError, match=message):
        attempt()


def test_labels_in_two_orders_are_not_paired_by_position():
    means, dispersions = pd.Series({"a": 1, "b": 2}), pd.Series({"b": 5, "a": 1})
    for law, more in [(rl.Tweedie, ()), (rl.MultivariateTweedie, (0,))]:
        with pytest.raises(rl.DataError, match="the same labels in the same order"):
            law(means, dispersions, 2, *more)
        assert_close(law(means, dispersions.sort_index(), 2, *more).var(), [1, 20])
