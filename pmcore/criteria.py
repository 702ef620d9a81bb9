"""What "best" means. A criterion is a loss to make small, perhaps with floors to respect."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from pmcore.arrays import Model, Values, _ArrayField
from pmcore.economics import Economics, cycle_at
from pmcore.errors import BELOW_ONE, NON_NEGATIVE, OPEN_SHARE
from pmcore.policies import Cycle, Policy


class Criterion(Model, ABC):
    smooth: ClassVar[bool] = True
    """Whether the loss is free of corners, so that a parabola can finish the search."""
    costly: ClassVar[bool] = False
    """Whether each loss takes so long that the search should try as few intervals as it can."""

    @abstractmethod
    def loss(self, interval: Values, cycle: Cycle, economics: Economics) -> Values:
        """The quantity to make small, such as the cost rate. It is never negative."""

    def seeing(self, policy: Policy) -> Policy:
        """The policy as this criterion judges it: unchanged, or discounted for a present value."""
        return policy

    def loss_at(self, policy: Policy, economics: Economics, interval: Values) -> Values:
        return self.loss(interval, cycle_at(self.seeing(policy), interval), economics)

    def score_at(self, policy: Policy, economics: Economics, interval: Values) -> Values:
        """The loss at an interval, or infinity if it misses a floor or the policy's limits."""
        score = self.score(interval, cycle_at(self.seeing(policy), interval), economics)
        if limits := policy.limits:
            allowed = limits.may_stop | (interval <= limits.longest * (1 + 1e-9))
            return np.where(allowed, score, np.inf)[()]
        return score

    @property
    def has_floors(self) -> bool:
        return False

    @property
    def least_reliability(self) -> Values:
        return 0.0

    def shortfall(self, cycle: Cycle, economics: Economics) -> Values:
        """By how much the worst floor is missed; zero or less when all are met."""
        return 0.0

    def score(self, interval: Values, cycle: Cycle, economics: Economics) -> Values:
        """The loss, or infinity where a floor is missed."""
        loss = self.loss(interval, cycle, economics)
        if self.has_floors:
            return np.where(self.shortfall(cycle, economics) <= 0, loss, np.inf)
        return loss


@dataclass(frozen=True)
class Cost(Criterion):
    """Choose the interval with the least long-run cost per unit of time.

    Parameters
    ----------
    min_reliability : array_like, default 0
        The least chance of getting through an interval without a failure.
    min_availability : array_like, default 0
        The least share of the time for which the asset must be running.

    Attributes
    ----------
    has_floors : bool
        Whether the criterion rules out intervals that miss a required reliability or
        availability.

    Examples
    --------
    >>> import pmcore as pm
    >>> policy = pm.AgeReplacement(pm.Weibull(2.5, 1000))
    >>> prices = pm.Economics(preventive_cost=1, corrective_cost=5)
    >>> round(pm.optimise(policy, prices, pm.Cost()).interval)
    493
    >>> round(pm.optimise(policy, prices, pm.Cost(min_reliability=0.9)).interval)
    407
    """

    min_reliability: _ArrayField = 0.0
    min_availability: _ArrayField = 0.0
    ranges: ClassVar = {"min_reliability": BELOW_ONE, "min_availability": BELOW_ONE}

    if TYPE_CHECKING:

        def __init__(
            self, min_reliability: ArrayLike | None = ..., min_availability: ArrayLike | None = ...
        ) -> None: ...

    def __post_init__(self) -> None:
        for floor in self.ranges:
            if getattr(self, floor) is None:
                object.__setattr__(self, floor, 0.0)
        super().__post_init__()

    def loss(self, interval: Values, cycle: Cycle, economics: Economics) -> Values:
        return economics.cost_rate(cycle)

    @property
    def has_floors(self) -> bool:
        return bool(np.count_nonzero(self.min_reliability + self.min_availability))

    @property
    def least_reliability(self) -> Values:
        return self.min_reliability

    def shortfall(self, cycle: Cycle, economics: Economics) -> Values:
        return np.maximum(
            self.min_reliability - cycle.reliability,
            economics.unavailability(cycle) - (1 - self.min_availability),
        )


@dataclass(frozen=True)
class _FewestVisits(Criterion):
    """The longest interval. It is of use only within floors."""

    @np.errstate(divide="ignore")
    def loss(self, interval: Values, cycle: Cycle, economics: Economics) -> Values:
        return np.divide(1.0, interval)


@dataclass(frozen=True)
class _WithinFloors(Criterion):
    """Another criterion, among the intervals that meet the floors of a `Cost`."""

    goal: Criterion
    floors: Cost

    @property
    def smooth(self) -> bool:  # type: ignore[override]
        return self.goal.smooth

    def seeing(self, policy: Policy) -> Policy:
        return self.goal.seeing(policy)

    def loss(self, interval: Values, cycle: Cycle, economics: Economics) -> Values:
        return self.goal.loss(interval, cycle, economics)

    @property
    def has_floors(self) -> bool:
        return True

    @property
    def least_reliability(self) -> Values:
        return np.maximum(self.goal.least_reliability, self.floors.least_reliability)

    def shortfall(self, cycle: Cycle, economics: Economics) -> Values:
        missed = self.floors.shortfall(cycle, economics)
        if not self.goal.has_floors:
            return missed
        return np.maximum(missed, self.goal.shortfall(cycle, economics))


@dataclass(frozen=True)
class PresentValue(Criterion):
    """Choose the interval with the least discounted cost.

    Parameters
    ----------
    rate : array_like
        The continuous discount rate, per unit of age. For 8 % a year and ages in hours of
        constant running, that is ln(1.08) / 8760.

    Attributes
    ----------
    has_floors : bool
        Whether the criterion rules out intervals that miss a required reliability or
        availability.

    Examples
    --------
    >>> import pmcore as pm
    >>> policy = pm.AgeReplacement(pm.Weibull(2.5, 1000))
    >>> prices = pm.Economics(preventive_cost=1, corrective_cost=5)
    >>> round(pm.optimise(policy, prices, pm.PresentValue(rate=1e-4)).interval)
    497
    """

    rate: _ArrayField
    ranges: ClassVar = {"rate": NON_NEGATIVE}

    if TYPE_CHECKING:

        def __init__(self, rate: ArrayLike) -> None: ...

    def seeing(self, policy: Policy) -> Policy:
        return policy.discounted(self.rate)

    def loss(self, interval: Values, cycle: Cycle, economics: Economics) -> Values:
        return economics.cost_rate(cycle)


@dataclass(frozen=True)
class Availability(Criterion):
    """Choose the interval with the least share of time spent down. It takes no parameters.

    Attributes
    ----------
    has_floors : bool
        Whether the criterion rules out intervals that miss a required reliability or
        availability.

    Examples
    --------
    >>> import pmcore as pm
    >>> policy = pm.AgeReplacement(pm.Weibull(2.5, 1000))
    >>> prices = pm.Economics(preventive_duration=2, corrective_duration=10)
    >>> round(pm.optimise(policy, prices, pm.Availability()).interval)
    493
    """

    def loss(self, interval: Values, cycle: Cycle, economics: Economics) -> Values:
        return economics.unavailability(cycle)


@dataclass(frozen=True)
class Stops(Criterion):
    """Choose the interval with the fewest stops per unit of running time.

    Parameters
    ----------
    breakdown_weight : array_like
        How many planned stops or checks are as bad as one breakdown.

    Attributes
    ----------
    has_floors : bool
        Whether the criterion rules out intervals that miss a required reliability or
        availability.

    Examples
    --------
    >>> import pmcore as pm
    >>> policy = pm.AgeReplacement(pm.Weibull(2.5, 1000))
    >>> prices = pm.Economics()
    >>> round(pm.optimise(policy, prices, pm.Stops(breakdown_weight=5)).interval)
    493
    """

    breakdown_weight: _ArrayField
    ranges: ClassVar = {"breakdown_weight": NON_NEGATIVE}

    if TYPE_CHECKING:

        def __init__(self, breakdown_weight: ArrayLike) -> None: ...

    def loss(self, interval: Values, cycle: Cycle, economics: Economics) -> Values:
        stops = cycle.checks + cycle.preventive_jobs + self.breakdown_weight * cycle.failures
        return stops / cycle.uptime


@dataclass(frozen=True)
class ReliabilityTarget(Criterion):
    """Choose the longest interval that is reliable enough.

    Its loss is the number of visits, so its band runs from a little shorter up to the answer.

    Parameters
    ----------
    target : array_like
        The least chance of getting through an interval without a failure, between 0 and 1.

    Attributes
    ----------
    has_floors : bool
        Whether the criterion rules out intervals that miss a required reliability or
        availability.

    Examples
    --------
    >>> import pmcore as pm
    >>> policy = pm.AgeReplacement(pm.Weibull(2.5, 1000))
    >>> prices = pm.Economics()
    >>> round(pm.optimise(policy, prices, pm.ReliabilityTarget(0.9)).interval)
    407
    """

    target: _ArrayField
    ranges: ClassVar = {"target": OPEN_SHARE}

    if TYPE_CHECKING:

        def __init__(self, target: ArrayLike) -> None: ...

    @np.errstate(divide="ignore")
    def loss(self, interval: Values, cycle: Cycle, economics: Economics) -> Values:
        return np.divide(1.0, interval)

    @property
    def has_floors(self) -> bool:
        return True

    @property
    def least_reliability(self) -> Values:
        return self.target

    def shortfall(self, cycle: Cycle, economics: Economics) -> Values:
        return self.target - cycle.reliability


@dataclass(frozen=True)
class ProtectionTarget(Criterion):
    """The longest interval at which a device is failed and unnoticed for at most `dead_share`.

    Parameters
    ----------
    dead_share : array_like
        The share of the time, above 0 and below 1. Where a demand comes every D years and the
        disaster is tolerated once in M years, it is D / M.

    Examples
    --------
    >>> import pmcore as pm
    >>> pump = pm.FailureFinding(pm.Exponential(1 / 1095))
    >>> round(pm.optimise(pump, pm.Economics(), pm.ProtectionTarget(0.02)).interval, 1)
    44.4
    """

    dead_share: _ArrayField
    ranges: ClassVar = {"dead_share": OPEN_SHARE}

    if TYPE_CHECKING:

        def __init__(self, dead_share: ArrayLike) -> None: ...

    @np.errstate(divide="ignore")
    def loss(self, interval: Values, cycle: Cycle, economics: Economics) -> Values:
        return np.divide(1.0, interval)

    @property
    def has_floors(self) -> bool:
        return True

    def shortfall(self, cycle: Cycle, economics: Economics) -> Values:
        dead = cycle.hidden_downtime / (cycle.uptime + economics.downtime(cycle))
        return dead / self.dead_share - 1
