"""Overhauls with minimal repair."""

from dataclasses import dataclass, replace
from functools import partial
from typing import ClassVar

import numpy as np

from pmcore.arrays import Values, batch_shape
from pmcore.errors import CHANCE
from pmcore.policies.base import UNBOUNDED, Cycle
from pmcore.policies.renewing import Renewing
from pmcore.quadrature import discounted_count


@dataclass(frozen=True)
class MinimalRepair(Renewing):
    """Overhaul on the calendar; a repair in between leaves the age as it was.

    An overhaul takes off the share `restoration` of the age.
    """

    restoration: Values = 1.0
    ranges: ClassVar = {"restoration": CHANCE}

    def starting_age(self, interval: Values) -> Values:
        """The age just after an overhaul, once that has settled. Never overhauled, it is new."""
        return np.where(np.isinf(interval), 0.0, interval) * (1 / self.restoration - 1)

    def failures_within(self, interval: Values, time: Values) -> Values:
        """Expected in the `time` after an overhaul."""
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
        hazard = np.minimum(self.life.cumulative_hazard(span), 1e40)
        return Cycle(span, failures=hazard, reliability=np.exp(-hazard))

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
