"""Maximum likelihood for a GNL distribution, whose density and scores come from one inversion."""

import numpy as np

from reserving_lib.data.arrays import Floats
from reserving_lib.distributions.gnl import formulas
from reserving_lib.distributions.gnl.density import invert
from reserving_lib.distributions.gnl.distribution import GNL
from reserving_lib.distributions.gnl.search import Found, log_mgf_slopes, search, starting_law


def log_density_and_scores(law: GNL, x: Floats) -> tuple[Floats, Floats]:
    """log f(x), and its derivatives in θ, one row each.

    f inverts e^K, so its derivative in a parameter inverts e^K times the derivative of K.
    """
    shift, sd = law.rho * law.mu, law.std()
    level, integrals = invert(
        (x - shift) / sd,
        law.standard_parts(),
        lambda s, K: [1.0, *log_mgf_slopes(law, s / sd, K + shift / sd * s)],
    )
    return level + np.log(integrals[0] / sd), integrals[1:] / integrals[0]


def maximise_likelihood(z: Floats, rho: float | None, steps: int) -> Found:
    """Maximise the mean of log f over a standardised sample."""
    points, weights = condense(z)

    def loss(law: GNL) -> tuple[float, Floats, Floats]:
        log_f, scores = log_density_and_scores(law, points)
        value = formulas.mean_log_likelihood(log_f, weights)
        return -value, -scores @ weights, formulas.fisher_information(scores, weights)

    return search(loss, starting_law(z, rho), fix_rho=rho is not None, steps=steps)


def likelihood_covariance(law: GNL, free: int) -> Floats:
    """The inverse of one observation's Fisher information, E[score × score′]."""
    # The trapezoid rule, on a grid that is fine at the peak and wide in the tails.
    centre = law.rho * law.mu if law.rho < 4 else law.mean()
    width = np.sqrt(law.rho * law.sigma2) if law.rho < 4 else law.std()
    reach = 12 * law.std() + 35 / min(law.alpha, law.beta)
    u, step = np.linspace(-1, 1, 161, retstep=True)
    stretch = np.arcsinh(reach / width)
    log_f, scores = log_density_and_scores(law, centre + width * np.sinh(stretch * u))
    weights = np.exp(log_f) * width * np.cosh(stretch * u) * stretch * step
    information: np.ndarray = formulas.fisher_information(scores[:free], weights)
    return np.linalg.inv(information)


def condense(z: Floats) -> tuple[Floats, Floats]:
    """A few weighted points, over which a smooth function has the sample's mean.

    The sorted sample is cut into narrow bins, and each bin gives way to the two points that keep
    its first three moments (Gauss's rule). The error falls like bins⁻⁴, so with bins in proportion
    to n^¼ the log-likelihood is equally accurate for any n, to about 0.01.
    """
    bins = round(2.5 * len(z) ** 0.25)
    if len(z) <= 100:
        return z, np.full(len(z), 1 / len(z))
    z = np.sort(z)
    middle, spread = z[len(z) // 2], np.diff(np.quantile(z, [0.25, 0.75]))[0] or 1.0
    low, high = np.arcsinh((z[[0, -1]] - middle) / spread)
    edges = middle + spread * np.sinh(np.linspace(low, high, bins + 1)[1:-1])
    starts = np.union1d(np.searchsorted(z, edges), np.arange(bins) * len(z) // bins)
    counts = np.diff(starts, append=len(z))
    mean = np.add.reduceat(z, starts) / counts
    d = z - np.repeat(mean, counts)
    m2, m3 = np.add.reduceat(d * d, starts) / counts, np.add.reduceat(d * d * d, starts) / counts
    half_skew = m3 / np.maximum(m2, 1e-30) ** 1.5 / 2
    offsets = half_skew + np.array([[-1], [1]]) * np.sqrt(1 + half_skew**2)
    weights = counts / len(z) / (1 + offsets**2)
    return (mean + np.sqrt(m2) * offsets).ravel(), weights.ravel()
