"""The exponential life."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from pmcore.arrays import Values, _ArrayField
from pmcore.errors import POSITIVE
from pmcore.lifetimes.base import Lifetime


@dataclass(frozen=True)
class Exponential(Lifetime):
    """The life of a part that fails at random, whatever its age.

    Parameters
    ----------
    rate : array_like
        Failures per unit of age, which is one over the mean life.

    Attributes
    ----------
    mean : float or ndarray
        The mean life. The methods `survival`, `failed_by`, `density` and `hazard` take ages,
        and `quantile` takes shares failed.

    Examples
    --------
    >>> import pmcore as pm
    >>> pm.Exponential(rate=0.002).mean
    500.0
    """

    rate: _ArrayField
    ranges: ClassVar = {"rate": POSITIVE}
    time_powers: ClassVar = {"rate": -1}

    if TYPE_CHECKING:

        def __init__(self, rate: ArrayLike) -> None: ...

    def cumulative_hazard(self, age: ArrayLike) -> Values:
        return np.multiply(self.rate, age)

    def log_density(self, age: Values) -> Values:
        return np.log(self.rate) - self.cumulative_hazard(age)

    def partial_mean(self, age: Values) -> Values:
        return special.gammainc(2, self.cumulative_hazard(age)) / self.rate

    def uptime(self, age: Values) -> Values:
        return self.failed_by(age) / self.rate

    def quantile(self, share: ArrayLike) -> Values:
        return -np.log1p(np.negative(share)) / self.rate

    @property
    def mean(self) -> Values:
        return 1 / self.rate

    @property
    def variation(self) -> Values:
        return np.ones_like(self.rate)

    @property
    def hazard_limits(self) -> tuple[Values, Values]:
        return self.rate, self.rate
