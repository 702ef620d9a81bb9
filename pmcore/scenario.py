"""One asset as a manager describes it, and its translation into the engine's terms."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np

from pmcore.arrays import Values, plain
from pmcore.criteria import Cost, Criterion
from pmcore.economics import Economics, Performance, evaluate
from pmcore.errors import BELOW_ONE, OPEN_SHARE, SHARE, InputError, Range
from pmcore.families import FAMILIES, WEAR_OUT, family_of, wear_out_of
from pmcore.forms import AMOUNT, WORKING_CHANCE, Choice, Form, Input, Number, Words, ask
from pmcore.kinds import GOALS, KINDS
from pmcore.lifetimes import Exponential, Lifetime, Mixture, Weibull
from pmcore.optimum import Optimum, optimise
from pmcore.policies import UNBOUNDED, Policy
from pmcore.text import exact

HOURS_A_YEAR = 8760.0


class Unit(NamedTuple):
    symbol: str
    usual_use: float
    """Units a year, assumed on a change to this unit."""
    use_span: tuple[float, float]
    most_use: float = 1e15
    most_hours: float = np.inf


UNITS = {
    "hours": Unit("h", HOURS_A_YEAR, (100, HOURS_A_YEAR)),
    "days": Unit("days", 365, (10, 365), 366, 24),
    "months": Unit("months", 12, (1, 12), 12, 744),
    "km": Unit("km", 24_000, (1e3, 5e5)),
    "cycles": Unit("cycles", 100_000, (100, 1e8)),
}
_SINGLE_FAMILIES = {key: family.label for key, family in FAMILIES.items()}
_TIME_POWERS = {"{unit}": 1, "per {unit}": -1}


def _time(label: str, help: str) -> Number:
    return Number(label, "{unit}", (100, 2e5), help)


def _money(label: str, help: str, least: float) -> Number:
    return Number(label, "{currency}", (least, 1e4 * least), help, AMOUNT)


def _hours(label: str, help: str) -> Number:
    return Number(label, "h", (0.1, 500), help, AMOUNT)


def _chance(label: str, help: str) -> Number:
    return Number(label, "", (0.05, 1), help, WORKING_CHANCE, 0.01)


def _floor(label: str, help: str) -> Number:
    return Number(label, "", (0.5, 0.9999), f"{help} 0 sets no floor.", BELOW_ONE, near_one=True)


class Yearly(NamedTuple):
    cost: Values
    downtime_hours: Values
    breakdowns: Values


@dataclass(frozen=True, kw_only=True)
class Scenario(Form):
    """An asset, its costs and its maintenance today. Ages are in `unit`; job times in hours.

    Any number may be an array, which is how sensitivity and fleets are computed.

    >>> [round(Scenario().best(goal).interval) for goal in GOALS]
    [4659, 2975, 3944, 2438]
    """

    name: str = ask("Gearbox", Words("Name", 80))
    kind: str = ask("age", Choice("Kind of maintenance", {k: v.label for k, v in KINDS.items()}))
    goal: str = ask("cost", Choice("Choose by", {key: goal.label for key, goal in GOALS.items()}))
    unit: str = ask(
        "hours",
        Choice(
            "Ages are counted in",
            {unit: unit for unit in UNITS},
            "A change converts every age, so the asset stays the same. Job times stay in hours.",
        ),
    )
    currency: str = ask("$", Words("Currency sign", 12, "A label only: nothing is converted."))
    hours_per_year: Values = ask(
        HOURS_A_YEAR,
        Number(
            "Running hours a year",
            "h",
            UNITS["hours"].use_span,
            "The hours for which it is wanted, downtime included. All year is 8,760.",
            Range(1e-3, 8784),
        ),
    )
    use_per_year: Values = ask(
        HOURS_A_YEAR,
        Number("Use a year", "{unit}", (1, 1e6), "Turns an interval into calendar time."),
    )

    family: str = ask(
        "weibull",
        Choice(
            "Life distribution",
            {**_SINGLE_FAMILIES, "mixture": "Wear-out plus random failures"},
            "Weibull suits most parts. Exponential means failures at random.",
        ),
    )
    mean_life: Values = ask(
        Weibull(2.5, 8000).mean, _time("Mean life", "μ: the average age at failure if left alone.")
    )
    wear_out: Values = ask(
        2.5,
        Number(
            "Strength of wear-out",
            "",
            (0.5, 10),
            "The Weibull shape β: under 1 early failures, 1 random, 2 steady wear, 4 sharp wear.",
            WEAR_OUT,
            0.1,
        ),
    )
    wear_share: Values = ask(
        0.8, Number("Share that wears out", "", (0, 1), "The rest fail at random.", SHARE, 0.01)
    )
    random_life: Values = ask(
        5000.0, _time("Mean life of the rest", "For the parts that fail at random.")
    )
    pf_interval: Values = ask(
        1000.0,
        _time("P-F interval", "The mean time from a detectable defect (P) to the failure (F)."),
    )
    pf_regularity: Values = ask(
        2.0,
        Number(
            "Regularity of the P-F interval",
            "",
            (0.5, 10),
            "Its Weibull shape: at 1 it varies wildly, at 10 it is nearly always the same.",
            WEAR_OUT,
            0.1,
        ),
    )
    pf_family: str = ask("weibull", Choice("P-F distribution", _SINGLE_FAMILIES))

    check_cost: Values = ask(100.0, _money("Cost of a check", "Each test or inspection.", 1))
    check_hours: Values = ask(
        0.5, _hours("Check time", "Downtime for each check; 0 if it runs on.")
    )
    preventive_cost: Values = ask(
        2500.0, _money("Cost of a planned job", "Cp: parts and labour, without the downtime.", 10)
    )
    preventive_hours: Values = ask(4.0, _hours("Planned job time", "Downtime for each such job."))
    corrective_cost: Values = ask(
        6000.0,
        _money("Cost of a breakdown", "Cf: parts, labour and damage, without the downtime.", 50),
    )
    corrective_hours: Values = ask(
        36.0, _hours("Breakdown time", "Downtime for each failure once known, waiting included.")
    )
    downtime_cost: Values = ask(
        150.0,
        Number(
            "Cost of downtime",
            "{currency}/h",
            (1, 1e4),
            "Cd: lost output, or the risk run, for each hour down, planned or not.",
            AMOUNT,
        ),
    )
    success: Values = ask(
        1.0, _chance("Chance a visit works", "p: a visit that misses changes nothing.")
    )
    detection: Values = ask(
        0.9, _chance("Chance a check finds it", "p: the chance of seeing a fault that is there.")
    )
    false_alarm: Values = ask(
        0.0,
        Number(
            "Chance of a false alarm", "", (0, 0.5), "A sound part is then repaired.", SHARE, 0.01
        ),
    )

    today_plan: str = ask(
        "interval",
        Choice("Today's practice", {"interval": "A fixed interval", "none": "No maintenance"}),
    )
    today: Values = ask(HOURS_A_YEAR, _time("Today's interval", "Savings are counted from this."))
    breakdown_weight: Values = ask(
        5.0,
        Number(
            "Stops that a breakdown counts as",
            "",
            (1, 200),
            "w: how many planned stops are as disruptive as one breakdown.",
            AMOUNT,
        ),
    )
    target: Values = ask(
        0.95,
        Number(
            "Reliability target",
            "",
            (0.5, 0.9999),
            "R: the chance of getting through one interval without a failure.",
            OPEN_SHARE,
            near_one=True,
        ),
    )
    min_reliability: Values = ask(
        0.0, _floor("Least reliability", "The chance of no failure in an interval.")
    )
    min_availability: Values = ask(0.0, _floor("Least availability", "The share of time it is up."))

    tolerated_unavailability: Values = ask(
        0.02,
        Number(
            "Tolerated unavailability",
            "",
            (0.0001, 0.2),
            "For the RCM rule: the share of time for which a failure may lie hidden.",
            OPEN_SHARE,
        ),
    )
    relative_error: Values = ask(
        0.3,
        Number(
            "Relative error allowed",
            "",
            (0.05, 0.9),
            "ε: how far off, as a share of its age, the time of a failure may be placed.",
            Range(0.001, 1, open_high=True),
            0.01,
        ),
    )
    # The field-data curve, kept here so that a link carries its row without the records.
    field_a0: Values = ask(
        0.0, Number("Field-data A₀", "", (1e-8, 0.1), "0 until failure ages are given.", AMOUNT)
    )
    field_a1: Values = ask(
        0.0, Number("Field-data A₁", "per {unit}", (1e-6, 1), "The slope of ln F.", AMOUNT)
    )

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
        wear_out, valid = wear_out_of(life), FAMILIES[key].wear_out
        if key == "normal" and valid:
            # A centre of almost zero lands a hair below the rounded bound.
            wear_out = np.maximum(wear_out, valid.low)
        return replace(self, family=key, mean_life=life.mean, wear_out=wear_out)
