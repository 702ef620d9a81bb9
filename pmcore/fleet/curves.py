"""Each task's cost over a wide range of intervals, tabulated once for the budget and shutdowns."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from pmcore.arrays import Floats, Values
from pmcore.criteria import Cost
from pmcore.economics import Economics, evaluate
from pmcore.errors import InputError
from pmcore.optimum import optimise
from pmcore.planning.single import require_one
from pmcore.policies import Policy

Task = tuple[Policy, Economics]
_CLOSE, _BELOW, _ABOVE = 0.5, 3.2, 3.8
"""Intervals lie at e^(0.5 sinh x) times the best, for even steps of x between these."""


class Curves(NamedTuple):
    """A column for each task. The rows run from short intervals to long, and the last is never."""

    intervals: Floats
    planned: Floats
    cost: Floats
    """Infinite where a limit bars the interval."""

    def of(self, tasks: Any) -> "Curves":
        return Curves(*(table[:, tasks] for table in self))

    def cost_at(self, task: int, intervals: Floats) -> Floats:
        """The cost at each interval, by interpolation.

        It is infinite where the limits bar the interval.
        """
        known, cost = np.log(self.intervals[:-1, task]), self.cost[:-1, task]
        logs = np.interp(np.log(intervals), known, np.log(cost + 1e-300), np.inf, np.inf)
        # Between two intervals of which one is barred, the interpolation has no value.
        return np.asarray(np.exp(np.fmin(logs, np.inf)))


def tabulate(policy: Policy, economics: Economics, count: int, also: Values = np.nan) -> Curves:
    """Tabulate the cost of one policy, whose parameters may be arrays.

    `also` is among the intervals.
    """
    return _around(optimise(policy, economics, Cost()).interval, policy, economics, count, also)


def _around(best: Values, policy: Policy, economics: Economics, count: int, also: Values) -> Curves:
    """A table of costs whose intervals include `best` and are closest together around it."""
    best, mean = np.atleast_1d(best), policy.clock.mean
    centre = np.where(best == 0, 1e-3 * mean, np.where(np.isfinite(best), best, mean))
    steps = (_BELOW + _ABOVE) / count * np.arange(-round(count * 0.45), round(count * 0.55))
    intervals = centre * np.exp(_CLOSE * np.sinh(steps))[:, None]
    intervals = np.vstack([intervals, np.where(np.isfinite(also), also, centre) + 0 * centre])
    longest, may_stop = policy.limits or (np.inf, True)
    intervals = np.vstack([np.minimum(np.sort(intervals, axis=0), longest), np.inf + centre])
    result = evaluate(policy, economics, intervals)
    cost = np.array(result.cost_rate)
    cost[-1] = np.where(may_stop, cost[-1], np.inf)
    # An age that hardly any part reaches is no maintenance by another name.
    idle = (result.cycle.preventive_jobs + result.cycle.checks < 1e-4) & may_stop
    tables = (intervals, result.planned_cost_rate, cost)
    return Curves(*(np.where(idle, table[-1], table) for table in tables))


def checked(name: str, tasks: Sequence[Task]) -> list[Task]:
    try:
        pairs = [(policy, economics) for policy, economics in tasks]
    except (TypeError, ValueError):
        pairs = []
    if not pairs:
        raise InputError(f"{name} needs a list of one or more (policy, economics) pairs.")
    for policy, economics in pairs:
        require_one(name, policy, Policy)
        require_one(name, economics, Economics)
    return pairs


def curves_of(tasks: Sequence[Task]) -> Curves:
    each = [tabulate(*task, count=600 if len(tasks) < 100 else 160) for task in tasks]
    return Curves(*(np.hstack(tables) for tables in zip(*each, strict=True)))
