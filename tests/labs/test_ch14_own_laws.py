"""Chapter 14's labs take no triangle, so the students' own laws are tried here."""

import numpy as np
import pytest

import reserving_lib as rl
from reserving_lib import labs

LAWS = [
    rl.GNL(0.1, 0.25, 2, 3, 0.4),
    rl.GNL(0.00197, 0.00002, 154.8308, 120.0068, 482),
    rl.GNL(1e6, 1e2, 1e-5, 1e-3, 0.05),
    rl.GNL(0, 1, 1e40, 1e40),
]


@pytest.mark.parametrize("law", LAWS, ids=str)
@pytest.mark.parametrize("end", [None, 0, -1])
def test_the_rings_lie_on_the_density(law, end):
    lab = labs.gnl_shape(law)
    if end is not None:
        lab.set(**{name: lab.controls[name].ends[end] for name in ("sigma2", "alpha", "rho")})
    shown = rl.GNL(*list(lab.values.values())[:5])
    x, y = np.array([grip.at(lab.values) for grip in lab.canvas.handles]).T
    assert y == pytest.approx(shown.pdf(x), rel=1e-2)
    assert x[3] < shown.median() < x[2]
    assert lab.state()["scene"]["panels"]


def test_questions_are_asked_only_where_their_words_are_true():
    other = rl.GNL(0, 1, 1, 2, 0.5)
    assert labs.gnl_shape(other).predictions == labs.gnl_fitting(other).predictions == []
    assert not any("sample 5" in each.ask for each in labs.gnl_fitting(seed=1).predictions)
