"""What it costs to do a job at a later shutdown instead of today, for any kind of maintenance.

Once its present cycle has ended, a unit costs the plan's rate whichever was chosen. So each choice
is priced by what the rest of that cycle costs beyond the rate.
"""

import math
from collections.abc import Hashable
from functools import lru_cache
from typing import Any

import numpy as np

from pmcore.arrays import Floats
from pmcore.economics import Economics
from pmcore.planning._start import Start
from pmcore.planning._transition import has_transition, rest_of_cycle, visits_left
from pmcore.planning.budget import _full_prices, _prices
from pmcore.planning.timelines import CHECKS, ENDED, HIDDEN, Timeline
from pmcore.planning.units import Units

_MOST_AGES = 4
_MOST_KEPT = 1000
_MOST_VISITS = 20_000


class DelayCost:
    """The extra cost for all the units, discounted at `rate`. NaN where it cannot be worked out."""

    def __init__(
        self, timeline: Timeline[Any], start: Start, units: Units, economics: Economics, rate: float
    ) -> None:
        self._timeline, self._start, self._units = timeline, start, units._at_most(_MOST_AGES)
        self._known_waits: dict[float, float] = {}
        self._rate, self._prices = rate, _full_prices(economics)
        self._stops = _prices(economics)[1]
        self._stops[HIDDEN] = 0
        self._known = (
            has_transition(timeline)
            and timeline.interval < math.inf
            and visits_left(timeline, 0.0) <= _MOST_VISITS
        )
        if self._known:
            times = self._times(0.0, timeline.interval)
            cost, length = self._discounted(times, timeline.tally(times))
            self._cost_rate = cost / length
            visit = CHECKS if timeline.falls_due is None else timeline.falls_due
            saved = (economics.downtime_cost - self._cost_rate) * self._stops[visit]
            self._now = sum(
                count * self._beyond_the_rate(age, 0.0, 0.0)
                for age, count in zip(*self._units, strict=True)
            )
            self._saved_at_shutdown = float(saved) * timeline._units_visited

    def _times(self, age: float, first: float) -> Floats:
        """Closely spaced times up to the end of the cycle, with one just before each visit."""
        count = visits_left(self._timeline, age)
        visits = self._timeline._wait_for(age, first, np.arange(count))
        shares = np.linspace(0, 1, max(200 // count, 2), endpoint=False)
        later = visits[:-1, None] + np.diff(visits)[:, None] * shares
        just_before = np.maximum(visits - 1e-6 * self._timeline.interval, 0)
        lead_up = first * np.linspace(0, 1, 96, endpoint=False)
        return np.unique(np.concatenate([lead_up, later.ravel(), just_before, visits]))

    def _discounted(self, times: Floats, tally: Floats) -> tuple[float, float]:
        """The cost and the length of a cycle."""
        steps = np.diff(times, prepend=0)
        weights = np.exp(-self._rate * (times - steps / 2))
        counts = np.diff(tally[:ENDED], prepend=0) @ weights
        running = 1 - tally[ENDED] + np.diff(tally[ENDED], prepend=0) / 2
        length = (running * steps) @ weights + self._stops @ counts
        return float(self._prices @ counts), float(length)

    def _beyond_the_rate(self, age: float, first: float, saved: float) -> float:
        """What the rest of the cycle costs beyond the plan's long-run rate.

        The amount `saved` is taken off the first visit, if the unit lasts until then.
        """
        timeline, times = self._timeline, self._times(age, first)
        tally = rest_of_cycle(timeline, self._start, age, first, times)
        cost, length = self._discounted(times, tally)
        reached = 1 - tally[ENDED, np.searchsorted(times, first) - 1] if first else 1
        return cost - self._cost_rate * length - reached * saved * math.exp(-self._rate * first)

    def of(self, waits: Any) -> Floats:
        """The extra cost of each wait over acting today. Below zero, waiting saves."""
        if not self._known:
            return np.full(np.shape(waits), np.nan)
        later = [self._after(wait) for wait in np.ravel(waits).tolist()]
        return np.reshape(np.array(later) - self._now, np.shape(waits))

    def _after(self, wait: float) -> float:
        if (cost := self._known_waits.get(wait)) is None:
            cost = sum(
                count * self._beyond_the_rate(age, wait, self._saved_at_shutdown)
                for age, count in zip(*self._units, strict=True)
            )
            if len(self._known_waits) < _MOST_KEPT:
                self._known_waits[wait] = cost
        return cost


@lru_cache(maxsize=32)
def _place_for(_: Hashable) -> list[DelayCost]:
    return []


def delay_cost(
    timeline: Timeline[Any], start: Start, units: Units, economics: Economics, rate: float
) -> DelayCost:
    """The `DelayCost`, reused while only the shutdown's date or the accepted risk changes."""
    # A timeline's equality leaves out the ages of uneven tests.
    arrays = (*units, getattr(timeline, "times", np.empty(0)))
    try:
        kept = _place_for((timeline, start, economics, rate, *(a.tobytes() for a in arrays)))
    except TypeError:
        # A policy that holds an array cannot be a key.
        kept = []
    if not kept:
        kept.append(DelayCost(timeline, start, units, economics, rate))
    return kept[0]
