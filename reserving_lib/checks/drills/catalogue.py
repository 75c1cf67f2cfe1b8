"""Finding a chapter's kinds of drill, and posing one."""

from __future__ import annotations

import importlib
import pkgutil
import secrets
from pathlib import Path

from reserving_lib.checks.drills.draw import Draw
from reserving_lib.checks.drills.problem import Kind
from reserving_lib.checks.drills.question import Drill
from reserving_lib.data import arguments
from reserving_lib.data.errors import DataError

_ATTEMPTS = 200


def drill(chapter: int, *, seed: int | None = None, kind: str | None = None) -> Drill:
    """An exam question on a chapter, with fresh numbers, to answer with a calculator.

    Parameters
    ----------
    chapter : int
        One of 1 to 7, 11, 13 and 15.
    seed : int, optional
        The same seed gives the same question on any machine, within one version of the course. By
        default, a fresh one.
    kind : str, optional
        One of `drill_kinds(chapter)`. By default, the seed chooses.

    Returns
    -------
    Drill
        With `check(answer)`, `hint()` and `working()`, and its `answer`, `seed` and `kind`.

    Notes
    -----
    The figures shown are exact. An answer is right if it rounds to the right figure at the stated
    rounding. Anyone who has the seed can see the working.

    Examples
    --------
    >>> question = checks.drill(3, seed=1)
    >>> question.check(question.answer).status
    'correct'
    """
    kinds = kinds_of(chapter)
    seed = secrets.randbelow(1_000_000) if seed is None else arguments.count(seed, "seed")
    names = list(kinds)
    kind = names[seed % len(names)] if kind is None else arguments.choice(kind, "kind", names)
    draw = Draw(f"{chapter} {kind} {seed}")
    for _ in range(_ATTEMPTS):
        problem = kinds[kind](draw)
        if problem.is_well_posed():
            return Drill(int(chapter), kind, seed, problem)
    raise RuntimeError(f"The drill {kind!r} never tells its mistakes and its answer apart.")


def drill_kinds(chapter: int) -> list[str]:
    """The names of a chapter's kinds of drill, in the order of the lesson.

    Parameters
    ----------
    chapter : int
        One of 1 to 7, 11, 13 and 15.

    Returns
    -------
    list[str]
        The three or four names that `kind=` of `drill` takes.

    Examples
    --------
    >>> checks.drill_kinds(2)
    ['factor', 'reserve', 'cash_flow', 'equal_weights_and_tail']
    """
    return list(kinds_of(chapter))


def kinds_of(chapter: int) -> dict[str, Kind]:
    """A chapter's kinds of drill, by name."""
    known = modules()
    if arguments.count(chapter, "chapter") not in known:
        offer = ", ".join(map(str, known))
        raise DataError(f"Chapter {chapter} has no drills. Choose one of {offer}.")
    kinds = importlib.import_module(f"{__package__}.{known[chapter]}").KINDS
    return {kind.__name__: kind for kind in kinds}


def modules() -> dict[int, str]:
    """The name of the module of each chapter that has drills."""
    names = sorted(module.name for module in pkgutil.iter_modules([str(Path(__file__).parent)]))
    return {int(name[2:4]): name for name in names if name[2:4].isdecimal()}
