"""Expected counts for units that start from today's practice and stop with their service life."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from pmcore.arrays import Floats
from pmcore.planning._start import Start
from pmcore.planning.expected import _by_each
from pmcore.planning.timelines import CHECKS, FAILURES, JOBS, Timeline
from pmcore.planning.units import Units

_MOST_ENDINGS = 12


class Ahead:
    """Cumulative counts for all the units together: the `totals` at each end, or `by` any time."""

    def __init__(
        self, timeline: Timeline[Any], units: Units, ends: Floats, start: Start | None = None
    ) -> None:
        self._parts = []
        self.totals = np.zeros((4, len(ends)))
        limits = start or Start()
        retires = units.ages[-1] + ends[-1] > limits.last_job
        count = min(len(units.ages), _MOST_ENDINGS) if retires else 1
        if start and units.ages[-1] + ends[-1] < start.last_repeat:
            start = replace(start, last_repeat=math.inf)
        for ages, counts in zip(*(np.array_split(each, count) for each in units), strict=True):
            # Units of like age retire together, and none has a job after the oldest's last.
            span = limits.span - float(np.average(ages, weights=counts))
            last_job = limits.last_job - ages[-1]
            totals, expected = _by_each(timeline, ages, counts, np.minimum(ends, span), start)
            self._parts.append((expected, span, last_job))
            if retires:
                totals = np.where(ends > last_job, self._part_by(-1, ends), totals[:4])
            self.totals += np.maximum.accumulate(totals[:4], axis=1)

    def _part_by(self, part: int, times: Floats) -> Floats:
        expected, span, last_job = self._parts[part]
        counts = expected.by(np.minimum(times, span))[:4]
        if times.max() > last_job:
            planned = expected.by(np.clip(times, 0, max(last_job, 0)))[[JOBS, CHECKS]]
            counts[[JOBS, CHECKS]] = planned if last_job >= 0 else 0
        return counts

    def breakdowns_by(self, times: Floats) -> Floats:
        """The expected breakdowns by each time, for failures that can come between visits."""
        each = (expected._smoothly_by(np.minimum(times, span)) for expected, span, _ in self._parts)
        return np.asarray(sum(counts[FAILURES] for counts in each))

    def by(self, times: Floats) -> Floats:
        return np.asarray(sum(self._part_by(part, times) for part in range(len(self._parts))))
