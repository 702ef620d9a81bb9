"""What a column holds, and what two columns say of each other, whatever they are called."""

import re
from collections import Counter
from functools import cached_property
from itertools import groupby, pairwise
from typing import Any

import numpy as np

from pmcore.arrays import Floats
from pmcore.errors import InputError
from pmcore.records.meaning import statuses, vocabulary
from pmcore.tables import cells, dates
from pmcore.tables.questions import UnclearError
from pmcore.tables.table import Table

NOTHING = {"", "inf", "infinity", "∞", "na", "n/a", "nan", "nat", "null", "none", "-", "–"}
NOTHING |= {"0000-00-00", "00.00.0000", "00/00/0000"}
"""What people and programs write in a cell that has no value."""
_RECENT_SERIALS = (32_874, 49_310)  # 1990 to 2034


class Column:
    def __init__(self, table: Table, name: str) -> None:
        self.table, self.name = table, name
        self.sample = [c for c in table.sample(name) if cells.as_text(c).lower() not in NOTHING]

    def named(self, kind: str) -> int:
        return vocabulary.match(self.name, kind)

    def _mostly(self, test: Any) -> bool:
        return bool(self.sample) and sum(map(test, self.sample)) >= len(self.sample) / 2

    @cached_property
    def _counts(self) -> Counter[cells.Cell]:
        return Counter(self.table.columns[self.name])

    @cached_property
    def blanks(self) -> int:
        spellings = (s for word in NOTHING for s in {word, word.upper(), word.title(), "NaN"})
        return sum(self._counts[spelling] for spelling in set(spellings))

    @property
    def filled(self) -> int:
        return len(self.table.row_numbers) - self.blanks

    @cached_property
    def distinct(self) -> int:
        return len(self._counts) - bool(self.blanks)

    @property
    def repeats(self) -> int:
        return self.filled - self.distinct

    @property
    def recurs(self) -> bool:
        """Whether values come back as a rule, and not by a rare coincidence."""
        return self.repeats > self.filled / 10

    @cached_property
    def keys(self) -> Counter[str]:
        """The commonest words, each with its number of rows."""
        keys: Counter[str] = Counter()
        for cell, rows in self._counts.most_common(50):
            if not cells.is_error(cell):
                keys[statuses.status_key(cells.as_text(cell)[:200])] += rows
        return keys

    def share(self, test: Any) -> float:
        """The share of the rows with the commonest words whose word passes the test."""
        return sum(rows for key, rows in self.keys.items() if test(key)) / (self.keys.total() or 1)

    @cached_property
    def meanings(self) -> dict[str, str]:
        return statuses.usual_meanings(self.name, self.keys)

    @cached_property
    def _names_people(self) -> bool:
        """Whether it holds crews, shifts or persons, by its name or by cells such as "Shift 2"."""
        if self.named("people"):
            return True
        return self.share(lambda key: vocabulary.match(key.partition(" ")[0], "people") == 2) > 0.9

    @property
    def _names_months(self) -> bool:
        if self.numeric or self.dated or not 0 < self.distinct <= 12:
            return False
        return self._mostly(lambda cell: dates.looks_like_date(f"1 {cell} 2001"))

    @property
    def lettered(self) -> bool:
        """Whether the column holds single letters such as A, B and C, which are names."""
        return all(len(key) == 1 for key in self.keys) and {"a", "b"} <= self.keys.keys()

    @cached_property
    def numeric(self) -> bool:
        return self._mostly(cells.is_number)

    @cached_property
    def numbers(self) -> Floats:
        """The column's numbers, for guessing its role.

        Doubts about decimal marks or units are raised only when the column is used.
        """
        try:
            return self.table.numbers(self.name, one_unit=False, notes=[])
        except InputError:
            return np.array(cells.Numbers(self.table.columns[self.name]).values("."))

    @cached_property
    def identifier(self) -> bool:
        """Whether the column's numbers are only identifiers of rows or machines."""
        if vocabulary.is_identifier(self.name):
            return True
        if not self.numeric or self.named("age") or self.named("meter"):
            return False
        steps = np.diff(self.numbers[:200])
        # A serial number or an order number is long, and all are about as long.
        long = np.nanmin(self.numbers) >= 1e6 and np.ptp(self.numbers) < self.numbers[0] / 100
        return bool(len(steps) and (np.all(steps == 1) or long))

    @cached_property
    def may_be_dates(self) -> bool:
        """Whether it holds numbers that could be serial days, or 20240115."""
        read = dates.read_dates(self.sample, "dmy", []).values() if self.numeric else []
        return bool(read) and not np.isnan(list(read)).any()

    @cached_property
    def dated(self) -> bool:
        """Whether the column surely holds dates. Plain numbers count only if its name says so."""
        if not self.may_be_dates or self.named("age") or self.named("meter"):
            return self._mostly(cells.is_date)
        low, high = np.nanmin(self.numbers), np.nanmax(self.numbers)
        if self.named("date") or self.name.lower().endswith(("date", "datum")):
            return True
        spanned = any(map(self.named, ("start", "finish")))
        if low > 1e7:
            return spanned or any(map(self.named, ("installed", "removed", "onset", "intended")))
        recent = _RECENT_SERIALS[0] < low and high < _RECENT_SERIALS[1]
        return bool(recent and not spanned and (self.named("installed") or self.named("removed")))

    @cached_property
    def days(self) -> Floats:
        column = self.table.columns[self.name]
        try:
            known = dates.read_dates(column, None, [])
        except UnclearError as error:
            known = dates.read_dates(column, error.questions[0].likeliest, [])
        return np.array([known.get(cell, np.nan) for cell in column])

    @cached_property
    def clock(self) -> bool:
        return self._mostly(lambda c: bool(re.match(r"[012]?\d:\d\d", cells.as_text(c))))

    @cached_property
    def _times_of_day(self) -> Floats:
        texts = self.table.texts(self.name)
        known = {text: dates.time_of_day(text) for text in set(texts)}
        return np.array([known[text] for text in texts])

    @cached_property
    def codes(self) -> Any:
        """A small number for each distinct name. An array of the names could be vast."""
        seen: dict[str, int] = {}
        labels = self.table.labels(self.name)
        return np.array([seen.setdefault(label.casefold(), len(seen)) for label in labels])

    def splits(self, other: "Column") -> bool:
        """Whether rows that agree in the other column differ in this one."""
        pairs = self.codes * (other.codes.max() + 1) + other.codes
        return bool(len(np.unique(pairs)) > other.codes.max() + 1)


def _dates_of_clocks(columns: list[Column]) -> dict[Column, Column]:
    """The date to which each time of day belongs: times go with the dates just before them."""
    kinds = groupby(columns, lambda c: "date" if c.dated else "clock" if c.clock else "")
    owners: dict[Column, Column] = {}
    for (kind, days), (following, clocks) in pairwise((kind, list(run)) for kind, run in kinds):
        if (kind, following) == ("date", "clock"):
            owners.update(zip(clocks, days[-len(clocks) :], strict=False))
    return owners


def middle(values: Floats) -> float:
    known = values[~np.isnan(values)]
    return float(np.median(known)) if len(known) else np.nan


def steps_within(asset: Column | None, values: Floats, by: Floats | None = None) -> Floats:
    """The changes from each of an asset's rows to its next, in the file's order or `by` another."""
    codes = asset.codes if asset else np.zeros(len(values), int)
    order = np.lexsort((np.arange(len(values)) if by is None else by, codes))
    steps: Floats = np.diff(values[order])[np.diff(codes[order]) == 0]
    return steps[~np.isnan(steps)]


def usual_gap(asset: Column | None, date: Column) -> float:
    """The days between two jobs on one asset."""
    gaps = steps_within(asset, date.days, date.days)
    return middle(gaps[gaps > 0])


def one_way(steps: Floats) -> bool:
    """Whether the values only rise or only fall, ties aside."""
    return bool(steps.any() and (np.all(steps >= 0) or np.all(steps <= 0)))


def each_ends_running(asset: Column, ages: Floats, running: Any) -> bool:
    """Whether every unit has one row that is no failure, at its greatest age, as in a history."""
    units = asset.codes.max() + 1
    oldest = np.zeros(units)
    np.fmax.at(oldest, asset.codes, ages)
    once = np.all(np.bincount(asset.codes[running], minlength=units) == 1)
    return bool(units > 2 and once and np.all(ages[running] == oldest[asset.codes[running]]))
