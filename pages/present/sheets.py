"""A table on a page as a sheet, in which its figures are numbers again."""

import re
from collections.abc import Sequence

from pages.present.markup import Row
from pmcore.sheets import Sheet

_FIGURE = re.compile(r"([+−]?)([^\d\s]*) ?(\d[\d,]*(?:\.\d+)?)(?: ([^\d\s]+))?")


def _column(title: str, cells: list[str]) -> list[str | float]:
    """A unit that all the figures share moves into the title."""
    found = [
        None if cell.startswith(("over", "under")) else _FIGURE.fullmatch(cell) for cell in cells
    ]
    units = {" ".join(filter(None, (each[2], each[4]))) for each in found if each}
    if len(units) != 1:
        return [title, *cells]
    numbers = (
        float(each[3].replace(",", "")) * (-1 if each[1] == "−" else 1) if each else cell
        for each, cell in zip(found, cells, strict=True)
    )
    return [f"{title} ({unit})" if (unit := units.pop()) else title, *numbers]


def shown_as_sheet(header: Sequence[str], rows: Sequence[Row | Sequence[str]], words: int) -> Sheet:
    """
    >>> shown_as_sheet(["Plan", "Cost"], [["1", "−$1,200"], ["2", "–"]], words=1)[1:]
    (('Plan', 'Cost ($)'), [('1', -1200.0), ('2', '–')])
    """
    full = [row if isinstance(row, Row) else Row(row) for row in rows]
    columns: list[Sequence[str | float]] = []
    for place, title in enumerate(header):
        cells = [row.cells[place] if place < len(row.cells) else "" for row in full]
        columns.append([title, *cells] if place < words else _column(title, cells))
    if any(row.note for row in full):
        columns.append(["Note", *(row.note for row in full)])
    titles, *body = zip(*columns, strict=True)
    return Sheet("Table", titles, body)
