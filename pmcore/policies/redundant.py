"""Tests for hidden failures in a set of units, of which only some must work."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, ClassVar

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from pmcore.arrays import Values, _ArrayField, batch_shape, leading
from pmcore.errors import BELOW_ONE, CHANCE, SHARE, InputError, Range
from pmcore.lifetimes import Lifetime
from pmcore.policies.base import UNBOUNDED, Cycle, LifePolicy
from pmcore.policies.sums import _head_length, _joined_weights, checks_survived
from pmcore.quadrature import from_zero
from pmcore.text import exact

MOST_INSTALLED = 8
UNIT_COUNT = Range(1, MOST_INSTALLED, whole=True)


@dataclass(frozen=True)
class Redundant(LifePolicy):
    """All the units are tested together. The set works while at least `needed` of them do.

    Parameters
    ----------
    life : Lifetime
        The life of one unit, whatever ends it.
    installed, needed : array_like
        How many units there are, up to eight, and how many of them must work.
    common_cause : array_like
        The share of a unit's failures that come from a shock which fails all of them at once.
    detection : array_like
        The chance that a test finds a failure.
    false_alarm : array_like
        The chance that a test has a sound unit repaired.

    Examples
    --------
    >>> import pmcore as pm
    >>> pumps = pm.Redundant(pm.Exponential(1 / 1095), installed=2, needed=1, common_cause=0.1)
    >>> round(pm.optimise(pumps, pm.Economics(), pm.ProtectionTarget(0.02)).interval)
    225
    """

    installed: _ArrayField
    needed: _ArrayField
    common_cause: _ArrayField = 0.0
    detection: _ArrayField = 1.0
    false_alarm: _ArrayField = 0.0
    ranges: ClassVar = {
        "installed": UNIT_COUNT,
        "needed": UNIT_COUNT,
        "common_cause": BELOW_ONE,
        "detection": CHANCE,
        "false_alarm": SHARE,
    }

    if TYPE_CHECKING:

        def __init__(
            self,
            life: Lifetime,
            installed: ArrayLike,
            needed: ArrayLike,
            common_cause: ArrayLike = ...,
            detection: ArrayLike = ...,
            false_alarm: ArrayLike = ...,
        ) -> None: ...

    def __post_init__(self) -> None:
        super().__post_init__()
        needed, installed = np.broadcast_arrays(self.needed, self.installed)
        if np.any(too_many := needed > installed):
            there = installed[too_many].flat[0]
            raise InputError(
                f"{exact(needed[too_many].flat[0])} units must work, but only {exact(there)} "
                f"{'is' if there == 1 else 'are'} installed. Change one of the two."
            )

    @cached_property
    def _common_share(self) -> Values:
        """A single unit has no other to fail together with."""
        return np.where(np.equal(self.installed, 1), 0.0, self.common_cause)[()]

    @cached_property
    def _own_life(self) -> Lifetime:
        """The life of a unit that no shock ever strikes."""
        return self.life.rescaled(1 / (1 - self._common_share))

    def _unit_dead(self, interval: Values, since: Values, tests: Values) -> Values:
        """The chance that a unit has failed by itself, `since` the last test."""
        life, head = self._own_life, _head_length(self._own_life)
        weights = leading(np.append(1.0, _joined_weights(head)), since.ndim)
        ages = leading(np.arange(head + 4.0), since.ndim) * interval
        failed = (weights * (life.failed_by(ages + since) - life.failed_by(ages))).sum(axis=0)
        failed += (life.uptime(head * interval + since) - life.uptime(head * interval)) / interval
        return np.clip((failed + 1 / self.detection - 1) / tests, 0, 1)

    def cycle(self, interval: Values) -> Cycle:
        """One interval between two tests, in the steady state."""
        life, missed = self._own_life, 1 / self.detection - 1
        interval = interval + np.zeros(batch_shape(self, interval))
        survived, _ = checks_survived(life, interval)
        tests = survived + 1 + missed
        # Beyond the oldest age every unit is dead, so the integral need not go on.
        reach = np.minimum(interval, life.oldest)
        nodes, weights = from_zero(min(math.ceil(14 + 6 / life.narrowest), 120), interval.ndim)
        dead = self._unit_dead(interval, reach * nodes, tests)
        too_few = special.betainc(self.installed - self.needed + 1, self.needed, dead)

        shock_rate = self._common_share / self.life.mean
        shocks = -np.expm1(-shock_rate * interval)
        struck = (-np.expm1(-shock_rate * reach * nodes) + missed * shocks) / (1 + missed * shocks)
        down = struck + (1 - struck) * too_few
        hidden = reach * (weights * down).sum(axis=0) + (interval - reach)
        uptime = np.maximum(reach * (weights * (1 - down)).sum(axis=0), 1e-300 * interval)

        repairs = self.installed * np.minimum(1 / tests + shocks / (1 + missed * shocks), 1)
        needless = self.installed * self.false_alarm * survived / tests
        lasts = special.betainc(
            self.needed, self.installed - self.needed + 1, life.survival(interval)
        )
        checks = self.installed + 0 * interval
        return Cycle(uptime, hidden, checks, needless, repairs, lasts * (1 - shocks))

    def cycle_if_continuous(self) -> Cycle:
        repairs = self.installed / self.life.mean
        return Cycle(1.0, 0.0, UNBOUNDED, self.false_alarm * UNBOUNDED, repairs, 1.0)

    def cycle_if_never(self) -> Cycle:
        return Cycle(self.life.mean, UNBOUNDED, failures=self.installed)

    def is_scored_from_new(self, span: Values) -> Values:
        return True

    def cycle_from_new(self, span: Values, interval: Values, long_run: Cycle) -> Cycle:
        """The steady state, which errs on the safe side, with no test on the last day."""
        count = span / interval
        uptime, hidden, checks, needless, repairs, reliability = long_run
        tests = count - 1
        return Cycle(
            count * uptime,
            count * hidden,
            tests * checks,
            tests * needless,
            count * repairs,
            reliability,
        )

    def cycle_if_left(self, span: Values) -> Cycle:
        return self.cycle_from_new(span, span, self.cycle(span))

    def _steps_with_each_job(self, span: Values) -> Values:
        return False

    @property
    def ripples(self) -> bool:
        return self.life.narrowest < 0.35

    @property
    def costly(self) -> bool:
        return True
