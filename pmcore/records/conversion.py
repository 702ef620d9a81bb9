"""A table whose columns are understood, read as numbers, days and meanings."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from itertools import chain
from typing import Any

import numpy as np

from pmcore.arrays import Floats
from pmcore.errors import InputError
from pmcore.records._moments import stock_dates
from pmcore.records._rules import Rules
from pmcore.records.meaning import statuses, vocabulary
from pmcore.records.meaning.columns import NOTHING
from pmcore.tables import cells, dates
from pmcore.tables.questions import Question
from pmcore.tables.table import Table, some_rows
from pmcore.text import counted, figure, listing


@dataclass
class ColumnReader:
    table: Table
    columns: Mapping[str, Any]
    statuses: Mapping[str, str]
    as_of: date | None
    date_order: str | None
    notes: list[str] = field(default_factory=list)
    doubts: list[Question] = field(default_factory=list)
    rules: Rules = field(default_factory=Rules)
    chosen: Mapping[str, str | None] = field(default_factory=dict)
    """The columns that the user named, or said that there are none of."""
    _gaps: list[str] = field(default_factory=list)
    """Each reason for which rows were left out."""

    def leave_out(self, rows: Any, reason: str) -> None:
        if rows.all():
            raise InputError(f"No row is left to use: in every one, {reason}.")
        if rows.any():
            numbers = np.array(self.table.row_numbers)[rows].tolist()
            count = counted(len(numbers), "order")
            self.notes.append(f"{count} left out ({some_rows(numbers)}): {reason}.")
            self._gaps.append(reason)
            self.table = self.table.only((~rows).tolist())

    def leave_out_undone(self, states: Mapping[str, str]) -> None:
        if name := self.columns.get("state"):
            self.table.refuse_errors(name)
            known = statuses.settled_states(self.table, name, states)
            undone = [text for text, state in known.items() if state == "not_done"]
            rows = np.array([known[text] == "not_done" for text in self.table.texts(name)])
            self.leave_out(rows, f"'{name}' is {listing(map(repr, undone[:6]), 'or')}")

    def numbers(self, role: str, may_lack: Any = False) -> Floats:
        name = self.columns[role]
        values = self.table.numbers(name)
        self.table.refuse(np.isnan(values) & np.logical_not(may_lack), name, "is not a number")
        self.table.refuse(values < 0, name, "is negative")
        if (factor := self._multiplier(role)) != 1:
            self.notes.append(f"'{name}' was multiplied by {figure(factor)}, as its name says.")
        return values * factor

    def _multiplier(self, role: str) -> float:
        own = vocabulary.multiplier_in(self.columns[role])
        if own != 1 or role == "count" or vocabulary.unit_in(self.columns[role]):
            return own
        # A bare "Entry" counts as the age beside it does.
        ages = (self.columns.get(each) for each in ("age", "lower", "upper"))
        return max((vocabulary.multiplier_in(name) for name in ages if name), default=1.0)

    def unit(self, *roles: str) -> str:
        """The unit that the columns' names or cells show. They must agree."""
        names = [name for role in roles if (name := self.columns.get(role))]
        units = {vocabulary.unit_in(name) for name in names}
        units |= {cells.unit_after(cell) for name in names for cell in self.table.sample(name)}
        if len(units - {""}) > 1:
            raise InputError(
                f"The ages in {listing(map(repr, names))} are in {listing(sorted(units - {''}))}. "
                "Convert them to one unit."
            )
        return max(units)

    def lacking(self, role: str) -> Any:
        return np.array([text.lower() in NOTHING for text in self.table.texts(self.columns[role])])

    def _unchecked_days(self, *roles: str) -> list[Floats]:
        """The columns as day numbers, with NaN for a cell that is no date.

        They share one date order.
        """
        columns = [self.table.columns[self.columns[role]] for role in roles]
        known = dates.read_dates(chain(*columns), self.date_order, self.notes)
        return [np.array([known.get(cell, np.nan) for cell in column]) for column in columns]

    def days(self, **may_lack: Any) -> list[Floats]:
        days = self._unchecked_days(*may_lack)
        for (role, lacking), values in zip(may_lack.items(), days, strict=True):
            name = self.columns[role]
            self.table.refuse(np.isnan(values) & np.logical_not(lacking), name, "is not a date")
            values[stock_dates(values)] = np.nan
            self._refuse_after_as_of(role, values)
        return days

    def _refuse_after_as_of(self, role: str, days: Floats) -> None:
        if self.as_of:
            late = days >= dates.day_number(self.as_of) + 1
            self.table.refuse(late, self.columns[role], f"is after the as-of date, {self.as_of}")

    def meanings(self, in_log: bool = False) -> Any:
        """What each row's status means; empty texts if no column tells."""
        if self.rules.mark_rows:
            for ruled in sorted(self.rules.columns):
                self.table.refuse_errors(ruled)
            meanings = self.rules.meanings(self.table)
            self.notes += self.rules.notes(meanings, statuses.meanings_for(in_log))
            return meanings
        if name := self.columns["status"]:
            return self._by_status(name, in_log)
        if name := self.columns.get("cause"):
            self.table.refuse_errors(name)
            sound = self.lacking("cause")
            what = "planned renewals" if in_log else "still running"
            rows = counted(int(sound.sum()), "row")
            self.notes.append(f"Where '{name}' is empty, rows count as {what} ({rows}).")
            return np.where(sound, "suspension", "failure")
        return np.full(len(self.table.row_numbers), "")

    def _by_status(self, name: str, in_log: bool) -> Any:
        self.table.refuse_errors(name)
        known = statuses.settled_meanings(self.table, name, self.statuses, in_log)
        meanings = np.array([known[text] for text in self.table.texts(name)])
        if in_log:
            self.table.refuse(meanings == "left", name, "cannot be used in a work-order log")
        else:
            self.table.refuse(meanings == "install", name, "belongs in a work-order log")
        for meaning, label in statuses.meanings_for(in_log).items():
            if words := [repr(text[:60]) for text in known if known[text] == meaning]:
                rows = counted(int((meanings == meaning).sum()), "row")
                shown = listing([*words[:6], "others"] if len(words) > 6 else words)
                self.notes.append(f"{shown} in '{name}': {label.lower()} ({rows}).")
        return meanings

    def modes(self) -> Any:
        """Each row's failure mode.

        A cell with a spreadsheet error leaves its failure without one.
        """
        name = self.columns.get("mode")
        texts = self.table.labels(name) if name else [""] * len(self.table.row_numbers)
        known = {t: "" if cells.is_error(t) or t.lower() in NOTHING else t for t in set(texts)}
        return np.array([known[text] for text in texts], object)

    def labels(self, role: str) -> list[str]:
        if not (name := self.columns.get(role)):
            return [""] * len(self.table.row_numbers)
        self.table.refuse_errors(name)
        return self.table.labels(name)
