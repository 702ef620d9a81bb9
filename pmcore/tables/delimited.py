"""Rows from text, with whatever separator it was saved."""

import csv
import io
import re

from pmcore.errors import InputError
from pmcore.tables import _separators, limits
from pmcore.tables.cells import is_value

SEPARATORS = {
    "\t": "tabs",
    ";": "semicolons",
    "|": "bars",
    ",": "commas",
    " ": "spaces",
    "": "none",
}
_END = "\x01"
"""A marker that is added as a last line. If it goes missing, a quotation was never closed."""


def read_rows(text: str, separator: str | None) -> tuple[list[list[str]], str]:
    """The rows, and the separator that was used."""
    limits.check_extent(text.count("\n"))
    if declared := re.match(r'"?sep=(.)"?\n', text, re.IGNORECASE):
        separator = separator or declared[1]
        text = text[declared.end() - 1 :]
    if separator is None:
        separator = _separators.detect(text[:1_000_000])
    if len(separator) > 1 or separator in ('"', "\n"):
        raise InputError(f"The separator must be a single character, not {separator!r}.")
    try:
        rows = _separators.split(io.StringIO(text), separator, strict=True)
        return [[cell.strip() for cell in row] for row in rows], separator
    except csv.Error:
        return _loosely_quoted(text, separator), separator


def _loosely_quoted(text: str, separator: str) -> list[list[str]]:
    """Read text that is not valid CSV. That is harmless, unless a quotation mark swallows rows."""
    rows: list[list[str]] = []
    try:
        for row in _separators.split(io.StringIO(f"{text}\n{_END}"), separator):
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
