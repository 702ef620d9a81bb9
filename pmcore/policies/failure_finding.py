"""Tests for hidden failures."""

from dataclasses import dataclass
from typing import ClassVar

from pmcore.arrays import Values
from pmcore.errors import CHANCE, SHARE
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

    @property
    def ripples(self) -> bool:
        return True
