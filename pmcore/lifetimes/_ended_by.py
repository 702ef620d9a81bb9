"""The life of those parts that end in certain of their ways of failing."""

from dataclasses import dataclass
from functools import cached_property, reduce

import numpy as np

from pmcore.arrays import Values, leading
from pmcore.lifetimes.base import quiet
from pmcore.lifetimes.competing import Competing
from pmcore.quadrature import gauss


@dataclass(frozen=True)
class EndedBy(Competing):
    """The age at failure, given that one of the `chosen` lives ends first.

    >>> from pmcore import Exponential
    >>> life = EndedBy([Exponential(0.01), Exponential(0.04)], (True, False))
    >>> round(float(life.chance), 6), round(float(life.mean), 6)
    (0.2, 20.0)
    """

    chosen: tuple[bool, ...]

    @quiet
    def _log_joint_density(self, age: Values) -> Values:
        """The logarithm of the density of failing at this age, and in a chosen way."""
        hazards = [life.cumulative_hazard(age) for life in self.lives]
        by_each = (
            life.log_density(age) - sum(hazards[:own] + hazards[own + 1 :])
            for own, life in enumerate(self.lives)
            if self.chosen[own]
        )
        return reduce(np.logaddexp, by_each)

    @cached_property
    def _panels(self) -> Values:
        """The chance of failing in a chosen way between each two breaks."""
        start, end = self._breaks[:-1], self._breaks[1:]
        nodes, weights = (leading(each, start.ndim) for each in gauss(6))
        width = np.log(end / start)
        ages = start * np.exp(width * nodes)
        return width * (weights * ages * np.exp(self._log_joint_density(ages))).sum(axis=0)

    @cached_property
    def chance(self) -> Values:
        """The chance that a part ends in a chosen way."""
        return np.clip(self._panels.sum(axis=0), 1e-300, 1)

    def log_density(self, age: Values) -> Values:
        return self._log_joint_density(age) - np.log(self.chance)

    @cached_property
    def _before_and_after(self) -> tuple[Values, Values]:
        """The shares that fail before each break, and after it. Each is summed from its own end."""
        panels = self._panels / self.chance
        none = 0 * panels[:1]
        after = np.concatenate([panels[::-1].cumsum(axis=0)[::-1], none])
        return np.concatenate([none, panels.cumsum(axis=0)]), after

    @quiet
    def cumulative_hazard(self, age: Values) -> Values:
        breaks = self._breaks
        age = np.clip(age, breaks[0], breaks[-1])
        if breaks.ndim == 1:
            passed: Values = np.searchsorted(breaks, age)
        else:
            passed = sum(each < age for each in breaks)
        columns = np.arange(breaks[0].size).reshape(breaks.shape[1:])
        last = np.maximum(passed - 1, 0) * columns.size + columns
        since = self._moment(breaks.take(last), age, 0, np.ndim(age))
        before, after = (each.take(last) for each in self._before_and_after)
        early = -np.log1p(-np.minimum(before + since, 0.5))
        return np.where(before + since < 0.5, early, -np.log(np.maximum(after - since, 0)))[()]

    def quantile(self, share: Values) -> Values:
        return self._quantile_between(share, self._breaks[0], self._breaks[-1])

    @property
    def hazard_limits(self) -> tuple[Values, Values]:
        new, old = self._breaks[0], self.quantile(1 - 1e-9)
        return self.hazard(new), self.hazard(old)
