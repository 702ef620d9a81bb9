"""A policy on an asset that does not serve for ever."""

from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np

from pmcore.arrays import Values, plain
from pmcore.errors import NON_NEGATIVE, POSITIVE
from pmcore.lifetimes import Lifetime
from pmcore.policies.base import Cycle, Limits, Policy


@dataclass(frozen=True)
class InService(Policy):
    """Intervals lie within the `service_life`, and within the `longest` allowed, if not 0."""

    policy: Policy
    service_life: Values
    longest: Values = 0.0
    ranges: ClassVar = {"service_life": POSITIVE, "longest": NON_NEGATIVE}

    @property
    def limits(self) -> Limits:
        free = np.equal(self.longest, 0) | (self.longest >= self.service_life)
        return Limits(plain(np.where(free, self.service_life, self.longest)), free)

    def cycle(self, interval: Values) -> Cycle:
        return self.policy.cycle(interval)

    def cycle_if_continuous(self) -> Cycle:
        return self.policy.cycle_if_continuous()

    def cycle_if_never(self) -> Cycle:
        return self.policy.cycle_if_left(self.service_life)

    def discounted(self, rate: Values) -> Policy:
        return replace(self, policy=self.policy.discounted(rate))

    @property
    def clock(self) -> Lifetime:
        return self.policy.clock

    @property
    def ripples(self) -> bool:
        return self.policy.ripples

    @property
    def ripples_until(self) -> float:
        return self.policy.ripples_until

    @property
    def effort(self) -> Values:
        return self.policy.effort
