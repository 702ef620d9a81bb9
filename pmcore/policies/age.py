"""Age replacement."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from pmcore.arrays import Values
from pmcore.errors import CHANCE
from pmcore.policies.base import Cycle, LifePolicy
from pmcore.policies.sums import at_first_success, effort


@dataclass(frozen=True)
class AgeReplacement(LifePolicy):
    """Renew at an age or at failure. A visit works with chance `success`, else changes nothing."""

    success: Values = 1.0
    ranges: ClassVar = {"success": CHANCE}

    def _ending_at(self, age: Values) -> tuple[Values, Values, Values]:
        exponent = -self.life.cumulative_hazard(age)
        survived = np.exp(exponent)
        return age * survived + self.life.partial_mean(age), survived, -np.expm1(exponent)

    def cycle(self, interval: Values) -> Cycle:
        uptime, survived, failed = at_first_success(
            self._ending_at, self.life, interval, self.success
        )
        jobs = survived / self.success
        return Cycle(uptime, preventive_jobs=jobs, failures=failed, reliability=survived)

    @property
    def ripples(self) -> bool:
        return bool(np.any(self.success < 1))

    @property
    def effort(self) -> Values:
        return effort(self.life, self.success) if self.ripples else 0
