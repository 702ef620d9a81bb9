"""Life data, whatever layout it came in."""

from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np

from pmcore.arrays import Floats
from pmcore.errors import NON_NEGATIVE, InputError, Range, as_numbers
from pmcore.records.history import COUNTED_FROM, Event, History
from pmcore.tables.questions import Question
from pmcore.text import counted


@dataclass(frozen=True, eq=False)
class Records:
    """Each row stands for `count` units that fail, or will, at an age from `lower` to `upper`.

    The two are equal for a failure seen as it happened, and `upper` is infinite for a unit still
    running. `entry` is the age at which watching began.
    """

    lower: Floats
    upper: Floats
    count: Any = 1.0
    entry: Any = 0.0
    group: Any = field(default="", repr=False)
    source: str = ""
    unit: str = ""
    """The unit of the ages, where the file shows it."""
    notes: tuple[str, ...] = ()
    history: History | None = field(default=None, repr=False)
    """The events that the rows were cut from, where the file is a history."""
    repairs: str = "as_new"
    doubts: tuple[Question, ...] = field(default=(), repr=False)
    """What was settled by convention, with a note, and is worth asking a person."""
    mode: Any = field(default="", repr=False)
    """How each unit failed, where the file says. It means nothing for one still running."""
    _rows_kept: int = field(default=0, repr=False)
    """How many of the file's rows were not left out."""
    _gaps: tuple[str, ...] = field(default=(), repr=False)
    """Why rows that no rule leaves out could not be used, such as "'Date' is empty"."""
    _rows_merged: int = field(default=0, repr=False)
    """How many rows of breakdowns counted as part of another breakdown."""

    def __post_init__(self) -> None:
        columns = {
            "lower": np.atleast_1d(NON_NEGATIVE.check("Each age", self.lower)),
            "upper": as_numbers("Each upper age", self.upper),
            "count": Range(1, 1e12, whole=True).check("Each count", self.count),
            "entry": NON_NEGATIVE.check("Each entry age", self.entry),
            "group": np.asarray(self.group, dtype=object),
            "mode": np.asarray(self.mode, dtype=object),
        }
        for name, values in columns.items():
            if np.shape(values) not in ((), columns["lower"].shape):
                raise InputError(f"'{name}' must have one value for each age, or one for all.")
            object.__setattr__(self, name, np.broadcast_to(values, columns["lower"].shape))
        if not np.all((self.entry <= self.lower) & (self.lower <= self.upper) & (self.upper > 0)):
            raise InputError("Each row needs entry ≤ lower ≤ upper, and no failure at age 0.")

    @classmethod
    def of_history(cls, history: History, repairs: str, **about: Any) -> Self:
        entry, age, failed, event = history.stretches(repairs)
        if not len(age):
            raise InputError("No asset in the log has two renewals, so there is no age to use.")
        order = np.argsort(history.event[event] == Event.END, kind="stable")
        columns = (age, np.where(failed, age, np.inf), entry, history.groups[history.asset[event]])
        lower, upper, entry, group = (column[order] for column in columns)
        about |= {"history": history, "repairs": repairs, "mode": history.modes[event[order]]}
        return cls(lower, upper, 1, entry, group, **about)

    def read_as(self, repairs: str) -> Self:
        """The same history, with repairs that leave an asset "as_new" or "as_old"."""
        if self.history is None:
            raise InputError(
                "These records are separate lives, not a history. Read a log, or give `repairs`."
            )
        source = self.source.replace(COUNTED_FROM[self.repairs], COUNTED_FROM[repairs])
        return self.of_history(
            self.history, repairs, source=source, unit=self.unit, notes=self.notes
        )

    @property
    def failures(self) -> int:
        return int(self.count[np.isfinite(self.upper)].sum())

    @property
    def suspensions(self) -> int:
        return int(self.count[np.isinf(self.upper)].sum())

    @property
    def still_running(self) -> tuple[Floats, Floats]:
        """The present ages and their counts. Of a history, each asset's last stretch."""
        rows = np.flatnonzero(np.isinf(self.upper))
        if self.history:
            *_, event = self.history.stretches(self.repairs)
            rows = rows[len(rows) - int(np.sum(self.history.event[event] == Event.END)) :]
        return self.lower[rows], self.count[rows]

    @property
    def oldest(self) -> float:
        return float(np.where(np.isinf(self.upper), self.lower, self.upper).max())

    @property
    def summary(self) -> str:
        counts = f"{counted(self.failures, 'failure')} and {self.suspensions:,} still running"
        return f"{counts}, {self.source}" if self.source else counts

    @property
    def groups(self) -> list[str]:
        return sorted(set(self.group.tolist()))

    def of_group(self, name: str) -> Self:
        rows = self.group == name
        if not rows.any():
            raise InputError(f"The records have no group {name!r}.")
        columns = {
            key: getattr(self, key)[rows] for key in ("lower", "upper", "count", "entry", "mode")
        }
        history = self.history and self.history.of_group(name)
        return replace(self, group=name, history=history, **columns)

    def in_unit(self, unit: str, factor: float) -> Self:
        ages = {key: getattr(self, key) * factor for key in ("lower", "upper", "entry")}
        history = self.history and replace(
            self.history, age_per_time=self.history.age_per_time * factor
        )
        return replace(self, unit=unit, history=history, **ages)
