"""The lognormal life."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from scipy import special

from pmcore.arrays import Values
from pmcore.errors import POSITIVE, Range
from pmcore.lifetimes.base import LOG_ROOT_TAU, Lifetime, quiet


@dataclass(frozen=True)
class Lognormal(Lifetime):
    """ln(age) is normal, around ln(`median`) with standard deviation `sigma`."""

    median: Values
    sigma: Values
    # Above this sigma the variance overflows a float.
    ranges: ClassVar = {"median": POSITIVE, "sigma": Range(high=20, open_low=True)}
    time_powers: ClassVar = {"median": 1}

    @quiet
    def _score(self, age: Values) -> Values:
        return np.log(np.divide(age, self.median)) / self.sigma

    def cumulative_hazard(self, age: Values) -> Values:
        return -special.log_ndtr(-self._score(age))

    def log_density(self, age: Values) -> Values:
        score = self._score(age)
        return -score * (score / 2 + self.sigma) - np.log(self.median * self.sigma) - LOG_ROOT_TAU

    def partial_mean(self, age: Values) -> Values:
        return self.mean * special.ndtr(self._score(age) - self.sigma)

    def quantile(self, share: Values) -> Values:
        return self.median * np.exp(self.sigma * special.ndtri(share))

    @property
    def mean(self) -> Values:
        return self.median * np.exp(self.sigma**2 / 2)

    @property
    def variation(self) -> Values:
        return np.sqrt(np.expm1(self.sigma**2))

    @property
    def hazard_limits(self) -> tuple[Values, Values]:
        return 0.0, 0.0
