"""Overhauls with minimal repair."""

from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from pmcore.arrays import Values, _ArrayField, batch_shape
from pmcore.errors import CHANCE
from pmcore.lifetimes import Lifetime
from pmcore.policies import _from_new as from_new
from pmcore.policies.base import UNBOUNDED, Cycle
from pmcore.policies.renewing import Renewing
from pmcore.quadrature import discounted_count

_MOST_FAILURES = 1e40


@dataclass(frozen=True)
class MinimalRepair(Renewing):
    """Overhaul on the calendar, and repair each failure without making the machine younger.

    Parameters
    ----------
    life : Lifetime
        The time to a new machine's first failure.
    restoration : array_like, default 1
        The share of its age that an overhaul takes off.

    Attributes
    ----------
    clock : Lifetime
        The life that sets the time scale on which the best interval is sought.

    Examples
    --------
    >>> import pmcore as pm
    >>> policy = pm.MinimalRepair(pm.Weibull(2, 1000))
    >>> prices = pm.Economics(preventive_cost=1, corrective_cost=5)
    >>> round(pm.optimise(policy, prices, pm.Cost()).interval)
    447
    """

    restoration: _ArrayField = 1.0
    ranges: ClassVar = {"restoration": CHANCE}

    if TYPE_CHECKING:

        def __init__(self, life: Lifetime, restoration: ArrayLike = ...) -> None: ...

    def starting_age(self, interval: Values) -> Values:
        """The long-run age just after an overhaul, or 0 if there are no overhauls."""
        return np.where(np.isinf(interval), 0.0, interval) * (1 / self.restoration - 1)

    def failures_within(self, interval: Values, time: Values) -> Values:
        """The failures expected in the `time` after an overhaul, in the long run."""
        hazard = self.life.cumulative_hazard
        if np.all(self.restoration == 1):
            return np.minimum(hazard(time), UNBOUNDED) * self.restoration
        start = self.starting_age(interval)
        later, before = hazard(start + time), hazard(start)
        return np.where(
            later < UNBOUNDED, later - np.minimum(before, later.clip(max=UNBOUNDED)), UNBOUNDED
        )

    def cycle(self, interval: Values) -> Cycle:
        hazard = self.failures_within(interval, interval)
        return Cycle(interval, preventive_jobs=1.0, failures=hazard, reliability=np.exp(-hazard))

    def cycle_if_never(self) -> Cycle:
        return Cycle(1.0, failures=np.minimum(self.life.hazard_limits[1], UNBOUNDED))

    def cycle_if_left(self, span: Values) -> Cycle:
        hazard = np.minimum(self.life.cumulative_hazard(span), _MOST_FAILURES)
        return Cycle(span, failures=hazard, reliability=np.exp(-hazard))

    def is_scored_from_new(self, span: Values) -> Values:
        """Always true, since without overhauls a wearing machine has no steady failure rate."""
        return True

    def cycle_from_new(self, span: Values, interval: Values, long_run: Cycle) -> Cycle:
        visits, few = from_new.visits_within(span, interval), from_new.few_fit(span, interval)
        if not np.any(few):
            return self._cycle_from_new_evenly(span, interval, long_run)
        failures = self._failures_in(span, interval, np.where(few, visits, visits + 1), long_run)
        last = self._failures_after(visits, interval, np.where(few, span - visits * interval, 0))
        return Cycle(span + 0 * last, 0.0, 0.0, visits, failures + last, long_run.reliability)

    def _cycle_from_new_evenly(self, span: Values, interval: Values, long_run: Cycle) -> Cycle:
        count = span / interval
        failures = self._failures_in(span, interval, count, long_run)
        return Cycle(span + 0 * failures, 0.0, 0.0, count - 1, failures, long_run.reliability)

    @property
    def _even_is_best(self) -> bool:
        return True

    def _failures_in(
        self, span: Values, interval: Values, count: Values, long_run: Cycle
    ) -> Values:
        """The failures expected in the first `count` intervals from new."""
        if np.all(self.restoration == 1):
            return count * np.minimum(long_run.failures, _MOST_FAILURES)
        after = partial(self._failures_after, interval=interval, time=interval)
        return from_new.sum_over_visits(after, count, len(batch_shape(self, span, interval)))

    def _failures_after(self, overhauls: Values, interval: Values, time: Values) -> Values:
        """The failures expected in the `time` after a given number of overhauls from new."""
        hazard = self.life.cumulative_hazard
        if np.all(self.restoration == 1):
            return np.minimum(hazard(time), _MOST_FAILURES)
        start = self.starting_age(interval) * (1 - (1 - self.restoration) ** overhauls)
        later, before = (np.minimum(hazard(age), UNBOUNDED) for age in (start + time, start))
        return np.where(later < _MOST_FAILURES, later - before, _MOST_FAILURES)

    def discounted_cycle(self, interval: Values, rate: Values) -> Cycle:
        count = partial(self.failures_within, interval)
        failures = discounted_count(count, interval, rate, len(batch_shape(self, interval, rate)))
        uptime, jobs = -np.expm1(-rate * interval) / rate, np.exp(-rate * interval)
        return Cycle(uptime, 0.0, 0.0, jobs, failures, np.exp(-count(interval)))

    def discounted_if_left(self, span: Values, rate: Values) -> Cycle:
        cycle = replace(self, restoration=1.0).discounted_cycle(span, rate)
        return cycle._replace(preventive_jobs=0.0)

    def at_risk(self, age: Values, interval: Values) -> Values:
        start = self.starting_age(interval)
        return 1.0 * ((start <= age) & (age < start + interval))
