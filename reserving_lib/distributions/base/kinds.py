"""Names for what the arguments of a distribution accept."""

from collections.abc import Sequence
from typing import TypeAlias

import numpy as np

from reserving_lib.data.kinds import Numbers, Table

Points: TypeAlias = float | Numbers | Table
"""One number, or an array of any shape. One number in gives one number out."""

Size: TypeAlias = int | Sequence[int] | None
"""The shape of an array of draws, such as 1000 or (1000, 3)."""

Seed: TypeAlias = int | np.random.Generator | None
"""A whole number for draws that can be repeated, a generator to draw from, or None."""
