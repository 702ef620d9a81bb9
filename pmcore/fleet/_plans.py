"""An interval for every row of a fleet, and what the rows then do in a year."""

from typing import Any, NamedTuple

import numpy as np

from pmcore.arrays import Floats
from pmcore.economics import Performance
from pmcore.scenario import Scenario


class Plan(NamedTuple):
    """An interval for every row, and what all the units of that row then do in a year."""

    interval: Floats
    cost: Floats
    downtime_hours: Floats
    """The yearly downtime, including the hours spent failed and unnoticed."""
    breakdowns: Floats
    answered: Any
    """False for a row on which nothing can be advised, and which stays as it is."""


class ScoredPlan(Plan):
    """A plan that remembers two more of its figures, so that no row is scored twice."""

    hidden_hours: Floats
    spending: Floats
    """The yearly spending on checks and planned jobs."""

    @property
    def figures(self) -> Floats:
        return np.stack([*self[:4], self.hidden_hours, self.spending])


FIGURES = 6
"""A table of figures has the interval, cost, downtime, breakdowns, hidden hours and spending."""


def figures_of(batch: Scenario, interval: Floats, result: Performance) -> Floats:
    """The table of a batch's figures, with a column for each of its rows."""
    more = batch.hidden_hours(result), batch.a_year(result.planned_cost_rate)
    return np.reshape(np.broadcast_arrays(interval, *batch.yearly(result), *more), (FIGURES, -1))


def plan_of(figures: Floats, answered: Any) -> ScoredPlan:
    interval, cost, downtime, breakdowns, hidden, spending = figures
    plan = ScoredPlan(interval, cost, downtime, breakdowns, answered)
    plan.hidden_hours, plan.spending = hidden, spending
    return plan
