"""A whole register at once: each row's best interval, and what the fleet would save."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from pmcore.arrays import Floats, Values
from pmcore.errors import InputError
from pmcore.fleet.register import Asset
from pmcore.forms import Choice, Number
from pmcore.optimum import verdict_of
from pmcore.scenario import Scenario
from pmcore.scenario.kinds import GOALS, KINDS
from pmcore.sheets import Sheet, to_frame

if TYPE_CHECKING:
    import pandas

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
    """With the fleet's `hidden_hours` included."""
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
    def batches(self) -> list[tuple[Any, Scenario]]:
        """Rows with the same kind and families, as single scenarios with arrays for inputs."""
        declared = Scenario.declared()
        choices = [name for name in declared if isinstance(declared[name], Choice)]
        alike: dict[tuple[str, ...], list[int]] = {}
        for row, asset in enumerate(self.assets):
            own = asset.scenario
            alike.setdefault(
                (own.kind, own.today_kind, own.family, own.pf_family, own.modes), []
            ).append(row)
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
                values |= {"quantity": self.quantities[rows], "today_plan": "interval"}
                batches.append((np.array(rows), Scenario(**values)))
        return batches

    def _value(self, asset: Asset, name: str) -> Any:
        borrowed = (
            name in ("target", "breakdown_weight", "discount_percent") and name not in asset.gives
        )
        return getattr(self.shared if borrowed else asset.scenario, name)

    def each_batch(self) -> Iterator[tuple[Any, Scenario]]:
        """With the progress reported."""
        done = 0
        for rows, batch in self.batches:
            yield rows, batch
            done += len(rows)
            if self.progress and len(self.assets) > _ROWS_AT_ONCE:
                self.progress(done / len(self.assets))

    def column(self, name: str) -> Floats:
        """One of the scenarios' numbers, for every row."""
        values = np.empty(len(self.assets))
        for rows, batch in self.batches:
            values[rows] = getattr(batch, name)
        return values

    def plan_at(self, intervals: Floats) -> Plan:
        """A row with NaN keeps today's practice, or its longest allowed interval if shorter."""
        answered, yearly = ~np.isnan(intervals), np.empty((3, len(self.assets)))
        intervals = np.where(answered, intervals, self.allowed_today)
        for rows, batch in self.batches:
            yearly[:, rows] = batch.yearly(batch.scored(intervals[rows]))
        kept = ~answered & (intervals == self.today.interval)
        cost, downtime, breakdowns = np.where(kept, self.today[1:4], yearly)
        return Plan(intervals, cost, downtime, breakdowns, answered)

    @cached_property
    def _today(self) -> Floats:
        intervals = np.array([asset.scenario.today_interval for asset in self.assets])
        found = np.empty((5, len(self.assets)))
        for rows, batch in self.batches:
            result = batch.viewed_as(batch.practised).scored(intervals[rows])
            planned = batch.a_year(result.planned_cost_rate)
            found[:, rows] = batch.reached(intervals[rows]), *batch.yearly(result), planned
        return found

    @cached_property
    def today(self) -> Plan:
        interval, cost, downtime, breakdowns, _ = self._today
        return Plan(interval, cost, downtime, breakdowns, np.ones(len(cost), bool))

    @property
    def planned_today(self) -> Floats:
        """Spent on checks and planned jobs in a year."""
        return np.asarray(self._today[4])

    @cached_property
    def allowed_today(self) -> Floats:
        longest = self.column("longest")
        return np.minimum(self.today.interval, np.where(longest > 0, longest, np.inf))

    @cached_property
    def protective(self) -> Any:
        """The rows whose failures stay hidden, so that they can be dead when needed."""
        return np.array([KINDS[a.scenario.kind].behaviour == "hidden" for a in self.assets])

    def hidden_hours(self, plan: Plan) -> Floats:
        """Spent failed and unnoticed in a year."""
        hours = np.zeros(len(self.assets))
        for rows, batch in self.batches:
            if self.protective[rows[0]]:
                hours[rows] = batch.hidden_hours(batch.scored(plan.interval[rows]))
        return hours

    def stopped_hours(self, plan: Plan) -> Floats:
        return np.maximum(plan.downtime_hours - self.hidden_hours(plan), 0)

    def dead_share(self, plan: Plan) -> Floats:
        """A protective device's chance of being dead when needed; NaN for other rows."""
        hours = self.column("hours_per_year") * self.quantities
        return np.where(self.protective, self.hidden_hours(plan) / hours, np.nan)

    def tested_less(self, plan: Plan) -> Any:
        return self.protective & (plan.interval > self.today.interval * (1 + 1e-6))

    @cached_property
    def price_of_limits(self) -> Floats:
        """What each row's longest allowed interval adds to its yearly cost."""
        prices = np.zeros(len(self.assets))
        for rows, batch in self.batches:
            bound = (batch.longest > 0) & (self._chosen[0, rows] >= batch.longest * (1 - 1e-6))
            if bound.any():
                free = replace(batch, longest=0.0)
                cost = free.yearly(free.advice(self.shared.goal).performance).cost
                prices[rows] = np.where(bound, np.nan_to_num(self.best.cost[rows] - cost), 0)
        return prices

    def _optima(self, goal: str, with_band: bool) -> Floats:
        found = np.full((3, len(self.assets)), np.nan)
        for rows, batch in self.each_batch():
            if goal in batch.goals:
                best = batch.advice(goal)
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
        return self.plan_at(self._chosen[0])

    @property
    def bands(self) -> Floats:
        return self._chosen[1:]

    def under(self, goal: str) -> Plan:
        return self.best if goal == self.shared.goal else self.plan_at(self._optima(goal, False)[0])

    @np.errstate(invalid="ignore")
    def savings(self, plan: Plan) -> Floats:
        return np.where(plan.cost == self.today.cost, 0.0, self.today.cost - plan.cost)

    @cached_property
    def findings(self) -> list[str]:
        today, best, (low, high) = self.today.interval, self.best.interval, self.bands
        cases = {
            "No answer": ~self.best.answered,
            "Other kind": np.array([a.scenario.practised != a.scenario.kind for a in self.assets]),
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
        for rows, batch in self.each_batch():
            if self.shared.goal not in batch.goals:
                continue
            options: Values = np.array(days)[:, None] / 365 * batch.use
            scores = batch.criterion(self.shared.goal).score_at(
                batch.served, batch.economics, options
            )
            scores = np.where(options <= batch.service_span, scores, np.inf)
            wanted = self.best.answered[rows] & np.isfinite(intervals[rows])
            met[rows] = ~wanted | np.isfinite(scores.min(axis=0))
            chosen = options[scores.argmin(axis=0), np.arange(len(rows))]
            intervals[rows] = np.where(wanted & met[rows], chosen, intervals[rows])
        intervals = np.where(self.best.answered, intervals, np.nan)
        return self.plan_at(intervals)._replace(answered=met)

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
            "Downtime hours a year": self.stopped_hours(best),
            "Breakdowns a year": best.breakdowns,
            "Hours failed unnoticed a year": self.hidden_hours(best),
            "Chance of being dead when needed, today": self.dead_share(self.today),
            "Chance of being dead when needed, at best": self.dead_share(best),
            "Cost of its longest allowed interval a year": self.price_of_limits,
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
        plans = {"Today": self.today} | {
            GOALS[goal].label: self.under(goal) for goal in self.shared.offered_goals
        }
        header = ["Chosen by", "Cost a year", "Saving a year", "Downtime hours a year"]
        rows = [
            [label]
            + [
                float(c.sum())
                for c in (p.cost, self.savings(p), self.stopped_hours(p), p.breakdowns)
            ]
            + [int((~p.answered).sum()), float(self.hidden_hours(p).sum())]
            for label, p in plans.items()
        ]
        return Sheet(
            "Totals",
            [*header, "Breakdowns a year", "Rows kept at today's", "Hours failed unnoticed a year"],
            rows,
        )

    def to_frame(self) -> "pandas.DataFrame":
        """A row for each asset, from the largest saving down."""
        return to_frame(self.results_sheet())

    def totals_frame(self) -> "pandas.DataFrame":
        return to_frame(self.totals_sheet)
