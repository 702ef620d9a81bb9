"""Sheets of an XML Spreadsheet 2003 file."""

import io
from bisect import bisect_right
from datetime import datetime, timedelta

from pmcore.tables import limits
from pmcore.tables.cells import NOT_CALCULATED, Cell, Share
from pmcore.tables.workbooks._sparse import SparseSheet
from pmcore.tables.workbooks.grid import Sheet, Shown, Span, as_cell, duration, error_cell, shown_as
from pmcore.tables.workbooks.markup import Attributes, local, walk

_DAY_ZERO = datetime(1899, 12, 31)
_AFTER_THE_FALSE_LEAP_DAY = datetime(1900, 3, 1)


def _place(attributes: Attributes, otherwise: int) -> int:
    """An element's position, counted from zero.

    It states an index only if it skips some positions.
    """
    return max(int(attributes["Index"]) - 1, 0) if "Index" in attributes else otherwise


def _more(attributes: Attributes, name: str) -> int:
    return max(int(attributes.get(name, 0)), 0)


def _moment(text: str, shown: Shown | None) -> Cell:
    try:
        moment = datetime.fromisoformat(text).replace(tzinfo=None)
    except ValueError:
        return text
    days = (moment - _DAY_ZERO) / timedelta(days=1)
    if shown is duration:
        return duration(days + 1 if moment >= _AFTER_THE_FALSE_LEAP_DAY else days)
    return as_cell(moment.time() if 0 <= days < 1 else moment)


class _Reader:
    def __init__(self) -> None:
        self.sheets: list[Sheet] = []
        self._allowance = limits.Allowance()
        self._formats: dict[str, Shown | None] = {}
        self._style = self._row_style = self._kind = ""
        self._column_ends, self._column_styles = [0], [""]
        self._sheet = SparseSheet()
        self._down = self._next_row = self._across = 0
        self._cell: Attributes = {}
        self._text: list[str] = []
        self._in_comment = self._in_text = False

    def opened(self, tag: str, attributes: Attributes) -> None:
        tag, attributes = local(tag), {local(key): text for key, text in attributes.items()}
        if tag == "Cell":
            self._cell, self._kind, self._text = attributes, "", []
            self._across = _place(attributes, self._across)
        elif tag in ("Data", "Visible") and not self._in_comment:
            self._kind, self._text, self._in_text = attributes.get("Type", "String"), [], True
        elif tag == "Comment":
            self._in_comment = True
        elif tag == "Row":
            self._down, self._across = _place(attributes, self._next_row), 0
            self._next_row = self._down + 1 + _more(attributes, "Span")
            self._row_style = attributes.get("StyleID", "")
        elif tag == "Column":
            start = _place(attributes, self._column_ends[-1])
            self._column_ends += [start, start + 1 + _more(attributes, "Span")]
            self._column_styles += [attributes.get("StyleID", ""), ""]
        elif tag == "Worksheet":
            self._sheet = SparseSheet(attributes.get("Name") or f"Sheet {len(self.sheets) + 1}")
            self._next_row, self._column_ends, self._column_styles = 0, [0], [""]
        elif tag == "Style":
            self._style = attributes.get("ID", "")
            self._formats[self._style] = self._formats.get(attributes.get("Parent", ""))
        elif tag == "NumberFormat":
            code = attributes.get("Format", "")
            self._formats[self._style] = Share if code == "Percent" else shown_as(code)

    def text(self, piece: str) -> None:
        if self._in_text:
            self._text.append(piece)

    def closed(self, tag: str) -> None:
        tag = local(tag)
        if tag == "Cell":
            bottom = self._down + 1 + _more(self._cell, "MergeDown")
            right = self._across + 1 + _more(self._cell, "MergeAcross")
            self._sheet.put(Span(self._down, bottom, self._across, right), self._value())
            self._across = right
        elif tag == "Data":
            self._in_text = False
        elif tag == "Comment":
            self._in_comment = False
        elif tag == "Visible":
            self._sheet.hidden, self._in_text = "Hidden" in "".join(self._text), False
        elif tag == "Worksheet" and self._sheet.height:
            self.sheets.append(self._sheet.finished(self._allowance))

    def _value(self) -> Cell:
        text = "".join(self._text).strip()
        if not text:
            return NOT_CALCULATED if "Formula" in self._cell and self._kind != "String" else ""
        column_style = self._column_styles[bisect_right(self._column_ends, self._across) - 1]
        shown = self._formats.get(self._cell.get("StyleID") or self._row_style or column_style)
        if self._kind == "Number":
            try:
                return shown(float(text)) if shown else float(text)
            except ValueError:
                return text
        if self._kind == "DateTime":
            return _moment(text, shown)
        if self._kind == "Boolean":
            return as_cell(text not in ("0", "false"))
        return error_cell(text) if self._kind == "Error" else text


def sheets(xml: bytes) -> list[Sheet]:
    reader = _Reader()
    walk(io.BytesIO(xml), reader.opened, reader.text, reader.closed)
    return reader.sheets
