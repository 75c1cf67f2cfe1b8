"""Displaying a lab, in a real kernel with no browser."""

import nbformat
import pytest
from nbformat.v4 import new_code_cell

from reserving_lib import labs
from reserving_lib.labs.frame import line
from tests.course import running

WIDGET = "application/vnd.jupyter.widget-view+json"
MEASURE = """import gc, ipywidgets, psutil
from reserving_lib.labs.frame import Lab
gc.collect()
alive = sum(isinstance(thing, Lab) for thing in gc.get_objects())
print(alive, len(ipywidgets.widgets.widget._instances), psutil.Process().memory_info().rss)
"""


def outputs_of(folder, *sources):
    cells = [new_code_cell(source) for source in ["from reserving_lib import labs", *sources]]
    notebook = running.execute(nbformat.v4.new_notebook(cells=cells), folder)
    return [cell.outputs for cell in notebook.cells[1:]]


def test_running_a_cell_thirty_times_leaves_memory_where_it_was(tmp_path):
    cell = "labs.bornhuetter_ferguson()"
    # IPython itself keeps the last three results, so the first count comes after a few runs.
    shown = outputs_of(tmp_path, *[cell] * 6, MEASURE, *[cell] * 30, MEASURE)
    (*before, start), (*after, end) = (map(int, shown[at][0].text.split()) for at in (6, -1))
    assert after == before
    assert end - start < 10e6  # a single lab that was kept would hold over 3 MB


def test_the_output_is_one_page_with_no_widget_except_in_vs_code_and_colab(tmp_path):
    lab = "labs.prior_quality()"
    colab = """import sys, types
output = types.SimpleNamespace(enable_custom_widget_manager=lambda: None, _widgets=None)
output._widgets = types.SimpleNamespace(_installed_url=None)
sys.modules["google.colab"], sys.modules["google.colab.output"] = types.SimpleNamespace(), output
"""
    forced = "import os; os.environ['RESERVING_LAB_DISPLAY'] = 'page'"
    plain, _, in_colab, _, overruled = outputs_of(tmp_path, lab, colab, lab, forced, lab)
    assert [set(output.data) for output in plain + overruled] == [{"text/html", "text/plain"}] * 2
    assert WIDGET in in_colab[0].data
    assert "<script" not in in_colab[0].data["text/html"]


@pytest.mark.parametrize("request_", [{"move": [["bias", 9]]}, {"pose": 9}, {"move": [["x", 0]]}])
def test_a_request_that_fails_is_still_answered_and_changes_nothing(request_):
    lab = labs.prior_quality()
    start = lab.values
    reply = line.reply(lab, request_ | {"ticket": "t"})
    assert (reply["ticket"], "Error" in reply["failure"], lab.values) == ("t", True, start)
