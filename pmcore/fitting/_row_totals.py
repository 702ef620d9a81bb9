"""The counts, sums and medians of every row of a plant's review, all found at once."""

from typing import Any

import numpy as np

from pmcore.arrays import Floats
from pmcore.records import Records
from pmcore.records.history import Event, History

_FEWEST_PLANNED = 3
"""Fewer planned renewals than this do not show today's interval."""


def of_ages(records: Records, row: Any, size: int) -> dict[str, Any]:
    """The columns for separate lives, which tell neither costs nor planned work."""
    failed = np.isfinite(records.upper)
    ended = np.where(failed, (records.lower + records.upper) / 2, records.lower)
    failures = np.bincount(row, records.count * failed, size)
    unknown = np.full(size, np.nan)
    return {
        **dict.fromkeys(("downtime", "cost", "mttr", "today"), unknown),
        "units": np.bincount(row, records.count, size),
        "breakdowns": failures,
        "planned_jobs": np.zeros(size),
        "mtbf": _ratio(np.bincount(row, records.count * (ended - records.entry), size), failures),
    }


def of_history(
    history: History, repairs: str, row_of_asset: Any, unit_of_asset: Any, size: int
) -> dict[str, Floats]:
    """The columns for a log. Assets with one number in `unit_of_asset` are one machine's parts."""
    row = row_of_asset[history.asset]
    starts, cost, hours = history._jobs
    broken = history.event == Event.BREAKDOWN
    counted = broken & (~history.repeated | history.counts_each(repairs))
    breakdowns = np.bincount(row[counted], minlength=size)
    planned = (history.event == Event.PLANNED) & ~history.repeated

    def spent(amounts: Floats) -> tuple[Floats, Floats]:
        known = broken[starts] & ~np.isnan(amounts)
        jobs = np.bincount(row[starts[known]], minlength=size)
        total = np.bincount(row[starts[known]], amounts[known], size)
        nothing_lost = (breakdowns == 0) & known.any()
        return np.where((jobs > 0) | nothing_lost, total, np.nan), _ratio(total, jobs)

    row_of_unit = np.zeros(unit_of_asset.max() + 1, int)
    row_of_unit[unit_of_asset] = row_of_asset
    entry, age, failed, event = history.stretches(repairs)
    if history._span:
        watched = _days_watched(history, history._span, unit_of_asset) * history.age_per_time
        mtbf = _ratio(np.bincount(row_of_unit, watched, size), breakdowns)
    else:
        # Meters share no first day, so only the running between a unit's own rows is known.
        watched = np.zeros(len(row_of_unit))
        each_part = np.bincount(history.asset[event], age - entry, len(unit_of_asset))
        np.maximum.at(watched, unit_of_asset, each_part)
        failures = np.bincount(row[event], failed, size)
        mtbf = _ratio(np.bincount(row_of_unit, watched, size), failures)
    downtime, mttr = spent(hours)
    return {
        "units": np.bincount(row_of_unit, minlength=size).astype(float),
        "breakdowns": breakdowns.astype(float),
        "planned_jobs": np.bincount(row[planned], minlength=size).astype(float),
        "downtime": downtime,
        "cost": spent(cost)[0],
        "mttr": mttr,
        "mtbf": mtbf,
        "today": _medians(age[planned[event]], row[event[planned[event]]], size),
    }


def _days_watched(history: History, span: tuple[float, float], unit_of_asset: Any) -> Floats:
    """Each unit's time in the log, which begins later for one that was installed later."""
    first_day, last_day = span
    begins = np.full(len(unit_of_asset), first_day)
    installed = history.first & (history.event == Event.INSTALL)
    begins[history.asset[installed]] = np.maximum(history.time[installed], first_day)
    watched = np.zeros(unit_of_asset.max() + 1)
    np.maximum.at(watched, unit_of_asset, last_day - begins)
    return watched


def _medians(values: Floats, row: Any, size: int) -> Floats:
    ordered = values[np.lexsort((values, row))]
    counts = np.bincount(row, minlength=size)
    enough = counts >= _FEWEST_PLANNED
    starts, counts = (counts.cumsum() - counts)[enough], counts[enough]
    medians = np.full(size, np.nan)
    medians[enough] = (ordered[starts + (counts - 1) // 2] + ordered[starts + counts // 2]) / 2
    return medians


def _ratio(total: Any, count: Any) -> Floats:
    return np.asarray(total / np.where(count > 0, count, np.nan))
