"""The risk and the cost of putting off a job."""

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
from pmcore.text import counted


@dataclass(frozen=True, repr=False)
class Postponement:
    """The risk and the cost of putting off a replacement."""

    risk: Values
    """The chance of a breakdown during the wait."""
    extra_cost: Values
    """The expected cost of waiting, less that of replacing now. Below zero, waiting saves."""

    def __repr__(self) -> str:
        if np.ndim(self.risk):
            return f"<Postponement: {counted(np.size(self.risk), 'wait')}>"
        return f"Postponement(risk={self.risk:.3g}, extra_cost={float(f'{self.extra_cost:.3g}'):g})"


def postpone(
    policy: AgeReplacement,
    economics: Economics,
    age: float,
    wait: Values,
    at_shutdown: bool = False,
) -> Postponement:
    """Work out the risk and the cost of replacing a part later instead of now.

    Parameters
    ----------
    policy : AgeReplacement
        The policy for one asset. After this job, it is followed at its cheapest interval.
    economics : Economics
        The costs and durations of the jobs.
    age : float
        The part's present age.
    wait : array_like
        How long the job is put off.
    at_shutdown : bool, optional
        Whether the later job is done during a shutdown, and so causes no downtime.

    Returns
    -------
    Postponement
        The `risk` of a breakdown during the wait, and the expected `extra_cost` of waiting.

    Examples
    --------
    >>> import pmcore as pm
    >>> gearbox = pm.Scenario()
    >>> later = pm.postpone(gearbox.policy, gearbox.economics, 4000, 2190, at_shutdown=True)
    >>> later
    Postponement(risk=0.295, extra_cost=-141)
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
