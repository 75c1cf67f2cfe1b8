"""The docstrings are the reference, so they are held to numpydoc and their examples are run."""

import doctest
import inspect
import pkgutil
import re

import numpy as np
import pandas as pd
import pytest
from numpydoc.docscrape import NumpyDocString

import reserving_lib as rl
from tests.library import public
from tests.support import ROOT

CALLS, MEMBERS = public.calls(), public.members()
PUBLIC = CALLS | MEMBERS
FORMULA = re.compile(r"(reserving_lib(?:\.\w+)+\.formulas)\.(\w+)")
MATHEMATICS = ("reserving_lib.methods", "reserving_lib.rating", "reserving_lib.distributions")


def arguments_of(thing):
    if inspect.isclass(thing) and issubclass(thing, BaseException):
        return []
    stars = {inspect.Parameter.VAR_POSITIONAL: "*", inspect.Parameter.VAR_KEYWORD: "**"}
    found = inspect.signature(thing).parameters.values()
    return [stars.get(p.kind, "") + p.name for p in found if p.name not in ("self", "cls")]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", PUBLIC)
def test_a_docstring_follows_numpydoc_and_its_example_runs(name):
    thing = PUBLIC[name]
    text = inspect.cleandoc(thing.__doc__ or "")
    sections = NumpyDocString(text)
    assert sections["Summary"]
    described = [part for entry in sections["Parameters"] for part in entry.name.split(", ")]
    assert described == arguments_of(thing)
    assert all(entry.desc for entry in sections["Parameters"])
    if name in CALLS and not inspect.isclass(thing):
        assert sections["Returns"] or inspect.signature(thing).return_annotation in (None, "None")

    names = {"np": np, "pd": pd, **public.FACES}
    test = doctest.DocTestParser().get_doctest("\n".join(sections["Examples"]), names, name, "", 0)
    assert any(example.want for example in test.examples), "no example shows a result"
    assert not any(example.options.get(doctest.SKIP) for example in test.examples)
    report = []
    runner = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE)
    assert runner.run(test, out=report.append).failed == 0, "".join(report)


@pytest.mark.parametrize("name", CALLS)
def test_a_call_names_its_formulas_and_they_exist(name):
    thing = CALLS[name]
    named = FORMULA.findall(thing.__doc__)
    if thing.__module__.startswith(MATHEMATICS) and ".base." not in thing.__module__:
        assert named
    for module, formula in named:
        assert pkgutil.resolve_name(f"{module}:{formula}").__module__ == module


def test_the_arguments_of_rls_functions_say_what_they_accept():
    untyped = [
        f"{name}({parameter.name})"
        for name in rl.__all__
        if inspect.isfunction(function := getattr(rl, name))
        for parameter in inspect.signature(function).parameters.values()
        # A module without `from __future__ import annotations` would spell a named type out.
        if re.search(r"\b(Any|object|collections)\b", str(parameter.annotation))
    ]
    assert untyped == []


def test_the_index_lists_every_call_of_rl_and_every_file_of_formulas():
    index = (ROOT / "docs" / "library.md").read_text(encoding="utf-8")
    assert [name for name in rl.__all__ if not re.search(rf"[`.]{name}`", index)] == []
    files = {
        path.relative_to(ROOT).as_posix() for path in ROOT.glob("reserving_lib/*/*/formulas.py")
    }
    assert set(re.findall(r"\(\.\./(reserving_lib/.*?)\)", index)) == files
