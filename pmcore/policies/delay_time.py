"""Inspections for early defects."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from pmcore.arrays import Values
from pmcore.errors import CHANCE, POSITIVE
from pmcore.lifetimes import Lifetime
from pmcore.lifetimes.base import require_life
from pmcore.policies.base import UNBOUNDED, Cycle, Policy
from pmcore.policies.sums import at_first_success, effort


@dataclass(frozen=True)
class DelayTime(Policy):
    """Defects arise at `defect_rate` and fail after `delay`, unless a check finds them first."""

    defect_rate: Values
    delay: Lifetime
    detection: Values = 1.0
    ranges: ClassVar = {"defect_rate": POSITIVE, "detection": CHANCE}

    def __post_init__(self) -> None:
        require_life("DelayTime delay", self.delay)
        super().__post_init__()

    def _split(self, age: Values) -> tuple[Values, Values]:
        """U and age − U, sharing their costly term."""
        exponent, partial = -self.delay.cumulative_hazard(age), self.delay.partial_mean(age)
        lost = np.maximum(-age * np.expm1(exponent) - partial, 0.0)
        return age * np.exp(exponent) + partial, lost

    def cycle(self, interval: Values) -> Cycle:
        caught, lost = at_first_success(self._split, self.delay, interval, self.detection)
        rate = self.defect_rate * self.detection
        reliability = np.exp(-self.defect_rate * self.delay.lost_time(interval))
        return Cycle(interval, 0.0, 1.0, rate * caught, rate * lost, reliability)

    def cycle_if_continuous(self) -> Cycle:
        return Cycle(1.0, checks=UNBOUNDED, preventive_jobs=self.defect_rate, reliability=1.0)

    def cycle_if_never(self) -> Cycle:
        return Cycle(1.0, failures=self.defect_rate)

    @property
    def clock(self) -> Lifetime:
        return self.delay

    @property
    def costly(self) -> bool:
        return bool(np.any(self.detection < 0.6))

    @property
    def effort(self) -> Values:
        return effort(self.delay, self.detection)
