"""Each contract's own weighted least-squares line, from a panel with a column of times."""

from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from reserving_lib.data import arguments
from reserving_lib.data.arrays import Floats, Mask
from reserving_lib.data.errors import DataError, warn
from reserving_lib.rating.base import columns
from reserving_lib.rating.base.panel import Panel, read_panel
from reserving_lib.rating.regression import formulas


@dataclass(frozen=True, eq=False)
class Trends:
    """A contract's own line passes through its mean, at its own centre of time."""

    panel: Panel
    times: Floats
    """For each observed period."""
    centres: Floats
    """t̄_i = Σ_t w_it t / w_i."""
    spreads: Floats
    """Σ_t w_it (t − t̄_i)²: the weight behind the slope, as w_i is behind the mean."""
    slopes: Floats
    """0 for a contract that has no line."""

    @property
    def lined(self) -> Mask:
        """True for a contract with two observed periods, and so a line of its own."""
        return self.panel.periods > 1

    @property
    def centre(self) -> float:
        """The portfolio's centre of time."""
        return float(np.average(self.centres, weights=self.panel.volumes))

    @property
    def next_time(self) -> float:
        """The last time, plus the shortest step in the longest record."""
        # Steps between contracts say nothing of the period, if they renew on different days.
        record = np.sort(self.times[self.panel.owner == np.argmax(self.panel.periods)])
        return float(self.times.max() + np.diff(record).min())

    def levels(self, time: float) -> Floats:
        """The own lines at a time, and 0 for a contract that was never observed."""
        return formulas.own_levels(np.nan_to_num(self.panel.means), self.slopes, self.centres, time)

    def within(self) -> float:
        """ŝ² = Σ_i Σ_t w_it (X_it − own line)² / Σ_i (T_i − 2), over the contracts with a line."""
        panel, i = self.panel, self.panel.owner
        periods = panel.periods[self.lined]
        freedom = np.sum(periods - 2)
        if freedom == 0:
            raise DataError(
                "No contract has three observed periods, so every line fits perfectly and chance "
                "cannot be measured. Add periods, or give within=."
            )
        dX, dt = panel.ratios - panel.means[i], self.times - self.centres[i]
        s2 = formulas.within_lines(dX, dt, panel.weights, self.slopes[i], periods)
        if s2 * freedom <= 1e-26 * (panel.weights @ panel.ratios**2):
            raise DataError(
                "Every contract lies exactly on its own line, so there is no chance to remove. "
                "Check that the ratios are observed and not fitted, or give within=."
            )
        return s2


def read_trends(
    frame: pd.DataFrame, *, contract: Hashable, time: Hashable, ratio: Hashable, weight: Hashable
) -> Trends:
    """Check a tidy table with a column of times, and fit each contract's own line."""
    columns.tidy(frame, {"time": time})  # so that a refusal speaks of time, and not of period
    panel = read_panel(frame, contract=contract, ratio=ratio, weight=weight, period=time)
    return own_trends(panel, time)


def own_trends(panel: Panel, time: Hashable) -> Trends:
    """Fit the lines. A contract must have each time only once."""
    t, i, w = panel.numbers(time, "time"), panel.owner, panel.weights
    if (panel.periods < 2).all():
        raise DataError("No contract has two observed periods, so there is no trend. Add periods.")
    if not 1e-30 < np.ptp(t) < 1e30:
        raise DataError(f"{time!r} spans {np.ptp(t):g}. Count time in periods, such as 1, 2, 3.")
    if _are_date_codes(t):
        warn(
            f"{time!r} runs from {t.min():.10g} to {t.max():.10g}, like a year followed by a "
            "quarter or a month. Read as numbers, such codes jump at each new year and distort "
            "every slope. Count time evenly, as in year + (quarter − 1) / 4."
        )
    if (single := panel.periods == 1).any():
        warn(
            f"Contract {arguments.listing(panel.contracts[single])} has one observed "
            "period, so it has no line of its own. It still gets a credibility line."
        )
    centres = formulas.centres_of_time(t, w, i, len(panel.contracts))
    spreads = np.where(panel.periods > 1, formulas.spreads_of_time(t, w, i, centres), 0.0)
    if (flat := (panel.periods > 1) & (spreads <= 1e-24 * panel.volumes * np.ptp(t) ** 2)).any():
        raise DataError(
            f"Contract {panel.contracts[flat][0]} has all its weight at one {time!r}. "
            "Merge those rows into one."
        )
    slopes = formulas.own_slopes(panel.ratios - panel.means[i], t - centres[i], w, i, spreads)
    return Trends(panel, t, centres, spreads, slopes)


def _are_date_codes(times: Floats) -> bool:
    """Whether the times look like 20234, 2023.4, 202312 or 20231231, over more than one year."""
    if times.min() < 1900:
        return False
    years, parts = np.divmod(times / 10 ** np.floor(np.log10(times.min()) - 3), 1)
    in_calendar = 1900 <= years.min() < years.max() < 2100
    return bool(in_calendar and 0.009 < parts.min() < parts.max() - 0.005 < 0.4)
