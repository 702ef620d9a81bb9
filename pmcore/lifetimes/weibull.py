"""The Weibull life."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, ClassVar

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from pmcore.arrays import Floats, Values, _ArrayField
from pmcore.errors import OPEN_SHARE, POSITIVE, InputError, Range
from pmcore.lifetimes.base import Lifetime, limits_by_shape, quiet


@dataclass(frozen=True)
class Weibull(Lifetime):
    """The Weibull life, which survives to an age with the chance exp(−(age/scale)^shape).

    Parameters
    ----------
    shape : array_like
        β. Above 1 the part wears out, at 1 it fails at random, and below 1 it fails early.
    scale : array_like
        η, the age by which 63 % have failed.

    Attributes
    ----------
    mean : float or ndarray
        The mean life. The methods `survival`, `failed_by`, `density` and `hazard` take ages,
        and `quantile` takes shares failed.

    Examples
    --------
    >>> import pmcore as pm
    >>> round(float(pm.Weibull(shape=2.5, scale=1000).mean), 1)
    887.3
    """

    shape: _ArrayField
    scale: _ArrayField
    # Below this shape the variance overflows a float.
    ranges: ClassVar = {"shape": Range(0.02), "scale": POSITIVE}
    time_powers: ClassVar = {"scale": 1}

    if TYPE_CHECKING:

        def __init__(self, shape: ArrayLike, scale: ArrayLike) -> None: ...

    @quiet
    def cumulative_hazard(self, age: ArrayLike) -> Values:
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

    def quantile(self, share: ArrayLike) -> Values:
        return self.scale * (-np.log1p(np.negative(share))) ** (1 / self.shape)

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


def weibull_through(
    ages: Sequence[ArrayLike] | Floats, failed: Sequence[ArrayLike] | Floats
) -> Weibull:
    """Find the Weibull that agrees with two estimates of how many parts fail by an age.

    Parameters
    ----------
    ages : pair of array_like
        Two different ages.
    failed : pair of array_like
        The share that has failed by each age, between 0 and 1.

    Returns
    -------
    Weibull
        The life that passes through both points.

    Examples
    --------
    >>> import pmcore as pm
    >>> life = pm.weibull_through([120_000, 190_000], [0.1, 0.5])
    >>> round(life.shape, 2), round(life.scale)
    (4.1, 207769)
    """
    try:
        (first_age, second_age), (first_share, second_share) = ages, failed
    except (TypeError, ValueError):
        raise InputError("Give two ages, and the share that has failed by each.") from None
    early, late = (POSITIVE.check("Each age", age) for age in (first_age, second_age))
    few, many = (
        OPEN_SHARE.check("Each share failed", share) for share in (first_share, second_share)
    )
    if not np.all((late - early) * (many - few) > 0):
        raise InputError("More must have failed by the later age. Check the two estimates.")
    first, second = -np.log1p(-few), -np.log1p(-many)
    shape = np.log(second / first) / np.log(late / early)
    return Weibull(shape, late / second ** (1 / shape))
