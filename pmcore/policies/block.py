"""Block replacement."""

from dataclasses import dataclass

import numpy as np

from pmcore.arrays import Values, batch_shape
from pmcore.lifetimes.renewal import RIPPLE_DECAY
from pmcore.policies.base import Cycle
from pmcore.policies.renewing import Renewing
from pmcore.quadrature import discounted_count


@dataclass(frozen=True)
class BlockReplacement(Renewing):
    """Renew on the calendar whatever the age, and at each failure."""

    def cycle(self, interval: Values) -> Cycle:
        failures, survived = self.life.renewals(interval), self.life.survival(interval)
        return Cycle(interval, preventive_jobs=1.0, failures=failures, reliability=survived)

    def discounted_cycle(self, interval: Values, rate: Values) -> Cycle:
        ndim = len(batch_shape(self, interval, rate))
        failures = discounted_count(self.life.renewals, interval, rate, ndim)
        uptime, jobs = -np.expm1(-rate * interval) / rate, np.exp(-rate * interval)
        return Cycle(uptime, 0.0, 0.0, jobs, failures, self.life.survival(interval))

    def at_risk(self, age: Values, interval: Values) -> Values:
        if np.all(np.isinf(interval)):
            return self.life.survival(age)
        parts = 1 + self.life.renewals(np.maximum(interval - age, 0))
        return self.life.survival(age) * parts * (age < interval)

    @property
    def ripples(self) -> bool:
        return True

    @property
    def ripples_until(self) -> float:
        return min(RIPPLE_DECAY / self.life.narrowest**2, 30.0)
