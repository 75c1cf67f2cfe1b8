"""A derivative with no subtraction, and so with no loss of digits.

For a tiny h, P(θ + ihθ) = P + ihθP′ up to h². So the real part is P, and the imaginary part is the
change dP that goes with dθ/θ = h. Unlike the lesson's equations for q′, this serves for any year.
"""

from reserving_lib.data.arrays import Floats

STEP = 1e-10


def nudged(p: Floats, slopes: Floats, theta: Floats) -> Floats:
    """p(θ + ihθ) = p + ihθp′, with a row for each frequency θ."""
    return p + 1j * STEP * theta.reshape(-1, 1) * slopes
