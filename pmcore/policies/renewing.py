"""What the policies that renew on a schedule share: their cycles can be discounted."""

from abc import abstractmethod
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from pmcore.arrays import Values
from pmcore.errors import POSITIVE
from pmcore.lifetimes import Lifetime
from pmcore.policies.base import Cycle, LifePolicy, Policy


@dataclass(frozen=True)
class Renewing(LifePolicy):
    @abstractmethod
    def discounted_cycle(self, interval: Values, rate: Values) -> Cycle: ...

    def is_scored_from_new(self, span: Values) -> Values:
        return self.retires_early(span)

    def discounted_if_left(self, span: Values, rate: Values) -> Cycle:
        short = self.retires_early(span)
        reach = np.where(short, span, _for_ever(rate))
        left = self.discounted_cycle(reach, rate)._replace(preventive_jobs=0.0)
        if not np.any(short):
            return left
        from_new = _discounted_from_new(
            span, rate, self.cycle_if_left(span), self.cycle(span), left
        )
        return Cycle(*(np.where(short, *pair) for pair in zip(from_new, left, strict=True)))

    def discounted(self, rate: Values) -> Policy:
        return _Discounted(self, np.maximum(rate, 1e-14 / self.life.mean))


def _for_ever(rate: Values) -> Values:
    return 60 / rate


def _discounted_from_new(
    span: Values, rate: Values, from_new: Cycle, long_run: Cycle, discounted: Cycle
) -> Cycle:
    """The discounted cycle of a service life that starts new.

    The discounted long-run figures are corrected in two ways. The planned jobs that such a life
    saves are taken off at its end, and its failures are reduced in proportion throughout.
    """
    worth = -np.expm1(-rate * span) / rate
    cycles, discounted_cycles = span / long_run.uptime, worth / discounted.uptime
    share_of_failures = from_new.failures / np.maximum(cycles * long_run.failures, 1e-300)
    spared = (cycles * long_run.preventive_jobs - from_new.preventive_jobs) * np.exp(-rate * span)
    jobs = np.maximum(discounted_cycles * discounted.preventive_jobs - spared, 0)
    return Cycle(
        worth,
        preventive_jobs=np.where(from_new.preventive_jobs > 0, jobs, 0.0),
        failures=discounted_cycles * discounted.failures * share_of_failures,
        reliability=from_new.reliability,
    )


@dataclass(frozen=True)
class _Discounted(Policy):
    policy: Renewing
    rate: Values
    ranges: ClassVar = {"rate": POSITIVE}

    def cycle(self, interval: Values) -> Cycle:
        return self.policy.discounted_cycle(interval, self.rate)

    def cycle_if_continuous(self) -> Cycle:
        return self.policy.cycle_if_continuous()

    def cycle_if_never(self) -> Cycle:
        return self.cycle_if_left(_for_ever(self.rate))

    def cycle_if_left(self, span: Values) -> Cycle:
        return self.policy.discounted_if_left(span, self.rate)

    def is_scored_from_new(self, span: Values) -> Values:
        return self.policy.is_scored_from_new(span)

    def cycle_from_new(self, span: Values, interval: Values, long_run: Cycle) -> Cycle:
        plain = self.policy.cycle(interval)
        from_new = self.policy.cycle_from_new(span, interval, plain)
        return _discounted_from_new(span, self.rate, from_new, plain, long_run)

    def _cycle_from_new_evenly(self, span: Values, interval: Values, long_run: Cycle) -> Cycle:
        plain = self.policy.cycle(interval)
        from_new = self.policy._cycle_from_new_evenly(span, interval, plain)
        return _discounted_from_new(span, self.rate, from_new, plain, long_run)

    @property
    def _even_is_best(self) -> bool:
        return self.policy._even_is_best

    @property
    def clock(self) -> Lifetime:
        return self.policy.clock

    @property
    def ripples(self) -> bool:
        return self.policy.ripples

    @property
    def effort(self) -> Values:
        return self.policy.effort
