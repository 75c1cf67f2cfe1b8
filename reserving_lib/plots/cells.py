"""A table of origins by lags as a picture: a number and a tint in each known cell."""

from __future__ import annotations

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
    """Draw a table of origins by lags, with a number and a tint in each cell.

    Parameters
    ----------
    ax : Axes
        Where to draw.
    values : ndarray
        The numbers. NaN is blank.
    tint : float or ndarray, default 0.0
        For all cells or for each: from orange (−1) through grey (0) to blue (+1).
    spec : str, default "z,.0f"
        The format of the numbers, which are left out of a table too large to hold them.
    origins, lags : Sequence[Any], optional
        The labels of the rows and of the columns. By default 0, 1, 2, ….

    Examples
    --------
    >>> from matplotlib.figure import Figure
    >>> ax = Figure().subplots()
    >>> cells = plots.Cells(ax, np.array([[1001, 1855], [1113, np.nan]]))
    >>> [text.get_text() for text in ax.texts]
    ['1,001', '1,855', '1,113', '']
    """

    def __init__(
        self,
        ax: Axes,
        values: Floats,
        tint: float | Floats = 0.0,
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
        """All that `show` changes: the tints, and then each cell's text.

        Examples
        --------
        >>> from matplotlib.figure import Figure
        >>> len(plots.Cells(Figure().subplots(), np.ones((2, 2))).artists)
        5
        """
        return [self._mesh, *self._texts.values()]

    def show(self, values: Floats, tint: float | Floats) -> None:
        """Put other numbers and tints in the cells.

        Parameters
        ----------
        values : ndarray
            In the shape of the first ones. NaN is blank.
        tint : float or ndarray
            From −1 to +1, for all cells or for each.

        Examples
        --------
        >>> from matplotlib.figure import Figure
        >>> ax = Figure().subplots()
        >>> plots.Cells(ax, np.zeros((1, 2))).show(np.array([[40, 60]]), tint=0.5)
        >>> [text.get_text() for text in ax.texts]
        ['40', '60']
        """
        self._mesh.set_array(np.where(np.isnan(values), np.nan, np.nan_to_num(tint)))
        for cell, text in self._texts.items():
            words = "" if np.isnan(values[cell]) else format(values[cell], self._spec)
            text.set_text(words.replace("-", "−"))
