"""Mack's two rank tests, on link ratios F by origin and lag. NaN is a ratio that is not used."""

import math
from dataclasses import dataclass

import numpy as np

from reserving_lib.data.arrays import Floats, Integers
from reserving_lib.data.errors import DataError
from reserving_lib.methods.base.diagonals import diagonal_of_cells
from reserving_lib.methods.base.intervals import normal_quantile, probability


@dataclass(frozen=True, repr=False)
class RangeTest:
    """A statistic, beside the central range in which the model puts it with probability `level`."""

    name: str
    statistic: float
    expected: float
    variance: float
    level: float

    @property
    def range(self) -> tuple[float, float]:
        """The range, by the normal approximation."""
        half = normal_quantile(0, math.sqrt(self.variance), (1 + self.level) / 2)
        return self.expected - half, self.expected + half

    @property
    def rejects(self) -> bool:
        """Whether the statistic lies outside the range."""
        return not self.range[0] <= self.statistic <= self.range[1]

    @property
    def score(self) -> float:
        """How many standard deviations the statistic lies above its mean."""
        return (self.statistic - self.expected) / math.sqrt(self.variance)

    def __repr__(self) -> str:
        low, high = self.range
        return (
            f"{self.name}: {self.statistic:.3g} is {'outside' if self.rejects else 'inside'} the "
            f"{100 * self.level:g}% range, {low:.3g} to {high:.3g} "
            f"({self.score:+.1f} standard deviations from the mean)."
        )


def calendar_test(F: Floats, level: float = 0.95) -> RangeTest:
    """The sum over the diagonals of min(small ratios, large ratios). A low sum is suspect."""
    statistic, expected, variance = map(float, calendar_statistic(F))
    if variance == 0:
        raise DataError(
            "The calendar test needs a diagonal with two link ratios that differ from the "
            "medians of their lags, and there is none. Use a larger triangle."
        )
    return RangeTest("Calendar test", statistic, expected, variance, probability(level, "level"))


def correlation_test(F: Floats, level: float = 0.5) -> RangeTest:
    """The mean rank correlation between the link ratios of neighbouring lags."""
    statistic, variance = map(float, correlation_statistic(F))
    if math.isnan(variance):
        raise DataError(
            "The correlation test needs two origins whose link ratios differ in each of two "
            "neighbouring lags, and there are none. Use a larger triangle."
        )
    return RangeTest("Correlation test", statistic, 0.0, variance, probability(level, "level"))


def small_and_large(F: Floats) -> tuple[Integers, Integers]:
    """How many link ratios on each diagonal lie below the median of their lag, and above it."""
    ordered, count = np.sort(F, axis=-2), np.sum(~np.isnan(F), axis=-2, keepdims=True)
    lower, upper = (np.take_along_axis(ordered, at // 2, axis=-2) for at in (count - 1, count))
    median = (lower + upper) / 2
    on_diagonal = diagonal_of_cells(F.shape)[..., None] == np.arange(sum(F.shape[-2:]) - 1)
    small, large = (
        np.tensordot(side.astype(int), on_diagonal, axes=2) for side in (F < median, F > median)
    )
    return small, large


def calendar_statistic(F: Floats) -> tuple[Floats, Floats, Floats]:
    """Σ min(small, large), with its mean and variance if each ratio's side is a coin toss."""
    small, large = small_and_large(F)
    moments = np.array([moments_of_rarer_side(m) for m in range(min(F.shape[-2:]) + 1)])
    mean, variance = np.moveaxis(moments[small + large].sum(axis=-2), -1, 0)
    return np.minimum(small, large).sum(axis=-1), mean, variance


def correlation_statistic(F: Floats) -> tuple[Floats, Floats]:
    """Spearman's correlations of neighbouring lags, averaged with weights m − 1; and its variance.

    m counts the origins with both ratios. A lag whose ratios are all equal has no weight.
    """
    both = ~np.isnan(F[..., :-1] + F[..., 1:])
    x, y = (_centred_ranks(np.where(both, part, np.nan)) for part in (F[..., :-1], F[..., 1:]))
    spread = np.sqrt(np.sum(x**2, axis=-2) * np.sum(y**2, axis=-2))
    correlations = np.sum(x * y, axis=-2) / np.where(spread > 0, spread, 1.0)
    weights = np.where(spread > 0, both.sum(axis=-2) - 1, 0)
    total = np.where(weights.any(axis=-1), weights.sum(axis=-1), np.nan)
    return np.sum(weights * correlations, axis=-1) / total, 1 / total


def _centred_ranks(F: Floats) -> Floats:
    """Each value's rank in its column, less the mean rank. Ties share a rank, and NaN gets 0."""
    own, other = F[..., :, None, :], F[..., None, :, :]
    return (np.sum(own > other, axis=-2) - np.sum(own < other, axis=-2)) / 2


def moments_of_rarer_side(tosses: int) -> tuple[float, float]:
    """The mean and variance of min(heads, tails) in so many tosses of a fair coin."""
    heads = np.arange(tosses + 1)
    chances = np.array([math.comb(tosses, h) / 2**tosses for h in range(tosses + 1)])
    rarer = np.minimum(heads, tosses - heads)
    mean = chances @ rarer
    return mean, chances @ (rarer - mean) ** 2
