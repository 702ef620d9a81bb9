"""The exponential life."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from scipy import special

from pmcore.arrays import Values
from pmcore.errors import POSITIVE
from pmcore.lifetimes.base import Lifetime


@dataclass(frozen=True)
class Exponential(Lifetime):
    """Failures at random, at a constant `rate`."""

    rate: Values
    ranges: ClassVar = {"rate": POSITIVE}
    time_powers: ClassVar = {"rate": -1}

    def cumulative_hazard(self, age: Values) -> Values:
        return np.multiply(self.rate, age)

    def log_density(self, age: Values) -> Values:
        return np.log(self.rate) - self.cumulative_hazard(age)

    def partial_mean(self, age: Values) -> Values:
        return special.gammainc(2, self.cumulative_hazard(age)) / self.rate

    def uptime(self, age: Values) -> Values:
        return self.failed_by(age) / self.rate

    def quantile(self, share: Values) -> Values:
        return -np.log1p(-share) / self.rate

    @property
    def mean(self) -> Values:
        return 1 / self.rate

    @property
    def variation(self) -> Values:
        return np.ones_like(self.rate)

    @property
    def hazard_limits(self) -> tuple[Values, Values]:
        return self.rate, self.rate
