"""The check of the prior means, which all the credibility models share."""

from reserving_lib.data import arrays
from reserving_lib.data.arrays import Floats
from reserving_lib.data.kinds import PerOrigin
from reserving_lib.data.pattern import Pattern
from reserving_lib.data.triangle import Triangle
from reserving_lib.methods.base import inputs
from reserving_lib.methods.rates.formulas import rates_reached
from reserving_lib.methods.rates.inputs import doubt_unit


def priors_for(tri: Triangle, alpha: PerOrigin, pattern: Pattern) -> Floats:
    """The prior means, with a warning if they seem to be in another unit than the triangle."""
    prior, S = inputs.per_origin(alpha, tri, "alpha"), tri.cumulative
    doubt_unit(prior, arrays.latest(S), rates_reached(S, pattern.rates))
    return prior
