"""The normal life."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, ClassVar

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from pmcore.arrays import Values, _ArrayField
from pmcore.errors import NON_NEGATIVE, POSITIVE
from pmcore.lifetimes.base import LOG_ROOT_TAU, Lifetime


@dataclass(frozen=True)
class Normal(Lifetime):
    """A life with a normal distribution, cut off at age zero.

    Parameters
    ----------
    mu : array_like
        The commonest age at failure.
    sigma : array_like
        The standard deviation before the cut.

    Attributes
    ----------
    mean : float or ndarray
        The mean life. The methods `survival`, `failed_by`, `density` and `hazard` take ages,
        and `quantile` takes shares failed.

    Examples
    --------
    >>> import pmcore as pm
    >>> pm.Normal(mu=1000, sigma=100).quantile([0.1, 0.5]).round().tolist()
    [872.0, 1000.0]
    """

    mu: _ArrayField
    sigma: _ArrayField
    ranges: ClassVar = {"mu": NON_NEGATIVE, "sigma": POSITIVE}
    time_powers: ClassVar = {"mu": 1, "sigma": 1}

    if TYPE_CHECKING:

        def __init__(self, mu: ArrayLike, sigma: ArrayLike) -> None: ...

    @property
    def _centre(self) -> Values:
        return self.mu / self.sigma

    @cached_property
    def _density_when_new(self) -> Values:
        """The density at age zero, multiplied by sigma."""
        return np.exp(-(self._centre**2) / 2 - LOG_ROOT_TAU - special.log_ndtr(self._centre))

    def _moment_when_young(self, age: Values, order: int) -> tuple[Values, Values]:
        """Which ages are too small for the usual formula to be precise, and a series for those."""
        x, c = np.minimum(np.divide(age, self.sigma), 1.0), self._centre
        young = x * (1 + c) < 1e-3
        if not young.any():
            return young, 0.0
        series = 1 / (order + 1) + x * (c / (order + 2) + x * (c * c - 1) / (2 * order + 6))
        return young, self._density_when_new * x ** (order + 1) * series

    def cumulative_hazard(self, age: ArrayLike) -> Values:
        young, failed = self._moment_when_young(age, 0)
        older = special.log_ndtr(self._centre) - special.log_ndtr(
            np.subtract(self.mu, age) / self.sigma
        )
        return np.where(young, -np.log1p(-np.minimum(failed, 0.5)), older)[()]

    def log_density(self, age: Values) -> Values:
        score = np.subtract(age, self.mu) / self.sigma
        return -(score**2) / 2 - LOG_ROOT_TAU - np.log(self.sigma) - special.log_ndtr(self._centre)

    def partial_mean(self, age: Values) -> Values:
        young, series = self._moment_when_young(age, 1)
        fall = self._density_when_new - self.sigma * self.density(age)
        return self.sigma * np.where(young, series, self._centre * self.failed_by(age) + fall)

    def quantile(self, share: ArrayLike) -> Values:
        score = special.ndtri(np.subtract(1, share) * special.ndtr(self._centre))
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
