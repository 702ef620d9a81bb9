"""Maintenance policies. A policy knows probability and no money: it says what one cycle holds."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar, NamedTuple

import numpy as np
from scipy import special

from pmcore.arrays import Model, Values
from pmcore.errors import CHANCE, NON_NEGATIVE, POSITIVE, SHARE
from pmcore.lifetimes.distribution import Exponential, Lifetime, require_life
from pmcore.lifetimes.renewal import RIPPLE_DECAY
from pmcore.policies.sums import at_first_success, checks_survived, effort

UNBOUNDED = 1e150
"""Stands for a count that grows without limit. Unlike infinity, it divides and multiplies by 0."""


class Cycle(NamedTuple):
    """What is expected between one fresh start and the next."""

    uptime: Values
    hidden_downtime: Values = 0.0
    checks: Values = 0.0
    preventive_jobs: Values = 0.0
    failures: Values = 0.0
    reliability: Values = 0.0


class Policy(Model, ABC):
    """A rule for maintenance with one free choice, the interval."""

    @abstractmethod
    def cycle(self, interval: Values) -> Cycle:
        """The cycle at a positive, finite interval."""

    @abstractmethod
    def cycle_if_continuous(self) -> Cycle:
        """The proportions of the cycle as the interval shrinks to zero."""

    @abstractmethod
    def cycle_if_never(self) -> Cycle:
        """The proportions of the cycle as the interval grows without limit."""

    @property
    @abstractmethod
    def clock(self) -> Lifetime:
        """The lifetime that sets the time scale on which the optimum is sought."""

    @property
    def ripples(self) -> bool:
        """Whether the loss can dip at fractions or multiples of the life."""
        return False

    @property
    def ripples_until(self) -> float:
        """The number of mean lives for which the loss may go on rippling, if more than three."""
        return 0.0

    @property
    def effort(self) -> Values:
        """Assets that differ in this are solved apart, so that one hard case slows no others."""
        return effort(self.clock) if self.ripples else 0


@dataclass(frozen=True)
class _LifePolicy(Policy):
    life: Lifetime

    def __post_init__(self) -> None:
        require_life(f"{type(self).__name__} life", self.life)
        super().__post_init__()

    @property
    def clock(self) -> Lifetime:
        return self.life

    def cycle_if_continuous(self) -> Cycle:
        # Even an unbounded hazard is outgrown by the number of jobs.
        failures = np.minimum(self.life.hazard_limits[0], UNBOUNDED**0.5)
        return Cycle(1.0, preventive_jobs=UNBOUNDED, failures=failures, reliability=1.0)

    def cycle_if_never(self) -> Cycle:
        return Cycle(self.life.mean, failures=1.0)


@dataclass(frozen=True)
class AgeReplacement(_LifePolicy):
    """Renew at an age or at failure. A visit works with chance `success`, else changes nothing."""

    success: Values = 1.0
    ranges: ClassVar = {"success": CHANCE}

    def _ending_at(self, age: Values) -> tuple[Values, Values, Values]:
        exponent = -self.life.cumulative_hazard(age)
        survived = np.exp(exponent)
        return age * survived + self.life.partial_mean(age), survived, -np.expm1(exponent)

    def cycle(self, interval: Values) -> Cycle:
        uptime, survived, failed = at_first_success(
            self._ending_at, self.life, interval, self.success
        )
        jobs = survived / self.success
        return Cycle(uptime, preventive_jobs=jobs, failures=failed, reliability=survived)

    @property
    def ripples(self) -> bool:
        return bool(np.any(self.success < 1))

    @property
    def effort(self) -> Values:
        return effort(self.life, self.success) if self.ripples else 0


@dataclass(frozen=True)
class BlockReplacement(_LifePolicy):
    """Renew on the calendar whatever the age, and at each failure."""

    def cycle(self, interval: Values) -> Cycle:
        failures, survived = self.life.renewals(interval), self.life.survival(interval)
        return Cycle(interval, preventive_jobs=1.0, failures=failures, reliability=survived)

    @property
    def ripples(self) -> bool:
        return True

    @property
    def ripples_until(self) -> float:
        return min(RIPPLE_DECAY / self.life.narrowest**2, 30.0)


@dataclass(frozen=True)
class MinimalRepair(_LifePolicy):
    """Overhaul on the calendar; a repair in between leaves the age as it was."""

    def cycle(self, interval: Values) -> Cycle:
        hazard = np.minimum(self.life.cumulative_hazard(interval), UNBOUNDED)
        return Cycle(interval, preventive_jobs=1.0, failures=hazard, reliability=np.exp(-hazard))

    def cycle_if_never(self) -> Cycle:
        return Cycle(1.0, failures=np.minimum(self.life.hazard_limits[1], UNBOUNDED))


@dataclass(frozen=True)
class FailureFinding(_LifePolicy):
    """A failure stays hidden until a check finds it. A false alarm costs a needless job."""

    detection: Values = 1.0
    false_alarm: Values = 0.0
    ranges: ClassVar = {"detection": CHANCE, "false_alarm": SHARE}

    def _cycle(self, survived: Values, hidden: Values, reliability: Values) -> Cycle:
        checks = survived + 1 / self.detection
        return Cycle(self.life.mean, hidden, checks, self.false_alarm * survived, 1.0, reliability)

    def cycle(self, interval: Values) -> Cycle:
        survived, wait = checks_survived(self.life, interval)
        hidden = wait + interval * (1 / self.detection - 1)
        return self._cycle(survived, hidden, self.life.survival(interval))

    def cycle_if_continuous(self) -> Cycle:
        return self._cycle(UNBOUNDED, 0.0, 1.0)

    def cycle_if_never(self) -> Cycle:
        return self._cycle(0.0, UNBOUNDED, 0.0)

    @property
    def ripples(self) -> bool:
        return True


@dataclass(frozen=True)
class DelayTime(Policy):
    """Defects arise at `defect_rate` and fail after `delay`, unless a check finds them first."""

    defect_rate: Values
    delay: Lifetime
    detection: Values = 1.0
    ranges: ClassVar = {"defect_rate": POSITIVE, "detection": CHANCE}

    def __post_init__(self) -> None:
        require_life("DelayTime delay", self.delay)
        super().__post_init__()

    def _split(self, age: Values) -> tuple[Values, Values]:
        """U and age − U, sharing their costly term."""
        exponent, partial = -self.delay.cumulative_hazard(age), self.delay.partial_mean(age)
        lost = np.maximum(-age * np.expm1(exponent) - partial, 0.0)
        return age * np.exp(exponent) + partial, lost

    def cycle(self, interval: Values) -> Cycle:
        caught, lost = at_first_success(self._split, self.delay, interval, self.detection)
        rate = self.defect_rate * self.detection
        reliability = np.exp(-self.defect_rate * self.delay.lost_time(interval))
        return Cycle(interval, 0.0, 1.0, rate * caught, rate * lost, reliability)

    def cycle_if_continuous(self) -> Cycle:
        return Cycle(1.0, checks=UNBOUNDED, preventive_jobs=self.defect_rate, reliability=1.0)

    def cycle_if_never(self) -> Cycle:
        return Cycle(1.0, failures=self.defect_rate)

    @property
    def clock(self) -> Lifetime:
        return self.delay

    @property
    def effort(self) -> Values:
        return effort(self.delay, self.detection)


@dataclass(frozen=True)
class WearInspection(Policy):
    """Good turns worn and worn fails, each at a constant rate; a check renews what is worn."""

    wear_rate: Values
    worn_failure_rate: Values
    sudden_failure_rate: Values = 0.0
    ranges: ClassVar = {
        "wear_rate": POSITIVE,
        "worn_failure_rate": POSITIVE,
        "sudden_failure_rate": NON_NEGATIVE,
    }

    @cached_property
    def clock(self) -> Lifetime:
        return Exponential(self.wear_rate + self.worn_failure_rate)

    @property
    def _worn_in_the_long_run(self) -> Values:
        return self.wear_rate / (self.wear_rate + self.worn_failure_rate)

    def _failures(self, time: Values, time_worn: Values) -> Values:
        sudden = self.sudden_failure_rate
        return sudden * (time - time_worn) + self.worn_failure_rate * time_worn

    def cycle(self, interval: Values) -> Cycle:
        worn = self._worn_in_the_long_run * self.clock.failed_by(interval)
        time_worn = self._worn_in_the_long_run * self.clock.lost_time(interval)
        leaving = self.wear_rate + self.sudden_failure_rate
        worn_but_unfailed = (
            self.wear_rate
            * interval
            * np.exp(-np.minimum(leaving, self.worn_failure_rate) * interval)
            * special.exprel(-np.abs(leaving - self.worn_failure_rate) * interval)
        )
        reliability = np.exp(-leaving * interval) + worn_but_unfailed
        return Cycle(interval, 0.0, 1.0, worn, self._failures(interval, time_worn), reliability)

    def cycle_if_continuous(self) -> Cycle:
        return Cycle(1.0, 0.0, UNBOUNDED, self.wear_rate, self.sudden_failure_rate, 1.0)

    def cycle_if_never(self) -> Cycle:
        return Cycle(1.0, failures=self._failures(1.0, self._worn_in_the_long_run))
