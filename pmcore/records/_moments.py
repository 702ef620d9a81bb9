"""When a job happened: dates spread over columns, placeholders, and stoppages split in two."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date
from typing import Any

import numpy as np

from pmcore.arrays import Floats
from pmcore.errors import InputError
from pmcore.records._rules import cell_key, table_has
from pmcore.tables import dates
from pmcore.tables.table import Table

_YEAR = 365.25
_MINUTE = 1.001 / 1440
# What databases and spreadsheets write for "no date", a day either way for their time zones.
_EPOCHS = np.array([dates.day_number(date(year, 1, 1)) for year in (1900, 1901, 1904, 1970)])
_NO_REAL_JOB = (dates.day_number(date(1900, 3, 1)), dates.day_number(date(2099, 1, 1)))


def _joined(parts: Sequence[str]) -> str:
    if len(parts) == 2:
        return f"{parts[0]} {parts[1]}".strip() if parts[0] else ""
    year, month, day = map(cell_key, parts)
    if not (year or month or day):
        return ""
    year = f"20{year}" if len(year) == 2 else year
    return f"{year}-{month:0>2}-{day:0>2}" if month.isdigit() else f"{day} {month} {year}"


def with_joined_dates(
    table: Table, columns: Mapping[str, Any], still_needed: set[str]
) -> tuple[Table, dict[str, str | None]]:
    """Make one column of each date that is given as year, month and day, or as day and time."""
    named, parts_used, added = dict(columns), set(), {}
    for role, names in columns.items():
        if names is None or isinstance(names, str):
            continue
        if (
            role not in ("date", "end")
            or not isinstance(names, Sequence)
            or len(names) not in (2, 3)
        ):
            raise InputError(
                f"Give {role!r} one column's name. Only 'date' and 'end' may be lists, of the "
                "year, month and day columns, or of the day and time columns."
            )
        for name in names:
            table_has(table, name)
        rows = list(zip(*map(table.texts, names), strict=True))
        texts = {row: _joined(row) for row in set(rows)}
        named[role] = ", ".join(names)
        added[named[role]] = tuple(texts[row] for row in rows)
        parts_used |= set(names)
    if not added:
        return table, named
    spent = parts_used - set(named.values()) - still_needed
    kept = {name: cells for name, cells in table.columns.items() if name not in spent}
    return replace(table, columns=kept | added), named


def stock_dates(days: Floats) -> Any:
    """The dates that programs write for "none", such as 1900-01-01 and 9999-12-31.

    The first day of 1970 can be real, so it counts only if no other date is near it.
    """
    stock = (days < _NO_REAL_JOB[0]) | (days >= _NO_REAL_JOB[1])
    for epoch in _EPOCHS:
        on_it = np.abs(days - epoch) < 1.5
        if on_it.any() and not (~on_it & (np.abs(days - epoch) < 5 * _YEAR)).any():
            stock |= on_it
    return stock


def lone_dates(days: Floats) -> Any:
    """The dates that lie so far from all the others that they can only be placeholders."""
    distinct = np.unique(np.floor(days[~np.isnan(days)]))
    if len(distinct) < 6:
        return np.zeros(len(days), bool)
    gaps = np.diff(distinct)
    spells = np.split(distinct, 1 + np.flatnonzero(gaps > max(5 * _YEAR, 20 * np.median(gaps))))
    main = max(spells, key=len)
    lone = [
        spell
        for spell in spells
        if len(spell) <= 2 < len(main)
        and max(main[0] - spell[-1], spell[0] - main[-1]) > np.ptp(main)
    ]
    return np.isin(np.floor(days), np.concatenate([[], *lone]))


def last_busy_day(days: Floats) -> float:
    """The day after which a long log goes all but silent, or NaN if it never does.

    The few rows that follow are often orders planned ahead, and no machine was watched that long.
    """
    known = np.sort(np.floor(days[~np.isnan(days)]))
    if len(known) < 50:
        return np.nan
    before = np.arange(len(known) * 9 // 10, len(known))
    after, cuts = len(known) - before, known[before - 1]
    busy, quiet = cuts - known[0] + 1, np.maximum(known[-1] - cuts, 1)
    # The cut is the one at which two steady rates explain the rows best.
    best = np.argmax(before * np.log(before / busy) + after * np.log(after / quiet))
    expected = before[best] / busy[best] * quiet[best]
    long_enough = quiet[best] > max(30, busy[best] / 10)
    return float(cuts[best]) if long_enough and expected > 20 * after[best] else np.nan


def first_of_stoppage(assets: Any, starts: Floats, ends: Floats) -> Any:
    """For each row, the row with which its stoppage began.

    A row that starts within a minute of the end of its asset's row before continues that one.
    """
    order = np.lexsort((ends, starts, assets))
    follows = np.abs(starts[order][1:] - ends[order][:-1]) <= _MINUTE
    continues = np.append(False, follows & (np.diff(assets[order]) == 0))[: len(order)]
    heads = np.empty(len(order), int)
    heads[order] = order[np.maximum.accumulate(np.where(continues, 0, np.arange(len(order))))]
    return heads
