"""What the additive method returns."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from reserving_lib.data import arguments
from reserving_lib.data.arrays import Mask
from reserving_lib.data.errors import DataError
from reserving_lib.data.pattern import Pattern
from reserving_lib.data.triangle import Triangle
from reserving_lib.methods.base.result_with_error import ResultWithError, error_table
from reserving_lib.methods.linear.formulas import (
    error_parts,
    scaled_residuals,
)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class AdditiveResult(ResultWithError):
    """A result with the additive model's parameters, and the parts of its errors.

    A parameter that the data do not give, and that no reserve needs, is NaN.
    """

    volumes: pd.Series
    beta: pd.Series
    """β̂_k: what lag k pays for each unit of volume."""
    sigma2: pd.Series

    @property
    def loss_ratio(self) -> float:
        """κ̂ = β̂_0 + … + β̂_n: the expected ultimate per unit of volume."""
        if self.beta.isna().any():
            raise DataError(
                f"No increment of lag {arguments.listing(self.beta.index[self.beta.isna()])} is "
                "known, so there is no loss ratio and no pattern. The reserves need neither."
            )
        return float(self.beta.sum())

    @property
    def pattern(self) -> Pattern:
        """The pattern whose percentages are β̂_k / κ̂."""
        if self.loss_ratio <= 0:
            raise DataError(
                f"The loss ratio is {self.loss_ratio:g}, and only a positive one can be shared "
                "out into a pattern. Use .beta itself."
            )
        return Pattern.from_percentages(self.beta.to_numpy() / self.loss_ratio)

    @property
    def residuals(self) -> pd.DataFrame:
        """(Z_ik − v_i β̂_k) / √(v_i σ_k²). NaN in unknown cells, and where a lag cannot scatter."""
        tri, Z = self.triangle, self.triangle.incremental
        scatters = (np.sum(~np.isnan(Z), axis=0) > 1) & (self.sigma2.to_numpy() > 0)
        sigma = np.sqrt(np.where(scatters, self.sigma2, np.nan))
        values = scaled_residuals(Z, self.volumes.to_numpy()) / sigma
        return pd.DataFrame(values, tri.origins, tri.lags)

    def errors(self, by: Literal["origin", "calendar"] = "origin") -> pd.DataFrame:
        """The reserve with its process, parameter and standard errors, and a total row.

        Parameters
        ----------
        by : {"origin", "calendar"}, default "origin"
            A row for each origin, or for each future calendar period.

        Returns
        -------
        DataFrame
            All three errors are roots: process² + parameter² = std error².

        Examples
        --------
        >>> fit = rl.additive(rl.datasets.schmidt(), volumes=[4000, 4500, 5300, 6000, 6900, 8200])
        >>> round(float(fit.errors("calendar").loc["Total", "std error"]))
        188
        """
        tri = self.triangle
        if arguments.choice(by, "by", ["origin", "calendar"]) == "origin":
            amounts, cells = self.reserves, cells_by_origin(tri)
        else:
            amounts = self.cash_flows
            ahead = np.arange(len(tri.lags)) - tri.latest_lags[:, None]
            cells = ahead == np.arange(1, len(amounts) + 1)[:, None, None]
        process, parameter = error_parts(
            tri.incremental,
            self.volumes.to_numpy(),
            self.sigma2.to_numpy(),
            np.concatenate([cells, tri.future[None]]),
        )
        return error_table(amounts, process, parameter)


def cells_by_origin(tri: Triangle) -> Mask:
    """A stack of masks, each with one origin's future cells."""
    return np.eye(len(tri.origins), dtype=bool)[:, :, None] & tri.future
