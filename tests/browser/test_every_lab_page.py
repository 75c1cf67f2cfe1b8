"""What must hold in a browser for every lab of every chapter."""

import pytest

from reserving_lib import labs
from tests.labs.test_every_lab import each_lab
from tools.lab_page import PHONE

pytestmark = pytest.mark.filterwarnings("ignore::reserving_lib.DataWarning")

OVERFLOWING = """root => [...root.querySelectorAll(".rl-deck, .rl-readout, .rl-rows, .rl-chips")]
    .filter(part => part.checkVisibility())
    .filter(p => p.scrollHeight > p.clientHeight + 2 || p.scrollWidth > p.clientWidth + 2)
    .map(part => part.className)"""
WIDE_TABLES = """root => [...root.querySelectorAll(".rl-readout table")]
    .filter(table => table.offsetWidth > table.parentElement.clientWidth + 1).length"""


def assert_fits(root):
    assert root.bounding_box()["height"] <= 640
    assert root.evaluate(OVERFLOWING) == []
    assert root.evaluate(WIDE_TABLES) == 0


def middle(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


@each_lab
def test_it_fits_a_laptop_through_its_predictions_and_stacks_on_a_phone(name, lab_page):
    lab = getattr(labs, name)()
    keys = [lab.respond({"experiment": at})["key"] for at in range(len(lab.predictions))]
    lab.reset()
    root = lab_page.show(lab)
    for at, key in enumerate(keys):
        assert_fits(root)
        lab_page.guess(key["text"])
        assert root.locator(".rl-question-box").get_attribute("data-verdict") == "right"
        assert_fits(root)
        lab_page.press("Next question" if at + 1 < len(keys) else "Play freely")
    assert f"{len(keys)} of {len(keys)} right" in root.locator(".rl-mode").inner_text()
    assert_fits(root)

    root = lab_page.show(lab, PHONE)
    assert lab_page.page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
    assert len({panel.bounding_box()["x"] for panel in root.locator(".rl-panel").all()}) == 1


@each_lab
def test_its_handles_answer_to_the_mouse_and_to_the_keyboard(name, lab_page):
    lab = getattr(labs, name)()
    root, page = lab_page.show(lab), lab_page.page
    lab_page.press("Free play")
    grips, targets = root.locator(".rl-grip:visible"), root.locator(".rl-target:visible")
    assert bool(grips.count() + targets.count()) == bool(lab.canvas.handles)

    def moves(control, *acts):
        """Whether any of the acts moves the control. One way may be barred by the slider's end."""
        lab_page.press("Reset")
        start = lab.values
        for act in acts:
            act()
            lab_page.settle()
            if lab.values[control] != start[control] if control else lab.values != start:
                return True
        return False

    def drag(grip, reach):
        x, y = middle(grip)
        sideways = grip.get_attribute("data-along") == "x"
        page.mouse.move(x, y)
        page.mouse.down()
        page.mouse.move(x + reach * sideways, y - reach * (not sideways), steps=2)
        page.mouse.up()

    for grip in grips.all():
        control = grip.get_attribute("data-handle")
        assert moves(control, lambda g=grip: drag(g, 70), lambda g=grip: drag(g, -70)), control
        assert moves(
            control, lambda g=grip: g.press("ArrowUp"), lambda g=grip: g.press("ArrowDown")
        )
    if some := targets.all()[:2] + targets.all()[-1:]:
        assert moves(None, *(lambda t=target: page.mouse.click(*middle(t)) for target in some))
        assert moves(None, *(lambda t=target: t.press("Enter") for target in some))


@each_lab
def test_axe_finds_nothing_serious_in_either_theme(name, lab_page, axe):
    lab_page.show(getattr(labs, name)())
    assert axe(lab_page.page) == []
    lab_page.show(lab_page.lab, dark=True)
    lab_page.guess()
    lab_page.page.evaluate("document.querySelectorAll('details').forEach(d => d.open = true)")
    lab_page.settle()
    assert axe(lab_page.page) == []
