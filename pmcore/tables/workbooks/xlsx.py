"""Sheets of an xlsx file.

Calamine reads the values. It lays a sheet out in full, aborting the process if memory runs out,
and tells nothing of errors, formulas or formats; so each sheet is surveyed first, and
calamine is given a copy of what has passed.
"""

import io
import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from functools import cache, partial
from typing import IO, Any
from zipfile import ZipFile

from pmcore.tables import limits
from pmcore.tables.cells import NOT_CALCULATED, Cell
from pmcore.tables.workbooks import _gaps, _package
from pmcore.tables.workbooks.grid import Rows, Sheet, Shown, Span, as_cell, error_cell, shown_as
from pmcore.tables.workbooks.markup import Attributes, local, walk

_BUILT_IN_FORMATS = {"9": "0%", "10": "0.00%", "46": "[h]:mm:ss"}
_RANGE = re.compile(r"([A-Z]+)(\d+):([A-Z]+)(\d+)", re.IGNORECASE)
_FEW_CELLS = 500_000
"""The number of cells that Calamine can lay out in 16 MB."""


def _styles(part: IO[bytes]) -> dict[str, Shown]:
    """The styles that change what a number means, by their number."""
    formats, used, within = dict(_BUILT_IN_FORMATS), [], ""

    def opened(tag: str, attributes: Attributes) -> None:
        nonlocal within
        tag = local(tag)
        if tag in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs"):
            within = tag
        elif (within, tag) == ("numFmts", "numFmt"):
            formats[attributes["numFmtId"]] = attributes.get("formatCode", "")
        elif (within, tag) == ("cellXfs", "xf"):
            used.append(attributes.get("numFmtId", ""))

    walk(part, opened)
    kinds = {key: shown_as(code) for key, code in formats.items()}
    return {str(style): kind for style, key in enumerate(used) if (kind := kinds.get(key))}


def _string_lengths(part: IO[bytes]) -> list[int]:
    lengths = [0]

    def opened(tag: str, attributes: Attributes) -> None:
        if local(tag) == "si":
            lengths.append(0)
        elif "uniqueCount" in attributes:
            limits.check_extent(1, int(attributes["uniqueCount"]))  # Room is set aside for these.

    def text(piece: str) -> None:
        lengths[-1] += len(piece)

    walk(part, opened, text)
    return lengths[1:]


class _Survey:
    """How far a sheet reaches, and the cells that are not what their bare value says."""

    def __init__(self, part: IO[bytes], styles: dict[str, Shown], lengths: Sequence[int]) -> None:
        self.height = self.width = self.letters = 0
        self.downs: list[int] = []
        self.acrosses: set[int] = set()
        """With `downs`, the rows and columns that hold something, counted from zero."""
        self.special: dict[tuple[int, int], Cell] = {}
        self.merged: list[Span] = []
        self.zeros: list[tuple[int, int]] = []
        """The formulas whose stored value is 0."""
        self.calculated = False
        """Whether any formula has a stored value other than 0."""
        self._styles, self._lengths = styles, lengths
        self._row = self._down = self._across = 0
        self._cell: Attributes = {}
        self._inside: dict[str, int] = {}
        self._text: list[str] = []
        walk(part, self._opened, self._text.append)
        if self._inside:
            self._finish_cell()

    @property
    def is_sparse(self) -> bool:
        return self.height * self.width > max(_FEW_CELLS, 2 * len(self.downs) * len(self.acrosses))

    def places(self) -> tuple[Sequence[int], Sequence[int]]:
        """The rows and the columns that calamine is given."""
        if self.is_sparse:
            return sorted(set(self.downs)), sorted(self.acrosses)
        return range(self.height), range(self.width)

    def _opened(self, tag: str, attributes: Attributes) -> None:
        if ":" in tag:
            tag = local(tag)
        if tag in ("v", "f", "is"):
            self._inside[tag] = len(self._text)
            return
        if tag not in ("c", "row", "mergeCell", "extLst") and "v" not in self._inside:
            return
        if self._inside:
            self._finish_cell()
        if tag == "c":
            self._cell = attributes
            if place := attributes.get("r"):
                letters = place.rstrip("0123456789")
                self._down, self._across = int(place[len(letters) :]), _gaps.column_number(letters)
            else:
                self._down, self._across = self._row, self._across + 1
        elif tag == "row":
            self._row, self._across = int(attributes.get("r", self._row + 1)), 0
        elif tag == "mergeCell" and (ends := _RANGE.fullmatch(attributes.get("ref", ""))):
            left, top, right, bottom = ends.groups()
            self.merged.append(
                Span(
                    int(top) - 1,
                    int(bottom),
                    _gaps.column_number(left) - 1,
                    _gaps.column_number(right),
                )
            )
        elif tag == "extLst":
            self._down = 0  # Extensions have formulas too, which belong to no cell.

    def _finish_cell(self) -> None:
        inside, kind = self._inside, self._cell.get("t", "n")
        value = "".join(self._text[inside["v"] :]).strip() if "v" in inside else ""
        formula, is_text = "f" in inside, "is" in inside or (kind == "str" and "v" in inside)
        inside.clear()
        self._text.clear()
        if not self._down or not (value or formula or is_text or kind == "e"):
            return
        if self._down > self.height:
            self.height = self._down
        if self._across > self.width:
            self.width = self._across
        place = (self._down - 1, self._across - 1)
        self.acrosses.add(place[1])
        if not self.downs or self.downs[-1] != place[0]:
            self.downs.append(place[0])
        if kind == "s" and value:
            self.letters += self._lengths[int(value)]
        elif kind == "e":
            self.special[place] = error_cell(value)
        elif not value and not is_text:
            self.special[place] = NOT_CALCULATED
        elif kind == "n" and value and (shown := self._styles.get(self._cell.get("s", "0"))):
            self.special[place] = shown(float(value))
        if formula and (kind, value) == ("n", "0"):
            self.zeros.append(place)
        elif formula and value:
            self.calculated = True


def sheets(archive: ZipFile, data: bytes) -> Iterator[Sheet]:
    """The sheets of an xlsx workbook. `archive` is `data` opened as a zip file."""
    package = _package.Package(archive)
    styles = _styles(archive.open(package.styles)) if package.styles else {}
    lengths = _string_lengths(archive.open(package.strings)) if package.strings else []
    entries = _package.elements(archive.open(package.workbook), "sheet", "calcPr", "workbookPr")
    stale = any(entry.get("fullCalcOnLoad") in ("1", "true") for _, entry in entries)
    from_1904 = any(entry.get("date1904") in ("1", "true") for _, entry in entries)
    surveys: dict[str, _Survey] = {}
    # Opened only once every sheet has passed.
    book = cache(partial(_opened_by_calamine, data, surveys, from_1904))

    def first_rows(number: int, survey: _Survey, count: int) -> Rows:
        return _laid_out(book().get_sheet_by_name(str(number)), survey, count)

    allowance = limits.Allowance()
    for tag, entry in entries:
        if tag != "sheet" or not entry.get("id"):
            continue
        path = package.targets[entry["id"]]
        if path in surveys:
            raise ValueError("Two sheets share their cells.")
        survey = surveys[path] = _Survey(archive.open(path), styles, lengths)
        allowance.take(survey.height, survey.width, survey.letters)
        if stale and not survey.calculated:
            # Programs that cannot calculate store 0 for every formula, and ask Excel to redo it.
            survey.special |= dict.fromkeys(survey.zeros, NOT_CALCULATED)
        if survey.height:
            hidden = entry.get("state", "visible") != "visible"
            rows = partial(first_rows, len(surveys), survey)
            yield Sheet(entry["name"], hidden, survey.height, rows, survey.merged)


def _opened_by_calamine(data: bytes, surveys: dict[str, _Survey], from_1904: bool) -> Any:
    """The sheets are named by their numbers, from one on."""
    from python_calamine import CalamineWorkbook

    with ZipFile(io.BytesIO(data)) as archive:
        contents = {}
        for number, (path, survey) in enumerate(surveys.items(), 1):
            if survey.is_sparse:
                contents[number] = _gaps.closed_up(archive.open(path), *survey.places())
            elif survey.height:
                contents[number] = archive.read(path)
        copy = _package.Package(archive).plain_copy(contents, from_1904)
    return CalamineWorkbook.from_filelike(copy)


def _laid_out(sheet: Any, survey: _Survey, count: int) -> Rows:
    rows: Rows = [[]] * count
    downs, acrosses = survey.places()
    wanted = bisect_left(downs, count)
    top, left = sheet.start or (wanted, 0)
    if top < wanted:
        for down, values in zip(downs[top:], sheet.to_python(nrows=wanted - top), strict=False):
            if values.count("") == len(values):
                continue
            if survey.is_sparse:
                rows[down] = _spread(values, acrosses[left:])
            else:
                rows[down] = [*[""] * left, *map(as_cell, values)]
    for (down, across), cell in survey.special.items():
        if down < count:
            if across >= len(rows[down]):
                rows[down] = rows[down] + [""] * (across + 1 - len(rows[down]))
            rows[down][across] = cell
    return rows


def _spread(values: Sequence[Any], acrosses: Sequence[int]) -> list[Cell]:
    """A row whose gaps were closed up, with its cells back in their places."""
    row: list[Cell] = []
    for across, value in zip(acrosses, values, strict=False):
        if value != "":
            row += [*[""] * (across - len(row)), as_cell(value)]
    return row
