"""A policy on an asset that does not serve for ever."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import ClassVar

import numpy as np

from pmcore.arrays import Values, leading, plain
from pmcore.errors import NON_NEGATIVE, POSITIVE
from pmcore.lifetimes import Lifetime
from pmcore.policies._from_new import FEW_INTERVALS
from pmcore.policies.base import Cycle, Limits, Policy


@dataclass(frozen=True)
class InService(Policy):
    """A policy whose intervals must fit the `service_life`, and `longest` unless that is 0.

    If the service life is too short for long-run figures, every interval is scored from new, so
    that it compares fairly with doing no maintenance.
    """

    policy: Policy
    service_life: Values
    longest: Values = 0.0
    ranges: ClassVar = {"service_life": POSITIVE, "longest": NON_NEGATIVE}

    @property
    def limits(self) -> Limits:
        free = np.equal(self.longest, 0) | (self.longest >= self.service_life)
        return Limits(plain(np.where(free, self.service_life, self.longest)), free)

    @cached_property
    def from_new(self) -> Values:
        """Whether each asset is scored from new over its service life, and not in the long run."""
        return self.policy.is_scored_from_new(self.service_life)

    def cycle(self, interval: Values) -> Cycle:
        if not np.any(self.from_new):
            return self.policy.cycle(interval)
        within = np.minimum(interval, self.service_life)
        scored: Values = np.where(self.from_new, within, interval)
        long_run = self.policy.cycle(scored[()])
        over_life = self._over_life(within, long_run)
        if np.all(self.from_new):
            return over_life
        pairs = zip(over_life, long_run, strict=True)
        return Cycle(*(np.where(self.from_new, *pair) for pair in pairs))

    def _over_life(self, interval: Values, long_run: Cycle) -> Cycle:
        return self.policy.cycle_from_new(self.service_life, interval, long_run)

    def cycle_if_continuous(self) -> Cycle:
        return self.policy.cycle_if_continuous()

    def cycle_if_never(self) -> Cycle:
        return self.policy.cycle_if_left(self.service_life)

    def discounted(self, rate: Values) -> Policy:
        return replace(self, policy=self.policy.discounted(rate))

    @property
    def _counts_jobs(self) -> Values:
        return self.from_new & self.policy._steps_with_each_job(self.service_life)

    def _whole_fractions(self) -> Values | None:
        if not np.any(self._counts_jobs):
            return None
        return self.service_life / leading(np.arange(2.0, FEW_INTERVALS + 1), 1)

    def _smoothed(self) -> Policy:
        if self.policy._even_is_best:
            return _EvenlyInService(self.policy, self.service_life, self.longest)
        return self

    @property
    def clock(self) -> Lifetime:
        return self.policy.clock

    @property
    def ripples(self) -> bool:
        return self.policy.ripples

    @property
    def ripples_until(self) -> float:
        return self.policy.ripples_until

    @property
    def effort(self) -> Values:
        # Scoring from new takes longer, and so should not hold up the other assets.
        return self.policy.effort + 10_000 * self._counts_jobs


class _EvenlyInService(InService):
    """The smooth curve through the intervals that divide the service life evenly."""

    def _over_life(self, interval: Values, long_run: Cycle) -> Cycle:
        return self.policy._cycle_from_new_evenly(self.service_life, interval, long_run)

    def _whole_fractions(self) -> None:
        return None
