"""A unit in which large amounts are short enough for the cells of a picture."""

import numpy as np

from reserving_lib.data.arrays import Floats

_LONGEST = 100_000
_WORDS = ["", ", in thousands", ", in millions", ", in billions"]


def short_unit(amounts: Floats) -> tuple[int, str]:
    """What to divide by so that five digits are enough, and the words to add to a title."""
    largest = np.nanmax(np.abs(amounts), initial=0)
    power = sum(bool(largest >= _LONGEST * 1000**at) for at in range(len(_WORDS) - 1))
    return 1000**power, _WORDS[power]
