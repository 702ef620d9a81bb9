"""The budget and the shutdowns of a register, with intervals in years and money a year."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from pmcore.arrays import Floats
from pmcore.errors import InputError
from pmcore.fleet.budget import Frontier
from pmcore.fleet.curves import Curves, tabulate
from pmcore.fleet.shutdowns import SharedShutdowns, best_stops, on_a_calendar
from pmcore.fleet.totals import Fleet, Plan
from pmcore.plan import Job, dated_jobs, even_ages
from pmcore.scenario.kinds import KINDS
from pmcore.search import pick
from pmcore.sheets import Sheet

_INTERVALS = 120
_FEW_ROWS = 60


def _curves(
    fleet: Fleet, wanted: Any, calendar: bool = False, longest: Floats | None = None
) -> Curves:
    tables = np.zeros((3, _INTERVALS + 2, len(fleet.assets)))
    for rows, batch in fleet.each_batch():
        if len(chosen := np.flatnonzero(wanted[rows])):
            served = (
                batch.served if longest is None else replace(batch.served, longest=longest[rows])
            )
            policy, rows = (
                (on_a_calendar(served) if calendar else served).take(chosen),
                rows[chosen],
            )
            found = tabulate(
                policy, batch.economics.take(chosen), _INTERVALS, fleet.allowed_today[rows]
            )
            use, yearly = batch.use[chosen], batch.a_year(1.0)[chosen]
            tables[:, :, rows] = found.intervals / use, found.planned * yearly, found.cost * yearly
    return Curves(*tables)


class Cut(NamedTuple):
    plan: Plan
    spending: float
    alike: Plan
    """Every free row's planned spending changed by the same share instead."""
    moves: list[str]
    """What happens to each row's interval: "Stretch", "Shorten", "Stop", "Start" or "Keep"."""


@dataclass(frozen=True, eq=False)
class Budget:
    """Protective devices keep today's tests, unless they are `freed`."""

    fleet: Fleet
    freed: bool = False

    @cached_property
    def protected(self) -> Any:
        return self.fleet.protective & (not self.freed)

    @cached_property
    def _use(self) -> Floats:
        return self.fleet.column("use")

    @cached_property
    def frontier(self) -> Frontier:
        curves = _curves(self.fleet, np.ones(len(self.fleet.assets), bool))
        today = np.isclose(
            curves.intervals, self.fleet.allowed_today / self._use, rtol=1e-9, atol=0
        )
        held = self.protected & today.any(axis=0)
        return Frontier(curves._replace(cost=np.where(held & ~today, np.inf, curves.cost)))

    @property
    def today(self) -> float:
        return float(self.fleet.planned_today.sum())

    @property
    def least(self) -> float:
        return self.frontier.least

    @property
    def best(self) -> float:
        """The spending beyond which more buys nothing."""
        return float(self.frontier.steps.spending[-1])

    def total_at(self, spending: Any) -> Floats:
        steps = self.frontier.steps
        return np.asarray(np.interp(spending, steps.spending, steps.cost))

    def within(self, budget: float) -> Cut:
        """A budget that is too small is raised to the least that would do."""
        budget = max(budget, self.least)
        few = len(self.fleet.assets) <= _FEW_ROWS
        shared = self.frontier.share(budget, branchings=2 * few, within=2e-3)
        plan = self.fleet.plan_at(shared.intervals * self._use)
        new, old = plan.interval, self.fleet.today.interval
        cases = {
            "Keep": np.isclose(new, old, rtol=1e-6, atol=0),
            "Stop": np.isinf(new),
            "Start": np.isinf(old),
            "Stretch": new > old,
        }
        moves = np.select(list(cases.values()), list(cases), "Shorten").tolist()
        alike = self.fleet.plan_at(self._alike(min(budget, self.best)) * self._use)
        return Cut(plan, shared.planned_cost_rate, alike, moves)

    def to_sheet(self, cut: Cut) -> Sheet:
        fleet, plan, today = self.fleet, cut.plan, self.fleet.today
        columns = {
            "Today's interval": today.interval,
            "Interval within the budget": plan.interval,
            "Added cost a year": plan.cost - today.cost,
            "Added breakdowns a year": plan.breakdowns - today.breakdowns,
            "Added downtime hours a year": fleet.stopped_hours(plan) - fleet.stopped_hours(today),
            "Chance of being dead when needed, today": fleet.dead_share(today),
            "Chance of being dead when needed, then": fleet.dead_share(plan),
        }
        figures = np.column_stack(list(columns.values())).tolist()
        rows = [
            [asset.row, asset.scenario.name, asset.scenario.unit, move, *numbers]
            for asset, move, numbers in zip(fleet.assets, cut.moves, figures, strict=True)
        ]
        return Sheet("Budget", ["Row", "Name", "Unit", "Change", *columns], rows)

    @cached_property
    def _reach(self) -> tuple[Any, Any, Floats]:
        """Each row's first and last option, and its spending, made to fall from one to the next."""
        _, planned, cost = self.frontier.curves
        allowed = np.isfinite(cost)
        last = len(cost) - 1 - allowed[::-1].argmax(axis=0)
        return allowed.argmax(axis=0), last, np.minimum.accumulate(planned, axis=0)

    def _alike(self, budget: float) -> Floats:
        (first, last, planned), today = self._reach, self.fleet.planned_today
        least, most = pick(planned, last), pick(planned, first)
        low, high = 0.0, 10.0
        for _ in range(30):
            share = (low + high) / 2
            low, high = (
                (share, high)
                if np.clip(share * today, least, most).sum() <= budget
                else (low, share)
            )
        wanted = np.clip(low * today, least, most)
        after = np.clip((planned > wanted).sum(axis=0), first, last)
        before = np.maximum(after - 1, first)
        gap = pick(planned, before) - pick(planned, after)
        along = np.divide(wanted - pick(planned, after), gap, out=np.zeros(len(gap)), where=gap > 0)
        rare, often = (1 / pick(self.frontier.curves.intervals, rows) for rows in (after, before))
        with np.errstate(divide="ignore"):
            return np.asarray(1 / (rare + np.clip(along, 0, 1) * (often - rare)))


class Line(NamedTuple):
    name: str
    rows: list[int]
    stop_cost: float
    stops: SharedShutdowns

    @property
    def saving(self) -> float:
        saving = self.stops.separate_cost_rate - self.stops.cost_rate
        # Both costs are read from tables, which are no finer than this.
        return saving if abs(saving) > 1e-3 * self.stops.cost_rate else 0.0


def lines_of(fleet: Fleet, lines: Mapping[int, str], stop_costs: Mapping[str, float]) -> list[Line]:
    """Those with a cost of a stop, by their saving. No device is tested less than today."""
    members: dict[str, list[int]] = {}
    for place, asset in enumerate(fleet.assets):
        if (line := lines.get(asset.row, "")) in stop_costs:
            members.setdefault(line, []).append(place)
    wanted = np.isin(
        np.arange(len(fleet.assets)), [row for rows in members.values() for row in rows]
    )
    held = fleet.protective & np.isfinite(fleet.allowed_today)
    curves = _curves(
        fleet, wanted, True, np.where(held, fleet.allowed_today, fleet.column("longest"))
    )
    found = []
    for done, (name, rows) in enumerate(members.items()):
        found.append(
            Line(name, rows, stop_costs[name], best_stops(curves.of(rows), stop_costs[name]))
        )
        if fleet.progress and done % 100 == 99:
            fleet.progress(done / len(members))
    return sorted(found, key=lambda line: -line.saving)


def lines_sheet(fleet: Fleet, lines: Sequence[Line]) -> Sheet:
    header = [
        "Line",
        "Name",
        "Months between stops",
        "Done at every so many stops",
        "Line's saving a year",
    ]
    rows = [
        [line.name, fleet.assets[row].scenario.name, 12 * line.stops.base, multiple, line.saving]
        for line in lines
        for row, multiple in zip(line.rows, line.stops.multiples.tolist(), strict=True)
    ]
    return Sheet("Shutdowns", header, rows)


def stop_dates(fleet: Fleet, line: Line, start: date, years: float) -> list[Job]:
    """Each stop, named with the jobs that are done at it."""
    if line.stops.base > years:
        raise InputError(f"'{line.name}' has no stop within the plan. Plan for more years.")
    stops = dated_jobs(even_ages(line.stops.base, years), 1, start, years, "Stop", line.name)
    assets = [fleet.assets[row].scenario for row in line.rows]
    titles = [f"{KINDS[s.kind].verb.lower()} {s.name}" for s in assets]

    def due(number: int) -> str:
        pairs = zip(titles, line.stops.multiples.tolist(), strict=True)
        return "; ".join(title for title, multiple in pairs if number % multiple == 0)

    return [stop._replace(title=f"Stop {line.name}: {due(stop.number)}") for stop in stops]
