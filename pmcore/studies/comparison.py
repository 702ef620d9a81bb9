"""Every way of choosing the interval, scored on one yardstick."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import ClassVar

import numpy as np

from pmcore.arrays import Values
from pmcore.criteria import Criterion
from pmcore.economics import Economics, Performance
from pmcore.optimum import Optimum, Verdict, optimise
from pmcore.papers.rules import Schedule, published_rules
from pmcore.policies import Cycle
from pmcore.scenario import Scenario
from pmcore.scenario.kinds import GOALS, KINDS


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


class Comparison:
    """The options for a scenario, each worked out when first asked for.

    >>> comparison = Comparison(Scenario())
    >>> round(comparison.by_goal("cost").saving), round(comparison.compromise.interval)
    (2074, 3696)
    """

    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self._by_goal: dict[str, Option] = {}
        self._cost_today = scenario.cost_today

    def score(
        self, key: str, label: str, interval: float, result: Performance | None = None
    ) -> Option:
        result = result or self.scenario.at(interval)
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
            self._cost_today - year.cost,
        )

    def _optimise(self, key: str, label: str, criterion: Criterion) -> Option:
        best = optimise(self.scenario.policy, self.scenario.economics, criterion)
        note = "No interval meets it." if best.verdict == Verdict.INFEASIBLE else ""
        option = self.score(key, label, best.interval, best.performance)
        return replace(option, optimum=best, note=note)

    def by_goal(self, key: str) -> Option:
        if key not in self._by_goal:
            goal, senseless = GOALS[key], KINDS[self.scenario.kind].senseless.get(key)
            if not senseless and self.scenario.indifferent(key):
                senseless = f"as entered, there is no {goal.loss} at any interval"
            self._by_goal[key] = (
                Option(key, goal.label, note=f"Makes no sense here: {senseless}.")
                if senseless
                else self._optimise(key, goal.label, goal.criterion(self.scenario))
            )
        return self._by_goal[key]

    @cached_property
    def today(self) -> Option:
        if self.scenario.today_plan == "none":
            return replace(self.nothing, key="today", label="Today: no maintenance")
        return self.score("today", "Today's interval", self.scenario.today)

    @cached_property
    def nothing(self) -> Option:
        if self.scenario.fails_without_limit:
            note = "Never renewed, it fails ever more often, so there is no yearly figure."
            return Option("nothing", "No maintenance", note=note)
        option = self.score("nothing", "No maintenance", np.inf)
        return (
            replace(option, note="It fails once, and stays down.")
            if option.availability == 0
            else option
        )

    @cached_property
    def best_losses(self) -> dict[str, float]:
        """For each goal that grades intervals. A best of zero has no ratio, and is left out."""
        optima = {key: self.by_goal(key).optimum for key in GOALS if GOALS[key].graded}
        return {key: best.loss for key, best in optima.items() if best and 0 < best.loss < np.inf}

    def gain(self, goal: str) -> float:
        """The share of a graded goal's loss that its optimum saves, against no maintenance."""
        s, best = self.scenario, self.by_goal(goal).optimum
        idle = GOALS[goal].criterion(s).loss(np.inf, s.policy.cycle_if_never(), s.economics)
        return float(1 - best.loss / idle) if best and idle else 0.0

    def regret(self, intervals: Values) -> dict[str, Values]:
        """How far each goal is from its own best at these intervals, as a share."""
        scenario, cycle = self.scenario, self.scenario.at(intervals).cycle
        return {
            key: GOALS[key].criterion(scenario).loss(intervals, cycle, scenario.economics) / best
            - 1
            for key, best in self.best_losses.items()
        }

    @cached_property
    def compromise(self) -> Option:
        """The interval whose worst relative loss on cost, availability and stops is least."""
        losses = self.best_losses.items()
        bests = tuple((GOALS[key].criterion(self.scenario), best) for key, best in losses)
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
        return replace(option, note="No interval meets the floors.") if option.note else option

    @cached_property
    def recommended(self) -> Option:
        """The answer under the scenario's own goal; floors bind the choice by cost."""
        goal = self.scenario.usable_goal
        return (goal == "cost" and self.within_floors) or self.by_goal(goal)

    @cached_property
    def rules(self) -> list[Option]:
        options = []
        for rule in published_rules(self.scenario):
            option = Option(rule.key, rule.label)
            if not np.isnan(rule.interval):
                result = rule.cycle and self.scenario.economics.performance(rule.cycle)
                option = self.score(rule.key, rule.label, rule.interval, result)
            options.append(replace(option, note=rule.note, schedule=rule.schedule))
        return options

    @property
    def references(self) -> list[Option]:
        """Today's practice and no maintenance, which may be one and the same."""
        return [self.today] if self.scenario.today_plan == "none" else [self.today, self.nothing]

    @property
    def options(self) -> list[Option]:
        floors = [self.within_floors] if self.within_floors else []
        goals = [self.by_goal(key) for key in GOALS]
        return [*goals, self.compromise, *floors, *self.references, *self.rules]


def renewal_rivals(scenario: Scenario) -> dict[str, Comparison]:
    """The same asset under each kind of maintenance that renews a worn part."""
    kinds = [key for key, kind in KINDS.items() if kind.needs_wear_out]
    return {key: Comparison(replace(scenario, kind=key)) for key in kinds}
