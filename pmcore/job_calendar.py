"""A plan as dated jobs, for a spreadsheet or a calendar."""

import hashlib
import re
from collections.abc import Sequence
from datetime import UTC, date, datetime, timedelta
from typing import Any, NamedTuple

import numpy as np

from pmcore.arrays import Floats, Values
from pmcore.errors import InputError
from pmcore.sheets import Sheet

MOST_JOBS = 5000


class Job(NamedTuple):
    number: int
    day: date
    age: float
    title: str


def even_ages(interval: float, end: float, first: float | None = None) -> Floats:
    """Times one interval apart up to `end`. They start at `first`, or else after one interval."""
    if not 0 < interval < np.inf:
        raise InputError("This choice has no interval, so there are no dates to list.")
    early = 0.0 if first is None else interval - first
    count = (end + early) / interval + 1e-9
    if count > MOST_JOBS:
        raise InputError(f"That makes over {MOST_JOBS:,} jobs. Plan for fewer years.")
    return interval * np.arange(1.0, int(count) + 1) - early


def _whole_days(waits: Values, use_per_year: float) -> Any:
    """A wait in whole days, rounded down so that a job is never dated after it falls due."""
    return np.floor(365 * waits / use_per_year + 1e-6)


def dated_jobs(
    ages: Floats, use_per_year: float, start: date, years: float, verb: str, name: str
) -> list[Job]:
    """The jobs that fall within `years` of the start, use being even over a 365-day year.

    >>> jobs = dated_jobs(np.array([4380.0, 8760]), 8760, date(2027, 1, 1), 1, "Replace", "Belt")
    >>> [str(job.day) for job in jobs]
    ['2027-07-02', '2028-01-01']
    """
    ages = ages[ages <= years * use_per_year * (1 + 1e-9)]
    if not len(ages):
        raise InputError("The first job falls after the end of the plan. Plan for more years.")
    if len(ages) > MOST_JOBS:
        raise InputError(f"That makes over {MOST_JOBS:,} jobs. Plan for fewer years.")
    if start.year + years >= date.max.year:
        raise InputError(f"The plan runs past the year {date.max.year}. Start it earlier.")
    days = _whole_days(ages, use_per_year)
    return [
        Job(number, start + timedelta(days=day), age, f"{verb}: {name}")
        for number, (day, age) in enumerate(zip(days.tolist(), ages.tolist(), strict=True), 1)
    ]


def plan_sheet(jobs: Sequence[Job], unit: str) -> Sheet:
    return Sheet("Plan", ["Number", "Date", f"Use since the start ({unit})", "Job"], jobs)


def to_calendar(jobs: Sequence[Job], stamped: datetime | None = None) -> bytes:
    """All-day events in iCalendar format. Importing the same plan twice adds nothing."""
    import icalendar

    class Verbatim(icalendar.vText):
        """The library takes a backslash before an N for a line break, unless that is escaped."""

        def to_ical(self) -> bytes:
            text = re.sub(r"([\\;,])", r"\\\1", self)
            return re.sub(r"\r?\n", r"\\n", text).encode()

    calendar = icalendar.Calendar()
    calendar.add("prodid", "-//PM Explorer//Maintenance plan//EN")
    calendar.add("version", "2.0")
    for job in jobs:
        event = icalendar.Event()
        event.add("uid", hashlib.sha256(repr(job).encode()).hexdigest()[:32] + "@pm-explorer")
        event.add("dtstamp", stamped or datetime.now(UTC))
        event.add("dtstart", job.day)
        event.add("dtend", job.day + timedelta(days=1))
        event.add("summary", Verbatim(job.title), encode=False)
        calendar.add_component(event)
    return bytes(calendar.to_ical())
