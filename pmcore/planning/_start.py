"""Where units stand today, which follows from today's practice and not from the plan."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from pmcore.arrays import Floats, Values
from pmcore.planning.timelines import Timeline


@dataclass(frozen=True)
class Start:
    """What is known of the units besides their ages. Each was as new at age 0."""

    practice: float = math.inf
    """The interval of the visits so far. Infinite if none of the plan's kind were made."""
    span: float = math.inf
    """The age at which the service life ends."""
    last_job: float = math.inf
    """The age after which no planned job is done."""

    def visits_made(self, ages: Values) -> Any:
        """The number of tests or checks made by each age. One that is due today is not counted."""
        return np.maximum(np.ceil(ages / self.practice - 1e-9) - 1, 0).astype(int)

    def last_visit(self, timeline: Timeline[Any], ages: Values) -> Values:
        """The age at the last test or check, or 0 where the age itself counts from the last job."""
        if timeline.falls_due is not None or math.isinf(self.practice):
            return 0.0 * ages
        return self.visits_made(ages) * self.practice

    def first_wait(self, timeline: Timeline[Any], ages: Values) -> Values:
        """The wait until the plan's first job, whether or not the service life lasts that long."""
        wait = timeline._next_after(self.last_visit(timeline, ages)) - ages
        return np.where(wait > 1e-9 * ages, wait, 0.0)

    def next_job(self, timeline: Timeline[Any], ages: Floats) -> Floats:
        """The wait until the plan's first job, or infinity where the service life ends first."""
        wait = self.first_wait(timeline, ages)
        return np.where(ages + wait <= self.last_job, wait, np.inf)
