import io

import numpy as np
import pytest
from PIL import Image

import reserving_lib as rl
from reserving_lib import labs
from reserving_lib.labs.frame import Canvas, Slider
from tests.shapes import SHAPES
from tests.support import assert_close, words_of


def pixels(png):
    return np.asarray(Image.open(io.BytesIO(png)))


def test_a_partial_redraw_leaves_no_trace_of_the_last_position():
    lab = labs.bornhuetter_ferguson()
    start = pixels(lab.png)
    lab.set(alpha_5=5500.0)
    assert (pixels(lab.png) != start).any()
    lab.set(alpha_5=lab.controls["alpha_5"].value)
    assert (pixels(lab.png) == start).all()


def test_axes_stay_put_until_the_data_leave_them():
    canvas = Canvas()
    (ax,) = canvas.axes
    canvas.fit(ax, 0, [10])
    limits, background = ax.get_ylim(), canvas.render()
    canvas.fit(ax, 0, [3])
    assert (ax.get_ylim(), canvas.render()) == (limits, background)
    canvas.fit(ax, 0, [30])
    assert ax.get_ylim()[1] > 30
    assert canvas.render() != background


def test_a_sliders_start_value_lies_on_its_steps():
    assert Slider("a", "a", 3517.0, 0.0, 7000.0, 50.0).ends == (17, 6967)
    assert_close(Slider("a", "a", 30.0, 1, 1000, 1.0, log=True).ends, [3, 300])


def test_ch03_a_rate_pushes_its_neighbours_so_that_the_pattern_never_falls():
    lab = labs.bornhuetter_ferguson()
    lab.respond({"move": [["gamma_1", 0.9]]})
    assert_close(lab.result.pattern.rates, [0.275, 0.9, 0.9, 0.9, 0.958, 1])
    lab.set(gamma_3=0.2)
    assert_close(lab.result.pattern.rates, [0.2, 0.2, 0.2, 0.2, 0.958, 1])


def test_a_warning_about_the_data_shows_inside_the_lab():
    lab = labs.bornhuetter_ferguson(SHAPES["latest_origin_zero"])
    assert "origin 2023 is 0" in words_of(lab)


def test_a_setting_that_does_not_exist_is_refused():
    lab = labs.prior_quality()
    with pytest.raises(rl.DataError, match="'bias'"):
        lab.set(bais=0.1)
    with pytest.raises(rl.DataError, match="ends"):
        lab.set(bias=5)
