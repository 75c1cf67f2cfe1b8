"""What the method of marginal sums returns."""

from dataclasses import dataclass

import pandas as pd

from reserving_lib.methods.marginal_sums.formulas import Margins, fitted_increments
from reserving_lib.methods.rates.result import RateResult


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class MarginalSumsResult(RateResult):
    """A result whose `levels` are the α̂_i and whose `pattern.percentages` are the ϑ̂_k."""

    margins: Margins
    rounds: int
    newton_steps: int

    @property
    def fitted(self) -> pd.DataFrame:
        """α̂_i ϑ̂_k in every cell, past and future."""
        means = fitted_increments(self.levels.to_numpy(), self.pattern.percentages)
        return pd.DataFrame(means, self.triangle.origins, self.triangle.lags)
