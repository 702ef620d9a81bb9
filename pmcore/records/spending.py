"""What a log says that its jobs cost and took. It is only ever offered, so nothing is refused."""

import re
from contextlib import suppress

import numpy as np

from pmcore.arrays import Floats
from pmcore.errors import InputError
from pmcore.records.history import Spending
from pmcore.records.meaning import vocabulary
from pmcore.records.meaning.columns import Column
from pmcore.tables import cells
from pmcore.tables.table import Table, simplified
from pmcore.text import listing

_CURRENCY = re.compile(
    r"R\$|[$€£¥₹]|(?<![A-Z])(?:EUR|USD|GBP|CHF|BRL|MXN|CAD|AUD|INR|RON|PLN|SEK|COP|ZAR)(?![A-Z])"
)
_HOURS_IN = {"": 1.0, "hours": 1.0, "minutes": 1 / 60, "days": 24.0}
_WHOLE_COST = re.compile("total|gesamt|summe|tot ")
_NOT_A_JOBS_COST = ("intended", "aside", "downtime", "code")


def _amounts(column: Column) -> Floats:
    with suppress(InputError):
        values = column.table.numbers(column.name, notes=[])
        return np.where(values >= 0, values, np.nan) * vocabulary.multiplier_in(column.name)
    return np.full(len(column.table.row_numbers), np.nan)


def _costs(spare: list[Column]) -> list[Column]:
    """The total, or else its parts."""
    costs = [
        c
        for c in spare
        if c.named("cost") and c.numeric and not any(map(c.named, _NOT_A_JOBS_COST))
        if not {"unit", "per", "rate", "hourly", "lost"} & set(simplified(c.name).split())
    ]
    totals = [c for c in costs if _WHOLE_COST.search(simplified(c.name)) or c.named("cost") == 2]
    totals = [c for c in totals if not re.search("lab|mat|serv|tool", c.name.lower())]
    return totals[:1] or costs


def _hours(spare: list[Column], start: Floats | None) -> tuple[Floats | None, str]:
    timed = [c for c in spare if c.numeric and not any(map(c.named, ("cost", "intended", "code")))]
    for column in [c for kind in ("downtime", "job time") for c in timed if c.named(kind)]:
        words = set(simplified(column.name).split())
        unit = cells.unit_after(column.sample[0]) or vocabulary.unit_in(column.name)
        unit = unit or "minutes" * ("min" in words)
        if unit in _HOURS_IN and not column.named("labour") and not words & {"s", "sec", "seconds"}:
            said = f"'{column.name}'{'' if unit else ', taken as hours'}"
            return _amounts(column) * _HOURS_IN[unit], said
    for column in (c for c in spare if c.named("finish") and not c.named("intended") and c.dated):
        # Whole days say too little about hours.
        if start is not None and np.nanmax(column.days % 1) > 0:
            hours = 24 * (column.days - start)
            return np.where(hours >= 0, hours, np.nan), f"the time until '{column.name}'"
    return None, ""


def spending_of(table: Table, unused: list[str], start: Floats | None) -> Spending:
    """For each row of the table. `start` has the jobs' day numbers, if the log is dated."""
    spare, unknown = (
        [Column(table, name) for name in unused],
        np.full(len(table.row_numbers), np.nan),
    )
    costs, (hours, hours_from) = _costs(spare), _hours(spare, start)
    cost = np.nansum([_amounts(column) for column in costs], axis=0) if costs else unknown
    written = (f"{c.name} {cells.as_text(c.sample[0])}".upper() for c in costs)
    currency = _CURRENCY.search(" ".join(written))
    sources = [" + ".join(repr(column.name) for column in costs), hours_from]
    return Spending(
        cost,
        unknown if hours is None else hours,
        currency[0] if currency else "",
        listing(filter(None, sources)),
    )
