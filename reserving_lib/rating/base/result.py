"""What a credibility method returns: a premium for each contract, and how it came about."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

import pandas as pd

from reserving_lib.data import markup

if TYPE_CHECKING:
    from reserving_lib.plots.style import Picture

_MOST_SHOWN = 30


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Premiums:
    """Premiums per unit of weight. A method with more to report adds fields in a subclass."""

    method: str
    premiums: pd.Series
    credibility: pd.Series
    """The weight c of each contract's own mean."""
    means: pd.Series
    """Each contract's own mean: NaN, after a warning, for one that was never observed."""
    weights: pd.Series
    collective: float
    conventions: Mapping[str, str]
    """The choices that the figures depend on."""

    formats: ClassVar[dict[str, str]] = {"credibility": ".4f"}

    @property
    def parameters(self) -> dict[str, float]:
        """The structure parameters, under the names that the display gives them."""
        return {"collective m": self.collective}

    def summary(self) -> pd.DataFrame:
        """Weight, own mean, credibility and premium by contract."""
        return pd.concat([self.weights, self.means, self.credibility, self.premiums], axis=1)

    def plot(self) -> Picture:
        """A line from each contract's own mean to its premium."""
        from reserving_lib.plots.shrinkage import premiums_figure

        return premiums_figure(self)

    def __repr__(self) -> str:
        table = markup.formatted(self.summary().head(_MOST_SHOWN), self.formats).to_string()
        return "\n".join([self.method, table, *self._small_print])

    def _repr_html_(self) -> str:
        table = markup.table(self.summary().head(_MOST_SHOWN), self.formats)
        notes = "".join(map(markup.note, self._small_print))
        return f"<b>{markup.text(self.method)}</b>{table}{notes}"

    @property
    def _small_print(self) -> list[str]:
        count = len(self.premiums)
        cut = [f"The first {_MOST_SHOWN} of {count:,} contracts: summary() has them all."]
        return [
            *(cut if count > _MOST_SHOWN else []),
            "; ".join(f"{name} = {figure(value)}" for name, value in self.parameters.items()),
            "; ".join(f"{name}: {choice}" for name, choice in self.conventions.items()),
        ]


def figure(value: float) -> str:
    """A parameter to four digits, or to the unit if it is larger."""
    return f"{value:,.0f}" if 1e3 <= abs(value) < 1e15 else f"{value:z.4g}"
