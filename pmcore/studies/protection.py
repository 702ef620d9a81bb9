"""For a protective device: what would meet a target out of reach, and what one more unit does."""

from typing import NamedTuple

import numpy as np

from pmcore.decision import Decision, decide
from pmcore.policies.redundant import MOST_INSTALLED
from pmcore.scenario import Scenario

_FACTORS = np.geomspace(1, 1e-3, 61)


class Remedy(NamedTuple):
    """One input, and the nearest value of it at which the target can be met."""

    name: str
    value: float


def remedies(s: Scenario) -> list[Remedy]:
    """The single changes that would bring the target within reach.

    >>> pump = Scenario(kind="hidden", stake="target", must_work=0.995, corrective_hours=72)
    >>> [each.name for each in remedies(pump)]
    ['installed']
    """
    tried = {
        "corrective_hours": s.corrective_hours * _FACTORS,
        "check_hours": s.check_hours * _FACTORS,
        "detection": 1 - (1 - s.detection) * _FACTORS,
        "installed": np.arange(s.installed + 1, MOST_INSTALLED + 1),
    }
    found = []
    for name, values in tried.items():
        if name in s.job_inputs and len(values):
            met = ~np.isnan(s.having({name: values}).longest_protective + 0 * values)
            if met.any():
                found.append(Remedy(name, float(values[met.argmax()])))
    return found


def with_one_more_unit(s: Scenario) -> Decision | None:
    """The decision if one more unit backed it up. None if no more can be installed.

    Today's practice is left out, so that the best interval for the larger set shows.
    """
    if s.installed >= MOST_INSTALLED:
        return None
    return decide(
        s.having({"installed": s.installed + 1, "today_plan": "none", "schedule": "best"})
    )
