"""Replacement on condition, where only some ways of failing give warning.

A cycle is linear in the distribution of the age at failure. It is therefore the plain on-condition
cycle of the parts that would fail with warning, plus the other parts, which are checked in vain
until they fail.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pmcore.arrays import Floats, Values, batch_shape
from pmcore.errors import InputError
from pmcore.lifetimes import Competing, Lifetime
from pmcore.lifetimes._ended_by import EndedBy
from pmcore.policies.base import UNBOUNDED, Cycle
from pmcore.policies.condition import OnCondition
from pmcore.policies.sums import checks_survived


def _modes_of(life: Lifetime) -> Sequence[Lifetime]:
    return life.lives if isinstance(life, Competing) else [life]


@dataclass(frozen=True)
class PartlyWarned(OnCondition):
    """A part shows that it will fail only if that failure is of a mode that `warns`."""

    warns: tuple[bool, ...] = ()

    def __post_init__(self) -> None:
        if len(_modes_of(self.life)) != len(self.warns):
            raise InputError("Say for each of the life's ways of failing whether it gives warning.")
        super().__post_init__()

    @cached_property
    def _warned_life(self) -> EndedBy:
        return EndedBy(_modes_of(self.life), self.warns)

    @cached_property
    def watched(self) -> OnCondition | None:
        """The policy for the parts that would fail with warning, if there are any."""
        if not any(self.warns):
            return None
        return OnCondition(self._warned_life, self.warning, self.detection)

    @property
    def _warned_share(self) -> Values:
        return self._warned_life.chance if self.watched else 0.0

    def _warned_by(self, age: Values) -> Values:
        return self._warned_share * self._warned_life.failed_by(age) if self.watched else 0 * age

    def _cycle(self, interval: Values) -> Cycle:
        interval = interval + np.zeros(batch_shape(self, interval))
        none = np.zeros(interval.shape)
        uptime, checks, jobs = self.life.mean + none, checks_survived(self.life, interval)[0], none
        if self.watched:
            share, life, warned = (
                self._warned_share,
                self._warned_life,
                self.watched._cycle(interval),
            )
            uptime = uptime - share * (life.mean - warned.uptime)
            checks = checks - share * (checks_survived(life, interval)[0] - warned.checks)
            jobs = share * warned.preventive_jobs
        return Cycle(uptime, none, np.maximum(checks, 0), jobs, 1 - jobs, jobs)

    def cycle_if_continuous(self) -> Cycle:
        if self.watched:
            return super().cycle_if_continuous()
        # This limit is compared with no maintenance from new, where young parts may fail more
        # often than in the long run. Checks that see nothing must not win by that difference.
        new = super(OnCondition, self).cycle_if_continuous().failures
        return Cycle(1.0, checks=UNBOUNDED, failures=np.maximum(new, 1 / self.life.mean))


def failures_by_mode(policy: OnCondition, interval: float) -> Floats:
    """The chance that one asset's cycle ends in a breakdown of each of its competing modes."""
    lives = _modes_of(policy.life)
    warns = policy.warns if isinstance(policy, PartlyWarned) else [True for _ in lives]
    chances = []
    for own, warned in enumerate(warns):
        life = EndedBy(lives, tuple(each == own for each in range(len(lives))))
        alone = OnCondition(life, policy.warning, policy.detection)
        chances.append(life.chance * (alone.cycle(interval).failures if warned else 1.0))
    return np.array(chances, float)
