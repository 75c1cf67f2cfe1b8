"""The live demos: what is cut from the lessons, and the pages in a real Voilà."""

import re
from contextlib import contextmanager

import nbformat
import pytest
from playwright.sync_api import expect

from reserving_lib.cli import build
from reserving_lib.cli.teach import demo
from reserving_lib.cli.teach.slicing import preparations
from tests.browser.steps import total_of, type_and_drag
from tests.course import running
from tests.support import reference
from tools import browser, servers


def stills(notebook):
    """The first picture of each lab."""
    pages = [out.data["text/html"] for _, out in running.outputs(notebook) if running.is_lab(out)]
    assert pages
    return [re.search(r'<img src="([^"]*)', page)[1] for page in pages]


@contextmanager
def voila(home, *chapter):
    url = f"http://localhost:{(port := servers.free_port())}/"
    command = [*browser.COMMAND, "demo", *chapter, "--no-browser", "--port", str(port)]
    with servers.running(command, home, lambda: servers.answering(f"{url}voila/static/voila.js")):
        yield url


@pytest.mark.parametrize("source", running.sources("chapters"), ids=running.chapter_id)
def test_a_demo_shows_the_very_labs_of_its_lesson(source, executed, tmp_path):
    page = demo.page(build.lesson(build.read_source(source)))
    assert stills(running.execute(page, tmp_path)) == stills(executed(source))
    prose = [cell.source for cell in page.cells if cell.cell_type == "markdown"][1:]
    for question, answer in zip(prose[::2], prose[1::2], strict=True):
        assert re.findall(r"^#+ (\w+)", question, re.M) == ["Lab"]
        assert "What you should have seen" not in question
        assert answer.startswith("<details>")


def test_only_what_a_lab_needs_is_run():
    cells = [
        "import numpy as np, os\nx = 1\nslow()",
        "x = [2]\nunused = 3",
        "x.append(np.pi)\nprint(x)",
        "lab(x)",
        "y = x + [4]",
        "lab(y)",
    ]
    first = "import numpy as np, os\nx = [2]\nx.append(np.pi)"
    assert preparations(cells, [3, 5]) == [first, "y = x + [4]"]


def test_a_chapter_is_served_with_live_labs_folded_answers_and_no_code(page, tmp_path):
    start = reference("schmidt.bornhuetter_ferguson.order_0")["total_reserve"]
    with voila(tmp_path, "3") as url:
        browser.keep_offline(page)
        page.goto(url)
        expect(page.locator(".rl-picture")).to_have_count(2)
        lab = page.locator(".rl-lab").first
        total = total_of(lab)
        expect(total).to_have_text(f"{start:,.0f}")
        assert lab.bounding_box()["height"] <= 720
        type_and_drag(page, lab, start)
        page.reload()
        expect(total).to_have_text(f"{start:,.0f}")
        type_and_drag(page, lab, start)

        assert page.locator("details:not([open]) > summary:visible").count() == 2
        assert page.locator("pre:visible, .jp-RenderedImage img:visible").count() == 0
        assert "labs." not in page.inner_text("body")
        assert total.evaluate("cell => parseFloat(getComputedStyle(cell).fontSize)") >= 17
        expect(page.locator("mjx-container").first).to_be_attached()
        assert browser.unrendered_maths(page) == []


def test_with_no_chapter_all_are_offered(page, tmp_path):
    with voila(tmp_path) as url:
        page.goto(url)
        expect(page.locator("table a")).to_have_count(len(running.sources("chapters")))
        link = page.get_by_role("link", name="0. Welcome")
        page.goto(link.evaluate("link => link.href"))
        expect(page.locator(".rl-picture")).to_be_visible()


def test_pages_are_valid_notebooks(tmp_path):
    demo.write_pages(running.ROOT, tmp_path, None)
    pages = list(tmp_path.glob("*.ipynb"))
    assert len(pages) == len(running.sources("chapters")) + 1
    for path in pages:
        nbformat.validate(nbformat.read(path, 4))
