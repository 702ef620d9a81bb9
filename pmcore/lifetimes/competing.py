"""Several ways of failing in one part."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, reduce
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from pmcore.arrays import Values, batch_shape, leading
from pmcore.errors import InputError
from pmcore.lifetimes.base import Lifetime, quiet, require_life
from pmcore.lifetimes.distribution import Distribution
from pmcore.quadrature import gauss

_EARLY = [1e-12, 1e-9, 1e-7, 1e-5, 1e-4, 1e-3, 0.01, 0.04, 0.12, 0.3, 0.5]
_SHARES = np.array([*_EARLY, 0.7, 0.87, 0.96, 0.995, 1 - 1e-4, 1 - 1e-7, 1 - 1e-11, 1 - 1e-15])


@dataclass(frozen=True)
class Competing(Lifetime):
    """The life of a part with several independent ways of failing, of which the first ends it.

    Parameters
    ----------
    lives : sequence of Lifetime
        The life that the part would have under each way of failing alone.

    Attributes
    ----------
    mean : float or ndarray
        The mean life. The methods `survival`, `failed_by`, `density` and `hazard` take ages,
        and `quantile` takes shares failed.

    Examples
    --------
    >>> import pmcore as pm
    >>> round(float(pm.Competing([pm.Exponential(0.01), pm.Exponential(0.04)]).mean), 6)
    20.0
    """

    lives: Sequence[Lifetime]

    def __post_init__(self) -> None:
        if not isinstance(self.lives, Sequence) or not self.lives:
            raise InputError(f"Competing needs a list of one or more lives, not {self.lives!r}.")
        for life in self.lives:
            require_life("Each of the Competing lives", life)
        object.__setattr__(self, "lives", tuple(self.lives))
        super().__post_init__()

    def cumulative_hazard(self, age: ArrayLike) -> Values:
        return sum(life.cumulative_hazard(age) for life in self.lives)

    @quiet
    def log_density(self, age: Values) -> Values:
        hazards = [life.cumulative_hazard(age) for life in self.lives]
        by_each = (
            life.log_density(age) - sum(hazards[:own] + hazards[own + 1 :])
            for own, life in enumerate(self.lives)
        )
        return reduce(np.logaddexp, by_each)

    def _moment(self, start: Values, end: Values, power: int, ndim: int) -> Values:
        """The integral of age^power × density over one panel, in log age."""
        nodes, weights = (leading(each, ndim) for each in gauss(6))
        width = np.log(end / start)
        ages = start * np.exp(width * nodes)
        return width * (weights * ages**power * (ages * self.density(ages))).sum(axis=0)

    @cached_property
    def _breaks(self) -> Values:
        """The ages that split integrals into panels, closest where any life changes fast."""
        shape = batch_shape(self)
        shares = leading(_SHARES, len(shape))
        ages = np.concatenate([part.quantile(shares) + np.zeros(shape) for part in self.parts])
        end = reduce(np.minimum, (life.oldest for life in self.lives))
        return np.sort(np.clip(ages, 1e-100 * end, 3 * end), axis=0)

    def _moments(self, power: int) -> Values:
        breaks = self._breaks
        panels = self._moment(breaks[:-1], breaks[1:], power, breaks.ndim)
        return np.concatenate([0 * breaks[:1], panels.cumsum(axis=0)])

    @cached_property
    def _partial_means(self) -> Values:
        return self._moments(1)

    def partial_mean(self, age: Values) -> Values:
        breaks = self._breaks
        age = np.clip(age, 1e-300, breaks[-1])
        if breaks.ndim == 1:
            passed: Values = np.searchsorted(breaks, age)
        else:
            passed = sum(each < age for each in breaks)
        columns = np.arange(breaks[0].size).reshape(breaks.shape[1:])
        last = np.maximum(passed - 1, 0) * columns.size + columns
        start = np.where(passed > 0, breaks.take(last), age / 1e3)
        return self._partial_means.take(last) + self._moment(start, age, 1, np.ndim(age))

    def quantile(self, share: ArrayLike) -> Values:
        def first(each: Values) -> Values:
            return reduce(np.minimum, (life.quantile(each) for life in self.lives))

        low = first(np.divide(share, len(self.lives)))
        return self._quantile_between(share, low, first(share))

    @property
    def mean(self) -> Values:
        return self._partial_means[-1]

    @cached_property
    def variation(self) -> Values:
        return np.sqrt(np.maximum(self._moments(2)[-1] / self.mean**2 - 1, 1e-16))

    @property
    def hazard_limits(self) -> tuple[Values, Values]:
        new, old = zip(*(life.hazard_limits for life in self.lives), strict=True)
        return sum(new), sum(old)

    @property
    def parts(self) -> tuple[Distribution, ...]:
        return tuple(part for life in self.lives for part in life.parts)

    def rescaled(self, factor: Values) -> Self:
        return replace(self, lives=[life.rescaled(factor) for life in self.lives])
