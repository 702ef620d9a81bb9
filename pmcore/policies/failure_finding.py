"""Tests for hidden failures."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from pmcore.arrays import Values, batch_shape
from pmcore.errors import CHANCE, SHARE
from pmcore.policies import _from_new as from_new
from pmcore.policies.base import UNBOUNDED, Cycle, LifePolicy
from pmcore.policies.sums import checks_survived


@dataclass(frozen=True)
class FailureFinding(LifePolicy):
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

    def cycle_if_left(self, span: Values) -> Cycle:
        life = self.life
        failed, survived = life.failed_by(span), life.survival(span)
        return Cycle(life.uptime(span), life.lost_time(span), 0.0, 0.0, failed, survived)

    def is_scored_from_new(self, span: Values) -> Values:
        """Left alone, it is in the long run always dead, which no asset lives to see."""
        return True

    def _steps_with_each_job(self, span: Values) -> Values:
        return self.retires_early(span)

    def cycle_from_new(self, span: Values, interval: Values, long_run: Cycle) -> Cycle:
        """A failure counts when it happens, as it does with no tests."""
        smooth = self._many_from_new(span, interval, long_run)
        few = self.retires_early(span) & from_new.few_fit(span, interval)
        if not np.any(few):
            return smooth
        counted = self._few_from_new(span, np.where(few, interval, span), long_run)
        return Cycle(*(np.where(few, *pair) for pair in zip(counted, smooth, strict=True)))

    def _many_from_new(self, span: Values, interval: Values, long_run: Cycle) -> Cycle:
        """By the renewal function's asymptote, for cycles that end only at tests."""
        life, missed = self.life, 1 / self.detection - 1
        length = life.mean + long_run.hidden_downtime
        step, survived = interval / length, np.maximum(long_run.checks - 1 - missed, 0)
        of_life = (life.variation * life.mean / length) ** 2 + step**2 / 12
        spread = np.minimum(of_life, step**2 * survived * (1 + survived))
        spread += step**2 * missed / self.detection
        failures = span / length + (spread - 1) / 2 + step * (0.5 + missed)
        if np.any(early := self.retires_early(span)):
            # Until failures settle, the renewal function tells: of the span less the dead time.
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
