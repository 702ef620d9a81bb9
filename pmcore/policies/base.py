"""What every policy tells: the cycle at an interval, and at both limits."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pmcore.arrays import Model, Values
from pmcore.errors import InputError
from pmcore.lifetimes.base import Lifetime, require_life
from pmcore.policies.sums import effort

UNBOUNDED = 1e150
"""Stands for a count that grows without limit. Unlike infinity, it divides and multiplies by 0."""
LIVES_TO_SETTLE = 5


class Cycle(NamedTuple):
    """What is expected between one fresh start and the next."""

    uptime: Values
    hidden_downtime: Values = 0.0
    checks: Values = 0.0
    preventive_jobs: Values = 0.0
    failures: Values = 0.0
    reliability: Values = 0.0


class Limits(NamedTuple):
    longest: Values
    """No interval is sought beyond this."""
    may_stop: Values
    """Whether no maintenance at all is still a choice."""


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

    def cycle_if_left(self, span: Values) -> Cycle:
        """No maintenance for a span from new, where the limit would lie at ages never reached."""
        return self.cycle_if_never()

    def discounted(self, rate: Values) -> "Policy":
        """The same policy, with all in its cycle weighted by e^(−rate·t)."""
        raise InputError(
            f"A present value is defined for age replacement, block replacement and minimal "
            f"repair, not for {type(self).__name__}. Use Cost."
        )

    def at_risk(self, age: Values, interval: Values) -> Values:
        """In proportion, how often a part is running at this age."""
        return self.clock.survival(age)

    @property
    def limits(self) -> Limits | None:
        return None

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
    def costly(self) -> bool:
        """Whether a cycle takes so many terms that it is worth tabulating for repeated use."""
        return False

    @property
    def effort(self) -> Values:
        """Assets that differ in this are solved apart, so that one hard case slows no others."""
        return effort(self.clock) if self.ripples else 0


@dataclass(frozen=True)
class LifePolicy(Policy):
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

    def cycle_if_left(self, span: Values) -> Cycle:
        life, short = self.life, self.retires_early(span)
        if not np.any(short):
            return self.cycle_if_never()
        survived = life.survival(span) * short
        uptime = np.where(short, life.uptime(span), life.mean)
        failed = np.where(short, life.failed_by(span), 1.0)
        return Cycle(uptime, failures=failed, reliability=survived)

    def retires_early(self, span: Values) -> Values:
        """Whether the span ends before failures have settled at their long-run rate."""
        return span < LIVES_TO_SETTLE * (1 - 1e-9) * self.life.mean
