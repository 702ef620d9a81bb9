"""A whole register at once: each row's best interval, and what the fleet would save."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from pmcore.arrays import Floats, Values
from pmcore.economics import cycle_at
from pmcore.errors import InputError
from pmcore.fleet.register import Asset
from pmcore.forms import Choice, Number
from pmcore.optimum import verdict_of
from pmcore.scenario import Scenario
from pmcore.scenario.kinds import GOALS, KINDS
from pmcore.sheets import Sheet

PLANNER_DAYS = {
    "weekly": 7.0,
    "monthly": 365 / 12,
    "quarterly": 365 / 4,
    "half-yearly": 365 / 2,
    "yearly": 365.0,
}
_ROWS_AT_ONCE = 250


class Plan(NamedTuple):
    """An interval for every row, and what all the units of that row then do in a year."""

    interval: Floats
    cost: Floats
    downtime_hours: Floats
    breakdowns: Floats
    answered: Any
    """False where the goal has no answer for a row, which then keeps today's interval."""


@dataclass
class Fleet:
    """`shared` gives the goal, and the target and breakdown weight for rows that have none."""

    assets: Sequence[Asset]
    shared: Scenario
    progress: Callable[[float], object] | None = None

    def __post_init__(self) -> None:
        if not self.assets:
            raise InputError("No row of the register could be used.")

    @cached_property
    def quantities(self) -> Floats:
        return np.array([asset.quantity for asset in self.assets])

    @cached_property
    def _batches(self) -> list[tuple[Any, Scenario]]:
        """Rows with the same kind and families, as single scenarios with arrays for inputs."""
        declared = Scenario.declared()
        choices = [name for name in declared if isinstance(declared[name], Choice)]
        alike: dict[tuple[str, ...], list[int]] = {}
        for row, asset in enumerate(self.assets):
            own = asset.scenario
            alike.setdefault((own.kind, own.family, own.pf_family), []).append(row)
        batches = []
        for members in alike.values():
            for start in range(0, len(members), _ROWS_AT_ONCE):
                rows = members[start : start + _ROWS_AT_ONCE]
                assets = [self.assets[row] for row in rows]
                values = {name: getattr(assets[0].scenario, name) for name in choices}
                for name in (name for name in declared if isinstance(declared[name], Number)):
                    values[name] = np.array([self._value(asset, name) for asset in assets])
                # Any unit but hours reads its use from the array, whatever each row counts in.
                values |= {"unit": "cycles", "use_per_year": [a.scenario.use for a in assets]}
                batches.append((np.array(rows), Scenario(**values)))
        return batches

    def _value(self, asset: Asset, name: str) -> Any:
        borrowed = name in ("target", "breakdown_weight") and name not in asset.gives
        return getattr(self.shared if borrowed else asset.scenario, name)

    def _each_batch(self) -> Iterator[tuple[Any, Scenario]]:
        done = 0
        for rows, batch in self._batches:
            yield rows, batch
            done += len(rows)
            if self.progress and len(self.assets) > _ROWS_AT_ONCE:
                self.progress(done / len(self.assets))

    def _plan(self, intervals: Floats) -> Plan:
        answered = ~np.isnan(intervals)
        intervals = (
            intervals if answered.all() else np.where(answered, intervals, self.today.interval)
        )
        yearly = np.empty((3, len(self.assets)))
        for rows, batch in self._batches:
            yearly[:, rows] = batch.yearly(batch.at(intervals[rows]))
        cost, downtime, breakdowns = yearly * self.quantities
        return Plan(intervals, cost, downtime, breakdowns, answered)

    @cached_property
    def today(self) -> Plan:
        return self._plan(np.array([asset.scenario.today_interval for asset in self.assets]))

    def _optima(self, goal: str, with_band: bool) -> Floats:
        found = np.full((3, len(self.assets)), np.nan)
        for rows, batch in self._each_batch():
            if goal in batch.goals:
                best = batch.best(goal)
                found[0, rows] = best.interval
                if with_band:
                    found[1:, rows] = best.band
                found[:, rows[batch.indifferent(goal)]] = np.nan
        return found

    @cached_property
    def _chosen(self) -> Floats:
        return self._optima(self.shared.goal, with_band=True)

    @cached_property
    def best(self) -> Plan:
        return self._plan(self._chosen[0])

    @property
    def bands(self) -> Floats:
        return self._chosen[1:]

    def under(self, goal: str) -> Plan:
        return self.best if goal == self.shared.goal else self._plan(self._optima(goal, False)[0])

    @np.errstate(invalid="ignore")
    def savings(self, plan: Plan) -> Floats:
        return np.where(plan.cost == self.today.cost, 0.0, self.today.cost - plan.cost)

    @cached_property
    def findings(self) -> list[str]:
        today, best, (low, high) = self.today.interval, self.best.interval, self.bands
        cases = {
            "No answer": ~self.best.answered,
            "Needless": np.isinf(best) & np.isfinite(today),
            "Too often": today < low,
            "Too rarely": today > high,
        }
        return list(np.select(list(cases.values()), list(cases), "About right").tolist())

    @cached_property
    def ranking(self) -> list[int]:
        """The rows, from the largest saving down."""
        return list(np.argsort(-self.savings(self.best), kind="stable").tolist())

    def snapped(self, days: Sequence[float]) -> Plan:
        """The best of a planner's intervals for each row, by the goal and not by nearness.

        A row that is best left alone stays so. One for which none of them meets its target keeps
        its exact interval, and is marked unanswered.
        """
        if not days or min(days) <= 0:
            raise InputError("Choose at least one interval to snap to, each above 0 days.")
        intervals, met = self.best.interval.copy(), np.ones(len(self.assets), bool)
        for rows, batch in self._each_batch():
            options: Values = np.array(days)[:, None] / 365 * batch.use
            cycle = cycle_at(batch.policy, options)
            scores = batch.criterion(self.shared.goal).score(options, cycle, batch.economics)
            wanted = self.best.answered[rows] & np.isfinite(intervals[rows])
            met[rows] = ~wanted | np.isfinite(scores.min(axis=0))
            chosen = options[scores.argmin(axis=0), np.arange(len(rows))]
            intervals[rows] = np.where(wanted & met[rows], chosen, intervals[rows])
        return self._plan(intervals)._replace(answered=met)

    def results_sheet(self, snapped: Plan | None = None) -> Sheet:
        best, savings = self.best, self.savings(self.best)
        header = ["Row", "Name", "Quantity", "Kind of maintenance", "Unit", "Finding", "Verdict"]
        columns = {
            "Today's interval": self.today.interval,
            "Best interval": np.where(best.answered, best.interval, np.nan),
            "Band from": self.bands[0],
            "Band to": self.bands[1],
            "Cost a year today": self.today.cost,
            "Cost a year at best": best.cost,
            "Saving a year": savings,
            "Downtime hours a year": best.downtime_hours,
            "Breakdowns a year": best.breakdowns,
        }
        if snapped:
            columns["Snapped interval"] = np.where(snapped.answered, snapped.interval, np.nan)
            columns["Rounding cost a year"] = savings - self.savings(snapped)
        rows = []
        for row in self.ranking:
            asset = self.assets[row]
            own, kind = asset.scenario, KINDS[asset.scenario.kind].label
            verdict = str(verdict_of(columns["Best interval"][row]))
            words = [
                asset.row,
                own.name,
                asset.quantity,
                kind,
                own.unit,
                self.findings[row],
                verdict,
            ]
            rows.append(words + [float(column[row]) for column in columns.values()])
        return Sheet("Assets", header + list(columns), rows)

    @cached_property
    def totals_sheet(self) -> Sheet:
        plans = {"Today": self.today} | {GOALS[goal].label: self.under(goal) for goal in GOALS}
        header = ["Chosen by", "Cost a year", "Saving a year", "Downtime hours a year"]
        rows = [
            [label]
            + [float(c.sum()) for c in (p.cost, self.savings(p), p.downtime_hours, p.breakdowns)]
            + [int((~p.answered).sum())]
            for label, p in plans.items()
        ]
        return Sheet("Totals", [*header, "Breakdowns a year", "Rows kept at today's"], rows)
