"""What a log says that its jobs cost and took. Columns found by name are only offered."""

import re
from contextlib import suppress

import numpy as np

from pmcore.arrays import Floats
from pmcore.errors import InputError
from pmcore.records.conversion import ColumnReader
from pmcore.records.history import Spending
from pmcore.records.meaning import vocabulary
from pmcore.records.meaning.columns import Column
from pmcore.tables import cells
from pmcore.tables.table import Table, simplified
from pmcore.text import listing
from pmcore.units import (
    _CURRENCY_SIGN,
    MEASURE_NAMES,
    _currency_in,
    _distinct_currencies,
    _job_hours,
)

_CURRENCY_COLUMNS = vocabulary.words("currency, curr, ccy, waers, wahrung, moneda, moeda, devise")
_WHOLE_COST = re.compile("total|gesamt|summe|tot ")
_NOT_A_JOBS_COST = ("intended", "aside", "downtime", "code")


def _amounts(column: Column) -> Floats:
    with suppress(InputError):
        values = column.table.numbers(column.name, notes=[])
        return np.where(values >= 0, values, np.nan) * vocabulary.multiplier_in(column.name)
    return np.full(len(column.table.row_numbers), np.nan)


def _costs(spare: list[Column]) -> list[Column]:
    """The column of total costs, or else the columns of the costs' parts."""
    costs = [
        c
        for c in spare
        if c.named("cost") and c.numeric and not any(map(c.named, _NOT_A_JOBS_COST))
        if not {"unit", "per", "rate", "hourly", "lost"} & set(simplified(c.name).split())
    ]
    totals = [c for c in costs if _WHOLE_COST.search(simplified(c.name)) or c.named("cost") == 2]
    totals = [c for c in totals if not re.search("lab|mat|serv|tool", c.name.lower())]
    return totals[:1] or costs


def _downtime(column: Column) -> tuple[Floats | None, str]:
    """A column of durations in hours, and the words for it. None if its unit is no time."""
    unit = cells.unit_after(column.sample[0]) if column.sample else ""
    unit = unit or vocabulary.unit_in(column.name)
    if not unit:
        # In the name of a duration, "min" and "s" are units wherever they stand.
        named = {MEASURE_NAMES.get(word) for word in simplified(column.name).split()}
        unit = next((each for each in ("minutes", "seconds") if each in named), "")
    if not (hours := _job_hours(unit)):
        return None, ""
    said = f"'{column.name}'" if unit else f"'{column.name}', taken as hours"
    return _amounts(column) * hours, said


def _hours(spare: list[Column], start: Floats | None) -> tuple[Floats | None, str]:
    timed = [c for c in spare if c.numeric and not any(map(c.named, ("cost", "intended", "code")))]
    for column in [c for kind in ("downtime", "job time") for c in timed if c.named(kind)]:
        hours, said = _downtime(column)
        if hours is not None and not column.named("labour"):
            return hours, said
    for column in (c for c in spare if c.named("finish") and not c.named("intended") and c.dated):
        # Whole days say too little about hours.
        if start is not None and np.nanmax(column.days % 1) > 0:
            hours = 24 * (column.days - start)
            return np.where(hours >= 0, hours, np.nan), f"the time until '{column.name}'"
    return None, ""


def _currency(costs: list[Column]) -> str:
    """The sign, as the file writes it, or else the code of the currency that it names."""
    texts = [text for c in costs for text in (c.name, *map(cells.as_text, c.sample[:5]))]
    sign = _CURRENCY_SIGN.search(" ".join(texts))
    return sign[0] if sign else next(filter(None, map(_currency_in, texts)), "")


def _in_one_currency(costs: list[Column], spare: list[Column], notes: list[str]) -> list[Column]:
    """The costs, or none if they mix currencies, which can be neither added nor averaged."""
    if not costs:
        return costs
    table = costs[0].table
    beside = [c for c in spare if not _CURRENCY_COLUMNS.isdisjoint(simplified(c.name).split())]
    texts = [column.name for column in costs]
    # A file with several columns of currencies does not say which goes with the costs.
    for column in costs + (beside if len(beside) == 1 else []):
        texts += [cell for cell in set(table.columns[column.name]) if isinstance(cell, str)]
    if len(currencies := _distinct_currencies(texts)) < 2:
        return costs
    notes.append(
        f"The costs in {listing(repr(column.name) for column in costs)} were not used, as they mix "
        f"{listing(currencies)}. Convert them to one currency."
    )
    return []


def _put_together(
    table: Table, costs: list[Column], hours: Floats | None, hours_from: str
) -> Spending:
    unknown = np.full(len(table.row_numbers), np.nan)
    amounts = {column: _amounts(column) for column in costs}
    # A column that could not be read must not be named as a source.
    costs = [column for column in costs if not np.isnan(amounts[column]).all()]
    cost = np.nansum([amounts[column] for column in costs], axis=0) if costs else unknown
    if hours is None or np.isnan(hours).all():
        hours, hours_from = unknown, ""
    sources = [" + ".join(repr(column.name) for column in costs), hours_from]
    return Spending(cost, hours, _currency(costs), listing(filter(None, sources)))


def spending_of(table: Table, unused: list[str], start: Floats | None) -> Spending:
    """The cost and hours of each row. `start` has the jobs' day numbers, if the log is dated."""
    spare = [Column(table, name) for name in unused]
    costs = _in_one_currency(_costs(spare), spare, table.notes)
    return _put_together(table, costs, *_hours(spare, start))


def _spending(
    reader: ColumnReader, unused: list[str], start: Floats | None, end: Floats
) -> Spending:
    """Read costs and hours from the columns that the user chose, or else by the columns' names."""
    table, chosen = reader.table, reader.chosen
    spare = [Column(table, name) for name in unused]
    named = {
        role: Column(table, name) for role in ("cost", "downtime") if (name := chosen.get(role))
    }
    for column in named.values():
        if np.isnan(table.numbers(column.name, notes=reader.notes)).all():
            raise InputError(f"Column '{column.name}' holds no numbers. Choose another.")
    costs = [named["cost"]] if "cost" in named else [] if "cost" in chosen else _costs(spare)
    costs = _in_one_currency(costs, spare, reader.notes)
    if "downtime" in chosen:
        found = _downtime(named["downtime"]) if "downtime" in named else (None, "")
        return _put_together(table, costs, *found)
    hours, hours_from = _hours(spare, start)
    # Whole days say too little about hours.
    if hours is None and start is not None and (end % 1 > 0).any():
        hours = np.where(end >= start, 24 * (end - start), np.nan)
        hours_from = f"the time until '{reader.columns['end']}'"
    return _put_together(table, costs, hours, hours_from)
