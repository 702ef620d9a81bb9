"""The lognormal life."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from pmcore.arrays import Values, _ArrayField
from pmcore.errors import POSITIVE, Range
from pmcore.lifetimes.base import LOG_ROOT_TAU, Lifetime, quiet


@dataclass(frozen=True)
class Lognormal(Lifetime):
    """The life whose logarithm has a normal distribution.

    Parameters
    ----------
    median : array_like
        The age by which half have failed.
    sigma : array_like
        The standard deviation of the logarithm of the age at failure.

    Attributes
    ----------
    mean : float or ndarray
        The mean life. The methods `survival`, `failed_by`, `density` and `hazard` take ages,
        and `quantile` takes shares failed.

    Examples
    --------
    >>> import pmcore as pm
    >>> float(pm.Lognormal(median=800, sigma=0.5).failed_by(800))
    0.5
    """

    median: _ArrayField
    sigma: _ArrayField
    # Above this sigma the variance overflows a float.
    ranges: ClassVar = {"median": POSITIVE, "sigma": Range(high=20, open_low=True)}
    time_powers: ClassVar = {"median": 1}

    if TYPE_CHECKING:

        def __init__(self, median: ArrayLike, sigma: ArrayLike) -> None: ...

    @quiet
    def _score(self, age: Values) -> Values:
        return np.log(np.divide(age, self.median)) / self.sigma

    def cumulative_hazard(self, age: ArrayLike) -> Values:
        return -special.log_ndtr(-self._score(age))

    def log_density(self, age: Values) -> Values:
        score = self._score(age)
        return -score * (score / 2 + self.sigma) - np.log(self.median * self.sigma) - LOG_ROOT_TAU

    def partial_mean(self, age: Values) -> Values:
        return self.mean * special.ndtr(self._score(age) - self.sigma)

    def quantile(self, share: ArrayLike) -> Values:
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
