"""Time the labs in JupyterLab and Chromium, from the input event to the painted frame.

    uv run python -m benchmarks.labs [LAB ...]

Chapter 3's main lab is timed beside the same picture through `interact`, and then every lab.
"""

import argparse
import re
import statistics
from pathlib import Path
from typing import Any

import nbformat
import numpy as np
from playwright.sync_api import Locator, Page

from reserving_lib import labs
from reserving_lib.labs.frame import Choice, Control, Slider, Switch
from tools import browser

MOVES, MOVES_OF_EACH = 21, 5
_HERE = Path(__file__).parent
_SCRIPT = (_HERE / "frames.js").read_text(encoding="utf-8").replace("export ", "")
_CELL = "window.jupyterapp.shell.currentWidget.model.cells.get(0).sharedModel"


def show(page: Page, code: str, selector: str) -> Locator:
    """Run the code in the notebook's only cell, and give what it displays, in view."""
    page.evaluate(f"code => {_CELL}.setSource(code)", code)
    page.evaluate("window.jupyterapp.shell.currentWidget.content.activeCellIndex = 0")
    page.evaluate("window.jupyterapp.commands.execute('notebook:run-cell')")
    shown = page.locator(selector).first
    shown.locator("svg, img").first.wait_for()
    if (free := shown.get_by_role("button", name="Free play")).count():
        free.click()
    page.wait_for_timeout(700)
    return shown


def measure(shown: Locator, function: str, argument: Any) -> Any:
    """Call a function of frames.js on an element."""
    return shown.evaluate(f"(at, given) => {{{_SCRIPT}\nreturn {function}(at, given)}}", argument)


def median(times: list[float | None]) -> float:
    """The median of the moves that changed something, or 0 if none did."""
    return statistics.median([time for time in times if time is not None] or [0])


def positions_of(control: Control) -> list[Any]:
    """Positions to move a control through: new ones as far as it has any, since labs cache."""
    if isinstance(control, Switch):
        return [control.value == (at % 2 == 1) for at in range(MOVES_OF_EACH)]
    if not isinstance(control, Slider | Choice):
        return []
    return list(control.stops(MOVES_OF_EACH + 2))[1:][:MOVES_OF_EACH]


def slowest_control(page: Page, name: str) -> tuple[float, str]:
    """The median time of a lab's slowest control. Of those numbered alike, one is tried."""
    shown = show(page, f"from reserving_lib import labs\nlabs.{name}()", ".rl-lab")
    controls = {re.sub(r"\d+", "", c.name): c for c in getattr(labs, name)().controls.values()}
    times = []
    for control in controls.values():
        moves = [control.name, positions_of(control)]
        times.append((median(measure(shown, "timeControl", moves)), control.name))
        shown.get_by_role("button", name="Reset").click()
        page.wait_for_timeout(300)
    return max(times)


def beside_interact(page: Page) -> None:
    """Print the times of chapter 3's lab, and their ratio to the usual way."""
    code = "from reserving_lib import labs\nlabs.bornhuetter_ferguson()"
    steps = (5200 + 50 * np.arange(MOVES)).tolist()
    lab = show(page, code, ".rl-lab")
    ours = median(measure(lab, "timeControl", ["alpha_5", steps]))
    rate = measure(lab, "pictureRate", ["alpha_5", list(range(1000, 7000, 50))])
    rescales = []
    for _ in range(7):
        lab.get_by_role("button", name="Reset").click()
        page.wait_for_timeout(300)
        rescales += measure(lab, "timeControl", ["alpha_5", [13_000]])
    code = f"import sys\nsys.path.append({str(_HERE)!r})\nimport interact_lab\n"
    usual = show(page, f"{code}interact_lab.through_interact()", ".widget-interact")
    theirs = median(measure(usual, "timeInteract", MOVES))
    print(f"lab {ours:.0f} ms, interact {theirs:.0f} ms: {theirs / ours:.1f} times as fast")
    print(
        f"a move that rescales {median(rescales):.0f} ms; {rate:.0f} pictures a second in a drag\n"
    )


def main() -> None:
    """Print the ratio, and each lab's time."""
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("names", nargs="*", default=dir(labs), help="default: all")
    names = parser.parse_args().names
    with browser.jupyterlab() as server, browser.browser_page() as page:
        notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell("")])
        notebook.metadata["kernelspec"] = {"name": "python3", "display_name": "Python 3"}
        nbformat.write(notebook, server.folder / "timed.ipynb")
        browser.open_notebook(page, server, "timed.ipynb")
        beside_interact(page)
        times = {name: slowest_control(page, name) for name in names}
    for name, (time, control) in sorted(times.items(), key=lambda item: item[1], reverse=True):
        print(f"{time:6.0f} ms  {name}, {control}")
    print(f"{statistics.median(time for time, _ in times.values()):6.0f} ms  median")


if __name__ == "__main__":
    main()
