"""Bayes premiums: what every prior offers, and a Poisson model with a few types of risk."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any, Self, TypeAlias

import numpy as np

from reserving_lib.data import arguments, array_arguments, arrays
from reserving_lib.data.arrays import Floats
from reserving_lib.data.errors import DataError
from reserving_lib.data.kinds import Numbers, Table
from reserving_lib.rating.bayes import formulas
from reserving_lib.rating.buhlmann_straub.formulas import credibility_weight

Experience: TypeAlias = float | Numbers | Table
"""A total of claims or a number of periods: one number, or an array with one for each contract."""


class Prior(ABC):
    """A distribution of the risk level Θ, with one of a period's claims given Θ.

    In these models a history matters only through its `total` and its number of `periods`.
    Both may be arrays, which broadcast. For Poisson claims, `periods` may be any exposure.
    """

    @property
    @abstractmethod
    def collective(self) -> float:
        """m = E μ(Θ). For a posterior, this is the Bayes premium."""

    @property
    @abstractmethod
    def within(self) -> float:
        """s² = E var(X | Θ)."""

    @property
    @abstractmethod
    def between(self) -> float:
        """a = var μ(Θ)."""

    def posterior(self, history: Numbers) -> Self:
        """The distribution of Θ after these claims, as a prior of the same kind.

        Parameters
        ----------
        history : list of numbers
            The claims of each period. Counts must be whole.

        Examples
        --------
        >>> rl.PoissonGamma(2, 10).posterior([0, 1, 0])
        PoissonGamma(shape=3.0, rate=13)
        """
        claims = arguments.numbers(history, "history")
        self._check(claims, np.ones_like(claims), "history")
        return self._updated(float(claims.sum()), len(claims))

    def bayes_premium(self, *, total: Experience, periods: Experience) -> Floats:
        """B = E[μ(Θ) | N claims in T periods].

        Parameters
        ----------
        total, periods : float or array
            N and T. Arrays broadcast. Two Series need the same labels in the same order.

        Examples
        --------
        >>> rl.PoissonGamma(2, 10).bayes_premium(total=[0, 1, 2], periods=10).tolist()
        [0.1, 0.15, 0.2]
        """
        return self._bayes(*self._experience(total, periods))

    def credibility(self, periods: Experience) -> Floats:
        """Bühlmann's c = T / (T + s²/a).

        Parameters
        ----------
        periods : float or array
            T, which is 0 or more.

        Examples
        --------
        >>> rl.PoissonGamma(2, 10).credibility([0, 10, 30]).round(2).tolist()
        [0.0, 0.5, 0.75]
        """
        return credibility_weight(self._experience(0, periods)[1], self.within, self.between)

    def buhlmann_premium(self, *, total: Experience, periods: Experience) -> Floats:
        """c X̄ + (1 − c) m, the best premium that is linear in the claims.

        Parameters
        ----------
        total, periods : float or array
            N and T. Arrays broadcast. Two Series need the same labels in the same order.

        Examples
        --------
        >>> round(float(rl.PoissonGamma(2, 10).buhlmann_premium(total=1, periods=10)), 2)
        0.15
        """
        N, T = self._experience(total, periods)
        return formulas.buhlmann_premium(self.credibility(T), self.collective, N, T)

    @abstractmethod
    def _updated(self, N: float, T: float) -> Self:
        """The posterior after a total of N in T periods."""

    @abstractmethod
    def _bayes(self, N: Floats, T: Floats) -> Floats:
        """The mean of μ(Θ) under that posterior."""

    def _check(self, N: Floats, T: Floats, name: str) -> None:
        """Refuse claims that the model cannot produce."""
        check_counts(N, name)

    def _experience(self, total: Experience, periods: Experience) -> tuple[Floats, Floats]:
        array_arguments.same_labels(total=total, periods=periods)
        N, T = moderate(total, "total"), moderate(periods, "periods")
        try:
            N, T = np.broadcast_arrays(N, T)
        except ValueError:
            raise DataError(
                f"total has shape {N.shape} and periods {T.shape}. Give one of each per contract."
            ) from None
        if (T < 0).any():
            raise DataError(f"periods must be 0 or more, not {T.min():g}.")
        if ((T == 0) & (N != 0)).any():
            raise DataError("total is not 0 where periods is. Claims need some exposure.")
        self._check(N, T, "total")
        return N, T


@dataclass(frozen=True, eq=False, init=False)
class PoissonDiscrete(Prior):
    """Poisson counts with a few types of risk: P(Θ = θ_j | N) ∝ π_j θ_j^N exp(−T θ_j).

    Parameters
    ----------
    means : list of numbers
        The claim frequency θ_j of each type.
    probabilities : list of numbers
        The share π_j of each type. They must add up to 1.

    See Also
    --------
    reserving_lib.rating.bayes.formulas.discrete_posterior
    reserving_lib.rating.bayes.formulas.discrete_premium
    reserving_lib.rating.bayes.formulas.discrete_structure

    Notes
    -----
    It has the methods and properties of `PoissonGamma`, except `law` and `from_moments`. Counts
    must be whole, and `periods` may be any exposure.

    Examples
    --------
    >>> rl.PoissonDiscrete([0.1, 0.3], [0.5, 0.5]).posterior([1]).probabilities.round(2).tolist()
    [0.29, 0.71]
    """

    means: Floats
    probabilities: Floats

    def __init__(self, means: Numbers, probabilities: Numbers) -> None:
        array_arguments.same_labels(means=means, probabilities=probabilities)
        theta = arguments.numbers(means, "means")
        p = arguments.numbers(probabilities, "probabilities")
        if len(theta) != len(p) or not len(p):
            raise DataError(
                f"There are {len(theta)} means and {len(p)} probabilities. "
                "Give one of each for every type of risk."
            )
        if not 0 <= theta.min() <= theta.max() < 1e100:
            raise DataError("means are claim frequencies: each must be from 0 to 1e100.")
        if p.min() < 0 or abs(p.sum() - 1) > 1e-6:
            raise DataError(
                f"probabilities must be 0 or more and add up to 1, but run from {p.min():g} "
                f"and add up to {p.sum():.7g}. Divide shares by their sum."
            )
        object.__setattr__(self, "means", arrays.frozen(theta))
        object.__setattr__(self, "probabilities", arrays.frozen(p / p.sum()))

    @property
    def collective(self) -> float:
        """m = Σ π_j θ_j.

        Examples
        --------
        >>> round(rl.PoissonDiscrete([0.1, 0.3], [0.5, 0.5]).collective, 4)
        0.2
        """
        return formulas.discrete_structure(self.means, self.probabilities).collective

    @property
    def within(self) -> float:
        """s² = m, since a Poisson count's variance is its mean.

        Examples
        --------
        >>> round(rl.PoissonDiscrete([0.1, 0.3], [0.5, 0.5]).within, 4)
        0.2
        """
        return formulas.discrete_structure(self.means, self.probabilities).within

    @property
    def between(self) -> float:
        """a = Σ π_j (θ_j − m)².

        Examples
        --------
        >>> round(rl.PoissonDiscrete([0.1, 0.3], [0.5, 0.5]).between, 4)
        0.01
        """
        return formulas.discrete_structure(self.means, self.probabilities).between

    def probability(self, *, total: Experience, periods: Experience) -> Floats:
        """The share of the portfolio that has this total in so many periods.

        Parameters
        ----------
        total, periods : float or array
            N and T. Arrays broadcast. Two Series need the same labels in the same order.

        Examples
        --------
        >>> prior = rl.PoissonDiscrete([0.1, 0.3], [0.5, 0.5])
        >>> prior.probability(total=[0, 1], periods=1).round(2).tolist()
        [0.82, 0.16]
        """
        N, T = self._experience(total, periods)
        return formulas.discrete_probability(self.means, self.probabilities, N, T)

    def _updated(self, N: float, T: float) -> Self:
        self._check_possible(np.array(N))
        pi = formulas.discrete_posterior(self.means, self.probabilities, np.array(N), np.array(T))
        return type(self)(self.means, pi)

    def _bayes(self, N: Floats, T: Floats) -> Floats:
        self._check_possible(N)
        return formulas.discrete_premium(self.means, self.probabilities, N, T)

    def _check_possible(self, N: Floats) -> None:
        if N.any() and self.collective == 0:
            raise DataError("This prior allows no claims, yet there are some. Add a positive mean.")


def moderate(values: Any, name: str) -> Floats:
    """An array of numbers that can be squared without overflow."""
    array = array_arguments.finite(values, name)
    array_arguments.require(np.abs(array) < 1e150, array, name, "smaller: change its unit")
    return array


def check_counts(counts: Floats, name: str) -> None:
    """Refuse anything but whole numbers from 0 up."""
    wrong = (counts < 0) | (np.abs(counts - np.round(counts)) > 1e-9)
    if wrong.any():
        raise DataError(
            f"{name} holds {counts[wrong][0]:g}, but this model is for numbers of claims: whole, "
            "and 0 or more. For amounts or ratios, use rl.buhlmann_straub."
        )
