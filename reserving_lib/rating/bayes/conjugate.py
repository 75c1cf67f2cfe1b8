"""Conjugate pairs: the posterior stays in the prior's family, and the Bayes premium is linear.

N is the total of the claims, and T the number of periods.
"""

from __future__ import annotations

from dataclasses import dataclass, field, fields, replace
from typing import Any, Self

import numpy as np
import pandas as pd
from scipy import stats

from reserving_lib.data import arguments, array_arguments, arrays
from reserving_lib.data.arrays import Floats
from reserving_lib.data.errors import DataError
from reserving_lib.data.kinds import Numbers, Table
from reserving_lib.rating.bayes import formulas
from reserving_lib.rating.bayes.prior import Experience, Prior, check_counts, moderate


@dataclass(frozen=True)
class PoissonGamma(Prior):
    """Poisson(Θ) counts, with Θ gamma(α, β). The Bayes premium is (α + N) / (β + T).

    Parameters
    ----------
    shape, rate : float
        α and β, both above 0. After N claims in T periods, the posterior has α + N and β + T.

    See Also
    --------
    reserving_lib.rating.bayes.formulas.poisson_gamma_premium
    reserving_lib.rating.bayes.formulas.poisson_gamma_posterior
    reserving_lib.rating.bayes.formulas.poisson_gamma_structure

    Notes
    -----
    The methods are `posterior`, `bayes_premium`, `buhlmann_premium`, `credibility`, `probability`
    and `from_moments`. The properties are `collective`, `within`, `between` and `law`. Counts must
    be whole, and `periods` may be any exposure.

    Examples
    --------
    >>> round(float(rl.PoissonGamma(2, 10).bayes_premium(total=1, periods=2)), 2)
    0.25
    """

    shape: float
    rate: float

    def __post_init__(self) -> None:
        _check_positive(self)

    @classmethod
    def from_moments(cls, *, mean: float, variance: float) -> Self:
        """The prior with β = mean / variance and α = mean × β.

        Parameters
        ----------
        mean, variance : float
            The moments of Θ, and not of the claim count.

        Examples
        --------
        >>> rl.PoissonGamma.from_moments(mean=0.5, variance=0.125)
        PoissonGamma(shape=2.0, rate=4.0)
        """
        m = arguments.number(mean, "mean", above=0)
        a = arguments.number(variance, "variance", above=0)
        return cls(*formulas.gamma_from_moments(m, a))

    @property
    def law(self) -> Any:
        """The distribution of Θ, as in `scipy.stats`.

        Examples
        --------
        >>> round(float(rl.PoissonGamma(2, 10).law.mean()), 4)
        0.2
        """
        return stats.gamma(self.shape, scale=1 / self.rate)

    @property
    def collective(self) -> float:
        """m = α / β.

        Examples
        --------
        >>> round(rl.PoissonGamma(2, 10).collective, 4)
        0.2
        """
        return formulas.poisson_gamma_structure(self.shape, self.rate).collective

    @property
    def within(self) -> float:
        """s² = m.

        Examples
        --------
        >>> round(rl.PoissonGamma(2, 10).within, 4)
        0.2
        """
        return formulas.poisson_gamma_structure(self.shape, self.rate).within

    @property
    def between(self) -> float:
        """a = α / β².

        Examples
        --------
        >>> round(rl.PoissonGamma(2, 10).between, 4)
        0.02
        """
        return formulas.poisson_gamma_structure(self.shape, self.rate).between

    def probability(self, *, total: Experience, periods: Experience) -> Floats:
        """The share of the portfolio that has this total in so many periods: negative binomial.

        Parameters
        ----------
        total, periods : float or array
            N and T. Arrays broadcast. Two Series need the same labels in the same order.

        Examples
        --------
        >>> rl.PoissonGamma(2, 10).probability(total=[0, 1, 2], periods=10).round(4).tolist()
        [0.25, 0.25, 0.1875]
        """
        N, T = self._experience(total, periods)
        return formulas.poisson_gamma_probability(self.shape, self.rate, N, T)

    def _updated(self, N: float, T: float) -> Self:
        shape, rate = formulas.poisson_gamma_posterior(self.shape, self.rate, N, T)
        return replace(self, shape=shape, rate=rate)

    def _bayes(self, N: Floats, T: Floats) -> Floats:
        return formulas.poisson_gamma_premium(self.shape, self.rate, N, T)


@dataclass(frozen=True)
class BinomialBeta(Prior):
    """Binomial(n, Θ) counts, with Θ beta(α, β). The Bayes premium is n (α + N) / (α + β + nT).

    Parameters
    ----------
    alpha, beta : float
        α and β, both above 0. After N claims in T periods, the posterior has α + N and β + nT − N.
    trials : int
        n, the largest possible number of claims in one period.

    See Also
    --------
    reserving_lib.rating.bayes.formulas.binomial_premium
    reserving_lib.rating.bayes.formulas.binomial_posterior
    reserving_lib.rating.bayes.formulas.binomial_structure

    Notes
    -----
    It has the methods and properties of `PoissonGamma`, except `probability` and `from_moments`.

    Examples
    --------
    >>> round(float(rl.BinomialBeta(1, 3).bayes_premium(total=2, periods=6)), 2)
    0.3
    """

    alpha: float
    beta: float
    trials: int = 1

    def __post_init__(self) -> None:
        arguments.count(self.trials, "trials", least=1)
        _check_positive(self)

    @property
    def law(self) -> Any:
        """The distribution of Θ, as in `scipy.stats`.

        Examples
        --------
        >>> round(float(rl.BinomialBeta(1, 3).law.mean()), 4)
        0.25
        """
        return stats.beta(self.alpha, self.beta)

    @property
    def collective(self) -> float:
        """m = n α / (α + β).

        Examples
        --------
        >>> round(rl.BinomialBeta(1, 3).collective, 4)
        0.25
        """
        return formulas.binomial_structure(self.alpha, self.beta, self.trials).collective

    @property
    def within(self) -> float:
        """s² = n E[Θ (1 − Θ)].

        Examples
        --------
        >>> round(rl.BinomialBeta(1, 3).within, 4)
        0.15
        """
        return formulas.binomial_structure(self.alpha, self.beta, self.trials).within

    @property
    def between(self) -> float:
        """a = n² var Θ.

        Examples
        --------
        >>> round(rl.BinomialBeta(1, 3).between, 4)
        0.0375
        """
        return formulas.binomial_structure(self.alpha, self.beta, self.trials).between

    def _updated(self, N: float, T: float) -> Self:
        alpha, beta = formulas.binomial_posterior(self.alpha, self.beta, self.trials, N, T)
        return replace(self, alpha=alpha, beta=beta)

    def _bayes(self, N: Floats, T: Floats) -> Floats:
        return formulas.binomial_premium(self.alpha, self.beta, self.trials, N, T)

    def _check(self, N: Floats, T: Floats, name: str) -> None:
        check_counts(N, name)
        if (wrong := N > self.trials * T).any():
            raise DataError(
                f"{name} holds {N[wrong][0]:g}, more than the {self.trials * T[wrong][0]:g} that "
                f"trials={self.trials} allows. Raise trials, or use rl.PoissonGamma."
            )


@dataclass(frozen=True)
class NegativeBinomialBeta(Prior):
    """Counts with P(x) ∝ Θ^r (1 − Θ)^x, and Θ beta(α, β). The premium is r (β + N) / (α + rT − 1).

    Parameters
    ----------
    alpha, beta : float
        α and β, both above 0. After N claims in T periods, the posterior has α + rT and β + N.
    r : float
        A count is the number of failures before success number r. So r = 1 is the geometric
        distribution on 0, 1, ….

    See Also
    --------
    reserving_lib.rating.bayes.formulas.negative_binomial_premium
    reserving_lib.rating.bayes.formulas.negative_binomial_posterior
    reserving_lib.rating.bayes.formulas.negative_binomial_structure

    Notes
    -----
    It has the methods and properties of `PoissonGamma`, except `probability` and `from_moments`.
    The collective premium needs α above 1. The variances and the Bühlmann premium need α above 2.

    Examples
    --------
    >>> round(float(rl.NegativeBinomialBeta(3, 1).bayes_premium(total=3, periods=3)), 2)
    0.8
    """

    alpha: float
    beta: float
    r: float = 1

    def __post_init__(self) -> None:
        _check_positive(self)

    @property
    def law(self) -> Any:
        """The distribution of Θ, as in `scipy.stats`.

        Examples
        --------
        >>> round(float(rl.NegativeBinomialBeta(3, 1).law.mean()), 4)
        0.75
        """
        return stats.beta(self.alpha, self.beta)

    @property
    def collective(self) -> float:
        """m = r β / (α − 1), since μ(Θ) = r (1 − Θ) / Θ. It needs α above 1.

        Examples
        --------
        >>> round(rl.NegativeBinomialBeta(3, 1).collective, 4)
        0.5
        """
        return float(self._bayes(np.array(0.0), np.array(0.0)))

    @property
    def within(self) -> float:
        """s² = r E[(1 − Θ) / Θ²]. It needs α above 2.

        Examples
        --------
        >>> round(rl.NegativeBinomialBeta(3, 1).within, 4)
        1.5
        """
        return self._structure().within

    @property
    def between(self) -> float:
        """a = r² var(1 / Θ). It needs α above 2.

        Examples
        --------
        >>> round(rl.NegativeBinomialBeta(3, 1).between, 4)
        0.75
        """
        return self._structure().between

    def _structure(self) -> formulas.Structure:
        if self.alpha <= 2:
            raise DataError(
                f"With alpha={self.alpha:g} the claims have an infinite variance, and there is "
                "no Bühlmann premium. Take alpha above 2, or use the Bayes premium."
            )
        return formulas.negative_binomial_structure(self.alpha, self.beta, self.r, self.collective)

    def _updated(self, N: float, T: float) -> Self:
        alpha, beta = formulas.negative_binomial_posterior(self.alpha, self.beta, self.r, N, T)
        return replace(self, alpha=alpha, beta=beta)

    def _bayes(self, N: Floats, T: Floats) -> Floats:
        if (self.alpha + self.r * T <= 1).any():
            raise DataError(
                f"With alpha={self.alpha:g} the mean claim is infinite until alpha + r × periods "
                "passes 1. Take alpha above 1."
            )
        return formulas.negative_binomial_premium(self.alpha, self.beta, self.r, N, T)


@dataclass(frozen=True)
class NormalNormal(Prior):
    """Normal(Θ, s²) observations, with Θ normal(m, a). The premium is (m/a + N/s²) / (1/a + T/s²).

    Parameters
    ----------
    mean, variance : float
        m and a, the moments of Θ.
    noise : float
        s², the variance (not the standard deviation) of one observation, given Θ.

    See Also
    --------
    reserving_lib.rating.bayes.formulas.normal_premium
    reserving_lib.rating.bayes.formulas.normal_posterior_variance

    Notes
    -----
    It has the methods and properties of `PoissonGamma`, except `probability` and `from_moments`.

    Examples
    --------
    >>> after = rl.NormalNormal(mean=100, variance=25, noise=50).posterior([110, 130])
    >>> round(after.mean, 2), round(after.variance, 2)
    (110.0, 12.5)
    """

    mean: float
    variance: float
    noise: float

    def __post_init__(self) -> None:
        arguments.number(self.mean, "mean")
        _check_positive(self, but="mean")

    @property
    def law(self) -> Any:
        """The distribution of Θ, as in `scipy.stats`.

        Examples
        --------
        >>> round(float(rl.NormalNormal(mean=100, variance=25, noise=50).law.mean()), 4)
        100.0
        """
        return stats.norm(self.mean, np.sqrt(self.variance))

    @property
    def collective(self) -> float:
        """m, the mean of Θ.

        Examples
        --------
        >>> round(rl.NormalNormal(mean=100, variance=25, noise=50).collective, 4)
        100
        """
        return self.mean

    @property
    def within(self) -> float:
        """s², the noise.

        Examples
        --------
        >>> round(rl.NormalNormal(mean=100, variance=25, noise=50).within, 4)
        50
        """
        return self.noise

    @property
    def between(self) -> float:
        """a, the variance of Θ.

        Examples
        --------
        >>> round(rl.NormalNormal(mean=100, variance=25, noise=50).between, 4)
        25
        """
        return self.variance

    def _updated(self, N: float, T: float) -> Self:
        mean = float(self._bayes(np.array(N), np.array(T)))
        variance = formulas.normal_posterior_variance(self.variance, self.noise, T)
        return replace(self, mean=mean, variance=variance)

    def _bayes(self, N: Floats, T: Floats) -> Floats:
        return formulas.normal_premium(self.mean, self.variance, self.noise, N, T)

    def _check(self, N: Floats, T: Floats, name: str) -> None:
        """Any real number can be observed."""


@dataclass(frozen=True, eq=False, init=False)
class MultinomialDirichlet:
    """Claims that fall into kinds with Dirichlet(α) shares. The posterior has α_j + N_j.

    Parameters
    ----------
    alpha : list or Series
        A positive number for each of two or more kinds of claim.

    See Also
    --------
    reserving_lib.rating.bayes.formulas.dirichlet_posterior
    reserving_lib.rating.bayes.formulas.dirichlet_shares

    Examples
    --------
    >>> rl.MultinomialDirichlet([1, 1, 2]).posterior([4, 0, 2]).shares.tolist()
    [0.5, 0.1, 0.4]
    """

    alpha: Floats
    kinds: pd.Index | None = field(repr=False)
    """The labels of α, if it was a Series."""

    def __init__(self, alpha: Numbers) -> None:
        values = arguments.numbers(alpha, "alpha")
        if len(values) < 2 or not 0 < values.min() <= values.max() < 1e100:
            raise DataError("alpha needs a positive number for each of two or more kinds of claim.")
        object.__setattr__(self, "alpha", arrays.frozen(values))
        object.__setattr__(self, "kinds", alpha.index if isinstance(alpha, pd.Series) else None)

    @property
    def shares(self) -> Floats:
        """The expected share of each kind, α_j / Σ α.

        Examples
        --------
        >>> rl.MultinomialDirichlet([1, 1, 2]).shares.tolist()
        [0.25, 0.25, 0.5]
        """
        return formulas.dirichlet_shares(self.alpha)

    def posterior(self, history: Numbers | Table) -> Self:
        """The distribution of the shares after these counts.

        Parameters
        ----------
        history : list or table of numbers
            One count for each kind, or one such row for each period.

        Examples
        --------
        >>> rl.MultinomialDirichlet([1, 1, 2]).posterior([[1, 0, 2], [3, 0, 0]]).alpha.tolist()
        [5.0, 1.0, 4.0]
        """
        alpha = self.alpha if self.kinds is None else pd.Series(self.alpha, self.kinds)
        array_arguments.same_labels(alpha=alpha, history=history)
        counts = np.atleast_2d(moderate(history, "history"))
        if counts.ndim > 2 or counts.shape[1] != len(self.alpha):
            raise DataError(f"history needs {len(self.alpha)} counts per period: one of each kind.")
        check_counts(counts, "history")
        updated = formulas.dirichlet_posterior(self.alpha, counts)
        return type(self)(updated if self.kinds is None else pd.Series(updated, self.kinds))


def _check_positive(prior: Any, but: str = "") -> None:
    for name in (each.name for each in fields(prior) if each.name != but):
        if not 1e-100 < arguments.number(getattr(prior, name), name, above=0) < 1e100:
            raise DataError(f"{name} is too extreme to compute with. Keep it within 1e±100.")
