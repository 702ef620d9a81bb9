"""Rows from text, with whatever separator it was saved."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable
from itertools import islice

from pmcore.errors import InputError
from pmcore.tables import limits
from pmcore.tables.cells import is_number, is_value

SEPARATORS = {
    "\t": "tabs",
    ";": "semicolons",
    "|": "bars",
    ",": "commas",
    " ": "spaces",
    "": "none",
}
_END = "\x01"
"""A last line that no decoded text holds. An unclosed quotation takes it in."""


def _split(lines: Iterable[str], separator: str, strict: bool = False) -> Iterable[list[str]]:
    if separator == " ":
        return (line.split() for line in lines)
    return csv.reader(lines, delimiter=separator or "\x1f", skipinitialspace=True, strict=strict)


def _first_rows(text: str, lines: list[str], separator: str) -> list[list[str]]:
    """Whole records where the quoting is sound under this separator, else line by line."""
    try:
        return list(islice(filter(None, _split(io.StringIO(text), separator, True)), 200))
    except csv.Error:
        return [next(iter(_split([line[:10_000]], separator))) for line in lines]


def _detect_separator(text: str) -> str:
    lines = list(islice((line.rstrip("\n") for line in io.StringIO(text) if line.strip()), 200))
    if not lines:
        return ""
    without_header = []
    for separator in "\t;|,":
        rows = _first_rows(text, lines, separator)
        split = [[cell.strip() for cell in row] for row in rows if len(row) > 1]
        data = [row for row in split if any(map(is_value, row))]
        if not data or len(split) < sum(any(map(is_value, row)) for row in rows) / 2:
            continue
        width = Counter(map(len, data)).most_common(1)[0][0]
        if any(len(row) >= width and not any(map(is_value, row)) for row in split):
            return separator
        without_header.append(separator)
    body = [line.strip().strip('"') for line in lines[len(lines) // 2 :]]
    # One column of numbers with decimal commas or thousands marks has a header but no separator.
    if not is_value(lines[0].strip().strip('"')) and sum(map(is_number, body)) > len(body) / 2:
        return ""
    if without_header:
        return without_header[0]
    spaced = [line for line in body if not is_value(line) and any(map(is_number, line.split()))]
    return " " if len(spaced) > len(body) / 2 else ""


def read_rows(text: str, separator: str | None) -> tuple[list[list[str]], str]:
    """The rows, and the separator that was used."""
    limits.check_extent(text.count("\n"))
    if declared := re.match(r'"?sep=(.)"?\n', text, re.IGNORECASE):
        separator = separator or declared[1]
        text = text[declared.end() - 1 :]
    if separator is None:
        separator = _detect_separator(text[:1_000_000])
    if len(separator) > 1 or separator in ('"', "\n"):
        raise InputError(f"The separator must be a single character, not {separator!r}.")
    try:
        rows = _split(io.StringIO(text), separator, strict=True)
        return [[cell.strip() for cell in row] for row in rows], separator
    except csv.Error:
        return _loosely_quoted(text, separator), separator


def _loosely_quoted(text: str, separator: str) -> list[list[str]]:
    """Text that is not valid CSV. That is harmless, unless a quotation mark swallows rows."""
    rows: list[list[str]] = []
    try:
        for row in _split(io.StringIO(f"{text}\n{_END}"), separator):
            rows.append([cell.strip() for cell in row])
            if any("\n" in cell and _holds_rows(cell, separator, len(row)) for cell in row):
                raise _unclosed(len(rows))
    except csv.Error:
        raise _unclosed(len(rows) + 1) from None
    return rows[:-1]


def _holds_rows(cell: str, separator: str, width: int) -> bool:
    later = [line.split(separator or "\n") for line in cell.split("\n")[1:]]
    return cell.endswith(_END) or any(len(r) >= width and any(map(is_value, r)) for r in later)


def _unclosed(row: int) -> InputError:
    return InputError(f"Row {row} opens a quotation mark that is not closed. Remove or close it.")
