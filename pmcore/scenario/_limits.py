"""A scenario's limits, and the best interval that keeps to them."""

from functools import cached_property, reduce

import numpy as np

from pmcore.arrays import Values, batch_shape, leading, plain
from pmcore.criteria import Cost, Criterion, _FewestVisits, _WithinFloors
from pmcore.economics import Performance, cycle_at, evaluate
from pmcore.optimum import Optimum, optimise
from pmcore.policies import InService
from pmcore.scenario._engine_terms import InEngineTerms
from pmcore.scenario.kinds import GOALS, KINDS

_CLEARLY_FEWER = 0.95
_ROUNDING = 1e-9
_FEWEST_VISITS = _FewestVisits()
_NEVER_MET = 1 - 1e-15
_MOST_TESTS_A_YEAR = 365


class WithinLimits(InEngineTerms):
    @cached_property
    def served(self) -> InService:
        """The policy, held to the service life, the longest allowed interval and any target."""
        longest = self.longest
        if self.target_inputs:
            # Where no interval meets the target, the floors refuse them all.
            longest = np.fmin(np.where(longest > 0, longest, np.inf), self.longest_protective)
            longest = plain(np.where(np.isinf(longest), 0.0, longest))
        return InService(self.policy, self.service_span, longest)

    @cached_property
    def longest_protective(self) -> Values:
        """The longest interval at which it works as much as its target asks. NaN if none does.

        This is for the steady state, so that it holds in the device's last years too.
        Tests more often than once a day are no plan, so a target that needs them is not met.
        """
        longest = self._longest_on_paper
        return plain(np.where(longest * _MOST_TESTS_A_YEAR >= self.use, longest, np.nan))

    @cached_property
    def _longest_on_paper(self) -> Values:
        """The longest interval that meets the target, however short it is."""
        target = _WithinFloors(_FEWEST_VISITS, Cost(min_availability=1 - self.dead_share_allowed))
        return optimise(self.policy, self.economics, target).interval

    @cached_property
    def floors(self) -> Cost:
        """The least reliability and availability, as the criterion that keeps to them."""
        least = self.min_availability
        if self.target_inputs:
            # A hair under the target, so that the interval which just meets it is allowed.
            target = 1 - self.dead_share_allowed * (1 + 1e-6)
            least = np.where(
                np.isnan(self.longest_protective), _NEVER_MET, np.maximum(least, target)
            )
        return Cost(self.min_reliability, least)

    def criterion(self, goal: str) -> Criterion:
        """The goal's criterion. The floors, if any are set, bind it."""
        return self.floors if goal == "cost" else self._within_floors(GOALS[goal].criterion(self))

    def _within_floors(self, criterion: Criterion) -> Criterion:
        return _WithinFloors(criterion, self.floors) if self.floors.has_floors else criterion

    def allows(self, interval: Values) -> Values:
        """Whether an interval keeps to every limit: the longest allowed, and the floors."""
        interval, (longest, may_stop) = self.reached(interval), self.served.limits
        allowed = may_stop | (interval <= longest * (1 + _ROUNDING))
        if self.floors.has_floors:
            cycle = cycle_at(self.served, interval)
            allowed = allowed & (self.floors.shortfall(cycle, self.economics) <= _ROUNDING)
            if self.target_inputs:
                allowed = allowed & ~np.isnan(self.longest_protective)
        return plain(allowed & ~np.isnan(interval))

    @cached_property
    def latest_allowed(self) -> Values:
        """The longest interval within every limit: infinite if there is no end, NaN if none is."""
        longest, may_stop = self.served.limits
        if not self.floors.has_floors:
            return plain(np.where(may_stop, np.inf, longest))
        if self.target_inputs and not np.any(may_stop) and np.all(met := self.allows(longest)):
            # The target has set the longest interval, so there is nothing left to search for.
            return plain(np.where(met, longest, np.nan))
        fewest_visits = _WithinFloors(_FEWEST_VISITS, self.floors)
        latest = optimise(self.served, self.economics, fewest_visits).interval
        if self.target_inputs:
            latest = np.where(np.isnan(self.longest_protective), np.nan, latest)
        return plain(np.where(self.allows(np.inf), np.inf, latest))

    def reached(self, interval: Values) -> Values:
        """The interval, or infinity where the service life ends before it."""
        return plain(np.where(interval > self.service_span * (1 + _ROUNDING), np.inf, interval))

    def scored(self, interval: Values) -> Performance:
        """How an interval performs over the service life. One beyond that is no maintenance."""
        return evaluate(self.served, self.economics, self.reached(interval))

    def score(self, goal: str, interval: Values) -> Values:
        """The goal's loss at an interval. It is infinite where a limit or a target is missed."""
        interval, criterion = self.reached(interval), GOALS[goal].criterion(self)
        cycle = cycle_at(criterion.seeing(self.served), interval)
        met = self.allows(interval) & (criterion.shortfall(cycle, self.economics) <= _ROUNDING)
        return plain(np.where(met, criterion.loss(interval, cycle, self.economics), np.inf))

    def indifferent(self, goal: str) -> Values:
        """Whether every interval is perfect by this goal, as for downtime if no job takes time."""
        typical = self.policy.clock.mean
        return (
            GOALS[goal].criterion(self).loss(typical, self.policy.cycle(typical), self.economics)
            == 0
        )

    def best(self, goal: str | None = None) -> Optimum:
        """The long-run optimum, whatever the service life. Floors bind only the choice by cost."""
        goal = goal or self.goal
        criterion = self.floors if goal == "cost" else GOALS[goal].criterion(self)
        return optimise(self.policy, self.economics, criterion)

    def advice(self, goal: str | None = None) -> Optimum:
        """The best interval within the service life and every limit."""
        goal = goal or self.goal
        best = self.advice_by(self.criterion(goal))
        if GOALS[goal].discounted and np.any(self.min_availability):
            # A discounted availability is not quite the one that the floor is about.
            outside = ~(self.allows(best.interval) | np.isnan(best.interval))
            if np.any(outside):
                within = np.where(outside, self.advice("cost").interval, best.interval)
                return best._moved_to(within, self.served)
        return best

    def advice_by(self, criterion: Criterion) -> Optimum:
        """The best interval under any criterion, within the service life."""
        best = optimise(self.served, self.economics, criterion)
        if self.target_inputs and np.any(unmet := np.isnan(self.longest_protective)):
            # Tests that take no time meet any floor on paper, if they never pause.
            best = best.refused_where(unmet, self.served)
        if not (KINDS[self.kind].needs_wear_out and np.any(criterion.least_reliability)):
            return best
        # A short interval meets any target on paper, but only wear-out makes that worth anything.
        binds = best.performance.reliability < criterion.least_reliability + 1e-6
        futile = binds & (best.interval < self.served.limits.longest) & ~self.gains_by_renewal
        return best.refused_where(futile, self.served) if np.any(futile) else best

    @cached_property
    def gains_by_renewal(self) -> Values:
        """Whether some interval has clearly fewer failures than no maintenance."""
        shares = leading(np.array([1e-3, 0.03, 0.2, 0.5, 0.9]), len(batch_shape(self.served)))
        cycles = [self.served.cycle(part.quantile(shares)) for part in self.life.parts]
        least = reduce(np.minimum, ((each.failures / each.uptime).min(axis=0) for each in cycles))
        idle = self.served.cycle_if_never()
        return np.less(least, _CLEARLY_FEWER * idle.failures / idle.uptime)

    def price_of_limits(self, interval: Values) -> Values:
        """What the limits add to the yearly cost, at this interval. It is never a gain."""
        no_limits = {"longest": 0.0, "min_reliability": 0.0, "min_availability": 0.0}
        free = self.having(no_limits | {"stake": "money"})
        unbound = free.advice(free.usable_goal)
        price = self.yearly(self.scored(interval)).cost - free.yearly(unbound.performance).cost
        return plain(np.where(self.allows(unbound.interval), 0.0, np.fmax(price, 0)))
