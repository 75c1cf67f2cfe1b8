"""Chapter 10's labs take two triangles, so the students' own data are tried here."""

import ast
import re

import numpy as np
import pytest

import reserving_lib as rl
from reserving_lib import labs
from tests.shapes import SHAPES, incurred_for
from tests.support import assert_close, words_of

pytestmark = [
    pytest.mark.filterwarnings("ignore::reserving_lib.DataWarning"),
    pytest.mark.parametrize("name", ["pic_prior", "pic_noise", "leave_origin_out"]),
]


@pytest.mark.parametrize("shape", ["hostile_labels", "early_diagonals_missing", "settled_lags"])
def test_an_awkward_pair_works_and_its_call_reproduces_it(name, shape):
    paid, incurred = SHAPES[shape], incurred_for(SHAPES[shape])
    lab = getattr(labs, name)(paid, incurred)
    assert not lab.predictions
    for control in lab.controls.values():
        lab.set(**{control.name: control.ends[-1]})
    assert lab.state()["scene"]["panels"]
    assert not re.search(r"<script>|\b(nan|inf)\b", words_of(lab))
    assert np.isfinite(lab.readout.table).all(axis=None)
    *statements, last = map(ast.unparse, ast.parse(lab.readout.call).body)
    names = {"rl": rl, "np": np, "paid": paid, "incurred": incurred}
    exec("\n".join(statements), names)
    assert_close(eval(last, names).summary(), lab.result.summary(), rtol=1e-7)


def test_the_call_on_the_example_needs_no_names_of_the_lesson(name):
    lab = getattr(labs, name)()
    *statements, last = lab.readout.call.splitlines()
    names = {"rl": rl, "np": np}
    exec("\n".join(statements), names)
    assert_close(eval(last, names).summary(), lab.result.summary(), rtol=1e-7)


def test_what_cannot_be_shown_is_refused(name):
    clean, build = SHAPES["clean"], getattr(labs, name)
    for pair, message in [
        ((clean,), "both triangles"),
        ((clean.to_frame(), clean), "Triangle"),
        ((clean, rl.datasets.raa()), "differ"),
        ((SHAPES["first_cell_zero"], incurred_for(SHAPES["first_cell_zero"])), "logarithm"),
    ]:
        with pytest.raises(rl.DataError, match=message):
            build(*pair)
