"""Finding an exercise by its number, to check an answer to it or give a hint."""

from __future__ import annotations

import importlib
import pkgutil
from pathlib import Path
from typing import Any

import numpy as np

from reserving_lib.checks.exercise import Exercise
from reserving_lib.checks.feedback import Feedback
from reserving_lib.data import arguments
from reserving_lib.data.errors import DataError


def check(number: str, answer: Any, *, seed: int | None = None) -> Feedback:
    """Check your answer to an exercise.

    Parameters
    ----------
    number : str
        The exercise, such as "3.2" or "3.1a".
    answer
        What the exercise asks for: a number, a list of numbers, or your function by its name.
    seed : int, optional
        A function is tried on random inputs. They are fresh each time, unless a seed is given.

    Returns
    -------
    Feedback
        It shows the verdict, and names the mistake if it is a usual one. It is true if the answer
        is right, and has a `status` and a `message`.

    Examples
    --------
    >>> checks.check("0.2", [0, 0, 0]).status
    'not yet'
    """
    status, words, detail = find(number).judge(answer, np.random.default_rng(seed))
    return Feedback(str(number), status, words, detail)


def hint(number: str, which: int = 1) -> Feedback:
    """One hint for an exercise.

    Parameters
    ----------
    number : str
        The exercise, such as "3.2" or "3.1a".
    which : int, default 1
        1 for the first hint, 2 for the second, and so on.

    Returns
    -------
    Feedback
        It shows the hint, and says if there is another.

    Examples
    --------
    >>> print(checks.hint("0.1a", 2).message)
    It has two parts, RBNS and IBNR. The premium and the past payments play no part.
    """
    hints = find(number).hints
    if arguments.count(which, "The hint's number", least=1) > len(hints):
        return Feedback(str(number), "hint", f"There is no hint {which}: the last is {len(hints)}.")
    more = f' For the next, run hint("{number}", {which + 1}).' if which < len(hints) else ""
    return Feedback(str(number), "hint", hints[which - 1] + more)


def exercises_of(chapter: int) -> dict[str, Exercise]:
    """A chapter's checked exercises by number: none if it has no module."""
    for module in pkgutil.iter_modules([str(Path(__file__).parent)]):
        if module.name.startswith(f"ch{chapter:02d}_"):
            return importlib.import_module(f"{__package__}.{module.name}").EXERCISES
    return {}


def find(number: str) -> Exercise:
    """The exercise with a number such as "3.2" or "3.1a"."""
    chapter = str(number).partition(".")[0]
    known = exercises_of(int(chapter)) if chapter.isdecimal() else {}
    if str(number) not in known:
        offer = f"Chapter {chapter} checks {', '.join(known)}" if known else 'Give one like "3.2"'
        raise DataError(f"No exercise {number!r} has a check. {offer}.")
    return known[str(number)]
