"""The rest of a unit's present cycle, in which today's practice gives way to the plan.

Each function gives a tally from today up to each of `times`, for a unit of one `age` whose next
visit is after the wait `first`. Once the tally has ended, the unit follows its timeline from new.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from pmcore.arrays import Floats, Values
from pmcore.economics import cycle_at
from pmcore.planning._set_state import SetState
from pmcore.planning._start import Start
from pmcore.planning.timelines import (
    ENDED,
    FAILURES,
    AgeTimeline,
    BlockTimeline,
    ConditionTimeline,
    DefectTimeline,
    HiddenTimeline,
    MinimalTimeline,
    Timeline,
    _entry_for,
    _SetTimeline,
    _SteadyTimeline,
    _tally,
)
from pmcore.planning.uneven import carried

_FORGOTTEN = 1e-4
_MOST_REMEMBERED = 60
_MOST_CHECKS = 200
_MOST_VISITS = 2_000_000


def _until_forgotten(kept: float, most: int) -> int:
    """The number of visits after which the past is negligible, if each keeps the share `kept` of
    it.
    """
    return min(math.ceil(math.log(_FORGOTTEN) / math.log(kept)), most) if kept > 0 else 1


def visits_left(timeline: Timeline[Any], age: float) -> int:
    """The number of visits by which the present cycle has almost surely ended."""
    policy = timeline.policy
    if isinstance(timeline, _SteadyTimeline):
        return 1
    if isinstance(timeline, MinimalTimeline):
        return _until_forgotten(1 - policy.restoration, 10_000)
    if isinstance(timeline, DefectTimeline):
        return _until_forgotten(1 - policy.detection, _MOST_REMEMBERED)
    if timeline.falls_due is not None:
        return _until_forgotten(1 - policy.success, 10_000)
    lived = int(timeline.visits(max(policy.life.oldest, 2 * age)) - timeline.visits(age))
    return min(lived + 1 + _until_forgotten(1 - policy.detection, 10_000), _MOST_VISITS)


def _visits(
    timeline: Timeline[Any], age: float, first: float, times: Floats, most: int
) -> tuple[Floats, Any]:
    """The waits until the visits, and how many of them are made by each time."""
    if math.isinf(timeline.interval):
        return np.empty(0), np.zeros(len(times), int)
    made = np.minimum(timeline._visits_within(age, first, times), most).astype(int)
    return timeline._wait_for(age, first, np.arange(made.max())), made


def _so_far(each: Floats, made: Any) -> Floats:
    return np.asarray(np.append(0, np.cumsum(each))[made])


def _replaced(timeline: Timeline[Any], _: Start, age: float, first: float, times: Floats) -> Floats:
    life, works = timeline.policy.life, timeline.policy.success
    waits, made = _visits(timeline, age, first, times, visits_left(timeline, age))
    now = life.survival(age)
    jobs = _so_far((1 - works) ** np.arange(len(waits)) * life.survival(age + waits) / now, made)
    ended = 1 - (1 - works) ** made * life.survival(age + times) / now
    return _tally(times, ended - works * jobs, jobs, 0, 0, ended)


def _on_dates(timeline: Timeline[Any], _: Start, age: float, first: float, times: Floats) -> Floats:
    life, works = timeline.policy.life, timeline.policy.success
    waits, made = _visits(timeline, age, first, times, visits_left(timeline, age))
    # The failures of the present part, and of those that follow it.
    spans = np.append(waits, times)
    edges = spans * np.linspace(0, 1, 25)[:, None]
    fails = -np.diff(life.survival(age + edges), axis=0) / life.survival(age)
    failures = (fails * (1 + life.renewals(spans - (edges[1:] + edges[:-1]) / 2))).sum(axis=0)
    reached, left = (1 - works) ** np.arange(len(waits)), (1 - works) ** made
    total = works * _so_far(reached * failures[: len(waits)], made) + left * failures[len(waits) :]
    return _tally(times, total, _so_far(reached, made), 0, 0, 1 - left)


def _overhauled(
    timeline: Timeline[Any], _: Start, age: float, first: float, times: Floats
) -> Floats:
    return _through_overhauls(timeline, age, first, times, visits_left(timeline, age), ends=True)


def _through_overhauls(
    timeline: Timeline[Any], age: float, first: float, times: Floats, most: int, ends: bool
) -> Floats:
    """The tally over `most` overhauls, after which the cycle `ends` or the unit runs on."""
    hazard, kept = timeline.policy.life.cumulative_hazard, 1 - timeline.policy.restoration
    waits, made = _visits(timeline, age, first, times, most)
    # The age just after each overhaul closes in on its steady value.
    steady = float(timeline.policy.starting_age(timeline.interval))
    after = (kept * (age + waits[:1]) - steady) * kept ** np.arange(len(waits)) + steady
    ages, starts = np.append(age, after), np.append(0, waits)
    whole = _so_far(hazard(ages[:-1] + np.diff(starts)) - hazard(ages[:-1]), made)
    ended = (made == most) & ends
    running = np.where(ended, 0, np.maximum(times - starts[made], 0))
    failures = whole + hazard(ages[made] + running) - hazard(ages)[made]
    return _tally(times, failures, made, 0, 0, ended)


def last_clean(timeline: Timeline[Any], start: Start) -> tuple[Floats, Floats]:
    """The times back from the last inspection to the last one that would have found a defect, and
    the chance of each.
    """
    policy = timeline.policy
    count = _until_forgotten(1 - policy.detection, _MOST_REMEMBERED) + (policy.detection < 1)
    chances = -np.diff((1 - policy.detection) ** np.arange(count), append=0)
    return min(start.practice, policy.delay.oldest) * np.arange(count), chances


def _inspected(
    timeline: Timeline[Any], start: Start, age: float, first: float, times: Floats
) -> Floats:
    policy, most = timeline.policy, visits_left(timeline, age)
    found, rate, delay = policy.detection, policy.defect_rate, policy.delay
    waits, made = _visits(timeline, age, first, times, most)
    before, chances = last_clean(timeline, start)
    # A row for each stretch between inspections, and a column for each inspection that is past.
    starts = np.append(0, waits)[:most]
    ends = np.append(waits, max(times.max(), starts[-1]))[:most]
    stretch = np.arange(len(starts))[:, None]
    later = stretch - 1 - np.arange(len(waits))
    weights = np.hstack(
        [(1 - found) ** stretch * chances, found * (1 - found) ** abs(later) * (later >= 0)]
    )
    pieces = np.linspace(0, 1, max(64 // len(starts), 4) + 1)
    knots = starts[:, None] + (ends - starts)[:, None] * pieces
    since = np.maximum(knots[:, :, None] - np.append(-age - before, waits), 0)
    failed = rate * (np.diff(delay.lost_time(since), axis=1) * weights[:, None]).sum(axis=2)
    failures = np.interp(times, np.append(0, knots[:, 1:]), np.append(0, np.cumsum(failed)))
    fixed = rate * found * (delay.uptime(since[:, -1]) * weights).sum(axis=1)
    return _tally(times, failures, _so_far(fixed, made), made, 0, made == most)


def unfound(timeline: Timeline[Any], start: Start, ages: Values) -> Values:
    """The chance that no test so far has found a failure, for a unit that was new at age 0."""
    life, found = timeline.policy.life, timeline.policy.detection
    made = start.visits_made(ages)
    if not np.any(made):
        return 1.0 + 0 * ages
    back = np.arange(_until_forgotten(1 - found, 400) + 1)
    tested = start.practice * np.maximum(np.expand_dims(made, -1) - back, 0)
    return life.survival(tested) @ -np.diff((1 - found) ** back, append=0)


def _tested(
    timeline: Timeline[Any], start: Start, age: float, first: float, times: Floats
) -> Floats:
    policy, life = timeline.policy, timeline.policy.life
    waits, made = _visits(timeline, age, first, times, visits_left(timeline, age))
    now = unfound(timeline, start, age)
    sound = life.survival(age + waits) / now
    unfinished = carried(np.append(1.0, policy.detection * sound), 1 - policy.detection)
    starts = np.append(0, waits)
    elapsed = _so_far(unfinished[:-1] * np.diff(starts), made)
    elapsed = elapsed + unfinished[made] * (times - starts[made])
    hidden = elapsed - (life.uptime(age + times) - life.uptime(age)) / now
    ended, needless = 1 - unfinished[made], policy.false_alarm * _so_far(sound, made)
    rows = _tally(times, ended, needless, _so_far(unfinished[:-1], made), hidden, ended)
    if math.isinf(timeline.interval):
        rows[FAILURES] = (life.survival(age) - life.survival(age + times)) / now
    return rows


def past_checks(start: Start, age: float) -> Floats:
    """The ages at the latest checks under today's practice."""
    made = int(start.visits_made(age))
    return start.practice * np.arange(max(made - _MOST_REMEMBERED, 0) + 1.0, made + 1)


def unseen(timeline: Timeline[Any], checks: Floats, edges: Floats) -> Floats:
    """The chance of being due to fail between each two edges, and not seen by each check.

    The first row is before any check. No check may fall inside a cell.
    """
    policy = timeline.policy
    failing = -np.diff(policy.life.survival(edges))
    leads = np.maximum(edges - checks[:, None], 0)
    showing = np.diff(policy.warning.uptime(leads)) / np.maximum(np.diff(edges), 1e-300)
    seen = policy.detection * carried(np.vstack([0 * failing, showing]), 1 - policy.detection)
    seen *= timeline._warned_share(edges)  # type: ignore[attr-defined]
    # What a check has seen stays seen, also once the failure would have come.
    return np.asarray(failing * (1 - np.maximum.accumulate(np.minimum(seen, 1), axis=0)))


def _watched(
    timeline: Timeline[Any], start: Start, age: float, first: float, times: Floats
) -> Floats:
    life, interval = timeline.policy.life, timeline.interval
    count = min(visits_left(timeline, age), _MOST_CHECKS)
    waits = timeline._wait_for(age, first, np.arange(count))
    pieces = max(240 // count, 3)
    ahead = np.linspace(0, first, 25)[:-1], np.linspace(first, waits[-1], pieces * (count - 1) + 1)
    beyond = waits[-1] + max(life.oldest, age) * np.linspace(0, 1, 41)[1:] ** 3
    edges, past = np.concatenate([*ahead, beyond]), past_checks(start, age)
    left = unseen(timeline, np.append(past, age + waits), age + edges)[len(past) :]
    left /= max(left[0].sum(), 1e-300)
    failed = np.append(0, np.cumsum(left[-1]))
    caught = 1 - left.sum(axis=1)
    made = np.minimum(timeline._visits_within(age, first, times), count).astype(int)
    failures = np.interp(np.minimum(times, waits[-1]), edges, failed)
    checks = _so_far(1 - caught[:-1] - np.interp(waits, edges, failed), made)
    rows = _tally(times, failures, caught[made], checks, 0, failures + caught[made])
    running = 1 - caught[-1] - np.interp(waits[-1], edges, failed)
    if running > 1e-6 and times.max() > waits[-1]:
        # After so many checks, it is like a unit that was always checked under the plan.
        then = np.round((age + waits[-1]) / interval) * interval
        later = timeline.tally(then + np.append(0, np.maximum(times - waits[-1], 0)))
        rows += running * (later[:, 1:] - later[:, :1]) / max(1 - later[ENDED, 0], 1e-12)
    return rows


def _stretched(
    timeline: Timeline[Any], start: Start, age: float, first: float, times: Floats
) -> Floats:
    """The rest of a steady cycle, stretched or cut so that it ends at the next visit."""
    ages = np.maximum(age + np.append(0, np.minimum(times, first)), 1e-9 * timeline.interval)
    cycle, done = cycle_at(timeline.policy, ages), times >= first
    counts = _tally(
        ages, cycle.failures, cycle.preventive_jobs, cycle.checks, cycle.hidden_downtime
    )
    failures, _, _, hidden = counts[:, 1:] - counts[:, :1]
    found, jobs, checks, _ = np.where(done, counts[:, 1:], 0)
    return _tally(
        times, found if timeline._hides_failures else failures, jobs, checks, hidden, done
    )


def _until_the_set_is_tested(
    timeline: _SetTimeline, start: Start, age: float, first: float, times: Floats
) -> Floats:
    """The next test finds what has built up under today's practice, however late it comes."""
    policy, state, done = timeline.policy, SetState(timeline.policy, start.practice), times >= first
    dead = state.time_dead(age + np.append(0, np.minimum(times, first)))
    failed, tests = state.unit_failed(np.array([age + first])), policy.installed * done
    repairs, needless = policy.detection * failed, policy.false_alarm * (1 - failed)
    return _tally(times, tests * repairs, tests * needless, tests, dead[1:] - dead[0], done)


Transition = Callable[[Timeline[Any], Start, float, float, Floats], Floats]
_TRANSITIONS: dict[type[Timeline[Any]], Transition] = {
    AgeTimeline: _replaced,
    BlockTimeline: _on_dates,
    MinimalTimeline: _overhauled,
    DefectTimeline: _inspected,
    HiddenTimeline: _tested,
    ConditionTimeline: _watched,
    _SteadyTimeline: _stretched,
}


def has_transition(timeline: Timeline[Any]) -> bool:
    """Whether `rest_of_cycle` can follow this timeline when its next visit is moved."""
    if isinstance(timeline, _SteadyTimeline):
        return timeline._lasts_the_interval
    return _entry_for(_TRANSITIONS, timeline) is not None


def rest_of_cycle(
    timeline: Timeline[Any], start: Start, age: float, first: float, times: Floats
) -> Floats:
    """The tally from today up to each time, for a unit whose next visit is after `first`."""
    transition = _entry_for(_TRANSITIONS, timeline)
    assert transition, "Ask has_transition first."
    return transition(timeline, start, age, first, times)


def from_today(timeline: Timeline[Any], start: Start, age: float, times: Floats) -> Floats:
    """The tally of a unit under the plan, until it follows its timeline from new, if ever."""
    first = float(start.first_wait(timeline, age))
    if isinstance(timeline, _SetTimeline):
        return _until_the_set_is_tested(timeline, start, age, first, times)
    if math.isinf(start.last_repeat):
        return rest_of_cycle(timeline, start, age, first, times)
    most = max(int(timeline._visits_within(age, first, start.last_repeat - age)), 1)
    return _through_overhauls(timeline, age, first, times, most, ends=False)


def has_a_past(timeline: Timeline[Any], ages: Floats) -> bool:
    """Whether today's practice bears on the first cycle.

    A timeline assumes that the plan was always followed.
    """
    if isinstance(timeline, MinimalTimeline):
        return bool(timeline.policy.restoration < 1 and timeline.interval < math.inf)
    if isinstance(timeline, _SetTimeline):
        return timeline.interval < math.inf
    if not has_transition(timeline):
        return False
    if isinstance(timeline, DefectTimeline):
        return True
    return timeline.falls_due is None and bool(ages.any())
