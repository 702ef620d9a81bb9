"""A register's plans under a smaller budget, with intervals in years and money a year."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from pmcore.arrays import Floats
from pmcore.fleet._limited import empty_curves, limited_curves
from pmcore.fleet._plans import ScoredPlan, plan_of
from pmcore.fleet.budget import Frontier
from pmcore.fleet.curves import Curves
from pmcore.fleet.totals import Fleet, Plan
from pmcore.search import last_inside, pick
from pmcore.sheets import Sheet

_FEW_ROWS = 60
_MOST_RAISED = 10.0
"""When all rows change alike, their spending rises to at most this many times today's."""


class Cut(NamedTuple):
    plan: Plan
    spending: float
    alike: Plan
    """For comparison, the plan that changes every movable row's spending by the same share."""
    moves: list[str]
    """What happens to each row's interval: "Stretch", "Shorten", "Stop", "Start" or "Keep".

    A row can also "Switch" to another kind of maintenance, or have "No answer" and stay as it is.
    """


@dataclass(frozen=True, eq=False)
class Budget:
    """A fleet's best plans for any budget of planned work.

    With budget to spare, every row follows its decision by cost. No cut breaks a limit.

    Protective devices keep today's tests, unless they are `freed`. Even then they keep to their
    targets, and one whose stake is not said is not tested less than today. A row whose records
    cannot tell stays as it is, since what a cut would cost there is not known.
    """

    fleet: Fleet
    freed: bool = False

    @cached_property
    def protected(self) -> Any:
        return self.fleet.protective & (not self.freed)

    @cached_property
    def _use(self) -> Floats:
        return self.fleet.column("use")

    @cached_property
    def _settled(self) -> ScoredPlan:
        """The plan that each row follows when the budget is unlimited."""
        fleet, decided = self.fleet, self.fleet._decided("cost")
        figures = np.where(self.protected | ~decided.answered, fleet._as_today, decided.figures)
        within_limits = ~(fleet.breaks_limits_today & np.isnan(fleet._corrected))
        return plan_of(figures, decided.answered | (self.protected & within_limits))

    @cached_property
    def _basis(self) -> Any:
        return self.fleet._decision_under("cost").basis

    @cached_property
    def _unsure(self) -> Any:
        return self.fleet._decision_under("cost").action == "unsure"

    @cached_property
    def _curves(self) -> Curves:
        """The even intervals that a cut may choose from. A row that is held has none."""
        fleet, tables = self.fleet, empty_curves(self.fleet)
        # A row that goes by its target alone is already at the longest interval that meets it.
        free = ~self.protected & self._settled.answered & ~fleet._by_target_alone & ~self._unsure
        decisions = fleet._decisions("cost")
        for (rows, batch), (_, _, decision) in zip(fleet.each_batch(), decisions, strict=True):
            if free[rows].any() and decision.best:
                longest = fleet._longest_unasked[rows]
                best = np.minimum(decision.best.interval, longest)
                tables[:, :, rows] = limited_curves(batch, best, fleet.allowed_today[rows], longest)
        tables[2][:, ~free] = np.inf
        return Curves(*tables)

    @cached_property
    def frontier(self) -> Frontier:
        """The least total cost for each budget.

        Each row's last option has the interval NaN, and stands for its plan under an unlimited
        budget.
        """
        (intervals, planned, cost), settled = self._curves, self._settled
        # A gain that is too small for the decision to act on is no reason to move here either.
        cost = np.maximum(cost, settled.cost * (1 + 1e-9))
        last = np.full(len(settled.cost), np.nan), settled.spending, settled.cost
        pairs = zip((intervals, planned, cost), last, strict=True)
        return Frontier(Curves(*(np.vstack(pair) for pair in pairs)))

    def _plan_at(self, years: Floats) -> Plan:
        figures = self.fleet._scored(years * self._use, self._settled.figures)
        return plan_of(figures, self._settled.answered)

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
        """The best plan within a budget.

        A budget below the least possible one is raised to that.
        """
        budget = max(budget, self.least)
        few = len(self.fleet.assets) <= _FEW_ROWS
        shared = self.frontier.share(budget, branchings=2 * few, within=2e-3)
        plan, today = self._plan_at(shared.intervals), self.fleet.today
        new, old = plan.interval, today.interval
        same = np.isclose(new, old, rtol=1e-6, atol=0)
        uneven = np.isnan(shared.intervals) & (self._basis == "uneven") & ~self.protected
        cases = {
            "No answer": ~plan.answered & same,
            "Keep": same & (np.isinf(new) | ~self.fleet._other_kind | (plan.cost == today.cost)),
            "Stop": np.isinf(new),
            "Start": np.isinf(old),
            "Switch": self.fleet._other_kind | uneven,
            "Stretch": new > old,
        }
        moves = np.select(list(cases.values()), list(cases), "Shorten").tolist()
        alike = self._plan_at(self._alike(min(budget, self.best)))
        return Cut(plan, shared.planned_cost_rate, alike, moves)

    def reason(self, row: int) -> str:
        """Why a row has no answer, and so takes no part in a cut."""
        return "" if self._settled.answered[row] else self.fleet._no_answer(row, "cost")

    def to_sheet(self, cut: Cut) -> Sheet:
        fleet, plan, today = self.fleet, cut.plan, self.fleet.today
        columns = {
            "Today's interval": today.interval,
            "Interval within the budget": plan.interval,
            "Added cost a year": np.where(fleet._unpriced, np.nan, plan.cost - today.cost),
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
        """Each row's first and last allowed option, and the spending, made never to rise."""
        _, planned, cost = self._curves
        allowed = np.isfinite(cost)
        last = len(cost) - 1 - allowed[::-1].argmax(axis=0)
        planned = np.where(allowed.any(axis=0), planned, self._settled.spending)
        return allowed.argmax(axis=0), last, np.minimum.accumulate(planned, axis=0)

    def _alike(self, budget: float) -> Floats:
        """The intervals that meet the budget by changing every row's spending by one share."""
        (first, last, planned), today = self._reach, self.fleet.planned_today
        least, most = pick(planned, last), pick(planned, first)

        def overspent(shares: Floats) -> Floats:
            return np.asarray(np.clip(shares[:, None] * today, least, most).sum(axis=1) - budget)

        share = last_inside(overspent, np.array(0.0), np.array(_MOST_RAISED), smooth=False)
        wanted = np.clip(share * today, least, most)
        after = np.clip((planned > wanted).sum(axis=0), first, last)
        before = np.maximum(after - 1, first)
        gap = pick(planned, before) - pick(planned, after)
        along = np.divide(wanted - pick(planned, after), gap, out=np.zeros(len(gap)), where=gap > 0)
        intervals, _, cost = self._curves
        rare, often = (1 / pick(intervals, rows) for rows in (after, before))
        with np.errstate(divide="ignore"):
            years = 1 / (rare + np.clip(along, 0, 1) * (often - rare))
        years = np.where(np.isfinite(pick(cost, first)), years, np.nan)
        for rows, batch in self.fleet.batches:
            if batch.floors.has_floors:
                # A floor can fail between two options that meet it, so the one before stands in.
                options = np.arange(len(cost))[:, None]
                earlier = np.isfinite(cost[:, rows]) & (options <= before[rows])
                safe = intervals[(options * earlier).argmax(axis=0), rows]
                tried = np.where(earlier.any(axis=0), years[rows] * batch.use, np.inf)
                years[rows] = np.where(
                    batch.allows(tried) | ~earlier.any(axis=0), years[rows], safe
                )
        return np.asarray(years)
