"""The argument `last_sigma`: its checks, the rule that it names, and its words in a result."""

from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from reserving_lib.data import arguments
from reserving_lib.data.arrays import Floats, Mask
from reserving_lib.data.errors import DataError
from reserving_lib.methods.base.formulas import by_log_linear_rule, by_macks_rule
from reserving_lib.methods.base.formulas import log_linear_fit as log_linear_fit

LastSigma: TypeAlias = str | float
"""For a lag with one observation: the rule "mack" or "log-linear", or σ itself."""

RULES = {"mack": by_macks_rule, "log-linear": by_log_linear_rule}
_NAMES = {"mack": "Mack's rule", "log-linear": "log-linear"}
_NEEDS = {
    "mack": "the two lags before it",
    "log-linear": "two other lags at which it is positive",
}


def fill_variances(
    sigma2: Floats,
    rule: str = "mack",
    lags: Sequence[Any] | pd.Index | None = None,
    *,
    needed: Mask | bool = True,
    remedy: str = "Use a triangle with more origins, or fewer exclusions.",
) -> Floats:
    """The variance parameters, by lag along the last axis, with each NaN filled in by a rule.

    Parameters
    ----------
    sigma2 : array
        The estimates σ̂_k², with NaN where there is none.
    rule : {"mack", "log-linear"}
        The formula `by_macks_rule` or `by_log_linear_rule`.
    lags : sequence, optional
        A label for each parameter, for the error message. By default 1, 2, …
    needed : array of bool, optional
        The lags that must get a value. Any other may stay NaN.
    remedy : str, optional
        The advice that ends the error message.
    """
    filled = RULES[arguments.choice(rule, "last_sigma", RULES)](np.asarray(sigma2, dtype=float))
    lacking = np.isnan(filled) & needed
    if lacking.any():
        k = np.nonzero(lacking)[-1].min()
        raise DataError(
            f"The variance of lag {k + 1 if lags is None else lags[k]} cannot be estimated: that "
            "takes two observations, and the lag has fewer. Nor can the rule "
            f'"{rule}" supply it, which needs the variances of {_NEEDS[rule]}. {remedy}'
        )
    return filled


def given_sigma(value: Any, name: str = "last_sigma") -> float:
    """A standard deviation that the user has chosen: a number, zero or more."""
    sigma = arguments.number(value, name)
    if sigma < 0:
        raise DataError(f"{name} must be zero or more, not {sigma:g}.")
    return sigma


def last_sigma_in_words(last_sigma: LastSigma) -> str:
    """The name of the rule, or the number, for a result's conventions."""
    return _NAMES[last_sigma] if isinstance(last_sigma, str) else f"{last_sigma:g}"
