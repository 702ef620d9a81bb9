"""The tables of a web page, cell by cell. Nothing that the page links to is fetched or run."""

import math
import re
from collections.abc import Mapping
from contextlib import suppress
from html.parser import HTMLParser

from pmcore.errors import InputError
from pmcore.tables import limits
from pmcore.tables.cells import Cell, Share, is_number
from pmcore.tables.workbooks._sparse import SparseSheet
from pmcore.tables.workbooks.grid import Span

_HEADINGS = ("caption", "h1", "h2", "h3", "h4", "h5", "h6")
_UNSEEN = ("script", "style")
_MOST_SPANNED = {"colspan": 1000, "rowspan": 65534}
"""The limit on a cell's span, as in the HTML standard."""


def _spanned(attributes: Mapping[str, str | None], name: str) -> int:
    digits = re.match(r"\d{1,9}", (attributes.get(name) or "").strip())
    return min(max(int(digits[0]), 1), _MOST_SPANNED[name]) if digits else 1


def _value(text: str, stored: str | None) -> Cell:
    """A cell's value: the unrounded number if one is stored beside the text.

    A date is left as shown.
    """
    if stored and (is_number(text) or set(text) == {"#"}):
        with suppress(ValueError):
            if math.isfinite(number := float(stored)):
                return Share(number) if text.endswith("%") else number
    return text


class _OpenTable:
    """A table whose end has not been met. Its rows and cells need no closing tags."""

    def __init__(self, name: str) -> None:
        self.sheet = SparseSheet(name)
        self.text: list[str] = []
        self._down, self._across = -1, 0
        self._in_row = False
        self._taken_until: dict[int, int] = {}
        self._span: Span | None = None
        self._stored: str | None = None

    def start_row(self) -> None:
        self.end_cell()
        self._down, self._across, self._in_row = self._down + 1, 0, True

    def end_row(self) -> None:
        self.end_cell()
        self._in_row = False

    def end_section(self) -> None:
        self.end_row()
        self._taken_until.clear()

    def start_cell(self, attributes: Mapping[str, str | None]) -> None:
        self.end_cell()
        if not self._in_row:
            self.start_row()
        while self._taken_until.get(self._across, 0) > self._down:
            self._across += 1
        bottom = self._down + _spanned(attributes, "rowspan")
        right = self._across + _spanned(attributes, "colspan")
        limits.check_extent(self._down + 1, right)
        if bottom > self._down + 1:
            self._taken_until.update(dict.fromkeys(range(self._across, right), bottom))
            limits.check_extent(limits.LINES_ABOVE_HEADER, len(self._taken_until))
        self._span, self._across = Span(self._down, bottom, self._across, right), right
        self._stored = attributes.get("x:num") or attributes.get("sdval")

    def end_cell(self) -> None:
        if self._span:
            self.sheet.put(self._span, _value(" ".join("".join(self.text).split()), self._stored))
        self._span, self.text = None, []


class _Reader(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.tables: list[SparseSheet] = []
        self.open: list[_OpenTable] = []
        self._heading: list[str] | None = None
        self._title = ""
        self._unseen = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in _UNSEEN:
            self._unseen = True
        elif tag == "table":
            self.open.append(_OpenTable(self._title))
            self.tables.append(self.open[-1].sheet)
            self._heading = None
        elif tag == "caption" or (tag in _HEADINGS and not self.open):
            self._heading = []
        elif self.open and tag == "tr":
            self._heading = None
            self.open[-1].start_row()
        elif self.open and tag in ("td", "th"):
            self.open[-1].start_cell(dict(attrs))
        elif tag in ("br", "p", "div", "li"):
            self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        if tag in _UNSEEN:
            self._unseen = False
        elif tag in _HEADINGS and self._heading is not None:
            title, self._heading = " ".join("".join(self._heading).split())[:60], None
            if tag == "caption" and self.open:
                self.open[-1].sheet.name = title
            else:
                self._title = title
        elif tag in ("body", "html"):
            while self.open:
                self.open.pop().end_cell()
        elif self.open:
            self._end_within_table(tag)

    def _end_within_table(self, tag: str) -> None:
        if tag in ("td", "th"):
            self.open[-1].end_cell()
        elif tag == "tr":
            self.open[-1].end_row()
        elif tag in ("thead", "tbody", "tfoot"):
            self.open[-1].end_section()
        elif tag == "table":
            self.open.pop().end_cell()

    def handle_data(self, data: str) -> None:
        if self._unseen:
            return
        if self._heading is not None:
            self._heading.append(data)
        elif self.open:
            self.open[-1].text.append(data)


def tables(text: str) -> list[SparseSheet]:
    """The tables that are not empty, each named by its caption or by the heading above it."""
    reader = _Reader()
    # Closing the parser would only go over an unfinished last tag again.
    reader.feed(text)
    if reader.open:
        raise InputError("The file ends in the middle of a table. Export it again.")
    return [table for table in reader.tables if table.height]
