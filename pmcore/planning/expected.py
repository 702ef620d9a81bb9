"""Expected counts from the present ages on, by the renewal equation on a lattice of times.

Every visit falls on the lattice, so a job is never smeared over two years.
"""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from pmcore.arrays import Floats
from pmcore.planning._start import Start
from pmcore.planning._transition import from_today, has_a_past
from pmcore.planning.timelines import (
    ENDED,
    FAILURES,
    JOBS,
    AgeTimeline,
    BlockTimeline,
    Timeline,
)
from pmcore.planning.units import Units
from pmcore.policies import AgeReplacement

_MOST_CELLS = 2**15
_CELLS_A_CYCLE = 64
_MOST_PASTS = 8


def _convolved(first: Floats, second: Any, count: int) -> Floats:
    size = 1 << (first.shape[-1] + second.shape[-1]).bit_length()
    return np.fft.irfft(np.fft.rfft(first, size) * np.fft.rfft(second, size), size)[..., :count]


def _in_groups(ages: Floats, weights: Floats, most: int) -> list[tuple[Floats, Floats]]:
    count = min(len(ages), most)
    if not count:
        return []
    return list(zip(np.array_split(ages, count), np.array_split(weights, count), strict=True))


@dataclass(frozen=True)
class _Lattice:
    """Time cut into equal cells. Its arrays have a column for each cell, and a tally's rows."""

    step: float
    count: int

    def _edges(self, cells: Any) -> Floats:
        return np.asarray((cells + 0.5) * self.step)

    def from_new(self, timeline: Timeline[Any]) -> Floats:
        return np.diff(timeline.tally(self._edges(np.arange(self.count))), prepend=0)

    def rest_of_cycle(self, timeline: Timeline[Any], ages: Floats, weights: Floats) -> Any:
        """The events still to come in cycles that have already lasted to these ages."""
        if not len(ages):
            return np.zeros((5, self.count))
        cells = np.floor(ages / self.step + 1e-9).astype(int)
        window = np.arange(cells.min(), cells.max() + self.count)
        sparse = len(ages) * self.count <= 2 * len(window)
        wanted = (cells[:, None] + np.arange(self.count)).ravel() if sparse else window
        tally = timeline.tally(np.append(ages, self._edges(wanted)))
        now, later = tally[:, : len(ages)], tally[:, len(ages) :]
        weights = weights / np.maximum(1 - now[ENDED], 1e-12)
        if sparse:
            return np.diff(
                weights @ later.reshape(5, len(ages), -1), prepend=(now @ weights)[:, None]
            )
        spread = np.bincount(cells.max() - cells, weights)
        onward = _convolved(np.diff(later), spread, len(window) - 1)[:, len(spread) - 1 :]
        return np.column_stack([(later[:, cells - cells.min()] - now) @ weights, onward])

    def renewed(self, first: Floats, timeline: Timeline[Any]) -> Floats:
        """The events of the first cycle, plus those of all the cycles that follow it."""
        if not first[ENDED].any():
            return first
        size = 2 << (self.count - 1).bit_length()
        # Damping keeps the FFT's wrap-around small.
        damping = 1e-10 ** (np.arange(self.count) / size)
        fresh = np.fft.rfft(self.from_new(timeline) * damping, size)
        starts = np.fft.rfft(first[ENDED] * damping, size) / (1 - fresh[ENDED])
        return np.asarray(first + np.fft.irfft(starts * fresh, size)[:, : self.count] / damping)

    def first_cycle(self, timeline: Timeline[Any], ages: Floats, weights: Floats) -> Any:
        late = (timeline.visits(ages) > 0) & (timeline.falls_due is not None)
        first = self.rest_of_cycle(timeline, ages[~late], weights[~late])
        if isinstance(timeline, BlockTimeline):
            first[FAILURES] = self._until_the_date(timeline, ages[~late], weights[~late])
        if late.any():
            due = timeline._overdue_visit()
            if isinstance(timeline, AgeTimeline):
                due[[JOBS, ENDED]] = 1, timeline.policy.success
                first += self._after_a_miss(timeline, ages[late], weights[late])
            elif isinstance(timeline, BlockTimeline) and (missed := 1 - timeline.policy.success):
                again = self.from_new(timeline) * weights[late].sum()
                again[FAILURES] = self._until_the_date(timeline, ages[late], weights[late])
                first += missed * again
            first[:, 0] += due * weights[late].sum()
        return first

    def transition(
        self, timeline: Timeline[Any], start: Start, units: Units, offset: float
    ) -> Floats:
        """The first cycle of units that have so far been under today's practice."""
        times = np.maximum(self._edges(np.arange(self.count) - offset), 0)
        total = np.zeros((5, self.count))
        for age, count in zip(*units, strict=True):
            total += count * from_today(timeline, start, age, times)
        return np.diff(total, prepend=0)

    def _until_the_date(self, timeline: BlockTimeline, ages: Floats, weights: Floats) -> Floats:
        """The failures of a part of this age, and of its successors, until a visit works.

        For an overdue part they are counted as if today's visit had missed.
        """
        alone, failures = (
            AgeTimeline(AgeReplacement(timeline.policy.life), math.inf),
            np.zeros(self.count),
        )
        missed, gap = 1 - timeline.policy.success, timeline.interval / self.step
        for group, shares in _in_groups(ages, weights, 12):
            age = np.average(group, weights=shares)
            date = math.ceil(gap - (0 if timeline.visits(age) else age / self.step) - 1e-9)
            short = self if missed else replace(self, count=min(date + 1, self.count))
            found = short.renewed(short.rest_of_cycle(alone, group, shares), alone)[FAILURES]
            # Half of the cell that holds a visit comes before it.
            since = np.arange(short.count) - date + np.array([[-0.25], [0.25]])
            visits = np.maximum(np.floor(since / gap) + 1, 0)
            failures[: short.count] += found * (missed**visits).mean(axis=0)
        return failures

    def _after_a_miss(self, timeline: AgeTimeline, ages: Floats, weights: Floats) -> Any:
        total: Any = 0.0
        if timeline.policy.success == 1:
            return total
        for group, shares in _in_groups(ages, weights, 6):
            age = np.round(np.average(group, weights=shares) / self.step) * self.step
            missed = (1 - timeline.policy.success) * shares.sum()
            total += self.rest_of_cycle(replace(timeline, delay=age), *np.atleast_1d(age, missed))
        return total


class Expected:
    """Cumulative counts for all the units together, at any time up to the horizon."""

    def __init__(
        self,
        timeline: Timeline[Any],
        ages: Floats,
        units: Floats,
        horizon: float,
        cells: float,
        start: Start | None = None,
    ) -> None:
        cells = min(cells, max(2 * _MOST_CELLS * horizon / (np.ptp(ages) + horizon), 256))
        step = min(horizon / min(cells, _MOST_CELLS / 2), timeline.length / _CELLS_A_CYCLE)
        if step <= timeline.interval < math.inf:
            step = timeline.interval / math.ceil(timeline.interval / step)
        lattice = _Lattice(step, min(math.ceil(horizon / step) + 2, _MOST_CELLS + 2))
        if start and (has_a_past(timeline, ages) or start.drops_jobs(ages)):
            few = Units(ages, units)._at_most(_MOST_PASTS)
            # The lattice is laid so that it holds the visits of the commonest age.
            wait = float(start.first_wait(timeline, few.ages[few.counts.argmax()]))
            self._start = (-wait / step + 1e-9) % 1 if wait < math.inf else 0.0
            first = lattice.transition(timeline, start, few, self._start)
        else:
            # The lattice starts at the cell that holds the commonest age.
            usual = ages[units.argmax()]
            overdue = timeline.falls_due is not None and usual >= timeline.interval
            self._start = 0.0 if overdue else (usual / step + 1e-9) % 1
            first = lattice.first_cycle(timeline, ages, units)
        self._totals, self._step = np.cumsum(lattice.renewed(first, timeline), axis=1), step

    def by(self, times: Floats) -> Floats:
        last = self._totals.shape[1] - 1
        cells = np.floor(times / self._step + self._start + 1e-7)
        # Hundreds of cycles on, they come at a steady rate.
        half = last // 2 // _CELLS_A_CYCLE * _CELLS_A_CYCLE or 1
        rate = (self._totals[:, -1] - self._totals[:, -1 - half]) / half
        within = self._totals[:, np.minimum(cells, last).astype(int)]
        return np.asarray(within + rate[:, None] * np.maximum(cells - last, 0))

    def _smoothly_by(self, times: Floats) -> Floats:
        """The cumulative counts by each time, with each cell's events spread evenly over it."""
        lag = (times / self._step + self._start - 0.5) % 1
        middle = times - lag * self._step
        before = self.by(np.maximum(middle, 0)) * (middle + self._start * self._step > 0)
        return np.asarray(before + lag * (self.by(middle + self._step) - before))


def by_each(
    timeline: Timeline[Any], ages: Floats, units: Floats, ends: Floats
) -> tuple[Floats, Expected]:
    """The cumulative counts at each end, and an object that gives them for any other time."""
    return _by_each(timeline, ages, units, ends, None)


def _by_each(
    timeline: Timeline[Any], ages: Floats, units: Floats, ends: Floats, start: Start | None
) -> tuple[Floats, Expected]:
    horizon, widths = ends[-1], np.diff(ends, prepend=0)
    cells = max(2048, 600 * horizon / widths[widths > 0].min())
    expected = Expected(timeline, ages, units, horizon, cells, start)
    totals = expected.by(ends)
    if (early := ends < horizon / 60).any():
        totals[:, early] = _by_each(timeline, ages, units, ends[early], start)[0]
    return np.maximum.accumulate(np.maximum(totals, 0), axis=1), expected
