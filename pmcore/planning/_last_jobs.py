"""The jobs near the end of a service life that the time left could not pay back.

A plan is chosen from new. A unit that is late for its job is off that schedule, so its jobs can
fall just before it is scrapped.
"""

import math
from bisect import bisect_left
from dataclasses import replace
from typing import Any

import numpy as np

from pmcore.arrays import Floats
from pmcore.economics import Economics
from pmcore.planning._start import Start
from pmcore.planning._transition import _on_dates
from pmcore.planning.budget import _full_prices
from pmcore.planning.timelines import (
    FAILURES,
    JOBS,
    AgeTimeline,
    BlockTimeline,
    MinimalTimeline,
    Timeline,
)


def _failures_spared(timeline: Timeline[Any], worn: float, left: Floats) -> Floats:
    """The failures that a job at the age `worn` prevents, in each of these times left."""
    policy = timeline.policy
    if isinstance(timeline, MinimalTimeline):
        hazard, after = policy.life.cumulative_hazard, worn * (1 - policy.restoration)
        return np.asarray(hazard(worn + left) - hazard(worn) - hazard(after + left) + hazard(after))
    alone = replace(timeline, interval=math.inf)
    old, new = (_on_dates(alone, Start(), age, 0.0, left)[FAILURES] for age in (worn, 0.0))
    return np.asarray(policy.success * (old - new))


def without_futile_jobs(
    start: Start, timeline: Timeline[Any], ages: Floats, economics: Economics
) -> Start:
    """The start, less the last jobs of overdue units that would cost more than they prevent."""
    interval, span, prices = timeline.interval, start.span, _full_prices(economics)
    renews = isinstance(timeline, AgeTimeline | BlockTimeline | MinimalTimeline)
    if not (renews and interval < ages[-1] and span < math.inf):
        return start

    def futile(worn: float, left: Floats) -> Any:
        return prices[FAILURES] * _failures_spared(timeline, worn, left) < prices[JOBS]

    late = ages[ages > max(interval, span - interval)]
    first = bisect_left(late, True, key=lambda age: futile(age, np.array([span - age]))[0])
    if first < len(late):
        start = replace(start, left_alone_from=float(late[first]))
    if isinstance(timeline, MinimalTimeline):
        left = interval * np.linspace(0, 1, 257)
        worn = interval + float(timeline.policy.starting_age(interval))
        too_short = left[futile(worn, left)].max(initial=0)
        # The jobs of a unit that is on schedule stand, since the plan was scored with them.
        on_schedule = start.last_job // interval * interval * (1 + 1e-9)
        start = replace(start, last_repeat=max(span - too_short, on_schedule))
    return start
