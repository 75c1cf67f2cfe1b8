"""One number, as the course writes it and as a student types it.

web/numbers.js reads by the same rules, and one table of cases tests both.
"""

import math
import re
from typing import Any, Literal

from reserving_lib.data.errors import DataError

Comma = Literal["thousands", "decimal", "unknown"]
"""What the comma of 7,325 is taken for: it alone can be read in two ways."""

_PARTS = re.compile(r"([+-]?)([\d., ]*\d[.,]?)(e[+-]?\d+)? ?(%?)", re.ASCII)
_SPECIFICATION = re.compile(r"(?P<sign>[+ ]?)z?(?P<rest>,?)(?:\.(?P<places>\d+))?(?P<kind>[efg%])")
_MOST_ADDED = 4


def read(text: str, comma: Comma = "unknown") -> float:
    """The number in `7,325`, `7 325`, `0,275`, `1.234,5` or `−20%`."""
    tidy = re.sub(r"[\s'’]+", " ", re.sub("[−–]", "-", text)).strip().lower()
    parts = _PARTS.fullmatch(re.sub(r"^([+-]) ", r"\1", tidy))
    digits = parts and _digits(parts[2], comma)
    if not parts or not digits:
        raise DataError(f"“{text.strip()}” is not a number. Write it as 1234.5.")
    value = float(parts[1] + digits + (parts[3] or "")) / (100 if parts[4] else 1)
    if not math.isfinite(value):
        raise DataError(f"“{text.strip()}” is too large.")
    return value


def written(value: float, specification: str, *, exactly: bool = False) -> str:
    """A number with a true minus sign. `exactly` adds the few decimals that would be lost."""
    spec = _SPECIFICATION.fullmatch(specification)
    if spec is None:
        return written(value, ",.6g")
    least = int(spec["places"] or 6)
    texts = [
        format(float(value), f"{spec['sign']}z{spec['rest']}.{places}{spec['kind']}")
        for places in range(least, least + (_MOST_ADDED if exactly else 0) + 1)
    ]
    whole = (t for t in texts if math.isclose(read(t, "thousands"), value, abs_tol=1e-13))
    return (next(whole, texts[0]) if exactly else texts[0]).replace("-", "−")


def decimals_of(specification: str) -> int:
    """The decimals of the number itself that a format shows: three for ".1%"."""
    spec = _SPECIFICATION.fullmatch(specification)
    return int(spec["places"] or 6) + 2 * (spec["kind"] == "%") if spec else 6


def reading_of(specification: str, *, large: bool) -> dict[str, Any]:
    """How to read what is typed in a box of this format, which may or may not hold thousands."""
    percent = specification.endswith("%")
    fine = specification.endswith("f") and decimals_of(specification) >= 3
    comma = "unknown" if percent or large == fine else "thousands" if large else "decimal"
    return {"percent": percent, "comma": comma}


def _digits(body: str, comma: Comma) -> str | None:
    """The digits with a decimal point and no grouping, or None if the marks make no sense."""
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", body):
        if comma == "unknown":
            as_amount, as_decimal = body.replace(",", ""), body.replace(",", ".")
            raise DataError(f"“{body}” can be read in two ways. Write {as_amount} or {as_decimal}.")
        return body.replace(",", "" if comma == "thousands" else ".")
    if re.fullmatch(r"\d*[.,]?\d*", body):
        return body.replace(",", ".")
    grouped = re.fullmatch(r"([1-9]\d{0,2}([., ])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d*))?", body)
    return f"{grouped[1].replace(grouped[2], '')}.{grouped[3] or 0}" if grouped else None
