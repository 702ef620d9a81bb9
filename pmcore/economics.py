"""Money and job times, and the long-run performance that they give a policy's cycle."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from pmcore.arrays import (
    Model,
    Values,
    _ArrayField,
    _short_repr,
    as_result,
    batch_shape,
)
from pmcore.errors import NON_NEGATIVE, InputError, as_numbers
from pmcore.policies import Cycle, Policy
from pmcore.text import exact

_JOBS = ("check", "preventive", "corrective")
_AMOUNTS = (*(f"{job}_{what}" for job in _JOBS for what in ("cost", "duration")), "downtime_cost")


@dataclass(frozen=True)
class Performance:
    """How a policy performs in the long run, as `evaluate` and `optimise` give it.

    Rates are per unit of elapsed time, downtime included.

    Attributes
    ----------
    cost_rate : float or ndarray
        The total cost, which is the sum of `planned_cost_rate`, `breakdown_cost_rate` and
        `downtime_cost_rate`.
    availability : float or ndarray
        The share of the time spent running. `unavailability` is the rest.
    failure_rate : float or ndarray
        Failures per unit of time.
    reliability : float or ndarray
        The chance of getting through an interval without a failure. For replacement on
        condition, the chance that a part is replaced before it fails.
    cycle : Cycle
        The running time, checks, jobs and failures expected between two fresh starts.

    Examples
    --------
    >>> import pmcore as pm
    >>> policy = pm.AgeReplacement(pm.Weibull(2.5, 1000))
    >>> prices = pm.Economics(preventive_cost=1, corrective_cost=5)
    >>> pm.evaluate(policy, prices, 600)
    Performance(cost_rate=0.00355, availability=1, failure_rate=0.0004378, reliability=0.7566)
    """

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
    """The expected length of a cycle, downtime included."""

    def __repr__(self) -> str:
        return _short_repr(self, "cost_rate", "availability", "failure_rate", "reliability")

    def rate_of(self, count: Values) -> Values:
        """Any of the cycle's counts, per unit of elapsed time."""
        return as_result(count / self.length + np.zeros(np.shape(self.cost_rate)))


@dataclass(frozen=True, kw_only=True)
class Economics(Model):
    """What each check, planned job and breakdown costs and takes, and the price of downtime.

    Parameters
    ----------
    check_cost, preventive_cost, corrective_cost : array_like, default 0
        The cost of one check, one planned job and one breakdown, without their downtime.
    check_duration, preventive_duration, corrective_duration : array_like, default 0
        For how long each stops the asset, in the same unit as its ages.
    downtime_cost : array_like, default 0
        The cost of one unit of time spent down.

    Attributes
    ----------
    check_cost, …, downtime_cost : float or ndarray
        The parameters, once checked.

    Examples
    --------
    >>> import pmcore as pm
    >>> policy = pm.AgeReplacement(pm.Weibull(2.5, 1000))
    >>> prices = pm.Economics(corrective_cost=500, corrective_duration=8, downtime_cost=100)
    >>> round(pm.evaluate(policy, prices, float("inf")).cost_rate, 2)
    1.45
    """

    check_cost: _ArrayField = 0.0
    check_duration: _ArrayField = 0.0
    preventive_cost: _ArrayField = 0.0
    preventive_duration: _ArrayField = 0.0
    corrective_cost: _ArrayField = 0.0
    corrective_duration: _ArrayField = 0.0
    downtime_cost: _ArrayField = 0.0
    ranges: ClassVar = dict.fromkeys(_AMOUNTS, NON_NEGATIVE)

    if TYPE_CHECKING:

        def __init__(
            self,
            *,
            check_cost: ArrayLike = ...,
            check_duration: ArrayLike = ...,
            preventive_cost: ArrayLike = ...,
            preventive_duration: ArrayLike = ...,
            corrective_cost: ArrayLike = ...,
            corrective_duration: ArrayLike = ...,
            downtime_cost: ArrayLike = ...,
        ) -> None: ...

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


def evaluate(policy: Policy, economics: Economics, interval: ArrayLike) -> Performance:
    """Work out how a policy performs at a given interval.

    Parameters
    ----------
    policy : Policy
        The kind of maintenance, such as `AgeReplacement(life)`.
    economics : Economics
        The costs and job times.
    interval : array_like
        The time or age between visits. 0 is continuous maintenance, and infinity is none.

    Returns
    -------
    Performance
        The long-run cost, availability, failure rate and reliability.

    Examples
    --------
    >>> import pmcore as pm
    >>> policy = pm.AgeReplacement(pm.Weibull(2.5, 1000))
    >>> prices = pm.Economics(preventive_cost=1, corrective_cost=5)
    >>> result = pm.evaluate(policy, prices, 641)
    >>> round(result.cost_rate, 6), round(result.reliability, 3)
    (0.003619, 0.72)
    """
    intervals = as_numbers("The interval", interval)
    wrong = ~(intervals >= 0)
    if wrong.any():
        raise InputError(f"The interval must be 0 or more, not {exact(intervals[wrong].flat[0])}.")
    batch_shape(policy, economics, intervals)
    return economics.performance(cycle_at(policy, intervals))
