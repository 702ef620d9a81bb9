"""The functions of age that describe a life. Each keeps its precision near age zero."""

from abc import ABC, abstractmethod
from dataclasses import replace
from functools import cached_property, reduce
from typing import ClassVar, Self

import numpy as np
from numpy.typing import ArrayLike

from pmcore.arrays import Floats, Model, Values, batch_shape


class Distribution(Model, ABC):
    """The distribution of the age at failure."""

    time_powers: ClassVar[dict[str, int]] = {}
    """The power of time in each parameter that has a unit."""

    @abstractmethod
    def cumulative_hazard(self, age: ArrayLike) -> Values:
        """−ln R(age)."""

    @abstractmethod
    def log_density(self, age: Values) -> Values: ...

    @abstractmethod
    def partial_mean(self, age: Values) -> Values:
        """The integral of x·f(x) from zero to `age`."""

    @abstractmethod
    def quantile(self, share: ArrayLike) -> Values:
        """The age by which `share` of the parts have failed."""

    @property
    @abstractmethod
    def mean(self) -> Values: ...

    @property
    @abstractmethod
    def variation(self) -> Values:
        """The standard deviation over the mean."""

    @property
    @abstractmethod
    def hazard_limits(self) -> tuple[Values, Values]:
        """The hazard when new, and at unbounded age."""

    @property
    def parts(self) -> tuple["Distribution", ...]:
        """The single families that make up this life."""
        return (self,)

    @cached_property
    def narrowest(self) -> float:
        """The least variation of any part, for any asset."""
        return min(float(np.min(part.variation)) for part in self.parts)

    @cached_property
    def oldest(self) -> Values:
        """An age that all but one in a million million fail before."""
        return reduce(np.maximum, (part.quantile(1 - 1e-12) for part in self.parts))

    def _quantile_between(self, share: Values, low: Values, high: Values) -> Values:
        pad = np.zeros(batch_shape(self))
        low, high = np.maximum(low, 1e-300) + pad, high + pad
        for _ in range(60):
            middle = np.sqrt(low) * np.sqrt(high)
            early = self.failed_by(middle) < share
            low, high = np.where(early, middle, low), np.where(early, high, middle)
        return high[()]

    def survival(self, age: ArrayLike) -> Values:
        return np.exp(-self.cumulative_hazard(age))

    def survival_at_multiples(self, multiples: Floats, age: Values) -> Values:
        """R(multiples × age), which a family may have a quicker way to find."""
        return self.survival(multiples * age)

    def failed_by(self, age: ArrayLike) -> Values:
        return -np.expm1(-self.cumulative_hazard(age))

    def density(self, age: ArrayLike) -> Values:
        return np.exp(self.log_density(age))

    def hazard(self, age: ArrayLike) -> Values:
        return np.exp(self.log_density(age) + self.cumulative_hazard(age))

    def uptime(self, age: Values) -> Values:
        """U(age), the expected running time up to `age`: the integral of R."""
        return age * self.survival(age) + self.partial_mean(age)

    def lost_time(self, age: Values) -> Values:
        """age − U(age), without the cancellation of that subtraction."""
        return np.maximum(age * self.failed_by(age) - self.partial_mean(age), 0.0)

    def rescaled(self, factor: Values) -> Self:
        """The same life with every age multiplied by `factor`."""
        powers = self.time_powers.items()
        return replace(self, **{name: getattr(self, name) * factor**n for name, n in powers})
