"""Tests for hidden failures."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from pmcore.arrays import Values, _ArrayField, batch_shape
from pmcore.errors import CHANCE, SHARE
from pmcore.lifetimes import Lifetime
from pmcore.policies import _from_new as from_new
from pmcore.policies.base import UNBOUNDED, Cycle, LifePolicy
from pmcore.policies.sums import checks_survived


@dataclass(frozen=True)
class FailureFinding(LifePolicy):
    """Test at even intervals for a failure that stays hidden, as that of an alarm does.

    Parameters
    ----------
    life : Lifetime
        How long the part lasts if it is left alone.
    detection : array_like, default 1
        The chance that one check finds what there is to find.
    false_alarm : array_like, default 0
        The chance that a test of a sound part leads to a needless planned job.

    Attributes
    ----------
    clock : Lifetime
        The life that sets the time scale on which the best interval is sought.

    Examples
    --------
    >>> import pmcore as pm
    >>> policy = pm.FailureFinding(pm.Exponential(1e-5))
    >>> prices = pm.Economics(check_cost=50, downtime_cost=10)
    >>> round(pm.optimise(policy, prices, pm.Cost()).interval)
    1003
    """

    detection: _ArrayField = 1.0
    false_alarm: _ArrayField = 0.0
    ranges: ClassVar = {"detection": CHANCE, "false_alarm": SHARE}

    if TYPE_CHECKING:

        def __init__(
            self, life: Lifetime, detection: ArrayLike = ..., false_alarm: ArrayLike = ...
        ) -> None: ...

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

    def cycle_if_left(self, span: Values) -> Cycle:
        life = self.life
        failed, survived = life.failed_by(span), life.survival(span)
        return Cycle(life.uptime(span), life.lost_time(span), 0.0, 0.0, failed, survived)

    def is_scored_from_new(self, span: Values) -> Values:
        """Always true.

        In the long run an untested device is dead all the time, which overstates what happens in
        any real service life.
        """
        return True

    def _steps_with_each_job(self, span: Values) -> Values:
        return self.retires_early(span)

    def cycle_from_new(self, span: Values, interval: Values, long_run: Cycle) -> Cycle:
        """A service life from new.

        A failure is counted when it happens, not when it is found, so that the count compares with
        that of no tests.
        """
        smooth = self._many_from_new(span, interval, long_run)
        few = self.retires_early(span) & from_new.few_fit(span, interval)
        if not np.any(few):
            return smooth
        counted = self._few_from_new(span, np.where(few, interval, span), long_run)
        return Cycle(*(np.where(few, *pair) for pair in zip(counted, smooth, strict=True)))

    def _many_from_new(self, span: Values, interval: Values, long_run: Cycle) -> Cycle:
        """Approximate a service life with many tests, by the renewal function's asymptote."""
        life, missed = self.life, 1 / self.detection - 1
        length = life.mean + long_run.hidden_downtime
        step, survived = interval / length, np.maximum(long_run.checks - 1 - missed, 0)
        of_life = (life.variation * life.mean / length) ** 2 + step**2 / 12
        spread = np.minimum(of_life, step**2 * survived * (1 + survived))
        spread += step**2 * missed / self.detection
        failures = span / length + (spread - 1) / 2 + step * (0.5 + missed)
        if np.any(early := self.retires_early(span)):
            # In a short life, use the renewal function over the span less the time spent dead.
            dead = long_run.hidden_downtime * np.maximum(
                life.renewals(span) - life.failed_by(span), 0
            )
            failures = np.where(early, life.renewals(span**2 / (span + dead)), failures)
        # The failures of the last intervals would have stayed hidden beyond the end.
        unspent = np.minimum(step, failures * interval / span) * missed * interval / self.detection
        hidden = np.clip(long_run.hidden_downtime * failures - unspent, 0, span * (1 - 1e-12))
        checks = span / interval - 1
        needless = self.false_alarm * np.minimum(survived * span / length, checks)
        return Cycle(span - hidden, hidden, checks, needless, failures, long_run.reliability)

    def _few_from_new(self, span: Values, interval: Values, long_run: Cycle) -> Cycle:
        life, shape = self.life, batch_shape(self, span, interval)
        interval = interval + np.zeros(shape)
        tests = from_new.visits_within(span, interval)
        number = from_new.visit_numbers(tests, len(shape))
        failed = life.failed_by(number * interval)
        found = self.detection * np.diff(failed, axis=0, prepend=0)
        for test in range(1, len(found)):
            found[test] += (1 - self.detection) * found[test - 1]
        starts = from_new.repeated(1.0 * (number == 0) + 0 * found, found) * (number <= tests)
        starts[0], left = 1.0, np.maximum(span - number * interval, 0)
        sound = from_new.entries(np.cumsum(1 - failed, axis=0) - 1, tests - number)
        # Each new start takes back the time that the one before would have stayed dead.
        hidden = (starts * life.lost_time(left)).sum(axis=0) - (starts * left)[1:].sum(axis=0)
        hidden = np.clip(hidden, 0, span * (1 - 1e-12))
        needless = self.false_alarm * np.maximum((starts * sound).sum(axis=0), 0)
        failures = (starts * life.failed_by(left)).sum(axis=0)
        return Cycle(span - hidden, hidden, tests, needless, failures, long_run.reliability)

    @property
    def ripples(self) -> bool:
        return True
