"""How long a part lasts. Everything is in closed form and keeps its precision near age zero."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from functools import cached_property
from typing import ClassVar, Self

import numpy as np
from scipy import special

from pmcore.arrays import Floats, Model, Values, batch_shape
from pmcore.errors import NON_NEGATIVE, POSITIVE, SHARE, InputError, Range
from pmcore.lifetimes.renewal import RenewalFunction

_LOG_ROOT_TAU = 0.5 * math.log(math.tau)
# Overflow and log(0) at extreme ages give the right limits, so they need no warning.
_quiet = np.errstate(over="ignore", divide="ignore")


class Lifetime(Model, ABC):
    """The distribution of the age at failure."""

    time_powers: ClassVar[dict[str, int]] = {}
    """The power of time in each parameter that has a unit."""

    @abstractmethod
    def cumulative_hazard(self, age: Values) -> Values:
        """−ln R(age)."""

    @abstractmethod
    def log_density(self, age: Values) -> Values: ...

    @abstractmethod
    def partial_mean(self, age: Values) -> Values:
        """The integral of x·f(x) from zero to `age`."""

    @abstractmethod
    def quantile(self, share: Values) -> Values:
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
    def parts(self) -> tuple["Lifetime", ...]:
        """The single families that make up this life."""
        return (self,)

    @cached_property
    def renewals(self) -> RenewalFunction:
        """M(t), the expected failures by a time if each is renewed at once."""
        return RenewalFunction(self)

    @cached_property
    def narrowest(self) -> float:
        """The least variation of any part, for any asset."""
        return min(float(np.min(part.variation)) for part in self.parts)

    def survival(self, age: Values) -> Values:
        return np.exp(-self.cumulative_hazard(age))

    def survival_at_multiples(self, multiples: Floats, age: Values) -> Values:
        """R(multiples × age), which a family may have a quicker way to find."""
        return self.survival(multiples * age)

    def failed_by(self, age: Values) -> Values:
        return -np.expm1(-self.cumulative_hazard(age))

    def density(self, age: Values) -> Values:
        return np.exp(self.log_density(age))

    def hazard(self, age: Values) -> Values:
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


def _limits_by_shape(shape: Values, scale: Values) -> tuple[Values, Values]:
    """The hazard at zero and at infinity of a power law."""
    level = np.where(shape == 1, 1 / scale, 0.0)
    return np.where(shape < 1, np.inf, level), np.where(shape > 1, np.inf, level)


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


@dataclass(frozen=True)
class Weibull(Lifetime):
    """R = exp(−(age/scale)^shape).

    >>> round(float(Weibull(shape=2.5, scale=1000).mean), 1)
    887.3
    """

    shape: Values
    scale: Values
    # Below this shape the variance overflows a float.
    ranges: ClassVar = {"shape": Range(0.02), "scale": POSITIVE}
    time_powers: ClassVar = {"scale": 1}

    @_quiet
    def cumulative_hazard(self, age: Values) -> Values:
        return np.divide(age, self.scale) ** self.shape

    @_quiet
    def survival_at_multiples(self, multiples: Floats, age: Values) -> Values:
        powers = multiples**self.shape
        if powers.max() > 1e250:
            return super().survival_at_multiples(multiples, age)
        exponent = powers * -self.cumulative_hazard(age)
        # An exponential that underflows takes five times as long.
        return np.exp(np.maximum(exponent, -500, out=exponent), out=exponent)

    @_quiet
    def log_density(self, age: Values) -> Values:
        ratio = np.divide(age, self.scale)
        rise = special.xlogy(self.shape - 1, ratio)
        return np.log(self.shape / self.scale) + rise - ratio**self.shape

    def partial_mean(self, age: Values) -> Values:
        return self.mean * special.gammainc(1 + 1 / self.shape, self.cumulative_hazard(age))

    def quantile(self, share: Values) -> Values:
        return self.scale * (-np.log1p(-share)) ** (1 / self.shape)

    @cached_property
    def mean(self) -> Values:
        return self.scale * special.gamma(1 + 1 / self.shape)

    @property
    def variation(self) -> Values:
        log_moments = special.gammaln(1 + 2 / self.shape) - 2 * special.gammaln(1 + 1 / self.shape)
        return np.sqrt(np.maximum(np.expm1(log_moments), 1e-16))

    @property
    def hazard_limits(self) -> tuple[Values, Values]:
        return _limits_by_shape(self.shape, self.scale)


@dataclass(frozen=True)
class Lognormal(Lifetime):
    """ln(age) is normal, around ln(`median`) with standard deviation `sigma`."""

    median: Values
    sigma: Values
    # Above this sigma the variance overflows a float.
    ranges: ClassVar = {"median": POSITIVE, "sigma": Range(high=20, open_low=True)}
    time_powers: ClassVar = {"median": 1}

    @_quiet
    def _score(self, age: Values) -> Values:
        return np.log(np.divide(age, self.median)) / self.sigma

    def cumulative_hazard(self, age: Values) -> Values:
        return -special.log_ndtr(-self._score(age))

    def log_density(self, age: Values) -> Values:
        score = self._score(age)
        return -score * (score / 2 + self.sigma) - np.log(self.median * self.sigma) - _LOG_ROOT_TAU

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


@dataclass(frozen=True)
class Gamma(Lifetime):
    """The time to the `shape`-th of a run of random shocks, `scale` apart on average."""

    shape: Values
    scale: Values
    ranges: ClassVar = {"shape": POSITIVE, "scale": POSITIVE}
    time_powers: ClassVar = {"scale": 1}

    def survival(self, age: Values) -> Values:
        return special.gammaincc(self.shape, np.divide(age, self.scale))

    def failed_by(self, age: Values) -> Values:
        return special.gammainc(self.shape, np.divide(age, self.scale))

    @_quiet
    def cumulative_hazard(self, age: Values) -> Values:
        shape, x = np.broadcast_arrays(self.shape, np.divide(age, self.scale))
        failed = special.gammainc(shape, x)
        result = np.array(-np.log1p(-np.minimum(failed, 1.0)))
        late = failed > 0.999
        result[late] = -np.log(special.gammaincc(shape[late], x[late]))
        # Where R underflows, the continued fraction of the incomplete gamma function takes over.
        far = (result > 600) & np.isfinite(x)
        a, z = shape[far], x[far]
        fraction = z + 13 - a
        for k in range(6, 0, -1):
            fraction = z + 2 * k - 1 - a - k * (k - a) / fraction
        result[far] = z - a * np.log(z) + special.gammaln(a) + np.log(fraction)
        return result[()]

    def log_density(self, age: Values) -> Values:
        x = np.divide(age, self.scale)
        rise = special.xlogy(self.shape - 1, x)
        return rise - x - special.gammaln(self.shape) - np.log(self.scale)

    def partial_mean(self, age: Values) -> Values:
        return self.mean * special.gammainc(self.shape + 1, np.divide(age, self.scale))

    def quantile(self, share: Values) -> Values:
        return self.scale * special.gammaincinv(self.shape, share)

    @property
    def mean(self) -> Values:
        return self.shape * self.scale

    @property
    def variation(self) -> Values:
        return 1 / np.sqrt(self.shape)

    @property
    def hazard_limits(self) -> tuple[Values, Values]:
        return _limits_by_shape(self.shape, self.scale)[0], 1 / self.scale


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
        return np.exp(-(self._centre**2) / 2 - _LOG_ROOT_TAU - special.log_ndtr(self._centre))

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
        return -(score**2) / 2 - _LOG_ROOT_TAU - np.log(self.sigma) - special.log_ndtr(self._centre)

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


@dataclass(frozen=True)
class Mixture(Lifetime):
    """`share` of the parts have the `first` life, and the rest the `second`."""

    share: Values
    first: Lifetime
    second: Lifetime
    ranges: ClassVar = {"share": SHARE}

    def __post_init__(self) -> None:
        require_life("Mixture first", self.first)
        require_life("Mixture second", self.second)
        super().__post_init__()

    def _blend(self, first: Values, second: Values) -> Values:
        # A part with no share must not bring in its infinities.
        first, second = np.where(self.share > 0, first, 0.0), np.where(self.share < 1, second, 0.0)
        return self.share * first + (1 - self.share) * second

    @_quiet
    def _blend_logs(self, first: Values, second: Values) -> Values:
        return np.logaddexp(np.log(self.share) + first, np.log1p(-self.share) + second)

    def survival(self, age: Values) -> Values:
        return self._blend(self.first.survival(age), self.second.survival(age))

    def failed_by(self, age: Values) -> Values:
        return self._blend(self.first.failed_by(age), self.second.failed_by(age))

    def cumulative_hazard(self, age: Values) -> Values:
        first, second = -self.first.cumulative_hazard(age), -self.second.cumulative_hazard(age)
        failed = -self._blend(np.expm1(first), np.expm1(second))
        early = -np.log1p(-np.minimum(failed, 0.5))
        return np.where(failed < 0.5, early, -self._blend_logs(first, second))[()]

    def log_density(self, age: Values) -> Values:
        return self._blend_logs(self.first.log_density(age), self.second.log_density(age))

    def partial_mean(self, age: Values) -> Values:
        return self._blend(self.first.partial_mean(age), self.second.partial_mean(age))

    def quantile(self, share: Values) -> Values:
        ends = self.first.quantile(share), self.second.quantile(share)
        pad = np.zeros(batch_shape(self))
        low, high = np.maximum(np.minimum(*ends), 1e-300) + pad, np.maximum(*ends) + pad
        for _ in range(60):
            middle = np.sqrt(low) * np.sqrt(high)
            early = self.failed_by(middle) < share
            low, high = np.where(early, middle, low), np.where(early, high, middle)
        return high[()]

    @property
    def mean(self) -> Values:
        return self._blend(self.first.mean, self.second.mean)

    @property
    def variation(self) -> Values:
        squares = [
            (part.mean * part.variation) ** 2 + (part.mean - self.mean) ** 2
            for part in (self.first, self.second)
        ]
        return np.sqrt(self._blend(*squares)) / self.mean

    @property
    def hazard_limits(self) -> tuple[Values, Values]:
        (new, old), (other_new, other_old) = self.first.hazard_limits, self.second.hazard_limits
        # In the end only the hardier part is left.
        old = np.minimum(
            np.where(self.share > 0, old, np.inf), np.where(self.share < 1, other_old, np.inf)
        )
        return self._blend(new, other_new), old

    @property
    def parts(self) -> tuple[Lifetime, ...]:
        return self.first.parts + self.second.parts

    def rescaled(self, factor: Values) -> Self:
        return replace(self, first=self.first.rescaled(factor), second=self.second.rescaled(factor))


def require_life(name: str, life: object) -> None:
    if not isinstance(life, Lifetime):
        raise InputError(f"{name} must be a lifetime such as Weibull(2.5, 1000), not {life!r}.")
