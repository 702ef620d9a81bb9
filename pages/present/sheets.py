"""A page's table as a sheet for download, built from the numbers that its cells carry."""

from collections.abc import Sequence
from itertools import groupby

from pages.present.cells import Cell, Quantity
from pages.present.markup import Row
from pmcore.sheets import Sheet

_Column = list[str | float]
"""A heading, and then a value for each row."""


def _quantity(cell: str, name: str) -> Quantity | None:
    """The cell's quantity of that name. Plain text counts as the unnamed one."""
    if isinstance(cell, Cell):
        return cell.quantities.get(name)
    return Quantity(cell) if cell and not name else None


def _columns(title: str, cells: Sequence[str]) -> list[_Column]:
    """The sheet's columns for one of the table's: one for each quantity that its cells hold.

    A unit that all the numbers share goes into the heading. Differing units get their own column.
    """
    numeric = [cell for cell in cells if isinstance(cell, Cell)]
    names = [name for cell in numeric for name in cell.quantities]
    if not names or any(cell and not isinstance(cell, Cell) for cell in cells):
        names.insert(0, "")
    found = {name: [_quantity(cell, name) for cell in cells] for name in names}

    def units_of(name: str) -> list[str | None]:
        return [q.unit if q and not isinstance(q.value, str) else None for q in found[name]]

    columns: list[_Column] = []
    for units, alike in groupby(found, units_of):
        distinct = {unit for unit in units if unit is not None}
        shared = next(iter(distinct)) if len(distinct) == 1 else ""
        for name in alike:
            heading = f"{title}, {name}" if name else title
            if shared:
                heading += f" ({shared})"
            columns.append([heading, *(q.value if q else "" for q in found[name])])
        if len(distinct) > 1:
            columns.append([f"{title}, unit", *(unit or "" for unit in units)])
    if any(cell.remark for cell in numeric):
        remarks = (cell.remark if isinstance(cell, Cell) else "" for cell in cells)
        columns.append([f"{title}, remark", *remarks])
    return columns


def table_sheet(
    header: Sequence[str], rows: Sequence[Row | Sequence[str]], measures_in_rows: bool = False
) -> Sheet:
    """The table with unrounded numbers in place of their text. Plain strings stay as they are.

    With `measures_in_rows`, each row holds one measure, so its unit goes into the row's name.

    >>> from pages.present.phrasing import money
    >>> table_sheet(["Plan", "Cost"], [["007", money(-1234.5, "$")]])[1:]
    (('Plan', 'Cost ($)'), [('007', -1234.5)])
    """
    full = [row if isinstance(row, Row) else Row(row) for row in rows]
    grid = [[*row.cells, *[""] * (len(header) - len(row.cells))] for row in full]
    if measures_in_rows:
        lines = [line for title, *cells in grid for line in _columns(title, cells)]
        return Sheet("Table", header, lines)
    columns = [
        column
        for place, title in enumerate(header)
        for column in _columns(title, [cells[place] for cells in grid])
    ]
    if any(row.note for row in full):
        columns.append(["Note", *(row.note for row in full)])
    titles, *body = zip(*columns, strict=True)
    return Sheet("Table", titles, body)
