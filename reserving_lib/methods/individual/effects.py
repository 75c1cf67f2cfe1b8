"""A table as the product of an origin effect and a lag effect."""

import numpy as np

from reserving_lib.data.arrays import Floats
from reserving_lib.data.errors import DataError
from reserving_lib.methods.individual import formulas
from reserving_lib.methods.individual.formulas import quotient

_MOST_ROUNDS = 5000


def product_fit(values: Floats, weights: Floats, power: float = 0) -> Floats:
    """The table a_i b_k that solves Σ w (y − ab) (ab)^(1−p) = 0 along each row and column.

    p = 0 is least squares, p = 1 the marginal sums, and any p the Tweedie GLM of that power.
    Rows and columns are fitted in turn. An origin with no weight gets the mean effect of the
    others, and so does a lag. The tables may be stacked.
    """
    wy, a = weights * values, np.ones((*values.shape[:-1], 1))
    fitted: Floats = np.zeros(values.shape)
    for _ in range(_MOST_ROUNDS):
        b = formulas.row_effects(wy.mT, weights.mT, a, power).mT
        a = formulas.row_effects(wy, weights, b.mT, power)
        previous, fitted = fitted, a * b
        if (np.abs(fitted - previous) <= 1e-9 * fitted).all():
            return _filled(a, weights, axis=-1) * _filled(b, weights, axis=-2)
    raise DataError(
        "The origin and lag effects do not settle: a few cells are out of all proportion to the "
        'rest. Look for an extreme payment, take a longer period, or use estimator="means".'
    )


def _filled(effects: Floats, weights: Floats, axis: int) -> Floats:
    seen = weights.sum(axis, keepdims=True) > 0
    total, number = (x.sum((-2, -1), keepdims=True) for x in (effects, seen.astype(float)))
    return np.where(seen, effects, quotient(total, number))
