"""A tail factor from the decay of the last factors."""

from __future__ import annotations

import numpy as np
import pandas as pd
from pandas.api.types import is_numeric_dtype

from reserving_lib.data import arguments
from reserving_lib.data.arrays import Floats
from reserving_lib.data.errors import DataError, warn
from reserving_lib.data.kinds import Label, Numbers
from reserving_lib.methods.base.formulas import log_linear_fit
from reserving_lib.methods.chain_ladder.formulas import tail_factor
from reserving_lib.methods.chain_ladder.result import ExponentialTail


def exponential_tail(
    factors: Numbers, *, first_lag: Label | None = None, periods: int = 100
) -> ExponentialTail:
    """Fit log(φ̂_k − 1) = a + b k by least squares, and multiply the next fitted factors.

    Parameters
    ----------
    factors : Series or list
        φ̂_1, …, φ̂_n, such as the `factors` of a chain-ladder result.
    first_lag : label, optional
        The first lag to fit. In a list, the lags are 1, 2, …. By default, all are fitted.
    periods : int, default 100
        How many fitted factors make up the tail.

    Returns
    -------
    ExponentialTail
        Pass its `factor` to a method as `tail=`. It also has `intercept`, `slope`, `periods` and
        `fitted(k)`.

    See Also
    --------
    reserving_lib.methods.chain_ladder.formulas.decaying_factors
    reserving_lib.methods.chain_ladder.formulas.tail_factor

    Notes
    -----
    A factor of 1 or less is left out, with a warning. The fit is refused if fewer than two factors
    remain, or if they do not decay. Slow decay gives a warning, and so do unevenly spaced lags.

    Examples
    --------
    The growth halves at each lag, so the next two factors are 1.05 and 1.025.

    >>> round(rl.exponential_tail([1.4, 1.2, 1.1], periods=2).factor, 5)
    1.07625
    """
    phi = arguments.numbers(factors, "factors (a result's .factors)")
    k = np.arange(1, len(phi) + 1)
    lags = factors.index if isinstance(factors, pd.Series) else pd.Index(k)
    fitted = k > (0 if first_lag is None else arguments.position(lags, first_lag, "lag"))
    periods = arguments.count(periods, "periods", least=1)

    a, b = map(float, log_linear_fit(k[fitted], phi[fitted] - 1))
    _require_decay(b)
    tail = ExponentialTail(tail_factor(a, b, len(phi), periods), a, b, periods)

    _doubt_factors(phi[fitted], lags[fitted])
    _doubt_slow_decay(tail, len(phi))
    return tail


def _require_decay(slope: float) -> None:
    if np.isnan(slope):
        raise DataError("An exponential tail needs two factors above 1. Choose a tail by hand.")
    if slope > -1e-9:
        raise DataError(
            f"The factors do not decay: the slope of log(φ − 1) is {slope:z.3f}, so the tail would "
            "be infinite. Fit the later lags alone with first_lag=, or choose a tail by hand."
        )


def _doubt_factors(phi: Floats, lags: pd.Index) -> None:
    if is_numeric_dtype(lags) and not np.allclose(np.diff(np.asarray(lags), n=2), 0):
        warn(
            f"The lags {arguments.listing(lags)} are not evenly spaced, but are fitted as "
            "if they were, so the tail may be wrong. Give every lag's factor, and choose where "
            "the fit starts with first_lag=."
        )
    if (phi <= 1).any():
        warn(
            f"The factor of lag {arguments.listing(lags[phi <= 1])} is 1 or less, and is left out "
            "of the fit. That favours the high factors, so the tail may be too large."
        )


def _doubt_slow_decay(tail: ExponentialTail, n: int) -> None:
    if tail.factor > 2 or (tail.periods >= 100 and tail.fitted(n + tail.periods) > 1.0001):
        warn(
            f"The factors decay so slowly that the tail, {tail.factor:.4g}, rests on the curve and "
            f"on stopping after {tail.periods} periods. Compare it with a tail from a longer "
            "triangle."
        )
