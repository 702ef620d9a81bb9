"""Jobs that share the stops of one line."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from pmcore.arrays import Floats, _short_repr
from pmcore.economics import evaluate
from pmcore.errors import NON_NEGATIVE
from pmcore.fleet.curves import Curves, Task, checked, curves_of
from pmcore.planning.single import one_number
from pmcore.policies import AgeReplacement, BlockReplacement, InService, Policy
from pmcore.search import pick


@dataclass(frozen=True)
class SharedShutdowns:
    base: float
    """The interval between stops; infinite if no stop pays, and NaN if none keeps to the limits."""
    multiples: Floats
    """Each job is done at every so many stops.

    Infinite for one that is best left undone, and NaN for one that no multiple keeps in its limits.
    """
    cost_rate: float
    separate_cost_rate: float
    """The total cost rate if each job had stops of its own, at its own best interval."""

    def __repr__(self) -> str:
        return _short_repr(self, "base", "multiples", "cost_rate", "separate_cost_rate")


def on_a_calendar(policy: Policy) -> Policy:
    if isinstance(policy, InService):
        return replace(policy, policy=on_a_calendar(policy.policy))
    if isinstance(policy, AgeReplacement):
        return BlockReplacement(policy.life, policy.success)
    return policy


def _best_multiples(curves: Curves, bases: Floats) -> tuple[Floats, Floats]:
    """For each base and task, the best multiple and its cost, with at least one multiple of 1."""
    bests = pick(curves.intervals, curves.cost[:-1].argmin(axis=0))
    below = np.maximum(np.floor(bests[:, None] / bases), 1)
    tried = np.stack([np.ones(below.shape), below, below + 1], axis=1)
    found = np.array([curves.cost_at(task, each * bases) for task, each in enumerate(tried)])
    every_time, least, never = found[:, 0].T, found.min(axis=1).T, curves.cost[-1]
    chosen = np.take_along_axis(tried, found.argmin(axis=1)[:, None], axis=1)[:, 0].T
    multiples = np.where(never <= least * (1 + 1e-6), np.inf, chosen)
    costs = np.minimum(never, least)
    extra = np.where(np.isfinite(costs), every_time, np.inf) - np.where(
        np.isfinite(costs), costs, 0
    )
    pace = np.arange(len(bases)), extra.argmin(axis=1)
    multiples[pace], costs[pace] = 1, every_time[pace]
    return multiples, costs


def best_stops(curves: Curves, setup_cost: float, count: int = 400) -> SharedShutdowns:
    alone = (curves.cost + setup_cost / curves.intervals).min(axis=0)
    idle, nowhere = float(curves.cost[-1].sum()), np.full(len(alone), np.inf)
    # An interval at which no job is ever done stands in the tables as never.
    usable = np.isfinite(curves.intervals) & np.isfinite(curves.cost)
    if not usable.any():
        return SharedShutdowns(np.inf, nowhere, idle, float(alone.sum()))
    bests = pick(curves.intervals, np.where(usable, curves.cost, np.inf).argmin(axis=0))
    longest = np.where(usable, curves.intervals, 0).max(axis=0)
    bases = np.geomspace(bests[usable.any(axis=0)].min() / 4, longest.max(), count)
    # A job's longest allowed interval, or a whole fraction of it, is often the best base.
    limited = np.unique(longest[np.isinf(curves.cost[-1]) & (longest > 0)])[:20]
    bases = np.sort(np.append(bases, limited * (1 - 1e-9) / np.arange(1, 7)[:, None]))
    for _ in range(2):
        multiples, costs = _best_multiples(curves, bases)
        totals = setup_cost / bases + costs.sum(axis=1)
        best = int(totals.argmin())
        result = SharedShutdowns(
            float(bases[best]), multiples[best], float(totals[best]), float(alone.sum())
        )
        bases = bases[best] * np.exp(np.linspace(-0.06, 0.06, 121))
    if np.isinf(min(idle, result.cost_rate)):
        return replace(result, base=np.nan, multiples=np.nan * nowhere, cost_rate=np.nan)
    if idle <= result.cost_rate:
        return replace(result, base=np.inf, multiples=nowhere, cost_rate=idle)
    return result


def share_shutdowns(tasks: Sequence[Task], setup_cost: float) -> SharedShutdowns:
    """Choose how often a line stops, and at which of those stops each job is done.

    On a shared calendar, age replacement becomes block replacement.

    Parameters
    ----------
    tasks : sequence of (Policy, Economics)
        One pair for each job, with single numbers for parameters.
    setup_cost : float
        The cost of one stop, however many jobs are done in it.

    Returns
    -------
    SharedShutdowns
        The `base` interval between stops, the `multiples` of it at which the jobs are done,
        their total `cost_rate`, and the `separate_cost_rate` without sharing.

    Examples
    --------
    >>> import pmcore as pm
    >>> policy = pm.MinimalRepair(pm.Weibull(2, 1))
    >>> prices = [pm.Economics(preventive_cost=15, corrective_cost=c) for c in (10320, 168)]
    >>> pm.share_shutdowns([(policy, each) for each in prices], setup_cost=40).multiples.tolist()
    [1.0, 4.0]
    """
    tasks = [
        (on_a_calendar(policy), prices) for policy, prices in checked("share_shutdowns", tasks)
    ]
    setup_cost = one_number("The cost of a stop", setup_cost, NON_NEGATIVE)
    found = best_stops(curves_of(tasks), setup_cost, count=3000)
    rates = (
        evaluate(*task, multiple * found.base).cost_rate
        for task, multiple in zip(tasks, found.multiples, strict=True)
    )
    return replace(found, cost_rate=setup_cost / found.base + sum(rates))
