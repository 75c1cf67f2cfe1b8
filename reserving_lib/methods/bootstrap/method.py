"""The residual bootstrap of the chain-ladder reserve."""

from __future__ import annotations

from typing import Literal

import numpy as np

from reserving_lib.data import arguments
from reserving_lib.data.arrays import Floats, Mask
from reserving_lib.data.errors import DataError, warn
from reserving_lib.data.triangle import Triangle
from reserving_lib.methods.base import inputs
from reserving_lib.methods.base.last_sigma import LastSigma
from reserving_lib.methods.base.simulation import draw_in_blocks
from reserving_lib.methods.bootstrap.resampling import (
    WILD_SHARE,
    MackResampler,
    PoissonResampler,
    Steps,
)
from reserving_lib.methods.bootstrap.result import Bootstrap
from reserving_lib.methods.chain_ladder.formulas import development_factors


def bootstrap(
    tri: Triangle,
    draws: int = 10_000,
    seed: int = 0,
    *,
    model: Literal["odp", "mack"] = "odp",
    adjustment: Literal["leverage", "degrees"] = "leverage",
    last_sigma: LastSigma = "mack",
) -> Bootstrap:
    """The bootstrap: draw a past Z* = μ̂ + r* √μ̂, refit chain ladder, and draw the future.

    The r* are drawn from the residuals of the fit. Refitting gives the parameter error, and
    drawing the future payments adds the process error.

    Parameters
    ----------
    tri : Triangle
        The amounts.
    draws : int, default 10,000
        How many futures to simulate.
    seed : int, default 0
        The same seed gives the same draws.
    model : {"odp", "mack"}, default "odp"
        Over-dispersed Poisson, with the pseudo-increments Z* above, or Mack's model, with
        pseudo link ratios F* = φ̂ + r* σ̂ / √S.
    adjustment : {"leverage", "degrees"}, default "leverage"
        How to enlarge the residuals, which the fit has made too small. "leverage" divides each by
        √(1 − h), drops those with h = 1 and centres the rest, as chainladder-python does.
        "degrees" scales all by √(N / (N − d)) for N observations and d parameters, as R's
        ChainLadder does. Mack's residuals are then scaled lag by lag, and centred.
    last_sigma : {"mack", "log-linear"} or float, default "mack"
        As in `rl.mack`, and only for Mack's model.

    Returns
    -------
    Bootstrap
        A simulation of what is still to be paid: `outcomes` by origin, `totals`, `mean`, `std`,
        `quantile(q)`, `summary()` and `plot()`. Its risk measures are `value_at_risk()`,
        `tail_value_at_risk()`, `shortfall_probability(held)` and `risk()`. It also has the
        model's `fit`, the `pool` of residuals, each draw's `refitted` reserve, and `wild`.

    See Also
    --------
    reserving_lib.methods.bootstrap.formulas.leverage_adjusted
    reserving_lib.methods.bootstrap.formulas.pseudo_increments
    reserving_lib.methods.bootstrap.formulas.random_payments
    reserving_lib.methods.bootstrap.formulas.pseudo_amounts
    reserving_lib.methods.bootstrap.formulas.random_ultimates

    Notes
    -----
    Future amounts are gamma distributed, and negative where a refitted mean is. There is no tail.
    No draw is dropped or clipped. A draw in which the denominator of a factor falls below 10% of
    its fitted value is kept and marked in `wild`, with a warning.

    Mack's model uses volume weights on the observed amounts, so none of its draws is wild.
    It refuses a negative cumulative amount before the last lag.

    Examples
    --------
    >>> run = rl.bootstrap(rl.datasets.genins(), draws=2_000)
    >>> run.outcomes.shape
    (2000, 10)
    >>> round(run.mean / 1e6), round(run.std / 1e6)
    (19, 3)
    """
    # Fit `rl.glm` or `rl.mack` once, and put its adjusted residuals in a pool.
    resampler = _fitted_model(inputs.triangle(tri), model, adjustment, last_sigma)

    def draw(size: int, rng: np.random.Generator) -> tuple[Floats, Floats, Mask]:
        # 1. Draw a residual r* for each observation from the pool, with replacement.
        r = rng.choice(resampler.pool, (size, *resampler.shape))
        # 2. Make another past from them: Z* = μ̂ + r* √μ̂, or F* = φ̂ + r* σ̂ / √S.
        pseudo = resampler.pseudo_triangles(r)
        # 3. Refit chain ladder on that past. This is the parameter error.
        factors = development_factors(pseudo)
        # 4. Forecast the means, and draw gamma payments around them. This is the process error.
        means, payments = resampler.forecast(pseudo, factors, rng)
        return resampler.outcomes(Steps(r, pseudo, factors, means, payments))

    drawn = draw_in_blocks(draw, draws=draws, seed=seed, cells=tri.cumulative.size)
    return _result(resampler, drawn, seed, adjustment)


def _fitted_model(
    tri: Triangle, model: str, adjustment: str, last_sigma: LastSigma
) -> PoissonResampler | MackResampler:
    arguments.choice(adjustment, "adjustment", ["leverage", "degrees"])
    if arguments.choice(model, "model", ["odp", "mack"]) == "mack":
        return MackResampler(tri, adjustment, last_sigma)
    if last_sigma == "mack":
        return PoissonResampler(tri, adjustment)
    raise DataError('last_sigma belongs to Mack\'s model. Add model="mack", or leave it out.')


def _result(
    resampler: PoissonResampler | MackResampler, drawn: list[np.ndarray], seed: int, adjustment: str
) -> Bootstrap:
    """The simulation, with a warning if it has wild draws."""
    outcomes, refitted, wild = drawn
    stated = {"seed": str(seed), "residual adjustment": adjustment, **resampler.conventions}
    if wild.any():
        stated["wild draws"] = f"{wild.sum():,}, kept"
        warn(
            f"In {wild.sum():,} of {len(wild):,} draws the denominator of a factor fell below "
            f"{WILD_SHARE:.0%} of its fitted value. These wild draws are kept, and marked in "
            ".wild. They can make the mean, the standard deviation and TVaR meaningless: "
            'compare two seeds, or use model="mack", whose denominators do not move.'
        )
    return Bootstrap(
        method=resampler.method,
        origins=resampler.fit.triangle.origins,
        outcomes=outcomes,
        conventions=stated,
        fit=resampler.fit,
        pool=resampler.pool,
        refitted=refitted,
        wild=wild,
    )
