"""The two kinds of exercise that check themselves: a value to find, and a function to write."""

import copy
import inspect
import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from reserving_lib.checks.feedback import Status
from reserving_lib.data import typed
from reserving_lib.data.arrays import Floats
from reserving_lib.data.errors import DataError

Verdict = tuple[Status, str, str]
_NOT_ATTEMPTED: Verdict = ("not attempted", "Write your answer above, then run both cells.", "")
_SPLIT_BY_COMMA = (
    'Python takes a comma for the start of another number. Write 1234.5 with no comma, or "1,234.5"'
    " in quotes."
)
_SIZES = (3, 3, 4, 4, 5, 6, 7, 8)


@dataclass(frozen=True, kw_only=True)
class Value:
    """A number or a list of numbers, right if within `tolerance` (absolute) of `expected`.

    mistakes  from what to tell the student, to the answer that the mistake leads to
    praise    what the right answer shows
    """

    expected: Any
    tolerance: float | Sequence[float]
    mistakes: Mapping[str, Any]
    hints: Sequence[str]
    praise: str = ""

    def judge(self, answer: Any, _rng: np.random.Generator) -> Verdict:
        """The verdict on an answer."""
        if _is_blank(answer):
            return _NOT_ATTEMPTED
        expected = np.asarray(self.expected, dtype=float)
        if isinstance(answer, tuple) and len(answer) > 1 and expected.size == 1:
            return "not yet", _SPLIT_BY_COMMA, ""
        try:
            given = _numbers(_read(answer, expected))
        except DataError as error:
            return "not yet", str(error), ""
        if given is None:
            kind = type(answer).__name__
            return "not yet", f"The answer should be {_shape(expected)}, but is a {kind}.", ""
        if self._matches(given, expected):
            return "correct", self.praise, ""
        for message, mistaken in self.mistakes.items():
            if self._matches(given, np.asarray(mistaken, dtype=float)):
                return "not yet", message, ""
        if given.squeeze().shape != expected.squeeze().shape:
            return "not yet", f"The answer should be {_shape(expected)}, not {_shape(given)}.", ""
        return "not yet", self._how_far(given.reshape(expected.shape), expected), ""

    def _matches(self, given: Floats, target: Floats) -> bool:
        tolerance = np.asarray(self.tolerance)
        if tolerance.ndim and tolerance.shape != target.shape:
            tolerance = tolerance.min()
        return _same(given, target, rtol=1e-12, atol=tolerance)

    def _how_far(self, given: Floats, expected: Floats) -> str:
        wrong = ~np.isclose(given, expected, rtol=1e-12, atol=self.tolerance, equal_nan=True)
        if np.allclose(given, expected, rtol=0, atol=4 * np.asarray(self.tolerance)):
            return "That is close. Keep more digits along the way, and round only at the end."
        if np.allclose(given / 100, expected, rtol=0, atol=self.tolerance):
            return "That is 100 times too large. Give a share as a fraction: 0.25, not 25."
        places = ", ".join(str(at + 1) for at in np.flatnonzero(wrong))
        entries = "entries" if wrong.sum() > 1 else "entry"
        where = f" Look again at {entries} {places} (of {wrong.size})." if wrong.size > 1 else ""
        return f"That is not it, and not a slip that this check knows.{where} A hint may help."


@dataclass(frozen=True, kw_only=True)
class Function:
    """A function, right if it agrees with `solution` on random inputs of growing size.

    inputs    from a generator and a size (3 to 8), to the arguments by name, in order
    mistakes  from what to tell the student, to a function that makes the mistake
    """

    inputs: Callable[[np.random.Generator, int], dict[str, Any]]
    solution: Callable[..., Any]
    mistakes: Mapping[str, Callable[..., Any]]
    hints: Sequence[str]
    praise: str = ""
    rtol: float = 1e-6

    def judge(self, answer: Any, rng: np.random.Generator) -> Verdict:
        """The verdict on an answer."""
        if _is_blank(answer):
            return _NOT_ATTEMPTED
        if not callable(answer):
            return "not yet", "Pass the function itself, by its name and with no brackets.", ""
        trials = [self.inputs(rng, size) for size in _SIZES]
        if not _takes(answer, len(trials[0])):
            return "not yet", f"The function must take ({', '.join(trials[0])}).", ""
        outputs = []
        for trial in trials:
            try:
                outputs.append(_run(answer, trial))
            except NotImplementedError:
                return _NOT_ATTEMPTED
            except Exception as error:  # whatever the student's code raises is feedback
                raised = f"Your function raised {type(error).__name__}: {error}"
                return "not yet", raised, _listing(trial)
        return self._compare(trials, outputs)

    def _compare(self, trials: list[dict[str, Any]], outputs: list[Any]) -> Verdict:
        right = self._agreement(self.solution, trials, outputs)
        if all(right):
            return "correct", f"It agrees on {len(trials)} random inputs. {self.praise}".strip(), ""
        if all(output is None for output in outputs):
            return "not yet", "Your function returns nothing. End it with a return statement.", ""
        for message, mistaken in self.mistakes.items():
            if all(self._agreement(mistaken, trials, outputs)):
                return "not yet", message, ""
        trial, output = trials[right.index(False)], outputs[right.index(False)]
        shown = trial | {"expected": _run(self.solution, trial), "yours": output}
        return "not yet", _symptom(outputs, output, shown["expected"]), _listing(shown)

    def _agreement(
        self, function: Callable[..., Any], trials: list[dict[str, Any]], outputs: list[Any]
    ) -> list[bool]:
        return [
            _agree(output, _run(function, trial), self.rtol)
            for trial, output in zip(trials, outputs, strict=True)
        ]


Exercise = Value | Function


def _run(function: Callable[..., Any], trial: dict[str, Any]) -> Any:
    # A copy, because a function that writes into its arguments must not spoil the comparison.
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return function(*copy.deepcopy(trial).values())


def _takes(function: Callable[..., Any], count: int) -> bool:
    try:
        inspect.signature(function).bind(*range(count))
    except TypeError:
        return False
    except ValueError:  # a built-in with no signature: calling it will tell
        return True
    return True


def _is_blank(answer: Any) -> bool:
    if isinstance(answer, list | tuple):
        return any(map(_is_blank, answer))
    return answer is ... or answer is None


def _read(answer: Any, expected: Floats) -> Any:
    """The answer with any text in it read as a lab reads it. The size wanted settles "7,325"."""
    if isinstance(answer, list | tuple):
        paired = expected.ndim and len(expected) == len(answer)
        return [_read(part, expected[at] if paired else expected) for at, part in enumerate(answer)]
    if not isinstance(answer, str):
        return answer
    size = np.abs(expected)
    large, small = (size >= 1000).all(), (size < 100).all()
    return typed.read(answer, "thousands" if large else "decimal" if small else "unknown")


def _numbers(answer: Any) -> Floats | None:
    if answer is None or isinstance(answer, str):
        return None
    try:
        array = np.real_if_close(answer)  # an eigenvector may be real, and of complex type
        return None if np.iscomplexobj(array) else np.asarray(array, float)
    except (TypeError, ValueError, OverflowError):
        return None


def _same(given: Floats, target: Floats, rtol: float, atol: Any) -> bool:
    return given.squeeze().shape == target.squeeze().shape and bool(
        np.allclose(given.reshape(target.shape), target, rtol, atol, equal_nan=True)
    )


def _agree(output: Any, target: Any, rtol: float) -> bool:
    """Numbers and arrays agree to `rtol`; a tuple of them agrees part by part."""
    if isinstance(target, tuple):
        parts = list(output) if isinstance(output, tuple | list) or np.ndim(output) else []
        return len(parts) == len(target) and all(map(_agree, parts, target, [rtol] * len(parts)))
    given, wanted = _numbers(output), np.asarray(target, dtype=float)
    scale = np.abs(wanted[np.isfinite(wanted)]).max(initial=0.0)
    return given is not None and _same(given, wanted, rtol, 1e-9 * (scale or 1.0))


def _shape(array: Floats) -> str:
    if array.size == 1:
        return "one number"
    return f"{array.size} numbers" if array.ndim == 1 else f"a table of shape {array.shape}"


def _symptom(outputs: list[Any], output: Any, expected: Any) -> str:
    given, wanted = _numbers(output), _numbers(expected)
    all_nan = given is not None and np.isnan(given).all()
    if len({repr(each) for each in outputs}) == 1 and not all_nan:
        return "Your function gives the same answer to every input. Compute it from the arguments."
    if given is not None and wanted is not None:
        if given.squeeze().shape != wanted.squeeze().shape:
            return f"Your function should return {_shape(wanted)} here, not {_shape(given)}."
        if np.isnan(given).sum() > np.isnan(wanted).sum():
            return "Your result holds nan. Any sum or product that takes in an unknown cell is nan."
    return "Your function disagrees on this input. Work it by hand, and see where the two part."


def _listing(named: dict[str, Any]) -> str:
    def write(name: str, value: Any) -> str:
        if isinstance(value, np.ndarray):
            prefix = f"{name} = "
            return prefix + np.array2string(value, 90, 6, True, separator=", ", prefix=prefix)
        if isinstance(value, tuple):
            return "\n".join(write(f"{name}[{at}]", part) for at, part in enumerate(value))
        return f"{name} = {value:.8g}" if isinstance(value, float) else f"{name} = {value}"

    return "\n".join(write(name, value) for name, value in named.items())
