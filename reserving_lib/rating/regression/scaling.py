"""Working units, in which s² = 1 and the 2 × 2 matrices are well conditioned.

Time is counted from the portfolio's centre of time. The formulas hold in any units, so this
changes only the rounding errors.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from reserving_lib.data.arrays import Floats, Mask
from reserving_lib.rating.regression import formulas
from reserving_lib.rating.regression.trends import Trends


@dataclass(frozen=True, eq=False)
class Lines:
    """The contracts' own lines, and how much each of them knows."""

    own: Floats
    """β̂_i, of shape (2, I). With a single time, any line through the point will do."""
    information: Floats
    """G_i = Y′W_iY / s², of shape (2, 2, I)."""
    determinant: Floats
    """Of G_i: exactly 0 for a contract that was seen at a single time."""

    def only(self, chosen: Mask) -> "Lines":
        """Some of the contracts."""
        parts = (self.own, self.information, self.determinant)
        return Lines(*(part.compress(chosen, axis=-1) for part in parts))


class Units(NamedTuple):
    """The matrices that take a line out to the user's units and origin, and back in."""

    outward: Floats
    inward: Floats

    def matrices(self, C: Floats) -> Floats:
        """Credibility matrices in the user's units, with the contracts along the first axis."""
        return np.einsum("jk,kli,lm->ijm", self.outward, C, self.inward, optimize=True)


def standard_lines(trends: Trends, s2: float, origin: float, model: str) -> tuple[Lines, Units]:
    """The own lines in working units, and the way back to the user's."""
    volumes = trends.panel.volumes
    G = formulas.information(volumes, trends.spreads, trends.centres - trends.centre)
    typical, span = volumes.mean(), np.sqrt(G[1, 1].sum() / volumes.sum())
    G = G / typical / np.array([[1, span], [span, span**2]])[..., None]
    if model == "separate":
        G[0, 1] = G[1, 0] = 0
        G[1, 1] *= trends.lined
        determinant = G[0, 0] * G[1, 1]
    else:
        determinant = G[0, 0] * trends.spreads / typical / span**2  # w_i S_i: no subtraction

    sizes = np.sqrt(s2 / typical) / np.array([1, span])
    own = np.array([trends.levels(trends.centre), trends.slopes]) / sizes[:, None]
    outward = formulas.change_of_origin(origin - trends.centre) * sizes
    inward = formulas.change_of_origin(trends.centre - origin) / sizes[:, None]
    return Lines(own, G, determinant), Units(outward, inward)
