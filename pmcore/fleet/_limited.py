"""Each row's cost against its interval, with whatever breaks one of its limits barred."""

from dataclasses import replace
from typing import Any

import numpy as np

from pmcore.arrays import Floats, Values
from pmcore.fleet._batches import Batch, part_of
from pmcore.fleet.curves import Curves, _around
from pmcore.fleet.shutdowns import on_a_calendar
from pmcore.fleet.totals import Fleet
from pmcore.scenario import Scenario
from pmcore.scenario.kinds import KINDS

_INTERVALS = 120


def empty_curves(fleet: Fleet) -> Floats:
    """The three tables of `Curves`, with every interval barred until a row is filled in."""
    tables = np.ones((3, _INTERVALS + 2, len(fleet.assets)))
    tables[2] = np.inf
    return tables


def limited_curves(batch: Scenario, best: Values, also: Values, longest: Values = np.inf) -> Curves:
    """A batch's cost curves in years and money a year, up to `longest` and including `also`."""
    latest = np.fmin(batch.latest_allowed, longest)
    served = replace(batch.served, longest=np.where(np.isfinite(latest), latest, 0.0))
    intervals, planned, cost = _around(best, served, batch.economics, _INTERVALS, also)
    if batch.floors.has_floors:
        # Too many stops can miss a least availability, as too few can.
        cost = np.where(batch.allows(intervals), cost, np.inf)
    if batch.schedule == "none":
        cost = np.where(np.isfinite(intervals) & np.isfinite(cost[-1]), np.inf, cost)
    return Curves(intervals / batch.use, batch.a_year(planned), batch.a_year(cost))


def calendar_batches(fleet: Fleet, wanted: Any) -> list[Batch]:
    """The wanted rows, each under the kind of maintenance that it becomes on a shared calendar."""
    return [
        (rows[wanted[rows]], _on_the_calendar(part_of(batch, wanted[rows])))
        for rows, batch in fleet.batches
        if wanted[rows].any()
    ]


def _on_the_calendar(batch: Scenario) -> Scenario:
    if (policy := on_a_calendar(batch.policy)) is batch.policy:
        return batch
    key = next(
        k for k, kind in KINDS.items() if type(kind.policy(batch, batch.life)) is type(policy)
    )
    return batch.having({"kind": key})
