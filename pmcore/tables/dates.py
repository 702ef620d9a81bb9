"""Dates as people write them.

A cell is cut into its day and its time of day. A long log repeats both, so each is parsed once.
"""

import math
import re
from collections.abc import Iterable
from datetime import UTC, date, datetime, time, timedelta
from functools import cache, partial
from itertools import pairwise
from typing import Any

from pmcore.errors import InputError
from pmcore.tables import _month_names
from pmcore.tables.questions import Question, UnclearError

DATE_ORDERS = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}
_NUMERIC = re.compile(r"(\d{1,4})([./-]) ?(\d{1,2})\2 ?(\d{1,4})\.?")
_WITH_CLOCK = re.compile(r"(.{6,32}?)[ T,]+(\d{1,2}(?:[:h]\d\d|\.\d\d\.\d\d| ?[AP]M).*)", re.I)
_CLOCK = re.compile(
    r"(\d{1,2})(?:[:h.](\d\d)(?:[:.](\d\d(?:\.\d+)?))?)? ?(?:([AP])\.? ?M\.?)? ?"
    r"(?:Z|UTC|GMT|[A-Z]{2,3}T|Uhr)? ?(?:([-+])(\d\d):?(\d\d)?)?",
    re.IGNORECASE,
)
_MONTH = re.compile(r"(?<![a-z])(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)", re.IGNORECASE)
_COMPACT = re.compile(r"((?:19|20)\d\d)(\d\d)(\d\d)")
_SERIAL = re.compile(r"[1-7]\d{4}([.,]\d+)?")
_EPOCH = datetime(1899, 12, 30)


def day_number(moment: date) -> float:
    """Days since the spreadsheet epoch."""
    if not isinstance(moment, datetime):
        moment = datetime.combine(moment, time())
    if moment.tzinfo:
        moment = moment.astimezone(UTC).replace(tzinfo=None)
    return (moment - _EPOCH).total_seconds() / 86400


def moment_of(day: float) -> datetime:
    return _EPOCH + timedelta(seconds=round(86400 * day))


def _cut(text: str) -> tuple[str, str]:
    if not text.isascii() and text[:1].isdigit() and len(text) < 60:
        text = _month_names.without_marks(text)
    found = _WITH_CLOCK.fullmatch(text) if 10 < len(text) < 60 else None
    return (found[1], found[2]) if found else (text, "")


def looks_like_date(text: str) -> bool:
    day, _ = _cut(text)
    return bool(_NUMERIC.fullmatch(day)) or not math.isnan(_named_day(day))


def time_of_day(text: str) -> float:
    """A time as a share of the day, in UTC if it names an offset. NaN if the cell is no time."""
    if not (found := _CLOCK.fullmatch(text)):
        return math.nan
    hours, minutes, seconds, half, sign, zone_hours, zone_minutes = found.groups("0")
    hour = int(hours) if half == "0" else int(hours) % 12 + (12 if half in "Pp" else 0)
    if hour > 24 or int(minutes) > 59:
        return math.nan
    offset = (60 * int(zone_hours) + int(zone_minutes)) * (-1 if sign == "-" else 1)
    return (60 * (60 * hour + int(minutes) - offset) + float(seconds)) / 86400


def _named_day(text: str) -> float:
    if len(text) > 50:
        return math.nan
    day = _english_day(text)
    if math.isnan(day) and (numbers := _month_names.year_month_day(text)):
        return _calendar_day(*numbers)
    return day


def _english_day(text: str) -> float:
    if not _MONTH.search(text):
        return math.nan
    from dateutil import parser

    # With two different defaults, a date that lacks a part comes out two different ways.
    try:
        first, second = (
            parser.parse(
                text, default=datetime(2000 + n, n, n), tzinfos=lambda _, offset: offset or 0
            )
            for n in (1, 3)
        )
    except (ValueError, OverflowError):
        return math.nan
    return day_number(first) if first == second else math.nan


def _day(text: str, order: str) -> float:
    if compact := _COMPACT.fullmatch(text):
        text = "-".join(compact.groups())
    if _SERIAL.fullmatch(text):
        return float(text.replace(",", "."))  # A spreadsheet's serial day, from 1927 on.
    if not (found := _NUMERIC.fullmatch(text)):
        return _named_day(text)
    first, _, second, third = found.groups()
    order = "ymd" if len(first) > 2 else order
    parts = dict(zip(order, map(int, (first, second, third)), strict=True))
    if order == "ymd" and len(third) > 2:
        return math.nan
    return _calendar_day(parts["y"], parts["m"], parts["d"])


def _calendar_day(year: int, month: int, day: int) -> float:
    if year < 100:
        year += 2000 if year < 70 else 1900
    try:
        return day_number(datetime(year, month, day)) if year > 1800 else math.nan
    except ValueError:
        return math.nan


def _find_order(days: Iterable[str], notes: list[str]) -> str:
    open_ended = [found for found in map(_NUMERIC.fullmatch, days) if found and len(found[1]) < 3]
    if not open_ended:
        return "dmy"
    orders = ["dmy", "mdy"]
    if any(found[2] == "-" and len(found[4]) < 3 for found in open_ended):
        orders.append("ymd")
    readings = {o: [_day(found[0], o) for found in open_ended] for o in orders}
    failures = {o: sum(map(math.isnan, days)) for o, days in readings.items()}
    order, *rivals = possible = [o for o in orders if failures[o] == min(failures.values())]
    dotted = all(found[2] == "." for found in open_ended)
    for rival in [] if dotted and order == "dmy" else rivals:
        for found, a, b in zip(open_ended, readings[order], readings[rival], strict=True):
            if a < b or a > b:
                text = f"Is '{found[0]}' written {DATE_ORDERS[order]} or {DATE_ORDERS[rival]}?"
                # Files are mostly sorted, so the order with the least to and fro is the likeliest.
                likeliest = min(
                    possible, key=lambda o: sum(abs(y - x) for x, y in pairwise(readings[o]))
                )
                raise UnclearError(
                    f"{text} No date in the file settles it. Choose the date order.",
                    Question("date_order", text, {o: DATE_ORDERS[o] for o in possible}, likeliest),
                )
    notes.append(f"Dates were read {DATE_ORDERS[order]}.")
    return order


def read_dates(cells: Iterable[Any], order: str | None, notes: list[str]) -> dict[Any, float]:
    """The day number of each distinct cell, or NaN where it is not a date."""
    if order is not None and order not in DATE_ORDERS:
        raise InputError(f"date_order must be 'dmy', 'mdy' or 'ymd', not {order!r}.")
    distinct = [cell for cell in dict.fromkeys(cells) if cell != ""]
    cut = {
        cell: _cut(cell) if isinstance(cell, str) else (f"{cell:.15g}", "")
        for cell in distinct
        if not isinstance(cell, datetime)
    }
    order = order or _find_order(dict.fromkeys(day for day, _ in cut.values()), notes)
    day_of, time_of = cache(partial(_day, order=order)), cache(time_of_day)
    known = {cell: day_of(day) + (time_of(at) if at else 0) for cell, (day, at) in cut.items()}
    return known | {cell: day_number(cell) for cell in distinct if cell not in cut}
