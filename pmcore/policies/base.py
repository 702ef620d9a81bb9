"""The interface of a policy: its cycle at an interval, and as that goes to 0 or infinity."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pmcore.arrays import Model, Values
from pmcore.errors import InputError
from pmcore.lifetimes.base import Lifetime, require_life
from pmcore.policies.sums import effort

UNBOUNDED = 1e150
"""Stands for a count that grows without limit. Infinity would give NaN when multiplied by 0."""
LIVES_TO_SETTLE = 5


class Cycle(NamedTuple):
    """The running time, jobs and failures expected between one fresh start and the next."""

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
        """The cycle of an asset that starts new and has no maintenance for a service life."""
        return self.cycle_if_never()

    def is_scored_from_new(self, span: Values) -> Values:
        """Whether a service life of this span is too short for long-run figures to hold."""
        return False

    def cycle_from_new(self, span: Values, interval: Values, long_run: Cycle) -> Cycle:
        """All that is expected in a service life from new, with no planned job on its last day.

        `long_run` is the cycle at that interval. The reliability stays that of the long run.
        """
        return long_run

    def _cycle_from_new_evenly(self, span: Values, interval: Values, long_run: Cycle) -> Cycle:
        """A smooth `cycle_from_new`, equal to it where the interval divides the span."""
        return self.cycle_from_new(span, interval, long_run)

    def _steps_with_each_job(self, span: Values) -> Values:
        """Whether the cost from new jumps wherever one more job fits into the span."""
        return True

    @property
    def _even_is_best(self) -> bool:
        """Whether the best interval from new divides the span evenly, unless a limit binds."""
        return False

    def _whole_fractions(self) -> Values | None:
        """The intervals that divide the service life evenly, or None if they do not matter.

        They lie on the first of two axes. Just below each, one more job fits in and the cost jumps.
        """
        return None

    def _smoothed(self) -> "Policy":
        """A version of the policy whose cost has no jumps, to search on. By default, itself."""
        return self

    def discounted(self, rate: Values) -> "Policy":
        """The same policy, with all in its cycle weighted by e^(−rate·t)."""
        raise InputError(
            f"A present value is defined for age replacement, block replacement and minimal "
            f"repair, not for {type(self).__name__}. Use Cost."
        )

    def at_risk(self, age: Values, interval: Values) -> Values:
        """A weight in proportion to how often, under this policy, a part is running at this age."""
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
        """Whether the loss can have several local minima, so that the search needs a fine grid."""
        return False

    @property
    def ripples_until(self) -> float:
        """For how many mean lives the loss may have further local minima, if more than three."""
        return 0.0

    @property
    def costly(self) -> bool:
        """Whether a cycle takes so many terms that it is worth tabulating for repeated use."""
        return False

    @property
    def effort(self) -> Values:
        """A label for how much work each asset takes.

        Assets with different labels are solved apart, so that one hard case slows no others.
        """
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
        uptime = np.where(short, span, life.mean)
        failures = np.where(short, life.renewals(span), 1.0)
        return Cycle(uptime, failures=failures, reliability=life.survival(span) * short)

    def retires_early(self, span: Values) -> Values:
        """Whether the span ends before failures have settled at their long-run rate."""
        return span < LIVES_TO_SETTLE * (1 - 1e-9) * self.life.mean
