"""Live demos: pages cut from the lessons, with their labs and no code, served by Voilà."""

import re
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import nbformat
from nbformat.v4 import new_code_cell, new_markdown_cell

from reserving_lib.cli.build import notebook_of, unlinked
from reserving_lib.cli.teach import chapter_files
from reserving_lib.cli.teach.slicing import preparations

INDEX = "index.ipynb"
_TO_INDEX = {"url": f"voila/render/{INDEX}", "permanent": False}
_LOOPBACK = ("localhost", "127.0.0.1", "::1")
_ANSWER = re.compile(
    r"<details>\n<summary>What you should have seen</summary>.*?\n</details>", re.S
)
_LAB_HEADING = re.compile(r"^#+ Lab: ", re.M)
_PROJECTOR = """<style>
:root { --jp-content-font-size1: 20px; --rl-type: 18px; --rl-width: 1500px; --rl-height: 700; }
.jp-Notebook { max-width: 1500px; margin: auto; }
.rl-lab .rl-call { display: none; }
summary { cursor: pointer; font-weight: 600; }
</style>"""
_STYLE = f"from IPython.display import HTML\nHTML({_PROJECTOR!r})"


def page(lesson: Any) -> Any:
    """A lesson's labs, each under its introduction and above its folded findings."""
    cells = lesson.cells
    labs = [at - 1 for at, cell in enumerate(cells) if _ANSWER.search(cell.source)]
    labs = [at for at in labs if cells[at].cell_type == "code"]
    code = [cell.source if cell.cell_type == "code" else "" for cell in cells]
    shown = [new_code_cell(_STYLE), new_markdown_cell(f"# {title(lesson)}")]
    for at, preparation in zip(labs, preparations(code, labs), strict=True):
        shown += [
            new_markdown_cell(unlinked(_question(cells[:at]))),
            new_code_cell(f"%%capture\n{preparation or 'pass'}"),
            new_code_cell(cells[at].source),
            new_markdown_cell(unlinked(_ANSWER.findall(cells[at + 1].source)[0])),
        ]
    return notebook_of(shown)


def title(lesson: Any) -> str:
    """The lesson's first heading."""
    return lesson.cells[0].source.strip().partition("\n")[0].removeprefix("# ")


def write_pages(root: Path, folder: Path, chapter: int | None) -> Path:
    """Write one chapter's page, or all with an index. Returns what Voilà should serve."""
    links = []
    for path in chapter_files(root / "notebooks", chapter):
        lesson = nbformat.read(path, 4)
        demo = page(lesson)
        nbformat.write(demo, folder / path.name)
        labs = [cell.source for cell in demo.cells if _LAB_HEADING.match(cell.source)]
        names = "; ".join(_LAB_HEADING.sub("", lab.partition("\n")[0]) for lab in labs)
        links.append(f"| [{title(lesson)}]({path.name}) | {names} |")
    if chapter is not None:
        return folder / path.name
    listing = "\n".join(["# Live demos\n", "| Chapter | Labs |", "|:--|:--|", *links])
    nbformat.write(notebook_of([new_code_cell(_STYLE), new_markdown_cell(listing)]), folder / INDEX)
    return folder


def serve(root: Path, chapter: int | None, options: Sequence[str]) -> None:
    """Serve the demos until Ctrl-C. Voilà's default address is loopback."""
    from tornado.web import RedirectHandler
    from voila.app import Voila

    class Demos(Voila):
        def init_settings(self) -> dict[str, Any]:
            # Voilà would answer to any host name, which lets a web page reach it through DNS.
            return super().init_settings() | {"allow_remote_access": self.ip not in _LOOPBACK}

        def init_handlers(self) -> list[Any]:
            # Voilà has no setting for the page that a folder opens on.
            index = (self.server_url, RedirectHandler, _TO_INDEX)
            return [*([index] if chapter is None else []), *super().init_handlers()]

    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        served = write_pages(root, Path(folder), chapter)
        Demos.launch_instance(argv=[str(served), *options])


def _question(before: Sequence[Any]) -> str:
    """The prose from the lab's heading down to the lab."""
    prose = "\n\n".join(cell.source for cell in before if cell.cell_type == "markdown")
    return "## Lab: " + _LAB_HEADING.split(prose)[-1]
