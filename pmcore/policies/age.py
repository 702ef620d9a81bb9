"""Age replacement."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from pmcore.arrays import Values, batch_shape
from pmcore.errors import CHANCE
from pmcore.policies.base import Cycle
from pmcore.policies.renewing import Renewing
from pmcore.policies.sums import at_first_success, effort
from pmcore.quadrature import discounted_area, discounted_count


@dataclass(frozen=True)
class AgeReplacement(Renewing):
    """Renew at an age or at failure. A visit works with chance `success`, else changes nothing."""

    success: Values = 1.0
    ranges: ClassVar = {"success": CHANCE}

    def _ending_at(self, age: Values) -> tuple[Values, Values, Values]:
        exponent = -self.life.cumulative_hazard(age)
        survived = np.exp(exponent)
        return age * survived + self.life.partial_mean(age), survived, -np.expm1(exponent)

    def cycle(self, interval: Values) -> Cycle:
        return self._cycle(self._ending_at, interval)

    def discounted_cycle(self, interval: Values, rate: Values) -> Cycle:
        def ending_at(age: Values) -> tuple[Values, Values, Values]:
            life, ndim = self.life, len(batch_shape(self, age, rate))
            end = np.minimum(age, life.oldest)
            return (
                discounted_area(life.survival, end, rate, ndim),
                np.exp(-rate * age) * life.survival(age),
                discounted_count(life.failed_by, end, rate, ndim),
            )

        return self._cycle(ending_at, interval + 0 * rate)

    def at_risk(self, age: Values, interval: Values) -> Values:
        return self.life.survival(age) * (1 - self.success) ** np.floor(age / interval)

    def _cycle(self, ending_at: Callable[[Values], Sequence[Values]], interval: Values) -> Cycle:
        uptime, survived, failed = at_first_success(ending_at, self.life, interval, self.success)
        jobs = survived / self.success
        return Cycle(uptime, preventive_jobs=jobs, failures=failed, reliability=survived)

    @property
    def ripples(self) -> bool:
        return bool(np.any(self.success < 1))

    @property
    def costly(self) -> bool:
        return self.ripples

    @property
    def effort(self) -> Values:
        return effort(self.life, self.success) if self.ripples else 0
