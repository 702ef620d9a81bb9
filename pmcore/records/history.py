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
    _span: tuple[float, float] | None = field(default=None, repr=False)
    """For a dated log, the day of its first row of any sort, and the day up to which it runs."""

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

    @cached_property
    def _jobs(self) -> tuple[Any, Floats, Floats]:
        """Each job's first event, and its cost and hours, which are NaN where unknown.

        The costs of a job's orders add up, and their hours overlap.
        """
        starts = np.flatnonzero(~self.repeated)
        cost = np.add.reduceat(np.nan_to_num(self.spending.cost), starts)
        hours = np.fmax.reduceat(self.spending.hours, starts)
        # A cost of zero is one that has not been booked.
        return starts, np.where(cost > 0, cost, np.nan), np.where(hours >= 0, hours, np.nan)

    def mean_spending(self, event: Event) -> tuple[float, float]:
        """The mean cost and hours of such a job. Its orders' costs add up; their hours overlap."""
        starts, *spent = self._jobs
        wanted = self.event[starts] == event
        known = (values[wanted & ~np.isnan(values)] for values in spent)
        means = [float(values.mean()) if len(values) else np.nan for values in known]
        return means[0], means[1]

    def of_group(self, name: str) -> Self:
        return self._of_assets(np.flatnonzero(self.groups == name))

    def _of_assets(self, assets: Any) -> Self:
        """The history of these assets alone, which are given by their numbers in rising order."""
        starts, ends = (np.searchsorted(self.asset, assets, side) for side in ("left", "right"))
        sizes = ends - starts
        rows = np.arange(sizes.sum()) + np.repeat(ends - sizes.cumsum(), sizes)
        spent = self.spending
        return replace(
            self,
            asset=np.repeat(np.arange(len(assets)), sizes),
            time=self.time[rows],
            event=self.event[rows],
            names=tuple(self.names[asset] for asset in assets),
            groups=self.groups[assets],
            modes=self.modes[rows],
            spending=spent._replace(cost=spent.cost[rows], hours=spent.hours[rows]),
        )
