"""Intervals as people say them."""

import math
from collections.abc import Sequence
from itertools import groupby

from pmcore.text import calendar_time, listing

_WEEK = 12 * 7 / 365
_MONTHS = {
    _WEEK: "weekly",
    2 * _WEEK: "every two weeks",
    3 * _WEEK: "every three weeks",
    1: "monthly",
    6 * _WEEK: "every six weeks",
    2: "every two months",
    3: "every three months",
    4: "every four months",
    6: "every six months",
    9: "every nine months",
    12: "yearly",
}
_YEARS = dict(
    enumerate(["one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten"], 1)
)


def how_often(months: float) -> str:
    if months == 0 or math.isinf(months):
        return "never" if months else "all the time"
    nearest = min(_MONTHS, key=lambda usual: abs(math.log(usual / months)))
    close = abs(math.log(nearest / months)) < 0.21
    return _MONTHS[nearest] if close else f"every {calendar_time(months / 12)}"


def by_stage(starts: Sequence[float], months: Sequence[float]) -> str:
    """Says how often to check in each stage of life, merging neighbours that read alike.

    >>> by_stage([0, 0.5, 5, 10], [2.32, 2.22, 2.11, 0.91])
    'about every two months, and monthly after year ten'
    """
    stages = groupby(zip(map(how_often, months), starts, strict=True), key=lambda pair: pair[0])
    first, *later = (next(alike) for _, alike in stages)
    opening = f"about {first[0]}" if 0 < months[0] < math.inf else first[0]
    changes = [
        f"{words} after {f'year {_YEARS[int(age)]}' if age in _YEARS else calendar_time(age)}"
        for words, age in later
    ]
    return f"{opening}, and {changes[0]}" if len(changes) == 1 else listing([opening, *changes])
