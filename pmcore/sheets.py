"""Tables as CSV and xlsx bytes. Numbers stay numbers, and text never becomes a formula."""

import csv
import io
import math
from collections.abc import Sequence
from datetime import date
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    import pandas

FORMULA_MARKS = ("=", "+", "-", "@", "\t", "\r")


class Sheet(NamedTuple):
    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[Any]]


def _is_blank(cell: Any) -> bool:
    return cell is None or (isinstance(cell, float) and not math.isfinite(cell))


def _csv_cell(cell: Any) -> Any:
    # CSV cannot mark a cell as text, so an apostrophe keeps a spreadsheet from running it.
    if isinstance(cell, str) and cell.lstrip(" ").startswith(FORMULA_MARKS):
        return f"'{cell}"
    return "" if _is_blank(cell) else f"{cell:.12g}" if isinstance(cell, float) else cell


def to_csv(sheet: Sheet) -> bytes:
    """Write a sheet as CSV, with the byte-order mark that Excel needs in order to read UTF-8."""
    text = io.StringIO()
    csv.writer(text).writerows(map(_csv_cell, row) for row in (sheet.header, *sheet.rows))
    return text.getvalue().encode("utf-8-sig")


def to_xlsx(sheets: Sequence[Sheet]) -> bytes:
    import xlsxwriter

    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True}) as book:
        bold = book.add_format({"bold": True})
        day = book.add_format({"num_format": "yyyy-mm-dd"})
        for sheet in sheets:
            page = book.add_worksheet(sheet.title)
            page.freeze_panes(1, 0)
            for down, row in enumerate((sheet.header, *sheet.rows)):
                for across, cell in enumerate(row):
                    if isinstance(cell, str):
                        _write_text(page, down, across, cell, None if down else bold)
                    elif isinstance(cell, date):
                        page.write_datetime(down, across, cell, day)
                    elif not _is_blank(cell):
                        page.write_number(down, across, cell)
            page.autofit(400)
    return data.getvalue()


def _write_text(page: Any, down: int, across: int, text: str, style: Any) -> None:
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would take such a string for ready-made XML, unless it comes in pieces.
        page.write_rich_string(down, across, text[:1], text[1:2], text[2:])
    else:
        page.write_string(down, across, text, style)


def to_frame(sheet: Sheet) -> "pandas.DataFrame":
    import pandas

    return pandas.DataFrame(list(sheet.rows), columns=list(sheet.header))
