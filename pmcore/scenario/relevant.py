"""Which of a scenario's inputs matter, and how each is worded, for its kind and its life."""

from dataclasses import replace

import numpy as np

from pmcore.errors import Range
from pmcore.forms import Input, Number
from pmcore.lifetimes.families import FAMILIES
from pmcore.scenario.inputs import UNITS
from pmcore.scenario.kinds import GOALS, KINDS
from pmcore.scenario.units import Measured


class Relevant(Measured):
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
