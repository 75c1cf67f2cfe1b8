"""The places in a picture where a control can be taken hold of. `Canvas` makes them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from reserving_lib.data.arrays import Floats
from reserving_lib.data.errors import DataError
from reserving_lib.labs.frame.controls import Choice, Control, Slider, Switch, Values
from reserving_lib.labs.frame.scene.marks import colour, flat

Point = tuple[Any, Any]
_STOPS = 49


@dataclass(frozen=True)
class Drag:
    """A grip that slides along the track which `at` traces as its control runs from end to end."""

    ax: Axes
    control: str
    at: Callable[[Values], Point]
    artist: Line2D

    def check(self, controls: Mapping[str, Control]) -> None:
        """Refuse a grip that has nothing to move."""
        if not isinstance(controls.get(self.control), Slider | Choice):
            raise DataError(f"A grip needs a slider or a choice, and {self.control!r} is neither.")

    def place(self, values: Values) -> None:
        """Move the artist that stands for the grip in a PNG."""
        x, y = self.at(values)
        if x is None:
            self.artist.set(data=([0, 1], [y, y]), transform=self.ax.get_yaxis_transform())
        elif y is None:
            self.artist.set(data=([x, x], [0, 1]), transform=self.ax.get_xaxis_transform())
        else:
            self.artist.set(data=([x], [y]))
        self.artist.set_marker("o" if x is not None and y is not None else "")

    def describe(self, controls: Mapping[str, Control], values: Values) -> dict[str, Any]:
        """The grip and its track, for the browser. A stop is a position of the control."""
        control, (x, y) = controls[self.control], self.at(values)
        assert isinstance(control, Slider | Choice)

        def traced(most: int) -> tuple[Floats, Floats]:
            stops, settings = zip(*control.stops(most).items(), strict=True)
            points = [self.at({**values, self.control: setting}) for setting in settings]
            return np.array(stops, dtype=float), _fractions(self.ax, points)

        stops, track = traced(4)
        share = (stops[:, None] - stops[0]) / ((stops[-1] - stops[0]) or 1)
        if not np.abs(track[0] + share * (track[-1] - track[0]) - track).max() < 1e-5:
            stops, track = traced(_STOPS)
        known, here = np.isfinite(track).all(axis=1), _fractions(self.ax, [(x, y)])
        return {
            "control": self.control,
            "at": flat(here) if np.isfinite(here).all() and known.any() else None,
            "rule": "x" if y is None else "y" if x is None else "",
            "stops": stops[known].tolist(),
            "track": flat(track[known]),
            "colour": colour(self.artist.get_color()),
        }


@dataclass(frozen=True)
class Click:
    """A point or a box that flips a switch, or gives some controls the values in `sets`."""

    ax: Axes
    sets: str | Values
    at: Point | Callable[[Values], Point]
    name: str
    box: Point | None
    artist = None

    def check(self, controls: Mapping[str, Control]) -> None:
        """Refuse a target that asks for what no control can take."""
        if isinstance(self.sets, str):
            if not isinstance(controls.get(self.sets), Switch):
                raise DataError(f"A click can flip a switch, and {self.sets!r} is not one.")
        else:
            for name, value in self.sets.items():
                if name not in controls or not controls[name].accepts(value):
                    raise DataError(f"A click cannot set {name!r} to {value!r}.")

    def place(self, values: Values) -> None:
        """A target has no artist: it lies over a mark that the lab draws."""

    def describe(self, controls: Mapping[str, Control], values: Values) -> dict[str, Any]:
        """The target, for the browser."""
        x, y = self.at(values) if callable(self.at) else self.at
        wide, high = self.box or (0, 0)
        corners = [(x, y), (x - wide / 2, y - high / 2), (x + wide / 2, y + high / 2)]
        points = _fractions(self.ax, corners)
        known = np.isfinite(points).all()
        sets = {self.sets: True} if isinstance(self.sets, str) else self.sets
        return {
            "control": next(iter(sets)),
            "at": flat(points[:1]) if known else None,
            "box": flat(points[1:].clip(0, 1)) if known and self.box else None,
            "name": self.name or controls[next(iter(sets))].label,
            "flips": isinstance(self.sets, str),
            "sets": {name: controls[name].position(value) for name, value in sets.items()},
        }


Handle = Drag | Click


def _fractions(ax: Axes, points: list[Point]) -> Floats:
    """Points of the data as fractions of the panel. None is the middle of its axis."""
    spans = np.array([[part is None for part in point] for point in points])
    data = np.array([[1.0 if part is None else part for part in point] for point in points], float)
    return np.where(spans, 0.5, ax.transLimits.transform(ax.transScale.transform(data)))
