"""Which separator a text has: the one that splits its header and most of its rows."""

import csv
import io
from collections import Counter
from collections.abc import Iterable
from itertools import islice
from typing import NamedTuple

from pmcore.tables.cells import is_number, is_value

_LINES = 200
_CELLS = 200


class Trial(NamedTuple):
    """What one separator makes of the first rows."""

    separator: str
    split: float
    """The share of the rows that it splits."""
    data: float
    """The share of the rows in which the separator splits off a number or a date."""
    lead: int | None
    """By how many such rows outnumber the others below the header. None without a header."""
    even: float
    """The share of the rows that have the usual number of cells."""


def split(lines: Iterable[str], separator: str, strict: bool = False) -> Iterable[list[str]]:
    if separator == " ":
        return (line.split() for line in lines)
    return csv.reader(lines, delimiter=separator or "\x1f", skipinitialspace=True, strict=strict)


def _first_rows(text: str, lines: list[str], separator: str) -> list[list[str]]:
    """The first rows, read as CSV if the quoting is valid with this separator, or else line by
    line.
    """
    try:
        return list(islice(filter(None, split(io.StringIO(text), separator, True)), _LINES))
    except csv.Error:
        return [next(iter(split([line[:10_000]], separator))) for line in lines]


def _tried(separator: str, rows: list[list[str]]) -> Trial:
    widths = [len(row) for row in rows]
    parted = [n for n, width in enumerate(widths) if width > 1]
    if not parted:
        return Trial(separator, 0, 0, None, 0)
    data = {n for n in parted if any(is_value(cell.strip()) for cell in rows[n][:_CELLS])}
    usual = Counter(widths[n] for n in sorted(data) or parted).most_common(1)[0][0]
    header = next((n for n in parted if widths[n] >= usual and n not in data), len(rows))
    below, lead = len(rows) - header - 1, None
    if data_below := sum(n > header for n in data):
        splits_most = 2 * sum(n > header for n in parted) >= below
        lead = 2 * data_below - below if splits_most else None
    # Two cells a row may be one column of prose, unless the first line is split as well.
    even = widths.count(usual) if usual > 2 or widths[0] == usual else 0
    return Trial(separator, len(parted) / len(rows), len(data) / len(rows), lead, even / len(rows))


def detect(text: str) -> str:
    """Detect the separator. The comma loses a tie, since it is also found inside numbers."""
    lines = list(islice((line.rstrip("\n") for line in io.StringIO(text) if line.strip()), _LINES))
    if not lines:
        return ""
    trials = [_tried(separator, _first_rows(text, lines, separator)) for separator in "\t;|,"]
    most_data, most_split = max(t.data for t in trials), max(t.split for t in trials)
    with_data = [t for t in trials if t.data and 2 * t.data >= most_data]
    if headed := [t for t in with_data if t.lead is not None]:
        best = max(headed, key=lambda t: t.lead or 0)
        # Notes in a table of words may hold the only numbers.
        if best.data > 0.5 or not any(t.even > 0.9 > best.split for t in trials):
            return best.separator
    body = [line.strip().strip('"') for line in lines[len(lines) // 2 :]]
    # One column of numbers with decimal commas or thousands marks has a header but no separator.
    if not is_value(lines[0].strip().strip('"')) and sum(map(is_value, body)) > len(body) / 2:
        return ""
    lone_values = sum(is_value(line.strip()) for line in lines) / len(lines)
    for trial in with_data:
        if 2 * trial.split > max(most_split, lone_values) and trial.split > 0.25:
            return trial.separator
    of_words = max(trials, key=lambda t: t.even)
    if of_words.even > 0.5:
        return of_words.separator
    spaced = [line for line in body if not is_value(line) and any(map(is_number, line.split()))]
    return " " if len(spaced) > len(body) / 2 else ""
