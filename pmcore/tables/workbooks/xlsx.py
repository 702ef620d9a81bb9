"""Sheets of an xlsx file.

Calamine reads the values. It lays a sheet out in full, aborting the process if memory runs out,
and tells nothing of errors, formulas or formats; so each sheet is surveyed first.
"""

import io
import posixpath
import re
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache, partial
from typing import IO, Any
from zipfile import ZipFile

from pmcore.tables import limits
from pmcore.tables.cells import NOT_CALCULATED, Cell
from pmcore.tables.workbooks.grid import Rows, Sheet, Shown, Span, as_cell, error_cell, shown_as
from pmcore.tables.workbooks.markup import Attributes, local, walk

_BUILT_IN_FORMATS = {"9": "0%", "10": "0.00%", "46": "[h]:mm:ss"}
_RANGE = re.compile(r"([A-Z]+)(\d+):([A-Z]+)(\d+)", re.IGNORECASE)


@lru_cache(maxsize=2**14)
def _column(letters: str) -> int:
    """Counted from one."""
    if not re.fullmatch(r"[A-Za-z]{1,7}", letters):
        raise ValueError("Not a column.")
    return sum((ord(letter) - 64) * 26**i for i, letter in enumerate(letters.upper()[::-1]))


def _elements(part: IO[bytes], *tags: str) -> list[tuple[str, Attributes]]:
    found = []

    def opened(tag: str, attributes: Attributes) -> None:
        if attributes and local(tag) in tags:
            found.append((local(tag), {local(key): text for key, text in attributes.items()}))

    walk(part, opened)
    return found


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
        self.special: dict[tuple[int, int], Cell] = {}
        self.merged: list[Span] = []
        self.zeros: list[tuple[int, int]] = []
        """The formulas whose stored value is 0."""
        self.calculated = False
        """Whether any formula has another."""
        self._styles, self._lengths = styles, lengths
        self._row = self._down = self._across = 0
        self._cell: Attributes = {}
        self._inside: dict[str, int] = {}
        self._text: list[str] = []
        walk(part, self._opened, self._text.append)
        if self._inside:
            self._finish_cell()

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
                self._down, self._across = int(place[len(letters) :]), _column(letters)
            else:
                self._down, self._across = self._row, self._across + 1
        elif tag == "row":
            self._row, self._across = int(attributes.get("r", self._row + 1)), 0
        elif tag == "mergeCell" and (ends := _RANGE.fullmatch(attributes.get("ref", ""))):
            left, top, right, bottom = ends.groups()
            self.merged.append(Span(int(top) - 1, int(bottom), _column(left) - 1, _column(right)))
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
    from python_calamine import CalamineWorkbook

    paths = {path.replace("\\", "/").lower(): path for path in archive.namelist()}

    def part(path: str) -> IO[bytes]:
        path = posixpath.normpath(posixpath.join("/xl", path)).lower().replace("/xl/xl/", "/xl/")
        return archive.open(paths[path.lstrip("/")])

    styles = _styles(part("styles.xml")) if "xl/styles.xml" in paths else {}
    lengths = _string_lengths(part("sharedStrings.xml")) if "xl/sharedstrings.xml" in paths else []
    links = _elements(part("_rels/workbook.xml.rels"), "Relationship")
    targets = {link["Id"]: link["Target"] for _, link in links}
    entries = _elements(part("workbook.xml"), "sheet", "calcPr")
    stale = any(entry.get("fullCalcOnLoad") in ("1", "true") for _, entry in entries)
    # Opened only once every sheet has passed.
    book = cache(lambda: CalamineWorkbook.from_filelike(io.BytesIO(data)))

    def first_rows(name: str, survey: _Survey, count: int) -> Rows:
        return _laid_out(book().get_sheet_by_name(name), survey, count)

    allowance, seen = limits.Allowance(), set()
    for tag, entry in entries:
        if tag != "sheet" or not entry.get("id"):
            continue
        content = part(targets[entry["id"]])
        if content.name in seen:
            raise ValueError("Two sheets share their cells.")
        seen.add(content.name)
        survey = _Survey(content, styles, lengths)
        allowance.take(survey.height, survey.width, survey.letters)
        if stale and not survey.calculated:
            # Programs that cannot calculate store 0 for every formula, and ask Excel to redo it.
            survey.special |= dict.fromkeys(survey.zeros, NOT_CALCULATED)
        if survey.height:
            name, hidden = entry["name"], entry.get("state", "visible") != "visible"
            yield Sheet(
                name, hidden, survey.height, partial(first_rows, name, survey), survey.merged
            )


def _laid_out(sheet: Any, survey: _Survey, count: int) -> Rows:
    empty: list[Cell] = [""] * survey.width
    rows = [empty] * count
    top, left = sheet.start or (count, 0)
    if top < count:
        for down, values in enumerate(sheet.to_python(nrows=count - top), top):
            if values.count("") < len(values):
                rows[down] = [*empty[:left], *map(as_cell, values), *empty[left + len(values) :]]
    for (down, across), cell in survey.special.items():
        if down < count:
            if rows[down] is empty:
                rows[down] = empty.copy()
            rows[down][across] = cell
    return rows
