"""The joint distribution of U_l = V + W_l at one point, for standard Tweedie V and W_l."""

import numpy as np
from scipy import special

from reserving_lib.data.arrays import Floats
from reserving_lib.data.errors import DataError
from reserving_lib.distributions.tweedie.distribution import Tweedie
from reserving_lib.distributions.tweedie.tails import on_lattice

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(16)
_MOST_POINTS = 2**20


def log_joint(u: Floats, volumes: Floats, shock: float, p: float) -> float:
    """Given V = v the lines are independent: sum or integrate f_V(v) Π f_l(u_l − v) over v."""
    V, W = Tweedie.standard(shock, p), Tweedie.standard(volumes, p)
    if u.min() < 0 or u.max() == np.inf:
        return -np.inf
    if shock == 0 or u.min() == 0:
        return float(V.logpdf(0) + W.logpdf(u).sum())
    if p == 1:
        return _summed(on_lattice(u), V, W)
    if (volumes == 0).any():
        raise DataError("A line that is all shock leaves no joint density. Give a smaller shock.")
    return _integrated(u, V, W)


def _summed(u: Floats, V: Tweedie, W: Tweedie) -> float:
    if u.min() > _MOST_POINTS:
        raise DataError("The joint probability is offered for counts of up to a million.")
    v = np.arange(np.floor(u.min()) + 1)
    return float(special.logsumexp(V.logpdf(v) + W.logpdf(u - v[:, None]).sum(axis=1)))


def _integrated(u: Floats, V: Tweedie, W: Tweedie) -> float:
    top, p = u.min(), V.power
    gaps = np.where(np.isclose(u, top, rtol=1e-12, atol=0), 0.0, u - top)
    lowest = gaps == 0
    if p < 2 and lowest.sum() > 1:
        raise DataError(
            "At this point two lines could both be all shock. Such points lie on a ray that has "
            "a probability of its own, and no density. Give a point off the ray."
        )

    def integrand(v: Floats, rest: Floats) -> Floats:
        return V.logpdf(v) + W.logpdf(gaps + rest[:, None]).sum(axis=1)

    # The ends may hold an atom or a pole, so a sliver at each is taken by its probability.
    sliver = 1e-14 * min(1.0, top, *gaps[~lowest])
    with np.errstate(divide="ignore"):
        ends = [np.log(V.cdf(sliver)) + W.logpdf(u).sum()]
        if p == 2:
            exponent = 1 + (W.mu[lowest] - 1).sum()  # the integrand is a power of top − v there
            if exponent <= 0:
                return np.inf
            ends += [integrand(np.array([top]), np.array([sliver]))[0] + np.log(sliver / exponent)]
        else:
            own = np.where(lowest, np.log(W.cdf(sliver)), W.logpdf(gaps))
            ends += [V.logpdf(top) + own.sum()]

    # With v = top / (1 + e^−t), the nodes crowd towards both ends. Panels halve until two agree.
    reach, before = np.log(top / sliver), np.nan
    panels = int(reach * max(1.0, np.sqrt(top) / 16))
    while panels * len(_NODES) <= _MOST_POINTS:
        half = reach / panels
        t = (np.linspace(half - reach, reach - half, panels)[:, None] + half * _NODES).ravel()
        v, rest = top * special.expit(t), top * special.expit(-t)
        logs = integrand(v, rest) + np.log(v * special.expit(-t) * np.tile(half * _WEIGHTS, panels))
        total = float(special.logsumexp(np.append(logs, ends)))
        if total == before or abs(total - before) < 1e-9 * max(1, abs(total)):
            return total
        before, panels = total, 2 * panels
    raise DataError("The joint density is too sharply peaked here to integrate. Simulate instead.")
