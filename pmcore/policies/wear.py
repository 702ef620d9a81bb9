"""Checks for wear, in three states."""

from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np
from scipy import special

from pmcore.arrays import Values
from pmcore.errors import NON_NEGATIVE, POSITIVE
from pmcore.lifetimes import Exponential, Lifetime
from pmcore.policies.base import UNBOUNDED, Cycle, Policy


@dataclass(frozen=True)
class WearInspection(Policy):
    """Good turns worn and worn fails, each at a constant rate; a check renews what is worn."""

    wear_rate: Values
    worn_failure_rate: Values
    sudden_failure_rate: Values = 0.0
    ranges: ClassVar = {
        "wear_rate": POSITIVE,
        "worn_failure_rate": POSITIVE,
        "sudden_failure_rate": NON_NEGATIVE,
    }

    @cached_property
    def clock(self) -> Lifetime:
        return Exponential(self.wear_rate + self.worn_failure_rate)

    @property
    def _worn_in_the_long_run(self) -> Values:
        return self.wear_rate / (self.wear_rate + self.worn_failure_rate)

    def _failures(self, time: Values, time_worn: Values) -> Values:
        sudden = self.sudden_failure_rate
        return sudden * (time - time_worn) + self.worn_failure_rate * time_worn

    def cycle(self, interval: Values) -> Cycle:
        worn = self._worn_in_the_long_run * self.clock.failed_by(interval)
        time_worn = self._worn_in_the_long_run * self.clock.lost_time(interval)
        leaving = self.wear_rate + self.sudden_failure_rate
        worn_but_unfailed = (
            self.wear_rate
            * interval
            * np.exp(-np.minimum(leaving, self.worn_failure_rate) * interval)
            * special.exprel(-np.abs(leaving - self.worn_failure_rate) * interval)
        )
        reliability = np.exp(-leaving * interval) + worn_but_unfailed
        return Cycle(interval, 0.0, 1.0, worn, self._failures(interval, time_worn), reliability)

    def cycle_if_continuous(self) -> Cycle:
        return Cycle(1.0, 0.0, UNBOUNDED, self.wear_rate, self.sudden_failure_rate, 1.0)

    def cycle_if_never(self) -> Cycle:
        return Cycle(1.0, failures=self._failures(1.0, self._worn_in_the_long_run))
