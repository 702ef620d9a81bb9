"""The kinds of maintenance and the goals that a scenario can choose, in a manager's words.

Comparison, sensitivity and fleet know a policy or a criterion only through its entry here.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Protocol

from pmcore.arrays import Values
from pmcore.criteria import Availability, Cost, Criterion, PresentValue, ReliabilityTarget, Stops
from pmcore.lifetimes import Lifetime
from pmcore.policies import (
    AgeReplacement,
    BlockReplacement,
    DelayTime,
    FailureFinding,
    MinimalRepair,
    OnCondition,
    Policy,
)
from pmcore.policies._partly_warned import PartlyWarned


class Settings(Protocol):
    """What kinds and goals read from a scenario."""

    @property
    def delay(self) -> Lifetime: ...
    @property
    def success(self) -> Values: ...
    @property
    def detection(self) -> Values: ...
    @property
    def false_alarm(self) -> Values: ...
    @property
    def breakdown_weight(self) -> Values: ...
    @property
    def target(self) -> Values: ...
    @property
    def restoration(self) -> Values: ...
    @property
    def discount_rate(self) -> Values: ...
    @property
    def _modes_warn(self) -> tuple[bool, ...]: ...


@dataclass(frozen=True)
class Kind:
    label: str
    name: str
    """The textbook's name for the policy."""
    verb: str
    policy: Callable[[Settings, Lifetime], Policy]
    inputs: tuple[str, ...]
    """The scenario's fields that matter, besides the life."""
    labels: Mapping[str, str] = field(default_factory=dict)
    senseless: Mapping[str, str] = field(default_factory=dict)
    """The goals that mean nothing for this kind, each with the reason."""
    needs_wear_out: bool = True
    """Whether it can pay only for a part that wears out."""
    uses_life_shape: bool = True
    behaviour: str = "noticed"
    """How it takes the asset to fail. Only kinds that agree on this can be compared."""
    job: str = "replacement"
    strategy: str = ""
    """Its name among the other strategies."""
    complexity: int = 1
    """Of two strategies that are level, the lower is advised."""
    heeds_modes: bool = False
    """Whether it matters which of several ways of failing give warning."""


@dataclass(frozen=True)
class Goal:
    label: str
    noun: str
    loss: str
    """What grows when the goal is missed."""
    criterion: Callable[[Settings], Criterion]
    inputs: tuple[str, ...] = ()
    graded: bool = True
    """Whether any interval can be scored against the best, as opposed to passing or failing."""
    needs: str = ""
    """An input without which it is not offered."""
    priced: bool = True
    """Whether its best interval can depend on what the jobs and the downtime cost."""


def _on_condition(s: Settings, life: Lifetime) -> Policy:
    if all(s._modes_warn):
        return OnCondition(life, s.delay, s.detection)
    return PartlyWarned(life, s.delay, s.detection, s._modes_warn)


_JOBS = (
    "preventive_cost",
    "preventive_hours",
    "corrective_cost",
    "corrective_hours",
    "downtime_cost",
)
_CHECKS = ("check_cost", "check_hours", "detection")
_WARNING = ("pf_interval", "pf_regularity", "pf_family")
_UNDISCOUNTED = {"value": "only replacements and overhauls are timed by their present value"}

KINDS = {
    "age": Kind(
        "Replace at an age",
        "Age replacement",
        "Replace",
        lambda s, life: AgeReplacement(life, s.success),
        (*_JOBS, "success"),
        strategy="At an age",
        complexity=2,
    ),
    "block": Kind(
        "Replace on a calendar",
        "Block replacement",
        "Replace",
        lambda s, life: BlockReplacement(life, s.success),
        (*_JOBS, "success"),
        strategy="On a calendar",
    ),
    "minimal": Kind(
        "Overhaul and patch up",
        "Minimal repair",
        "Overhaul",
        lambda s, life: MinimalRepair(life, s.restoration),
        (*_JOBS, "restoration"),
        behaviour="patched",
        job="overhaul",
        strategy="Regular overhauls",
        labels={"preventive_cost": "Cost of an overhaul", "preventive_hours": "Overhaul time"},
    ),
    "hidden": Kind(
        "Test for hidden failures",
        "Failure finding",
        "Test",
        lambda s, life: FailureFinding(life, s.detection, s.false_alarm),
        (*_CHECKS, "false_alarm", *_JOBS),
        labels={
            "preventive_cost": "Cost of a needless repair",
            "preventive_hours": "Needless repair time",
            "corrective_cost": "Cost of a repair",
            "corrective_hours": "Repair time",
            "downtime_cost": "Cost of an hour out of action",
            "availability": "Least time out of action",
        },
        senseless={"stops": "tests find failures but prevent none, so they only add stops"}
        | _UNDISCOUNTED,
        behaviour="hidden",
        job="test",
        strategy="Even tests",
        needs_wear_out=False,
    ),
    "defects": Kind(
        "Inspect for early defects",
        "P-F inspection",
        "Inspect",
        lambda s, life: DelayTime(1 / life.mean, s.delay, s.detection),
        (*_WARNING, *_CHECKS, *_JOBS),
        labels={
            "mean_life": "Mean time between defects",
            "preventive_cost": "Cost of fixing a defect",
            "preventive_hours": "Time to fix a defect",
        },
        needs_wear_out=False,
        uses_life_shape=False,
        senseless=_UNDISCOUNTED,
        behaviour="defects",
        job="inspection",
        strategy="Regular inspections",
    ),
    "condition": Kind(
        "Replace on condition",
        "On condition",
        "Check",
        _on_condition,
        (*_WARNING, *_CHECKS, *_JOBS),
        labels={"pf_interval": "Warning time", "pf_regularity": "Regularity of the warning"},
        senseless=_UNDISCOUNTED,
        needs_wear_out=False,
        job="check",
        strategy="On condition",
        complexity=3,
        heeds_modes=True,
    ),
}

GOALS = {
    "cost": Goal("Lowest cost", "cost", "cost", lambda _: Cost()),
    "availability": Goal(
        "Least downtime", "least downtime", "downtime", lambda _: Availability(), priced=False
    ),
    "stops": Goal(
        "Fewest stops",
        "fewest stops",
        "stops",
        lambda s: Stops(s.breakdown_weight),
        ("breakdown_weight",),
        priced=False,
    ),
    "reliability": Goal(
        "Reliability target",
        "the reliability target",
        "visits",
        lambda s: ReliabilityTarget(s.target),
        ("target",),
        graded=False,
        priced=False,
    ),
    "value": Goal(
        "Lowest present value",
        "present value",
        "present value",
        lambda s: PresentValue(s.discount_rate),
        ("discount_percent",),
        needs="discount_percent",
    ),
}
