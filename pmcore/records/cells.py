"""Numbers and dates as people write them. A whole column decides what one cell leaves open."""

import math
import re
import unicodedata
from collections.abc import Iterable, Sequence
from datetime import UTC, date, datetime, time
from typing import Any, NamedTuple, TypeAlias

from pmcore.errors import InputError
from pmcore.records.model import UnclearError

Cell: TypeAlias = str | float | datetime

DATE_ORDERS = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}
_DRESSED = re.compile(
    r"'?[$€£¥]?\s*([-+]?[\d.,][\d.,' ]*?(?:e[-+]?\d+)?)\s*"
    r"(%|[$€£¥]|h|hrs?|hours?|d|days?|months?|km|cycles?)?",
    re.IGNORECASE | re.ASCII,
)
_SPELLINGS = {
    mark: re.compile(
        rf"[-+]?(?:\d*|[1-9]\d{{0,2}}(?:[{group}' ]\d{{3}})+|[1-9]\d?(?:,\d\d)+,\d{{3}})"
        rf"(?:[{mark}]\d*)?(?:[eE][-+]?\d+)?"
    )
    for mark, group in (".,", ",.")
}
_SUFFIX_UNITS = {"h": "hours", "d": "days", "m": "months", "k": "km", "c": "cycles"}
_PLAIN = re.compile(r"[0-9]+(\.[0-9]{1,2}|\.[0-9]{4,})?")
_NUMERIC_DATE = re.compile(r"(\d{1,4})([./-]) ?(\d{1,2})\2 ?(\d{1,4})\.?(?:[ T,]+(\d.*))?")
_MONTH = re.compile(r"(?<![a-z])(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)", re.IGNORECASE)
NOT_CALCULATED = "#NO VALUE!"
"""Stands for a formula whose result the workbook does not hold."""
_ERROR = re.compile(r"#(N/?A|N/D|NV|[A-ZÁÉ¡¿/ _]+0?[!?])")
_EPOCH = datetime(1899, 12, 30)


class Hours(float):
    """A workbook's cell that is shown as a duration."""


class Share(float):
    """A workbook's cell that is shown in per cent, and so is already divided."""


def is_error(cell: Cell) -> bool:
    """Whether a spreadsheet failed to work the cell out."""
    return isinstance(cell, str) and cell[:1] == "#" and bool(_ERROR.fullmatch(cell))


class Spelling(NamedTuple):
    """What a cell is worth under each decimal mark; NaN where that mark cannot be the one."""

    with_point: float
    with_comma: float
    unit: str = ""


def _spelling(text: str) -> Spelling:
    if plain := _PLAIN.fullmatch(text):
        return Spelling(float(text), math.nan if plain[1] else float(text))
    text = unicodedata.normalize("NFKC", text).replace("−", "-").replace("’", "'")
    dressed = _DRESSED.fullmatch(text) if len(text) < 60 else None
    if not dressed:
        return Spelling(math.nan, math.nan)
    digits, suffix = dressed[1], (dressed[2] or "").lower()
    values = []
    for mark, pattern in _SPELLINGS.items():
        bare = re.sub(rf"[^-+\deE{mark}]", "", digits).replace(",", ".")
        valid = pattern.fullmatch(digits) and re.match(r"[-+]?\.?\d", bare)
        values.append(float(bare) / (100 if suffix == "%" else 1) if valid else math.nan)
    return Spelling(values[0], values[1], _SUFFIX_UNITS.get(suffix[:1], ""))


def unit_after(cell: Cell) -> str:
    """The unit written after a number, as in "1,200 h"."""
    return _spelling(cell).unit if isinstance(cell, str) else "hours" * isinstance(cell, Hours)


def is_number(cell: Cell) -> bool:
    if not isinstance(cell, str):
        return isinstance(cell, float)
    return not all(map(math.isnan, _spelling(cell)[:2]))


def is_date(cell: Cell) -> bool:
    if not isinstance(cell, str):
        return isinstance(cell, datetime)
    return bool(_NUMERIC_DATE.fullmatch(cell)) or _named_date(cell) is not None


def is_value(cell: Cell) -> bool:
    return is_number(cell) or is_date(cell)


def as_text(cell: Cell) -> str:
    if isinstance(cell, float):
        return f"{cell:.15g}"
    return cell if isinstance(cell, str) else cell.isoformat(" ").removesuffix(" 00:00:00")


def decimal_evidence(cells: Iterable[Cell]) -> str | None:
    """The decimal mark that most of the telling cells need, if any cell tells."""
    spellings = [_spelling(cell) for cell in cells if isinstance(cell, str)]
    return _needed_mark(spellings)


def _needed_mark(spellings: Iterable[Spelling]) -> str | None:
    votes = [math.isnan(c) for p, c, _ in spellings if math.isnan(p) != math.isnan(c)]
    return ("." if 2 * sum(votes) >= len(votes) else ",") if votes else None


class Numbers:
    """A column's distinct texts, each spelt out once."""

    def __init__(self, cells: Sequence[Cell]) -> None:
        self._cells = cells
        self._spellings = {c: _spelling(c) for c in dict.fromkeys(cells) if isinstance(c, str)}
        self.mark = _needed_mark(self._spellings.values())
        self.doubtful = next(
            (text for text, (p, c, _) in self._spellings.items() if p < c or p > c), None
        )
        self.units = {s.unit for s in self._spellings.values()} - {""}

    def values(self, mark: str) -> list[float]:
        """NaN for a cell that is blank or is not a number."""
        known: dict[Any, float] = {
            text: s.with_comma if mark == "," else s.with_point
            for text, s in self._spellings.items()
        }
        return [c if isinstance(c, float) else known.get(c, math.nan) for c in self._cells]


def day_number(moment: date) -> float:
    """Days since the spreadsheet epoch."""
    if not isinstance(moment, datetime):
        moment = datetime.combine(moment, time())
    if moment.tzinfo:
        moment = moment.astimezone(UTC).replace(tzinfo=None)
    return (moment - _EPOCH).total_seconds() / 86400


def _parse(text: str, default: datetime) -> datetime | None:
    from dateutil import parser

    try:
        return parser.parse(text, default=default, tzinfos=lambda _, offset: offset or 0)
    except (ValueError, OverflowError):
        return None


def _named_date(text: str) -> datetime | None:
    if len(text) > 50 or not _MONTH.search(text):
        return None
    # With two different defaults, a date that lacks a part comes out two different ways.
    first, second = (_parse(text, datetime(2000 + n, n, n)) for n in (1, 3))
    return first if first == second else None


def _read_date(cell: Cell, order: str) -> float:
    if isinstance(cell, datetime):
        return day_number(cell)
    text = as_text(cell)
    if compact := re.fullmatch(r"((?:19|20)\d\d)(\d\d)(\d\d)", text):
        text = "-".join(compact.groups())
    if re.fullmatch(r"[1-7]\d{4}([.,]\d+)?", text):
        return float(text.replace(",", "."))  # A spreadsheet's serial day, from 1927 on.
    moment = None
    if not (found := _NUMERIC_DATE.fullmatch(text)):
        moment = _named_date(text)
    else:
        first, _, second, third, clock = found.groups()
        order = "ymd" if len(first) > 2 else order
        parts = dict(zip(order, map(int, (first, second, third)), strict=True))
        year = parts["y"] + (0 if parts["y"] > 99 else 2000 if parts["y"] < 70 else 1900)
        if order == "ymd" and len(third) > 2:
            return math.nan
        try:
            moment = datetime(year, parts["m"], parts["d"]) if year > 1800 else None
        except ValueError:
            return math.nan
        if moment and clock:
            moment = _parse(f"{moment:%Y-%m-%d} {clock}", moment)
    return day_number(moment) if moment else math.nan


def read_dates(cells: Iterable[Cell], order: str | None, notes: list[str]) -> dict[Cell, float]:
    """The day number of each distinct cell, or NaN where it is not a date."""
    if order is not None and order not in DATE_ORDERS:
        raise InputError(f"date_order must be 'dmy', 'mdy' or 'ymd', not {order!r}.")
    distinct = [cell for cell in dict.fromkeys(cells) if cell != ""]
    matches = (_NUMERIC_DATE.fullmatch(cell) for cell in distinct if isinstance(cell, str))
    open_ended = [found for found in matches if found and len(found[1]) < 3]
    if order is None and open_ended:
        orders = ["dmy", "mdy"] + ["ymd"] * any(f[2] == "-" and len(f[4]) < 3 for f in open_ended)
        readings = {o: [_read_date(found[0], o) for found in open_ended] for o in orders}
        failures = {o: sum(map(math.isnan, days)) for o, days in readings.items()}
        order, *rivals = [o for o in orders if failures[o] == min(failures.values())]
        dotted = all(found[2] == "." for found in open_ended)
        for rival in [] if dotted and order == "dmy" else rivals:
            for found, a, b in zip(open_ended, readings[order], readings[rival], strict=True):
                if a < b or a > b:
                    raise UnclearError(
                        f"Is '{found[0]}' written {DATE_ORDERS[order]} or {DATE_ORDERS[rival]}? "
                        "No date in the file settles it. Choose the date order.",
                    )
        notes.append(f"Dates were read {DATE_ORDERS[order]}.")
    return {cell: _read_date(cell, order or "dmy") for cell in distinct}


def typed_number(text: str) -> float | None:
    """One typed value. The pages write 1,250.5, so a comma is decimal only where it must be."""
    readings = _spelling(text.strip())[:2]
    return next((value for value in readings if not math.isnan(value)), None)
