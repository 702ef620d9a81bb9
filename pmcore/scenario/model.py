"""One asset as a manager describes it, and its translation into the engine's terms."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from pmcore.arrays import Values, plain
from pmcore.criteria import Cost, Criterion
from pmcore.economics import Economics, Performance, evaluate
from pmcore.errors import InputError
from pmcore.lifetimes import Exponential, Lifetime, Mixture
from pmcore.lifetimes.families import FAMILIES, family_of, wear_out_of
from pmcore.optimum import Optimum, optimise
from pmcore.policies import UNBOUNDED, Policy
from pmcore.scenario.inputs import UNITS
from pmcore.scenario.kinds import GOALS, KINDS
from pmcore.scenario.relevant import Relevant
from pmcore.text import exact


class Yearly(NamedTuple):
    cost: Values
    downtime_hours: Values
    breakdowns: Values


@dataclass(frozen=True, kw_only=True)
class Scenario(Relevant):
    """An asset, its costs and its maintenance today. Ages are in `unit`; job times in hours.

    Any number may be an array, which is how sensitivity and fleets are computed.

    >>> [round(Scenario().best(goal).interval) for goal in GOALS]
    [4659, 2975, 3944, 2438]
    """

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
