"""Where a cut in planned spending hurts least."""

import heapq
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from pmcore.arrays import Floats, _short_repr
from pmcore.errors import NON_NEGATIVE, InputError
from pmcore.fleet.curves import Curves, Task, checked, curves_of
from pmcore.planning.single import one_number
from pmcore.search import pick
from pmcore.text import figure


@dataclass(frozen=True)
class SharedBudget:
    intervals: Floats
    cost_rate: float
    planned_cost_rate: float
    marginal_value: float
    """By how much the total falls for one more unit of budget."""

    def __repr__(self) -> str:
        return _short_repr(self, "intervals", "cost_rate", "planned_cost_rate")


class _Steps(NamedTuple):
    """The changes of interval that more budget would buy, with the best value for money first.

    Each moves one task along the lower convex hull of its total cost against its planned spending.
    """

    start: Any
    task: Any
    to: Any
    value: Floats
    spending: Floats
    cost: Floats
    """`spending` and `cost` are the fleet's totals before any move, and after each."""


def _steps(planned: Floats, cost: Floats) -> _Steps:
    tasks = np.arange(cost.shape[1])
    allowed = np.isfinite(cost)
    least = np.where(allowed, planned, np.inf).min(axis=0)
    start = at = np.where(allowed & (planned <= least), cost, np.inf).argmin(axis=0)
    order = np.argsort(np.where(allowed, planned, np.inf), axis=0, kind="stable")
    # Andrew's monotone chain, for all the tasks at once.
    hull, size = np.zeros(cost.shape, int), np.ones(len(tasks), int)
    hull[0] = start
    for row in order:
        at = pick(hull, size - 1)
        live = np.flatnonzero(pick(cost, row) < pick(cost, at))
        doubtful = live[size[live] > 1]
        while len(doubtful):
            a, b, c = (
                hull[size[doubtful] - 2, doubtful],
                hull[size[doubtful] - 1, doubtful],
                row[doubtful],
            )
            (xa, xb, xc), (ya, yb, yc) = (table[[a, b, c], doubtful] for table in (planned, cost))
            doubtful = doubtful[(yb - ya) * (xc - xb) >= (yc - yb) * (xb - xa)]
            size[doubtful] -= 1
            doubtful = doubtful[size[doubtful] > 1]
        hull[size[live], live] = row[live]
        size[live] += 1
    place, task = np.nonzero(np.arange(1, len(hull))[:, None] < size)
    before, to = hull[place, task], hull[place + 1, task]
    spent, saved = planned[to, task] - planned[before, task], cost[before, task] - cost[to, task]
    value = saved / np.maximum(spent, 1e-300 + 1e-200 * saved)
    best = np.argsort(-value, kind="stable")
    spending = least.sum() + np.append(0, np.cumsum(spent[best]))
    # Summed from the best plan backwards, so that one vast cost does not drown the rest.
    totals = cost.min(axis=0).sum() + np.append(np.cumsum(saved[best][::-1])[::-1], 0)
    return _Steps(start, task[best], to[best], value[best], spending, totals)


@dataclass(frozen=True, eq=False)
class Frontier:
    """The least total cost at every budget."""

    curves: Curves

    @cached_property
    def steps(self) -> _Steps:
        return _steps(self.curves.planned, self.curves.cost)

    @property
    def least(self) -> float:
        return float(self.steps.spending[0])

    def _taken(self, budget: float) -> tuple[Any, int]:
        """Each task's row after all the moves that the budget pays for, and how many those are."""
        steps = self.steps
        count = max(int(np.searchsorted(steps.spending, budget, "right")) - 1, 0)
        rows = steps.start.copy()
        rows[steps.task[:count]] = steps.to[:count]
        return rows, count

    def _topped_up(self, rows: Any, budget: float) -> Any:
        """Spend the budget that is left over on the changes of interval that save most."""
        _, planned, cost = self.curves
        rows = rows.copy()
        for _ in range(3):
            extra = planned - pick(planned, rows)
            gains = np.where(
                extra <= budget - pick(planned, rows).sum(), pick(cost, rows) - cost, 0
            )
            row, task = np.unravel_index(gains.argmax(), gains.shape)
            if gains[row, task] <= 0:
                break
            rows[task] = row
        return rows

    def _halves(self, move: int, rows: Any) -> list["Frontier"]:
        """Split the problem in two at a move that the budget cannot pay for.

        That move's task must spend less than halfway to it in one half, and more in the other.
        """
        task, (_, planned, cost) = self.steps.task[move], self.curves
        middle = planned[[rows[task], self.steps.to[move]], task].mean()
        halves = []
        for barred in (planned[:, task] > middle, planned[:, task] <= middle):
            held = cost.copy()
            held[barred, task] = np.inf
            halves.append(Frontier(self.curves._replace(cost=held)))
        return halves

    def rows_within(self, budget: float, branchings: int = 0, within: float = 2e-4) -> Any:
        """Each task's row of the curves in the best plan within the budget.

        Branch and bound stops after `branchings` splits, or when the total is `within` that share
        of the least possible.
        """
        best, lowest = self.steps.start, np.inf
        queue = [(0.0, 0, self)]
        for turn in range(branchings + 1):
            if not queue or queue[0][0] >= lowest * (1 - within):
                break
            _, _, node = heapq.heappop(queue)
            rows, count = node._taken(budget)
            found = self._topped_up(rows, budget)
            if (total := pick(self.curves.cost, found).sum()) < lowest:
                best, lowest = found, total
            if turn < branchings and node._bound(budget) < lowest * (1 - within):
                for side, half in enumerate(node._halves(count, rows)):
                    if half.least <= budget:
                        heapq.heappush(queue, (half._bound(budget), 2 * turn + side + 1, half))
        return best

    def _bound(self, budget: float) -> float:
        return float(np.interp(budget, self.steps.spending, self.steps.cost))

    def share(self, budget: float, branchings: int = 0, within: float = 2e-4) -> SharedBudget:
        if budget < self.least * (1 - 1e-9):
            raise InputError(
                f"The budget is too small: the least that would do is {figure(self.least)}."
            )
        rows = self.rows_within(budget, branchings, within)
        intervals, planned, cost = (pick(table, rows) for table in self.curves)
        value = np.append(self.steps.value, 0.0)[self._taken(budget)[1]]
        return SharedBudget(intervals, float(cost.sum()), float(planned.sum()), float(value))


def share_budget(tasks: Sequence[Task], budget: float) -> SharedBudget:
    """Choose the intervals with the least total cost while planned spending keeps to a budget.

    Parameters
    ----------
    tasks : sequence of (Policy, Economics)
        One pair for each job, with single numbers for parameters.
    budget : float
        The most that checks and planned jobs may cost, per unit of time.

    Returns
    -------
    SharedBudget
        The `intervals`, their total `cost_rate` and `planned_cost_rate`, and the
        `marginal_value` of one more unit of budget.

    Examples
    --------
    >>> import pmcore as pm
    >>> prices = pm.Economics(preventive_cost=1, corrective_cost=4)
    >>> task = pm.MinimalRepair(pm.Weibull(2, 1)), prices
    >>> pm.share_budget([task, task], budget=2).intervals.round(1).tolist()
    [1.0, 1.0]
    """
    tasks = checked("share_budget", tasks)
    budget = one_number("The budget", budget, NON_NEGATIVE)
    return Frontier(curves_of(tasks)).share(budget, branchings=24 if len(tasks) < 100 else 2)
