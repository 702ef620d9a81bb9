"""From a work-order log, or a table of each unit's events, to a history and its records."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from pmcore.arrays import Floats
from pmcore.errors import InputError
from pmcore.records._moments import first_of_stoppage, last_busy_day, lone_dates, stock_dates
from pmcore.records.conversion import ColumnReader
from pmcore.records.history import COUNTED_FROM, Event, History, Spending
from pmcore.records.meaning import statuses
from pmcore.records.meaning.columns import middle
from pmcore.records.model import Records
from pmcore.records.spending import _spending
from pmcore.tables import dates
from pmcore.tables.questions import Question, UnclearError
from pmcore.text import counted, listing

SAME_DAY = {"one": "One failure, with several orders", "each": "Separate failures"}
FROM_NEW = {True: "Yes: count the running up to its first job", False: "No, or not known"}
_UNDATED = {"leave_out": "Leave them out"}
_AHEAD = {"leave_out": "Planned ahead: leave them out", "keep": "Jobs that were done"}
_IDLE = -1
_EVENTS = {"failure": Event.BREAKDOWN, "": Event.BREAKDOWN, "suspension": Event.PLANNED}
_EVENTS |= {"install": Event.INSTALL}


def number_assets(reader: ColumnReader) -> tuple[Any, tuple[str, ...], Any]:
    """Each row's asset as a number, and the name and the group that go with each number."""
    names, groups = reader.labels("asset"), reader.labels("group")
    numbers: dict[tuple[str, str], int] = {}
    keys = zip(map(str.casefold, names), groups, strict=True)
    assets = np.array([numbers.setdefault(key, len(numbers)) for key in keys])
    firsts = np.unique(assets, return_index=True)[1].tolist()
    if len(numbers) > len({name for name, _ in numbers}):
        reader.notes.append(
            f"Each '{reader.columns['group']}' of an asset has a history of its own."
        )
    return assets, tuple(names[i] for i in firsts), np.array([groups[i] for i in firsts], object)


def assembled(history: History, *added: tuple[Any, Floats, Event]) -> History:
    """The history with these (assets, times, event) added, sorted, and without rows that are no
    event.
    """
    asset = np.concatenate([history.asset, *(assets for assets, _, _ in added)])
    time = np.concatenate([history.time, *(times for _, times, _ in added)])
    event = np.concatenate([history.event, *(np.full(len(a), kind) for a, _, kind in added)])
    order = np.lexsort((event, time, asset))
    order = order[event[order] != _IDLE]
    unknown = np.full(len(asset) - len(history.asset), np.nan)
    cost, hours = (np.append(values, unknown)[order] for values in history.spending[:2])
    spending = history.spending._replace(cost=cost, hours=hours)
    modes = np.append(history.modes, np.full(len(unknown), "", object))[order]
    return replace(
        history,
        asset=asset[order],
        time=time[order],
        event=event[order],
        spending=spending,
        modes=modes,
    )


def history_of_gaps(reader: ColumnReader, gaps: Floats, running: Any, used: Any) -> History:
    """Times between failures, in the order of the file, as a history from new."""
    assets, names, groups = number_assets(reader)
    order = np.argsort(assets, kind="stable")
    totals = np.cumsum(np.where(used, gaps, 0)[order])
    starts = np.flatnonzero(np.diff(assets[order], prepend=-1))
    times = totals - np.append(0, totals)[starts][assets[order]]
    last = np.diff(assets[order], append=-1) != 0
    events = np.where(running[order], np.where(last, Event.END, Event.PLANNED), Event.BREAKDOWN)
    unknown = np.full(len(gaps), np.nan)
    events = np.where(used[order], events, _IDLE)
    history = History(
        assets[order],
        times,
        events,
        names,
        groups,
        False,
        Spending(unknown, unknown),
        modes=reader.modes()[order],
    )
    return assembled(history, (np.arange(len(names)), np.zeros(len(names)), Event.INSTALL))


@dataclass
class Log:
    reader: ColumnReader
    repairs: str | None = None
    from_new: bool | None = None
    same_day: str | None = None
    undated: str | None = None
    ahead: str | None = None

    def records(self) -> Records:
        reader, repairs = self.reader, self.repairs or "as_new"
        role = "meter" if reader.columns["meter"] else "date"
        for needed in (r for r in ("asset", role) if reader.columns[r]):
            reader.leave_out(reader.lacking(needed), f"'{reader.columns[needed]}' is empty")
        rows = self._rows(self._real_dates() if role == "date" else None)
        if (rows.event == _IDLE).all() and not self.from_new:
            lost = f" Rows where {listing(reader._gaps, 'or')} do not count."
            raise InputError(
                "The log has no installation, breakdown or planned renewal, so there is no life "
                f"to fit.{lost if reader._gaps else ''}"
            )
        history = assembled(rows, *self._beginnings(rows), *self._ends(rows))
        history = self._by_day(history) if history.dated else history
        self._explain(history, repairs)
        counted_from = COUNTED_FROM[repairs]
        ages = "ages in days" if history.dated else "ages"
        source = f"{ages} {counted_from}, from '{reader.columns[role]}'"
        unit = "days" if history.dated else reader.unit("meter")
        try:
            records = Records.of_history(history, repairs, source=source, unit=unit)
        except InputError as error:
            # Nothing is left under the conventions, so what they settled must be asked.
            raise UnclearError(str(error), *reader.doubts) from None
        marked = np.isin(replace(reader, notes=[]).meanings(in_log=True), ("failure", ""))
        return replace(records, _rows_merged=int(marked.sum()) - history.count(Event.BREAKDOWN))

    def _real_dates(self) -> tuple[Floats, Floats]:
        """Each row's start and end. Placeholders are left out, and on request unreadable dates."""
        reader, name = self.reader, self.reader.columns["date"]
        meanings = replace(reader, notes=[]).meanings(in_log=True)
        days, ends = self._starts_and_ends()
        unreadable = np.isnan(days) & (meanings != "ignore")
        if unreadable.any() and not self.undated:
            fault = reader.table.fault(int(unreadable.argmax()), name, "is not a date")
            rows = counted(int(unreadable.sum()), "row")
            question = Question("undated", f"{fault} What about the {rows}?", _UNDATED, None)
            raise UnclearError(f"{fault} Correct the file, or leave out the {rows}.", question)
        # An installation may well lie decades before the log.
        jobs = np.where(meanings == "install", np.nan, days)
        placeholders = (stock_dates(days) | lone_dates(jobs))[~unreadable]
        reader.leave_out(unreadable, f"'{name}' is not a date")
        if placeholders.any():
            shown = reader.table.texts(name)[int(placeholders.argmax())]
            reason = f"'{name}' is a placeholder such as {shown}, far from all other dates"
            reader.leave_out(placeholders, reason)
        days, ends = days[~unreadable][~placeholders], ends[~unreadable][~placeholders]
        ahead = self._leave_out_ahead(days, jobs[~unreadable][~placeholders])
        return days[~ahead], ends[~ahead]

    def _leave_out_ahead(self, days: Floats, jobs: Floats) -> Any:
        """Leave out the orders planned for the future, or ask about them.

        Returns the rows left out.
        """
        reader, last = self.reader, last_busy_day(jobs)
        if self.ahead == "leave_out" and reader.as_of:
            last = dates.day_number(reader.as_of)
        late = days >= last + 1
        if late.any() and self.ahead != "keep":
            day = dates.moment_of(last).date()
            if self.ahead:
                reader.leave_out(late, f"'{reader.columns['date']}' is after {day}")
                return late
            found = (
                f"The log all but stops on {day}, with only {counted(int(late.sum()), 'row')} "
                f"from then to {dates.moment_of(float(days.max())).date()}."
            )
            reader.notes.append(f"{found} They count as jobs that were done.")
            reader.doubts.append(Question("ahead", f"{found} What are they?", _AHEAD, None))
        return np.zeros(len(days), bool)

    def _starts_and_ends(self) -> tuple[Floats, Floats]:
        """Day numbers, NaN where unknown. An end may be only a time of day."""
        reader = self.reader
        if not reader.columns.get("end"):
            starts = reader._unchecked_days("date")[0] + np.nan_to_num(self._times_of_day("clock"))
            return starts, np.full(len(starts), np.nan)
        starts, ends = reader._unchecked_days("date", "end")
        starts += np.nan_to_num(self._times_of_day("clock"))
        by_clock = starts + (self._times_of_day("end") - starts + 1e-7) % 1 - 1e-7
        return starts, np.where(stock_dates(ends), np.nan, np.where(np.isnan(ends), by_clock, ends))

    def _times_of_day(self, role: str) -> Floats:
        if not (name := self.reader.columns.get(role)):
            return np.zeros(1)
        texts = self.reader.table.texts(name)
        known = {text: dates.time_of_day(text) for text in set(texts)}
        return np.array([known[text] for text in texts])

    def _rows(self, days: tuple[Floats, Floats] | None) -> History:
        """One event for each row, in the file's order.

        Without `days`, the meter gives their times.
        """
        dated = days is not None
        reader, meanings = self.reader, self.reader.meanings(in_log=True)
        events = np.array([_EVENTS.get(meaning, _IDLE) for meaning in meanings.tolist()])
        idle = events == _IDLE
        if days:
            times, ends = days
            reader._refuse_after_as_of("date", times)
        else:
            times, ends = reader.numbers("meter", idle), np.full(len(events), np.nan)
        if not meanings[0]:
            reader.notes.append("There is no type of work, so every row counts as a breakdown.")
        if not reader.columns["asset"]:
            reader.notes.append("No column names an asset, so the log is read as one machine's.")
        assets, names, groups = number_assets(reader)
        if not dated and (status := reader.columns["status"]):
            # A last row that says "still running", or 0, ends the watching and renews nothing.
            texts = reader.table.texts(status)
            looks = {text: not statuses.is_job(statuses.status_key(text)) for text in set(texts)}
            last = times == _latest(assets, times)[assets]
            events[last & (events == Event.PLANNED) & [looks[text] for text in texts]] = _IDLE
        unused = [name for name in reader.table.columns if name not in reader.columns.values()]
        spending = _spending(reader, unused, times if dated else None, ends)
        rows = History(assets, times, events, names, groups, dated, spending, modes=reader.modes())
        if dated:
            # An installation may lie decades before the log, so it does not say when that began.
            jobs = times[events != Event.INSTALL]
            last = dates.day_number(reader.as_of) if reader.as_of else times.max()
            rows = replace(rows, _span=(float(jobs.min(initial=last)), float(last)))
        return self._joining_split_stoppages(rows, ends)

    def _joining_split_stoppages(self, rows: History, ends: Floats) -> History:
        broken = np.flatnonzero(rows.event == Event.BREAKDOWN)
        heads = broken[first_of_stoppage(rows.asset[broken], rows.time[broken], ends[broken])]
        later, heads = broken[heads != broken], heads[heads != broken]
        if not len(later):
            return rows
        self.reader.notes.append(
            f"{counted(len(later), 'row')} began as the breakdown before ended, as at a change of "
            "shift, and so counted as part of it."
        )
        event, cost, hours = (values.copy() for values in (rows.event, *rows.spending[:2]))
        event[later] = _IDLE
        for amounts in (cost, hours):
            booked = ~np.isnan(amounts[later])
            amounts[heads[booked]] = np.nan_to_num(amounts[heads[booked]])
            np.add.at(amounts, heads[booked], amounts[later[booked]])
        return replace(rows, event=event, spending=rows.spending._replace(cost=cost, hours=hours))

    def _beginnings(self, rows: History) -> list[tuple[Any, Floats, Event]]:
        reader = self.reader
        if rows.dated and reader.columns.get("installed"):
            born = reader.days(installed=reader.lacking("installed"))[0]
            reader.table.refuse(born > rows.time, reader.columns["installed"], "is after the job")
            pairs = np.unique((rows.asset + 1j * born)[~np.isnan(born)])
            return [(pairs.real.astype(int), pairs.imag, Event.INSTALL)]
        installs = rows.event == Event.INSTALL
        jobs = np.where(rows.event == _IDLE, np.nan, rows.time)
        earliest = -_latest(rows.asset, -jobs)
        installed = rows.asset[installs & (rows.time == earliest[rows.asset])]
        unborn = np.setdiff1d(np.arange(len(rows.names)), installed)
        if rows.dated:
            if self.from_new:
                reader.notes.append("Dates have no zero, so no asset was taken to be new at one.")
            return []
        if self.from_new:
            reader.notes.append("Every asset was taken to be new at 0.")
            return [(unborn, np.zeros(len(unborn)), Event.INSTALL)]
        if self.from_new is None and (earliest[unborn] > 0).any():
            text = f"Was each asset new when '{reader.columns['meter']}' stood at 0?"
            reader.doubts.append(Question("from_new", text, FROM_NEW, None))
        return []

    def _ends(self, rows: History) -> list[tuple[Any, Floats, Event]]:
        """The time up to which each asset was observed after its last job, if that is known."""
        reader, idle = self.reader, rows.event == _IDLE
        last_job = _latest(rows.asset, np.where(idle, np.nan, rows.time))
        if not rows.dated:
            ends = _latest(rows.asset, np.where(idle, rows.time, np.nan))
            known = (ends >= last_job) | (np.isnan(last_job) & (ends > 0) & bool(self.from_new))
            reader.notes.append(
                "The use since an asset's last job counts as still running only where a later "
                "row, such as an inspection, gives a reading."
            )
        elif reader.as_of:
            ends = np.full(len(last_job), dates.day_number(reader.as_of))
            known = ends > last_job
            reader.notes.append(
                f"Each asset counts as running from its last job to {reader.as_of}."
            )
        else:
            reader.notes.append(
                "Without an as-of date, the time since each asset's last job is left out, "
                "which makes the life look shorter than it is."
            )
            last_day = dates.moment_of(float(np.nanmax(rows.time))).date()
            reader.doubts.append(
                Question("as_of", "Up to which date does the log run?", {}, last_day)
            )
            return []
        return [(np.flatnonzero(known), ends[known], Event.END)]

    def _by_day(self, history: History) -> History:
        """Count events by the day, since orders raised on one day are mostly for one failure."""
        day = np.floor(history.time + 1e-9)
        later = ~history.first & (np.diff(day, prepend=np.nan) == 0)
        gaps = np.diff(history.time, prepend=np.nan)
        again = int((later & (gaps > 0) & (history.event == Event.BREAKDOWN)).sum())
        if not again or self.same_day == "each":
            return history
        found = f"{counted(again, 'breakdown')} came on the day of an earlier order on that asset"
        if self.same_day is None:
            # Where an asset stops every few days, two stops on one day are to be expected.
            if not middle(gaps[~history.first & ~later]) <= 5:
                text = f"{found}. What are they?"
                self.reader.doubts.append(Question("same_day", text, SAME_DAY, None))
            self.reader.notes.append(f"{found}, and each counts as a failure.")
            return history
        first_of_day = np.maximum.accumulate(np.where(later, 0, np.arange(len(day))))
        return assembled(replace(history, time=history.time[first_of_day]))

    def _explain(self, history: History, repairs: str) -> None:
        notes, breakdown = self.reader.notes, history.event == Event.BREAKDOWN
        twice = int((history.repeated & breakdown).sum())
        if twice and not history.counts_each(repairs):
            count = counted(twice, "breakdown")
            notes.append(f"{count} at the same moment as another on that asset counted only once.")
        at_once = ~history.first & (np.diff(history.time, prepend=np.nan) == 0)
        if merged := int((at_once & ~breakdown & (history.event != Event.END)).sum()):
            notes.append(
                f"{counted(merged, 'renewal')} at the same moment as another counted only once."
            )
        if unborn := int((history.first & (history.event != Event.INSTALL)).sum()):
            effect = "so the first job only starts the clock"
            if repairs == "as_old":
                age = "counted from its first job" if history.dated else "taken from the meter"
                effect = f"so until a planned renewal its age is {age}"
            notes.append(f"For {counted(unborn, 'asset')} the log has no installation, {effect}.")


def _latest(assets: Any, times: Floats) -> Floats:
    """The latest time of each asset, or NaN if it has none."""
    latest = np.full(assets.max() + 1, np.nan)
    np.fmax.at(latest, assets, times)
    return latest
