"""From a table with a life in each row, to Records."""

from dataclasses import replace
from typing import Any

import numpy as np

from pmcore.arrays import Floats
from pmcore.errors import InputError
from pmcore.records.conversion import ColumnReader
from pmcore.records.logs import Log, history_of_gaps
from pmcore.records.meaning import vocabulary
from pmcore.records.meaning.columns import one_way
from pmcore.records.model import Records
from pmcore.tables import dates
from pmcore.tables.questions import Question, UnclearError
from pmcore.text import counted


class Conversion(ColumnReader):
    def records(self, layout: str, **of_a_log: Any) -> Records:
        if layout == "log":
            return Log(self, **of_a_log).records()
        lives = {"ages": self._ages, "bounds": self._bounds, "dates": self._dates}
        return lives.get(layout, self._readings)()

    def _finish(
        self, lower: Floats, upper: Floats, used: Any, ages_from: str, unit: str
    ) -> Records:
        count, entry = np.ones(len(lower)), np.zeros(len(lower))
        if name := self.columns["count"]:
            count = self.numbers("count", ~used)
            wrong = used & ((count % 1 != 0) | (count > 1e12))
            self.table.refuse(wrong, name, "is not a whole number of units")
            if (none := used & (count == 0)).any():
                self.notes.append(f"{counted(int(none.sum()), 'row')} with a count of 0 left out.")
            used = used & ~none
        if name := self.columns.get("entry"):
            blank = self.table.blank(name)
            entry = np.nan_to_num(self.numbers("entry", blank))
            if blank.any():
                self.notes.append(f"An empty '{name}' was read as watched from new.")
            # Found failed at the first check: it was still working when watching began.
            lower = np.where((lower == 0) & (entry < upper) & np.isfinite(upper), entry, lower)
            self.table.refuse(used & (entry > lower), name, "is beyond the unit's age")
        if not used.any():
            raise InputError("No row is left to use.")
        groups, modes = np.array(self.labels("group"), object)[used], self.modes()[used]
        columns = (lower[used], upper[used], count[used], entry[used], groups)
        return Records(*columns, ages_from, unit, mode=modes)

    def _ages(self) -> Records:
        name, meanings = self.columns["age"], self.meanings()
        used = meanings != "ignore"
        ages = self.numbers("age", ~used)
        running = meanings == "suspension"
        self.table.refuse(used & ~running & (ages == 0), name, "is a failure at age zero")
        if not meanings[0]:
            self.notes.append("There is no status column, so every row counts as a failure.")
        checked = (
            self.numbers("lower", self.lacking("lower")) if self.columns.get("lower") else None
        )
        lower, upper = self._between(ages, checked, meanings, running)
        unit = self.unit("age", "entry", "lower")
        records = self._finish(lower, upper, used, f"ages from '{name}'", unit)
        plain = not (records.entry.any() or (records.count != 1).any() or (lower < ages).any())
        # Gaps that are sorted by size have lost the order that would make them a history.
        if vocabulary.match(name, "gap") and plain and not one_way(np.diff(ages[used])):
            return replace(records, history=history_of_gaps(self, ages, running, used))
        return records

    def _between(
        self, ages: Floats, checked: Floats | None, meanings: Any, running: Any
    ) -> tuple[Floats, Floats]:
        """The bounds on each failure's age.

        The lower one is the last good check, if there was one.
        """
        lower = np.where(meanings == "left", 0, ages)
        if checked is not None:
            name = self.columns["lower"]
            self.table.refuse(~running & (checked > ages), name, "comes after the failure")
            lower = np.where(running | np.isnan(checked), lower, checked)
            self.notes.append(f"Each failure was placed some time after its '{name}'.")
        return lower, np.where(running, np.inf, ages)

    def _bounds(self) -> Records:
        first, second, meanings = self.columns["lower"], self.columns["upper"], self.meanings()
        used, running = meanings != "ignore", meanings == "suspension"
        lower, upper = (self.numbers(role, self.lacking(role)) for role in ("lower", "upper"))
        self.table.refuse(used & np.isnan(lower) & np.isnan(upper), first, "is not a number")
        self.table.refuse(used & ~running & (meanings != "") & np.isnan(upper), second, "is no age")
        self.table.refuse(running & (upper > lower), second, "is given for a unit still running")
        self.table.refuse(running & np.isnan(lower), first, "is not a number")
        for bound, meaning in ((lower, "failed before the upper age"), (upper, "still running")):
            if lacking := int(np.isnan(bound).sum()):
                side = first if bound is lower else second
                self.notes.append(f"No '{side}' was read as {meaning} ({counted(lacking, 'row')}).")
        lower, upper = np.nan_to_num(lower), np.where(np.isnan(upper) | running, np.inf, upper)
        self.table.refuse(used & (upper < lower), second, "is below the lower age")
        self.table.refuse(used & (upper == 0), second, "is a failure at age zero")
        lower = np.where((meanings == "left") & (lower == upper), 0, lower)
        source = f"ages between '{first}' and '{second}'"
        return self._finish(lower, upper, used, source, self.unit("lower", "upper", "entry"))

    def _dates(self) -> Records:
        first, second = self.columns["installed"], self.columns["removed"]
        meanings = self.meanings()
        used, still_in = meanings != "ignore", self.lacking("removed")
        last_check = {"lower": self.lacking("lower")} if self.columns.get("lower") else {}
        installed, removed, *checked = self.days(installed=~used, removed=still_in, **last_check)
        if (unknown := used & np.isnan(installed)).any():
            rows = counted(int(unknown.sum()), "row")
            self.notes.append(f"{rows} left out: '{first}' is a placeholder, and no real date.")
        used, still_in = used & ~unknown, still_in | np.isnan(removed)
        self.table.refuse(
            still_in & np.isin(meanings, ["failure", "left"]), second, "is not a date"
        )
        if (still_in & used).any():
            if self.as_of is None:
                units = counted(int((still_in & used).sum()), "row")
                text = f"'{second}' is empty in {units}. Up to which date have those units run?"
                latest = dates.moment_of(float(np.nanmax([installed, removed]))).date()
                raise UnclearError(
                    f"{text} Give the as-of date.", Question("as_of", text, {}, latest)
                )
            removed = np.where(
                still_in, np.maximum(dates.day_number(self.as_of), installed), removed
            )
            self.notes.append(f"Units not removed count as running up to {self.as_of}.")
        seen = np.maximum(checked[0] - installed, 0) if checked else None
        bounds = self._in_and_out(removed - installed, seen, meanings, still_in)
        return self._finish(*bounds, used, f"ages in days from '{first}' to '{second}'", "days")

    def _readings(self) -> Records:
        meanings = self.meanings()
        used = meanings != "ignore"
        ages = self.numbers("removed", ~used) - self.numbers("installed", ~used)
        source = f"ages from '{self.columns['installed']}' to '{self.columns['removed']}'"
        bounds = self._in_and_out(ages, None, meanings, False)
        return self._finish(*bounds, used, source, self.unit("installed", "removed"))

    def _in_and_out(
        self, ages: Floats, checked: Floats | None, meanings: Any, still_in: Any
    ) -> tuple[Floats, Floats]:
        if not meanings[0]:
            self.notes.append("There is no status column, so every removal counts as a failure.")
        used, running = meanings != "ignore", still_in | (meanings == "suspension")
        name = self.columns["removed"]
        self.table.refuse(used & (ages < 0), name, "is before the installation")
        self.table.refuse(used & ~running & (ages == 0), name, "is a failure at age zero")
        return self._between(ages, checked, meanings, running)
