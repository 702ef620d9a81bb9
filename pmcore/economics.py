"""Money and job times, and the long-run performance that they give a policy's cycle."""

from dataclasses import dataclass, field
from typing import ClassVar

import numpy as np

from pmcore.arrays import Model, Values, as_result, batch_shape
from pmcore.errors import NON_NEGATIVE, InputError, as_numbers
from pmcore.policies import Cycle, Policy
from pmcore.text import exact

_JOBS = ("check", "preventive", "corrective")
_AMOUNTS = (*(f"{job}_{what}" for job in _JOBS for what in ("cost", "duration")), "downtime_cost")


@dataclass(frozen=True)
class Performance:
    """Long-run results. Rates are per unit of elapsed time, downtime included."""

    cost_rate: Values
    availability: Values
    failure_rate: Values
    reliability: Values
    unavailability: Values = field(repr=False)
    planned_cost_rate: Values = field(repr=False)
    breakdown_cost_rate: Values = field(repr=False)
    downtime_cost_rate: Values = field(repr=False)
    cycle: Cycle = field(repr=False)
    length: Values = field(default=1.0, repr=False)
    """Of a cycle, downtime included."""

    def rate_of(self, count: Values) -> Values:
        """Any of the cycle's counts, per unit of elapsed time."""
        return as_result(count / self.length + np.zeros(np.shape(self.cost_rate)))


@dataclass(frozen=True, kw_only=True)
class Economics(Model):
    """What each check, planned job and breakdown costs and takes, and the price of downtime."""

    check_cost: Values = 0.0
    check_duration: Values = 0.0
    preventive_cost: Values = 0.0
    preventive_duration: Values = 0.0
    corrective_cost: Values = 0.0
    corrective_duration: Values = 0.0
    downtime_cost: Values = 0.0
    ranges: ClassVar = dict.fromkeys(_AMOUNTS, NON_NEGATIVE)

    def downtime(self, cycle: Cycle) -> Values:
        return (
            cycle.hidden_downtime
            + cycle.checks * self.check_duration
            + cycle.preventive_jobs * self.preventive_duration
            + cycle.failures * self.corrective_duration
        )

    def _planned_cost(self, cycle: Cycle) -> Values:
        return cycle.checks * self.check_cost + cycle.preventive_jobs * self.preventive_cost

    def cost_rate(self, cycle: Cycle) -> Values:
        downtime = self.downtime(cycle)
        jobs = self._planned_cost(cycle) + cycle.failures * self.corrective_cost
        return (jobs + self.downtime_cost * downtime) / (cycle.uptime + downtime)

    def unavailability(self, cycle: Cycle) -> Values:
        downtime = self.downtime(cycle)
        return downtime / (cycle.uptime + downtime)

    def performance(self, cycle: Cycle) -> Performance:
        downtime = self.downtime(cycle)
        length = cycle.uptime + downtime
        cost_rate = self.cost_rate(cycle)
        measures = np.broadcast_arrays(
            cost_rate,
            cycle.uptime / length,
            cycle.failures / length,
            np.minimum(cycle.reliability, 1.0),
            downtime / length,
            self._planned_cost(cycle) / length,
            cycle.failures * self.corrective_cost / length,
            self.downtime_cost * downtime / length,
        )
        return Performance(*map(as_result, measures), cycle=cycle, length=length)  # type: ignore[misc]


def cycle_at(policy: Policy, interval: Values) -> Cycle:
    """The cycle at any interval: 0 and infinity give the limits, and NaN gives NaN."""
    interval = np.asarray(interval)
    ordinary = (interval > 0) & (interval < np.inf)
    if ordinary.all():
        return policy.cycle(interval[()])
    between = policy.cycle(np.where(ordinary, interval, policy.clock.mean))
    cases = [ordinary, interval == 0, interval == np.inf]
    options = zip(between, policy.cycle_if_continuous(), policy.cycle_if_never(), strict=True)
    return Cycle(*(np.select(cases, option, np.nan) for option in options))


def evaluate(policy: Policy, economics: Economics, interval: Values) -> Performance:
    """How a policy performs at an interval: 0 is continuous, and infinity is no maintenance.

    >>> from pmcore import AgeReplacement, Weibull
    >>> policy = AgeReplacement(Weibull(2.5, 1000))
    >>> result = evaluate(policy, Economics(preventive_cost=1, corrective_cost=5), 641)
    >>> round(result.cost_rate, 6), round(result.reliability, 3)
    (0.003619, 0.72)
    """
    interval = as_numbers("The interval", interval)
    wrong = ~(interval >= 0)
    if wrong.any():
        raise InputError(f"The interval must be 0 or more, not {exact(interval[wrong].flat[0])}.")
    batch_shape(policy, economics, interval)
    return economics.performance(cycle_at(policy, interval))
