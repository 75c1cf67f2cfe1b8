"""A lab's life in JupyterLab and Notebook 7, offline: used, saved, restarted and reopened."""

import re

import nbformat
import pytest
from nbformat.v4 import new_code_cell
from playwright.sync_api import expect

from tests.browser.steps import ALPHA, GAMMA, START, total_of, type_and_drag, write_notebook
from tools import browser

CALL = f"labs.bornhuetter_ferguson(alpha={ALPHA}, gamma={GAMMA})"
LAB = f"from reserving_lib import labs\nlab = {CALL}\nlab"
PANEL = "window.jupyterapp.shell.currentWidget"
WIDGET = "application/vnd.jupyter.widget-view+json"
each_host = pytest.mark.parametrize("view", ["lab/tree", "notebooks"], ids=["lab", "notebook7"])


def run(page, server, name, *sources, view="lab/tree"):
    write_notebook(server, name, *map(new_code_cell, sources))
    browser.keep_offline(page)
    browser.open_notebook(page, server, name, view)
    browser.run_all(page)
    return page.locator(".rl-lab")


def run_cell(page, number):
    page.evaluate(f"{PANEL}.content.activeCellIndex = {number}")
    page.evaluate("window.jupyterapp.commands.execute('notebook:run-cell')")


def assert_a_still(page, lab):
    expect(lab.locator(".rl-status")).to_contain_text("To bring the lab to life")
    expect(total_of(lab)).to_be_visible()
    expect(lab.locator("img:visible, .rl-panel svg").first).to_be_visible()
    assert not any(
        word in page.inner_text(".jp-Notebook").lower() for word in ["model not", "error"]
    )


@each_host
def test_a_lab_is_used_saved_restarted_and_reopened(view, server, page):
    name = f"life-{view[0]}.ipynb"
    lab = run(page, server, name, LAB, view=view)
    type_and_drag(page, lab)
    assert lab.bounding_box()["height"] <= 640
    dragged = total_of(lab).inner_text()
    page.evaluate(f"{PANEL}.context.save()")

    browser.open_notebook(page, server, name, view)  # a reload, with the kernel still there
    expect(total_of(lab)).to_have_text(dragged)
    type_and_drag(page, lab)

    page.evaluate(f"{PANEL}.sessionContext.restartKernel()")
    assert_a_still(page, lab)
    browser.open_notebook(page, server, name, view)
    assert_a_still(page, lab)
    expect(total_of(lab)).to_have_text(f"{START:,.0f}")
    expect(lab.locator("[data-entry=alpha_5]")).to_be_disabled()
    browser.run_all(page)
    type_and_drag(page, lab)

    # On another computer the notebook is not trusted, and its scripts and styles are dropped.
    saved = nbformat.read(server.folder / name, 4)
    saved.cells[0].source += " "
    nbformat.write(saved, server.folder / f"sent-{name}")
    browser.open_notebook(page, server, f"sent-{name}", view)
    assert_a_still(page, lab)
    assert lab.locator("img").evaluate("image => image.naturalWidth") >= 900
    assert "startSaved" not in lab.inner_text()


def test_in_vs_code_and_colab_it_is_an_ordinary_widget(server, page):
    lab = run(page, server, "widget.ipynb", "__vsc_ipynb_file__ = 'widget.ipynb'", LAB)
    expect(lab.locator(".rl-picture")).to_be_visible()
    type_and_drag(page, lab)
    assert WIDGET in page.evaluate(f"{PANEL}.model.toJSON().cells[1].outputs[0].data")


def test_code_moves_the_lab_and_reads_what_the_hand_did(server, page):
    cells = [LAB, "lab.set(order=7)", "print('prior', lab.values['alpha_5'])"]
    lab = run(page, server, "code.ipynb", *cells)
    expect(lab.locator("[data-entry=order]")).to_have_value("7")
    lab.locator("[data-handle=alpha_5]").press("PageUp")
    expect(lab.locator("[data-entry=alpha_5]")).to_have_value("6,825")
    run_cell(page, 2)
    expect(page.get_by_text("prior 6825.0")).to_be_attached()


def test_a_cell_that_is_edited_and_run_again_lets_go_of_its_lab_and_of_no_other(server, page):
    count = "import ipywidgets\nprint('widgets', len(ipywidgets.widgets.widget._instances))"
    both = run(page, server, "again.ipynb", LAB, LAB, count)
    before = page.get_by_text(re.compile(r"^widgets \d")).inner_text()
    page.evaluate(f"code => {PANEL}.model.cells.get(1).sharedModel.setSource(code)", f"{LAB}  # 2")
    for cell in (1, 2):
        run_cell(page, cell)
    expect(page.get_by_text(re.compile(r"^widgets \d"))).to_have_text(before)
    for lab in both.all():
        type_and_drag(page, lab)


def test_a_lab_follows_a_change_of_theme(server, page):
    lab = run(page, server, "theme.ipynb", LAB)
    change = "theme => window.jupyterapp.commands.execute('apputils:change-theme', {theme})"
    for theme in ["Dark", "Light"]:
        page.evaluate(change, f"JupyterLab {theme}")
        expect(lab).to_have_attribute("data-theme", theme.lower())
