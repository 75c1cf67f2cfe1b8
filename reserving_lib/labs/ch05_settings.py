"""What the labs of chapter 5 share: their priors, their pattern and the text of their call."""

from typing import Any

import numpy as np

from reserving_lib.data.arrays import Floats
from reserving_lib.data.pattern import Pattern
from reserving_lib.data.triangle import Triangle
from reserving_lib.labs.frame import (
    call,
)
from reserving_lib.methods.base import inputs
from reserving_lib.methods.rates.inputs import pattern_for
from reserving_lib.methods.rates.loss_development import loss_development


def lab_priors(tri: Triangle, alpha: Any, gamma: Any) -> Floats:
    """The student's priors, or one for all: the mean loss-development ultimate, rounded."""
    if alpha is None:
        alpha = float(f"{loss_development(tri, gamma=gamma).ultimates.mean():.3g}")
    return inputs.per_origin(alpha, tri, "alpha")


def pattern_argument(tri: Triangle, gamma: Any) -> dict[str, Any]:
    """The keyword that passes the pattern on, if the student gave one."""
    return {} if gamma is None else {"gamma": pattern_for(tri, gamma)[0]}


def short_call(function: str, settings: dict[str, Any]) -> str:
    """The call's text, with one number where every origin has the same."""
    plain, tri = {}, ["tri"]
    for name, value in settings.items():
        if not isinstance(value, Pattern):
            plain[name] = value if np.ptp(value) else np.ravel(value)[0]
        elif value.tail == 1:
            plain[name] = value.rates
        else:
            tailed = call("rl.Pattern.from_factors", factors=value.factors, tail=value.tail)
            tri.append(f"gamma={tailed}")
    return call(function, *tri, **plain)
