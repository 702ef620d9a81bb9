"""What the workbook formats share: sheets, number formats and merged cells."""

import re
from bisect import bisect_left
from collections.abc import Callable, Sequence
from datetime import date, datetime, time, timedelta
from typing import Any, NamedTuple, TypeAlias

from pmcore.tables import limits
from pmcore.tables.cells import Cell, Hours, Share, is_error

Rows: TypeAlias = list[list[Any]]
"""A row may stop at its last cell. The empty ones may all be one list, so none is to be changed."""
Shown: TypeAlias = Callable[[float], Cell]

_LITERAL = re.compile(r'"[^"]*"|[\\_*].')
_ELAPSED = re.compile(r"\[(h+|m+|s+)\]", re.IGNORECASE)


class Span(NamedTuple):
    """A range of cells, counted from zero, that ends before `bottom` and `right`."""

    top: int
    bottom: int
    left: int
    right: int


class Sheet(NamedTuple):
    name: str
    hidden: bool
    height: int
    first_rows: Callable[[int], Rows]
    merged: Sequence[Span]


def duration(days: float) -> Hours:
    return Hours(f"{days * 24:.14g}")


def shown_as(number_format: str) -> Shown | None:
    """What a number means under an Excel format, if that is more than a number or a date."""
    code = _LITERAL.sub("", number_format)
    return duration if _ELAPSED.search(code) else Share if "%" in code else None


def error_cell(text: str) -> str:
    """The cell for a spreadsheet error, including a program's own, such as Err:502."""
    return text if is_error(text) else "#VALUE!"


def as_cell(value: Any) -> Cell:
    if isinstance(value, str):
        return value.strip()
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, date):
        return value if isinstance(value, datetime) else datetime.combine(value, time())
    if isinstance(value, timedelta):
        return duration(value / timedelta(days=1))
    return str(value) if isinstance(value, time) else float(value)


def fill_merged(rows: Rows, merged: Sequence[Span]) -> Rows:
    """Copy each merged cell over its range, in the rows and columns that hold something.

    The others are only layout: to fill them would double a record that is two rows high. Nor is a
    title or a banner spread sideways, as it would then pass for a header or a record.
    """
    if not merged:
        return rows
    sizes = {down: size for down, row in enumerate(rows) if (size := len(row) - row.count(""))}
    downs = list(sizes)
    acrosses = sorted({at for down in downs for at, cell in enumerate(rows[down]) if cell != ""})
    fullest = max((sizes[down] for down in downs[: 2 * limits.LINES_ABOVE_HEADER]), default=0)
    # A header may lack one name, as over an index column.
    enough = max(fullest - 1, min(fullest, 3))
    header = next((down for down in downs if sizes[down] >= enough), 0)
    room, letters = len(downs) * len(acrosses), 0
    for top, bottom, left, right in merged:
        if top not in sizes or left >= len(rows[top]) or (cell := rows[top][left]) == "":
            continue
        if top <= header or sizes[top] == 1:
            right = left + 1
        tall = downs[bisect_left(downs, top) : bisect_left(downs, bottom)]
        wide = acrosses[bisect_left(acrosses, left) : bisect_left(acrosses, right)]
        room -= len(tall) * len(wide)
        if room < 0:
            raise ValueError("Merged ranges overlap.")
        letters += len(tall) * len(wide) * len(str(cell))
        limits.check_text(letters)
        for down in tall:
            rows[down] += [""] * (wide[-1] + 1 - len(rows[down]))
            for across in wide:
                rows[down][across] = cell
    return rows
