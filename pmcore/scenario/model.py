"""One asset as a manager describes it, and its translation into the engine's terms."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np

from pmcore.arrays import Values, plain
from pmcore.criteria import Cost, Criterion
from pmcore.economics import Economics, Performance, evaluate
from pmcore.errors import InputError, Range
from pmcore.forms import Input, Number
from pmcore.lifetimes.distribution import Exponential, Lifetime, Mixture
from pmcore.lifetimes.families import FAMILIES, family_of, wear_out_of
from pmcore.optimum import Optimum, optimise
from pmcore.policies.base import UNBOUNDED, Policy
from pmcore.scenario.inputs import HOURS_A_YEAR, UNITS, ScenarioInputs
from pmcore.scenario.kinds import GOALS, KINDS
from pmcore.text import exact

_TIME_POWERS = {"{unit}": 1, "per {unit}": -1}


class Yearly(NamedTuple):
    cost: Values
    downtime_hours: Values
    breakdowns: Values


@dataclass(frozen=True, kw_only=True)
class Scenario(ScenarioInputs):
    """An asset, its costs and its maintenance today. Ages are in `unit`; job times in hours.

    Any number may be an array, which is how sensitivity and fleets are computed.

    >>> [round(Scenario().best(goal).interval) for goal in GOALS]
    [4659, 2975, 3944, 2438]
    """

    @property
    def symbol(self) -> str:
        return UNITS[self.unit].symbol

    @property
    def use(self) -> Values:
        """Units of age in a year."""
        return self.hours_per_year if self.unit == "hours" else self.use_per_year

    @property
    def today_interval(self) -> Values:
        return self.today if self.today_plan == "interval" else np.inf

    @cached_property
    def life(self) -> Lifetime:
        if self.family == "mixture":
            wearing = FAMILIES["weibull"].life(self.mean_life, self.wear_out)
            return Mixture(self.wear_share, wearing, Exponential(1 / self.random_life))
        return self._single_life(self.family, self.mean_life, "wear_out")

    @cached_property
    def delay(self) -> Lifetime:
        return self._single_life(self.pf_family, self.pf_interval, "pf_regularity")

    def _single_life(self, key: str, mean: Values, strength: str) -> Lifetime:
        family, wear_out = FAMILIES[key], getattr(self, strength)
        if family.wear_out:
            label = self.declared()[strength].label
            family.wear_out.check(f"With a {key} distribution, {label.lower()}", wear_out)
        return family.life(mean, wear_out)

    @cached_property
    def policy(self) -> Policy:
        return KINDS[self.kind].policy(self, self.life)

    @cached_property
    def economics(self) -> Economics:
        hour = self.use / self.hours_per_year
        return Economics(
            check_cost=self.check_cost,
            check_duration=self.check_hours * hour,
            preventive_cost=self.preventive_cost,
            preventive_duration=self.preventive_hours * hour,
            corrective_cost=self.corrective_cost,
            corrective_duration=self.corrective_hours * hour,
            downtime_cost=self.downtime_cost / hour,
        )

    def criterion(self, goal: str) -> Criterion:
        """The goal's criterion; floors, if any are set, bind the choice by cost."""
        if goal == "cost":
            return Cost(self.min_reliability, self.min_availability)
        return GOALS[goal].criterion(self)

    def best(self, goal: str | None = None) -> Optimum:
        return optimise(self.policy, self.economics, self.criterion(goal or self.goal))

    def indifferent(self, goal: str) -> Values:
        """Whether the goal has nothing to lose at all, as availability when no job takes time."""
        typical = self.policy.clock.mean
        return (
            GOALS[goal].criterion(self).loss(typical, self.policy.cycle(typical), self.economics)
            == 0
        )

    def at(self, interval: Values) -> Performance:
        return evaluate(self.policy, self.economics, interval)

    def yearly(self, performance: Performance) -> Yearly:
        return Yearly(
            performance.cost_rate * self.use,
            performance.unavailability * self.hours_per_year,
            performance.failure_rate * self.use,
        )

    @property
    def fails_without_limit(self) -> Values:
        """Whether, left alone, it fails ever more often, so that no yearly figure would be true."""
        return self.policy.cycle_if_never().failures >= UNBOUNDED

    @property
    def cost_today(self) -> Values:
        """A year; NaN where today's practice has no long-run cost."""
        cost = self.yearly(self.at(self.today_interval)).cost
        return plain(np.where(self.fails_without_limit & (self.today_plan == "none"), np.nan, cost))

    def check(self) -> None:
        """Refuse values that are each valid, but impossible together."""
        unit = UNITS[self.unit]
        self.number("use_per_year").check("use_per_year", self.use)
        if self.hours_per_year > unit.most_hours * self.use:
            raise InputError(
                f"{exact(self.hours_per_year)} running hours do not fit into {exact(self.use)} "
                f"{unit.symbol} a year. Lower the running hours or raise the use."
            )
        _ = self.policy

    @property
    def life_inputs(self) -> tuple[str, ...]:
        rest = ("wear_share", "random_life") if self.family == "mixture" else ()
        if not KINDS[self.kind].uses_life_shape:
            return ("mean_life", *rest)
        wear_out = () if self.family == "exponential" else ("wear_out",)
        return ("family", "mean_life", *wear_out, *rest)

    @property
    def job_inputs(self) -> tuple[str, ...]:
        inputs = KINDS[self.kind].inputs
        idle = {"pf_regularity"} if self.pf_family == "exponential" else set()
        if "false_alarm" in inputs and not np.any(self.false_alarm):
            idle |= {"preventive_cost", "preventive_hours"}
        return tuple(name for name in inputs if name not in idle)

    @property
    def use_inputs(self) -> tuple[str, ...]:
        return ("hours_per_year",) if self.unit == "hours" else ("use_per_year", "hours_per_year")

    @property
    def goals(self) -> list[str]:
        """The goals that make sense for this kind of maintenance."""
        return [goal for goal in GOALS if goal not in KINDS[self.kind].senseless]

    @property
    def usable_goal(self) -> str:
        """The scenario's goal, or cost where that goal makes no sense for its kind."""
        return self.goal if self.goal in self.goals else "cost"

    @property
    def goal_inputs(self) -> tuple[str, ...]:
        return tuple(name for goal in self.goals for name in GOALS[goal].inputs)

    @property
    def today_inputs(self) -> tuple[str, ...]:
        return ("today_plan", "today") if self.today_plan == "interval" else ("today_plan",)

    def input(self, name: str) -> Input:
        declared = self.declared()[name]
        if not isinstance(declared, Number):
            return declared
        label = KINDS[self.kind].labels.get(name, declared.label)
        if name == "mean_life" and self.family == "mixture":
            label = "Mean life of those that wear"
        if name == "use_per_year":
            unit = UNITS[self.unit]
            return replace(declared, span=unit.use_span, valid=Range(1e-3, unit.most_use))
        family = FAMILIES.get(
            {"wear_out": self.family, "pf_regularity": self.pf_family}.get(name, "")
        )
        if family and family.wear_out:
            low, high = declared.span
            span = (max(low, family.wear_out.low), high)
            return replace(declared, span=span, valid=family.wear_out)
        return self.in_own_unit(replace(declared, label=label))

    def in_own_unit(self, number: Number) -> Number:
        """A declaration whose slider ends, given for hours, suit this scenario's unit."""
        factor = (UNITS[self.unit].usual_use / HOURS_A_YEAR) ** _TIME_POWERS.get(number.unit, 0)
        return replace(number, span=(number.span[0] * factor, number.span[1] * factor))

    def edited(self, name: str, value: Any) -> Self:
        return self.in_unit(value) if name == "unit" else super().edited(name, value)

    def per(self, unit: str) -> float | None:
        """How many of this scenario's units make one `unit`, where the scenario can tell."""
        if unit in ("hours", "days", "months", self.unit):
            return float(self.use / self.in_unit(unit).use)
        return None

    def in_unit(self, unit: str, use_per_year: float | None = None) -> Self:
        """The same asset with its ages counted in another unit."""
        self.declared()["unit"].check("unit", unit)
        if unit == "hours":
            use_per_year = self.hours_per_year
        elif use_per_year is None:
            use_per_year = self.use if unit == self.unit else UNITS[unit].usual_use
        changes = {
            name: getattr(self, name) * (use_per_year / self.use) ** _TIME_POWERS[number.unit]
            for name, number in self.declared().items()
            if isinstance(number, Number) and number.unit in _TIME_POWERS
        }
        return self.having(changes | {"unit": unit, "use_per_year": use_per_year})

    def with_life(self, life: Lifetime) -> Self:
        """The scenario with a life of one of the single families."""
        key = family_of(life)
        if np.any(life.mean > self.number("mean_life").valid.high):
            raise InputError(
                f"This {FAMILIES[key].label} life has a mean too long to plan with: hardly any "
                "unit would ever fail. If it was fitted, try another family, or assume a shape."
            )
        wear_out, valid = wear_out_of(life), FAMILIES[key].wear_out
        if key == "normal" and valid:
            # A centre of almost zero lands a hair below the rounded bound.
            wear_out = np.maximum(wear_out, valid.low)
        return replace(self, family=key, mean_life=life.mean, wear_out=wear_out)
