"""Overhauls with minimal repair."""

from dataclasses import dataclass

import numpy as np

from pmcore.arrays import Values
from pmcore.policies.base import UNBOUNDED, Cycle, LifePolicy


@dataclass(frozen=True)
class MinimalRepair(LifePolicy):
    """Overhaul on the calendar; a repair in between leaves the age as it was."""

    def cycle(self, interval: Values) -> Cycle:
        hazard = np.minimum(self.life.cumulative_hazard(interval), UNBOUNDED)
        return Cycle(interval, preventive_jobs=1.0, failures=hazard, reliability=np.exp(-hazard))

    def cycle_if_never(self) -> Cycle:
        return Cycle(1.0, failures=np.minimum(self.life.hazard_limits[1], UNBOUNDED))
