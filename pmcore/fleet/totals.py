"""A whole register at once: the decision for each row, and what the fleet would save."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, cast

import numpy as np

from pmcore.arrays import Floats, Values
from pmcore.decision import Decision, _gathered, decide
from pmcore.errors import InputError
from pmcore.fleet._batches import ROWS_AT_ONCE, alone, batches_of, part_of
from pmcore.fleet._doubts import RowDecision, decided_alone, with_rows
from pmcore.fleet._plans import FIGURES, ScoredPlan, figures_of, plan_of
from pmcore.fleet._plans import Plan as Plan
from pmcore.fleet.register import Asset, Register, read_register
from pmcore.optimum import verdict_of
from pmcore.scenario import Scenario
from pmcore.scenario.kinds import GOALS, KINDS
from pmcore.scenario.provenance import missing, stake_is_open
from pmcore.sheets import Sheet, to_frame
from pmcore.text import counted, listing

if TYPE_CHECKING:
    import pandas

PLANNER_DAYS = {
    "weekly": 7.0,
    "monthly": 365 / 12,
    "quarterly": 365 / 4,
    "half-yearly": 365 / 2,
    "yearly": 365.0,
}
_MONEY_COLUMNS = {
    *("Cost a year today", "Cost a year at best", "Saving a year"),
    *("Cost of its limits a year", "Rounding cost a year"),
    *("Saving of a change, 90 % range from", "Saving of a change, 90 % range to"),
}
_DOUBTS_AT_ONCE = 20
_BREAKS_LIMITS = "Today's practice breaks its limits."

_STAKE_UNSAID = "Say how much of the time it must work, or that only money is at stake."


def _read_whole(table: "bytes | pandas.DataFrame") -> Register:
    """Read a register of which every row must be usable, so that no total silently lacks one."""
    register = read_register(table)
    if rejects := register.rejects:
        reasons = " ".join(f"Row {each.row} ({each.name}): {each.reason}" for each in rejects[:3])
        raise InputError(
            f"{counted(len(rejects), 'row')} cannot be used. {reasons} Correct the table, or use "
            "Fleet(read_register(table)) to go on with the other rows."
        )
    return register


@dataclass(init=False)
class Fleet:
    """Many assets at once: the decision for each row of a register, and the totals.

    `to_frame` gives a row for each asset, and `totals_frame` a row for each goal.

    Parameters
    ----------
    assets : DataFrame, bytes, Register or sequence of Asset
        A table with the columns of docs/registers.md, of which every row must be usable. To
        leave out the rows that are not, or to name columns, pass it through `read_register`.
    shared : Scenario, optional
        Gives the goal, and the reliability target, breakdown weight and discount rate for rows
        that have none. No cost, time or life is taken from it. By default the goal is the
        lowest cost.
    progress : callable, optional
        Is called now and then with the share of the rows solved.

    Attributes
    ----------
    decision : Decision
        What to do, with an entry for each row.
    today, best : Plan
        Each row's interval and yearly figures, today and under the decision.
    register : Register or None
        What was read, with its `notes` and `rejects`. None if assets were given.

    Examples
    --------
    >>> import pmcore as pm
    >>> import pandas as pd
    >>> parts = {"Name": ["Belt", "Seal"], "Shape": [2.5, 1], "Scale": [1000, 4000]}
    >>> fleet = pm.Fleet(pd.DataFrame(parts | {"Planned cost": 100, "Breakdown cost": 500}))
    >>> fleet.to_frame().set_index("Name")["Best interval"].round().to_dict()
    {'Belt': 493.0, 'Seal': inf}
    """

    assets: Sequence[Asset]
    shared: Scenario
    progress: Callable[[float], object] | None = None

    def __init__(
        self,
        assets: "Sequence[Asset] | Register | pandas.DataFrame | bytes",
        shared: Scenario | None = None,
        progress: Callable[[float], object] | None = None,
    ) -> None:
        self.register: Register | None = None
        if isinstance(assets, Sequence) and not isinstance(assets, bytes):
            self.assets = cast("Sequence[Asset]", assets)
        else:
            self.register = assets if isinstance(assets, Register) else _read_whole(assets)
            self.assets = self.register.assets
        self.shared = Scenario() if shared is None else shared
        self.progress = progress
        if not self.assets:
            raise InputError("No row of the register could be used.")
        if isinstance(self.assets[0], str | dict | Scenario):
            raise InputError("Fleet needs a DataFrame, a file's bytes or a register.")

    def __repr__(self) -> str:
        rows = self.register._summary if self.register else counted(len(self.assets), "row")
        return f"Fleet({rows}, goal={self.shared.goal!r})"

    @cached_property
    def quantities(self) -> Floats:
        return np.array([asset.quantity for asset in self.assets])

    @cached_property
    def batches(self) -> list[tuple[Any, Scenario]]:
        """Rows that are alike, as single scenarios with arrays for inputs."""
        return list(batches_of(self.assets, self.shared))

    def scenario_of(self, row: int) -> Scenario:
        """The row as it opens on the other pages: all its units, under the fleet's goal."""
        return alone(self.assets[row], self.shared)

    def each_batch(self) -> Iterator[tuple[Any, Scenario]]:
        """Go through the batches, and report the progress after each."""
        done = 0
        for rows, batch in self.batches:
            yield rows, batch
            done += len(rows)
            if self.progress and len(self.assets) > ROWS_AT_ONCE:
                self.progress(done / len(self.assets))

    def _for_each_row(self, of_batch: Callable[[Any, Scenario], Values], kind: type = float) -> Any:
        values: Any = np.empty(len(self.assets), kind)
        for rows, batch in self.batches:
            values[rows] = of_batch(rows, batch)
        return values

    def column(self, name: str) -> Floats:
        """One of the scenarios' numbers, for every row."""
        return np.asarray(self._for_each_row(lambda _, batch: getattr(batch, name)))

    @cached_property
    def _solved(self) -> dict[str, list[Decision]]:
        return {}

    def _decisions(self, goal: str) -> list[tuple[Any, Scenario, Decision]]:
        """Each batch, with its decision under a goal."""
        if goal not in self._solved:
            own = goal == self.shared.goal
            self._solved[goal] = [
                decide(batch if own else batch.having({"goal": goal}))
                for _, batch in self.each_batch()
            ]
        pairs = zip(self.batches, self._solved[goal], strict=True)
        return [(rows, batch, decision) for (rows, batch), decision in pairs]

    @cached_property
    def _joined(self) -> dict[str, Decision]:
        return {}

    def _decision_under(self, goal: str) -> Decision:
        if goal not in self._joined:
            best_fits = _gathered([(rows, d) for rows, _, d in self._decisions(goal)])
            self._joined[goal] = with_rows(best_fits, self._decided_alone(goal))
        return self._joined[goal]

    @cached_property
    def _failures_seen(self) -> dict[int, int]:
        """For each row whose life comes from records, the failures that it rests on."""
        seen = (asset.scenario.doubt and asset.scenario.failures_seen for asset in self.assets)
        return {row: count for row, count in enumerate(seen) if isinstance(count, int)}

    def _decided_alone(self, goal: str) -> dict[int, RowDecision]:
        """The decisions for the rows with doubt, which a batch knows only by their best fits."""
        found = {}
        for done, row in enumerate(self._failures_seen, 1):
            s = self.scenario_of(row)
            found[row] = decided_alone(s if goal == self.shared.goal else s.having({"goal": goal}))
            if self.progress and not done % _DOUBTS_AT_ONCE:
                self.progress(done / len(self._failures_seen))
        return found

    @cached_property
    def _unsure(self) -> Any:
        """The rows whose records cannot tell, and which therefore stay as they are."""
        return self.decision.action == "unsure"

    def _decision_of(self, row: int) -> Decision:
        """One row's decision, without its optimum."""
        s = self.scenario_of(row)
        return Decision(**decided_alone(s)._asdict(), _scenario=s)

    @cached_property
    def _saving_range(self) -> Floats:
        """The ends of each row's counted saving. They are equal where it is not in doubt."""
        ends = np.array(self.decision.saving_range)
        ranged = (self.decision.action == "change") & ~np.isnan(ends).any(axis=0)
        return np.where(ranged, ends, self.savings(self.best))

    @cached_property
    def decision(self) -> Decision:
        """What to do, with an entry for each row. Each is what `decide` says of that row alone."""
        return self._decision_under(self.shared.goal)

    def _scored(self, intervals: Floats, otherwise: Floats) -> Floats:
        """The table of figures at these intervals. A row with NaN has those of `otherwise`."""
        figures = otherwise.copy()
        for rows, batch in self.batches:
            if (wanted := ~np.isnan(intervals[rows])).any():
                tried = np.where(wanted, intervals[rows], np.inf)
                found = figures_of(batch, tried, batch.scored(tried))
                figures[:, rows[wanted]] = found[:, wanted]
        return figures

    def plan_at(self, intervals: Floats) -> Plan:
        """A row with NaN keeps today's practice, or the nearest that its limits allow."""
        return plan_of(self._scored(intervals, self._as_today), ~np.isnan(intervals))

    @cached_property
    def _today(self) -> ScoredPlan:
        figures = np.empty((FIGURES, len(self.assets)))
        for rows, batch in self.batches:
            interval = batch.reached(batch.today_interval)
            figures[:, rows] = figures_of(batch, interval, batch.today_result)
        return plan_of(figures, np.ones(len(self.assets), bool))

    @property
    def today(self) -> Plan:
        return self._today

    @property
    def planned_today(self) -> Floats:
        """What each row spends today on checks and planned jobs in a year."""
        return self._today.spending

    @cached_property
    def breaks_limits_today(self) -> Any:
        """The rows whose practice today passes the longest allowed interval, or misses a floor."""

        def allowed(rows: Any, batch: Scenario) -> Values:
            return batch.viewed_as(batch.practised).allows(self.today.interval[rows])

        return ~self._for_each_row(allowed, bool)

    @cached_property
    def allowed_today(self) -> Floats:
        """Today's interval, or one within the limits where it breaks them and there is one."""
        return np.where(np.isnan(self._corrected), self.today.interval, self._corrected)

    @cached_property
    def _corrected(self) -> Floats:
        """An allowed interval for each row that breaks a limit today. NaN for the other rows."""
        intervals = np.full(len(self.assets), np.nan)
        for rows, batch in self.batches:
            if (breaks := self.breaks_limits_today[rows]).any():
                part, places = part_of(batch, breaks), rows[breaks]
                latest, cheapest = part.latest_allowed, part.advice("cost").interval
                too_rare = (self.today.interval[places] > latest) & ~np.isnan(cheapest)
                intervals[places] = np.where(too_rare, latest, cheapest)
        return intervals

    @cached_property
    def _as_today(self) -> Floats:
        return self._scored(self._corrected, self._today.figures)

    @cached_property
    def protective(self) -> Any:
        """The rows whose failures stay hidden, so that they can be dead when needed."""
        return self._for_each_row(lambda _, batch: KINDS[batch.kind].hides_failures, bool)

    @cached_property
    def _stake_open(self) -> Any:
        """The protective devices with neither a target nor the word that only money is at stake."""
        return self._for_each_row(lambda _, batch: stake_is_open(batch), bool)

    @cached_property
    def _has_target(self) -> Any:
        return self._for_each_row(lambda _, batch: bool(batch.target_inputs), bool)

    @cached_property
    def _by_target_alone(self) -> Any:
        """The rows with a target, and too few prices for cost to choose an interval within it."""

        def by_target(_: Any, batch: Scenario) -> bool:
            return batch.having({"goal": "cost"}).usable_goal != "cost"

        return self._for_each_row(by_target, bool)

    @cached_property
    def _unpriced(self) -> Any:
        """The rows with a target and no price on a test, whose costs are therefore not known."""
        return self._for_each_row(lambda _, batch: batch._costs_are_unknown, bool)

    @cached_property
    def _longest_unasked(self) -> Floats:
        """The interval that no plan may pass until the row's stake is said. Otherwise infinite."""
        return np.where(self._stake_open, self.allowed_today, np.inf)

    @cached_property
    def _other_kind(self) -> Any:
        return self._for_each_row(lambda _, batch: batch.practised != batch.kind, bool)

    @cached_property
    def chosen_by_cost_instead(self) -> Any:
        """The rows for which the goal makes no sense."""
        return self._for_each_row(lambda _, batch: batch.usable_goal == "cost" != batch.goal, bool)

    def hidden_hours(self, plan: Plan) -> Floats:
        """The hours a year for which each row's units are failed without anyone knowing."""
        # A plan that was built by hand, or changed with `_replace`, has no stored hidden hours.
        if (known := getattr(plan, "hidden_hours", None)) is not None:
            return np.asarray(known)
        tested = np.where(self.protective, plan.interval, np.nan)
        return plan_of(self._scored(tested, self._today.figures), plan.answered).hidden_hours

    def stopped_hours(self, plan: Plan) -> Floats:
        return np.maximum(plan.downtime_hours - self.hidden_hours(plan), 0)

    def dead_share(self, plan: Plan) -> Floats:
        """A protective device's chance of being dead when needed; NaN for other rows."""
        hours = self.column("hours_per_year") * self.quantities
        return np.where(self.protective, self.hidden_hours(plan) / hours, np.nan)

    def is_uneven(self, plan: Plan, row: int) -> bool:
        """Whether the plan has a row follow uneven tests, so that its interval is a first wait."""
        return bool(self._first_waits.get(row) == plan.interval[row])

    @cached_property
    def _first_waits(self) -> dict[int, float]:
        decisions = self._decisions(self.shared.goal)
        return {int(rows[0]): each.interval for rows, _, each in decisions if each.uneven}

    def tested_less(self, plan: Plan) -> Any:
        return self.protective & (plan.interval > self.today.interval * (1 + 1e-6))

    @cached_property
    def price_of_limits(self) -> Floats:
        """What each row's longest allowed interval and floors add to its yearly cost."""
        prices = np.zeros(len(self.assets))
        for rows, batch, decision in self._decisions(self.shared.goal):
            limited = (batch.longest > 0) | batch.floors.has_floors
            limited = limited & ~self._by_target_alone[rows] & ~self._unsure[rows]
            if (limited := limited & self.best.answered[rows]).any() and decision.best:
                # Only an even interval of the plan's own kind can be set against its optimum.
                apart = self._other_kind[rows] & (decision.action == "keep") | bool(decision.uneven)
                interval = np.where(apart, decision.best.interval, decision.interval)[limited]
                interval = np.where(np.isnan(interval), self.best.interval[rows[limited]], interval)
                prices[rows[limited]] = part_of(batch, limited).price_of_limits(interval)
        return prices

    def _decided(self, goal: str) -> ScoredPlan:
        """The plan that follows every row's decision under a goal."""
        decision = self._decision_under(goal)
        even = (decision.action == "change") & (decision.basis != "uneven")
        figures = self._scored(np.where(even, decision.interval, np.nan), self._today.figures)
        for rows, batch, each in self._decisions(goal):
            if each.uneven:
                figures[:, rows] = figures_of(batch, each.interval, each.performance)
        return plan_of(figures, decision.action != "cannot")

    @cached_property
    def _best(self) -> ScoredPlan:
        return self._decided(self.shared.goal)

    @property
    def best(self) -> Plan:
        """The plan that follows the `decision`.

        A row that keeps its practice has today's figures.
        """
        return self._best

    @cached_property
    def bands(self) -> Floats:
        """The ends of each row's range of nearly best even intervals. NaN without an answer."""
        ends = np.full((2, len(self.assets)), np.nan)
        for rows, _, decision in self._decisions(self.shared.goal):
            if decision.best and not decision.uneven:
                ends[:, rows] = np.reshape(decision.best.band, (2, -1))
        return np.where(self.best.answered, ends, np.nan)

    def under(self, goal: str) -> Plan:
        return self.best if goal == self.shared.goal else self._decided(goal)

    @np.errstate(invalid="ignore")
    def savings(self, plan: Plan) -> Floats:
        return np.where(plan.cost == self.today.cost, 0.0, self.today.cost - plan.cost)

    @cached_property
    def findings(self) -> list[str]:
        """A verdict in words on each row's practice today, such as "Too often" or "About right"."""
        decision = self.decision
        cases = {
            "No answer": ~self.best.answered,
            "Cannot tell": self._unsure,
            "About right": decision.action == "keep",
            "Needless": decision.basis == "none",
            "Other kind": self._other_kind | (decision.basis == "uneven"),
            "Too often": self.today.interval < decision.interval,
        }
        return list(np.select(list(cases.values()), list(cases), "Too rarely").tolist())

    def reason(self, row: int) -> str:
        """Why a row has no answer, or must change whatever that costs. Empty for other rows."""
        if not self.best.answered[row]:
            return self._no_answer(row, self.shared.goal)
        return _BREAKS_LIMITS if self.breaks_limits_today[row] else ""

    def _no_answer(self, row: int, goal: str) -> str:
        basis, s = (
            self._decision_under(goal).basis[row],
            self.scenario_of(row).having({"goal": goal}),
        )
        if basis == "limits" and s.target_inputs and np.isnan(s.longest_protective):
            return "No interval meets its target. Open the row to see what would."
        if basis == "limits":
            target = "" if GOALS[s.usable_goal].graded else GOALS[s.usable_goal].noun
            limits = "its limits" if s.floors.has_floors or s.longest or not target else ""
            aims = listing(filter(None, (target, limits)))
            if KINDS[s.kind].needs_wear_out and not s.gains_by_renewal:
                return f"It hardly wears out, so no interval brings it within {aims}."
            return f"No interval meets {aims}."
        if basis == "missing":
            why = f"It needs {listing(repr(s.declared()[name].label) for name in missing(s))}."
            if stake_is_open(s):
                why = f"{why[:-1]}, or the share of the time for which it must work."
        elif basis == "stake":
            why = _STAKE_UNSAID
        elif basis == "indifferent":
            why = f"It has no {GOALS[s.usable_goal].loss} at any interval, so none is best."
        else:
            why = "Its records cannot tell which is better."
        return f"{why} {_BREAKS_LIMITS}" if self.breaks_limits_today[row] else why

    @cached_property
    def ranking(self) -> list[int]:
        """The rows, from the largest saving down. Those whose records cannot tell come last.

        Among those, the most that a change might save sets the order.
        """
        worth = np.where(self._unsure, self.decision.saving_range[1], self.savings(self.best))
        return list(np.lexsort((-worth, self._unsure)).tolist())

    def snapped(self, days: Sequence[float]) -> Plan:
        """Round each row's interval to whichever of the given numbers of days best serves the goal.

        Only a row that changes to an even interval is rounded. If none of the choices keeps to its
        limits and its target, it has its exact interval, and is marked unanswered.
        """
        if not days or min(days) <= 0:
            raise InputError("Choose at least one interval to snap to, each above 0 days.")
        intervals, met = np.full(len(self.assets), np.nan), np.ones(len(self.assets), bool)
        for rows, batch in self.each_batch():
            if (wanted := self.decision.basis[rows] == "best").any():
                options: Values = np.array(days)[:, None] / 365 * batch.use
                scores = batch.score(batch.usable_goal, options)
                longest = np.minimum(batch.service_span, self._longest_unasked[rows] * (1 + 1e-9))
                scores = np.where(options <= longest, scores, np.inf)
                fits = np.isfinite(scores.min(axis=0))
                chosen = options[scores.argmin(axis=0), np.arange(len(rows))]
                intervals[rows], met[rows] = np.where(wanted & fits, chosen, np.nan), fits | ~wanted
        return plan_of(self._scored(intervals, self._best.figures), met)

    def results_sheet(self, snapped: Plan | None = None) -> Sheet:
        best, savings = self.best, self.savings(self.best)
        header = ["Row", "Name", "Quantity", "Kind of maintenance", "Unit", "Finding", "Verdict"]
        header += ["Action", "Remark"]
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
            "Cost of its limits a year": self.price_of_limits,
        }
        if seen := self._failures_seen:
            low, high = self.decision.saving_range
            columns |= {
                "Failures seen": np.array([seen.get(n, np.nan) for n in range(len(self.assets))]),
                "Best-fit interval": np.asarray(self.decision.best_fit),
                "Chance that a change is better": np.asarray(self.decision.chance_better),
                "Saving of a change, 90 % range from": np.asarray(low),
                "Saving of a change, 90 % range to": np.asarray(high),
            }
        if snapped:
            columns["Snapped interval"] = np.where(snapped.answered, snapped.interval, np.nan)
            columns["Rounding cost a year"] = savings - self.savings(snapped)
        for title in _MONEY_COLUMNS & columns.keys():
            columns[title] = np.where(self._unpriced, np.nan, columns[title])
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
                str(self.decision.action[row]),
                self._remark(row),
            ]
            rows.append(words + [float(column[row]) for column in columns.values()])
        return Sheet("Assets", header + list(columns), rows)

    def _remark(self, row: int) -> str:
        if self._unsure[row]:
            lean = "a change" if self.decision.leans_to_change[row] else "today's practice"
            return f"Its records cannot tell, so it stays as it is. They lean towards {lean}."
        if self.decision.basis[row] == "uneven":
            return f"Uneven tests: the interval is the first wait. {self.reason(row)}".strip()
        return self.reason(row)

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
            [*header, "Breakdowns a year", "Rows with no answer", "Hours failed unnoticed a year"],
            rows,
        )

    def to_frame(self) -> "pandas.DataFrame":
        """A row for each asset, from the largest saving down."""
        return to_frame(self.results_sheet())

    def totals_frame(self) -> "pandas.DataFrame":
        return to_frame(self.totals_sheet)
