"""What every policy tells: the cycle at an interval, and at both limits."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pmcore.arrays import Model, Values
from pmcore.lifetimes.base import Lifetime, require_life
from pmcore.policies.sums import effort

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
