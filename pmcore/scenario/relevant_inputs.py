"""Which of a scenario's inputs matter, and how each is worded, for its kind and its life."""

from dataclasses import replace

import numpy as np

from pmcore.arrays import Values
from pmcore.errors import Range
from pmcore.forms import Choice, Input, Number
from pmcore.lifetimes.families import FAMILIES
from pmcore.scenario.inputs import UNITS
from pmcore.scenario.inputs.protection import STAKE_INPUTS
from pmcore.scenario.kinds import GOALS, KINDS
from pmcore.scenario.units import InOwnUnit

MODES = (
    ("mode_name", "mean_life", "wear_out"),
    ("mode2_name", "mode2_life", "mode2_wear_out"),
    ("mode3_name", "mode3_life", "mode3_wear_out"),
)
"""The fields of each way of failing."""
_OF_SEVERAL_UNITS = {"needed", "common_cause"}
_OF_STANDBYS = {
    "installed": (
        "Standby units, besides the duty unit",
        "A duty and standby pair has 1. With 2, there are three units in all.",
    ),
    "needed": ("Standby units that must work", "How many it takes to replace the duty unit."),
}
_WARNS = ("mode_warns", "mode2_warns", "mode3_warns")


class RelevantInputs(InOwnUnit):
    """The part of a scenario that says which of its inputs a page should show."""

    @property
    def mode_fields(self) -> tuple[tuple[str, str, str], ...]:
        return MODES[: int(self.modes)]

    @property
    def mode_names(self) -> list[str]:
        return [getattr(self, name) for name, _, _ in self.mode_fields]

    @property
    def _modes_warn(self) -> tuple[bool, ...]:
        """Whether each way of failing gives warning. A single one is not asked, and always does."""
        if self.modes == "1":
            return (True,)
        return tuple(getattr(self, name) == "yes" for name in _WARNS[: int(self.modes)])

    @property
    def _warning_inputs(self) -> tuple[str, ...]:
        """The choices of which ways of failing warn, where the plan or today's practice cares."""
        kinds = [self.kind]
        if self.today_plan == "interval" and self.today_kind != "same":
            kinds.append(self.today_kind)
        asked = self.modes != "1" and any(KINDS[kind].relies_on_warning for kind in kinds)
        return _WARNS[: int(self.modes)] if asked else ()

    @property
    def _unwarned_modes(self) -> list[str]:
        """The names of the ways of failing that the plan's checks cannot see coming."""
        if not KINDS[self.kind].relies_on_warning:
            return []
        pairs = zip(self.mode_names, self._modes_warn, strict=True)
        return [name for name, warns in pairs if not warns]

    @property
    def _checks_are_futile(self) -> bool:
        """Whether the plan relies on a warning that no way of failing gives."""
        return KINDS[self.kind].relies_on_warning and not any(self._modes_warn)

    @property
    def life_inputs(self) -> tuple[str, ...]:
        rest = ("wear_share", "random_life") if self.family == "mixture" else ()
        others = tuple(name for _, *names in self.mode_fields[1:] for name in names)
        if not KINDS[self.kind].uses_life_shape and not others:
            return ("mean_life", *rest)
        wear_out = () if self.family == "exponential" else ("wear_out",)
        # Giving warning goes without saying, so only the exceptions count as inputs.
        unwarned = (name for name in self._warning_inputs if getattr(self, name) == "no")
        return ("family", "mean_life", *wear_out, *rest, *others, *unwarned)

    @property
    def job_inputs(self) -> tuple[str, ...]:
        inputs = KINDS[self.kind].inputs
        idle = {"pf_regularity"} if self.pf_family == "exponential" else set()
        if "false_alarm" in inputs and not np.any(self.false_alarm):
            idle |= {"preventive_cost", "preventive_hours"}
        if not np.any(np.greater(self.installed, 1)):
            idle |= {"common_cause"} if np.any(np.greater(self.needed, 1)) else _OF_SEVERAL_UNITS
        if np.all(self.has_spare_unit):
            idle |= {"check_hours", "preventive_hours", "corrective_hours"}
        return tuple(name for name in inputs if name not in idle)

    @property
    def has_spare_unit(self) -> Values:
        """Whether a protective set still works while one of its units is tested or repaired."""
        return KINDS[self.kind].hides_failures & np.greater(self.installed, self.needed)

    @property
    def target_inputs(self) -> tuple[str, ...]:
        """The numbers that give a protective device's target. None if it has no target."""
        return STAKE_INPUTS.get(self.stake, ()) if KINDS[self.kind].hides_failures else ()

    @property
    def _rule_inputs(self) -> tuple[str, ...]:
        """The inputs of the published rules. A target takes the place of the RCM rule's own."""
        replaced = "tolerated_unavailability" if self.target_inputs else ""
        return tuple(name for name in KINDS[self.kind].rule_inputs if name != replaced)

    @property
    def _has_target(self) -> bool:
        return bool(self.target_inputs)

    @property
    def _has_other_limits(self) -> bool:
        """Whether anything but a protection target limits the interval."""
        return bool(np.any(self.longest + self.min_reliability + self.min_availability))

    @property
    def _costs_are_unknown(self) -> bool:
        """Whether it is tested to a target with no price on a test, so that money means nothing."""
        if not self.target_inputs or np.any(self.check_cost):
            return False
        priced = np.any(self.corrective_cost + self.downtime_cost)
        return "check_cost" in self.assumed.split() or not priced

    @property
    def use_inputs(self) -> tuple[str, ...]:
        return ("hours_per_year",) if self.unit == "hours" else ("use_per_year", "hours_per_year")

    @property
    def offered_goals(self) -> list[str]:
        return [
            key
            for key, goal in GOALS.items()
            if not goal.needs or np.any(getattr(self, goal.needs))
        ]

    def goal_label(self, goal: str) -> str:
        return KINDS[self.kind].labels.get(goal, GOALS[goal].label)

    @property
    def goals(self) -> list[str]:
        """The goals that make sense for this kind of maintenance."""
        return [goal for goal in self.offered_goals if goal not in KINDS[self.kind].senseless]

    @property
    def usable_goal(self) -> str:
        """The scenario's goal, or cost where that goal makes no sense for its kind.

        With a protection target, and no price on a test or on being dead, the target is the goal.
        """
        goal = self.goal if self.goal in self.goals else "cost"
        if (
            goal == "cost"
            and self.target_inputs
            and not np.any(self.downtime_cost * self.check_cost)
        ):
            return "protection"
        return goal

    @property
    def goal_inputs(self) -> tuple[str, ...]:
        return tuple(name for goal in self.goals for name in GOALS[goal].inputs)

    @property
    def today_inputs(self) -> tuple[str, ...]:
        return ("today_plan", "today") if self.today_plan == "interval" else ("today_plan",)

    def input(self, name: str) -> Input:
        declared = self.declared()[name]
        if name == "goal":
            goals = dict.fromkeys([*self.offered_goals, self.goal])
            return Choice(declared.label, {goal: self.goal_label(goal) for goal in goals})
        if name in _WARNS and isinstance(declared, Choice):
            mode = getattr(self, MODES[_WARNS.index(name)][0])
            return replace(declared, label=f"{mode}: warning")
        if not isinstance(declared, Number):
            return declared
        label = KINDS[self.kind].labels.get(name, declared.label)
        if name == "mean_life" and self.family == "mixture":
            label = "Mean life of those that wear"
        for mode, *names in self.mode_fields if self.modes != "1" else ():
            if name in names:
                label = f"{getattr(self, mode)}: {'mean life' if name == names[0] else 'wear-out'}"
        if name == "tolerated_years" and self.stake == "standby":
            label = f"{'All' if np.any(self.installed > 1) else 'Both'} may be down once in"
        if name in _OF_STANDBYS and self.stake == "standby":
            label, help = _OF_STANDBYS[name]
            return replace(declared, label=label, help=help)
        if name == "check_cost" and KINDS[self.kind].hides_failures and np.any(self.installed > 1):
            label = "Cost of testing one unit"
        if name == "age" and self.ages_are == "spread":
            label = "Age of the oldest"
        elif name == "age" and not KINDS[self.kind].uses_life_shape:
            label = "Time since the last inspection"
        if name == "use_per_year":
            unit = UNITS[self.unit]
            return replace(declared, span=unit.use_span, valid=Range(1e-3, unit.most_use))
        family = FAMILIES.get(
            {"wear_out": self.family, "pf_regularity": self.pf_family}.get(name, "")
        )
        if family and family.wear_out:
            low, high = declared.span
            span = (max(low, family.wear_out.low), high)
            return replace(declared, label=label, span=span, valid=family.wear_out)
        return self.in_own_unit(replace(declared, label=label))
