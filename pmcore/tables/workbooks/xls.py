"""Sheets of an xls file, by xlrd, which unlike calamine can load one sheet at a time."""

import io
from collections.abc import Iterator
from functools import partial
from typing import Any

from pmcore.tables import limits
from pmcore.tables.cells import Cell
from pmcore.tables.workbooks.grid import Rows, Sheet, Shown, Span, as_cell, error_cell, shown_as

_YEAR_10000 = 2_957_004


def sheets(data: bytes) -> Iterator[Sheet]:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=data,
        logfile=io.StringIO(),
        formatting_info=True,
        on_demand=True,
        ragged_rows=True,
        ignore_workbook_corruption=True,
    )
    kinds = {key: shown_as(each.format_str or "") for key, each in book.format_map.items()}
    styles = [kinds.get(style.format_key) for style in book.xf_list]
    allowance = limits.Allowance()
    for index in range(book.nsheets):
        sheet = book.sheet_by_index(index)
        allowance.take(sheet.nrows, max(map(sheet.row_len, range(sheet.nrows)), default=0))
        height = letters = 0
        for down in range(sheet.nrows):
            values = sheet.row_values(down)
            if values.count("") < len(values):
                height = down + 1
                letters += sum(len(value) for value in values if isinstance(value, str))
        allowance.take(0, 0, letters)
        if height:
            merged = [Span(*ends) for ends in sheet.merged_cells]
            rows = partial(_first_rows, sheet, styles)
            yield Sheet(sheet.name, bool(sheet.visibility), height, rows, merged)


def _first_rows(sheet: Any, styles: list[Shown | None], count: int) -> Rows:
    import xlrd

    def cell(down: int, across: int, value: Any) -> Cell:
        kind = sheet.cell_type(down, across)
        if kind == xlrd.XL_CELL_ERROR:
            return error_cell(xlrd.error_text_from_code.get(value, ""))
        if kind == xlrd.XL_CELL_BOOLEAN:
            return as_cell(bool(value))
        shown: Shown | None = styles[sheet.cell_xf_index(down, across)]
        if shown and kind != xlrd.XL_CELL_TEXT:
            return shown(float(value))
        if kind == xlrd.XL_CELL_DATE and 0 <= value < _YEAR_10000:
            moment = xlrd.xldate_as_datetime(value, sheet.book.datemode)
            return as_cell(moment.time() if value < 1 else moment)
        return as_cell(value)

    rows: Rows = [[]] * count
    for down in range(count):
        values = sheet.row_values(down)
        if values.count("") < len(values):
            rows[down] = ["" if v == "" else cell(down, at, v) for at, v in enumerate(values)]
    return rows
