"""The one error and the one warning that the library issues about its input."""

import inspect
import warnings
from pathlib import Path

_PACKAGE = str(Path(__file__).parent.parent)


class DataError(ValueError):
    """Input that cannot be used. The message names the place, the cause and the remedy.

    It is a kind of `ValueError`.

    Examples
    --------
    >>> try:
    ...     rl.datasets.schmidt().origin_position(2001)
    ... except rl.DataError as error:
    ...     print(error)
    There is no origin 2001. The origins are 1995, 1996, 1997, 1998, 1999, 2000.
    """


class DataWarning(UserWarning):
    """Input that can be used, but may not be what was meant. The call still gives its result.

    It is a kind of `UserWarning`, so the `warnings` module can hide it or collect it.

    Examples
    --------
    >>> import warnings
    >>> with warnings.catch_warnings(record=True, action="always") as caught:
    ...     pattern = rl.Pattern.from_rates([0.5, 1.1, 1.0])
    >>> print(str(caught[0].message).partition(",")[0])
    The pattern falls at lag 2
    """


def warn(message: str) -> None:
    """Issue a `DataWarning` that points at the caller's line, not at the library's."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_code.co_filename.startswith(_PACKAGE):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, DataWarning, stacklevel=level)
