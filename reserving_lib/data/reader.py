"""Reading a triangle from a file or from pasted text."""

from __future__ import annotations

import os
from typing import IO, TypeAlias

from reserving_lib.data.errors import DataError
from reserving_lib.data.reading import arrange, delimited, sources, workbook
from reserving_lib.data.reading.draft import Notes
from reserving_lib.data.reading.grid import Grid
from reserving_lib.data.triangle import DecimalMark, Triangle, from_draft

Source: TypeAlias = str | os.PathLike[str] | bytes | IO[str] | IO[bytes] | sources.Upload
"""A path, pasted text of two lines or more, the bytes of a file, or an open or uploaded file."""


def read_triangle(
    source: Source,
    *,
    cumulative: bool,
    origin: str | None = None,
    lag: str | None = None,
    value: str | None = None,
    sheet: str | int | None = None,
    decimal: DecimalMark | None = None,
    encoding: str | None = None,
    padded: bool | None = None,
    blank_is_zero: bool = False,
) -> Triangle:
    """Read a triangle from CSV, tab-separated text, xlsx, xls or ods.

    Most tables need only `source` and `cumulative`. The other arguments settle what a table leaves
    open, and a refusal or a warning names the one that is needed.

    Parameters
    ----------
    source : Source
        A path, pasted text, bytes, or an open file.
    cumulative : bool
        True for cumulative amounts S, False for increments Z.
    origin, lag, value : str, optional
        The columns of a long table, which has a row for each cell or payment.
    sheet : str or int, optional
        A workbook's sheet: its name, or its position from 0.
    decimal : {".", ","}, optional
        The decimal mark, if the amounts are text and do not settle it.
    encoding : str, optional
        The encoding of a text file, such as "cp1250".
    padded : bool, optional
        Whether zeros or repeated amounts past the latest diagonal are only filling.
    blank_is_zero : bool, default False
        Whether a blank increment up to the latest diagonal means that nothing was paid. Otherwise a
        blank increment before a known one is refused.

    Returns
    -------
    Triangle
        Its `notes` say what was dropped or assumed.

    Notes
    -----
    docs/reading-triangles.md has the rules for files, and their limits.

    Examples
    --------
    >>> text = '''year,0,1,2
    ... 2022,100,150,160
    ... 2023,120,170,
    ... 2024,130,,'''
    >>> rl.read_triangle(text, cumulative=True).latest.tolist()
    [160.0, 170.0, 130.0]
    """
    options = arrange.Options(cumulative, origin, lag, value, decimal, padded, blank_is_zero)
    notes = Notes()
    try:
        grid = delimited.split_again(_cells(source, sheet, encoding, notes))
        draft = arrange.from_grid(grid, options, notes)
        return from_draft(arrange.arrange(draft, options, from_file=True), cumulative)
    except DataError as error:
        raise DataError(f"{sources.name_of(source)}: {error}") from None


def _cells(source: Source, sheet: str | int | None, encoding: str | None, notes: Notes) -> Grid:
    content = sources.content(source)
    if isinstance(content, bytes) and workbook.is_workbook(content):
        return workbook.sheet_cells(content, sheet, notes)
    if sheet is not None:
        raise DataError(f"It is text, so it has no sheet {sheet!r}. Leave out sheet=.")
    return delimited.split(
        content if isinstance(content, str) else sources.decode(content, encoding, notes)
    )
