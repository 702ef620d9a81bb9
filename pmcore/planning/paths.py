"""Seeded histories from the present ages on. They give spreads; the means are computed exactly.

The same random numbers serve each cycle of each path whatever the inputs, so that a small change
of an input makes a small change in the result.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from pmcore.arrays import Floats, Values
from pmcore.lifetimes import Lifetime
from pmcore.planning.courses import (
    CHECKS,
    FAILURES,
    HIDDEN,
    JOBS,
    AgeCourse,
    BlockCourse,
    ConditionCourse,
    Course,
    HiddenCourse,
)

_SEED = 1
_TIE = 1 + 1e-9


def _sampler(life: Lifetime) -> Callable[[Values, Floats], Floats]:
    """From ages and even random numbers to the ages at failure, through a table of the hazard."""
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


def simulated_rows(course: Course[Any]) -> list[int]:
    """The rows of a tally that `simulate` fills."""
    rows = {
        AgeCourse: [FAILURES, JOBS],
        BlockCourse: [FAILURES],
        HiddenCourse: [FAILURES, CHECKS, HIDDEN],
        ConditionCourse: [FAILURES, JOBS, CHECKS],
    }
    return rows.get(type(course), [])


def simulate(course: Course[Any], ages: Floats, ends: Floats) -> Floats:
    """Cumulative counts by row, end and path, with a path for each of the ages."""
    totals = np.zeros((4, len(ends), len(ages)))
    if isinstance(course, BlockCourse):
        _between_dates(course, ages, ends, totals)
    elif simulated_rows(course):
        _cycle_by_cycle(course, ages, ends, totals)
    return totals


def _between_dates(course: BlockCourse, ages: Floats, ends: Floats, totals: Floats) -> None:
    draw, start = _sampler(course.policy.life), np.zeros(len(ages))
    date, stretch = course.first_visit(ages), 0
    while (start < ends[-1]).any():
        rng, age, time = np.random.default_rng([_SEED, stretch]), ages * (not stretch), start
        while (time < np.minimum(date, ends[-1])).any():
            time, age = time + draw(age, rng.random(len(ages))) - age, 0 * age
            totals[FAILURES] += (time < date) & (time <= ends[:, None])
        start, date, stretch = date, date + course.interval, stretch + 1


def _cycle_by_cycle(course: Course[Any], ages: Floats, ends: Floats, totals: Floats) -> None:
    policy, rng = course.policy, np.random.default_rng(_SEED)
    draw_life, start = _sampler(policy.life), np.zeros(len(ages))
    warning = _sampler(policy.warning) if isinstance(course, ConditionCourse) else None
    # No maintenance is an interval that is never reached.
    interval = min(course.interval, 1e6 * (ends[-1] + ages.max() + policy.life.oldest))
    while (start <= ends[-1] * _TIE).any():
        for_life, for_visits, for_warning = rng.random((3, len(ages)))
        first = np.minimum(course.first_visit(ages), interval)
        elapsed = ends[:, None] * _TIE - start
        if isinstance(course, HiddenCourse):
            tested = np.maximum(ages + first - interval, 0) * (course.interval < math.inf)
            left = draw_life(tested, for_life) - ages
            sound = np.maximum(np.ceil((left - first) / interval), 0)
            length = first + interval * (sound + _misses(policy.detection, for_visits))
            totals[FAILURES] += elapsed >= (
                length if course.interval < math.inf else np.where(left > 0, left, np.inf)
            )
            totals[HIDDEN] += np.maximum(np.minimum(elapsed, length) - np.maximum(left, 0), 0)
        else:
            left = draw_life(ages, for_life) - ages
            if warning:
                quiet = np.maximum(
                    np.ceil((left - warning(0.0, for_warning) - first) / interval), 0
                )
                planned = first + interval * (quiet + _misses(policy.detection, for_visits))
                totals[JOBS] += (planned < left) & (elapsed >= planned)
            else:
                planned = first + interval * _misses(policy.success, for_visits)
            length = np.minimum(planned, left)
            totals[FAILURES] += (left < planned) & (elapsed >= left)
        if course.interval < math.inf:
            visits = np.floor((np.minimum(elapsed, length) - first) / interval + _TIE)
            totals[JOBS if isinstance(course, AgeCourse) else CHECKS] += np.maximum(visits, 0)
        start, ages = start + length, 0 * ages
