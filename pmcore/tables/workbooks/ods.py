"""Sheets of an ods file, kept as runs of equal cells until one is wanted.

Calamine would expand the repeats of every sheet at once, and loses errors, formats and merges.
"""

import re
from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from zipfile import ZipFile

from pmcore.tables import limits
from pmcore.tables.cells import NOT_CALCULATED, Cell, Share, is_error
from pmcore.tables.workbooks.grid import Rows, Sheet, Span, as_cell, duration, error_cell
from pmcore.tables.workbooks.markup import Attributes, _walk_with_prefixes

_STANDARD = "urn:oasis:names:tc:opendocument:xmlns"
_PREFIXES = {
    **{f"{_STANDARD}:{name}:1.0": name for name in ("office", "table", "text", "style")},
    f"{_STANDARD}:drawing:1.0": "draw",
    f"{_STANDARD}:datastyle:1.0": "number",
    "urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0": "calcext",
}
_CELLS = ("table:table-cell", "table:covered-table-cell")
_PERIOD = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_BREAKS = {"text:tab": "\t", "text:line-break": "\n", "text:p": "\n"}


@dataclass
class _Table:
    name: str = ""
    hidden: bool = False
    height: int = 0
    width: int = 0
    runs: list[tuple[int, int, list[tuple[int, int, Cell]]]] = field(default_factory=list)
    """The first row and the repeats of each run of rows, and likewise of the cells in it."""
    merged: list[Span] = field(default_factory=list)

    def first_rows(self, count: int) -> Rows:
        rows: Rows = [[]] * count
        for top, repeats, cells in self.runs:
            if top >= count:
                break
            row: list[Cell] = []
            for left, times, cell in cells:
                row += [""] * (left - len(row)) + [cell] * times
            for down in range(top, min(top + repeats, count)):
                rows[down] = row.copy()
        return rows


def _count(attributes: Attributes, name: str) -> int:
    return max(int(attributes[name]), 1) if name in attributes else 1


class _Reader:
    def __init__(self) -> None:
        self.tables: list[_Table] = []
        self._allowance = limits.Allowance()
        self._style = ""
        self._inherits: dict[str, str] = {}
        self._hiding: set[str] = set()
        self._elapsed: set[str] = set()
        self._table = _Table()
        self._column_ends = [0]
        self._column_styles: list[str] = []
        self._down = self._across = self._spaces = self._ignored = 0
        self._row: Attributes = {}
        self._cell: Attributes | None = None
        self._cells: list[tuple[int, int, Cell]] = []
        self._text: list[str] = []

    def opened(self, tag: str, attributes: Attributes) -> None:
        if self._ignored or tag == "office:annotation" or tag.startswith("draw:"):
            self._ignored += 1  # Comments and drawings have text that is not the cell's.
        elif tag in _CELLS:
            self._cell, self._text = attributes, []
        elif tag in _BREAKS:
            self._text.append(_BREAKS[tag])
        elif tag == "text:s":
            spaces = _count(attributes, "text:c")
            self._spaces += spaces
            limits.check_text(self._spaces)
            self._text.append(" " * spaces)
        elif tag == "table:table-row":
            self._row, self._cells, self._across = attributes, [], 0
        elif tag == "table:table-column":
            repeats = _count(attributes, "table:number-columns-repeated")
            self._column_ends.append(self._column_ends[-1] + repeats)
            self._column_styles.append(attributes.get("table:default-cell-style-name", ""))
        elif tag == "table:table":
            hidden = attributes.get("table:style-name") in self._hiding
            self._table = _Table(attributes.get("table:name", ""), hidden)
            self._down, self._column_ends, self._column_styles = 0, [0], []
        else:
            self._note_style(attributes)

    def _note_style(self, attributes: Attributes) -> None:
        self._style = attributes.get("style:name", self._style)
        if source := attributes.get("style:data-style-name") or attributes.get(
            "style:parent-style-name"
        ):
            self._inherits[self._style] = source
        if attributes.get("table:display") == "false":
            self._hiding.add(self._style)
        if attributes.get("number:truncate-on-overflow") == "false":
            self._elapsed.add(self._style)

    def text(self, piece: str) -> None:
        if self._cell is not None and not self._ignored:
            self._text.append(piece)

    def closed(self, tag: str) -> None:
        table = self._table
        if self._ignored:
            self._ignored -= 1
        elif tag in _CELLS and self._cell is not None:
            self._finish_cell(self._cell)
            self._cell = None
        elif tag == "table:table-row":
            repeats = _count(self._row, "table:number-rows-repeated")
            if self._cells:
                table.runs.append((self._down, repeats, self._cells))
                table.height = self._down + repeats
                table.width = max(table.width, self._cells[-1][0] + self._cells[-1][1])
            self._down += repeats
        elif tag == "table:table" and table.height and table.name:
            letters = sum(
                repeats * times * len(cell)
                for _, repeats, cells in table.runs
                for _, times, cell in cells
                if isinstance(cell, str)
            )
            self._allowance.take(table.height, table.width, letters)
            self.tables.append(table)

    def _finish_cell(self, attributes: Attributes) -> None:
        times = _count(attributes, "table:number-columns-repeated")
        if (cell := self._value(attributes, "".join(self._text).strip())) != "":
            self._cells.append((self._across, times, cell))
            tall = _count(attributes, "table:number-rows-spanned")
            wide = _count(attributes, "table:number-columns-spanned")
            if tall * wide > 1:
                span = Span(self._down, self._down + tall, self._across, self._across + wide)
                self._table.merged.append(span)
        self._across += times

    def _value(self, attributes: Attributes, text: str) -> Cell:
        kind, formula = attributes.get("office:value-type"), "table:formula" in attributes
        if attributes.get("calcext:value-type") == "error" or (formula and is_error(text)):
            return error_cell(text)
        if number := attributes.get("office:value"):
            return Share(number) if kind == "percentage" else float(number)
        if day := attributes.get("office:date-value"):
            try:
                return datetime.fromisoformat(day)
            except ValueError:
                return day
        if period := _PERIOD.fullmatch(attributes.get("office:time-value", "")):
            days, hours, minutes, seconds = (float(part or 0) for part in period.groups()[1:])
            days += hours / 24 + minutes / 1440 + seconds / 86400
            if period[1] or days >= 1 or self._shows_elapsed_time(attributes):
                return duration(-days if period[1] else days)
            return as_cell((datetime.min + timedelta(days)).time())
        if truth := attributes.get("office:boolean-value"):
            return truth.upper()
        # An empty result has a type, or at least an empty paragraph.
        if formula and kind != "string" and "\n" not in self._text:
            return NOT_CALCULATED
        return attributes.get("office:string-value", text).strip()

    def _shows_elapsed_time(self, attributes: Attributes) -> bool:
        column = bisect_right(self._column_ends, self._across) - 1
        style = (
            attributes.get("table:style-name")
            or self._row.get("table:default-cell-style-name")
            or "".join(self._column_styles[column : column + 1])
        )
        for _ in range(8):  # Bounded, as styles could inherit in a ring.
            style = self._inherits.get(style, style)
        return style in self._elapsed


def sheets(archive: ZipFile) -> list[Sheet]:
    paths = [path for path in ("styles.xml", "content.xml") if path in archive.namelist()]
    return _sheets_in(map(archive.read, paths))


def _flat_sheets(content: bytes) -> list[Sheet]:
    """A flat ods file has its styles and its content in one text."""
    return _sheets_in([content])


def _sheets_in(parts: Iterable[bytes]) -> list[Sheet]:
    reader = _Reader()
    for content in parts:
        _walk_with_prefixes(content, _PREFIXES, reader.opened, reader.text, reader.closed)
    return [Sheet(t.name, t.hidden, t.height, t.first_rows, t.merged) for t in reader.tables]
