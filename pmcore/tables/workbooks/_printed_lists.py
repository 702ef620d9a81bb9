"""Sheets from the tables of a web page. SAP prints one list as many tables, a page in each."""

from collections.abc import Sequence
from typing import TypeAlias

from pmcore.tables import limits
from pmcore.tables.cells import Cell, is_value
from pmcore.tables.workbooks._sparse import SparseSheet
from pmcore.tables.workbooks.grid import Sheet

Heading: TypeAlias = tuple[tuple[tuple[int, Cell], ...], ...]

_HEADING_ROWS = 3
_LEGEND_ROWS = 12


def _heading(table: SparseSheet) -> Heading:
    """The rows of words at the top. With no number or date soon after, only the first counts."""
    rows: list[tuple[tuple[int, Cell], ...]] = []
    for row in table.rows.values():
        if any(is_value(cell) for _, cell in row):
            return tuple(rows)
        if len(rows) == _HEADING_ROWS:
            return tuple(rows[:1])
        rows.append(tuple(row))
    return tuple(rows[:1])


def _append(whole: SparseSheet, part: SparseSheet, heading_rows: int) -> None:
    downs = list(part.rows)[heading_rows:]
    if not downs:
        return
    shift = whole.height - downs[0]
    whole.rows.update({down + shift: part.rows[down] for down in downs})
    whole.merged += [
        span._replace(top=span.top + shift, bottom=min(span.bottom, part.height) + shift)
        for span in part.merged
        if span.top >= downs[0]
    ]
    whole.height, whole.width = part.height + shift, max(whole.width, part.width)


def _joined(tables: Sequence[SparseSheet]) -> list[SparseSheet]:
    """A table goes on with an earlier one if it repeats its header, or has none of its own."""
    lists: list[SparseSheet] = []
    by_heading: dict[tuple[str, Heading], SparseSheet] = {}
    latest: SparseSheet | None = None
    for table in tables:
        heading = _heading(table)
        if heading and (table.name, heading) in by_heading:
            latest = by_heading[table.name, heading]
            _append(latest, table, len(heading))
        elif not heading and latest and _goes_on(latest, table):
            _append(latest, table, 0)
        else:
            lists.append(table)
            if heading:
                by_heading[table.name, heading] = table
            if heading and (latest is None or table.height > 1 or table.width >= latest.width):
                latest = table
    return lists


def _goes_on(whole: SparseSheet, part: SparseSheet) -> bool:
    """Whether a table continues an earlier one.

    Its last columns may be empty, but a single narrower line is the title of the next page.
    """
    if part.name != whole.name or part.width > whole.width:
        return False
    return part.width == whole.width or (part.height > 1 and 2 * part.width > whole.width)


def _is_legend(table: SparseSheet, main: SparseSheet) -> bool:
    """Whether a table is only a title, or a few pairs such as "Records passed, 120"."""
    if table is main:
        return False
    is_small = table.width <= 2 < main.width and len(table.rows) <= _LEGEND_ROWS
    return is_small or (len(table.rows) == 1 and table.width < main.width)


def sheets(pages: Sequence[Sequence[SparseSheet]], notes: list[str]) -> list[Sheet]:
    """Tables are joined only within a page, since each page of an archive is a sheet of its own."""
    lists = [table for tables in pages for table in _joined(tables)]
    if len(lists) < sum(map(len, pages)):
        notes.append("Tables that go on from one another were read as one.")
    main = max(lists, key=lambda table: len(table.rows) * table.width)
    names: set[str] = set()
    for number, table in enumerate(lists, 1):
        table.name = table.name or f"Table {number}"
        while table.name in names:
            table.name += f" ({number})"
        names.add(table.name)
        table.hidden = _is_legend(table, main)
    allowance = limits.Allowance()
    return [table.finished(allowance) for table in lists]
