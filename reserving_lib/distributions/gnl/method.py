"""Fitting a GNL distribution by moments, maximum likelihood or minimum quadratic distance."""

from __future__ import annotations

import numpy as np

from reserving_lib.data import arguments
from reserving_lib.data.errors import DataError, warn
from reserving_lib.data.kinds import Numbers
from reserving_lib.distributions.gnl import distance, formulas, likelihood, moments
from reserving_lib.distributions.gnl.doubts import doubt_about, remark_on_farthest
from reserving_lib.distributions.gnl.fit import METHODS, Estimator, Weights, settings_of
from reserving_lib.distributions.gnl.result import GNLFit
from reserving_lib.distributions.gnl.sample import observations, without_strays
from reserving_lib.distributions.gnl.search import Found

_RHOS = (0.01, 1000)


def fit_gnl(
    sample: Numbers,
    method: Estimator = "likelihood",
    *,
    rho: float | None = None,
    points: Numbers | None = None,
    weights: Weights | None = None,
    max_steps: int = 200,
) -> GNLFit:
    """Fit a GNL distribution: θ̂ maximises Σ log f(x_j), matches cumulants, or minimises d(θ).

    Parameters
    ----------
    sample : Numbers
        Independent observations, with at least 10 different values. A useful fit needs hundreds.
    method : {"likelihood", "moments", "distance"}, default "likelihood"
        "moments" matches five cumulants, or four if `rho` is given. "distance" minimises
        d(θ) = (Z_n − Z(θ))′ Q (Z_n − Z(θ)), where Z holds the real and imaginary parts of the
        characteristic function.
    rho : float, optional
        A value at which to hold ρ, from 0.01 to 1,000. 1 fits the normal-Laplace distribution.
    points : Numbers, optional
        For "distance": the 3 to 200 positive t at which Z is taken. By default 0.4, 0.8, …, 4,
        divided by the sample's standard deviation. A stray value, over 30 standard deviations from
        the others, does not count in that scale.
    weights : {"optimal", "equal"}, optional
        For "distance": Q = Σ⁻¹ (the default), or the identity.
    max_steps : int, default 200
        The most steps that a numerical search may take.

    Returns
    -------
    GNLFit
        With `law`, `std_errors`, `covariance`, `log_likelihood`, `converged`, `doubt` and
        `summary()`. The standard errors hold for large samples.

    See Also
    --------
    reserving_lib.distributions.gnl.formulas.sample_cumulants
    reserving_lib.distributions.gnl.formulas.cumulant_ratio
    reserving_lib.distributions.gnl.formulas.mean_log_likelihood
    reserving_lib.distributions.gnl.formulas.quadratic_distance

    Notes
    -----
    Moment equations with no solution raise `DataError`. A search finds a local optimum, with ρ from
    0.01 to 1,000.

    The fit warns, and has no standard errors, if the search does not converge or ends on the edge
    of the family, if the fit is poor, or if the sample shows no heavy tails. A likelihood fit also
    warns if it all but rules out the sample's farthest value, and a distance fit if that value is
    also stray.

    Examples
    --------
    >>> sample = rl.GNL(0, 0.25, 1, 2).rvs(5_000, seed=0)
    >>> fit = rl.fit_gnl(sample, rho=1)
    >>> round(fit.law.alpha), round(fit.law.beta), fit.converged
    (1, 2, True)
    """
    arguments.choice(method, "method", METHODS)
    steps = arguments.count(max_steps, "max_steps", least=1)
    if rho is not None and not _RHOS[0] <= (rho := arguments.number(rho, "rho")) <= _RHOS[1]:
        raise DataError(f"rho must lie from {_RHOS[0]} to {_RHOS[1]}, not at {rho:g}.")
    x = observations(sample)
    # The distance is robust only if a stray value cannot move the points or the search's start.
    usual = without_strays(x) if method == "distance" else x
    mean, sd = float(usual.mean()), float(usual.std())
    z, settings = (x - mean) / sd, settings_of(method, points, weights, sd)

    if method == "moments":
        found = Found(moments.match_cumulants(formulas.sample_cumulants(z), rho))
    elif method == "likelihood":
        found = likelihood.maximise_likelihood(z, rho, steps)
    else:
        t = settings["points"] * sd
        found = distance.minimise_distance(z, rho, steps, t, settings["weights"])

    law, farthest = mean + sd * found.law, x[np.abs(z).argmax()]
    doubt = doubt_about(found, z, rho_given=rho is not None)
    strays = len(usual) < len(x)
    if message := doubt or remark_on_farthest(law, farthest, len(x), method, strays=strays):
        warn(message)
    return GNLFit(law, method, x, rho is not None, found.converged, doubt, settings)
