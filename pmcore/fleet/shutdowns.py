"""Jobs that share the stops of one line."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from pmcore.arrays import Floats
from pmcore.economics import evaluate
from pmcore.errors import NON_NEGATIVE
from pmcore.fleet.curves import Curves, Task, checked, curves_of
from pmcore.planning.single import one_number
from pmcore.policies import AgeReplacement, BlockReplacement, InService, Policy


@dataclass(frozen=True)
class SharedShutdowns:
    base: float
    """The interval between stops; infinite if no stop pays."""
    multiples: Floats
    """Each job is done at every so many stops. Infinite for one that is best left undone."""
    cost_rate: float
    separate_cost_rate: float
    """If each job had stops of its own, at its own best interval."""


def on_a_calendar(policy: Policy) -> Policy:
    if isinstance(policy, InService):
        return replace(policy, policy=on_a_calendar(policy.policy))
    return BlockReplacement(policy.life) if isinstance(policy, AgeReplacement) else policy


def _best_multiples(curves: Curves, bases: Floats) -> tuple[Floats, Floats]:
    """For each base and task, the best multiple and its cost, with at least one multiple of 1."""
    count = curves.cost.shape[1]
    multiples, costs, every_time = np.empty((3, len(bases), count))
    for task in range(count):
        best = curves.intervals[curves.cost[:-1, task].argmin(), task]
        below = np.maximum(np.floor(best / bases), 1)
        tried = np.stack([np.ones(len(bases)), below, below + 1])
        found = curves.cost_at(task, tried * bases)
        every_time[:, task], least, never = found[0], found.min(axis=0), curves.cost[-1, task]
        chosen = np.take_along_axis(tried, found.argmin(axis=0)[None], axis=0)[0]
        multiples[:, task] = np.where(never <= least * (1 + 1e-6), np.inf, chosen)
        costs[:, task] = np.minimum(never, least)
    extra = np.where(np.isfinite(costs), every_time, np.inf) - np.where(
        np.isfinite(costs), costs, 0
    )
    pace = np.arange(len(bases)), extra.argmin(axis=1)
    multiples[pace], costs[pace] = 1, every_time[pace]
    return multiples, costs


def best_stops(curves: Curves, setup_cost: float, count: int = 400) -> SharedShutdowns:
    alone = (curves.cost + setup_cost / curves.intervals).min(axis=0)
    bests = np.take_along_axis(curves.intervals, curves.cost[:-1].argmin(axis=0)[None], axis=0)
    longest = curves.intervals[-2]
    bases = np.geomspace(bests.min() / 4, longest.max(), count)
    # A job's longest allowed interval, or a whole fraction of it, is often the best base.
    limited = np.unique(longest[np.isinf(curves.cost[-1])])[:20]
    bases = np.sort(np.append(bases, limited * (1 - 1e-9) / np.arange(1, 7)[:, None]))
    for _ in range(2):
        multiples, costs = _best_multiples(curves, bases)
        totals = setup_cost / bases + costs.sum(axis=1)
        best = int(totals.argmin())
        result = SharedShutdowns(
            float(bases[best]), multiples[best], float(totals[best]), float(alone.sum())
        )
        bases = bases[best] * np.exp(np.linspace(-0.06, 0.06, 121))
    if (idle := float(curves.cost[-1].sum())) <= result.cost_rate:
        return replace(result, base=np.inf, multiples=np.full(len(alone), np.inf), cost_rate=idle)
    return result


def share_shutdowns(tasks: Sequence[Task], setup_cost: float) -> SharedShutdowns:
    """The base interval, and whole multiples of it, with the least total cost rate.

    On a shared calendar, age replacement becomes block replacement.

    >>> import pmcore as pm
    >>> policy = pm.MinimalRepair(pm.Weibull(2, 1))
    >>> prices = [pm.Economics(preventive_cost=15, corrective_cost=c) for c in (10320, 168)]
    >>> share_shutdowns([(policy, each) for each in prices], setup_cost=40).multiples.tolist()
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
