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
    left_alone_from: float = math.inf
    """The present age from which an overdue job is dropped, since too little life is left."""
    last_repeat: float = math.inf
    """The age after which no overhaul is done, other than a unit's first from today."""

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
        wait = np.where(wait > 1e-9 * ages, wait, 0.0)
        return np.where(ages >= self.left_alone_from, self.span, wait)

    def drops_jobs(self, ages: Floats) -> bool:
        """Whether units of these ages may leave out a job that their timeline holds."""
        return bool(ages.max() >= self.left_alone_from or self.last_repeat < math.inf)

    def next_job(self, timeline: Timeline[Any], ages: Floats) -> Floats:
        """The wait until the plan's first job, or infinity where the service life ends first."""
        wait = self.first_wait(timeline, ages)
        return np.where(ages + wait <= self.last_job, wait, np.inf)
