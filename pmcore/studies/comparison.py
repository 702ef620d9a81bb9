"""Every way of choosing the interval, scored on one yardstick."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, ClassVar

import numpy as np

from pmcore.arrays import Values
from pmcore.criteria import Criterion
from pmcore.economics import Economics, Performance
from pmcore.errors import InputError
from pmcore.optimum import Optimum, Verdict, verdict_of
from pmcore.papers.rules import Schedule, published_rules
from pmcore.planning import uneven_checks
from pmcore.policies import Cycle, FailureFinding
from pmcore.scenario import Scenario
from pmcore.scenario.kinds import GOALS, KINDS
from pmcore.sheets import Sheet, to_frame
from pmcore.text import figure

if TYPE_CHECKING:
    import pandas

LEVEL = 0.02
"""Two choices within this share of each other are level, and the simpler is advised."""
FUTILE = "It does not wear out, so renewing it cannot make it more reliable."


@dataclass(frozen=True)
class Option:
    """One row of the comparison. Money, downtime and breakdowns are per year."""

    key: str
    label: str
    interval: float = np.nan
    """0 is continuous, infinity is never, and NaN is no answer; `note` then says why."""
    cost: float = np.nan
    availability: float = np.nan
    downtime_hours: float = np.nan
    breakdowns: float = np.nan
    reliability: float = np.nan
    saving: float = np.nan
    note: str = ""
    optimum: Optimum | None = field(default=None, repr=False)
    schedule: Schedule | None = field(default=None, repr=False)
    """For uneven plans, whose `interval` is the first wait."""
    hidden_hours: float = 0.0
    """The part of the downtime that is spent failed and unnoticed."""
    result: Performance | None = field(default=None, repr=False, compare=False)

    @property
    def stopped_hours(self) -> float:
        return max(self.downtime_hours - self.hidden_hours, 0.0)

    @property
    def band(self) -> tuple[float, float] | None:
        return self.optimum.band if self.optimum and not np.isnan(self.interval) else None

    @property
    def periodic(self) -> bool:
        return 0 < self.interval < np.inf


@dataclass(frozen=True)
class _WorstRegret(Criterion):
    """The largest ratio of a criterion's loss to its own best."""

    bests: tuple[tuple[Criterion, float], ...]
    smooth: ClassVar = False

    def loss(self, interval: Values, cycle: Cycle, economics: Economics) -> Values:
        ratios = [each.loss(interval, cycle, economics) / best for each, best in self.bests]
        return np.max(ratios, axis=0)


def comparable(reference: Scenario, s: Scenario) -> bool:
    """Whether the plan for `s` can be set against today's practice in the reference."""
    alike = KINDS[reference.practised].behaviour == KINDS[s.kind].behaviour
    return alike and reference.currency == s.currency


def renewal_is_futile(s: Scenario, criterion: Criterion) -> bool:
    wanted = KINDS[s.kind].needs_wear_out and criterion.least_reliability
    return bool(wanted and not s.gains_by_renewal)


class Comparison:
    """The options for a scenario, each worked out when first asked for.

    Savings are counted from today's practice, or from that of another `reference` scenario.

    >>> comparison = Comparison(Scenario())
    >>> round(comparison.by_goal("cost").saving), round(comparison.compromise.interval)
    (2074, 3696)
    """

    def __init__(self, scenario: Scenario, reference: Scenario | None = None) -> None:
        self.scenario = scenario
        self.reference = reference if reference and comparable(reference, scenario) else scenario
        self._by_goal: dict[str, Option] = {}
        today = self.reference.yearly(self.reference.today_result).cost
        self.reference_cost = today if comparable(self.reference, scenario) else np.nan

    def score(
        self, key: str, label: str, interval: float, result: Performance | None = None
    ) -> Option:
        result = result or self.scenario.scored(interval)
        year = self.scenario.yearly(result)
        return Option(
            key,
            label,
            interval,
            year.cost,
            result.availability,
            year.downtime_hours,
            year.breakdowns,
            result.reliability,
            self.reference_cost - year.cost if year.cost < np.inf else np.nan,
            hidden_hours=self.scenario.hidden_hours(result),
            result=result,
        )

    def _optimise(self, key: str, label: str, criterion: Criterion) -> Option:
        best = self.scenario.advice_by(criterion)
        note = ""
        if best.verdict == Verdict.INFEASIBLE:
            note = (
                FUTILE if renewal_is_futile(self.scenario, criterion) else "No interval meets it."
            )
        option = self.score(key, label, best.interval, best.performance)
        return replace(option, optimum=best, note=note)

    def by_goal(self, key: str) -> Option:
        if key not in self._by_goal:
            goal, senseless = GOALS[key], KINDS[self.scenario.kind].senseless.get(key)
            if not senseless and self.scenario.indifferent(key):
                senseless = f"as entered, there is no {goal.loss} at any interval"
            label = self.scenario.goal_label(key)
            self._by_goal[key] = (
                Option(key, label, note=f"Makes no sense here: {senseless}.")
                if senseless
                else self._optimise(key, label, goal.criterion(self.scenario))
            )
        return self._by_goal[key]

    @cached_property
    def today(self) -> Option:
        s = self.scenario
        label = "Today's interval" if s.today_plan == "interval" else "Today: no maintenance"
        if not s.suits_today:
            note = f"'{KINDS[s.practised].label}' assumes other failures, so it is not compared."
            return Option("today", "Today's practice", note=note)
        option = self.score("today", label, s.reached(s.today_interval), s.today_result)
        if option.periodic and s.practised != s.kind:
            return replace(option, note=KINDS[s.practised].label)
        return option if option.periodic else replace(option, note=self.nothing.note)

    @cached_property
    def nothing(self) -> Option:
        s, option = self.scenario, self.score("nothing", "No maintenance", np.inf)
        years = f"Over {figure(s.service_span / s.use)} years from new"
        if option.hidden_hours:
            return replace(option, note=f"{years}: it fails once, and stays down.")
        return replace(option, note=f"{years}." * (KINDS[s.kind].behaviour == "patched"))

    @cached_property
    def best_losses(self) -> dict[str, float]:
        """For each goal that grades intervals. A best of zero has no ratio, and is left out."""
        optima = {
            key: self.by_goal(key).optimum for key in self.scenario.goals if GOALS[key].graded
        }
        return {key: best.loss for key, best in optima.items() if best and 0 < best.loss < np.inf}

    def _loss(self, goal: str, intervals: Values) -> Values:
        s = self.scenario
        return GOALS[goal].criterion(s).loss_at(s.served, s.economics, intervals)

    def gain(self, goal: str) -> float:
        """The share of a graded goal's loss that its optimum saves, against no maintenance."""
        best, idle = self.by_goal(goal).optimum, self._loss(goal, np.inf)
        return float(1 - best.loss / idle) if best and idle else 0.0

    def regret(self, intervals: Values) -> dict[str, Values]:
        """How far each goal is from its own best at these intervals, as a share."""
        return {
            key: self._loss(key, intervals) / best - 1 for key, best in self.best_losses.items()
        }

    @cached_property
    def compromise(self) -> Option:
        """The interval whose worst relative loss on cost, availability and stops is least."""
        losses = self.best_losses.items()
        bests = tuple(
            (GOALS[key].criterion(self.scenario), best)
            for key, best in losses
            if not GOALS[key].needs
        )
        if len(bests) < 2:
            return Option("compromise", "Compromise", note="There are no two goals to weigh.")
        option = self._optimise("compromise", "Compromise", _WorstRegret(bests))
        return replace(option, optimum=None)

    @cached_property
    def within_floors(self) -> Option | None:
        criterion = self.scenario.criterion("cost")
        if not criterion.has_floors:
            return None
        option = self._optimise("floors", "Cheapest within the floors", criterion)
        return (
            option
            if option.note in ("", FUTILE)
            else replace(option, note="No interval meets the floors.")
        )

    @cached_property
    def recommended(self) -> Option:
        """The answer under the scenario's own goal; floors bind the choice by cost."""
        goal = self.scenario.usable_goal
        return (goal == "cost" and self.within_floors) or self.by_goal(goal)

    def _is_level(self, interval: float) -> bool:
        s, best = self.scenario, self.recommended
        if not (best.optimum and best.periodic):
            return False
        score = s.criterion(s.usable_goal).score_at(s.served, s.economics, interval)
        return bool(score <= best.optimum.loss * (1 + LEVEL))

    @cached_property
    def advised(self) -> Option:
        """What to do. An adopted plan stands, and a change that gains next to nothing is spared."""
        s = self.scenario
        if s.schedule == "none" and s.served.limits.may_stop:
            return self.nothing
        if s.schedule == "uneven" and (uneven := self.uneven) and uneven.periodic:
            return uneven
        if s.practised == s.kind and self.today.periodic and self._is_level(s.today):
            return self.today
        return self.nothing if self._is_level(np.inf) else self.recommended

    @cached_property
    def price_of_limit(self) -> float:
        """What the longest allowed interval adds to the yearly cost of the answer."""
        s, best = self.scenario, self.recommended
        if not (s.longest and best.interval >= s.longest * (1 - 1e-6)):
            return 0.0
        free = Comparison(replace(s, longest=0.0)).recommended
        return 0.0 if np.isnan(free.cost) else best.cost - free.cost

    @cached_property
    def uneven(self) -> Option | None:
        """The cheapest schedule of tests, for a hidden failure."""
        s, label = self.scenario, "Uneven tests"
        if not isinstance(s.policy, FailureFinding):
            return None
        try:
            plan = uneven_checks(s.policy, s.economics, s.longest)
        except InputError as error:
            return Option("uneven", label, note=str(error))
        if not (
            len(plan.times) and self.by_goal("cost").periodic and plan.times[0] < s.service_span
        ):
            return Option(
                "uneven",
                label,
                note="No interval of even tests is best here, so there is no schedule.",
            )
        option = self.score("uneven", label, float(plan.times[0]), plan.performance)
        return replace(
            option, schedule=plan.until, note="The cheapest schedule; its first wait is shown."
        )

    @cached_property
    def rules(self) -> list[Option]:
        options = []
        for rule in published_rules(self.scenario):
            option = Option(rule.key, rule.label)
            if not np.isnan(rule.interval):
                result = rule.cycle and self.scenario.economics.performance(rule.cycle)
                option = self.score(
                    rule.key, rule.label, self.scenario.reached(rule.interval), result
                )
            limit = self.scenario.longest
            note = rule.note + " (beyond the longest allowed)" * (0 < limit < rule.interval)
            options.append(replace(option, note=note, schedule=rule.schedule))
        return options

    @property
    def references(self) -> list[Option]:
        """Today's practice and no maintenance, which may be one and the same."""
        return [self.today] if np.isinf(self.today.interval) else [self.today, self.nothing]

    @property
    def options(self) -> list[Option]:
        floors = [self.within_floors] if self.within_floors else []
        goals = [self.by_goal(key) for key in self.scenario.offered_goals]
        uneven = [self.uneven] if self.uneven else []
        return [*goals, self.compromise, *floors, *uneven, *self.references, *self.rules]

    def to_sheet(self) -> Sheet:
        s = self.scenario
        header = ["Choice", "Verdict"]
        header += [f"{title} ({s.symbol})" for title in ("Interval", "Band from", "Band to")]
        header += [f"Cost a year ({s.currency})", "Availability", "Downtime hours a year"]
        header += [
            "Breakdowns a year",
            "Reliability",
            f"Saving a year ({s.currency})",
            "Note",
            "Asset",
        ]
        rows = []
        for o in self.options:
            verdict = str(verdict_of(o.interval)) if o.optimum or np.isinf(o.interval) else ""
            figures = [
                o.cost,
                o.availability,
                o.stopped_hours,
                o.breakdowns,
                o.reliability,
                o.saving,
            ]
            band = o.band or (np.nan, np.nan)
            rows.append(
                [
                    o.label,
                    verdict,
                    o.interval,
                    *band,
                    *figures,
                    o.note,
                    s.name,
                    s.quantity,
                    o.hidden_hours,
                ]
            )
        return Sheet("Comparison", [*header, "Units", "Hours failed unnoticed a year"], rows)

    def to_frame(self) -> "pandas.DataFrame":
        """A row for each option."""
        return to_frame(self.to_sheet())


def renewal_rivals(scenario: Scenario) -> dict[str, Comparison]:
    """The same asset under each kind of maintenance that renews a worn part."""
    kinds = [key for key, kind in KINDS.items() if kind.needs_wear_out]
    return {key: Comparison(scenario.viewed_as(key)) for key in kinds}
