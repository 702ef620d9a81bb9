"""Rows from text, in whatever encoding and with whatever separator it was saved."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterable
from itertools import islice

from pmcore.errors import InputError
from pmcore.records import limits
from pmcore.records.cells import is_number, is_value

SEPARATORS = {
    "\t": "tabs",
    ";": "semicolons",
    "|": "bars",
    ",": "commas",
    " ": "spaces",
    "": "none",
}
ENCODINGS = ("utf-8", "utf-16", "cp1252", "cp1250", "cp1251", "cp1254", "cp932", "gb18030")
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\x1a"))


def decode(data: bytes, encoding: str | None, notes: list[str]) -> str:
    encoding = encoding or _detect_encoding(data, notes)
    try:
        text = data.decode(encoding)
    except (UnicodeError, LookupError):
        raise InputError(
            f"The file cannot be read as {encoding}. Choose another encoding."
        ) from None
    text = text.rstrip("\0")
    if re.search(r"[\x00-\x08]", text) or text.startswith(("%PDF", "<?xml", "<html", "<!DOC")):
        raise InputError("This is not a table. Use CSV, TSV, xlsx, xls or ods.")
    return (
        text.translate(_INVISIBLE).replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    )


def _detect_encoding(data: bytes, notes: list[str]) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:400]
    if start.count(0) > len(start) / 4:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        from charset_normalizer import from_bytes

        # Only the lines with unusual letters say anything about the code page.
        telling = b"\n".join(islice((x for x in data.splitlines() if not x.isascii()), 200))
        matches = list(from_bytes(telling, cp_isolation=list(ENCODINGS[2:])))
        western = [m for m in matches if "cp1252" in m.could_be_from_charset]
        as_likely = western and western[0].chaos <= matches[0].chaos
        encoding = "cp1252" if as_likely else matches[0].encoding if matches else "latin-1"
        notes.append(f"The text is not UTF-8 and was read as {encoding}. Check accented letters.")
        return encoding
    return "utf-8"


def _split(lines: Iterable[str], separator: str) -> Iterable[list[str]]:
    if separator == " ":
        return (line.split() for line in lines)
    return csv.reader(lines, delimiter=separator or "\x1f", skipinitialspace=True)


def _detect_separator(lines: list[str]) -> str:
    without_header = []
    for separator in "\t;|,":
        rows = [next(iter(_split([line[:10_000]], separator))) for line in lines]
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
        lines = list(islice((line.rstrip("\n") for line in io.StringIO(text) if line.strip()), 200))
        separator = _detect_separator(lines) if lines else ""
    if len(separator) > 1 or separator in ('"', "\n"):
        raise InputError(f"The separator must be a single character, not {separator!r}.")
    rows: list[list[str]] = []
    try:
        for row in _split(io.StringIO(text), separator):
            rows.append([cell.strip() for cell in row])
    except csv.Error:
        raise _unclosed(len(rows) + 1) from None
    if '"' in text:
        for number, row in enumerate(rows, 1):
            if any("\n" in cell and _holds_rows(cell, separator, len(row), text) for cell in row):
                raise _unclosed(number)
    return rows, separator


def _holds_rows(cell: str, separator: str, width: int, text: str) -> bool:
    """Whether a cell of several lines is really the rows swallowed by a stray quotation mark."""
    later = cell.split("\n")[1:]
    cells = [line.split(separator or "\n") for line in later]
    return all(len(row) >= width and any(map(is_value, row)) for row in cells) or (
        text.rstrip().endswith(later[-1])
    )


def _unclosed(row: int) -> InputError:
    return InputError(f"Row {row} opens a quotation mark that is not closed. Remove or close it.")
