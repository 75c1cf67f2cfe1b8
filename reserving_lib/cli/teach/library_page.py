"""The book's reference to the library, made from its docstrings."""

import inspect
import textwrap
from collections.abc import Iterator
from functools import cached_property
from types import FunctionType, MethodType
from typing import Any

import reserving_lib
from reserving_lib import checks, experiments, labs, plots


def paragraphs() -> Iterator[str]:
    """The reference: each public name with its signature and docstring, as `?` shows them."""
    yield "# The library"
    yield "After `import reserving_lib as rl` and `from reserving_lib import labs`, and so on:"
    parts = {"rl": reserving_lib, "rl.datasets": reserving_lib.datasets, "labs": labs}
    parts |= {"plots": plots, "experiments": experiments, "checks": checks}
    for prefix, module in parts.items():
        yield f"## {prefix}"
        for name in sorted(dir(module), key=str.lower):
            member = getattr(module, name)
            # `datasets` is a plain module, in which what it imports is not its own.
            home = reserving_lib if hasattr(module, "__all__") else module
            is_ours = getattr(member, "__module__", "").startswith(home.__name__)
            if callable(member) and is_ours and not name.startswith("_"):
                yield f"### {prefix}.{name}\n\n````text\n{_described(name, member)}\n````"


def _described(name: str, member: Any) -> str:
    if not inspect.isclass(member):
        return f"{name}{_arguments(member)}\n\n{inspect.getdoc(member) or ''}"
    lines = [inspect.getdoc(member) or "", ""]
    for part in (part for part in dir(member) if not part.startswith("_")):
        value = getattr(member, part)
        if isinstance(value, property | cached_property | FunctionType | MethodType):
            text = textwrap.indent(inspect.getdoc(value) or "", "    ")
            lines.append(f".{part}{_arguments(value) if callable(value) else ''}\n{text}\n")
    return "\n".join(lines).strip()


def _arguments(function: Any) -> str:
    signature = inspect.signature(function)
    bare = [
        parameter.replace(annotation=parameter.empty)
        for parameter in signature.parameters.values()
        if parameter.name != "self"
    ]
    return str(inspect.Signature(bare))
