"""How one cycle of each policy unfolds with age, where a `Cycle` gives only its totals."""

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, ClassVar, Generic, TypeVar

import numpy as np

from pmcore.arrays import Floats, Values
from pmcore.economics import cycle_at
from pmcore.errors import InputError
from pmcore.planning._set_state import SetState
from pmcore.planning._unwarned_timeline import with_unwarned_failures
from pmcore.planning.uneven import _score, carried
from pmcore.policies import (
    UNBOUNDED,
    AgeReplacement,
    BlockReplacement,
    Cycle,
    DelayTime,
    FailureFinding,
    MinimalRepair,
    OnCondition,
    Policy,
    Redundant,
)
from pmcore.policies._partly_warned import PartlyWarned, failures_by_mode
from pmcore.policies.sums import at_first_success
from pmcore.text import figure

FAILURES, JOBS, CHECKS, HIDDEN, ENDED = range(5)
"""The rows of a tally, which is a table of expected counts with a column for each age."""
_ALL_BUT_IMPOSSIBLE = 1e-6
_MOST_VISITS = 2_000_000
_MOST_WATCHED = 800
AnyPolicy = TypeVar("AnyPolicy", bound=Policy)
_Entry = TypeVar("_Entry")


def _tally(ages: Floats, *rows: Values) -> Floats:
    return np.stack([row + np.zeros(ages.shape) for row in rows])


@dataclass(frozen=True)
class Timeline(ABC, Generic[AnyPolicy]):
    """How the cycle of one policy, at one interval, unfolds with age.

    A subclass needs only `tally`. That gives the expected budget; the range around it comes from
    the rows that are listed in `scattered`.
    """

    policy: AnyPolicy
    interval: float
    falls_due: ClassVar[int | None] = None
    """The row of the job that is done at once when the age is past the interval."""
    scattered: ClassVar[tuple[int, ...]] = ()
    """The rows whose events come as a Poisson process."""
    _simulated_rows: ClassVar[tuple[int, ...]] = ()
    """The rows whose spread is found by simulating histories."""

    @classmethod
    def _without_maintenance(cls, policy: Any) -> "Timeline[Any]":
        """The timeline of the same asset if no visit is ever made."""
        return cls(policy, math.inf)

    @property
    def _hides_failures(self) -> bool:
        """Whether a failure stays unnoticed until a visit, and is counted only then."""
        return False

    @property
    def _risk_survives_repair(self) -> bool:
        """Whether a repair leaves the risk as it was, so that a unit can fail again and again."""
        return FAILURES in self.scattered

    @property
    def _event_sizes(self) -> Floats:
        """How much one random event adds to each of the first four rows of a tally."""
        return np.ones(ENDED)

    @property
    def _units_visited(self) -> float:
        """How many jobs or checks one visit holds."""
        return 1.0

    def _overdue_visit(self) -> Floats:
        """The tally of a visit alone, without what happens in the interval before it."""
        tally = self.tally(np.array([self.interval]))[:, 0]
        tally[HIDDEN] = 0
        if not self._hides_failures:
            tally[FAILURES] = 0
        return np.asarray(tally)

    def _failures_by_mode(self) -> Floats | None:
        """The failures in a cycle by way of failing, or None if the ages at risk decide them."""
        return None

    @abstractmethod
    def tally(self, ages: Floats) -> Floats:
        """The expected counts from the start of a cycle up to each age, with a visit at that age
        included.

        The rows are FAILURES, JOBS, CHECKS, HIDDEN time, and the chance that the cycle has ENDED.
        """

    def risk(self, age: float, wait: Values) -> Values:
        """The chance of a failure within the wait, if nothing is done meanwhile."""
        hazard = self.policy.clock.cumulative_hazard
        return -np.expm1(hazard(age) - hazard(age + wait))

    def check(self, ages: Floats) -> None:
        life = self.policy.clock
        if life.survival(ages.max()) < _ALL_BUT_IMPOSSIBLE:
            raise InputError(
                f"An age of {figure(ages.max())} is all but impossible: with a mean life of "
                f"{figure(life.mean)}, fewer than one in a million get there. Check the age, its "
                "unit and the life."
            )

    def first_visit(self, ages: Values) -> Values:
        """The wait from each age to the next planned job or check."""
        if self.falls_due is not None or math.isinf(self.interval):
            return np.maximum(self.interval - ages, 0)
        return (self.visits(ages) + 1) * self.interval - ages

    def visits(self, ages: Values) -> Any:
        return np.floor(np.maximum(ages / self.interval + 1e-9, 0)).astype(int)

    def _next_after(self, visited: Values) -> Values:
        """The age at which a visit falls due, given the age at the one before."""
        return visited + self.interval

    def _wait_for(self, ages: Values, first: Values, later: Values) -> Any:
        """The wait until the visit that comes `later` visits after the one at the wait `first`."""
        return first + later * self.interval

    def _visits_within(self, ages: Values, first: Values, time: Values) -> Any:
        """How many visits are made within the time, if the first comes after the wait `first`."""
        return np.maximum(np.floor((time - first) / self.interval + 1e-9) + 1, 0)

    def _visit_ages(self, ages: Floats, chance: float) -> Floats:
        """The ages at the visits, up to the oldest of `ages` or until the cycle has ended."""
        count = min(ages.max(), self.policy.clock.oldest) / self.interval + 2 + 40 / chance
        count = min(count, ages.max() / self.interval + 1)
        if count > _MOST_VISITS:
            raise InputError("The interval is too short to plan visit by visit. Lengthen it.")
        return self.interval * np.arange(1.0, int(count) + 1) if count > 1 else np.empty(0)

    @cached_property
    def length(self) -> float:
        """The mean length of a cycle. It is infinite if the cycle never ends."""
        cycle = cycle_at(self.policy, self.interval)
        return float(cycle.uptime + cycle.hidden_downtime)


@dataclass(frozen=True)
class AgeTimeline(Timeline[AgeReplacement]):
    delay: float = 0.0
    """How much later than usual all the visits come."""
    falls_due: ClassVar = JOBS
    _simulated_rows: ClassVar = (FAILURES, JOBS)

    def tally(self, ages: Floats) -> Floats:
        life, works = self.policy.life, self.policy.success
        due = self._visit_ages(ages, works) + self.delay
        made = np.minimum(self.visits(ages - self.delay), len(due))
        jobs = np.append(0, np.cumsum((1 - works) ** np.arange(len(due)) * life.survival(due)))[
            made
        ]
        ended = 1 - (1 - works) ** made * life.survival(ages)
        return _tally(ages, ended - works * jobs, jobs, 0, 0, ended)


class CalendarTimeline(Timeline[AnyPolicy]):
    """Every cycle lasts the interval, whatever happens in it."""

    falls_due: ClassVar[int] = JOBS

    @abstractmethod
    def failures(self, ages: Floats) -> Values: ...

    def tally(self, ages: Floats) -> Floats:
        done = self.visits(ages) > 0
        return _tally(ages, self.failures(np.minimum(ages, self.interval)), done, 0, 0, done)

    @cached_property
    def length(self) -> float:
        return self.interval


class BlockTimeline(CalendarTimeline[BlockReplacement]):
    _simulated_rows: ClassVar = (FAILURES,)

    @classmethod
    def _without_maintenance(cls, policy: Any) -> Timeline[Any]:
        return AgeTimeline(AgeReplacement(policy.life), math.inf)

    def failures(self, ages: Floats) -> Values:
        return self.policy.life.renewals(ages)

    def tally(self, ages: Floats) -> Floats:
        """A cycle lasts until a visit works."""
        works = self.policy.success
        if works == 1:
            return super().tally(ages)
        made = np.minimum(self.visits(ages), int(40 / works))
        number = np.arange(made.max())
        stopped = works * (1 - works) ** number * self.failures((number + 1.0) * self.interval)
        left = (1 - works) ** made
        failures = np.append(0, np.cumsum(stopped))[made] + left * self.failures(ages)
        return _tally(ages, failures, (1 - left) / works, 0, 0, 1 - left)

    @cached_property
    def length(self) -> float:
        return float(self.interval / self.policy.success)


class MinimalTimeline(CalendarTimeline[MinimalRepair]):
    scattered: ClassVar = (FAILURES,)

    def failures(self, ages: Floats) -> Values:
        return self.policy.failures_within(self.interval, ages)

    def risk(self, age: float, wait: Values) -> Values:
        return super().risk(age + float(self.policy.starting_age(self.interval)), wait)

    def check(self, ages: Floats) -> None:
        """Accept every age, since an asset that is patched up can reach any."""


class DefectTimeline(CalendarTimeline[DelayTime]):
    """The age is the time since the last check, and defects missed earlier are still there."""

    falls_due: ClassVar = CHECKS
    scattered: ClassVar = (FAILURES, JOBS)

    def _failures(self, time: Values) -> Values:
        policy, interval, lost = self.policy, self.interval, self.policy.delay.lost_time
        if math.isinf(interval):
            return policy.defect_rate * time

        def since(visit: Values) -> list[Values]:
            before = np.maximum(visit - interval, 0)
            return [lost(before + time) - lost(before)]

        total = at_first_success(since, policy.delay, interval + 0 * time, policy.detection)[0]
        return policy.defect_rate * total

    def failures(self, ages: Floats) -> Values:
        knots = min(ages.max(), self.interval) * np.linspace(0, 1, 129) ** 2
        return np.interp(ages, knots, self._failures(knots))

    def tally(self, ages: Floats) -> Floats:
        rows = super().tally(ages)
        rows[CHECKS] = rows[ENDED]
        rows[JOBS] *= cycle_at(self.policy, self.interval).preventive_jobs
        return rows

    def risk(self, age: float, wait: Values) -> Values:
        return -np.expm1(self._failures(age + 0 * wait) - self._failures(age + wait))

    def check(self, ages: Floats) -> None:
        """Accept every age, since defects arise at the same rate at all of them."""


class HiddenTimeline(Timeline[FailureFinding]):
    """A failure is counted when it is found and paid for; if never tested, when it happens."""

    _simulated_rows: ClassVar = (FAILURES, JOBS, CHECKS, HIDDEN)

    @property
    def _hides_failures(self) -> bool:
        return True

    def tally(self, ages: Floats) -> Floats:
        life, found = self.policy.life, self.policy.detection
        if math.isinf(self.interval):
            return _tally(ages, life.failed_by(ages), 0, 0, life.lost_time(ages), 0)
        tests = self._visit_ages(ages, found)
        survival, starts = life.survival(tests), np.append(0, tests)
        unfinished = carried(np.append(1.0, found * survival), 1 - found)
        made = np.minimum(self.visits(ages), len(survival))
        checks = np.append(0, np.cumsum(unfinished))[made]
        needless = self.policy.false_alarm * np.append(0, np.cumsum(survival))[made]
        elapsed = np.append(0, np.cumsum(unfinished[:-1] * np.diff(starts)))[made]
        elapsed = elapsed + unfinished[made] * (ages - starts[made])
        ended = 1 - unfinished[made]
        return _tally(ages, ended, needless, checks, elapsed - life.uptime(ages), ended)

    def check(self, ages: Floats) -> None:
        if self.interval < math.inf:
            super().check(ages)


@dataclass(frozen=True)
class _UnevenTimeline(HiddenTimeline):
    """Tests at the ages `times`, whose last gap then repeats. The `interval` is the first."""

    times: Floats = field(compare=False)

    @cached_property
    def _last_gap(self) -> float:
        return float(np.diff(self.times[-2:], prepend=0)[-1])

    def _age_at(self, number: Values) -> Any:
        """The age at each of these tests, which are numbered from 0."""
        listed = np.minimum(number, len(self.times) - 1).astype(int)
        return self.times[listed] + (number - listed) * self._last_gap

    def visits(self, ages: Values) -> Any:
        ages = ages + 1e-9 * self.interval
        repeats = np.maximum((ages - self.times[-1]) // self._last_gap, 0).astype(int)
        return np.searchsorted(self.times, ages, side="right") + repeats

    def first_visit(self, ages: Values) -> Values:
        return self._next_after(ages) - ages

    def _next_after(self, visited: Values) -> Values:
        return self._age_at(self.visits(visited))

    def _wait_for(self, ages: Values, first: Values, later: Values) -> Any:
        scheduled = self._age_at(self.visits(ages + first) + later - 1) - ages
        return np.where(later > 0, scheduled, first)

    def _visits_within(self, ages: Values, first: Values, time: Values) -> Any:
        later = self.visits(ages + time) - self.visits(ages + first)
        return np.where(time + 1e-9 * self.interval >= first, 1 + np.maximum(later, 0), 0)

    def _visit_ages(self, ages: Floats, chance: float) -> Floats:
        count = min(self.visits(ages.max()) + 1, len(self.times) + 40 / chance)
        return np.asarray(self._age_at(np.arange(int(count))))

    @cached_property
    def length(self) -> float:
        cycle = _score(self.policy, np.diff(self.times, prepend=0)).cycle
        return float(cycle.uptime + cycle.hidden_downtime)


class ConditionTimeline(Timeline[OnCondition]):
    _simulated_rows: ClassVar = (FAILURES, JOBS, CHECKS)

    @classmethod
    def _without_maintenance(cls, policy: Any) -> Timeline[Any]:
        return AgeTimeline(AgeReplacement(policy.life), math.inf)

    def _failures_by_mode(self) -> Floats | None:
        # Checks catch a different share of each way of failing, so the ages alone do not tell.
        return failures_by_mode(self.policy, self.interval)

    def _warned_share(self, edges: Floats) -> Floats:
        """The share of the failures between each two ages that gives warning."""
        if not isinstance(self.policy, PartlyWarned):
            return np.ones(len(edges) - 1)
        failing = np.maximum(np.diff(self.policy.life.failed_by(edges)), 1e-300)
        return np.asarray(np.clip(np.diff(self.policy._warned_by(edges)) / failing, 0, 1))

    def tally(self, ages: Floats) -> Floats:
        policy, life = self.policy, self.policy.life
        end = min(ages.max(), life.oldest)
        # Very frequent checks are taken several at a time.
        together = math.ceil((end + policy.longest_lead) / self.interval / _MOST_WATCHED)
        step, miss = together * self.interval, (1 - policy.detection) ** together
        count, back = int(end / step) + 1, int(policy.longest_lead / step) + 1
        edges = step * np.linspace(0, 1, max(12, min(6000 // (count + back), 2000)))
        cells = step * np.arange(count + back + 1.0)[:, None] + edges
        failing = np.diff(life.failed_by(cells))
        showing = np.diff(policy.warning.uptime(cells[:back])) / edges[1]

        seen = np.cumsum((1 - miss) * miss ** np.arange(back)[:, None] * showing, axis=0)
        seen = np.vstack([0 * edges[1:], seen])[np.minimum(np.arange(count), back)]
        failures = np.append(0, np.cumsum(failing[:count] * (1 - seen)))
        knots = np.append(0, cells[:count, 1:])

        # By check j, those due to fail in interval j + k that an earlier or this check has seen.
        shown, caught = showing @ failing.T, np.zeros(count + 1)
        so_far = np.zeros(len(cells))
        for lead in reversed(range(back)):
            so_far[lead + 1 :] = miss * so_far[lead + 1 :] + (1 - miss) * shown[lead, lead + 1 :]
            caught[1:] += so_far[lead + 1 : lead + count + 1]
        failed = np.append(0, failures[len(edges) - 1 :: len(edges) - 1])
        jobs = life.failed_by(cells[: count + 1, 0]) + caught - failed
        checks = together * np.append(0, np.cumsum(1 - jobs[:-1] - failed[1:]))

        made = np.minimum(self.visits(ages) / together, count)
        jobs, checks = (np.interp(made, np.arange(count + 1), each) for each in (jobs, checks))
        failures = np.interp(ages, knots, failures)
        ended = np.minimum(jobs + failures, 1)
        if together > 1:
            coarse = OnCondition(life, policy.warning, 1 - miss).cycle(step).failures
            failures *= policy.cycle(self.interval).failures / max(coarse, 1e-300)
        return _tally(ages, failures, ended - failures, checks, 0, ended)


class _SteadyTimeline(CalendarTimeline[Policy]):
    """The timeline of any policy, worked out from its `cycle` alone.

    Visits follow a calendar, and the age is the time since the last one. Every interval holds the
    policy's long-run counts. Jobs and checks fall on the visit, hidden time grows in proportion,
    and failures come as a Poisson stream. Hidden failures are counted at the visit that finds them.
    """

    scattered: ClassVar[tuple[int, ...]] = (FAILURES, HIDDEN)

    @cached_property
    def _cycle(self) -> Cycle:
        return cycle_at(self.policy, self.interval)

    @cached_property
    def _rates(self) -> Floats:
        """The first four rows of a tally, per unit of age."""
        cycle = self._cycle
        counts = [cycle.failures, cycle.preventive_jobs, cycle.checks, cycle.hidden_downtime]
        rates = np.array(counts, float) / (cycle.uptime + cycle.hidden_downtime)
        if not rates.max() < math.sqrt(UNBOUNDED):
            raise InputError(
                "Without maintenance it fails ever more often, so there is no steady rate to plan "
                "with. Choose an interval."
            )
        return np.asarray(rates)

    @cached_property
    def _lasts_the_interval(self) -> bool:
        """Whether the policy's own cycle is one interval long, and not only taken to be."""
        length = self._cycle.uptime + self._cycle.hidden_downtime
        return math.isclose(length, self.interval, rel_tol=1e-4)

    @property
    def _hides_failures(self) -> bool:
        return bool(self._cycle.hidden_downtime > 0)

    @property
    def _risk_survives_repair(self) -> bool:
        return False

    @property
    def _event_sizes(self) -> Floats:
        # Hidden time comes in spells, one for each cycle that holds a failure.
        sizes, failing = np.ones(ENDED), 1 - float(self._cycle.reliability)
        if self._hides_failures:
            spell = float(self._cycle.hidden_downtime) / max(failing, 1e-12)
            sizes[HIDDEN] = min(spell, self.interval) if self.interval < math.inf else 1e-9
        return sizes

    def failures(self, ages: Floats) -> Values:
        return self._rates[FAILURES] * ages

    def tally(self, ages: Floats) -> Floats:
        running, done = np.minimum(ages, self.interval), self.visits(ages) > 0
        closed, rates = np.where(done, self.interval, 0.0), self._rates
        found_at_visits = self._hides_failures and self.interval < math.inf
        failures = self.failures(closed if found_at_visits else running)
        jobs, checks = rates[JOBS] * closed, rates[CHECKS] * closed
        return _tally(ages, failures, jobs, checks, rates[HIDDEN] * running, done)

    def _survival(self, ages: Values) -> Values:
        """The chance of no failure from a visit up to each age."""
        ages = np.asarray(ages, float)
        if not self.policy.cycle(self.policy.clock.mean / 100).reliability:
            # The policy leaves its reliability out.
            return self.policy.clock.survival(ages)
        return np.where(ages > 0, np.minimum(cycle_at(self.policy, ages).reliability, 1), 1.0)

    def risk(self, age: float, wait: Values) -> Values:
        # A hidden failure may have happened already, so its risk counts from the last visit.
        now = 1.0 if self._hides_failures else np.maximum(self._survival(age), 1e-300)
        return np.clip(1 - self._survival(age + wait) / now, 0, 1)

    def check(self, ages: Floats) -> None:
        """Any time may have passed since the last visit."""


class _SteadyCheckTimeline(_SteadyTimeline):
    """A steady timeline whose visits are checks, which lead to planned jobs only by chance."""

    falls_due: ClassVar = CHECKS
    scattered: ClassVar = (FAILURES, JOBS, HIDDEN)


class _SetTimeline(_SteadyCheckTimeline):
    """Units that back each other up. The age is the time since the set's last test.

    Tests and repairs are counted for each unit, and hidden time and risk for the set as a whole.
    """

    policy: Redundant

    @cached_property
    def _state(self) -> SetState:
        return SetState(self.policy, self.interval)

    @property
    def _units_visited(self) -> float:
        return float(self.policy.installed)

    def tally(self, ages: Floats) -> Floats:
        rows = super().tally(ages)
        rows[HIDDEN] = self._state.time_dead(np.minimum(ages, self.interval))
        if math.isinf(self.interval):
            rows[FAILURES] = self.policy.installed * self.policy.life.failed_by(ages)
        return rows

    def risk(self, age: float, wait: Values) -> Values:
        return self._state.dead(np.asarray(age + wait, float))


_TIMELINES: dict[type[Policy], type[Timeline[Any]]] = {
    AgeReplacement: AgeTimeline,
    BlockReplacement: BlockTimeline,
    MinimalRepair: MinimalTimeline,
    DelayTime: DefectTimeline,
    FailureFinding: HiddenTimeline,
    Redundant: _SetTimeline,
    OnCondition: ConditionTimeline,
    PartlyWarned: with_unwarned_failures(ConditionTimeline),
}


def _entry_for(table: Mapping[Any, _Entry], timeline: Timeline[Any]) -> _Entry | None:
    """The table's entry for the timeline's class or its nearest base class, if there is one."""
    return next((table[base] for base in type(timeline).__mro__ if base in table), None)


def _usual_timeline(policy: Policy) -> type[Timeline[Any]]:
    """The timeline written for this very policy, or else a steady one."""
    if type(policy) in _TIMELINES:
        return _TIMELINES[type(policy)]
    typical = policy.cycle(policy.clock.mean)
    return _SteadyCheckTimeline if typical.checks > typical.preventive_jobs else _SteadyTimeline


def _timeline_from(timeline: type[Timeline[Any]], policy: Policy, interval: Any) -> Timeline[Any]:
    if not isinstance(interval, int | float | np.number) or not interval > 0:
        raise InputError(f"The interval must be one number above 0, or infinity, not {interval}.")
    if math.isinf(interval):
        return timeline._without_maintenance(policy)
    return timeline(policy, float(interval))


def timeline_of(policy: Policy, interval: Any) -> Timeline[Any]:
    """The policy's usual timeline at an interval. An infinite interval means no maintenance."""
    return _timeline_from(_usual_timeline(policy), policy, interval)
