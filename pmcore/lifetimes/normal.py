"""The normal life."""

from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np
from scipy import special

from pmcore.arrays import Values
from pmcore.errors import NON_NEGATIVE, POSITIVE
from pmcore.lifetimes.base import LOG_ROOT_TAU, Lifetime


@dataclass(frozen=True)
class Normal(Lifetime):
    """A normal distribution with centre `mu` and spread `sigma`, cut off at zero."""

    mu: Values
    sigma: Values
    ranges: ClassVar = {"mu": NON_NEGATIVE, "sigma": POSITIVE}
    time_powers: ClassVar = {"mu": 1, "sigma": 1}

    @property
    def _centre(self) -> Values:
        return self.mu / self.sigma

    @cached_property
    def _density_when_new(self) -> Values:
        """In units of sigma."""
        return np.exp(-(self._centre**2) / 2 - LOG_ROOT_TAU - special.log_ndtr(self._centre))

    def _moment_when_young(self, age: Values, order: int) -> tuple[Values, Values]:
        """Where differences of Φ would cancel, and the moment's Taylor series to use there."""
        x, c = np.minimum(np.divide(age, self.sigma), 1.0), self._centre
        young = x * (1 + c) < 1e-3
        if not young.any():
            return young, 0.0
        series = 1 / (order + 1) + x * (c / (order + 2) + x * (c * c - 1) / (2 * order + 6))
        return young, self._density_when_new * x ** (order + 1) * series

    def cumulative_hazard(self, age: Values) -> Values:
        young, failed = self._moment_when_young(age, 0)
        older = special.log_ndtr(self._centre) - special.log_ndtr((self.mu - age) / self.sigma)
        return np.where(young, -np.log1p(-np.minimum(failed, 0.5)), older)[()]

    def log_density(self, age: Values) -> Values:
        score = np.subtract(age, self.mu) / self.sigma
        return -(score**2) / 2 - LOG_ROOT_TAU - np.log(self.sigma) - special.log_ndtr(self._centre)

    def partial_mean(self, age: Values) -> Values:
        young, series = self._moment_when_young(age, 1)
        fall = self._density_when_new - self.sigma * self.density(age)
        return self.sigma * np.where(young, series, self._centre * self.failed_by(age) + fall)

    def quantile(self, share: Values) -> Values:
        score = special.ndtri((1 - share) * special.ndtr(self._centre))
        return np.maximum(self.mu - self.sigma * score, 0.0)

    @property
    def mean(self) -> Values:
        return self.mu + self.sigma * self._density_when_new

    @property
    def variation(self) -> Values:
        mean = self.mean / self.sigma
        return np.sqrt(1 - self._density_when_new * mean) / mean

    @property
    def hazard_limits(self) -> tuple[Values, Values]:
        return self._density_when_new / self.sigma, np.inf
