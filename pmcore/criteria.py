"""What "best" means. A criterion is a loss to make small, perhaps with floors to respect."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from pmcore.arrays import Model, Values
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
        """Zero or more; less is better."""

    def seeing(self, policy: Policy) -> Policy:
        """The policy whose cycles this criterion is to be given."""
        return policy

    def loss_at(self, policy: Policy, economics: Economics, interval: Values) -> Values:
        return self.loss(interval, cycle_at(self.seeing(policy), interval), economics)

    def score_at(self, policy: Policy, economics: Economics, interval: Values) -> Values:
        """As `score`, and infinite too for an interval that the policy does not allow."""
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
    """The least cost rate, among the intervals that meet the floors."""

    min_reliability: Values = 0.0
    min_availability: Values = 0.0
    ranges: ClassVar = {"min_reliability": BELOW_ONE, "min_availability": BELOW_ONE}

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
    """The least discounted cost. `rate` is continuous, per unit of age."""

    rate: Values
    ranges: ClassVar = {"rate": NON_NEGATIVE}

    def seeing(self, policy: Policy) -> Policy:
        return policy.discounted(self.rate)

    def loss(self, interval: Values, cycle: Cycle, economics: Economics) -> Values:
        return economics.cost_rate(cycle)


@dataclass(frozen=True)
class Availability(Criterion):
    """The least share of time spent down."""

    def loss(self, interval: Values, cycle: Cycle, economics: Economics) -> Values:
        return economics.unavailability(cycle)


@dataclass(frozen=True)
class Stops(Criterion):
    """The fewest stops per running time, a breakdown counting as `breakdown_weight` of them."""

    breakdown_weight: Values
    ranges: ClassVar = {"breakdown_weight": NON_NEGATIVE}

    def loss(self, interval: Values, cycle: Cycle, economics: Economics) -> Values:
        stops = cycle.checks + cycle.preventive_jobs + self.breakdown_weight * cycle.failures
        return stops / cycle.uptime


@dataclass(frozen=True)
class ReliabilityTarget(Criterion):
    """The longest interval whose reliability is at least `target`.

    Its loss is the number of visits, so its band runs from a little shorter up to the answer.
    """

    target: Values
    ranges: ClassVar = {"target": OPEN_SHARE}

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
