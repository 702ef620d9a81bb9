"""What the policies that renew on a schedule share: their cycles can be discounted."""

from abc import abstractmethod
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from pmcore.arrays import Values
from pmcore.errors import POSITIVE
from pmcore.lifetimes import Lifetime
from pmcore.policies.base import Cycle, LifePolicy, Policy


@dataclass(frozen=True)
class Renewing(LifePolicy):
    @abstractmethod
    def discounted_cycle(self, interval: Values, rate: Values) -> Cycle: ...

    def discounted_if_left(self, span: Values, rate: Values) -> Cycle:
        span = np.where(self.retires_early(span), span, _for_ever(rate))
        return self.discounted_cycle(span, rate)._replace(preventive_jobs=0.0)

    def discounted(self, rate: Values) -> Policy:
        return _Discounted(self, np.maximum(rate, 1e-14 / self.life.mean))


def _for_ever(rate: Values) -> Values:
    return 60 / rate


@dataclass(frozen=True)
class _Discounted(Policy):
    policy: Renewing
    rate: Values
    ranges: ClassVar = {"rate": POSITIVE}

    def cycle(self, interval: Values) -> Cycle:
        return self.policy.discounted_cycle(interval, self.rate)

    def cycle_if_continuous(self) -> Cycle:
        return self.policy.cycle_if_continuous()

    def cycle_if_never(self) -> Cycle:
        return self.cycle_if_left(_for_ever(self.rate))

    def cycle_if_left(self, span: Values) -> Cycle:
        return self.policy.discounted_if_left(span, self.rate)

    @property
    def clock(self) -> Lifetime:
        return self.policy.clock

    @property
    def ripples(self) -> bool:
        return self.policy.ripples

    @property
    def effort(self) -> Values:
        return self.policy.effort
