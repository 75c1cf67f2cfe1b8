"""The two-line motor portfolio of the Tweedie thesis, as it was fitted there."""

from __future__ import annotations

import numpy as np
import pandas as pd

from reserving_lib.data import datasets
from reserving_lib.data.arrays import Floats
from reserving_lib.methods.individual.cells import Grid
from reserving_lib.methods.individual.counts import fit_counts
from reserving_lib.methods.individual.model import PaymentModel

GRID = Grid(
    pd.Index(["bodily", "material"], name="line"),
    pd.Index(range(1999, 2004), name="origin"),
    pd.RangeIndex(5, name="lag"),
)
REPORTING_RATES = (2.219081, 3.298678)
"""ξ of each line, per year: section 6.2."""
CLAIMS = (1515, 52_633)
"""The claims of each line: table 6.1."""

# Table 6.15: for each line, the origin effects and then the lag effects.
_OWN_MEANS = [
    ([1, 0.8534, 0.7259, 1.3335, 0.9466], [426.4661, 2007.5232, 3954.2221, 5381.4003, 3486.8902]),
    ([1, 0.6338, 1.1521, 0.9417, 1.0094], [320.0489, 402.8286, 533.5088, 1902.6340, 512.2634]),
]
_DISPERSIONS = [
    ([1, 0.8248, 0.9930, 1.4330, 1.1438], [2.7462, 2.2431, 2.1622, 1.5884, 0.7532]),
    ([1, 0.7780, 1.0550, 1.3625, 1.2407], [0.6868, 0.9582, 0.8651, 0.3212, 0.6972]),
]


def published_cells(column: str, *, trimmed: bool = True) -> Floats:
    """The real amounts or numbers of payments of the Tweedie thesis, with the run-off.

    `rl.two_lines_model` fits its counts η̂ to the upper triangles of these numbers of payments.

    Parameters
    ----------
    column : {"amount", "payments"}
        The total paid in each cell, or the number of payments K.
    trimmed : bool, default True
        Whether to take the figures after the thesis's trimming of outliers.

    Returns
    -------
    array
        2 lines (bodily, material) by 5 origins (1999 to 2003) by 5 lags.

    See Also
    --------
    reserving_lib.methods.individual.formulas.fitted_counts

    Examples
    --------
    >>> K = experiments.published_cells("payments")
    >>> K.shape, int(K[1, 4, 0])
    ((2, 5, 5), 11184)
    """
    return datasets.two_lines(trimmed=trimmed)[column].to_numpy(dtype=float).reshape(GRID.shape)


def two_lines_model() -> PaymentModel:
    """Bodily and material damage, 1999–2003, with the parameters of the Tweedie thesis.

    Returns
    -------
    PaymentModel
        The counts are fitted here to the thesis's upper triangles. The rest is its table 6.15,
        as rounded there.

    See Also
    --------
    reserving_lib.methods.individual.formulas.fitted_counts
    reserving_lib.methods.individual.formulas.mean_payments

    Examples
    --------
    >>> model = rl.two_lines_model()
    >>> model.shock, round(model.std, -3)
    (0.0708, 516000.0)
    """
    counts = fit_counts(published_cells("payments"), GRID)
    return PaymentModel(
        counts.means,
        [np.outer(*effects) for effects in _OWN_MEANS],
        [np.outer(*effects) for effects in _DISPERSIONS],
        shock=0.0708,
        power=2,
        count_dispersions=counts.dispersions,
        lines=GRID.lines,
        origins=GRID.origins,
    )
