"""A lab's controls, as plain descriptions from which the browser makes its inputs.

Each has a `name`, the key of its value; a `label` of symbol and meaning; and a start `value`.
The browser knows a value by its *position*: the value itself, or an option's number.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from numbers import Real
from typing import Any

import ipywidgets
import numpy as np

from reserving_lib.data import typed

Values = Mapping[str, Any]


class _Control:
    """What holds for a control unless it says otherwise."""

    name: str
    label: str

    def held(self, value: Any) -> Any:
        """An accepted value, as the lab keeps it."""
        return value

    def position(self, value: Any) -> Any:
        """What the browser calls a value."""
        return self.held(value)

    def at(self, position: Any) -> Any:
        """The value at a position."""
        return position

    def text(self, value: Any) -> str:
        """A value as it is shown."""
        return str(value)

    def describe(self) -> dict[str, Any]:
        """The control as data for the browser."""
        return {"name": self.name, "label": self.label}


@dataclass(frozen=True)
class Slider(_Control):
    """A number in a range: a whole one if value and step are. With `log`, step is in decades."""

    name: str
    label: str
    value: float
    low: float
    high: float
    step: float
    format: str = ",.2f"
    log: bool = False

    def __post_init__(self) -> None:
        # The browser snaps a slider to low + a whole number of steps, and reports that value back.
        # So that it keeps the start value, the ends move inward to whole steps from it.
        for name in ("low", "high"):
            end = getattr(self, name)
            steps = (math.log10(end / self.value) if self.log else end - self.value) / self.step
            if abs(steps - round(steps)) > 1e-6:
                reach = math.trunc(steps) * self.step
                moved = self.value * 10**reach if self.log else self.value + reach
                object.__setattr__(self, name, moved)

    @property
    def ends(self) -> Sequence[Any]:
        """The extreme positions."""
        return self.low, self.high

    def accepts(self, value: Any) -> bool:
        """Whether the control can take this value."""
        slack = 1e-11 * max(abs(self.low), abs(self.high))
        return isinstance(value, Real) and self.low - slack <= float(value) <= self.high + slack

    def held(self, value: Any) -> Any:
        """A number, within the ends and of the slider's type."""
        inside = min(max(value, self.low), self.high)
        return int(inside) if self._whole else float(inside)

    def text(self, value: Any) -> str:
        """A value in the slider's format, with more decimals if it was typed with more."""
        return typed.written(value, self._format, exactly=not self.log)

    def stops(self, most: int) -> dict[float, Any]:
        """Values evenly spread along the slider, by their place on it: the log for a log slider."""
        if self.log:
            places = np.linspace(math.log10(self.low), math.log10(self.high), most).tolist()
            return {place: 10**place for place in places}
        values = map(self.held, np.linspace(self.low, self.high, most).tolist())
        return {value: value for value in values}

    def describe(self) -> dict[str, Any]:
        """The slider as data for the browser."""
        large = max(abs(self.low), abs(self.high)) >= 1000
        return super().describe() | {
            "kind": "slider",
            "low": float(self.low),
            "high": float(self.high),
            "step": float(self.step),
            "log": self.log,
            "whole": self._whole,
            "range": f"{self.text(self.low)} to {self.text(self.high)}",
            "reading": typed.reading_of(self._format, large=large),
        }

    @property
    def _whole(self) -> bool:
        return isinstance(self.value, int) and isinstance(self.step, int) and not self.log

    @property
    def _format(self) -> str:
        return ",.0f" if self._whole else self.format

    def widget(self) -> Any:
        """The control as an ipywidget, for use outside a lab."""
        shared = {"value": self.value, "step": self.step, "readout_format": self.format}
        if self.log:
            low, high = math.log10(self.low), math.log10(self.high)
            return ipywidgets.FloatLogSlider(min=low, max=high, **shared)
        if self._whole:
            return ipywidgets.IntSlider(
                min=self.low, max=self.high, **shared | {"readout_format": ",d"}
            )
        return ipywidgets.FloatSlider(min=self.low, max=self.high, **shared)


@dataclass(frozen=True)
class Choice(_Control):
    """One of a few options, given as {text on screen: value}."""

    name: str
    label: str
    value: Any
    options: Mapping[str, Any]

    @property
    def ends(self) -> Sequence[Any]:
        """Every option."""
        return list(self.options.values())

    def accepts(self, value: Any) -> bool:
        """Whether the control can take this value."""
        return value in self.ends

    def held(self, value: Any) -> Any:
        """The option that equals a value."""
        return self.at(self.position(value))

    def position(self, value: Any) -> int:
        """An option's number."""
        return self.ends.index(value)

    def at(self, position: int) -> Any:
        """The option with that number."""
        return self.ends[position]

    def text(self, value: Any) -> str:
        """An option's words."""
        return str(list(self.options)[self.position(value)])

    def stops(self, most: int) -> dict[float, Any]:
        """Every option, by its number, however many are asked for."""
        return dict(enumerate(self.ends))

    def describe(self) -> dict[str, Any]:
        """The choice as data for the browser."""
        return super().describe() | {"kind": "choice", "options": list(map(str, self.options))}

    def widget(self) -> Any:
        """The control as an ipywidget, for use outside a lab."""
        return ipywidgets.Dropdown(options=list(self.options.items()), value=self.value)


@dataclass(frozen=True)
class Switch(_Control):
    """On or off."""

    name: str
    label: str
    value: bool

    @property
    def ends(self) -> Sequence[Any]:
        """Both positions."""
        return False, True

    def accepts(self, value: Any) -> bool:
        """Whether the control can take this value."""
        return value in self.ends

    def held(self, value: Any) -> bool:
        """True or False."""
        return bool(value)

    def text(self, value: Any) -> str:
        """On or off."""
        return "on" if value else "off"

    def describe(self) -> dict[str, Any]:
        """The switch as data for the browser."""
        return super().describe() | {"kind": "switch"}

    def widget(self) -> Any:
        """The control as an ipywidget, for use outside a lab."""
        return ipywidgets.Checkbox(value=self.value, indent=False)


@dataclass(frozen=True)
class Field(_Control):
    """A few typed words, read when the field is left. An empty one shows the `example`."""

    name: str
    label: str
    example: str
    value: str = ""

    @property
    def ends(self) -> Sequence[Any]:
        """The start value and the example."""
        return self.value, self.example

    def accepts(self, value: Any) -> bool:
        """Whether the control can take this value."""
        return isinstance(value, str)

    def describe(self) -> dict[str, Any]:
        """The field as data for the browser."""
        return super().describe() | {"kind": "field", "example": self.example}

    def widget(self) -> Any:
        """The control as an ipywidget, for use outside a lab."""
        hint = f"such as {self.example}"
        return ipywidgets.Text(value=self.value, placeholder=hint, continuous_update=False)


Control = Slider | Choice | Switch | Field


def round_step(span: float, steps: int = 100) -> float:
    """1, 2 or 5 times a power of ten that cuts the span into at least that many steps."""
    target = (abs(span) or 1.0) / steps
    decade = 10.0 ** math.floor(math.log10(target))
    return max([decade, *(unit * decade for unit in (2, 5) if unit * decade <= target)])
