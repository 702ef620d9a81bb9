"""Rows from xlsx, xls and ods, after making sure that opening the file is safe."""

import io
import re
import zipfile
import zlib
from datetime import date, datetime, time, timedelta
from typing import Any
from xml.parsers import expat

from pmcore.errors import InputError
from pmcore.records import limits
from pmcore.records.cells import is_value
from pmcore.records.model import UnclearError
from pmcore.text import listing

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_DAMAGED = "The workbook is damaged, or protected by a password. Save it again, or as CSV."
_CELL = re.compile(rb"""<(?:\w+:)?c\s[^>]*?\br=["']([A-Za-z]+)(\d+)["'][^>]*(?<!/)>""")


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLE))


def _check_archive(data: bytes) -> None:
    """The reader lays each sheet out in full, so one far-off cell could exhaust the memory."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            parts = archive.infolist()
            limits.check_bytes(sum(part.file_size for part in parts), "Unpacked, the workbook")
            for part in parts:
                # Reading stops at the declared size, and fails if that size was false.
                content = archive.read(part)
                if part.filename == "content.xml":
                    _check_ods_extent(content)
                elif cells := _CELL.findall(content):
                    letters = max({c for c, _ in cells}, key=lambda c: (len(c), c.upper())).upper()
                    columns = sum((c - 64) * 26**i for i, c in enumerate(letters[::-1][:4]))
                    limits.check_extent(max(int(row[:12]) for _, row in cells), columns)
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, expat.ExpatError, RuntimeError, EOFError, ValueError):
        raise InputError(_DAMAGED) from None


def _check_ods_extent(content: bytes) -> None:
    row = column = widest = 0

    def opened(tag: str, attributes: dict[str, str]) -> None:
        nonlocal row, column, widest
        if tag == "table:table":
            row = widest = 0
        elif tag == "table:table-row":
            row, column = row + int(attributes.get("table:number-rows-repeated", 1)), 0
        elif tag.endswith("table-cell"):
            column += int(attributes.get("table:number-columns-repeated", 1))
            if any(name.startswith("office:") for name in attributes):
                widest = max(widest, column)
                limits.check_extent(row, widest)

    parser = expat.ParserCreate()
    parser.StartElementHandler = opened
    parser.Parse(content, True)


def _cell(value: Any) -> Any:
    if isinstance(value, str):
        return value.strip()
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, date):
        return value if isinstance(value, datetime) else datetime.combine(value, time())
    return str(value) if isinstance(value, time | timedelta) else float(value)


def read_sheets(data: bytes) -> dict[str, list[list[Any]]]:
    """The rows of every sheet that holds anything, from cell A1 on."""
    from python_calamine import CalamineWorkbook

    if data.startswith(_ZIP):
        _check_archive(data)
    sheets = {}
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        for name in book.sheet_names:
            sheet = book.get_sheet_by_name(name)
            if sheet.height:
                limits.check_extent(sheet.total_height, sheet.total_width)
                rows = sheet.to_python(skip_empty_area=False)
                sheets[name] = [[_cell(value) for value in row] for row in rows]
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # A panic in the Rust reader is not an Exception.
        raise InputError(_DAMAGED) from None
    return sheets


def choose_sheet(sheets: dict[str, list[list[Any]]], sheet: str | None, notes: list[str]) -> str:
    names = list(sheets)
    if not names:
        raise InputError("The workbook is empty.")
    if sheet is None and len(names) == 1:
        return names[0]
    with_data = [n for n in names if any(is_value(c) for row in sheets[n][:200] for c in row)]
    if sheet is None and len(with_data) == 1:
        notes.append(f"The sheet '{with_data[0]}' was read; the others hold only text.")
        return with_data[0]
    if sheet is None or sheet not in names:
        problem = "Which sheet is it?" if sheet is None else f"There is no sheet {sheet!r}."
        raise UnclearError(f"{problem} Choose {listing(map(repr, names), 'or')}.")
    return sheet
