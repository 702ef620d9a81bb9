"""Two sorts of part in one population."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, ClassVar, Self

import numpy as np
from numpy.typing import ArrayLike

from pmcore.arrays import Values, _ArrayField
from pmcore.errors import SHARE
from pmcore.lifetimes.base import Lifetime, quiet, require_life
from pmcore.lifetimes.distribution import Distribution


@dataclass(frozen=True)
class Mixture(Lifetime):
    """The life of a population that holds two sorts of part, such as weak and sound ones.

    Parameters
    ----------
    share : array_like
        The share of the parts that have the first life, from 0 to 1.
    first, second : Lifetime
        The lives of the two sorts.

    Attributes
    ----------
    mean : float or ndarray
        The mean life. The methods `survival`, `failed_by`, `density` and `hazard` take ages,
        and `quantile` takes shares failed.

    Examples
    --------
    >>> import pmcore as pm
    >>> weak, sound = pm.Exponential(0.01), pm.Exponential(0.001)
    >>> round(float(pm.Mixture(0.1, weak, sound).mean))
    910
    """

    share: _ArrayField
    first: Lifetime
    second: Lifetime
    ranges: ClassVar = {"share": SHARE}

    if TYPE_CHECKING:

        def __init__(self, share: ArrayLike, first: Lifetime, second: Lifetime) -> None: ...

    def __post_init__(self) -> None:
        require_life("Mixture first", self.first)
        require_life("Mixture second", self.second)
        super().__post_init__()

    def _blend(self, first: Values, second: Values) -> Values:
        # A part with no share must not bring in its infinities.
        first, second = np.where(self.share > 0, first, 0.0), np.where(self.share < 1, second, 0.0)
        return self.share * first + (1 - self.share) * second

    @quiet
    def _blend_logs(self, first: Values, second: Values) -> Values:
        return np.logaddexp(np.log(self.share) + first, np.log1p(-self.share) + second)

    def survival(self, age: ArrayLike) -> Values:
        return self._blend(self.first.survival(age), self.second.survival(age))

    def failed_by(self, age: ArrayLike) -> Values:
        return self._blend(self.first.failed_by(age), self.second.failed_by(age))

    def cumulative_hazard(self, age: ArrayLike) -> Values:
        first, second = -self.first.cumulative_hazard(age), -self.second.cumulative_hazard(age)
        failed = -self._blend(np.expm1(first), np.expm1(second))
        early = -np.log1p(-np.minimum(failed, 0.5))
        return np.where(failed < 0.5, early, -self._blend_logs(first, second))[()]

    def log_density(self, age: Values) -> Values:
        return self._blend_logs(self.first.log_density(age), self.second.log_density(age))

    def partial_mean(self, age: Values) -> Values:
        return self._blend(self.first.partial_mean(age), self.second.partial_mean(age))

    def quantile(self, share: ArrayLike) -> Values:
        ends = self.first.quantile(share), self.second.quantile(share)
        return self._quantile_between(share, np.minimum(*ends), np.maximum(*ends))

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
    def parts(self) -> tuple[Distribution, ...]:
        return self.first.parts + self.second.parts

    def rescaled(self, factor: Values) -> Self:
        return replace(self, first=self.first.rescaled(factor), second=self.second.rescaled(factor))
