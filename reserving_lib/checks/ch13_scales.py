"""The checks of chapter 13."""

from functools import partial
from typing import Any

import numpy as np
from scipy import stats

from reserving_lib.checks.exercise import Exercise, Function, Value
from reserving_lib.data.arrays import Floats
from reserving_lib.rating.bayes.prior import PoissonDiscrete
from reserving_lib.rating.bonus_malus.scale import BonusMalus

_DISCOUNT = BonusMalus([60, 80, 100], [[1, 3], [1, 3], [2, 3]], 3)
_ONE_STEP = BonusMalus([60, 80, 100], [[1, 2], [1, 3], [2, 3]], 3)
_LAST_YEAR = BonusMalus([80, 120], [[1, 2], [1, 2]], 2)
_DRIVERS = PoissonDiscrete([0.1, 0.5], [0.8, 0.2])
_CLASSES = _LAST_YEAR.portfolio(_DRIVERS)
_SCORES = _LAST_YEAR.against_bayes(_DRIVERS, 1).loc[1]


def _law_and_mean(scale: BonusMalus, frequency: float = 0.2, years: int = 2) -> list[Any]:
    return [*scale.law(frequency, years), scale.mean_premium(frequency, years)]


def _rules(rng: np.random.Generator, size: int) -> np.ndarray:
    """A ladder whose top classes send one claim and two to the same place."""
    jumps = np.cumsum(rng.integers(1, 3, (size, 2)), axis=1)
    return np.clip(np.arange(1, size + 1)[:, None] + np.insert(jumps, 0, -1, axis=1), 1, size)


def _premiums(rng: np.random.Generator, size: int) -> np.ndarray:
    return 40 + 5 * np.cumsum(rng.integers(1, 5, size)).astype(float)


def _a_table(rng: np.random.Generator, size: int) -> dict[str, Any]:
    return {"class_after": _rules(rng, size), "theta": rng.integers(2, 16) / 20}


def _matrix(class_after: np.ndarray, theta: float, slip: str = "") -> Floats:
    n, width = class_after.shape
    p = stats.poisson.pmf(np.arange(width), theta)
    if slip != "no tail":
        p[-1] = stats.poisson.sf(width - 2, theta)
    M = np.zeros((n, n))
    for targets, probability in zip(class_after.T - 1, p, strict=True):
        M[np.arange(n), targets] = probability + M[np.arange(n), targets] * (slip != "overwritten")
    return M.T if slip == "transposed" else M


def _a_chain(rng: np.random.Generator, size: int) -> dict[str, Any]:
    """Classes in any order, since for a ladder NumPy happens to list the eigenvalue 1 first."""
    M, order = _matrix(**_a_table(rng, size)), np.arange(size)
    for _ in range(50):
        if _first_eigenvalue(M[np.ix_(order, order)]) < 0.999:
            break
        order = rng.permutation(size)
    return {"M": M[np.ix_(order, order)], "premiums": _premiums(rng, size)[order]}


def _first_eigenvalue(M: Floats) -> float:
    return np.linalg.eig(M.T)[0][0].real


def _long_run(M: Floats, premiums: Floats, slip: str = "") -> tuple[float, float]:
    n = len(M)
    q = np.linalg.solve((np.eye(n) - M + 1).T, np.ones(n))
    q = np.full(n, 1 / n) if slip == "wrong side" else q
    mean = q @ premiums
    variance = q @ (premiums - mean) ** 2
    spread = {"no root": variance / mean, "no mean": np.sqrt(variance)}
    return float(mean), float(spread.get(slip, np.sqrt(variance) / mean))


def _a_driver(rng: np.random.Generator, size: int) -> dict[str, Any]:
    return {
        "premiums": _premiums(rng, size + 2),
        "class_after": _rules(rng, size + 2),
        "now": int(rng.integers(2, 4)),
        "v": rng.integers(80, 97) / 100,
    }


def _cost(premiums: Floats, class_after: np.ndarray, now: int, v: float, slip: str = "") -> float:
    paths = [class_after[now - 1, :2] - 1]
    if slip == "stands still":
        paths[0][0] = now - 1
    for _ in range(0 if slip == "one year" else len(premiums)):
        paths.append(class_after[paths[-1], 0] - 1)
    extra = np.diff(premiums[np.array(paths)]).ravel()
    return extra @ v ** (np.arange(len(extra)) + (slip == "too late"))


def _patient_scale(rules: list[list[int]]) -> Floats:
    return BonusMalus([60, 80, 80, 100, 100], rules, 5).mean_premium(0.2)


EXERCISES: dict[str, Exercise] = {
    "13.1a": Value(
        expected=_law_and_mean(_DISCOUNT),
        tolerance=[0.001, 0.001, 0.001, 0.05],
        mistakes={
            "You took 1 − θ for the probability of a clean year. It is exp(−θ).": (
                _law_and_mean(_DISCOUNT, frequency=-np.log(0.8))
            ),
            "That is the law after one year. Move the drivers once more.": (
                _law_and_mean(_DISCOUNT, years=1)
            ),
            "The figures are right. List the classes from 1 to 3, with the cheapest first.": (
                [*_DISCOUNT.law(0.2, 2)[::-1], _DISCOUNT.mean_premium(0.2, 2)]
            ),
        },
        hints=[
            "With p = exp(−0.2), list the four records of two years, each clean or not.",
            "A claim in the second year leads to class 3, whatever happened in the first.",
        ],
    ),
    "13.1b": Value(
        expected=_DISCOUNT.elasticity(0.2),
        tolerance=0.001,
        mistakes={
            "That is P′/P. Multiply by θ, to compare a percentage with a percentage.": (
                _DISCOUNT.elasticity(0.2) / 0.2
            ),
            "The sign is wrong: p = exp(−θ) falls as θ rises.": -_DISCOUNT.elasticity(0.2),
            "You let a claim cost one class. Here it leads to the top.": _ONE_STEP.elasticity(0.2),
        },
        hints=[
            "A third year changes nothing, so the law of part (a) is stationary.",
            "Write P as a polynomial in p, and use dp/dθ = −p.",
        ],
    ),
    "13.2a": Value(
        expected=[85, 132, 125, 100, 95],
        tolerance=0.01,
        mistakes={
            "You forgot the quick descent after two clean years.": [85, 132, 125, 118, 112],
            "Round down, and not to the nearest hundredth.": [85, 133, 126, 100, 95],
            "Two claims multiply by 1.25 twice, and not by 1.5.": [85, 127, 120, 100, 95],
            "Leave out the 68 that he starts from.": [68, 85, 132, 125, 100, 95],
        },
        hints=[
            "Each year starts from the rounded coefficient of the year before.",
            "After the fourth year he has had two clean years in a row.",
        ],
    ),
    "13.2b": Value(
        expected=[50, 50, 50, 50, 62, 58, 72],
        tolerance=0.01,
        mistakes={
            "He has spent three years at 50, so one claim is free.": [50, 50, 50, 50, 78, 74, 92],
            "Only the first claim is free, and not the whole year.": [50, 50, 50, 50, 50, 50, 62],
            "Leave out the 51 that he starts from.": [51, 50, 50, 50, 50, 62, 58, 72],
        },
        hints=[
            "He reaches 50 at the end of year 1. Count the years that he then spends there.",
            "In year 5, one of the two claims is forgiven.",
        ],
    ),
    "13.3": Function(
        inputs=_a_table,
        solution=_matrix,
        mistakes={
            "Your rows add up to less than 1. The last column means that many claims or more.": (
                partial(_matrix, slip="no tail")
            ),
            "Where two numbers of claims lead to one class, you kept only the last. Use +=.": (
                partial(_matrix, slip="overwritten")
            ),
            "Your matrix is transposed. The row is the class that the driver leaves.": (
                partial(_matrix, slip="transposed")
            ),
        },
        hints=[
            "Find one probability for each column of the table. They must add up to 1.",
            "For row i and column k, add that probability to M[i, class_after[i, k] - 1].",
        ],
    ),
    "13.4": Function(
        inputs=_a_chain,
        solution=_long_run,
        mistakes={
            "Your law is uniform, as it solves M q = q. You need q M = q: transpose.": (
                partial(_long_run, slip="wrong side")
            ),
            "The mean is right, but you divided the variance by it. Take the root first.": (
                partial(_long_run, slip="no root")
            ),
            "The mean is right. Now divide the standard deviation by it.": (
                partial(_long_run, slip="no mean")
            ),
        },
        hints=[
            "np.linalg.eig finds column eigenvectors, so give it M.T. Their order is arbitrary.",
            "Take the one whose eigenvalue is nearest to 1, and divide it by its sum.",
        ],
    ),
    "13.5a": Function(
        inputs=_a_driver,
        solution=_cost,
        mistakes={
            "You counted next year alone. The two paths stay apart until both reach class 1.": (
                partial(_cost, slip="one year")
            ),
            "If he keeps quiet, he does not stay in his class: he earns a clean year's move.": (
                partial(_cost, slip="stands still")
            ),
            "You discounted a year too much. The next premium is due at once.": (
                partial(_cost, slip="too late")
            ),
        },
        hints=[
            "Follow two drivers, from class_after[now - 1, 0] and from class_after[now - 1, 1].",
            "Add the discounted difference of their premiums, give each a clean year, and repeat.",
        ],
    ),
    "13.6a": Value(
        expected=_CLASSES["frequency"].to_numpy(),
        tolerance=0.001,
        mistakes={
            "Those are the scale's own premiums, balanced. Find E[Θ | class] instead.": (
                _CLASSES["balanced premium"].to_numpy()
            ),
            "Divide each by the share of drivers in its class.": (
                (_CLASSES["frequency"] * _CLASSES["share"]).to_numpy()
            ),
        },
        hints=[
            "A driver of frequency θ is in class 1 with probability exp(−θ).",
            "Make a two-by-two table of type and class. Then average θ within each class.",
        ],
    ),
    "13.6b": Value(
        expected=_SCORES[["best premiums", "scale"]].to_numpy(),
        tolerance=0.002,
        mistakes={
            "Those are the shares left unexplained. Take them from 1.": (
                1 - _SCORES[["best premiums", "scale"]].to_numpy()
            ),
        },
        hints=[
            "The best premiums explain var R / a, where R takes the two values of part (a).",
            "Rescale 80 and 120 to a mean of m. They lose the mean of (premium − R)², over a.",
        ],
    ),
    "13.7": Value(
        expected=_patient_scale([[1, 3], [1, 5], [2, 5], [3, 5], [4, 5]]),
        tolerance=0.01,
        mistakes={
            "You let one clean year lead down. It takes two.": _ONE_STEP.mean_premium(0.2),
            "A driver who has just moved down starts his count again, from 0.": (
                _patient_scale([[1, 3], [1, 5], [2, 5], [2, 5], [4, 5]])
            ),
        },
        hints=[
            "Split the levels 80 and 100 in two each, by whether one clean year is in hand.",
            "Order the five states from best to worst. A clean year then leads one state down.",
        ],
    ),
}
