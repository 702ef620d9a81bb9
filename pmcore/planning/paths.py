"""Seeded histories from the present ages on. They give spreads; the means are computed exactly.

The same random numbers serve each cycle of each path whatever the inputs, so that a small change
of an input makes a small change in the result.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from pmcore.arrays import Floats, Values
from pmcore.lifetimes import Lifetime
from pmcore.planning._start import Start
from pmcore.planning.timelines import (
    CHECKS,
    FAILURES,
    HIDDEN,
    JOBS,
    AgeTimeline,
    BlockTimeline,
    ConditionTimeline,
    HiddenTimeline,
    Timeline,
)

_SEED = 1
_TIE = 1 + 1e-9


def _sampler(life: Lifetime) -> Callable[[Values, Floats], Floats]:
    """A function that turns present ages and uniform random numbers into ages at failure."""
    hazards = np.geomspace(1e-9, 30, 150)
    shares = np.minimum(-np.expm1(-hazards), 1 - 1e-13)
    ages = np.unique(np.maximum([part.quantile(shares) for part in life.parts], 1e-300))
    logs = np.log(np.clip(life.cumulative_hazard(ages), 1e-300, 1e300))

    def draw(age: Values, even: Floats) -> Floats:
        wanted = np.log(life.cumulative_hazard(age) - np.log1p(-even) + 1e-300)
        return np.asarray(np.maximum(np.exp(np.interp(wanted, logs, np.log(ages))), age))

    return draw


def _misses(chance: float, even: Floats) -> Floats:
    return np.floor(np.log1p(-even) / math.log1p(-chance)) if chance < 1 else 0 * even


def simulated_rows(timeline: Timeline[Any]) -> list[int]:
    """The rows of a tally that `simulate` fills."""
    return list(timeline._simulated_rows)


def simulate(timeline: Timeline[Any], ages: Floats, ends: Floats) -> Floats:
    """Cumulative counts by row, end and path, with a path for each of the ages."""
    return _simulate(timeline, ages, ends, None)


def _simulate(timeline: Timeline[Any], ages: Floats, ends: Floats, start: Start | None) -> Floats:
    totals = np.zeros((4, len(ends), len(ages)))
    until = np.minimum(ends[:, None], np.maximum((start or Start()).last_job - ages, 0))
    if isinstance(timeline, BlockTimeline):
        first = start.first_wait(timeline, ages) if start else timeline.first_visit(ages)
        _between_dates(timeline, ages, first, until, totals)
    elif simulated_rows(timeline):
        _cycle_by_cycle(timeline, ages, until, totals, start)
    return totals


def _between_dates(
    timeline: BlockTimeline, ages: Floats, first: Values, ends: Floats, totals: Floats
) -> None:
    draw, start = _sampler(timeline.policy.life), np.zeros(len(ages))
    date, stretch = first, 0
    while (start < ends[-1]).any():
        rng, age, time = (
            np.random.default_rng([_SEED, stretch]),
            0 * ages if stretch else ages,
            start,
        )
        date = date + timeline.interval * _misses(timeline.policy.success, rng.random(len(ages)))
        while (time < np.minimum(date, ends[-1])).any():
            time, age = time + draw(age, rng.random(len(ages))) - age, 0 * age
            totals[FAILURES] += (time < date) & (time <= ends)
        start, date, stretch = date, date + timeline.interval, stretch + 1


def _known_sound(timeline: Timeline[Any], ages: Floats, start: Start, even: Floats) -> Floats:
    """The age at the last test that would have found a failure."""
    if math.isinf(start.practice):
        return 0 * ages
    missed = _misses(timeline.policy.detection, even)
    return np.asarray(start.practice * np.maximum(start.visits_made(ages) - missed, 0))


def _gives_warning(timeline: Any, failing: Floats, even: Floats) -> Any:
    """Whether each of the parts that would fail at these ages shows it first."""
    edges = np.linspace(0, failing.max(), 65)
    return even < np.interp(failing, (edges[1:] + edges[:-1]) / 2, timeline._warned_share(edges))


def _cycle_by_cycle(
    timeline: Timeline[Any], ages: Floats, ends: Floats, totals: Floats, start: Start | None
) -> None:
    policy, rng, extra = timeline.policy, *(np.random.default_rng([_SEED, n]) for n in (0, 1))
    draw_life, began = _sampler(policy.life), np.zeros(len(ages))
    warning = _sampler(policy.warning) if isinstance(timeline, ConditionTimeline) else None
    past, visited = start or Start(timeline.interval), timeline.interval < math.inf
    first = start.first_wait(timeline, ages) if start else timeline.first_visit(ages)
    if not visited:
        # No maintenance is an interval that is never reached.
        timeline = replace(timeline, interval=1e6 * (ends.max() + ages.max() + policy.life.oldest))
        first = timeline.interval + 0 * ages
    while (began <= ends[-1] * _TIE).any():
        for_life, for_visits, for_warning = rng.random((3, len(ages)))
        elapsed = ends * _TIE - began
        if isinstance(timeline, HiddenTimeline):
            # Without a start, a test at this very age has been made.
            sound = _known_sound(timeline, ages if start else ages * (1 + 1e-7), past, for_warning)
            left = draw_life(sound, for_life) - ages
            passed = timeline._visits_within(ages, first, left)
            length = timeline._wait_for(ages, first, passed + _misses(policy.detection, for_visits))
            totals[FAILURES] += elapsed >= (length if visited else np.where(left > 0, left, np.inf))
            totals[HIDDEN] += np.maximum(np.minimum(elapsed, length) - np.maximum(left, 0), 0)
            if policy.false_alarm and visited:
                made = np.minimum(timeline._visits_within(ages, first, elapsed), passed)
                new = np.diff(made, axis=0, prepend=0).astype(int)
                totals[JOBS] += np.cumsum(extra.binomial(new, policy.false_alarm), axis=0)
        else:
            left = draw_life(ages, for_life) - ages
            if warning:
                quiet = timeline._visits_within(ages, first, left - warning(0.0, for_warning))
                later = quiet + _misses(policy.detection, for_visits)
                planned = timeline._wait_for(ages, first, later)
                planned[~_gives_warning(timeline, ages + left, extra.random(len(ages)))] = np.inf
                totals[JOBS] += (planned < left) & (elapsed >= planned)
            else:
                planned = timeline._wait_for(ages, first, _misses(policy.success, for_visits))
            length = np.minimum(planned, left)
            totals[FAILURES] += (left < planned) & (elapsed >= left)
        if visited:
            visits = timeline._visits_within(ages, first, np.minimum(elapsed, length))
            # A cycle that has not begun has no visit, not even an overdue one.
            totals[JOBS if isinstance(timeline, AgeTimeline) else CHECKS] += visits * (elapsed >= 0)
        began, ages, first = began + length, 0 * ages, timeline.interval + 0 * ages
