"""A forgiving table reader: finds the header, and reads columns as numbers, dates or words."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import compress, pairwise
from typing import TYPE_CHECKING, Any, Self, cast

import numpy as np

from pmcore.arrays import Floats
from pmcore.errors import InputError
from pmcore.sheets import FORMULA_MARKS
from pmcore.tables import (
    _headers,
    _spills,
    _subtotals,
    _totals,
    cells,
    code_pages,
    delimited,
    frames,
    limits,
    workbooks,
)
from pmcore.tables.cells import Cell
from pmcore.tables.questions import Question, UnclearError
from pmcore.text import counted
from pmcore.units import _heads_plain_money

if TYPE_CHECKING:
    from pandas import DataFrame

DECIMAL_MARKS = {".": "Point: 1,250.5", ",": "Comma: 1.250,5"}
_SUMMARY = re.compile(r"(grand |sub)?(totals?|sum|summe|gesamt|average|mean):?", re.IGNORECASE)
_CAMEL_HUMP = re.compile(
    r"(?<=[a-z])(?=[A-Z][a-z])|(?<=[a-z]{2})(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})"
)
# Accents, and the vowel points of Hebrew and Arabic. In other scripts a mark makes another letter.
_ACCENT = re.compile("[\u0300-\u036f\u0591-\u05bd\u05bf-\u05c7\u064b-\u0652]")
_RULE = re.compile(r"[-=_+: ]{3,}|```\w*")


def simplified(text: str) -> str:
    """Lower-case words without accents or punctuation, for matching names.

    >>> simplified("OperatingHours_(h)"), simplified("Situação"), simplified("pressID")
    ('operating hours h', 'situacao', 'press id')
    >>> simplified("ДатаНачала"), simplified("ポンプ（番号）")
    ('дата начала', 'ポンプ 番号')
    """
    if text.isascii():
        return " ".join(re.findall(r"[^\W_]+", _CAMEL_HUMP.sub(" ", text).casefold()))
    text = unicodedata.normalize("NFC", _ACCENT.sub("", unicodedata.normalize("NFKD", text)))
    # The humps are found in a copy that has only each letter's case.
    cases = "".join("A" if c.isupper() else "a" if c.islower() else " " for c in text)
    humps = [0, *(hump.start() for hump in _CAMEL_HUMP.finditer(cases)), len(text)]
    text = " ".join(text[start:end] for start, end in pairwise(humps)).casefold()
    return " ".join("".join(c if _is_in_a_word(c) else " " for c in text).split())


def _is_in_a_word(character: str) -> bool:
    """Whether a character is part of a word.

    Thai and Indian scripts write their vowels as marks.
    """
    return character.isalnum() or unicodedata.category(character) in ("Mn", "Mc")


def some_rows(numbers: Sequence[int]) -> str:
    shown = ", ".join(map(str, numbers[:8]))
    if len(numbers) > 8:
        shown += ", …"
    return f"{'rows' if len(numbers) > 1 else 'row'} {shown}"


@dataclass
class Table:
    columns: Mapping[str, Sequence[Cell]]
    row_numbers: list[int]
    """The number of each row, as a spreadsheet would show it."""
    notes: list[str] = field(default_factory=list)
    separator: str | None = None
    decimal: str | None = None
    code_pages: tuple[str, ...] = ()
    """The code pages that the text could be in, with the one that was used first."""

    def only(self, kept: Any) -> Self:
        columns = {name: tuple(compress(column, kept)) for name, column in self.columns.items()}
        return replace(self, columns=columns, row_numbers=list(compress(self.row_numbers, kept)))

    def sample(self, name: str) -> list[Cell]:
        """Filled cells from all along a column."""
        if name not in self._samples:
            filled = [cell for cell in self.columns[name] if cell != ""]
            self._samples[name] = filled[:: len(filled) // 100 + 1]
        return self._samples[name]

    @cached_property
    def _samples(self) -> dict[str, list[Cell]]:
        return {}

    def mostly(self, name: str, test: Callable[[Cell], bool]) -> bool:
        sample = self.sample(name)
        return bool(sample) and sum(map(test, sample)) >= len(sample) / 2

    def texts(self, name: str) -> list[str]:
        """A column as text, without the apostrophe that keeps a CSV cell from being a formula."""
        known = {cell: cells.as_text(cell) for cell in set(self.columns[name])}
        for cell, text in known.items():
            if text.startswith("'") and text[1:].startswith(FORMULA_MARKS):
                known[cell] = text[1:]
        return [known[cell] for cell in self.columns[name]]

    def labels(self, name: str) -> list[str]:
        """A column of names, in which one space is like any other run of white space."""
        texts = self.texts(name)
        known = {text: " ".join(text.split()) for text in set(texts)}
        return [known[text] for text in texts]

    def code_page_doubts(self, *names: str | None) -> list[Question]:
        """A question, if the names in these columns depend on a doubtful code page."""
        if len(self.code_pages) < 2:
            return []
        texts = (text for name in names if name for text in dict.fromkeys(self.texts(name)))
        return code_pages.doubts([t for t in texts if not t.isascii()], self.code_pages)

    def blank(self, name: str) -> Any:
        return np.array([cell == "" for cell in self.columns[name]])

    def numbers(self, name: str, one_unit: bool = True, notes: list[str] | None = None) -> Floats:
        """NaN where a cell is blank or is not a number."""
        column = cells.Numbers(self.columns[name])
        if one_unit and len(column.units) > 1:
            raise InputError(f"Column '{name}' mixes units. Convert it to one unit.")
        mark = self.decimal or column.mark
        if mark is None and column.doubtful:
            by_convention = "." if self.separator == "," else None
            by_heading = column._mark_if_money if _heads_plain_money(name) else None
            mark = column._mark_of_money or self._mark_elsewhere or by_heading or by_convention
            if mark is None:
                row = self.row_numbers[self.columns[name].index(column.doubtful)]
                which = f"Which decimal mark does the file use, as in '{column.doubtful}'?"
                raise UnclearError(
                    f"Row {row}, column '{name}': is the mark in '{column.doubtful}' a decimal "
                    "mark or a thousands mark? Choose the decimal mark.",
                    # Three digits follow the mark in every cell, so it likelier marks thousands.
                    Question("decimal", which, DECIMAL_MARKS, ".,"["." in column.doubtful]),
                )
            role = "decimal" if mark in column.doubtful else "thousands"
            notes = self.notes if notes is None else notes
            notes.append(f"The mark in '{column.doubtful}' was read as a {role} mark.")
        values = np.array(column.values(mark or "."))
        return np.where(np.isinf(values), np.nan, values)

    @cached_property
    def _mark_elsewhere(self) -> str | None:
        numeric = [name for name in self.columns if self.mostly(name, cells.is_number)]
        return cells.decimal_evidence(cell for name in numeric for cell in self.sample(name))

    def fault(self, index: int, name: str, problem: str) -> str:
        text = cells.as_text(self.columns[name][index])
        content = f"'{text:.40}' {problem}" if text else "the cell is empty"
        if text == cells.NOT_CALCULATED:
            content = "the formula has no stored value, so open the workbook and save it again"
        elif cells.is_error(text):
            content = f"the cell holds the error {text}"
        return f"Row {self.row_numbers[index]}, column '{name}': {content}."

    def refuse(self, wrong: Any, name: str, problem: str) -> None:
        """Name the first of the `wrong` cells, if there is one."""
        rows = np.flatnonzero(wrong)
        if len(rows):
            more = f" So it is in {counted(len(rows) - 1, 'more row')}." if len(rows) > 1 else ""
            raise InputError(f"{self.fault(rows[0], name, problem)}{more} Correct the file.")

    def refuse_errors(self, name: str) -> None:
        if errors := set(filter(cells.is_error, set(self.columns[name]))):
            self.refuse([cell in errors for cell in self.columns[name]], name, "")


def sheet_names(data: bytes) -> list[str]:
    limits.check_bytes(len(data))
    return list(workbooks.read_sheets(data)) if workbooks.is_workbook(data) else []


def _sheet_rows(
    sheets: workbooks.Workbook, sheet: str | None, notes: list[str]
) -> Sequence[Sequence[Cell]]:
    try:
        return sheets._rows(workbooks.choose_sheet(sheets, sheet, notes))
    except UnclearError as error:
        longest = max(sheets, key=lambda name: sheets._sheets[name].height)
        which = Question("sheet", "Which sheet is it?", {name: name for name in sheets}, longest)
        raise UnclearError(str(error), which) from None


def read_table(
    data: "bytes | DataFrame",
    familiarity: Callable[[str], int],
    *,
    sheet: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    header_row: int | None = None,
    decimal: str | None = None,
) -> Table:
    """`familiarity` scores a cell as a column name. A `header_row` of 0 says there is no header."""
    if decimal not in (None, ".", ","):
        raise InputError(f"The decimal mark must be '.' or ',', not {decimal!r}.")
    if not isinstance(data, bytes | bytearray):
        return _from_frame(data, decimal)
    limits.check_bytes(len(data))
    data = bytes(data)
    notes: list[str] = []
    text = ""
    if workbooks.is_workbook(data):
        sheets = workbooks._opened(data, encoding, notes)
        rows, pages = _sheet_rows(sheets, sheet, notes), sheets._code_pages
    else:
        pages = (encoding,) if encoding else code_pages.likely_encodings(data, notes)
        text = code_pages.decode(data, pages[0], notes)
        rows, separator = delimited.read_rows(text, separator)
    filled = {number: row for number, row in enumerate(rows, 1) if row.count("") < len(row)}
    if not filled:
        raise InputError("The file is empty.")
    if header_row is None:
        header_row = _headers.header_row(filled, familiarity, separator == " ")
    elif header_row and header_row not in filled:
        raise InputError(f"Row {header_row} is empty, so it cannot be the header.")
    header = filled.get(header_row, [])
    body = _body(filled, header_row, notes)
    if header and separator is not None:
        _check_widths(body, header, separator)
    if text and len(header) > 1 and separator == ",":
        _mend_spills(body, header, text, notes)
    limits.check_extent(len(body), max(map(len, (header, *body.values()))), slack=0)
    numbers = list(body)
    columns = _without_totals(_columns(header, list(body.values())), numbers, notes)
    return Table(_named(header, columns), numbers, notes, separator, decimal, pages)


def _from_frame(frame: "DataFrame", decimal: str | None) -> Table:
    header, body = frames.cells_of(frame)
    filled = [row.count("") < len(row) for row in zip(*body, strict=True)]
    numbers = list(compress(range(1, len(frame) + 1), filled))
    notes: list[str] = []
    columns = {place: tuple(compress(column, filled)) for place, column in enumerate(body)}
    named = _named(header, _without_totals(columns, numbers, notes))
    return Table(named, numbers, notes, decimal=decimal)


def _columns(header: Sequence[Cell], rows: Sequence[Sequence[Cell]]) -> dict[int, Sequence[Cell]]:
    """The columns by index.

    One long row, as with a stray cell, does not lengthen all the others.
    """
    usual = sorted(map(len, rows))[len(rows) * 9 // 10 - 1]
    empty = [""] * usual
    even = (row if len(row) == usual else [*row[:usual], *empty[len(row) :]] for row in rows)
    columns: dict[int, Sequence[Cell]] = dict(enumerate(zip(*even, strict=True)))
    further: defaultdict[int, list[Cell]] = defaultdict(lambda: [""] * len(rows))
    for index, row in enumerate(rows):
        for place in range(usual, len(row)):
            if row[place] != "":
                further[place][index] = row[place]
    named = {place for place in range(usual, len(header)) if header[place] != ""}
    return columns | {place: tuple(further[place]) for place in sorted(named | further.keys())}


def _without_totals(
    columns: Mapping[int, Sequence[Cell]], numbers: list[int], notes: list[str]
) -> Mapping[int, Sequence[Cell]]:
    """Leave out the rows of totals, and remove their row numbers from `numbers`."""
    values = list(columns.values())
    if indices := _subtotals.rows_of_sums(values):
        rows = some_rows([numbers[index] for index in indices])
        notes.append(f"Skipped {rows}: subtotals and a total, as they add up the rows above.")
    elif (index := _totals.total_row(values, numbers, notes)) is not None:
        indices = [index]
    else:
        return columns
    skipped = set(indices)
    kept = [index not in skipped for index in range(len(numbers))]
    numbers[:] = compress(numbers, kept)
    return {place: tuple(compress(column, kept)) for place, column in columns.items()}


def _named(header: Sequence[Cell], body: Mapping[int, Sequence[Cell]]) -> dict[str, Sequence[Cell]]:
    columns: dict[str, Sequence[Cell]] = {}
    for position, column in body.items():
        name = " ".join(cells.as_text(header[position]).split()) if position < len(header) else ""
        if name or column.count("") < len(column):
            name = name or f"Column {position + 1}"
            columns[f"{name} ({position + 1})" if name in columns else name] = column
    return columns


def _mend_spills(
    body: dict[int, Sequence[Cell]], header: Sequence[Cell], text: str, notes: list[str]
) -> None:
    # Every cell of a text file is text.
    rows = _spills.mended(cast(_spills.Row, header), cast(dict[int, _spills.Row], body), text)
    if rows:
        body.update(rows)
        notes.append(
            f"In {some_rows(list(rows))}, a number was cut in two by its thousands comma, and was "
            "read as one."
        )


def _body(
    rows: Mapping[int, Sequence[Cell]], header_row: int, notes: list[str]
) -> dict[int, Sequence[Cell]]:
    body, header = {}, rows.get(header_row)
    skipped: dict[str, list[int]] = {}
    named = max((place + 1 for place, name in enumerate(header or ()) if name != ""), default=0)
    for number, row in rows.items():
        first = row[0] if row[0] != "" else next(cell for cell in row if cell != "")
        lead = first if isinstance(first, str) else "0"
        if number <= header_row:
            reason = "above the header" if number < header_row else None
        elif row == header:
            reason = "the header again"
        elif named and row[0] == "" and all(cell == "" for cell in row[: named + 1]):
            reason = "a stray cell beside the table"
        elif lead[0] == "#" and lead[1:2] in " #" and not any(map(cells.is_value, row[1:])):
            reason = "a comment"
        elif not lead[0].isdigit() and _SUMMARY.fullmatch(lead):
            reason = "a total"
        elif lead[0] in "-=_`" and _RULE.fullmatch("".join(map(str, row))):
            reason = "a ruled line"
        else:
            body[number], reason = row, None
        if reason:
            skipped.setdefault(reason, []).append(number)
    for reason, numbers in skipped.items():
        notes.append(f"Skipped {some_rows(numbers)}: {reason}.")
    if not body:
        raise InputError("The file has no rows of data below its header.")
    return body


def _check_widths(body: dict[int, Sequence[Cell]], header: Sequence[Cell], separator: str) -> None:
    for number, row in body.items():
        if any(row[len(header) :]) or (separator == " " and len(row) != len(header)):
            raise InputError(
                f"Row {number} has {counted(len(row), 'cell')}, but the header has {len(header)}. "
                "Put quotation marks around any value that holds the separator, and name every "
                "column."
            )
