"""The size δ of the shock, from how far the cell means stray from origin and lag effects."""

import numpy as np

from reserving_lib.data.arrays import Floats
from reserving_lib.data.errors import warn
from reserving_lib.methods.individual import formulas
from reserving_lib.methods.individual.cells import Cells


def shock_from_cell_means(cells: Cells, m: Floats, c: Floats) -> float:
    """δ̂ by `formulas.shock_from_cell_means`, or 0 with a warning if the cells cannot show it."""
    delta = formulas.shock_from_cell_means(cells.counts, cells.means, m, c)
    if np.isnan(delta):
        warn(
            "Origin and lag effects fit every cell's mean exactly, so the shock cannot be "
            "estimated, and is set to 0. Give one from a similar book, with shock=."
        )
        return 0.0
    return delta
