"""The paid-incurred chain of Merz and Wüthrich."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from reserving_lib.data import arguments, arrays, markup
from reserving_lib.data.arrays import Floats
from reserving_lib.data.errors import DataError, warn
from reserving_lib.data.kinds import PerLag
from reserving_lib.data.triangle import Triangle
from reserving_lib.methods.base.last_sigma import RULES, fill_variances
from reserving_lib.methods.base.paid_and_incurred import FROM_PAID, matching
from reserving_lib.methods.paid_incurred_chain import formulas
from reserving_lib.methods.paid_incurred_chain.explain import explain_pic
from reserving_lib.methods.paid_incurred_chain.result import PaidIncurredResult, doubt_spread

_ROUNDING = 1e-12  # logarithms that differ by less than this are equal
_OPEN_AT_THE_END = 0.05


def paid_incurred_chain(
    paid: Triangle,
    incurred: Triangle,
    *,
    prior_paid: PerLag | None = None,
    prior_incurred: PerLag | None = None,
    prior_weight: PerLag | None = None,
    sigma2: PerLag | None = None,
    tau2: PerLag | None = None,
    last_sigma: str = "log-linear",
) -> PaidIncurredResult:
    """Paid-incurred chain: Û = exp((1 − β)(log P + Σ Φ̂_l) + β (log I + Σ Ψ̂_l) + V / 2).

    P and I are an origin's latest amounts, and the sums are over its lags l still to come. Φ̂ and Ψ̂
    are the posterior means of the log link ratios, β = Σ σ²_l / Σ (σ²_l + τ²_l), and V is the
    variance of log U.

    Parameters
    ----------
    paid, incurred : Triangle
        The two triangles of one book. Every amount must be positive.
    prior_paid, prior_incurred : float, list, Series or dict, optional
        The link ratios that you expect (their medians), for each lag after the first. Either may
        be left out: its prior is then flat.
    prior_weight : float, list, Series or dict, optional
        How many origins those priors are worth: one number, or one for each lag after the first.
    sigma2, tau2 : float, list, Series or dict, optional
        The variances of the paid log link ratios, from lag 0, and of the incurred ones, from
        lag 1. By default, the sample variances of those that are observed.
    last_sigma : {"log-linear", "mack"}, default "log-linear"
        The rule for the variance of a lag with fewer than two link ratios.

    Returns
    -------
    PaidIncurredResult
        With `std_errors`, `total_std_error`, `ibnr`, `credibility` (β), `parameters`, `sigma2`,
        `tau2`, `by_source()` and `simulate(draws=10_000, seed=0)`.

    See Also
    --------
    reserving_lib.methods.paid_incurred_chain.formulas.gaps
    reserving_lib.methods.paid_incurred_chain.formulas.posterior
    reserving_lib.methods.paid_incurred_chain.formulas.forecast

    Notes
    -----
    Reserves and cash flows are measured from the latest PAID amounts, and `ibnr` from the latest
    incurred ones. The variances are taken as known. Blank cells are not conditioned on. An origin
    whose first paid cell is blank is compared in size with the others.

    There is no tail: an origin at the last lag is closed at its paid amount, with a warning if
    incurred is more than 5% away. There is also a warning if an origin's two projections differ
    by more than a factor of 2 and four standard deviations, or if a prior's total growth is over
    three times, or under a third of, the triangle's.

    Examples
    --------
    >>> fit = rl.paid_incurred_chain(rl.datasets.usaa("paid"), rl.datasets.usaa("incurred"))
    >>> round(fit.total_reserve, -3), round(fit.total_std_error, -3)
    (1605000.0, 112000.0)
    """
    paid, incurred = matching(paid, incurred)
    _check_amounts(paid, incurred)
    P, C, lags = paid.cumulative, incurred.cumulative, paid.lags
    rule = arguments.choice(last_sigma, "last_sigma", RULES)

    x = formulas.log_links(P, C)
    of_paid = _variances(x[:, : len(lags)], sigma2, "sigma2", lags, rule)
    d = np.append(of_paid, _variances(x[:, len(lags) :], tau2, "tau2", lags[1:], rule))
    prior = _prior(prior_paid, prior_incurred, prior_weight, lags[1:])
    plain_means = formulas.sample_moments(x)[0]
    # With no variance, one link ratio shows its mean exactly.
    fixed = np.where(d == 0, plain_means, np.nan)

    gap = formulas.gaps(P, C)
    seen = [formulas.paid_sums(P), formulas.incurred_sums(C), gap]
    _require_evidence(seen[:2], d, prior, fixed, lags)
    theta = formulas.posterior(seen, d, prior, fixed)

    xi, _ = formulas.to_come(P)
    up_to_each_lag = xi * (np.arange(len(d)) <= np.arange(len(lags))[:, None, None])
    ultimate = formulas.forecast(xi, gap, d, theta)
    with np.errstate(over="ignore", invalid="ignore"):  # the result refuses what is not finite
        square = (arrays.latest(P) * formulas.forecast(up_to_each_lag, gap, d, theta).growth).T
        covariances = ultimate.covariances(square[:, -1])

    _doubt_gaps(paid, gap, d, theta)
    _doubt_prior(prior, plain_means, len(lags))
    doubt_spread(paid.origins, ultimate, "both triangles")
    return PaidIncurredResult(
        method="Paid-incurred chain",
        triangle=paid,
        incurred_triangle=incurred,
        completed=np.where(paid.future, square, P),
        mseps=np.diag(covariances),
        total_msep=float(covariances.sum()),
        variances=arrays.frozen(d),
        prior=prior,
        fixed=arrays.frozen(fixed),
        posterior=theta,
        forecast=ultimate,
        working=explain_pic,
        conventions=_conventions(prior, sigma2, tau2, rule) | {"tail": _closing(paid, incurred)},
    )


def _check_amounts(paid: Triangle, incurred: Triangle) -> None:
    if len(paid.lags) < 2:
        raise DataError("The triangles have one lag, and so no link ratios. Give two lags or more.")
    for name, tri in (("paid", paid), ("incurred", incurred)):
        if (tri.cumulative <= 0).any():
            raise DataError(
                f"The {name} amount at {tri.name_cells(tri.cumulative <= 0)} is zero or negative, "
                "and the paid-incurred chain takes its logarithm. Leave a past cell blank. If it "
                "is an origin's latest amount, take that origin out of both triangles, and "
                "reserve it with rl.bornhuetter_ferguson."
            )


def _variances(x: Floats, given: Any, name: str, lags: pd.Index, rule: str) -> Floats:
    """The variances of one triangle's log link ratios x."""
    mean, sample = formulas.sample_moments(x)
    sample[sample < _ROUNDING**2] = 0.0
    if given is not None:
        variances = arguments.per_label(given, lags, name, "lag")
        wrong = (variances < 0) | ((variances == 0) & (sample > 0))
        if wrong.any():
            raise DataError(
                f"{name} is {variances[wrong][0]:g} at lag {lags[wrong][0]}. It must be positive, "
                "or zero at a lag whose link ratios are all the same."
            )
        return variances
    # A rule would put noise back into a book that has stopped moving.
    for k in range(1, len(lags)):
        if np.isnan(sample[k]) and sample[k - 1] == 0 and abs(mean[k]) < _ROUNDING:
            sample[k] = 0.0
    kind = "paid" if name == "sigma2" else "incurred"
    remedy = f"This is the {kind} triangle. Use more origins, or give the variances as {name}=…"
    return fill_variances(sample, rule, lags, remedy=remedy)


def _prior(of_paid: Any, of_incurred: Any, weight: Any, steps: pd.Index) -> formulas.Prior:
    """The prior of θ. That of Φ_0, which is only the size of the book, stays flat."""
    if (weight is None) != (of_paid is None and of_incurred is None):
        raise DataError(
            "A prior needs both its link ratios, as prior_paid or prior_incurred, and "
            "prior_weight, the number of origins that they are worth. Give both, or neither."
        )
    worth = arguments.per_label(0 if weight is None else weight, steps, "prior_weight", "lag")
    if (worth < 0).any():
        raise DataError(f"prior_weight must be zero or more, not {worth.min():g}.")
    means, weights = [np.zeros(1)], [np.zeros(1)]
    for name, given in (("prior_paid", of_paid), ("prior_incurred", of_incurred)):
        ratios = arguments.per_label(1 if given is None else given, steps, name, "lag")
        if (ratios <= 0).any():
            raise DataError(
                f"{name} is {ratios[ratios <= 0][0]:g} at lag {steps[ratios <= 0][0]}. Give "
                "positive link ratios, such as 1.05, and not their logarithms."
            )
        means.append(np.log(ratios))
        weights.append(worth * (given is not None))
    return formulas.Prior(np.concatenate(means), np.concatenate(weights))


def _require_evidence(
    seen: list[formulas.Sums], d: Floats, prior: formulas.Prior, fixed: Floats, lags: pd.Index
) -> None:
    """Each mean must follow from its own triangle or its prior, and not from the gaps alone."""
    X = np.vstack([sums.X for sums in seen])
    values, vectors = np.linalg.eigh(X.T @ X + np.diag(prior.weight > 0))
    lost = (np.abs(vectors[:, values < 1e-8]) > 1e-6).any(axis=1) | ((d == 0) & np.isnan(fixed))
    if lost.any():
        j = int(np.flatnonzero(lost)[-1])
        name, k = ("paid", j) if j < len(lags) else ("incurred", j - len(lags) + 1)
        raise DataError(
            f"The {name} link ratio of lag {lags[k]} cannot be estimated: no origin is known both "
            f"there and at the lag before. Drop the empty lag from both triangles, or give "
            f"prior_{name} and prior_weight."
        )


def _doubt_gaps(paid: Triangle, gap: formulas.Sums, d: Floats, theta: formulas.Posterior) -> None:
    """The error does not grow with the surprise in a gap, so a gross one must be pointed out."""
    surprise = np.abs(gap.y - gap.X @ theta.mean) * paid.future.any(axis=1)
    spread = np.sqrt(np.abs(gap.X) @ d)
    gross = (spread > 0) & (surprise > np.maximum(4 * spread, np.log(2)))
    if gross.any():
        warn(
            f"For origin {arguments.listing(paid.origins[gross])}, one triangle projects over "
            "twice the ultimate of the other, which is far more than their noise explains. The "
            "error does not show this. Check the latest amounts, and compare .by_source()."
        )
    stuck = (spread == 0) & (surprise > 1e3 * _ROUNDING)
    if stuck.any():
        warn(
            f"Paid and incurred cannot meet for origin {arguments.listing(paid.origins[stuck])}: "
            "neither triangle shows any scatter in the lags to come. The ultimate follows paid, "
            "with an error of 0. Review the case reserves, or give sigma2 and tau2."
        )


def _doubt_prior(prior: formulas.Prior, plain_means: Floats, lags: int) -> None:
    """Logarithms, percentages or shares paid, given for link ratios, are far from the data."""
    excess = np.where(prior.weight > 0, prior.mean - plain_means, 0.0)
    for name, part in (("paid", excess[:lags]), ("incurred", excess[lags:])):
        if abs(np.nansum(part)) > np.log(3):
            warn(
                f"prior_{name} expects over three times, or under a third of, the growth that the "
                f"{name} triangle shows. Give link ratios such as 1.05, and not logarithms, "
                "percentages or shares paid."
            )


def _conventions(
    prior: formulas.Prior, sigma2: PerLag | None, tau2: PerLag | None, rule: str
) -> dict[str, str]:
    estimated = f"sample variances, and the {rule} rule for a lag with one link ratio"
    return {
        **FROM_PAID,
        "IBNR": "ultimate less the latest INCURRED amount",
        "prior": f"worth up to {prior.weight.max():g} origins" if prior.weight.any() else "flat",
        "σ²": estimated if sigma2 is None else "given",
        "τ²": "given" if tau2 is not None else "likewise" if sigma2 is None else estimated,
    }


def _closing(paid: Triangle, incurred: Triangle) -> str:
    """What becomes of the case reserves at the last lag, with a warning if they are large."""
    P, C = paid.cumulative[:, -1], incurred.cumulative[:, -1]
    apart = np.abs(C - P) > _OPEN_AT_THE_END * P
    if apart.any():
        warn(
            f"At the last lag, incurred is more than {_OPEN_AT_THE_END:.0%} away from paid for "
            f"origin {arguments.listing(paid.origins[apart])}. The model takes the two to be equal "
            "there, and has no tail. Use more lags, or reserve for the tail separately."
        )
    left = float(np.nansum(C - P))
    if left == 0:
        return "none"
    shown = markup.figure(left, markup.decimals_for([left]))
    return f"none, so the case reserves of {shown} at the last lag are not in the reserve"
