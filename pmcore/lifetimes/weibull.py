"""The Weibull life."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np
from scipy import special

from pmcore.arrays import Floats, Values
from pmcore.errors import OPEN_SHARE, POSITIVE, InputError, Range
from pmcore.lifetimes.base import Lifetime, limits_by_shape, quiet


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

    @quiet
    def cumulative_hazard(self, age: Values) -> Values:
        return np.divide(age, self.scale) ** self.shape

    @quiet
    def survival_at_multiples(self, multiples: Floats, age: Values) -> Values:
        powers = multiples**self.shape
        if powers.max() > 1e250:
            return super().survival_at_multiples(multiples, age)
        exponent = powers * -self.cumulative_hazard(age)
        # An exponential that underflows takes five times as long.
        return np.exp(np.maximum(exponent, -500, out=exponent), out=exponent)

    @quiet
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
        return limits_by_shape(self.shape, self.scale)


def weibull_through(ages: Sequence[Values], failed: Sequence[Values]) -> Weibull:
    """The Weibull in which the two shares `failed` have failed by the two `ages`.

    >>> life = weibull_through([120_000, 190_000], [0.1, 0.5])
    >>> round(life.shape, 2), round(life.scale)
    (4.1, 207769)
    """
    try:
        (early, late), (few, many) = ages, failed
    except (TypeError, ValueError):
        raise InputError("Give two ages, and the share that has failed by each.") from None
    early, late = (POSITIVE.check("Each age", age) for age in (early, late))
    few, many = (OPEN_SHARE.check("Each share failed", share) for share in (few, many))
    if not np.all((late - early) * (many - few) > 0):
        raise InputError("More must have failed by the later age. Check the two estimates.")
    first, second = -np.log1p(-few), -np.log1p(-many)
    shape = np.log(second / first) / np.log(late / early)
    return Weibull(shape, late / second ** (1 / shape))
