"""Block replacement."""

from dataclasses import dataclass

from pmcore.arrays import Values
from pmcore.lifetimes.renewal import RIPPLE_DECAY
from pmcore.policies.base import Cycle, LifePolicy


@dataclass(frozen=True)
class BlockReplacement(LifePolicy):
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
