"""The handles of chapter 1's labs."""

import numpy as np
import pytest

import reserving_lib as rl
from reserving_lib import labs
from reserving_lib.labs.frame.handles import Drag
from tests.support import assert_close


@pytest.mark.parametrize("form", ["percentages", "rates", "factors"])
def test_the_rings_stand_on_the_bars_of_the_chosen_form(form):
    lab = labs.pattern_forms()
    lab.set(form=form)
    places = np.array([h.at(lab.values) for h in lab.canvas.handles if isinstance(h, Drag)])
    assert_close(places[np.isfinite(places[:, 0]), 1], getattr(lab.result, form)[:5])


def test_a_triangle_with_too_many_cells_to_click_has_lines_to_drag():
    i, k = np.indices((40, 40))
    lab = labs.three_directions(rl.Triangle.from_incremental(np.where(i + k < 40, 1.0, np.nan)))
    assert [handle.control for handle in lab.canvas.handles] == ["origin", "lag"]
