"""What the labs on a paid and an incurred triangle share."""

from collections.abc import Callable
from typing import Any

from reserving_lib.data.errors import DataError
from reserving_lib.data.triangle import Triangle
from reserving_lib.labs.frame import lab_triangle
from reserving_lib.methods.base.paid_and_incurred import matching


def lab_pair(
    paid: Any, incurred: Any, example: Callable[[str], Triangle], **size: int
) -> tuple[Triangle, Triangle]:
    """The student's two triangles, or the example's. `size` goes to `lab_triangle`."""
    if paid is None and incurred is None:
        return example("paid"), example("incurred")
    if paid is None or incurred is None:
        raise DataError("Give both triangles, paid and incurred, or neither for the example.")
    paid, incurred = matching(paid, incurred)
    return lab_triangle(paid, **size), incurred
