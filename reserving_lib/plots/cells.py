"""A table of origins by lags as a picture: a number and a tint in each known cell."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap, to_rgba

from reserving_lib.data.arrays import Floats
from reserving_lib.plots import style

# Translucent, so that the numbers can be read on a light page and on a dark one.
_TINTS = LinearSegmentedColormap.from_list(
    "tints", [to_rgba(style.ORANGE, 0.65), to_rgba("#B0B0B0", 0.16), to_rgba(style.SKY, 0.65)]
)
_SMALLEST_TYPE = 4.5


class Cells:
    """Draw `values`, tinted from orange (`tint` of −1) through grey to blue (+1). NaN is blank.

    `spec` formats the numbers, which are left out of a table too large to hold them.
    """

    def __init__(
        self,
        ax: Axes,
        values: Floats,
        tint: Any = 0.0,
        spec: str = "z,.0f",
        *,
        origins: Sequence[Any] | None = None,
        lags: Sequence[Any] | None = None,
    ) -> None:
        rows, columns = values.shape
        self._spec = spec
        edges = np.arange(columns + 1) - 0.5, np.arange(rows + 1) - 0.5
        self._mesh = ax.pcolormesh(*edges, values, cmap=_TINTS, vmin=-1, vmax=1, ec="white", lw=0.6)
        width, height = np.array(ax.bbox.size) * 72 / ax.figure.dpi
        size = min(9.5, width / columns / 3.7, height / rows / 1.5)
        self._texts = {
            (i, k): ax.text(k, i, "", ha="center", va="center", size=size, in_layout=False)
            for i, k in np.ndindex(rows, columns)
            if size >= _SMALLEST_TYPE
        }
        ax.set(xlabel="lag $k$", ylabel="origin $i$", ylim=(rows - 0.5, -0.5))
        style.label_ticks(ax.xaxis, range(columns) if lags is None else lags, most=10)
        style.label_ticks(ax.yaxis, range(rows) if origins is None else origins, most=12)
        ax.grid(visible=False)
        ax.tick_params(length=0)
        ax.spines[:].set_visible(False)
        self.show(values, tint)

    @property
    def artists(self) -> list[Artist]:
        """All that `show` changes."""
        return [self._mesh, *self._texts.values()]

    def show(self, values: Floats, tint: Any) -> None:
        """Put other numbers and tints in the cells."""
        self._mesh.set_array(np.where(np.isnan(values), np.nan, np.nan_to_num(tint)))
        for cell, text in self._texts.items():
            words = "" if np.isnan(values[cell]) else format(values[cell], self._spec)
            text.set_text(words.replace("-", "−"))
