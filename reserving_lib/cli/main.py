"""The `reserving-course` command: its arguments and what it prints."""

import argparse
import io
import sys
from collections.abc import Sequence
from pathlib import Path

from reserving_lib.cli.teach import require
from reserving_lib.cli.work_folder import (
    DEFAULT_FOLDER,
    PARTS,
    WELCOME,
    CourseError,
    Report,
    copy_course,
    material,
)

_JUPYTER_FLAGS = {
    "--no-browser",
    "--allow-root",
    "--debug",
    "--autoreload",
    "--collaborative",
    "-y",
}


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a console may lack the letters of a folder
            stream.reconfigure(errors="backslashreplace")
    own, for_jupyter = _split(list(sys.argv[1:] if argv is None else argv))
    options = _parser().parse_args(own)
    try:
        _run(options, for_jupyter)
    except CourseError as error:
        print(f"reserving-course: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("reserving-course: interrupted; run it again to finish", file=sys.stderr)
        return 130
    return 0


def _run(options: argparse.Namespace, for_jupyter: list[str]) -> None:
    folder = getattr(options, "folder", None) or Path.home() / DEFAULT_FOLDER
    folder = folder.expanduser().absolute()
    if options.command == "build":
        _build(options.chapter)
    elif options.command == "demo":
        require("demo", "voila")
        from reserving_lib.cli.teach.demo import serve

        serve(material(), options.chapter, for_jupyter)
    elif options.command == "book":
        require("book", "jupytext", "myst_nb", "sphinx_book_theme", "sphinx-mathjax-offline")
        from reserving_lib.cli.teach.book import build_book

        print(f"The book is ready. Open {build_book(material(), folder)}")
    elif options.command == "marking":
        require("marking", "jupytext", "nbgrader")
        from reserving_lib.cli.teach.marking import lay_out

        _tell(f"The nbgrader course is in {folder}", lay_out(material(), folder))
    else:
        parts = PARTS[:-1] if options.no_solutions else PARTS
        _tell(f"The course is in {folder}", copy_course(material(), folder, parts))
        if options.command == "start":
            _open_jupyterlab(folder, for_jupyter)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="reserving-course", description="A course on claims reserving and credibility."
    )
    commands = parser.add_subparsers(dest="command", required=True)
    start = commands.add_parser(
        "start",
        help="copy the course to a work folder and open it in JupyterLab",
        epilog="Further options go to JupyterLab, as in --port 9000 or --no-browser.",
    )
    start.add_argument("folder", nargs="?", type=Path, help=f"default: ~/{DEFAULT_FOLDER}")
    copy = commands.add_parser("copy", help="copy the course to a work folder, keeping your edits")
    copy.add_argument("folder", type=Path)
    for command in (start, copy):
        command.add_argument("--no-solutions", action="store_true", help="leave out solutions/")
    demo = commands.add_parser(
        "demo",
        help="for instructors: serve the labs with no code in sight",
        epilog="Further options go to Voilà, as in --port 9000 or --theme dark.",
    )
    demo.add_argument("chapter", nargs="?", type=int, help="default: offer all")
    book = commands.add_parser("book", help="for instructors: build the course as a static site")
    marking = commands.add_parser("marking", help="for instructors: lay out an nbgrader course")
    for command in (book, marking):
        command.add_argument("folder", type=Path)
    build = commands.add_parser("build", help="for authors: build the notebooks from course/")
    build.add_argument("chapter", nargs="?", type=int, help="default: all")
    return parser


def _split(words: list[str]) -> tuple[list[str], list[str]]:
    """Our arguments, and JupyterLab's or Voilà's: all from the first option that is not ours.

    argparse alone would take the 9000 of `start --port 9000` for the folder.
    """
    if words[:1] not in (["start"], ["demo"]):
        return words, []
    ours = {"--no-solutions", "-h", "--help"}
    foreign = (at for at, word in enumerate(words) if word.startswith("-") and word not in ours)
    first = next(foreign, len(words))
    own, rest = words[:first] + [word for word in words[first:] if word in ours], words[first:]
    for_jupyter = [word for word in rest if word not in ours and word != "--"]
    # A word that can be no option's value is the folder or chapter, given late.
    for at, word in enumerate(for_jupyter):
        before = for_jupyter[at - 1] if at else ""
        awaits_value = before.startswith("-") and "=" not in before and before not in _JUPYTER_FLAGS
        if not word.startswith("-") and not awaits_value:
            return [*own, word], for_jupyter[:at] + for_jupyter[at + 1 :]
    return own, for_jupyter


def _tell(where: str, report: Report) -> None:
    print(
        f"{where}: {len(report.added)} files added, "
        f"{len(report.updated)} updated, {len(report.edited)} with your changes kept."
    )
    if report.newer:
        print("These files of yours have a newer version. To get it, rename yours and run again:")
        print("\n".join(f"  {name}" for name in report.newer))
    sys.stdout.flush()


def _open_jupyterlab(folder: Path, options: list[str]) -> None:
    # In this process, so that Ctrl-C reaches the server alike on Windows, macOS and Linux.
    from jupyterlab.labapp import LabApp

    ours = {"root_dir": f"--ServerApp.root_dir={folder}"}
    ours["default_url"] = f"--LabApp.default_url=/lab/tree/{WELCOME}"
    # Jupyter refuses a setting that is given twice, so the user's replaces ours.
    unset = [option for name, option in ours.items() if not any(name in word for word in options)]
    LabApp.launch_instance(argv=[*unset, *options])


def _build(chapter: int | None) -> None:
    from importlib.util import find_spec

    from reserving_lib.cli.build import build

    root = material()
    if not (root / "pyproject.toml").is_file() or find_spec("jupytext") is None:
        raise CourseError("build needs a checkout with its development tools: run it with uv run")
    for path in build(root, chapter):
        print(f"wrote {path.relative_to(root).as_posix()}")
