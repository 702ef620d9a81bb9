"""What happened to each asset and when, and the stretches of running that follow from it."""

from dataclasses import dataclass, field, replace
from enum import IntEnum
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np

from pmcore.arrays import Floats

REPAIRS = {"as_new": "Makes it as new", "as_old": "Only gets it going again"}
COUNTED_FROM = {"as_new": "between renewals", "as_old": "since the last renewal"}


class Event(IntEnum):
    """The types of event, in their order at one moment: a failure precedes its repair."""

    BREAKDOWN = 0
    PLANNED = 1
    INSTALL = 2
    END = 3
    """The last moment at which the asset is known to have been watched."""


class Stretches(NamedTuple):
    """The periods of running between an asset's events, each from the age `entry` to `age`."""

    entry: Floats
    age: Floats
    failed: Any
    event: Any
    """The index in the history of the event that ends each period."""


class Spending(NamedTuple):
    """What each event cost and how many hours it took, NaN where the file does not say."""

    cost: Floats
    hours: Floats
    currency: str = ""
    source: str = ""


@dataclass(frozen=True, eq=False)
class History:
    """Events in order of asset, time and kind. Each group of an asset counts as an asset."""

    asset: Any
    time: Floats
    """A day number if `dated`, else an age or a meter reading."""
    event: Any
    names: tuple[str, ...] = field(repr=False)
    groups: Any = field(repr=False)
    """The group of each asset, in the same order as `names`."""
    dated: bool
    spending: Spending = field(repr=False)
    age_per_time: float = 1.0
    modes: Any = field(default="", repr=False)
    """The failure mode of each event, where the file names it."""

    def __post_init__(self) -> None:
        modes = np.broadcast_to(np.asarray(self.modes, object), self.event.shape)
        object.__setattr__(self, "modes", modes)

    @cached_property
    def first(self) -> Any:
        """Whether each event is its asset's first."""
        return np.diff(self.asset, prepend=-1) != 0

    @cached_property
    def repeated(self) -> Any:
        """Whether each event is only a further work order for the event before it."""
        same = (np.diff(self.time, prepend=np.nan) == 0) & (np.diff(self.event, prepend=-1) == 0)
        return same & ~self.first

    def count(self, event: Event) -> int:
        return int(((self.event == event) & ~self.repeated).sum())

    def counts_each(self, repairs: str) -> bool:
        """Whether breakdowns at one moment are several failures, as published data sets need."""
        return repairs == "as_old" and not self.dated

    def stretches(self, repairs: str, count_each: bool | None = None) -> Stretches:
        breakdown = self.event == Event.BREAKDOWN
        renews = ~breakdown | (repairs == "as_new")
        # A meter tells the age at a first breakdown. A date does not, so the age starts there.
        origins = np.where(renews | self.dated, self.time, 0.0)
        latest = np.maximum.accumulate(np.where(renews | self.first, np.arange(len(renews)), 0))
        ends = np.flatnonzero(~self.first)
        origin = origins[latest[ends - 1]]
        entry, age = self.time[ends - 1] - origin, self.time[ends] - origin
        count_each = self.counts_each(repairs) if count_each is None else count_each
        kept = (age > entry) | (count_each & breakdown[ends] & (age > 0))
        entry, age, ends = entry[kept], age[kept], ends[kept]
        return Stretches(entry * self.age_per_time, age * self.age_per_time, breakdown[ends], ends)

    def mean_spending(self, event: Event) -> tuple[float, float]:
        """The mean cost and hours of such a job. Its orders' costs add up; their hours overlap."""
        starts = np.flatnonzero(~self.repeated)
        cost = np.add.reduceat(np.nan_to_num(self.spending.cost), starts)
        hours = np.fmax.reduceat(self.spending.hours, starts)
        wanted = self.event[starts] == event
        # A cost of zero is one that has not been booked.
        known = cost[wanted & (cost > 0)], hours[wanted & (hours >= 0)]
        means = [float(values.mean()) if len(values) else np.nan for values in known]
        return means[0], means[1]

    def of_group(self, name: str) -> Self:
        rows = (self.groups == name)[self.asset]
        spent = self.spending
        return replace(
            self,
            asset=self.asset[rows],
            time=self.time[rows],
            event=self.event[rows],
            modes=self.modes[rows],
            spending=spent._replace(cost=spent.cost[rows], hours=spent.hours[rows]),
        )
