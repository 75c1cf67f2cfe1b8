"""The `formulas.py` files are the small library, and each family has the same shape."""

import ast
import re

import pytest

from tests.support import ROOT

FAMILIES = [
    folder.parent
    for package in ("methods", "rating", "distributions")
    for folder in sorted((ROOT / "reserving_lib" / package).glob("*/__init__.py"))
    if folder.parent.name != "base"
]
SCREEN = 30
each_family = pytest.mark.parametrize("family", FAMILIES, ids=lambda folder: folder.name)


@each_family
def test_each_formula_fits_a_screen_and_says_what_it_is(family):
    tree = ast.parse((family / "formulas.py").read_text(encoding="utf-8"))
    functions = [node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef)]
    assert functions
    assert [f.name for f in functions if f.end_lineno - f.lineno >= SCREEN] == []
    assert [f.name for f in functions if f in tree.body and not ast.get_docstring(f)] == []
    assert not any(isinstance(node, ast.Raise) for node in ast.walk(tree))


@each_family
def test_the_working_never_imports_the_method(family):
    explain = family / "explain.py"
    text = explain.read_text(encoding="utf-8") if explain.exists() else ""
    assert not re.search(r"TYPE_CHECKING|\.method import|import method", text)
