"""What regression credibility returns: a line for each contract, and its premium at one time."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from reserving_lib.data import arguments
from reserving_lib.data.arrays import Floats
from reserving_lib.data.errors import warn
from reserving_lib.rating.base.result import Premiums
from reserving_lib.rating.regression import formulas
from reserving_lib.rating.regression.trends import Trends

if TYPE_CHECKING:
    from reserving_lib.plots.style import Picture

_PARTS = ["level", "slope"]


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class RegressionResult(Premiums):
    """`premiums`, `means` and `collective` are the three kinds of line, read at the time `at`.

    `credibility` is the share of the collective premium's squared error that a contract's record
    removes, as c is in Bühlmann–Straub. It is not a weight between the two forecasts.
    """

    lines: pd.DataFrame
    """The credibility lines: level at the origin, and slope."""
    own_lines: pd.DataFrame
    """NaN, after a warning, for a contract with fewer than two periods."""
    collective_line: pd.Series
    matrices: Floats
    """The credibility matrices C_i, of shape (contracts, 2, 2)."""
    within: float
    between: Floats
    """A, the covariance matrix of level and slope."""
    origin: float
    at: float
    trends: Trends

    @property
    def parameters(self) -> dict[str, float]:
        """The collective line, s² and A."""
        return {
            "collective level": self.collective_line["level"],
            "collective slope": self.collective_line["slope"],
            "within s²": self.within,
            "variance of levels": self.between[0, 0],
            "variance of slopes": self.between[1, 1],
            "covariance": self.between[0, 1],
        }

    def premiums_at(self, time: float) -> pd.Series:
        """The credibility lines at another time."""
        ahead = arguments.number(time, "time") - self.origin
        premiums = (self.lines["level"] + ahead * self.lines["slope"]).rename("premium")
        _doubt_negative(self.trends, premiums.to_numpy(), time)
        return premiums

    def summary(self) -> pd.DataFrame:
        """By contract: its own and its credibility level, slope and forecast."""
        own = self.own_lines.add_prefix("own ")
        parts = [own["own level"], self.lines["level"], own["own slope"], self.lines["slope"]]
        return pd.concat([self.weights, *parts, self.means, self.premiums], axis=1)

    @property
    def _small_print(self) -> list[str]:
        # Four digits of a time such as 2023.25 would drop the part that matters.
        decimals = 3 - int(np.floor(np.log10(np.ptp(self.trends.times))))
        origin = round(self.origin, decimals)
        return [f"premiums at time {self.at:.12g}; levels at {origin:z.12g}", *super()._small_print]

    def plot(self) -> Picture:
        """A panel for each of the largest contracts, with its data and the three lines."""
        from reserving_lib.plots.trends import lines_figure

        return lines_figure(self)


def build_result(
    trends: Trends,
    *,
    lines: Floats,
    collective: Floats,
    matrices: Floats,
    within: float,
    between: Floats,
    origin: float,
    at: float,
    conventions: Mapping[str, str],
) -> RegressionResult:
    """Label the arrays, and read the lines at the time `at`."""
    panel, y = trends.panel, np.array([1, at - origin])
    own = np.where(trends.lined, [trends.levels(origin), trends.slopes], np.nan)
    share = formulas.forecast_credibility(y, matrices, between)
    _doubt_negative(trends, y @ lines, at)
    return RegressionResult(
        method="Regression credibility",
        premiums=panel.by_contract(y @ lines, "premium"),
        credibility=panel.by_contract(share, "credibility"),
        means=panel.by_contract(y @ own, "own forecast"),
        weights=panel.by_contract(panel.volumes, "weight"),
        collective=float(y @ collective),
        lines=pd.DataFrame(lines.T, panel.contracts, _PARTS),
        own_lines=pd.DataFrame(own.T, panel.contracts, _PARTS),
        collective_line=pd.Series(collective, _PARTS, name="collective"),
        matrices=matrices,
        within=within,
        between=between,
        origin=origin,
        at=at,
        trends=trends,
        conventions=conventions,
    )


def _doubt_negative(trends: Trends, premiums: Floats, time: float) -> None:
    if (premiums < 0).any() and trends.panel.ratios.min() >= 0:
        warn(
            f"The line of contract {arguments.listing(trends.panel.contracts[premiums < 0])} is "
            f"below 0 at time {time:g}, although no ratio is. Do not extend it that far."
        )
