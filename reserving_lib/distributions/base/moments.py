"""The `moment` and `stats` of any distribution whose cumulants are known."""

import math
from collections.abc import Callable, Mapping
from typing import Any

from reserving_lib.data.errors import DataError


def raw_moment(order: int, cumulant: Callable[[int], Any], one: Any = 1.0) -> Any:
    """m_n = Σ_j C(n−1, j) κ_n−j m_j, from m_0 = `one`, which may be an array of ones."""
    m = [one]
    for n in range(1, order + 1):
        m.append(sum(math.comb(n - 1, j) * cumulant(n - j) * m[j] for j in range(n)))
    return m[-1]


def require_letters(moments: str) -> None:
    """Refuse a choice that SciPy's `stats` would not know."""
    if not isinstance(moments, str) or not moments or set(moments) - set("mvsk"):
        raise DataError(f"moments must be made of the letters m, v, s and k, not {moments!r}.")


def chosen_stats(moments: str, known: Mapping[str, Any]) -> Any:
    """The values whose letters were asked for: a tuple, or a single one alone."""
    chosen = tuple(value for letter, value in known.items() if letter in moments)
    return chosen if len(chosen) > 1 else chosen[0]
