"""Can a job wait?"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from pmcore.arrays import Floats, Values, plain
from pmcore.criteria import Cost
from pmcore.economics import Economics
from pmcore.errors import NON_NEGATIVE
from pmcore.optimum import optimise
from pmcore.planning.single import one_number, require_one
from pmcore.planning.timelines import Timeline, timeline_of
from pmcore.policies import AgeReplacement
from pmcore.quadrature import from_zero
from pmcore.search import last_inside


@dataclass(frozen=True)
class Postponement:
    risk: Values
    """The chance of a breakdown during the wait."""
    extra_cost: Values
    """Of waiting over replacing now, on average. Below zero, waiting saves."""


def postpone(
    policy: AgeReplacement,
    economics: Economics,
    age: float,
    wait: Values,
    at_shutdown: bool = False,
) -> Postponement:
    """Replace after `wait` instead of now. `at_shutdown`, that job stops nothing.

    >>> import pmcore as pm
    >>> gearbox = pm.Scenario()
    >>> later = postpone(gearbox.policy, gearbox.economics, 4000, 2190, at_shutdown=True)
    >>> round(later.risk, 3), round(later.extra_cost)
    (0.295, -141)
    """
    require_one("postpone", policy, AgeReplacement)
    require_one("postpone", economics, Economics)
    age, wait = one_number("The age", age, NON_NEGATIVE), NON_NEGATIVE.check("The wait", wait)
    timeline, e = timeline_of(policy, np.inf), economics
    timeline.check(np.array([age]))
    rate = optimise(policy, economics, Cost()).performance.cost_rate
    risk, reach = timeline.risk(age, wait), np.minimum(wait, 3 * policy.life.oldest)
    nodes, weights = from_zero(96, np.ndim(wait))
    running = reach * (weights * (1 - timeline.risk(age, reach * nodes))).sum(axis=0)
    breakdown = e.corrective_cost + (e.downtime_cost - rate) * e.corrective_duration
    now = e.preventive_cost + (e.downtime_cost - rate) * e.preventive_duration
    later = e.preventive_cost if at_shutdown else now
    extra = risk * breakdown + (1 - risk) * later - rate * running - now
    return Postponement(plain(risk), plain(extra))


def longest_wait(timeline: Timeline[Any], age: float, risk: float, most: float) -> float:
    """The longest wait, up to `most`, whose chance of a failure is within `risk`."""
    return _longest_within(lambda waits: timeline.risk(age, waits), risk, most)


def _longest_within(risk_of: Callable[[Floats], Values], risk: float, most: float) -> float:
    """The longest wait, up to `most`, for which `risk_of` is at most `risk`."""
    if risk_of(np.array([most]))[0] <= risk:
        return most
    share = last_inside(
        lambda shares: risk_of(most * shares) - risk, np.array(0.0), np.array(1.0), smooth=False
    )
    return float(most * share)
