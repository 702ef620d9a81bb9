"""How a cycle on condition unfolds with age, where some ways of failing give no warning."""

from typing import Any

import numpy as np

from pmcore.arrays import Floats, Values
from pmcore.lifetimes import Lifetime

_MOST_SUMMED = 2000


def _checks_until_failure(life: Lifetime, interval: float, visits: Any) -> Values:
    """The checks that a part lives to have among so many visits, if none of them renews it."""
    summed = min(int(visits.max()), _MOST_SUMMED)
    first = np.append(0, np.cumsum(life.survival(interval * np.arange(1.0, summed + 2))))
    # So many checks lie close together, and the sum of the later ones is an integral.
    start, end = (interval * (each + 0.5) for each in (summed, np.maximum(visits, summed)))
    return first[np.minimum(visits, summed)] + (life.uptime(end) - life.uptime(start)) / interval


def with_unwarned_failures(watched_timeline: Any) -> Any:
    """The timeline of `PartlyWarned`, made from that of the parts whose failure gives warning.

    That timeline is passed in because its module imports this one.
    """

    class PartlyWarnedTimeline(watched_timeline):  # type: ignore[misc]
        def tally(self, ages: Floats) -> Floats:
            policy, interval, visits = self.policy, self.interval, self.visits(ages)
            failures = policy.life.failed_by(ages) - policy._warned_by(ages)
            checks = _checks_until_failure(policy.life, interval, visits)
            warned: Values = 0.0
            if watched := policy.watched:
                share = policy._warned_share
                checks = checks - share * _checks_until_failure(watched.life, interval, visits)
                warned = share * watched_timeline(watched, interval).tally(ages)
            failures, none = np.maximum(failures, 0), np.zeros(ages.shape)
            tally: Floats = warned + np.stack([failures, none, checks, none, failures])
            return tally

    return PartlyWarnedTimeline
