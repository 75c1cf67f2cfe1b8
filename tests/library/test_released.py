"""Nothing released may break. reference/released.txt lists each module, name and signature."""

import ast
import importlib
import inspect
import pickle
import re
import subprocess
import sys

import pytest

from reserving_lib import _moved
from tests.support import ROOT

_RECORD = (ROOT / "tests" / "reference" / "released.txt").read_text(encoding="utf-8")
RELEASED = {
    module: re.findall(r"^  ([\w.]+)(.*)$", body, re.M)
    for module, body in re.findall(r"^(\S+)\n((?:  .*\n)*)", _RECORD, re.M)
}


def assert_calls_still_fit(old, thing):
    """The fullest and the barest of the old calls bind as they did, with the same defaults."""
    was, now = ast.parse(f"def f{old}: pass").body[0].args, inspect.signature(thing)
    ordered, named = ([each.arg for each in part] for part in (was.args, was.kwonlyargs))
    defaults = dict(zip(ordered[::-1], was.defaults[::-1], strict=False))
    defaults |= {name: to for name, to in zip(named, was.kw_defaults, strict=True) if to}
    bound = now.bind(*ordered, **{name: name for name in named}).arguments
    assert bound == {name: name for name in ordered + named}
    if not was.vararg and not was.kwarg:
        now.bind(**{name: 0 for name in ordered + named if name not in defaults})
    kinds = {parameter.kind.name for parameter in now.parameters.values()}
    assert not was.vararg or "VAR_POSITIONAL" in kinds
    assert not was.kwarg or "VAR_KEYWORD" in kinds
    for name, default in defaults.items():
        assert now.parameters[name].default is not inspect.Parameter.empty
        assert ast.unparse(default) in ("...", repr(now.parameters[name].default))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("module", RELEASED)
def test_a_released_module_offers_what_it_did(module):
    for path, signature in RELEASED[module]:
        name, _, member = path.partition(".")
        thing = getattr(importlib.import_module(module), name)
        assert pickle.loads(f"c{module}\n{name}\n.".encode()) is thing
        if member:
            assert hasattr(thing, member) or member in thing.__dataclass_fields__, path
        if signature:
            assert_calls_still_fit(signature, getattr(thing, member) if member else thing)


@pytest.mark.parametrize(
    "changed",
    [
        lambda a, *, c=1: 0,
        lambda b, a=2, *, c=1: 0,
        lambda a, b=3, *, c=1: 0,
        lambda a, b=2, *, c: 0,
    ],
)
def test_a_break_would_be_noticed(changed):
    assert_calls_still_fit("(a, b=2, *, c=1)", lambda a, b=2, new=0, *, c=1: 0)
    with pytest.raises((AssertionError, TypeError)):
        assert_calls_still_fit("(a, b=2, *, c=1)", changed)


def test_old_paths_work_as_a_fresh_pythons_first_import_and_unknown_ones_do_not():
    code = """
import pickle
pickle.loads(b"creserving_lib.methods.working.mack\\nexplain_mack\\n.")
from reserving_lib.methods.chain_ladder import develop
from reserving_lib.methods import pic_model
import reserving_lib.rating.markov
assert pic_model.posterior and reserving_lib.rating.markov.stationary_laws
assert not hasattr(pic_model, "no_such_name")
"""
    subprocess.run([sys.executable, "-W", "error", "-c", code], check=True)
    with pytest.raises(ModuleNotFoundError):
        importlib.import_module("reserving_lib.methods.no_such_module")


def test_the_project_itself_uses_no_old_path():
    for path in (ROOT / "reserving_lib").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            old = isinstance(node, ast.ImportFrom) and node.module.partition(".")[2]
            if old in _moved._OLD:
                module = importlib.import_module(node.module)
                for name in (alias.name for alias in node.names):
                    assert name in vars(module), f"{path.name} takes {name} from {old}"
