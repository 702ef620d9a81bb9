"""From a table whose columns are understood, to Records."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from itertools import chain
from typing import Any

import numpy as np

from pmcore.arrays import Floats
from pmcore.errors import InputError
from pmcore.records import cells, vocabulary
from pmcore.records.model import Records, UnclearError
from pmcore.records.table import Table
from pmcore.records.vocabulary import MEANINGS, status_key
from pmcore.text import counted, listing

_OPEN_ENDED = {"", "inf", "infinity", "∞", "na", "n/a", "nan", "null", "none", "-", "–"}


def status_meanings(table: Table, name: str, chosen: Mapping[str, str]) -> dict[str, str | None]:
    """What each text in the status column means, or None where that is not known."""
    for meaning in set(chosen.values()) - MEANINGS.keys():
        raise InputError(
            f"A status must mean {listing(map(repr, MEANINGS), 'or')}, not {meaning!r}."
        )
    keys = {text: status_key(text) for text in dict.fromkeys(table.texts(name))}
    known = vocabulary.usual_meanings(name, keys.values())
    known |= {status_key(str(word)): meaning for word, meaning in chosen.items()}
    return {text: known.get(key) for text, key in keys.items()}


@dataclass
class Conversion:
    table: Table
    columns: Mapping[str, Any]
    statuses: Mapping[str, str]
    as_of: date | None
    date_order: str | None
    notes: list[str] = field(default_factory=list)

    def records(self, layout: str) -> Records:
        convert = {"ages": self._ages, "bounds": self._bounds, "dates": self._dates}
        return convert.get(layout, self._log)()

    def _numbers(self, role: str, may_lack: Any = False) -> Floats:
        name = self.columns[role]
        values = self.table.numbers(name)
        self.table.refuse(np.isnan(values) & np.logical_not(may_lack), name, "is not a number")
        self.table.refuse(values < 0, name, "is negative")
        return values

    def _unit(self, *roles: str) -> str:
        """The unit that the columns' names or cells show. They must agree."""
        names = [name for role in roles if (name := self.columns[role])]
        units = {vocabulary.unit_in(name) for name in names}
        units |= {cells.unit_after(cell) for name in names for cell in self.table.sample(name)}
        if len(units - {""}) > 1:
            raise InputError(
                f"The ages in {listing(map(repr, names))} are in {listing(sorted(units - {''}))}. "
                "Convert them to one unit."
            )
        return max(units)

    def _open_ended(self, role: str) -> Any:
        return np.array(
            [text.lower() in _OPEN_ENDED for text in self.table.texts(self.columns[role])]
        )

    def _days(self, **may_lack: Any) -> list[Floats]:
        columns = [self.table.columns[self.columns[role]] for role in may_lack]
        known = cells.read_dates(chain(*columns), self.date_order, self.notes)
        days = [np.array([known.get(cell, np.nan) for cell in column]) for column in columns]
        for (role, lacking), values in zip(may_lack.items(), days, strict=True):
            name = self.columns[role]
            self.table.refuse(np.isnan(values) & np.logical_not(lacking), name, "is not a date")
            if self.as_of:
                late = values >= cells.day_number(self.as_of) + 1
                self.table.refuse(late, name, f"is after the as-of date, {self.as_of}")
        return days

    def _meanings(self, in_log: bool = False) -> Any:
        """What each row's status means; empty texts if there is no such column."""
        if not (name := self.columns["status"]):
            return np.full(len(self.table.row_numbers), "")
        known, texts = status_meanings(self.table, name, self.statuses), self.table.texts(name)
        for text in (text for text, meaning in known.items() if meaning is None):
            fault = self.table.fault(
                texts.index(text), name, "is not a status with one clear meaning"
            )
            raise UnclearError(f"{fault} Say what it means.")
        meanings = np.array([known[text] for text in texts])
        if in_log:
            self.table.refuse(meanings == "left", name, "cannot be used in a work-order log")
        else:
            self.table.refuse(meanings == "install", name, "belongs in a work-order log")
        for meaning, label in MEANINGS.items():
            if words := [repr(text) for text in known if known[text] == meaning]:
                rows = counted(int((meanings == meaning).sum()), "row")
                self.notes.append(f"{listing(words[:6])} in '{name}': {label.lower()} ({rows}).")
        return meanings

    def _groups(self) -> Any:
        name = self.columns["group"]
        return np.array(
            self.table.labels(name) if name else [""] * len(self.table.row_numbers), object
        )

    def _finish(
        self, lower: Floats, upper: Floats, used: Any, ages_from: str, unit: str
    ) -> Records:
        count, entry = np.ones(len(lower)), np.zeros(len(lower))
        if name := self.columns["count"]:
            count = self._numbers("count", ~used)
            wrong = used & ((count % 1 != 0) | (count > 1e12))
            self.table.refuse(wrong, name, "is not a whole number of units")
            if (none := used & (count == 0)).any():
                self.notes.append(f"{counted(int(none.sum()), 'row')} with a count of 0 left out.")
            used = used & ~none
        if name := self.columns.get("entry"):
            blank = self.table.blank(name)
            entry = np.nan_to_num(self._numbers("entry", blank))
            if blank.any():
                self.notes.append(f"An empty '{name}' was read as watched from new.")
            # Found failed at the first check: it was still working when watching began.
            lower = np.where((lower == 0) & (entry < upper) & np.isfinite(upper), entry, lower)
            self.table.refuse(used & (entry > lower), name, "is beyond the unit's age")
        if not used.any():
            raise InputError("No row is left to use.")
        groups = self._groups()[used]
        return Records(lower[used], upper[used], count[used], entry[used], groups, ages_from, unit)

    def _ages(self) -> Records:
        name, meanings = self.columns["age"], self._meanings()
        used = meanings != "ignore"
        ages = self._numbers("age", ~used)
        running = meanings == "suspension"
        self.table.refuse(used & ~running & (ages == 0), name, "is a failure at age zero")
        if not self.columns["status"]:
            self.notes.append("There is no status column, so every row counts as a failure.")
        lower, upper = np.where(meanings == "left", 0, ages), np.where(running, np.inf, ages)
        return self._finish(lower, upper, used, f"ages from '{name}'", self._unit("age", "entry"))

    def _bounds(self) -> Records:
        first, second, meanings = self.columns["lower"], self.columns["upper"], self._meanings()
        used, running = meanings != "ignore", meanings == "suspension"
        lower, upper = (self._numbers(role, self._open_ended(role)) for role in ("lower", "upper"))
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
        return self._finish(lower, upper, used, source, self._unit("lower", "upper", "entry"))

    def _dates(self) -> Records:
        first, second, meanings = (
            self.columns["installed"],
            self.columns["removed"],
            self._meanings(),
        )
        used, still_in = meanings != "ignore", self._open_ended("removed")
        installed, removed = self._days(installed=~used, removed=still_in)
        self.table.refuse(
            still_in & np.isin(meanings, ["failure", "left"]), second, "is not a date"
        )
        if (still_in & used).any():
            if self.as_of is None:
                units = counted(int((still_in & used).sum()), "row")
                raise UnclearError(
                    f"'{second}' is empty in {units}. Up to which date are those units known to "
                    "have run? Give the as-of date.",
                )
            removed = np.where(
                still_in, np.maximum(cells.day_number(self.as_of), installed), removed
            )
            self.notes.append(f"Units not removed count as running up to {self.as_of}.")
        if not self.columns["status"]:
            self.notes.append("There is no status column, so every removal counts as a failure.")
        ages, running = removed - installed, still_in | (meanings == "suspension")
        self.table.refuse(used & (ages < 0), second, "is before the installation")
        self.table.refuse(used & ~running & (ages == 0), second, "is a failure at age zero")
        lower, upper = np.where(meanings == "left", 0, ages), np.where(running, np.inf, ages)
        return self._finish(
            lower, upper, used, f"ages in days from '{first}' to '{second}'", "days"
        )

    def _log(self) -> Records:
        by_meter, meanings = bool(self.columns["meter"]), self._meanings(in_log=True)
        name = self.columns["meter" if by_meter else "date"]
        idle = meanings == "ignore"
        times = self._numbers("meter", idle) if by_meter else self._days(date=idle)[0]
        self.table.refuse(self.table.blank(self.columns["asset"]), self.columns["asset"], "")
        names = [text.casefold() for text in self.table.labels(self.columns["asset"])]
        groups = self._groups()
        if self.columns["group"] and len(set(zip(names, groups, strict=True))) > len(set(names)):
            self.notes.append(
                f"Each '{self.columns['group']}' of an asset has a history of its own."
            )
        numbering: dict[tuple[str, str], int] = {}
        keys = zip(names, groups, strict=True)
        assets = np.array([numbering.setdefault(key, len(numbering)) for key in keys])

        # At one moment, a failure comes before the renewal that answers it.
        order = np.lexsort((meanings != "failure", times, assets))
        rows = order[~idle[order]]
        follows = assets[rows][1:] == assets[rows][:-1]
        ends, ages = rows[1:][follows], np.diff(times[rows])[follows]
        failed = meanings[ends] == "failure"
        twice = np.isin(np.arange(len(times)), ends[failed & (ages == 0)])
        self.table.refuse(twice, name, "repeats a breakdown of the same asset")
        if (ages == 0).any():
            merged = counted(int((ages == 0).sum()), "renewal")
            self.notes.append(f"{merged} at the same moment as another counted only once.")
        if not len(rows):
            raise InputError("The log has no installation, breakdown or planned renewal.")
        if unknown := int((meanings[rows[np.append(True, ~follows)]] != "install").sum()):
            self.notes.append(
                f"For {counted(unknown, 'asset')} the log has no installation, so the first "
                "renewal only starts the clock."
            )
        last = rows[np.append(~follows, True)]
        open_ages = self._open_stretches(times, assets, last, by_meter)
        ages, ends = np.append(ages, open_ages), np.append(ends, last)
        upper = np.where(np.append(failed, np.zeros(len(last), bool)), ages, np.inf)
        kept = ages > 0
        if not kept.any():
            raise InputError("No asset in the log has two renewals, so there is no age to use.")
        unit = self._unit("meter") if by_meter else "days"
        source = f"ages {'' if by_meter else 'in days '}between renewals, from '{name}'"
        return Records(ages[kept], upper[kept], 1, 0, groups[ends][kept], source, unit)

    def _open_stretches(self, times: Floats, assets: Any, last: Any, by_meter: bool) -> Any:
        """How long each asset has run since its last renewal; zero where that is not known."""
        if by_meter:
            latest = np.zeros(assets.max() + 1)
            np.fmax.at(latest, assets, times)
            self.notes.append(
                "The use since an asset's last renewal counts as still running only where a later "
                "row, such as an inspection, gives a reading."
            )
            return latest[assets[last]] - times[last]
        if self.as_of is None:
            self.notes.append(
                "Without an as-of date, the time since each asset's last renewal is left out, "
                "which makes the life look shorter than it is."
            )
            return np.zeros(len(last))
        self.notes.append(f"Each asset counts as running from its last renewal to {self.as_of}.")
        return cells.day_number(self.as_of) - times[last]
