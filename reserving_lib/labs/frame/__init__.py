"""What every lab is built from: a canvas, controls, and a function from values to a readout."""

from reserving_lib.labs.frame.artists import Bars, legend_below
from reserving_lib.labs.frame.canvas import Canvas
from reserving_lib.labs.frame.controls import (
    Choice,
    Control,
    Field,
    Slider,
    Switch,
    Values,
    round_step,
)
from reserving_lib.labs.frame.lab import Lab, lab, lab_triangle
from reserving_lib.labs.frame.predictions import Prediction
from reserving_lib.labs.frame.readout import Readout, call

__all__ = [
    "Bars",
    "Canvas",
    "Choice",
    "Control",
    "Field",
    "Lab",
    "Prediction",
    "Readout",
    "Slider",
    "Switch",
    "Values",
    "call",
    "lab",
    "lab_triangle",
    "legend_below",
    "round_step",
]
