"""The multivariate Tweedie distribution: lines with parts of their own and one common shock."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from reserving_lib.data import arguments, array_arguments
from reserving_lib.data.arrays import Floats
from reserving_lib.data.errors import DataError
from reserving_lib.data.kinds import Numbers
from reserving_lib.distributions.base.kinds import Points, Seed, Size
from reserving_lib.distributions.tweedie import formulas, parameters
from reserving_lib.distributions.tweedie.distribution import Tweedie
from reserving_lib.distributions.tweedie.joint import log_joint

PerLine: TypeAlias = float | Numbers
"""A number for each line of business: a flat list, or one for all."""


@dataclass(frozen=True, init=False, eq=False)
class MultivariateTweedie:
    """Lines with a common shock: X_l = c_l V + Z_l, where V and all the Z_l are independent.

    The loading c_l = ψ_l λ_l^(p−1) is the scale of the own part Z_l, which keeps each X_l Tweedie.
    The shock comes on top of the own means; `from_margins` holds the X_l fixed instead.

    Parameters
    ----------
    own_means, own_dispersions : PerLine
        λ_l and ψ_l of Z_l ~ Tw_p(λ_l, ψ_l), above 0. Each is a list with a value for each line. One
        of the two may be a single number, for all lines.
    power : float
        p, 1 or more. Draws and densities need a power from 1 to 2, or 3.
    shock : float
        δ, the mean and the variance of V ~ Tw_p(δ, δ^(1−p)). 0 gives independent lines.

    Attributes
    ----------
    loadings : ndarray
        c_l.
    own_volumes : ndarray
        ν_l = λ_l / c_l.

    See Also
    --------
    reserving_lib.distributions.tweedie.formulas.shocked_lines
    reserving_lib.distributions.tweedie.formulas.line_means
    reserving_lib.distributions.tweedie.formulas.line_covariances
    reserving_lib.distributions.tweedie.formulas.line_correlations

    Examples
    --------
    >>> pair = rl.MultivariateTweedie([1600, 400], [25, 5], 1.5, shock=2.4)
    >>> pair.loadings.round().tolist()
    [1000.0, 100.0]
    >>> round(pair.cov()[0, 1])
    240000
    """

    loadings: Floats
    own_volumes: Floats
    power: float
    shock: float

    def __init__(
        self, own_means: PerLine, own_dispersions: PerLine, power: float, shock: float
    ) -> None:
        own = _lines(power, own_means=own_means, own_dispersions=own_dispersions)
        self._fill(own.scale, own.volume, own.power, parameters.shock(shock))

    @classmethod
    def from_margins(
        cls, means: PerLine, dispersions: PerLine, power: float, shock: float
    ) -> MultivariateTweedie:
        """The lines with X_l ~ Tw_p(m_l, ψ_l), so that the shock is a part of each mean.

        Parameters
        ----------
        means, dispersions : PerLine
            m_l and ψ_l, above 0.
        power : float
            p, 1 or more.
        shock : float
            δ, from 0 to the smallest volume (mean² / variance) of a line.

        Examples
        --------
        >>> pair = rl.MultivariateTweedie.from_margins([1600, 400], [25, 5], 1.5, shock=1)
        >>> pair.mean().round().tolist()
        [1600.0, 400.0]
        """
        margins = _lines(power, means=means, dispersions=dispersions)
        delta = parameters.shock(shock)
        most = margins.volume.min()
        if delta > most * (1 + 1e-9):
            raise DataError(
                f"shock is {delta:g}, but these margins leave room for at most {most:.10g}, the "
                f"mean² / variance of means[{margins.volume.argmin()}]. Give a smaller shock."
            )
        law = object.__new__(cls)
        law._fill(margins.scale, np.maximum(margins.volume - delta, 0.0), margins.power, delta)
        return law

    @property
    def own(self) -> Tweedie:
        """The distributions of the own parts Z_l, as one `Tweedie`.

        Examples
        --------
        >>> pair = rl.MultivariateTweedie([1600, 400], [25, 5], 1.5, shock=2.4)
        >>> pair.own.mean().round().tolist()
        [1600.0, 400.0]
        """
        return self.loadings * Tweedie.standard(self.own_volumes, self.power)

    @property
    def margins(self) -> Tweedie:
        """The distributions of the X_l: the scale is still c_l, and the volume has grown by δ.

        Examples
        --------
        >>> pair = rl.MultivariateTweedie([1600, 400], [25, 5], 1.5, shock=2.4)
        >>> pair.margins.volume.round(4).tolist()
        [4.0, 6.4]
        """
        return self.loadings * Tweedie.standard(self.own_volumes + self.shock, self.power)

    @property
    def shares(self) -> Floats:
        """s_l = δ/(δ + ν_l), the shock's share of each line's mean, and of its variance.

        Examples
        --------
        >>> pair = rl.MultivariateTweedie([1600, 400], [25, 5], 1.5, shock=2.4)
        >>> pair.shares.round(4).tolist()
        [0.6, 0.375]
        """
        return formulas.shock_shares(self.own_volumes, self.shock)

    def mean(self) -> Floats:
        """m_l = λ_l + δ c_l.

        Examples
        --------
        >>> pair = rl.MultivariateTweedie([1600, 400], [25, 5], 1.5, shock=2.4)
        >>> pair.mean().round().tolist()
        [4000.0, 640.0]
        """
        return formulas.line_means(self.loadings, self.own_volumes, self.shock)

    def var(self) -> Floats:
        """var(X_l) = c_l m_l.

        Examples
        --------
        >>> pair = rl.MultivariateTweedie([1600, 400], [25, 5], 1.5, shock=2.4)
        >>> pair.var().round().tolist()
        [4000000.0, 64000.0]
        """
        return self.loadings * self.mean()

    def std(self) -> Floats:
        """The standard deviation of each line.

        Examples
        --------
        >>> pair = rl.MultivariateTweedie([1600, 400], [25, 5], 1.5, shock=2.4)
        >>> pair.std().round().tolist()
        [2000.0, 253.0]
        """
        return self.loadings * np.sqrt(self.own_volumes + self.shock)

    def cov(self) -> Floats:
        """The covariance matrix, with δ c_l c_j off the diagonal.

        Examples
        --------
        >>> pair = rl.MultivariateTweedie([1600, 400], [25, 5], 1.5, shock=2.4)
        >>> pair.cov().round().tolist()
        [[4000000.0, 240000.0], [240000.0, 64000.0]]
        """
        return formulas.line_covariances(self.loadings, self.own_volumes, self.shock)

    def corr(self) -> Floats:
        """The correlation matrix, with √(s_l s_j) off the diagonal.

        Examples
        --------
        >>> pair = rl.MultivariateTweedie([1600, 400], [25, 5], 1.5, shock=2.4)
        >>> pair.corr().round(3).tolist()
        [[1.0, 0.474], [0.474, 1.0]]
        """
        return formulas.line_correlations(self.shares)

    def rvs(self, size: Size = None, seed: Seed = None, *, random_state: Seed = None) -> Floats:
        """Random draws. Each has one V, which all its lines share.

        Parameters
        ----------
        size : int or tuple of int, optional
            The number of draws, by default one. The result has the shape (*size, lines).
        seed : int or Generator, optional
            Give one for draws that can be repeated.
        random_state : int or Generator, optional
            SciPy's name for `seed`. Give only one of the two.

        Examples
        --------
        >>> pair = rl.MultivariateTweedie([1600, 400], [25, 5], 1.5, shock=2.4)
        >>> pair.rvs(1_000, seed=0).shape
        (1000, 2)
        """
        rng = arguments.generator(seed, random_state)
        size = array_arguments.shape_of_draws(size, ())
        V = Tweedie.standard(self.shock, self.power).rvs((*size, 1), rng)
        W = Tweedie.standard(self.own_volumes, self.power).rvs((*size, len(self.loadings)), rng)
        return formulas.shocked_lines(self.loadings, V, W)

    def logpdf(self, x: Points) -> Any:
        """The logarithm of `pdf`.

        Parameters
        ----------
        x : array
            The points, with an amount for each line on the last axis.

        Examples
        --------
        >>> pair = rl.MultivariateTweedie([1600, 400], [25, 5], 1.5, shock=2.4)
        >>> round(float(pair.logpdf([0, 0])), 4)  # −(δ + ν₁ + ν₂)/(2−p)
        -16.0
        """
        x, c, p = array_arguments.points(x, "x"), self.loadings, parameters.known_law(self.power)
        if x.shape[-1:] != c.shape:
            raise DataError(
                f"x has shape {x.shape}, but its last axis must hold one amount for each of the "
                f"{len(c)} lines."
            )
        logs = [log_joint(u, self.own_volumes, self.shock, p) for u in (x / c).reshape(-1, len(c))]
        return (np.reshape(logs, x.shape[:-1]) - (p > 1) * (x > 0) @ np.log(c))[()]

    def pdf(self, x: Points) -> Any:
        """The joint density, f(x) = ∫ f_V(v) Π_l f_l(x_l − c_l v) dv; for p = 1, the probability.

        Parameters
        ----------
        x : array
            The points, with an amount for each line on the last axis.

        Notes
        -----
        As in `Tweedie.pdf`, a line that is exactly 0 contributes a probability. Each point costs a
        numerical integral. For 1 < p < 2, a point where two lines could both be all shock is
        refused: it lies on the shock's ray, which has a probability of its own.

        Examples
        --------
        >>> counts = rl.MultivariateTweedie([1, 1], 1, power=1, shock=1)
        >>> round(float(counts.pdf([1, 1])), 4)  # 2 exp(−3)
        0.0996
        """
        return np.exp(self.logpdf(x))

    def _fill(self, loadings: Floats, volumes: Floats, power: float, shock: float) -> None:
        loadings.flags.writeable = volumes.flags.writeable = False
        vars(self).update(loadings=loadings, own_volumes=volumes, power=power, shock=shock)


def _lines(power: float, **given: Any) -> Tweedie:
    parameters.power_from_one(parameters.power(power), "A common shock")
    arrays = {name: array_arguments.positive(values, name) for name, values in given.items()}
    array_arguments.same_labels(**given)
    shape = array_arguments.together(**arrays)
    if len(shape) != 1 or not shape[0]:
        raise DataError(
            f"{' and '.join(given)} have shape {shape}. Give a flat list, one value for each line."
        )
    means, dispersions = arrays.values()
    return Tweedie(means, dispersions, power)
