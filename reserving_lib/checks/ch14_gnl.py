"""The checks of chapter 14."""

import math
from dataclasses import replace
from typing import Any

import numpy as np
from scipy import special

from reserving_lib.checks.exercise import Exercise, Function, Value
from reserving_lib.data.arrays import Floats
from reserving_lib.distributions.gnl.distribution import GNL

_LAW = GNL(0.5, 0.75, 1, 2, 2)
_MOMENTS = np.array(_LAW.stats("mvsk"))
_DAY = GNL(0.001, 0.0001, 80, 50, 0.5)
_MONTH = _DAY.sum_of(20)
_ANSWER = 0.3 - 4 * _MONTH
_RIGHT, _MISTYPED = np.array([-2, -0.5, 0, 0.5, 2]), np.array([-2, -0.5, 0, 0.5, 20])
_COSINES = np.cos([_RIGHT, _MISTYPED]).mean(axis=1)


def _symmetric(k2: float, k4: float, k6: float, ratio: float = 20) -> list[float]:
    """[σ², α, ρ], from κ₄ = 12ρ/α⁴ and κ₆/κ₄ = ratio/α²."""
    square = k6 / (ratio * k4)
    rho = k4 / (12 * square**2)
    return [k2 / rho - 2 * square, square**-0.5, rho]


_SIGMA2, _ALPHA, _RHO = _symmetric(1.6, 1.5, 7.5)


def _parameters(rng: np.random.Generator) -> dict[str, Any]:
    alpha, beta = rng.choice(np.arange(2.0, 9.0), 2, replace=False)
    return {
        "mu": rng.integers(1, 9) / 10,
        "sigma2": rng.integers(2, 9) / 10,
        "alpha": alpha,
        "beta": beta,
    }


def _horizon(rng: np.random.Generator, size: int) -> dict[str, Any]:
    law = _parameters(rng)
    law |= {"mu": law["mu"] / 10, "sigma2": law["sigma2"] / 100}
    law |= {"alpha": law["alpha"] + 16, "beta": law["beta"] + 16}
    return {"t": float(size), **law, "rho": rng.choice([0.5, 1.5, 2.0])}


def _discount_moments(t: float, law: GNL) -> tuple[float, float]:
    return law.mgf(-t), law.mgf(-2 * t) - law.mgf(-t) ** 2


def _far_points(rng: np.random.Generator, size: int) -> dict[str, Any]:
    near = rng.integers(-20, 20, size) / 10
    return {"x": near if size < 5 else np.append(near, [-60.0, 80.0]), **_parameters(rng)}


def _by_mills(x: Floats, mu: float, sigma2: float, alpha: float, beta: float) -> Floats:
    sigma = math.sqrt(sigma2)
    z = (x - mu) / sigma
    both = sum(special.ndtr(-a) / np.exp(-a * a / 2) for a in (alpha * sigma - z, beta * sigma + z))
    return np.log(alpha * beta / (alpha + beta) * np.exp(-z * z / 2) * both)


def _a_point(rng: np.random.Generator, _size: int) -> dict[str, Any]:
    law = _parameters(rng) | {"rho": rng.choice([0.4, 0.7, 1.5, 2.5])}
    spot = GNL(**law).mean() + GNL(**law).std() * rng.uniform(-1.5, 1.5)
    return {"x": round(spot, 1), **law}


def _swapped(mu: float, sigma2: float, alpha: float, beta: float, rho: float = 1) -> GNL:
    return GNL(mu, sigma2, beta, alpha, rho)


EXERCISES: dict[str, Exercise] = {
    "14.1": Value(
        expected=_MOMENTS,
        tolerance=0.002,
        mistakes={
            "The last figure is the kurtosis. The excess kurtosis is κ₄/κ₂², with no 3 added.": (
                _MOMENTS + np.array([0, 0, 0, 3])
            ),
            "The last two are the cumulants κ₃ and κ₄. Divide them by powers of the variance.": (
                [_LAW.cumulant(r) for r in range(1, 5)]
            ),
            "These belong to ρ = 1. Every cumulant has the factor ρ.": (
                replace(_LAW, rho=1).stats("mvsk")
            ),
            "You squared 0.75. The second parameter is σ² already.": (
                replace(_LAW, sigma2=0.75**2).stats("mvsk")
            ),
            "In κ₃ the term in β is subtracted: bad news pulls to the left.": (
                _MOMENTS * [1, 1, (1 + 1 / 8) / (1 - 1 / 8), 1]
            ),
            "The second figure is the standard deviation. Give the variance.": (
                [_MOMENTS[0], _LAW.std(), *_MOMENTS[2:]]
            ),
            "You left out the factor (r − 1)!, which is 2 in κ₃ and 6 in κ₄.": (
                _MOMENTS / [1, 1, 2, 6]
            ),
        },
        hints=[
            "Find κ₁ to κ₄ from Theorem 14.3. The term in β is subtracted when r is odd.",
            "κ₂ is 4, so the skewness is κ₃/8 and the excess kurtosis κ₄/16.",
        ],
    ),
    "14.2a": Value(
        expected=_ANSWER.args,
        tolerance=[1e-4, 1e-5, 0.01, 0.01, 0.01],
        mistakes={
            "A negative factor exchanges the tails: the new α comes from the old β.": (
                _swapped(*_ANSWER.args).args
            ),
            "You added the shift to μ. It must be divided by ρ first.": (
                replace(_ANSWER, mu=0.3 - 4 * _DAY.mu).args
            ),
            "You divided the shift by one day's ρ. By then ρ is that of the sum.": (
                replace(_ANSWER, mu=0.3 / _DAY.rho - 4 * _DAY.mu).args
            ),
            "A variance is multiplied by the square of the factor.": (
                replace(_ANSWER, sigma2=4 * _DAY.sigma2).args
            ),
            "That is one day counted 20 times. Independent days multiply ρ alone.": (
                (0.3 - 80 * _DAY).args
            ),
        },
        hints=[
            "Take two steps: the sum by part (a) of Theorem 14.5, then part (b).",
            "The sum has ρ = 10 and the other parameters of one day. Then a = 0.3 and b = −4.",
        ],
    ),
    "14.2b": Value(
        expected=[_MONTH.beta, _MONTH.beta / 2],
        tolerance=0.01,
        mistakes={
            "You used α. It is a very negative return that makes exp(−tY) large.": (
                [_MONTH.alpha, _MONTH.alpha / 2]
            ),
            "The variance needs M(−2t), so its limit comes sooner.": [_MONTH.beta, _MONTH.beta],
            "That rate belongs to 0.3 − 4Y. This part asks about Y itself.": (
                [_ANSWER.alpha, _ANSWER.alpha / 2]
            ),
            "Adding days changes ρ, and leaves the rates alone.": (
                [_DAY.beta / 20, _DAY.beta / 40]
            ),
        },
        hints=[
            "The mean of exp(−tY) is M(−t), and the mean of its square is M(−2t).",
            "M is finite between −β and α.",
        ],
    ),
    "14.3": Function(
        inputs=_horizon,
        solution=lambda t, *law: _discount_moments(t, GNL(*law)),
        mistakes={
            "These are the moments of exp(+tδ). Discounting takes M at −t.": (
                lambda t, *law: _discount_moments(-t, GNL(*law))
            ),
            "The second figure is the second moment. Take away the square of the mean.": (
                lambda t, *law: (GNL(*law).mgf(-t), GNL(*law).mgf(-2 * t))
            ),
            "The second figure is the standard deviation. Give the variance.": (
                lambda t, *law: tuple(np.power(_discount_moments(t, GNL(*law)), [1, 0.5]))
            ),
            "You left out ρ, which multiplies the whole of K.": (
                lambda t, *law: _discount_moments(t, GNL(*law[:4]))
            ),
            "α and β have changed places. K has log(1 − s/α) and log(1 + s/β), at s = −t.": (
                lambda t, *law: _discount_moments(t, _swapped(*law))
            ),
            "That is a new force in each of the t years. Here one δ serves for all of them.": (
                lambda t, *law: _discount_moments(1, GNL(*law).sum_of(t))
            ),
        },
        hints=[
            "Write M(s) = exp(K(s)) as a small inner function, from Theorem 14.3.",
            "The square of exp(−tδ) is exp(−2tδ), so its mean is M(−2t).",
        ],
    ),
    "14.4": Function(
        inputs=_far_points,
        solution=lambda x, *law: GNL(*law).logpdf(x),
        mistakes={
            "Right in the centre, but the far points overflow. Never form Mills' ratio itself: "
            "cancel the two normal densities on paper, and stay in logarithms.": _by_mills,
            "That is the density. Return its logarithm.": lambda x, *law: GNL(*law).pdf(x),
            "You used sigma2 as σ. Take its square root.": (
                lambda x, mu, sigma2, *rates: GNL(mu, sigma2**2, *rates).logpdf(x)
            ),
            "α and β have changed places. α goes with −z, and β with +z.": (
                lambda x, *law: _swapped(*law).logpdf(x)
            ),
        },
        hints=[
            "With a = ασ, the ratio Φ′(z) / Φ′(a − z) simplifies to exp(a²/2 − az).",
            "So the first term has the logarithm a²/2 − az + log_ndtr(z − a). The second is the "
            "same with βσ for a and −z for z. Join them with np.logaddexp.",
        ],
    ),
    "14.5": Value(
        expected=[_SIGMA2, _ALPHA, _RHO],
        tolerance=0.005,
        mistakes={
            "The second figure is 1/α, the mean size of the news. Give the rate.": (
                [_SIGMA2, 1 / _ALPHA, _RHO]
            ),
            "Both gammas add to the variance: take away 2/α², not 1/α².": (
                [_SIGMA2 + _ALPHA**-2, _ALPHA, _RHO]
            ),
            "κ₂ has the factor ρ too. Divide it by ρ before you take away 2/α².": (
                [1.6 - 2 / _ALPHA**2, _ALPHA, _RHO]
            ),
            "The first figure is ρσ², the variance of the whole normal part. Divide by ρ.": (
                [_RHO * _SIGMA2, _ALPHA, _RHO]
            ),
            "The factor in κ_r is (r − 1)!, not r!, so κ₆/κ₄ is 20/α².": (
                _symmetric(1.6, 1.5, 7.5, ratio=30)
            ),
        },
        hints=[
            "With α = β, an even cumulant from the fourth on is 2ρ (r − 1)! / α^r.",
            "ρ cancels in κ₆/κ₄, which gives α. Then κ₄ gives ρ, and κ₂ gives σ².",
        ],
    ),
    "14.7": Function(
        inputs=_a_point,
        solution=lambda x, *law: GNL(*law).cdf(x),
        rtol=1e-4,
        mistakes={
            "That is the chance of more than x. Check the sign before the integral.": (
                lambda x, *law: GNL(*law).sf(x)
            ),
            "Your integral is half what it should be. Over t > 0 alone, divide by π.": (
                lambda x, *law: 0.25 + GNL(*law).cdf(x) / 2
            ),
            "The exponent has the wrong sign: it is −itx.": lambda x, *law: GNL(*law).cdf(-x),
            "You left out ρ, which multiplies the whole of K.": (
                lambda x, *law: GNL(*law[:4]).cdf(x)
            ),
        },
        hints=[
            "Take t in the middle of each small step, so that you never divide by 0.",
            "|φ(t)| is at most exp(−ρσ²t²/2), so you can stop at t = 8/√(ρσ²). A step of 0.01 "
            "is fine enough here.",
            "Out in the third decimal? Build φ from K, as the lesson's gnl_cf does, and not as a "
            "bracket to the power ρ. And see that your sum covers the first step, next to 0.",
        ],
    ),
    "14.9a": Value(
        expected=2 * (1 / _COSINES - 1),
        tolerance=0.02,
        mistakes={
            "That is 1/α². The variance is twice as much: each gamma adds 1/α².": 1 / _COSINES - 1,
            "These are the estimates of α. Go on to the variance.": (1 / _COSINES - 1) ** -0.5,
            "These are the mean cosines. Set each equal to φ(1), and solve for α.": _COSINES,
            "These are the estimates by moments. Use the mean of the cosines.": (
                np.mean([_RIGHT**2, _MISTYPED**2], axis=1)
            ),
        },
        hints=[
            "φ is real, so the sines say nothing about α. The distance is least where φ(1) equals "
            "the mean of cos x, with x in radians.",
            "For the first sample, 1/(1 + 1/α²) = 0.3846. The variance is 2/α².",
        ],
    ),
}
