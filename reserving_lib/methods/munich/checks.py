"""What the Munich chain ladder refuses, and what it warns of."""

import numpy as np

from reserving_lib.data import arguments
from reserving_lib.data.arrays import Floats, Mask
from reserving_lib.data.errors import DataError, warn
from reserving_lib.data.triangle import Triangle
from reserving_lib.methods.base.last_sigma import LastSigma, fill_variances, given_sigma
from reserving_lib.methods.munich import formulas
from reserving_lib.methods.munich.result import Regression

_FEW_PAIRS = 5


def check_amounts(paid: Triangle, incurred: Triangle) -> None:
    """Refuse negative amounts, and warn of zeros that have no ratio."""
    for name, own, other in (("paid", paid, incurred), ("incurred", incurred, paid)):
        if (own.cumulative < 0).any():
            raise DataError(
                f"The {name} amount at {own.name_cells(own.cumulative < 0)} is negative, and the "
                "Munich chain ladder weighs each ratio by its amount. Check that the amounts are "
                "cumulative, or leave the cell blank."
            )
        alone = (own.cumulative == 0) & (other.cumulative > 0)
        if alone.any():
            warn(
                f"The {name} amount at {own.name_cells(alone)} is 0 and the other is not. It "
                "counts in the means, but has no ratio to count in σ, ρ or λ. If it is an "
                f"origin's latest amount, distrust that origin's {name} projection."
            )
    nothing = paid.future.any(axis=1) & ((paid.latest + incurred.latest).to_numpy() == 0)
    if nothing.any():
        warn(
            f"Origin {arguments.listing(paid.origins[nothing])} has nothing paid or incurred, so "
            "its reserve is 0. If claims are still expected, use rl.bornhuetter_ferguson."
        )


def require_factors(name: str, tri: Triangle, phi: Floats) -> None:
    """Refuse a lag that is still to come and has no factor."""
    lacking = np.isnan(phi) & tri.future[:, 1:].any(axis=0)
    if lacking.any():
        k = int(np.argmax(lacking)) + 1
        raise DataError(
            f"The {name} factor of lag {tri.lags[k]} cannot be estimated: no origin that is known "
            f"there has an amount above 0 at lag {tri.lags[k - 1]}. Regroup the lags, or use "
            "rl.chain_ladder on each triangle, with that factor chosen by hand."
        )


def doubt_slope(name: str, slope: float, side: formulas.Side, used: Mask, active: Mask) -> None:
    """Warn if λ comes from very few pairs, and a correction depends on it."""
    if used.sum() < _FEW_PAIRS and (active & (side.rho > 0) & (side.sigma > 0)).any():
        warn(
            f"λ for {name} rests on {used.sum()} pairs of residuals, too few to trust, and is "
            f"{slope:z.3f}. Use more origins, or choose it yourself as lambda_{name}=…"
        )


def given_slope(name: str, given: float) -> float:
    """The user's λ, with a warning if it cannot be a correlation."""
    slope = arguments.number(given, f"lambda_{name}")
    if abs(slope) > 1:
        warn(f"lambda_{name} is {slope:g}, but it stands for a correlation, from −1 to 1.")
    return slope


def with_every_sigma(
    name: str, tri: Triangle, side: formulas.Side, last_sigma: LastSigma, corrected: Mask
) -> formulas.Side:
    """The estimates, with a σ for every lag whose correction needs one."""
    sigma, needed = side.sigma, corrected & (side.rho > 0)
    if not isinstance(last_sigma, str):
        return side._replace(sigma=np.where(np.isnan(sigma), given_sigma(last_sigma), sigma))
    remedy = f"This is the {name} triangle. Give σ as last_sigma=…, or 0 for no correction."
    sigma2 = fill_variances(sigma**2, last_sigma, tri.lags[1:], needed=needed, remedy=remedy)
    return side._replace(sigma=np.sqrt(sigma2))


def check_omitted(tri: Triangle, omitted: Mask, p: Regression, i: Regression) -> None:
    """Refuse to omit a cell that is in neither regression."""
    idle = omitted & ~np.pad(~np.isnan(p.side.x) | ~np.isnan(i.side.x), ((0, 0), (1, 0)))
    if idle.any():
        raise DataError(
            f"omit names {tri.name_cells(idle)}, which is in neither regression. Name the cell "
            "where a link ratio ends; the result's .residuals lists them."
        )


def check_projection(tri: Triangle, P: Floats, C: Floats, p: Regression, i: Regression) -> None:
    """A ρ̂ near zero makes a correction so strong that it throws the ratio past its mean."""
    with np.errstate(divide="ignore", invalid="ignore"):
        u, v = (formulas.share_closed(each.side, each.b) for each in (p, i))
    negative = tri.future & ((P < 0) | (C < 0))
    wild = (np.abs(u) + np.abs(v) > 2) | (u + v < -1)
    trouble = wild | negative[:, 1:].any(axis=0)
    if not trouble.any():
        return
    k = int(np.argmax(trouble)) + 1
    before = tri.lags.tolist()[k - 1]
    label = before if isinstance(before, int) else str(before)
    advice = (
        f"The ratios of paid to incurred at lag {before} may scatter too little. Stop the "
        f"corrections there with correct_until={label!r}, or choose λ nearer to 0."
    )
    if negative.any():
        raise DataError(
            f"The correction of lag {tri.lags[k]} leads to a negative amount at "
            f"{tri.name_cells(negative)}. {advice}"
        )
    warn(f"The correction of lag {tri.lags[k]} is too strong to close the gaps. {advice}")
